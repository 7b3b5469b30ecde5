/* The inside of a skeleton, for the files of this folder alone. */
#pragma once

#include "generate/skeleton/annotate.h"
#include "generate/skeleton/stretch.h"

/* The most steps that are drawn or visited at a time, and how many elements the fast path may open
 * before it looks at the limits again. */
enum { XY_STEP_BATCH = 4096, XY_OPEN_MARGIN = 32 };
/* A skeleton with more steps than this drops them, if it can draw them again. */
enum { XY_MOST_KEPT_STEPS = 1 << 20 };

/* Each transition has this much more weight than the model gives it, so that a choice can be made
 * even when no allowed one has a chance. */
#define XY_LEAST_ODDS 1e-200

struct xy_skeleton {
  xy_pool *pool;
  xy_skeleton_factory *factory;
  uint64_t seed;
  bool is_tested; /* it takes only transitions that pass the continuation test */
  xy_rng rng;

  /* All the steps while `is_whole`, else only the latest. Unless `keeps_all` is set they are
   * moves, so that one may stand for a whole stride: see stride.h. */
  xy_indices steps;
  bool is_whole;
  bool keeps_all;     /* it could not be drawn again from its seed */
  bool is_rigid;      /* see xy_skeleton_is_rigid */
  uint64_t most_kept; /* at this many entries in `steps`, grow.c considers dropping them */
  uint64_t overruled; /* choices at which a test or a limit refused a draw */
  uint64_t step_count;
  xy_indices toggles; /* see xy_skeleton_toggle */
  xy_counts bins;     /* how many steps fell in each bin: see chain.h */

  /* The open elements are in `walk` on the checked path (draw.c), and in `stack` and `counters`
   * on the fast path (fast.c). */
  bool uses_walk;
  xy_walk walk;
  xy_indices stack, counters;
  XY_VECTOR(double) odds; /* for each transition of the choice in hand */
  XY_VECTOR(bool) is_feasible;
  xy_ancestry ancestry; /* for steer.c, which has had it follow so many steps: */
  uint32_t followed;
  xy_marking marking;
  xy_stretch stretch;
  double share; /* see xy_skeleton_aim */

  /* For each depth, a run of XY_QUOTA_RUN: whether its element has drawn counts (occurs.h), and
   * what is left of them. */
  xy_counts quotas;
  struct {
    const char *key, *path, *origin;
  } broken; /* the first rule of the script's that it breaks, if `key` is not NULL */
};

enum { XY_QUOTA_RUN = 1 + XY_MOST_QUOTA_RULES };

static inline xy_chain *xy_chain_of(const xy_skeleton *skeleton) {
  return &skeleton->factory->chain;
}

/* annotate.c */
/* Lists the leaves of the steps that are new, which must still be in the order of their drawing. */
void xy_skeleton_find_leaves(xy_skeleton *skeleton);

/* draw.c */
/* `depth` is that of the element that takes it. */
void xy_skeleton_add_step(xy_skeleton *skeleton, uint32_t edge, uint32_t depth);
void xy_skeleton_break(xy_skeleton *skeleton, const char *key, const char *path,
                       const char *origin);
/* Draws one of the frame's edges. With no `walk`, only the counters can refuse one. */
bool xy_skeleton_choose(xy_skeleton *skeleton, const xy_frame *frame, xy_walk *walk, uint32_t *edge,
                        xy_error *error);
/* These three need a skeleton that uses its walk. The first fills in `is_feasible` and `odds`, the
 * second takes a feasible edge, and the third draws one and takes it. */
bool xy_skeleton_weigh_options(xy_skeleton *skeleton, xy_error *error);
bool xy_skeleton_step(xy_skeleton *skeleton, uint32_t edge, xy_error *error);
bool xy_skeleton_draw_checked(xy_skeleton *skeleton, xy_error *error);

/* fast.c */
/* Draws from 1 to `most` steps from an expanded node, on the fast path if that is safe. */
bool xy_skeleton_draw_fast(xy_skeleton *skeleton, uint32_t node, uint32_t most, xy_error *error);
/* Moves the open elements from the stack to the walk. */
void xy_skeleton_start_walk(xy_skeleton *skeleton);
/* Appends the steps of some moves to `steps`: see stride.h. */
void xy_skeleton_add_steps(xy_skeleton *skeleton, const uint32_t *moves, uint32_t count,
                           xy_indices *steps);
/* Replaces its own moves from `first` on by their steps. */
void xy_skeleton_expand_moves(xy_skeleton *skeleton, uint32_t first);

/* grow.c */
/* Readies an unfinished skeleton for a choice that the caller makes: it moves to the checked
 * path, and keeps all its steps, since its seed no longer tells them. */
bool xy_skeleton_take_over(xy_skeleton *skeleton, xy_error *error);
