/* The checked path, which defines how a step is drawn: draw a transition by the model, ask the
 * walk (constraint/continuation/walk.h) whether the counters, limits and constraints allow it,
 * and if not draw again among the rest. The fast path (fast.c) gives the same steps sooner. */
#include "generate/skeleton/satisfiable.h"
#include "generate/skeleton/state.h"

static bool is_stretching(const xy_skeleton *skeleton, uint32_t node) {
  return skeleton->stretch.is_on && xy_site_of(xy_chain_of(skeleton), node)->is_spine;
}

/* What the element at a depth has left of its counts, which it draws when they are first needed. */
static uint64_t *counts_left(xy_skeleton *skeleton, xy_quota *quota, uint32_t depth) {
  XY_COVER(skeleton->pool, skeleton->quotas, (depth + 1) * XY_QUOTA_RUN);
  uint64_t *run = skeleton->quotas.at + (size_t)depth * XY_QUOTA_RUN;
  if (!run[0])
    xy_quota_draw(quota, run + 1, &skeleton->rng);
  run[0] = true;
  return run + 1;
}

void xy_skeleton_break(xy_skeleton *skeleton, const char *key, const char *path,
                       const char *origin) {
  if (!skeleton->broken.key)
    skeleton->broken = (__typeof__(skeleton->broken)){key, path, origin};
}

static void follow_script(xy_skeleton *skeleton, const xy_edge_origin *origin, uint32_t depth) {
  xy_quota *quota = xy_binding_quota(xy_chain_of(skeleton), origin->node);
  if (origin->broken)
    xy_skeleton_break(skeleton, "types", origin->broken->path, origin->broken->origin);
  if (!quota)
    return;
  uint64_t *left = counts_left(skeleton, quota, depth);
  const xy_occurrence *broken = xy_quota_take(quota, left, origin->transition);
  if (broken)
    xy_skeleton_break(skeleton, "occurs", broken->path, broken->origin);
  left[-1] =
      origin->transition->kind != XY_END && xy_quota_binds(quota, origin->transition->target);
}

void xy_skeleton_add_step(xy_skeleton *skeleton, uint32_t edge, uint32_t depth) {
  if (xy_chain_of(skeleton)->occurrences)
    follow_script(skeleton, &xy_chain_of(skeleton)->origins.at[edge], depth);
  if (is_stretching(skeleton, xy_chain_of(skeleton)->origins.at[edge].node))
    xy_stretch_follow(&skeleton->stretch, xy_chain_of(skeleton), edge,
                      skeleton->bins.at[XY_ELEMENT_BIN], &skeleton->rng);
  XY_PUSH(skeleton->pool, skeleton->steps, edge);
  skeleton->bins.at[xy_chain_of(skeleton)->edges.at[edge].bin]++;
  skeleton->step_count++;
}

/* `walk` is NULL when only the counters can refuse a transition. */
static bool allows(const xy_skeleton *skeleton, const xy_frame *frame, xy_walk *walk, uint32_t edge,
                   bool *is_allowed, xy_error *error) {
  const xy_transition *transition = xy_chain_of(skeleton)->origins.at[edge].transition;
  if (walk)
    return xy_walk_allows(walk, transition, is_allowed, error);
  *is_allowed = xy_counters_allow(frame->automaton, transition, frame->counters);
  return true;
}

static bool fail_to_fit(xy_skeleton *skeleton, xy_error *error) {
  return xy_factory_check(skeleton->factory, error) &&
         xy_fail(error, "no document fits the constraints and limits");
}

/* Fills `odds` from the model. */
static void start_odds(xy_skeleton *skeleton, const xy_frame *frame) {
  const xy_chain *chain = xy_chain_of(skeleton);
  const xy_edge_origin *origins = chain->origins.at + chain->nodes.at[frame->tag].first_edge;
  skeleton->odds.count = 0;
  for (uint32_t i = 0; i < frame->automaton->states.at[frame->state].count; i++)
    XY_PUSH(skeleton->pool, skeleton->odds, origins[i].probability + XY_LEAST_ODDS);
  if (is_stretching(skeleton, frame->tag))
    xy_stretch_bias(&skeleton->stretch, xy_chain_of(skeleton), frame->tag,
                    skeleton->bins.at[XY_ELEMENT_BIN], &skeleton->rng, skeleton->odds.at);
  xy_quota *quota = xy_binding_quota(chain, frame->tag);
  if (quota)
    xy_quota_weigh(quota, counts_left(skeleton, quota, frame->depth), frame->state, frame->counters,
                   skeleton->odds.at);
  for (uint32_t i = 0; chain->uses.subtypes.count > 0 && i < skeleton->odds.count; i++)
    skeleton->odds.at[i] = origins[i].broken ? XY_FORBIDDEN_ODDS : skeleton->odds.at[i];
}

/* Do the odds differ from the chain's, whatever is feasible? */
static bool is_biased(const xy_skeleton *skeleton, uint32_t node) {
  return is_stretching(skeleton, node) || xy_binding_quota(xy_chain_of(skeleton), node);
}

/* Every treatment but XY_WEIGHTS (see model/fit.h) must know all the feasible transitions before
 * it can weigh any. */
static bool needs_all_options(const xy_skeleton *skeleton, const xy_frame *frame) {
  const xy_skeleton_factory *factory = skeleton->factory;
  return skeleton->is_tested && factory->options.fit.treatment != XY_WEIGHTS && frame->depth > 0 &&
         factory->chain.model->taken[frame->automaton->type] && !is_biased(skeleton, frame->tag) &&
         factory->chain.uses.subtypes.count == 0;
}

static bool weigh_options(xy_skeleton *skeleton, const xy_frame *frame, xy_walk *walk,
                          xy_error *error) {
  const xy_chain *chain = xy_chain_of(skeleton);
  start_odds(skeleton, frame);
  XY_RESERVE(skeleton->pool, skeleton->is_feasible, skeleton->odds.count);
  bool *is_feasible = skeleton->is_feasible.at;
  double *odds = skeleton->odds.at, total = 0;
  for (uint32_t i = 0; i < skeleton->odds.count; i++) {
    if (!allows(skeleton, frame, walk, chain->nodes.at[frame->tag].first_edge + i, &is_feasible[i],
                error))
      return false;
    total += is_feasible[i] ? odds[i] : 0;
  }
  if (total == 0)
    return fail_to_fit(skeleton, error);
  for (uint32_t i = 0; i < skeleton->odds.count; i++) {
    is_feasible[i] &= odds[i] > XY_FORBIDDEN_ODDS || total < XY_LEAST_ODDS / 2;
    odds[i] = is_feasible[i] ? odds[i] / total : 0;
  }
  if (needs_all_options(skeleton, frame))
    xy_fit_shares(chain->fits[true], frame->automaton, frame->state,
                  &chain->spots.at[frame->tag].context, is_feasible, odds);
  return true;
}

bool xy_skeleton_weigh_options(xy_skeleton *skeleton, xy_error *error) {
  return weigh_options(skeleton, xy_walk_frame(&skeleton->walk), &skeleton->walk, error);
}

/* Do the counters allow the edge? They are part of the content model, so an edge that they
 * refuse does not count in `overruled`. */
static bool is_in_content(const xy_skeleton *skeleton, const xy_frame *frame, uint32_t edge) {
  return xy_counters_allow(frame->automaton, xy_chain_of(skeleton)->origins.at[edge].transition,
                           frame->counters);
}

/* Draws among the frame's transitions that are allowed, testing as few of them as it can. */
bool xy_skeleton_choose(xy_skeleton *skeleton, const xy_frame *frame, xy_walk *walk, uint32_t *edge,
                        xy_error *error) {
  uint32_t first = xy_chain_of(skeleton)->nodes.at[frame->tag].first_edge;
  *edge = xy_chain_draw(xy_chain_of(skeleton), frame->tag, &skeleton->rng);
  /* A walk that got here has a way on, so a state's only transition needs no test. */
  if (frame->automaton->states.at[frame->state].count == 1 && frame->depth > 0)
    return true;
  if (needs_all_options(skeleton, frame)) {
    if (!weigh_options(skeleton, frame, walk, error))
      return false;
    skeleton->overruled +=
        !skeleton->is_feasible.at[*edge - first] && is_in_content(skeleton, frame, *edge);
    if (memchr(skeleton->is_feasible.at, false, skeleton->odds.count))
      *edge = first + xy_random_weighted(&skeleton->rng, skeleton->odds.at, skeleton->odds.count);
    return true;
  }
  bool is_first = !is_biased(skeleton, frame->tag);
  if (!is_first) {
    start_odds(skeleton, frame);
    *edge = first + xy_random_weighted(&skeleton->rng, skeleton->odds.at, skeleton->odds.count);
  }
  for (bool is_overruled = false, is_allowed;; is_first = false) {
    if (!allows(skeleton, frame, walk, *edge, &is_allowed, error))
      return false;
    if (is_allowed) {
      skeleton->overruled += is_overruled;
      return true;
    }
    if (is_first)
      start_odds(skeleton, frame);
    is_overruled |= walk && is_in_content(skeleton, frame, *edge);
    skeleton->odds.at[*edge - first] = 0;
    uint32_t index = xy_random_weighted(&skeleton->rng, skeleton->odds.at, skeleton->odds.count);
    if (index == XY_NONE)
      return fail_to_fit(skeleton, error);
    *edge = first + index;
  }
}

/* A breadth-first walk lists its steps level by level. This puts them in document order: `next`
 * has a cursor for each level, and each step is taken from the level of the element that is
 * open. */
static void restore_document_order(xy_skeleton *skeleton) {
  if (skeleton->factory->options.annotating)
    xy_skeleton_find_leaves(skeleton);
  const xy_edge *edges = xy_chain_of(skeleton)->edges.at;
  uint32_t count = skeleton->steps.count;
  uint32_t *by_depth = xy_copy(skeleton->pool, skeleton->steps.at, count, sizeof *by_depth);
  xy_indices next = {0};
  for (uint32_t i = 0, open = 0, children = 1; i < count; i++) {
    if (open == 0) {
      XY_PUSH(skeleton->pool, next, i);
      open = children;
      children = 0;
    }
    open -= edges[by_depth[i]].descent < 0;
    children += edges[by_depth[i]].descent > 0;
  }
  for (uint32_t i = 0, depth = 0; i < count; i++) {
    skeleton->steps.at[i] = by_depth[next.at[depth]++];
    depth += (uint32_t)edges[skeleton->steps.at[i]].descent;
  }
  xy_release(by_depth);
  xy_release(next.at);
}

bool xy_skeleton_step(xy_skeleton *skeleton, uint32_t edge, xy_error *error) {
  const xy_chain *chain = xy_chain_of(skeleton);
  xy_skeleton_add_step(skeleton, edge, xy_walk_frame(&skeleton->walk)->depth);
  if (!xy_walk_take(&skeleton->walk, chain->origins.at[edge].transition, chain->edges.at[edge].next,
                    chain->edges.at[edge].child, error))
    return false;
  if (skeleton->walk.order == XY_BREADTH_FIRST && xy_skeleton_is_finished(skeleton))
    restore_document_order(skeleton);
  return true;
}

bool xy_skeleton_draw_checked(xy_skeleton *skeleton, xy_error *error) {
  uint32_t edge;
  return xy_skeleton_choose(skeleton, xy_walk_frame(&skeleton->walk), &skeleton->walk, &edge,
                            error) &&
         xy_skeleton_step(skeleton, edge, error);
}
