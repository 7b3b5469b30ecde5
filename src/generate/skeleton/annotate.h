/* Marks a skeleton's leaves old or new, in document order. Offline that is done once it is
 * finished; online, as it grows. Its generator must have been made for annotating. */
#pragma once

#include "generate/skeleton/skeleton.h"

typedef struct {
  xy_summary_key leaf;
  xy_tally so_far; /* the marks of its group */
  bool is_possible[2];
  double chance_of_new; /* as learned for its transition, or a half */
} xy_pending;

/* Finds the first leaf without a mark. With `may_grow` it draws steps until there is one.
 * `is_found` is false when there is none. */
bool xy_skeleton_next_leaf(xy_skeleton *skeleton, bool may_grow, xy_pending *pending,
                           bool *is_found, xy_error *error);
/* Marks the leaf that was last found: with the wish, or if that is impossible with the other. */
xy_mark xy_skeleton_mark(xy_skeleton *skeleton, xy_mark wish);
bool xy_skeleton_awaits_mark(const xy_skeleton *skeleton);
/* The mark of a leaf, counted from 0 in document order. XY_ANY_VALUE if it has none. */
xy_mark xy_skeleton_mark_of(const xy_skeleton *skeleton, uint64_t leaf);
/* How many wishes were not granted: when the leaves were marked, and when they got their values. */
uint64_t xy_skeleton_overrides(const xy_skeleton *skeleton);
void xy_skeleton_add_overrides(xy_skeleton *skeleton, uint64_t count);
