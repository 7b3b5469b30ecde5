/* Counts are worked out size by size. For a product of families A and B, the count of size n is the
 * sum of A[i] * B[n - i] over the "splits" i. Done directly, that takes quadratic time.
 *
 * Fast polynomial multiplication needs all the counts of A and B first. A product that is in no
 * cycle has them, and takes one multiplication. Within a cycle they depend on the product itself.
 * So there the plane of pairs (i, n - i) is cut into squares, which double in side as they leave
 * the axes. A square is multiplied as soon as the counts along both of its sides are known, which
 * is just before its first split is needed. Only the splits near an axis are summed directly. */
#include "count/series.h"

#include <flint/ulong_extras.h>

#include "base/components.h"

enum { LEAST_SIDE = 64, FIRST_FORECAST = 32, LATEST_FORECAST = 512, LEAST_PLACES = 256 };

/* Some counts of a family: every `stride`-th, from the size `first` to `last`. */
typedef struct {
  uint32_t family, first, last, stride;
} side;

typedef struct {
  xy_pool *pool;
  xy_series *series;
  const xy_indices *components; /* each after those that it needs; some are empty */
  uint32_t largest;             /* of the run in hand */
  fmpz *sum;
  XY_VECTOR(fmpz) factors[2]; /* shallow copies */
} counter;

static void clear_series(void *memory) {
  xy_series *series = memory;
  for (uint32_t i = 0; i < series->family_count; i++)
    fmpz_poly_clear(&series->counts[i]);
}

static void add_to(counter *c, uint32_t family, uint32_t size, const fmpz *more) {
  fmpz_poly_struct *counts = &c->series->counts[family];
  if (fmpz_is_zero(more))
    return;
  if (size < counts->length)
    fmpz_add(&counts->coeffs[size], &counts->coeffs[size], more);
  else
    fmpz_poly_set_coeff_fmpz(counts, size, more);
  if (c->series->options.is_support_only)
    fmpz_one(&counts->coeffs[size]);
}

/* The splits that leave the first part from `low` to `high` elements. */
static void add_splits(counter *c, const uint32_t *parts, uint32_t size, uint64_t low,
                       uint64_t high) {
  const xy_family *head = &c->series->system->families.at[parts[0]];
  const xy_family *tail = &c->series->system->families.at[parts[1]];
  low = XY_MAX(XY_MAX(low, head->least), size - XY_MIN(size, tail->most));
  high = XY_MIN(XY_MIN(high, head->most), size - tail->least);
  for (uint32_t i = (uint32_t)low; i <= high; i++)
    fmpz_addmul(c->sum, xy_series_at(c->series, parts[0], i),
                xy_series_at(c->series, parts[1], size - i));
}

/* Call it once all the splits of the size are in. */
static void finish_pair(counter *c, uint32_t pair, uint32_t size) {
  fmpz_poly_struct *counts = &c->series->counts[pair];
  if (size < counts->length)
    xy_round_pair(c->series->rounding, &counts->coeffs[size]);
}

static void count_family(counter *c, uint32_t number, uint32_t size) {
  const xy_family *family = &c->series->system->families.at[number];
  xy_indices members = xy_members_of(c->series->system, number);
  if (size < family->least || size > family->most)
    return;
  fmpz_zero(c->sum);
  if (size == 0) {
    fmpz_fac_ui(c->sum, family->unordered);
  } else if (family->kind != XY_PAIR) {
    XY_EACH (member, members)
      fmpz_add(c->sum, c->sum, xy_series_at(c->series, *member, size));
  } else if (c->series->options.is_quadratic || size < 2 * LEAST_SIDE) {
    add_splits(c, members.at, size, 0, size);
  } else {
    add_splits(c, members.at, size, 0, LEAST_SIDE - 1);
    add_splits(c, members.at, size, size - LEAST_SIDE + 1, size);
  }
  if (family->kind == XY_REST)
    xy_round_rest(c->series->rounding, c->sum, size);
  add_to(c, number, size, c->sum);
  if (family->kind == XY_PAIR)
    finish_pair(c, number, size);
}

/* Leaves out the zeros at the ends, and those between when sizes keep to a stride. The stride is 0
 * for a single count, and `first` is XY_NONE for none. */
static side side_of(const counter *c, uint32_t family, uint32_t first, uint32_t length) {
  uint64_t end = XY_MIN(first + length, xy_sum(c->series->system->families.at[family].most, 1));
  side s = {family, .first = XY_NONE};
  for (uint32_t size = first; size < end; size++) {
    if (fmpz_is_zero(xy_series_at(c->series, family, size)))
      continue;
    s.first = XY_MIN(s.first, size);
    s.last = size;
    s.stride = s.stride == 1 ? 1 : (uint32_t)n_gcd(size - s.first, s.stride);
  }
  return s;
}

static void add_square(counter *c, uint32_t pair, side head, side tail) {
  uint32_t largest = c->largest;
  if ((uint64_t)head.first + tail.first > largest)
    return;
  uint32_t stride = (uint32_t)n_gcd(head.stride, tail.stride), first = head.first + tail.first;
  stride = XY_MAX(stride, 1);
  fmpz_poly_struct views[2];
  for (unsigned i = 0; i < 2; i++) {
    const side *s = i ? &tail : &head;
    c->factors[i].count = 0;
    for (uint32_t size = s->first; size <= s->last; size += stride)
      XY_PUSH(c->pool, c->factors[i], *xy_series_at(c->series, s->family, size));
    views[i] = (fmpz_poly_struct){c->factors[i].at, c->factors[i].count, c->factors[i].count};
  }
  fmpz_poly_t product;
  fmpz_poly_init(product);
  fmpz_poly_mullow(product, &views[0], &views[1], (largest - first) / stride + 1);
  for (uint32_t i = 0; i < product->length; i++)
    add_to(c, pair, first + i * stride, &product->coeffs[i]);
  fmpz_poly_clear(product);
}

/* The squares that the counts below `known` complete. */
static void add_squares(counter *c, uint32_t pair, uint32_t known) {
  const uint32_t *parts = xy_members_of(c->series->system, pair).at;
  for (uint32_t length = LEAST_SIDE; known % length == 0 && known >= 2 * length; length *= 2) {
    uint32_t far = known - length;
    add_square(c, pair, side_of(c, parts[0], length, length), side_of(c, parts[1], far, length));
    if (far > length)
      add_square(c, pair, side_of(c, parts[0], far, length), side_of(c, parts[1], length, length));
  }
}

static bool multiply_whole(counter *c, uint32_t pair) {
  const xy_system *system = c->series->system;
  const uint32_t *parts = xy_members_of(system, pair).at;
  uint64_t shorter = XY_MIN(system->families.at[parts[0]].most, system->families.at[parts[1]].most);
  if (XY_MIN(shorter, c->largest) < LEAST_SIDE)
    return false;
  add_square(c, pair, side_of(c, parts[0], 0, c->largest + 1),
             side_of(c, parts[1], 0, c->largest + 1));
  for (uint32_t size = 0; size <= c->largest; size++)
    finish_pair(c, pair, size);
  return true;
}

static void count_component(counter *c, xy_indices component) {
  const xy_family *families = c->series->system->families.at, *first = &families[component.at[0]];
  bool is_fast = !c->series->options.is_quadratic;
  if (is_fast && component.count == 1 && first->kind == XY_PAIR &&
      multiply_whole(c, component.at[0]))
    return;
  for (uint32_t size = 0; size <= XY_MIN(c->largest, first->most); size++) {
    XY_EACH (number, component) {
      if (is_fast && families[*number].kind == XY_PAIR)
        add_squares(c, *number, size);
      count_family(c, *number, size);
    }
  }
}

/* Each lists its families by kind. Elements have no counts of their own, and are left out. */
static xy_indices *list_components(xy_pool *pool, const xy_system *system, const uint32_t *twins) {
  uint32_t count = system->families.count;
  xy_indices *needs = XY_NEW(pool, xy_indices, count);
  XY_EACH (number, system->live) {
    xy_indices members = xy_members_of(system, *number);
    XY_EACH (member, members)
      XY_PUSH(pool, needs[*number], twins[*member]);
  }
  const uint32_t *homes = xy_components(pool, needs, count);
  xy_indices *components = memset(needs, 0, count * sizeof *needs);
  for (xy_family_kind kind = XY_EITHER; kind <= XY_REST; kind++)
    XY_EACH (number, system->live)
      if (system->families.at[*number].kind == kind && twins[*number] == *number)
        XY_PUSH(pool, components[homes[*number]], *number);
  return components;
}

static void count_up_to(counter *c, uint32_t largest) {
  c->largest = largest;
  for (uint32_t i = 0; i < c->series->family_count; i++)
    fmpz_poly_zero(&c->series->counts[i]);
  for (uint32_t i = 0; i < c->series->family_count; i++)
    if (c->components[i].count > 0)
      count_component(c, c->components[i]);
}

/* An early forecast is rough, and must miss by more. */
static bool check_memory(const xy_series *series, uint32_t size, xy_error *error) {
  double bytes = xy_series_forecast(series, size), budget = series->options.memory;
  return bytes <= budget * (size ? 1 + (double)FIRST_FORECAST / size : 1) ||
         xy_fail(error,
                 "counting up to %u elements would take %s %.0f MB, and the budget is %.0f MB "
                 "(limit count-memory); raise --memory",
                 series->options.largest, size ? "about" : "over", bytes / 1e6, budget / 1e6);
}

/* Short runs show how fast the counts grow, at a small part of the cost of the whole. With `places`
 * they also settle the rounding. */
static bool rehearse(counter *c, unsigned places, xy_error *error) {
  uint32_t last = c->series->options.largest / 3;
  c->series->rounding = (xy_rounding){0};
  bool ok = check_memory(c->series, 0, error);
  for (uint32_t size = FIRST_FORECAST; ok && size <= last; size *= 2) {
    count_up_to(c, size);
    bool may_round_later = places && !xy_series_retune(c->series, size, places) &&
                           2 * size <= XY_MIN(last, LATEST_FORECAST);
    ok = may_round_later || check_memory(c->series, size, error);
  }
  return ok;
}

static bool count_all(counter *c, unsigned places, xy_error *error) {
  if (!rehearse(c, places, error))
    return false;
  count_up_to(c, c->series->options.largest);
  return true;
}

/* Enough places are as long as the counts, and then nothing is rounded. */
static bool count_finely_enough(counter *c, xy_error *error) {
  for (unsigned places = LEAST_PLACES;; places *= 4) {
    if (!count_all(c, places, error))
      return c->series->rounding.places && count_all(c, 0, &(xy_error){0});
    if (!c->series->rounding.places || xy_series_draws_readily(c->pool, c->series))
      return true;
  }
}

xy_series *xy_series_new(xy_pool *pool, const xy_system *system, xy_series_options options,
                         xy_error *error) {
  fmpz_poly_struct *counts = XY_NEW(pool, fmpz_poly_struct, system->families.count);
  const uint32_t *twins = xy_system_twins(pool, system);
  xy_series *series = xy_alloc_owner(pool, sizeof *series, clear_series);
  options.largest = (uint32_t)XY_MIN(options.largest, system->families.at[system->start].most);
  *series = (xy_series){system, options, counts, twins, .family_count = system->families.count};
  xy_pool *scratch = xy_pool_new(pool);
  counter c = {scratch, series, list_components(scratch, system, twins),
               .sum = xy_integer_new(scratch)};
  bool ok = options.may_round ? count_finely_enough(&c, error) : count_all(&c, 0, error);
  xy_pool_free(scratch);
  return ok ? series : NULL;
}

void xy_series_total(const xy_series *series, uint32_t low, uint32_t high, fmpz_t total) {
  fmpz_zero(total);
  for (uint32_t size = low; size <= XY_MIN(high, series->options.largest); size++)
    fmpz_add(total, total, xy_series_at(series, series->system->start, size));
}
