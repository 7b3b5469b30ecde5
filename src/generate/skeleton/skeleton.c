#include "generate/skeleton/state.h"

xy_skeleton *xy_skeleton_new(xy_pool *pool, xy_skeleton_factory *factory, uint64_t seed,
                             bool is_tested, xy_error *error) {
  xy_skeleton *skeleton = XY_NEW(pool, xy_skeleton, 1);
  *skeleton = (xy_skeleton){pool,
                            factory,
                            seed,
                            is_tested,
                            {seed},
                            .is_whole = true,
                            .most_kept = XY_MOST_KEPT_STEPS,
                            .share = 1};
  xy_walk *walk = &skeleton->walk;
  *walk = (xy_walk){pool,
                    factory->chain.constraints,
                    XY_DOCUMENT_ORDER,
                    factory->limits,
                    factory->chain.roots,
                    .test = is_tested ? xy_factory_test(factory) : NULL,
                    .advice = "try --strategy restart"};
  XY_COVER(pool, skeleton->bins, XY_FIRST_SOURCE_BIN + factory->chain.sources.count - 1);
  walk->is_annotating = factory->options.annotating == XY_ONLINE;
  skeleton->keeps_all = factory->options.annotating;
  skeleton->marking.marks = (xy_marks){pool, .constraints = walk->constraints};
  skeleton->marking.texts = xy_table_in(pool);
  if (!walk->test) {
    XY_RESERVE(pool, skeleton->stack, XY_OPEN_MARGIN + 4);
    XY_PUSH(pool, skeleton->stack, is_tested);
    return skeleton;
  }
  walk->order = factory->options.order;
  skeleton->keeps_all |= walk->order == XY_BREADTH_FIRST;
  skeleton->uses_walk = true;
  return xy_walk_start(walk, is_tested, error) ? skeleton : NULL;
}

bool xy_skeleton_is_finished(const xy_skeleton *skeleton) {
  return skeleton->uses_walk ? !xy_walk_frame(&skeleton->walk) : skeleton->stack.count == 0;
}

bool xy_skeleton_is_tested(const xy_skeleton *skeleton) {
  return skeleton->is_tested;
}

static void tally_bins(xy_skeleton *skeleton) {
  const xy_chain *chain = xy_chain_of(skeleton);
  for (uint32_t bin = XY_FIRST_SOURCE_BIN; bin < skeleton->bins.count; bin++) {
    uint32_t class = chain->sources.at[bin - XY_FIRST_SOURCE_BIN].class;
    XY_EACH (set, chain->constraints->classes.at[class].sets)
      skeleton->walk.tallies[*set].leaves += skeleton->bins.at[bin];
  }
}

const xy_tally *xy_skeleton_tallies(xy_skeleton *skeleton) {
  if (!skeleton->uses_walk) {
    xy_walk_clear(&skeleton->walk);
    const xy_marks *marks = &skeleton->marking.marks;
    for (uint32_t set = 0; set < XY_MIN(marks->groups.count, marks->constraints->sets.count); set++)
      skeleton->walk.tallies[set] = marks->groups.at[set];
    tally_bins(skeleton);
  }
  return skeleton->walk.tallies;
}

bool xy_skeleton_is_valid(xy_skeleton *skeleton, xy_error *error) {
  const xy_constraints *constraints = xy_chain_of(skeleton)->constraints;
  if (skeleton->broken.key)
    return xy_invalid(
        error,
        "%s: %s: %s could not be met along with the limits, the constraints and the other rules",
        skeleton->broken.origin, skeleton->broken.key, skeleton->broken.path);
  const xy_tally *tallies = xy_skeleton_tallies(skeleton);
  const xy_bound *broken = xy_broken_bound(constraints, tallies);
  if (!broken)
    return true;
  xy_buffer reason = {.pool = skeleton->pool};
  xy_put_breach(&reason, constraints, broken, tallies);
  xy_error_set(error, XY_FAILED, "%s", xy_buffer_string(&reason));
  xy_release(reason.at);
  return false;
}

xy_skeleton_factory *xy_skeleton_factory_of(const xy_skeleton *skeleton) {
  return skeleton->factory;
}

uint64_t xy_skeleton_steps(const xy_skeleton *skeleton) {
  return skeleton->step_count;
}

uint64_t xy_skeleton_elements(const xy_skeleton *skeleton) {
  return skeleton->bins.at[XY_ELEMENT_BIN];
}

uint64_t xy_skeleton_leaves(const xy_skeleton *skeleton, uint32_t source) {
  uint32_t bin = XY_FIRST_SOURCE_BIN + source;
  return bin < skeleton->bins.count ? skeleton->bins.at[bin] : 0;
}

double xy_skeleton_share(const xy_skeleton *skeleton) {
  return skeleton->share;
}

uint64_t xy_skeleton_overruled(const xy_skeleton *skeleton) {
  return skeleton->overruled;
}

bool xy_skeleton_is_rigid(const xy_skeleton *skeleton) {
  return skeleton->is_rigid;
}
