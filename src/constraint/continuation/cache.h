/* The exact end of the continuation test: the solver, behind a memory of its answers.
 *
 * Each "yes" leaves a witness: the leaves that one way of finishing those open elements adds. It
 * answers later questions about the same open elements whenever it still makes the tallies valid,
 * alone or with some rounds of a pump. Each "no" is remembered with its tallies, and may become a
 * barrier. */
#pragma once

#include "constraint/continuation/solver.h"

typedef struct xy_solver_cache xy_solver_cache;

xy_solver_cache *xy_solver_cache_new(xy_pool *pool, xy_constraints *constraints,
                                     xy_outlooks *outlooks);

/* Sets `elements` to the size of some way to finish the openings that makes the tallies valid, at
 * most `most`, or to XY_INFINITE. The openings must be in order of their outlooks' numbers. */
bool xy_solver_cache_ask(xy_solver_cache *oracle, const xy_openings *openings,
                         const xy_tally *tallies, uint64_t most, uint64_t *elements,
                         xy_error *error);
uint64_t xy_solver_cache_solver_calls(const xy_solver_cache *oracle);
