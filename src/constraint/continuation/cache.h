/* The last, exact stage of the continuation test: the solver, behind a cache of its answers.
 *
 * Each "yes" is stored as a witness: how many leaves of each set one way of finishing the open
 * elements adds. It answers a later question about the same open elements if it makes those
 * tallies valid too, alone or with some rounds of a pump: a loop in the schema that can be
 * repeated at will.
 *
 * Say Head is a key included in Name, and a witness adds 2 Names. It serves any document that is
 * short of at most 2 Names. One that is short of 5 is served by the witness and 3 rounds of the
 * pump "one more <Emp>, with its Name", if the limits leave room.
 *
 * Each "no" is stored with its tallies, and may be generalized: see barrier.h. */
#pragma once

#include "constraint/continuation/solver.h"

typedef struct xy_solver_cache xy_solver_cache;

xy_solver_cache *xy_solver_cache_new(xy_pool *pool, xy_constraints *constraints,
                                     xy_outlooks *outlooks);

/* Sets `elements` to the size, at most `most`, of some way to finish the open elements that
 * makes the tallies valid, or to XY_INFINITE if there is none. `openings` must be sorted by
 * their outlooks' numbers. */
bool xy_solver_cache_ask(xy_solver_cache *cache, const xy_openings *openings,
                         const xy_tally *tallies, uint64_t most, uint64_t *elements,
                         xy_error *error);
uint64_t xy_solver_cache_solver_calls(const xy_solver_cache *cache);
