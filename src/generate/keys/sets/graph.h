/* What the inclusions among sets mean for the order in which they are filled. */
#pragma once

#include "constraint/constraints.h"

typedef struct {
  uint32_t *levels; /* for each set: the longest chain of inclusions above it */
  /* For each set: filling it from the top down might fail. That is so when some set that it is
   * linked to has two parents, lies on a cycle, or has fewer possible values than its parent. */
  bool *is_tangled;
} xy_set_graph;

xy_set_graph xy_set_graph_of(xy_pool *pool, const xy_constraints *constraints);
