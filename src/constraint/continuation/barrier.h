/* Refusals that reach beyond the question that was refused.
 *
 * A key that is short by d needs a gain of d on that bound, within the m elements that are left.
 * At any rate, a way to finish that does so loses at most what m and d would. So once the solver
 * has shown that no way to finish some open elements loses that little, that one comparison refuses
 * every question that leaves no more, whatever the other sets hold. */
#pragma once

#include "constraint/continuation/solver.h"

typedef struct xy_barriers xy_barriers;

xy_barriers *xy_barriers_new(xy_pool *pool, const xy_constraints *constraints, xy_solver *solver);

/* Tells of a pump for the bound with this index. The best rate makes the tightest barriers. */
void xy_barriers_note_rate(xy_barriers *barriers, uint32_t bound, xy_rate rate);

/* Is it known that no way to finish in `most` elements makes the tallies valid? */
bool xy_barriers_refuse(xy_barriers *barriers, const xy_openings *openings, const xy_tally *tallies,
                        uint64_t most);
/* Tells that the network has no such way. It may call the solver, to make a barrier of that. */
void xy_barriers_learn(xy_barriers *barriers, const xy_flow_network *network,
                       const xy_tally *tallies, uint64_t most);
