/* Lets a caller make a skeleton's choices itself, one at a time, instead of drawing them. */
#pragma once

#include "constraint/continuation/satisfy.h"
#include "generate/skeleton/skeleton.h"

/* Where an unfinished skeleton stands. It holds until the skeleton next changes. */
typedef struct {
  xy_walk *walk;
  const xy_ancestry *ancestry;
  uint32_t first_edge; /* that of the first transition of the walk's state */
} xy_standpoint;

/* Takes the steps that have no alternative, unless it `shows_forced`, and lists the feasible
 * transitions at the next. The list is empty when the skeleton is finished. */
bool xy_skeleton_options(xy_skeleton *skeleton, bool shows_forced, xy_pool *pool,
                         xy_options *options, xy_standpoint *standpoint, xy_error *error);
/* Takes an edge, if it is one of the present options. */
bool xy_skeleton_take(xy_skeleton *skeleton, uint32_t edge, xy_error *error);

typedef struct {
  xy_option option;
  bool is_feasible;
  xy_refusal refusal; /* if it is not, */
  const char *reason; /* and in words */
} xy_answer_to_cont;

typedef XY_VECTOR(xy_answer_to_cont) xy_continuations;

/* The paper's CONT, for each transition that could come next in an unfinished skeleton, whether or
 * not that takes the test itself. */
bool xy_skeleton_continuations(xy_skeleton *skeleton, xy_pool *pool, xy_continuations *answers,
                               xy_standpoint *standpoint, xy_error *error);
