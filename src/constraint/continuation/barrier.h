/* Generalizes one "no" from the solver, so that similar continuation tests need no solver call.
 *
 * Say Head is a key included in Name, and each further Name costs 2 elements. The document has 5
 * more Heads than Names, and room for 9 more elements. Define the loss of a way to finish as
 *
 *   loss = elements added - 2 * (Names added - Heads added)
 *
 * A valid way would lose at most 9 - 2 * 5 = -1. If the solver shows that every way to finish
 * these open elements loses more than -1, that fact is a barrier. One comparison then also
 * refuses 6 Names short with room for 11, or 7 short with room for 12, whatever the other sets
 * hold. The argument is sound at any rate (here 2 elements for a gain of 1); see xy_rate. */
#pragma once

#include "constraint/continuation/solver.h"

typedef struct xy_barriers xy_barriers;

xy_barriers *xy_barriers_new(xy_pool *pool, const xy_constraints *constraints, xy_solver *solver);

/* Records the rate of a pump (see xy_solve_pump) for the bound with this index. The rate with
 * the fewest elements for its gain is kept, since it makes the tightest barriers. */
void xy_barriers_note_rate(xy_barriers *barriers, uint32_t bound, xy_rate rate);

/* Is it known that no way to finish in `most` elements makes the tallies valid? */
bool xy_barriers_refuse(xy_barriers *barriers, const xy_openings *openings, const xy_tally *tallies,
                        uint64_t most);
/* Call it when the solver has found no such way. It may call the solver again, to prove a
 * barrier. */
void xy_barriers_learn(xy_barriers *barriers, const xy_flow_network *network,
                       const xy_tally *tallies, uint64_t most);
