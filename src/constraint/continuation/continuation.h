/* The continuation test: can the open elements be finished, within the limits, so that the
 * document is valid? It is NP-complete in the schema, so it tries four things in order of cost:
 *
 *   1. yes, if finishing everything with the fewest elements is valid;
 *   2. no, if a set is short of values and no open element can add to it;
 *   3. yes, if a few optional elements, added to that finish, bring the leaves that are missing
 *      (outlook.h calls each a detour);
 *   4. the solver, which is exact, through cache.h.
 *
 * The first three are quick, since each set's count of leaves in that finish is kept up to date as
 * elements open and close. */
#pragma once

#include "constraint/continuation/cache.h"

typedef struct {
  uint64_t tests, refusals, solver_calls;
} xy_effort;

/* What any number of walks share. */
typedef struct {
  xy_constraints *constraints;
  xy_outlooks *outlooks;
  xy_solver_cache *cache;
  xy_tally *trial;
  xy_effort effort;
} xy_continuation;

xy_continuation *xy_continuation_new(xy_pool *pool, xy_constraints *constraints);

/* Those of a walk's open elements that can still add a leaf to a counted set, with sums over
 * them. Empty when zeroed. */
typedef struct {
  xy_openings openings; /* in order of their outlooks' numbers */
  xy_counts cheapest;   /* for each set: the leaves that finishing them most cheaply adds */
  xy_counts suppliers;  /* for each set: how many of them can add a leaf to it */
  uint64_t rest;
} xy_prospect;

void xy_prospect_clear(xy_prospect *prospect, xy_pool *pool, const xy_constraints *constraints);
/* Opens an element with this outlook, which may be NULL. Its `rest` must be finite. */
bool xy_prospect_add(xy_prospect *prospect, xy_pool *pool, xy_continuation *test,
                     xy_outlook *outlook, xy_error *error);
void xy_prospect_remove(xy_prospect *prospect, const xy_outlook *outlook);

/* Looks for a valid way to finish that takes at most `spare` more elements than the cheapest
 * way. Sets `surplus` to how many more it takes, or to XY_INFINITE when there is none. */
bool xy_continuation_test(xy_continuation *test, const xy_prospect *prospect,
                          const xy_tally *tallies, uint64_t spare, uint64_t *surplus,
                          xy_error *error);
