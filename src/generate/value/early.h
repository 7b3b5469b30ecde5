/* Values that are drawn while a skeleton is being marked, because the policy asks what they are.
 * They become part of the leaves' wishes (skeleton/annotate.h), and the passes place them first.
 *
 * Once one value of a group is drawn early, so are all its new ones, in their order. A function
 * that counts its calls then gives what it would have given anyway. */
#pragma once

#include "generate/skeleton/annotate.h"
#include "generate/value/leaf.h"

/* The value of a leaf that is new or a key, by its number in the order of marking. It holds until
 * the next call. Its `at` is NULL if it cannot be known yet: for a reference that has no key, and
 * for a key that may have to suit a script's reference. */
bool xy_early_value(const xy_values *values, xy_skeleton *skeleton, uint32_t leaf, uint64_t seed,
                    xy_text *value, xy_error *error);
/* Draws the rest for the groups that have had some. Call it before xy_skeleton_fix_wishes. */
bool xy_early_values_finish(xy_skeleton *skeleton, xy_error *error);
