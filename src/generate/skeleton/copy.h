/* Goes through a skeleton's steps again, finished or not: to list them, to copy it, or to find how
 * likely it was. */
#pragma once

#include "generate/skeleton/skeleton.h"

/* The order in which it was drawn. */
xy_order xy_skeleton_order(const xy_skeleton *skeleton);
/* Its edges, in that order. */
bool xy_skeleton_list_steps(xy_skeleton *skeleton, xy_pool *pool, xy_indices *steps,
                            xy_error *error);
/* A skeleton with the same steps and marks. If it takes the same test, it will grow alike. */
xy_skeleton *xy_skeleton_copy(xy_pool *pool, xy_skeleton *skeleton, bool is_tested,
                              xy_error *error);
/* Has it grow on from another seed. */
void xy_skeleton_reseed(xy_skeleton *skeleton, uint64_t seed);
/* The chance that a new skeleton, under the same test and limits, draws these steps. */
bool xy_skeleton_log2_probability(xy_skeleton *skeleton, double *result, xy_error *error);
