#include "generate/skeleton/steer.h"

#include "generate/skeleton/state.h"

static void list_options(xy_skeleton *skeleton, xy_pool *pool, xy_options *options) {
  const xy_chain *chain = &skeleton->factory->chain;
  const xy_frame *frame = xy_walk_frame(&skeleton->walk);
  uint32_t first = chain->nodes.at[frame->tag].first_edge;
  options->count = 0;
  for (uint32_t i = 0; i < skeleton->odds.count; i++)
    if (skeleton->is_feasible.at[i])
      XY_PUSH(
          pool, *options,
          (xy_option){first + i, skeleton->odds.at[i], 0, frame->automaton->type, frame->depth});
}

/* Sets each option's `extra`. That allows for the limits and the constraints, so a caller that
 * always takes the cheapest option must come to an end. */
static bool price_options(xy_skeleton *skeleton, xy_options *options, xy_error *error) {
  uint64_t least = XY_INFINITE;
  XY_EACH (option, *options) {
    const xy_transition *transition = skeleton->factory->chain.origins.at[option->edge].transition;
    if (!xy_walk_smallest(&skeleton->walk, transition, &option->extra, error))
      return false;
    least = XY_MIN(least, option->extra);
  }
  XY_EACH (option, *options)
    option->extra -= least;
  return true;
}

bool xy_skeleton_options(xy_skeleton *skeleton, xy_pool *pool, xy_options *options,
                         xy_error *error) {
  while (!xy_skeleton_is_finished(skeleton)) {
    if (!xy_skeleton_take_over(skeleton, error) || !xy_skeleton_weigh_options(skeleton, error))
      return false;
    list_options(skeleton, pool, options);
    if (options->count > 1)
      return price_options(skeleton, options, error);
    if (!xy_skeleton_step(skeleton, options->at[0].edge, error))
      return false;
  }
  options->count = 0;
  return true;
}

bool xy_skeleton_take(xy_skeleton *skeleton, uint32_t edge, xy_error *error) {
  const xy_chain *chain = &skeleton->factory->chain;
  bool is_allowed = false;
  if (!xy_skeleton_is_finished(skeleton) && !xy_skeleton_take_over(skeleton, error))
    return false;
  if (!xy_skeleton_is_finished(skeleton) && edge < chain->edges.count &&
      chain->origins.at[edge].node == xy_walk_frame(&skeleton->walk)->tag &&
      !xy_walk_allows(&skeleton->walk, chain->origins.at[edge].transition, &is_allowed, error))
    return false;
  return is_allowed ? xy_skeleton_step(skeleton, edge, error)
                    : xy_fail(error, "that is not one of the skeleton's present choices");
}
