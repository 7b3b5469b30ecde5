/* Tells how far a test is from holding, and which changes to the document might bring it nearer.
 *
 * The distance is about the number of changes needed: the sum of its parts' for an `and`, and the
 * least for an `or`. So each mend is one small change, and a search can see that it has helped even
 * if the test still fails. For `total = sum(line/net) and exists(due)` on an order with a wrong
 * total and no <due>, the distance is 2, and the mends are: set <total>, add <due>, and at a higher
 * cost, set some <net>. They are only guesses, to be tried.
 *
 *   truth.c    tests and comparisons
 *   nodes.c    making a path select more nodes, or fewer
 *   types.c    making a word a number, or a date
 *   values.c   making an expression give a value, by undoing its operations down to a leaf */
#pragma once

#include "base/random.h"
#include "xpath/xpath.h"

typedef enum {
  XY_SET_IT,
  XY_MATCH_IT,  /* set it to a match of the regular expression in `value` */
  XY_REDRAW_IT, /* a leaf's value, or a whole element */
  XY_ADD_TO_IT, /* the child or "@attribute" whose local name is `value` */
  XY_ADD_BELOW_IT,
  XY_REMOVE_IT,
} xy_mend_action;

/* Ends in NULL. */
extern const char *const xy_mend_action_names[];

typedef struct {
  xy_mend_action action;
  uint32_t node;
  xy_atom value;
  double cost; /* lower for the more obvious */
} xy_mend;

/* Empty when all but `texts.pool` and `rng` is zero. */
typedef struct {
  XY_VECTOR(xy_mend) all;
  xy_arena texts;
  xy_rng rng; /* picks among many nodes, or many codes */
} xy_mends;

/* 0 if the test gives `wanted` at a node of the document in focus. Adds to `mends`, unless NULL. */
double xy_examine(xy_evaluator *evaluator, const xy_expression *test, uint32_t node, bool wanted,
                  xy_mends *mends);
