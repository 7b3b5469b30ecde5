/* Computes costs: the fewest elements needed to complete a type, a part of a content model or an
 * open element, within a given number of levels of nesting. It is XY_INFINITE if that cannot be
 * done. A book of (title, author+), both plain texts, costs 3. Costs are used to drop the branches
 * that can never end, and to finish a document that nears a limit. */
#pragma once

#include "schema/automaton.h"

#define XY_ANY_DEPTH UINT32_MAX

bool xy_costs_compute(xy_schema *schema, xy_error *error);

/* From this many levels up, more levels make nothing cheaper. */
static inline uint32_t xy_ample_depth(const xy_schema *schema) {
  return schema->costs.count - 1;
}

/* Of one occurrence of a particle. */
static inline uint64_t xy_lap_cost(const xy_schema *schema, uint32_t particle, uint32_t levels) {
  return schema->costs.at[XY_MIN(levels, xy_ample_depth(schema))][particle];
}

/* Of an element, itself included. */
uint64_t xy_type_cost(const xy_schema *schema, uint32_t type, uint32_t levels);
/* From each state of an explicit automaton to its end. */
uint64_t *xy_graph_costs(xy_pool *pool, const xy_schema *schema, const xy_particle *graph,
                         uint32_t levels);

/* Of the children that an open element still lacks. `levels` counts those below the element. */
uint64_t xy_rest_cost(xy_schema *schema, xy_automaton *automaton, uint32_t state,
                      const uint32_t *counters, uint32_t levels);
/* The same, if it takes a transition that its counters allow. */
uint64_t xy_rest_cost_via(xy_schema *schema, xy_automaton *automaton,
                          const xy_transition *transition, const uint32_t *counters,
                          uint32_t levels);
/* For each state, the cost of the rest beyond what running counters owe. */
const uint64_t *xy_state_costs(xy_schema *schema, xy_automaton *automaton, uint32_t levels);
/* What a transition adds to that: its child, and the laps owed to the counters that it starts. */
uint64_t xy_transition_cost(const xy_schema *schema, const xy_automaton *automaton,
                            const xy_transition *transition, uint32_t levels);
