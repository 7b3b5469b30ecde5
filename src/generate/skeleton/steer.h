/* Lets a caller make a skeleton's choices itself, one at a time, instead of drawing them. */
#pragma once

#include "generate/skeleton/skeleton.h"

typedef struct {
  uint32_t edge;
  double probability; /* among the options */
  uint64_t extra;     /* elements that it commits to, beyond the cheapest option's */
  uint32_t parent;    /* the type of the element that has the choice, */
  uint32_t depth;     /* and its depth: 0 for the document */
} xy_option;

typedef XY_VECTOR(xy_option) xy_options;

/* Takes the steps that have no alternative, and lists the feasible transitions at the next that
 * has. The list is empty when the skeleton is finished. */
bool xy_skeleton_options(xy_skeleton *skeleton, xy_pool *pool, xy_options *options,
                         xy_error *error);
/* Takes an edge, if it is one of the present options. */
bool xy_skeleton_take(xy_skeleton *skeleton, uint32_t edge, xy_error *error);
