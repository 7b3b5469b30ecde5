/* A skeleton whose elements are given, and which draws only its attributes and texts. */
#pragma once

#include "generate/skeleton/skeleton.h"

/* Finishes a skeleton that has no steps yet. `tags` has a type for each start tag and XY_NONE
 * for each end tag. With `is_cautious`, optional leaves that a constraint counts are not drawn
 * at random: those that others can refer to are put in, and those that need something to refer
 * to are left out. A later xy_skeleton_splice keeps the elements. An XY_INVALID error means that
 * no values fit these elements. */
bool xy_skeleton_follow(xy_skeleton *skeleton, const xy_indices *tags, bool is_cautious,
                        xy_error *error);
