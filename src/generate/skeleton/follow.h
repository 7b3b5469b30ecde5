/* A skeleton whose elements are given, and which draws only its attributes and texts. */
#pragma once

#include "generate/skeleton/skeleton.h"

/* Finishes a skeleton that has no steps yet. `tags` has a type for each start tag and XY_NONE for
 * each end tag. A cautious skeleton leaves nothing that a constraint counts to chance: it has the
 * leaves that give others values, and lacks those that need some. Mending will keep the elements.
 * An XY_INVALID error means that no values fit these elements. */
bool xy_skeleton_follow(xy_skeleton *skeleton, const xy_indices *tags, bool is_cautious,
                        xy_error *error);
