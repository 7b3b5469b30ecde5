/* A skeleton whose elements are given, and which draws at most its attributes and texts. */
#pragma once

#include "generate/skeleton/skeleton.h"

/* What becomes of the optional attributes and texts. */
typedef enum {
  XY_DRAWN_LEAVES,
  /* Those that a constraint counts are not drawn: those that others can refer to are put in, and
   * those that need something to refer to are left out. */
  XY_CAUTIOUS_LEAVES,
  /* Each that is wanted has a tag of its own, XY_LEAF_TAG plus its number. */
  XY_GIVEN_LEAVES,
} xy_leaf_following;

#define XY_LEAF_TAG 0x80000000U

/* Finishes a skeleton that has no steps yet. `tags` has a type for each start tag and XY_NONE
 * for each end tag. With `is_rigid`, a later xy_skeleton_splice keeps the elements. An XY_INVALID
 * error means that no values fit these elements. */
bool xy_skeleton_follow(xy_skeleton *skeleton, const xy_indices *tags, xy_leaf_following leaves,
                        bool is_rigid, xy_error *error);
