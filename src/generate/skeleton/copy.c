#include "generate/skeleton/copy.h"

#include <math.h>

#include "generate/skeleton/state.h"

xy_order xy_skeleton_order(const xy_skeleton *skeleton) {
  return skeleton->walk.order;
}

typedef struct {
  xy_pool *pool;
  const xy_chain *chain;
  bool is_by_depth;
  XY_VECTOR(xy_indices) levels; /* all in the first, unless it `is_by_depth` */
  uint32_t depth;
} lister;

static bool list_some(void *self, const uint32_t *steps, uint32_t count, xy_error *error) {
  (void)error;
  lister *l = self;
  for (uint32_t i = 0; i < count; i++) {
    XY_COVER(l->pool, l->levels, l->depth);
    XY_PUSH(l->pool, l->levels.at[l->depth], steps[i]);
    l->depth += l->is_by_depth ? (uint32_t)l->chain->edges.at[steps[i]].descent : 0;
  }
  return true;
}

/* A skeleton is put in document order when it is finished. */
bool xy_skeleton_list_steps(xy_skeleton *skeleton, xy_pool *pool, xy_indices *steps,
                            xy_error *error) {
  bool is_finished = xy_skeleton_is_finished(skeleton);
  lister l = {pool, xy_chain_of(skeleton),
              .is_by_depth = is_finished && skeleton->walk.order == XY_BREADTH_FIRST};
  if ((!is_finished && !xy_skeleton_take_over(skeleton, error)) ||
      !xy_skeleton_visit(skeleton, list_some, &l, error))
    return false;
  XY_EACH (level, l.levels) {
    XY_EACH (edge, *level)
      XY_PUSH(pool, *steps, *edge);
    xy_release(level->at);
  }
  return true;
}

static bool copy_marks(xy_skeleton *copy, const xy_marking *from, xy_error *error) {
  const xy_wished_leaf *next;
  for (uint32_t i = copy->marking.marked; i < from->marked; i++) {
    if (!xy_skeleton_next_leaf(copy, false, &next, error))
      return false;
    if (!next)
      break;
    xy_skeleton_mark(copy, from->leaves.at[i].wish.mark, from->leaves.at[i].wish.like);
  }
  return true;
}

/* Has a new skeleton take another's steps. It adds their probabilities to `log2_sum`, unless that
 * is NULL. Online marks come between the steps, since they change what is feasible. */
static bool retrace(xy_skeleton *copy, xy_skeleton *from, double *log2_sum, xy_error *error) {
  const xy_chain *chain = xy_chain_of(from);
  xy_indices steps = {0};
  if (!xy_skeleton_list_steps(from, copy->pool, &steps, error))
    return false;
  copy->walk.order = from->walk.order;
  XY_EACH (edge, steps) {
    uint32_t index = *edge - chain->nodes.at[chain->origins.at[*edge].node].first_edge;
    if (!xy_skeleton_take_over(copy, error) ||
        (log2_sum && !xy_skeleton_weigh_options(copy, error)))
      return false;
    if (log2_sum)
      *log2_sum +=
          copy->odds.at[index] < 1e6 * XY_LEAST_ODDS ? -INFINITY : log2(copy->odds.at[index]);
    uint32_t first = chain->nodes.at[xy_walk_frame(&copy->walk)->tag].first_edge;
    if (!xy_skeleton_step(copy, first + index, error) ||
        (copy->walk.is_annotating && !copy_marks(copy, &from->marking, error)))
      return false;
  }
  xy_release(steps.at);
  return true;
}

static xy_skeleton *start_like(xy_pool *pool, const xy_skeleton *from, bool is_tested,
                               xy_error *error) {
  xy_skeleton *copy = xy_skeleton_new(pool, from->factory, from->seed, is_tested, error);
  if (copy)
    copy->walk.limits = from->walk.limits;
  return copy;
}

static void copy_early_values(xy_marking *copy, const xy_marking *from) {
  for (uint32_t i = 0; i < xy_table_count(&from->texts); i++)
    xy_table_add(&copy->texts, xy_table_key(&from->texts, i), NULL);
  for (uint32_t i = 0; i < XY_MIN(copy->leaves.count, from->leaves.count); i++)
    copy->leaves.at[i].wish.text = from->leaves.at[i].wish.text;
}

xy_skeleton *xy_skeleton_copy(xy_pool *pool, xy_skeleton *from, bool is_tested, xy_error *error) {
  xy_skeleton *copy = start_like(pool, from, is_tested, error);
  if (!copy || !retrace(copy, from, NULL, error) || !copy_marks(copy, &from->marking, error))
    return NULL;
  copy_early_values(&copy->marking, &from->marking);
  copy->marking.overrides = from->marking.overrides;
  copy->rng = from->rng;
  copy->stretch = from->stretch;
  copy->overruled = from->overruled;
  copy->is_rigid = from->is_rigid;
  copy->broken = from->broken;
  copy->quotas = (xy_counts){xy_copy(pool, from->quotas.at, from->quotas.count, sizeof(uint64_t)),
                             from->quotas.count, from->quotas.count};
  return copy;
}

void xy_skeleton_reseed(xy_skeleton *skeleton, uint64_t seed) {
  skeleton->rng = (xy_rng){seed};
  skeleton->keeps_all = true;
}

bool xy_skeleton_log2_probability(xy_skeleton *skeleton, double *result, xy_error *error) {
  if (xy_chain_of(skeleton)->uses.occurrences.count > 0)
    return xy_fail(error, "a skeleton's probability is not known under 'occurs'");
  xy_pool *pool = xy_pool_new(skeleton->pool);
  xy_skeleton *copy = start_like(pool, skeleton, skeleton->is_tested, error);
  *result = 0;
  bool ok = copy && retrace(copy, skeleton, result, error);
  xy_pool_free(pool);
  return ok;
}
