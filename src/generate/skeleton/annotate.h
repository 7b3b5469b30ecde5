/* Marks each leaf of a skeleton, in document order, as old (it repeats an earlier value of its
 * group) or new. Offline annotation does so once the skeleton is finished; online, as it grows.
 * The factory must have been made with the option `annotating`. */
#pragma once

#include "generate/skeleton/skeleton.h"

/* A leaf that awaits its mark. */
typedef struct {
  xy_summary_key leaf;
  xy_tally so_far;      /* the marks of its group */
  bool is_possible[2];  /* for each mark: do the constraints allow it? */
  double chance_of_new; /* as learned for its transition, or a half */
} xy_pending;

/* Finds the first leaf without a mark. With `may_grow` it draws steps until there is one.
 * `is_found` is false when there is none. */
bool xy_skeleton_next_leaf(xy_skeleton *skeleton, bool may_grow, xy_pending *pending,
                           bool *is_found, xy_error *error);
/* Gives the leaf that was last found the mark `wish`, or the other mark if that is impossible. */
xy_mark xy_skeleton_mark(xy_skeleton *skeleton, xy_mark wish);
bool xy_skeleton_awaits_mark(const xy_skeleton *skeleton);
/* The mark of a leaf, counted from 0 in document order. XY_ANY_VALUE if it has none. */
xy_mark xy_skeleton_mark_of(const xy_skeleton *skeleton, uint64_t leaf);
/* How many marks could not be honoured, either when the leaves were marked or when they got
 * their values. */
uint64_t xy_skeleton_overrides(const xy_skeleton *skeleton);
void xy_skeleton_add_overrides(xy_skeleton *skeleton, uint64_t count);
