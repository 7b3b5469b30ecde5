#include "generate/skeleton/steer.h"

#include "generate/skeleton/copy.h"
#include "generate/skeleton/state.h"

static xy_standpoint standpoint_of(xy_skeleton *skeleton) {
  const xy_chain *chain = xy_chain_of(skeleton);
  if (!skeleton->ancestry.pool) {
    skeleton->ancestry = (xy_ancestry){skeleton->pool, .order = skeleton->walk.order};
    xy_ancestry_start(&skeleton->ancestry);
  }
  for (; skeleton->followed < skeleton->steps.count; skeleton->followed++) {
    const xy_edge_origin *origin = &chain->origins.at[skeleton->steps.at[skeleton->followed]];
    xy_ancestry_follow(&skeleton->ancestry, xy_type_at(chain, origin->node)->automaton,
                       origin->transition);
  }
  return (xy_standpoint){&skeleton->walk, &skeleton->ancestry,
                         chain->nodes.at[xy_walk_frame(&skeleton->walk)->tag].first_edge};
}

bool xy_skeleton_options(xy_skeleton *skeleton, bool shows_forced, xy_pool *pool,
                         xy_options *options, xy_standpoint *standpoint, xy_error *error) {
  for (options->count = 0; !xy_skeleton_is_finished(skeleton); options->count = 0) {
    if (!xy_skeleton_take_over(skeleton, error) || !xy_skeleton_weigh_options(skeleton, error))
      return false;
    *standpoint = standpoint_of(skeleton);
    uint32_t edge = XY_NONE;
    for (uint32_t i = 0; i < skeleton->odds.count; i++) {
      if (!skeleton->is_feasible.at[i])
        continue;
      edge = standpoint->first_edge + i;
      XY_PUSH(pool, *options,
              (xy_option){xy_chain_of(skeleton)->origins.at[edge].transition,
                          .probability = skeleton->odds.at[i]});
    }
    if (options->count > 1 || shows_forced)
      return xy_walk_price(&skeleton->walk, options, error);
    if (!xy_skeleton_step(skeleton, edge, error))
      return false;
  }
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

static bool ask_each(xy_skeleton *tested, xy_pool *pool, xy_continuations *answers,
                     xy_error *error) {
  xy_transitions prefix = {0};
  XY_EACH (edge, tested->steps)
    XY_PUSH(pool, prefix, xy_chain_of(tested)->origins.at[*edge].transition);
  const xy_frame *frame = xy_walk_frame(&tested->walk);
  const xy_state *state = &frame->automaton->states.at[frame->state];
  for (uint32_t i = 0; i < state->count; i++) {
    xy_answer_to_cont own = {.option.transition =
                                 &frame->automaton->transitions.at[state->first + i]};
    xy_buffer reason = {.pool = pool};
    if (!xy_walk_allows(&tested->walk, own.option.transition, &own.is_feasible, error) ||
        (!own.is_feasible && !xy_explain_refusal(&tested->walk, prefix, own.option.transition,
                                                 &own.refusal, &reason, error)))
      return false;
    own.reason = xy_buffer_string(&reason);
    XY_PUSH(pool, *answers, own);
  }
  return true;
}

bool xy_skeleton_continuations(xy_skeleton *skeleton, xy_pool *pool, xy_continuations *answers,
                               xy_standpoint *standpoint, xy_error *error) {
  if (!xy_skeleton_take_over(skeleton, error))
    return false;
  *standpoint = standpoint_of(skeleton);
  xy_skeleton *tested = xy_skeleton_copy(pool, skeleton, true, error);
  if (!tested || !xy_skeleton_take_over(tested, error) || !ask_each(tested, pool, answers, error))
    return false;
  bool has_any = false;
  XY_EACH (answer, *answers)
    has_any |= answer->is_feasible;
  xy_options options = {0};
  if (has_any && !xy_skeleton_options(tested, true, pool, &options, &(xy_standpoint){0}, error))
    return false;
  XY_EACH (option, options)
    answers->at[option->transition - answers->at[0].option.transition].option = *option;
  return true;
}
