/* The values solve a system of equations, one for each family. Plain iteration is very slow near
 * the x at which they diverge, so this is Newton's method, on one strongly connected component at a
 * time. Its unknowns are only the "cuts": the families that close a cycle. Given those, one sweep
 * works out all the others, and their gradients. A loop of one state needs no cut, as it is a
 * geometric series.
 *
 * base/equations.h is not used, as it is made for probabilities. These values span hundreds of
 * orders of magnitude, and the search for x needs to be sure when they diverge. Gaussian
 * elimination serves for both: from below, Newton's steps rise to the least solution if there is
 * one, and if not, a pivot turns negative. */
#include "count/evaluate.h"

#include <math.h>

#include "base/components.h"
#include "base/limits.h"

enum { MOST_STEPS = 80 };
#define PRECISION 1e-13

/* A member of a family, with a pair opened up: x^gap times the head, times the tail if any. */
typedef struct {
  uint32_t head, tail;
  double gap, factor;
} term;

typedef struct {
  xy_indices families, cuts; /* the first in the order of a sweep */
} component;

struct xy_series_evaluator {
  const xy_system *system;
  XY_VECTOR(term) terms; /* one for each of the system's `members` */
  XY_VECTOR(component) components;
  uint32_t *homes, *rows, *columns; /* for each family: its component, and its places in that */
  double *gradients, *matrix;       /* a row for each family; and for each cut, with its residual */
  double *values;
};

static term term_of(const xy_system *system, uint32_t user, uint32_t member) {
  const xy_family *families = system->families.at;
  const uint32_t *parts = xy_members_of(system, member).at;
  term made = {member, .tail = XY_NONE};
  if (families[member].kind == XY_PAIR)
    made = (term){parts[0], .tail = parts[1]};
  if (families[user].kind != XY_TAGGED)
    made.gap = (double)(families[member].least - families[user].least);
  return made;
}

static xy_indices *list_terms(xy_series_evaluator *e, xy_pool *pool) {
  const xy_system *system = e->system;
  xy_indices *needs = XY_NEW(pool, xy_indices, system->families.count);
  XY_COVER(pool, e->terms, system->members.count);
  XY_EACH (user, system->live) {
    const xy_family *family = &system->families.at[*user];
    for (uint32_t i = family->first; family->kind != XY_PAIR && i < family->first + family->count;
         i++) {
      term made = e->terms.at[i] = term_of(system, *user, system->members.at[i]);
      XY_PUSH(pool, needs[*user], made.head);
      if (made.tail != XY_NONE && made.tail != *user)
        XY_PUSH(pool, needs[*user], made.tail);
    }
  }
  return needs;
}

/* A family that is needed before it has its row is a cut. */
static void place_family(xy_series_evaluator *e, xy_pool *pool, uint32_t family, xy_indices needs) {
  XY_COVER(pool, e->components, e->homes[family]);
  component *home = &e->components.at[e->homes[family]];
  XY_EACH (needed, needs) {
    if (e->homes[*needed] == e->homes[family] && e->rows[*needed] == XY_NONE &&
        e->columns[*needed] == XY_NONE) {
      e->columns[*needed] = home->cuts.count;
      XY_PUSH(pool, home->cuts, *needed);
    }
  }
  e->rows[family] = home->families.count;
  XY_PUSH(pool, home->families, family);
}

xy_series_evaluator *xy_series_evaluator_new(xy_pool *pool, const xy_system *system,
                                             xy_error *error) {
  uint32_t count = system->families.count;
  xy_series_evaluator *e = XY_NEW(pool, xy_series_evaluator, 1);
  e->system = system;
  const xy_indices *needs = list_terms(e, pool);
  e->homes = xy_components(pool, needs, count);
  e->rows = memset(XY_NEW(pool, uint32_t, count), 0xFF, count * sizeof(uint32_t));
  e->columns = xy_copy(pool, e->rows, count, sizeof(uint32_t));
  XY_EACH (family, system->live)
    if (system->families.at[*family].kind != XY_PAIR)
      place_family(e, pool, *family, needs[*family]);
  uint64_t work = 0, cells = 0, most_cuts = 0;
  XY_EACH (c, e->components) {
    XY_EACH (family, c->families)
      work += (uint64_t)needs[*family].count * c->cuts.count;
    cells = XY_MAX(cells, (uint64_t)c->families.count * c->cuts.count);
    most_cuts = XY_MAX(most_cuts, c->cuts.count);
  }
  if (work + most_cuts * most_cuts * most_cuts / 3 > XY_MAX_NEWTON_WORK) {
    xy_error_set(error, XY_FAILED, "the schema has too many cycles (limit boltzmann-effort)");
    return NULL;
  }
  e->gradients = XY_NEW(pool, double, cells);
  e->matrix = XY_NEW(pool, double, most_cuts *(most_cuts + 1));
  return e;
}

static double empty_weight(const xy_family *family) {
  return !family->is_final ? 0 : family->unordered < 2 ? 1 : tgamma(family->unordered + 1);
}

static double tail_value(const xy_series_evaluator *e, const term *t) {
  return t->tail == XY_NONE ? 1 : e->values[t->tail];
}

static void add_gradient(const xy_series_evaluator *e, uint32_t home, double *row, uint32_t of,
                         double times) {
  if (of == XY_NONE || e->homes[of] != home)
    return;
  if (e->columns[of] != XY_NONE) {
    row[e->columns[of]] += times;
    return;
  }
  size_t width = e->components.at[home].cuts.count;
  const double *other = e->gradients + e->rows[of] * width;
  for (size_t i = 0; i < width; i++)
    row[i] += times * other[i];
}

/* Fills in its gradient and, unless it is a cut, its value. False if it diverges. */
static bool visit(xy_series_evaluator *e, uint32_t number) {
  const xy_family *family = &e->system->families.at[number];
  const term *first = e->terms.at + family->first, *end = first + family->count;
  double sum = empty_weight(family), exit = 1;
  for (const term *t = first; t < end; t++) {
    if (t->tail == number)
      exit -= t->factor * e->values[t->head];
    else
      sum += t->factor * e->values[t->head] * tail_value(e, t);
  }
  double value = sum / exit;
  uint32_t home = e->homes[number], column = e->columns[number];
  size_t width = e->components.at[home].cuts.count;
  double *row =
      column == XY_NONE ? e->gradients + e->rows[number] * width : e->matrix + column * (width + 1);
  memset(row, 0, width * sizeof *row);
  for (const term *t = first; width > 0 && t < end; t++) {
    bool is_loop = t->tail == number;
    add_gradient(e, home, row, t->head, t->factor * (is_loop ? value : tail_value(e, t)) / exit);
    add_gradient(e, home, row, is_loop ? XY_NONE : t->tail, t->factor * e->values[t->head] / exit);
  }
  if (column == XY_NONE)
    e->values[number] = value;
  else
    row[width] = value - e->values[number];
  return exit > 0 && isfinite(value);
}

/* Each row says that a cut's step is its gradient times the steps, plus its residual. Eliminating
 * only adds positive terms, so it needs no pivoting. */
static bool take_step(xy_series_evaluator *e, const xy_indices *cuts) {
  size_t width = cuts->count, stride = width + 1;
  for (size_t i = 0; i < width; i++) {
    double *row = e->matrix + i * stride;
    for (size_t k = 0; k < i; k++)
      for (size_t j = k + 1; row[k] > 0 && j <= width; j++)
        row[j] += row[k] * e->matrix[k * stride + j];
    double pivot = 1 - row[i];
    if (!(pivot > 0))
      return false;
    for (size_t j = i + 1; j <= width; j++)
      row[j] /= pivot;
  }
  for (size_t i = width; i-- > 0;) {
    double *row = e->matrix + i * stride;
    for (size_t j = i + 1; j < width; j++)
      row[width] += row[j] * e->matrix[j * stride + width];
    e->values[cuts->at[i]] += row[width];
  }
  return true;
}

static bool solve(xy_series_evaluator *e, const component *c) {
  size_t width = c->cuts.count;
  for (unsigned step = 0; step < MOST_STEPS; step++) {
    XY_EACH (family, c->families)
      if (!visit(e, *family))
        return false;
    bool is_solved = true;
    for (size_t i = 0; i < width; i++)
      is_solved &= e->matrix[i * (width + 1) + width] <= PRECISION * e->values[c->cuts.at[i]];
    if (is_solved)
      return true;
    if (!take_step(e, &c->cuts))
      return false;
  }
  return false;
}

bool xy_series_evaluate(xy_series_evaluator *e, double log_x, double *values) {
  e->values = values;
  XY_EACH (t, e->terms)
    t->factor = t->gap > 0 ? exp(t->gap * log_x) : 1;
  XY_EACH (c, e->components)
    if (!solve(e, c))
      return false;
  return true;
}

void xy_share_out(const xy_series_evaluator *e, uint32_t sum, double *shares) {
  const xy_family *family = &e->system->families.at[sum];
  for (uint32_t i = 0; i < family->count; i++) {
    const term *t = &e->terms.at[family->first + i];
    shares[i] = t->factor * e->values[t->head] * tail_value(e, t) / e->values[sum];
  }
  shares[family->count] = empty_weight(family) / e->values[sum];
}
