/* Computes from a model, without generating documents, the probability that a document matches an
 * XPath and the expected number of matches. The path may have child and descendant steps, with
 * predicates on an element's attributes and on how many children it has. Here a "step" is a step of
 * the XPath, not of a trace, and a "tally" is a count that a predicate needs, such as that of the
 * authors in //book[count(author) >= 2].
 *
 * lua/xylem/query/parse.lua turns XPath into this JSON:
 *
 *   query     {steps: [step, ...], tallies: [tally, ...]}
 *   step      {name, deep, attribute, test}; `deep` is "//"; only the last can be an attribute
 *   tally     {name, attribute, value, most}: counts what has that name, and perhaps that value
 *   test      ["and" | "or", test, test], ["not", test] or [">=", tally, count]
 *
 * A test numbers the tallies from 1. */
#pragma once

#include "analysis/machine.h"

/* Why a query has no exact answer. */
typedef enum {
  XY_NO_OBSTACLE,
  XY_SHIFTED, /* see xy_machine_is_shifted */
  XY_TOO_LARGE,
  XY_UNLISTED, /* it asks about values that no table lists */
} xy_obstacle;

typedef struct {
  xy_obstacle obstacle;
  double probability; /* of at least one match */
  double expected;
} xy_query_result;

xy_query_result xy_query_solve(xy_machine *machine, const json_t *query);
