/* Shows a finished skeleton's steps, from memory or by drawing them again from its seed. */
#include "generate/skeleton/state.h"

static bool visit_kept(xy_skeleton *skeleton, xy_visitor visitor, void *self, xy_error *error) {
  for (uint32_t done = 0, total = skeleton->steps.count; done < total; done += XY_STEP_BATCH) {
    if (done > 0)
      xy_pool_advance(skeleton->pool, 0, (double)done / total);
    if (!visitor(self, skeleton->steps.at + done, XY_MIN(XY_STEP_BATCH, total - done), error))
      return false;
  }
  return true;
}

static bool visit_as_drawn(xy_skeleton *skeleton, xy_visitor visitor, void *self, xy_error *error) {
  if (skeleton->is_whole)
    return visit_kept(skeleton, visitor, self, error);
  xy_pool *pool = xy_pool_new(skeleton->pool);
  xy_skeleton *replay =
      xy_skeleton_new(pool, skeleton->factory, skeleton->seed, skeleton->is_tested, error);
  bool ok = replay != NULL;
  if (ok) {
    replay->stretch = (xy_stretch){skeleton->stretch.factor, .is_on = skeleton->stretch.is_on};
    replay->walk.limits = skeleton->walk.limits;
  }
  while (ok && !xy_skeleton_is_finished(replay)) {
    replay->steps.count = 0;
    ok = xy_skeleton_grow(replay, XY_STEP_BATCH, error) &&
         visitor(self, replay->steps.at, replay->steps.count, error);
    xy_pool_advance(pool, 0, (double)replay->step_count / (double)skeleton->step_count);
  }
  xy_pool_free(pool);
  return ok;
}

typedef struct {
  xy_skeleton *skeleton;
  xy_visitor visitor;
  void *self;
  bool takes_moves;
  uint64_t done;    /* steps */
  uint32_t toggled; /* of the skeleton's toggles */
  xy_indices steps;
} step_visitor;

static bool has_toggle_before(const step_visitor *s, uint64_t end) {
  return s->toggled < s->skeleton->toggles.count && s->skeleton->toggles.at[s->toggled] < end;
}

static bool visit_batch(void *self, const uint32_t *moves, uint32_t count, xy_error *error) {
  step_visitor *s = self;
  const xy_stride *strides = s->skeleton->factory->strides.at;
  uint64_t first = s->done;
  for (uint32_t i = 0; has_toggle_before(s, XY_INFINITE) && i < count; i++)
    s->done += moves[i] & XY_STRIDE_BIT ? strides[moves[i] & ~XY_STRIDE_BIT].count : 1;
  if (s->takes_moves && !has_toggle_before(s, s->done))
    return s->visitor(s->self, moves, count, error);
  s->steps.count = 0;
  xy_skeleton_add_steps(s->skeleton, moves, count, &s->steps);
  while (has_toggle_before(s, s->done)) {
    uint32_t *edge = &s->steps.at[s->skeleton->toggles.at[s->toggled++] - first];
    *edge = xy_toggled_edge(xy_chain_of(s->skeleton), *edge);
  }
  return s->visitor(s->self, s->steps.at, s->steps.count, error);
}

static bool visit(step_visitor s, xy_error *error) {
  bool ok = visit_as_drawn(s.skeleton, visit_batch, &s, error);
  xy_release(s.steps.at);
  return ok;
}

bool xy_skeleton_visit(xy_skeleton *skeleton, xy_visitor visitor, void *self, xy_error *error) {
  return visit((step_visitor){skeleton, visitor, .self = self}, error);
}

bool xy_skeleton_visit_moves(xy_skeleton *skeleton, xy_visitor visitor, void *self,
                             xy_error *error) {
  return visit((step_visitor){skeleton, visitor, self, .takes_moves = true}, error);
}

/* A script's counts of attributes could be broken. */
bool xy_skeleton_toggle(xy_skeleton *skeleton, xy_indices steps) {
  skeleton->toggles.count = 0;
  if (skeleton->step_count > XY_NONE || xy_chain_of(skeleton)->uses.occurrences.count > 0)
    return steps.count == 0;
  XY_EACH (step, steps)
    XY_PUSH(skeleton->pool, skeleton->toggles, *step);
  return true;
}
