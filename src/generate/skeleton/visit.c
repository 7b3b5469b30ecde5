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

bool xy_skeleton_visit_moves(xy_skeleton *skeleton, xy_visitor visitor, void *self,
                             xy_error *error) {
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
  xy_indices steps;
} step_visitor;

static bool visit_steps(void *self, const uint32_t *moves, uint32_t count, xy_error *error) {
  step_visitor *s = self;
  s->steps.count = 0;
  xy_skeleton_add_steps(s->skeleton, moves, count, &s->steps);
  return s->visitor(s->self, s->steps.at, s->steps.count, error);
}

bool xy_skeleton_visit(xy_skeleton *skeleton, xy_visitor visitor, void *self, xy_error *error) {
  step_visitor s = {skeleton, visitor, .self = self};
  bool ok = xy_skeleton_visit_moves(skeleton, visit_steps, &s, error);
  xy_release(s.steps.at);
  return ok;
}
