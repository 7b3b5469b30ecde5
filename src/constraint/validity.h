/* The validity test: can a skeleton's leaves be given values that satisfy the constraints?
 * Counting decides it. If Head is a key and is included in Name, 3 Head leaves need 3 distinct
 * values, which 2 Name leaves cannot supply.
 *
 * The paper chains such facts in a validity graph, in which an inclusion says that one set has at
 * most as many distinct values as another. That does not depend on the skeleton, so it is done once
 * and gives the `bounds`: pairs of a lower and an upper set, such as Head and Name. A skeleton is
 * valid exactly when, for each pair, the fewest values that its lower leaves need are no more than
 * the most that its upper leaves can hold. */
#pragma once

#include "constraint/constraints.h"

/* How many leaves of one set a skeleton has. */
typedef struct {
  uint64_t leaves;
  uint64_t fresh, repeated; /* of those, how many are annotated new, and old */
} xy_tally;

/* Completes the sets and fills in the bounds. Needs all places. */
bool xy_validity_build(xy_constraints *constraints, xy_error *error);

static inline uint64_t xy_fewest_values(const xy_set *set, const xy_tally *tally) {
  return set->is_key ? tally->leaves : XY_MAX(tally->fresh, (uint64_t)(tally->leaves > 0));
}

static inline uint64_t xy_most_values(const xy_set *set, const xy_tally *tally) {
  return XY_MIN(tally->leaves - tally->repeated, set->capacity);
}

static inline bool xy_is_broken(const xy_constraints *c, const xy_bound *bound,
                                const xy_tally *tallies) {
  return xy_fewest_values(&c->sets.at[bound->lower], &tallies[bound->lower]) >
         xy_most_values(&c->sets.at[bound->upper], &tallies[bound->upper]);
}

/* A bound that the tallies, one for each set, break. NULL when they are valid. */
const xy_bound *xy_broken_bound(const xy_constraints *constraints, const xy_tally *tallies);
/* Are the tallies valid, and sure to stay so whatever leaves are added? */
bool xy_is_settled(const xy_constraints *constraints, const xy_tally *tallies);

/* Why a bound is broken, in words. */
void xy_put_breach(xy_buffer *out, const xy_constraints *constraints, const xy_bound *bound,
                   const xy_tally *tallies);
/* What a bound demands of any document, in words. */
void xy_put_demand(xy_buffer *out, const xy_constraints *constraints, const xy_bound *bound);
