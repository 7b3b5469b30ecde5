/* Draws a tree uniformly, from the counts of series.h. This is the "recursive method": each choice
 * is drawn in proportion to the number of trees that it leaves possible. If 30 trees of the size
 * start with <a> and 10 with <b>, it takes <a> three times in four. */
#include "count/series.h"

/* A family and the size of its tree, or XY_NONE to close an element. */
typedef struct {
  uint32_t family, size;
} task;

typedef struct {
  const xy_series *series;
  xy_rng *rng;
  fmpz *rank, *bound;
} drawer;

static void draw_rank(drawer *d, task own, unsigned places) {
  fmpz_mul_2exp(d->bound, xy_series_at(d->series, own.family, own.size), places);
  xy_integer_below(d->rank, d->bound, d->rng);
}

/* This and the next give XY_NONE for a rank that rounding has added. */
static uint32_t draw_member(drawer *d, task sum) {
  const xy_system *system = d->series->system;
  xy_indices members = xy_members_of(system, sum.family);
  bool is_tolled = d->series->rounding.places && system->families.at[sum.family].kind == XY_REST;
  if (members.count == 1 && !is_tolled)
    return members.at[0];
  draw_rank(d, sum, is_tolled ? XY_TOLL_PLACES : 0);
  XY_EACH (member, members) {
    fmpz_submul_ui(d->rank, xy_series_at(d->series, *member, sum.size),
                   is_tolled ? d->series->rounding.toll : 1);
    if (fmpz_sgn(d->rank) < 0)
      return *member;
  }
  return XY_NONE;
}

/* The size of the first part. Most trees split unevenly, so the search works in from both ends,
 * which makes a whole tree take n log n steps. */
static uint32_t draw_split(drawer *d, task pair) {
  const uint32_t *parts = xy_members_of(d->series->system, pair.family).at;
  draw_rank(d, pair, d->series->rounding.places);
  for (uint32_t i = 0; i < pair.size; i++) {
    uint32_t size = i % 2 ? pair.size - i / 2 : 1 + i / 2;
    fmpz_submul(d->rank, xy_series_at(d->series, parts[0], size),
                xy_series_at(d->series, parts[1], pair.size - size));
    if (fmpz_sgn(d->rank) < 0)
      return size;
  }
  return XY_NONE;
}

static uint32_t draw_size(drawer *d, uint32_t size, const fmpz *total) {
  xy_integer_below(d->rank, total, d->rng);
  for (;; size++) {
    fmpz_sub(d->rank, d->rank, xy_series_at(d->series, d->series->system->start, size));
    if (fmpz_sgn(d->rank) < 0)
      return size;
  }
}

/* Draws among the first `total` trees from size `low` up. False when the draw is given up. */
static bool try_to_draw(const xy_series *series, uint32_t low, const fmpz *total, xy_rng *rng,
                        xy_tree *tree) {
  const xy_system *system = series->system;
  xy_pool *pool = xy_pool_new(tree->pool);
  drawer d = {series, rng, xy_integer_new(pool), xy_integer_new(pool)};
  XY_VECTOR(task) tasks = {0};
  xy_tree_clear(tree);
  XY_PUSH(pool, tasks, (task){system->start, draw_size(&d, low, total)});
  bool is_kept = true;
  while (is_kept && tasks.count > 0) {
    task next = tasks.at[--tasks.count];
    if (next.family == XY_NONE) {
      xy_tree_close(tree);
      continue;
    }
    const xy_family *family = &system->families.at[next.family];
    const uint32_t *members = xy_members_of(system, next.family).at;
    if (family->kind == XY_TAGGED) {
      xy_tree_open(tree, family->symbol);
      XY_PUSH(pool, tasks, (task){XY_NONE, 0});
      XY_PUSH(pool, tasks, (task){members[0], next.size - 1});
    } else if (family->kind == XY_PAIR) {
      uint32_t size = draw_split(&d, next);
      is_kept = size != XY_NONE;
      XY_PUSH(pool, tasks, (task){members[1], next.size - size});
      XY_PUSH(pool, tasks, (task){members[0], size});
    } else if (next.size > 0) {
      XY_PUSH(pool, tasks, (task){draw_member(&d, next), next.size});
      is_kept = XY_LAST(tasks).family != XY_NONE;
    }
  }
  xy_pool_free(pool);
  return is_kept;
}

bool xy_series_draw(const xy_series *series, uint32_t low, uint32_t high, xy_rng *rng,
                    xy_tree *tree) {
  fmpz *total = xy_integer_new(tree->pool);
  xy_series_total(series, low, high, total);
  bool has_trees = !fmpz_is_zero(total);
  while (has_trees && !try_to_draw(series, low, total, rng, tree))
    continue;
  xy_release(total);
  return has_trees;
}

bool xy_series_draws_readily(xy_pool *pool, const xy_series *series) {
  enum { TRIALS = 4 };
  uint32_t size = series->options.largest;
  xy_tree tree = {.pool = xy_pool_new(pool)};
  XY_RESERVE(tree.pool, tree.nodes, (size_t)size + 1);
  fmpz *total = xy_integer_new(tree.pool);
  xy_series_total(series, size, size, total);
  xy_rng rng = {0};
  bool is_ready = true;
  for (unsigned i = 0; is_ready && i < TRIALS && !fmpz_is_zero(total); i++)
    is_ready = try_to_draw(series, size, total, &rng, &tree);
  xy_pool_free(tree.pool);
  return is_ready;
}
