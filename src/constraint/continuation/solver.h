/* Finds flows through the network of flow.h, by stating them as integer programs for Z3. */
#pragma once

#include "constraint/continuation/flow.h"
#include "constraint/validity.h"

typedef struct xy_solver xy_solver;

/* Z3 is started at the first call. */
xy_solver *xy_solver_new(xy_pool *pool);

/* Each sets `flow`, in the network's pool, to a solution, or to NULL when there is none. Running
 * out of effort is an error. */

/* A way to finish, of at most `most` elements, that makes the tallies valid. */
bool xy_solve_completion(xy_solver *solver, const xy_flow_network *network, const xy_tally *tallies,
                         uint64_t most, uint64_t **flow, xy_error *error);
/* A pump: cycles that can be added, any number of times, to a flow through the junctions in
 * `is_visited`, and that add more to the bound's upper set than to its lower. They avoid the
 * pipes marked in `is_shut`, which may be NULL. */
bool xy_solve_pump(xy_solver *solver, const xy_flow_network *network, const bool *is_visited,
                   const bool *is_shut, xy_bound bound, uint64_t **flow, xy_error *error);

/* A flow's gain on a bound is the leaves that it adds to the upper set, minus those that it adds
 * to the lower. For a key's bound on itself, the first term is 0. A rate says that `elements`
 * more elements give `gain` more gain. */
typedef struct {
  uint64_t elements, gain;
} xy_rate;

/* A way to finish, valid or not, whose loss is at most `most`. The loss is its elements *
 * rate.gain - its gain * rate.elements. See barrier.h for an example. */
bool xy_solve_bargain(xy_solver *solver, const xy_flow_network *network, xy_bound bound,
                      xy_rate rate, int64_t most, uint64_t **flow, xy_error *error);

/* How many programs it has been given. */
uint64_t xy_solver_calls(const xy_solver *solver);
