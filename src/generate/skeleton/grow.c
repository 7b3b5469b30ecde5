/* Grows a skeleton a batch of steps at a time, and drops the steps of one that gets long. */
#include <math.h>

#include "generate/skeleton/state.h"

enum { KEPT_FOR_EACH_VALUE = 16 };
/* A skeleton that aims at no more elements than this keeps as many moves, which saves drawing it
 * again. A larger one would drop them in the end, and XSD keys need the memory. */
enum { KEPT_FOR_A_SIZE = 6 << 20 };

/* Expands a node, and makes room to count whatever the chain now has. */
static bool prepare(xy_skeleton *skeleton, uint32_t node, xy_error *error) {
  if (!xy_chain_expand(xy_chain_of(skeleton), node, error))
    return false;
  XY_COVER(skeleton->pool, skeleton->bins,
           XY_FIRST_SOURCE_BIN - 1 + xy_chain_of(skeleton)->sources.count);
  return true;
}

static uint32_t current_node(const xy_skeleton *skeleton) {
  return skeleton->uses_walk ? xy_walk_frame(&skeleton->walk)->tag : XY_LAST(skeleton->stack);
}

bool xy_skeleton_take_over(xy_skeleton *skeleton, xy_error *error) {
  /* Just when a skeleton drops its steps depends on which strides earlier documents have made.
   * Testing `step_count` and not `is_whole` keeps this error independent of them. */
  if (!skeleton->keeps_all && skeleton->step_count >= XY_MOST_KEPT_STEPS)
    return xy_fail(error, "the skeleton has grown too long unsteered to be steered now");
  if (!skeleton->keeps_all)
    xy_skeleton_expand_moves(skeleton, 0);
  skeleton->keeps_all = true;
  if (!prepare(skeleton, current_node(skeleton), error))
    return false;
  if (!skeleton->uses_walk)
    xy_skeleton_start_walk(skeleton);
  return true;
}

/* Draws from 1 to `most` steps. */
static bool advance(xy_skeleton *skeleton, uint32_t most, xy_error *error) {
  uint32_t node = current_node(skeleton);
  if (!prepare(skeleton, node, error))
    return false;
  if (!skeleton->uses_walk && !skeleton->factory->options.has_fast_paths)
    xy_skeleton_start_walk(skeleton);
  bool must_check = !skeleton->factory->options.has_fast_paths || skeleton->walk.is_testing ||
                    skeleton->walk.order == XY_BREADTH_FIRST;
  return skeleton->uses_walk && must_check ? xy_skeleton_draw_checked(skeleton, error)
                                           : xy_skeleton_draw_fast(skeleton, node, most, error);
}

/* Drops the steps so far, unless they are few beside the values that the record
 * (generate/record/record.h) will hold anyway, one for each leaf of a script's keys and
 * inclusions. Keeping those steps costs little more memory, and saves drawing the skeleton twice
 * more. */
static void drop_steps(xy_skeleton *skeleton) {
  const xy_constraints *c = xy_chain_of(skeleton)->constraints;
  const xy_tally *tallies = skeleton->is_whole ? xy_skeleton_tallies(skeleton) : NULL;
  uint64_t values = 0;
  for (uint32_t set = 0; tallies && set < c->sets.count; set++)
    if (c->sets.at[set].is_linked && set != c->ids && set != c->idrefs)
      values += tallies[set].leaves;
  skeleton->most_kept = XY_MIN(KEPT_FOR_EACH_VALUE * values, XY_NONE / 2);
  if (skeleton->steps.count < skeleton->most_kept)
    return;
  xy_pool_advance(skeleton->pool, 0, 0);
  skeleton->steps.count = 0;
  if (skeleton->is_whole)
    XY_SHRINK(skeleton->pool, skeleton->steps, 0);
  skeleton->is_whole = false;
  skeleton->most_kept = 4 * (uint64_t)XY_STEP_BATCH;
}

bool xy_skeleton_grow(xy_skeleton *skeleton, uint64_t most, xy_error *error) {
  uint64_t goal = xy_sum(skeleton->step_count, most);
  while (skeleton->step_count < goal && !xy_skeleton_is_finished(skeleton)) {
    if (!skeleton->keeps_all && skeleton->steps.count >= skeleton->most_kept)
      drop_steps(skeleton);
    /* Short batches at first keep small documents from reserving much. */
    uint64_t batch = XY_MIN(XY_STEP_BATCH, 64 + skeleton->step_count);
    if (!advance(skeleton, (uint32_t)XY_MIN(batch, goal - skeleton->step_count), error))
      return false;
  }
  return true;
}

/* A skeleton that overshoots its aim tenfold is of no use, so it is steered to an end there. That
 * bounds the work of one try, even for a model that never ends by itself. */
static void limit_to_aim(xy_skeleton *skeleton, double elements) {
  enum { OVERSHOOT = 10, LEAST = 1000 };
  double most = OVERSHOOT * fmax(fmax(elements, LEAST), (double)skeleton->factory->smallest);
  if (most < (double)skeleton->walk.limits.nodes)
    skeleton->walk.limits.nodes = (uint64_t)most;
}

bool xy_skeleton_aim(xy_skeleton *skeleton, double elements, double share, xy_error *error) {
  skeleton->share = share;
  limit_to_aim(skeleton, elements);
  if (elements <= KEPT_FOR_A_SIZE && xy_chain_of(skeleton)->schema->identities.count == 0)
    skeleton->most_kept = KEPT_FOR_A_SIZE;
  xy_pool *pool = xy_pool_new(skeleton->pool);
  xy_skeleton *rehearsal =
      xy_skeleton_new(pool, skeleton->factory, skeleton->seed, skeleton->is_tested, error);
  if (rehearsal) {
    rehearsal->stretch = (xy_stretch){.is_on = true, .is_rehearsal = true};
    rehearsal->walk.limits = skeleton->walk.limits;
  }
  bool ok = rehearsal && xy_skeleton_grow(rehearsal, XY_INFINITE, error);
  if (ok) {
    double fixed = (double)(rehearsal->bins.at[XY_ELEMENT_BIN] - rehearsal->stretch.stretched),
           mass = rehearsal->stretch.mass;
    skeleton->stretch = (xy_stretch){mass > 0 ? (elements - fixed) / mass : 0, .is_on = true};
  }
  xy_pool_free(pool);
  return ok;
}
