/* A document without its values: a trace, as edges of the chain.
 *
 * A skeleton is drawn once without output, to count its leaves and test its validity. A short one
 * keeps its steps; a long one may keep only its seed, and is drawn again for each visit. */
#pragma once

#include "generate/generator.h"
#include "generate/stretch.h"

/* How far annotate.c has come. */
typedef struct {
  xy_marks marks;
  XY_VECTOR(unsigned char) wishes; /* an xy_mark for each leaf so far */
  uint32_t cursor, opening;        /* a step, and the last edge before it that opened an element */
  uint32_t group;                  /* of the leaf at the cursor, */
  bool is_pending, is_possible[2]; /* when it awaits its mark */
  uint64_t overrides;
} xy_marking;

typedef struct {
  xy_pool *pool;
  xy_generator *generator;
  uint64_t seed;
  bool is_tested; /* it takes only transitions that pass the continuation test */
  xy_rng rng;

  /* All of them while `is_whole`, else the latest. Unless it `keeps_all`, one may be a stride. */
  xy_indices steps;
  bool is_whole;
  bool keeps_all;     /* it could not be drawn again from its seed */
  bool is_rigid;      /* mending may change its attributes, but not its elements */
  uint64_t most_kept; /* steps, before it asks again whether to keep them */
  uint64_t overruled; /* choices at which a test or a limit refused a draw */
  uint64_t step_count;
  xy_counts bins; /* how many steps fell in each */

  /* The open elements are in `walk` while it steers, and else in these two. */
  bool is_steered;
  xy_walk walk;
  xy_indices stack, counters;
  XY_VECTOR(double) odds; /* for each transition of the choice in hand */
  XY_VECTOR(bool) is_feasible;
  xy_marking marking;
  xy_stretch stretch;
} xy_skeleton;

/* A skeleton with no steps yet. */
xy_skeleton *xy_skeleton_new(xy_pool *pool, xy_generator *generator, uint64_t seed, bool is_tested,
                             xy_error *error);
/* Has a skeleton with no steps yet aim at so many elements. Its generator must have a spine. */
bool xy_skeleton_aim(xy_skeleton *skeleton, double elements, xy_error *error);
/* Draws up to `most` more steps. */
bool xy_skeleton_grow(xy_skeleton *skeleton, uint64_t most, xy_error *error);
bool xy_skeleton_is_finished(const xy_skeleton *skeleton);

static inline uint64_t xy_skeleton_count(const xy_skeleton *skeleton, uint32_t bin) {
  return bin < skeleton->bins.count ? skeleton->bins.at[bin] : 0;
}

/* One for each set. They hold until the skeleton next changes. */
const xy_tally *xy_skeleton_tallies(xy_skeleton *skeleton);

typedef bool (*xy_visitor)(void *self, const uint32_t *steps, uint32_t count, xy_error *error);

/* Shows a finished skeleton's steps to the visitor, in document order, some at a time. */
bool xy_skeleton_visit(xy_skeleton *skeleton, xy_visitor visitor, void *self, xy_error *error);
/* The same, but each may be a whole stride: see stride.h. */
bool xy_skeleton_visit_moves(xy_skeleton *skeleton, xy_visitor visitor, void *self,
                             xy_error *error);

/* For steer.c and follow.c, on a skeleton that is not finished. The first readies the walk for a
 * choice made from outside; the second fills in `is_feasible` and `odds`; the third takes a
 * feasible edge. */
bool xy_skeleton_take_over(xy_skeleton *skeleton, xy_error *error);
bool xy_skeleton_weigh_options(xy_skeleton *skeleton, xy_error *error);
bool xy_skeleton_step(xy_skeleton *skeleton, uint32_t edge, xy_error *error);
