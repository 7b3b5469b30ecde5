/* Makes a Boltzmann sampler draw only trees of at least a given size, the "floor". In some schemas
 * the part that can grow fastest lies so deep that a Boltzmann tree almost never enters it, and so
 * large trees are too rare to wait for. Among trees of a few hundred elements or more, most do
 * enter it.
 *
 * Tables give each family's (system.h) chance of each size below the floor, and of that size or
 * more. Choices are weighted by them until the floor is reached, and are the usual ones from there
 * on. Trees that reach the floor keep their chances relative to each other. */
#include "base/limits.h"
#include "count/boltzmann.h"

enum { PILOT_HITS = 4, PILOT_PATIENCE = 40, LEAST_PILOT = 200000 };

/* A family of XY_NONE closes an element. */
typedef struct {
  uint32_t family, size;
  bool is_exact; /* or else it is that size or more */
} task;

typedef struct {
  XY_VECTOR(task) tasks;
  XY_VECTOR(double) weights;
} workspace;

static double *chance_of(const xy_boltzmann *sampler, task t) {
  return &sampler->chances[(2 * (size_t)t.family + t.is_exact) * (sampler->floor + 1) + t.size];
}

/* The head of a pair either meets the whole demand, or has some exact size below it. */
static void split(const uint32_t *parts, task whole, uint32_t size, task *head, task *tail) {
  *head = (task){parts[0], size, whole.is_exact || size < whole.size};
  *tail = (task){parts[1], whole.size - size, whole.is_exact};
}

/* Lists the chances of the ways to do a task of a size above 0, and returns their sum. */
static double weigh(const xy_boltzmann *sampler, task whole, workspace *w) {
  const xy_family *family = &sampler->system->families.at[whole.family];
  const uint32_t *members = xy_members_of(sampler->system, whole.family).at;
  if (family->kind == XY_TAGGED)
    return *chance_of(sampler, (task){members[0], whole.size - 1, whole.is_exact});
  double sum = 0;
  w->weights.count = family->kind == XY_PAIR ? whole.size : family->count;
  XY_RESERVE(sampler->pool, w->weights, w->weights.count);
  for (uint32_t i = 0; i < w->weights.count; i++) {
    task head = whole, tail;
    if (family->kind == XY_PAIR) {
      split(members, whole, i + 1, &head, &tail);
      w->weights.at[i] = *chance_of(sampler, head) * *chance_of(sampler, tail);
    } else {
      head.family = members[i];
      w->weights.at[i] = *chance_of(sampler, head) * sampler->shares[family->first + i];
    }
    sum += w->weights.at[i];
  }
  return sum;
}

static void release(workspace *w) {
  xy_release(w->tasks.at);
  xy_release(w->weights.at);
}

static void fill_chances(xy_boltzmann *sampler) {
  const xy_system *system = sampler->system;
  workspace w = {0};
  XY_EACH (family, system->live) {
    const xy_family *own = &system->families.at[*family];
    double empty = own->is_final;
    for (uint32_t i = own->first; own->is_final && i < own->first + own->count; i++)
      empty -= sampler->shares[i];
    *chance_of(sampler, (task){*family, 0, true}) = XY_MAX(empty, 0);
    *chance_of(sampler, (task){*family, 0, false}) = 1;
  }
  for (uint32_t size = 1; size <= sampler->floor; size++)
    for (xy_family_kind kind = XY_TAGGED; kind <= XY_REST; kind++)
      XY_EACH (family, system->live)
        for (unsigned is_exact = 0; system->families.at[*family].kind == kind && is_exact < 2;
             is_exact++) {
          task t = {*family, size, is_exact};
          *chance_of(sampler, t) = weigh(sampler, t, &w);
        }
  release(&w);
}

bool xy_boltzmann_set_floor(xy_boltzmann *sampler, uint32_t floor) {
  const xy_system *system = sampler->system;
  double cells = 2.0 * system->families.count * (floor + 1.0);
  if (cells > XY_MAX_FLOOR_CELLS || cells * floor > XY_MAX_FLOOR_WORK)
    return false;
  xy_boltzmann raised = *sampler;
  raised.floor = floor;
  raised.chances = XY_NEW(sampler->pool, double, (size_t)cells);
  fill_chances(&raised);
  bool is_possible = *chance_of(&raised, (task){system->start, floor, false}) > 0;
  xy_release(is_possible ? sampler->chances : raised.chances);
  if (is_possible)
    *sampler = raised;
  return is_possible;
}

static void divide(const xy_boltzmann *sampler, task whole, xy_rng *rng, xy_tree *tree,
                   workspace *w) {
  const xy_family *family = &sampler->system->families.at[whole.family];
  const uint32_t *members = xy_members_of(sampler->system, whole.family).at;
  task head = whole, tail = {.family = XY_NONE};
  if (family->kind == XY_TAGGED) {
    xy_tree_open(tree, family->symbol);
    head = (task){members[0], whole.size - 1, whole.is_exact};
  } else {
    weigh(sampler, whole, w);
    uint32_t way = xy_random_weighted(rng, w->weights.at, w->weights.count);
    if (family->kind == XY_PAIR)
      split(members, whole, way + 1, &head, &tail);
    else
      head.family = members[way];
  }
  if (family->kind == XY_TAGGED || family->kind == XY_PAIR)
    XY_PUSH(sampler->pool, w->tasks, tail);
  XY_PUSH(sampler->pool, w->tasks, head);
}

/* False once it has over `most` elements. */
static bool attempt(const xy_boltzmann *sampler, uint32_t most, xy_rng *rng, xy_tree *tree,
                    workspace *w) {
  xy_tree_clear(tree);
  w->tasks.count = 0;
  XY_PUSH(sampler->pool, w->tasks, (task){sampler->system->start, sampler->floor, false});
  while (w->tasks.count > 0) {
    task next = w->tasks.at[--w->tasks.count];
    if (next.family == XY_NONE)
      xy_tree_close(tree);
    else if (next.size > 0)
      divide(sampler, next, rng, tree, w);
    else if (!next.is_exact && !xy_boltzmann_grow(sampler, next.family, most, rng, tree))
      return false;
  }
  return xy_tree_size(tree) <= most;
}

bool xy_boltzmann_draw(const xy_boltzmann *sampler, uint32_t low, uint32_t high, uint64_t effort,
                       xy_rng *rng, xy_tree *tree) {
  workspace w = {0};
  bool is_drawn = false;
  for (uint64_t spent = 0; !is_drawn && spent < effort; spent += xy_tree_size(tree))
    is_drawn = attempt(sampler, high, rng, tree, &w) && xy_tree_size(tree) >= low;
  release(&w);
  return is_drawn;
}

bool xy_boltzmann_reaches(const xy_boltzmann *sampler, uint32_t size, xy_tree *scratch) {
  workspace w = {0};
  xy_rng rng = {0};
  uint64_t effort = XY_MAX((uint64_t)PILOT_PATIENCE * size, LEAST_PILOT);
  unsigned hits = 0;
  for (uint64_t spent = 0; hits < PILOT_HITS && spent < effort; spent += xy_tree_size(scratch) + 1)
    hits += !attempt(sampler, size - 1, &rng, scratch, &w);
  release(&w);
  return hits == PILOT_HITS;
}
