/* The ways to finish a document, as a flow network for solver.h. A node (junction) is a state of
 * an element's automaton, an arc (pipe) is a transition, and the open elements are the sources.
 * A flow says how many times each transition is taken.
 *
 * An arc can feed two nodes: in <Dept>, the transition on <Emp> leads both to Dept's next state
 * and to Emp's first. Whatever cannot lead to a leaf of a counted set is left out, and appears
 * only as a cost in elements. */
#pragma once

#include "constraint/continuation/outlook.h"

/* `count` open elements that have the same outlook. */
typedef struct {
  xy_outlook *outlook;
  uint64_t count;
} xy_opening;

typedef XY_VECTOR(xy_opening) xy_openings;

/* An open element with counters has its own junctions (`is_apart`), not shared with elements of
 * its type that are still to come. Otherwise it could exceed its maxOccurs by using the
 * allowance of a descendant that the extra child itself opens. */
typedef struct {
  uint32_t place, state, levels;
  uint32_t is_apart; /* not a bool, since a junction's bytes are its key */
} xy_junction;

typedef struct {
  uint32_t from, to, child; /* junctions; the last two may be XY_NONE */
  uint32_t class;           /* of its leaf, or XY_NONE */
  uint64_t elements;        /* that one unit of flow adds */
  const xy_transition *transition;
} xy_pipe;

typedef struct {
  xy_pool *pool;
  xy_constraints *constraints;
  const xy_openings *openings;
  bool ignores_depth;  /* then every junction's levels are XY_ANY_DEPTH */
  xy_indices supplied; /* the junction of each opening */
  XY_VECTOR(xy_junction) junctions;
  XY_VECTOR(xy_pipe) pipes; /* in order of `from` */
  xy_table junction_keys;
} xy_flow_network;

/* Call it once the fields above `supplied` are set. */
bool xy_flow_network_build(xy_flow_network *network, xy_outlooks *outlooks, xy_error *error);

/* A range of laps of one counter, summed over several open elements. A lap is one iteration of a
 * counted repeat, and a run is one pass through the whole repeat: "aaa" for a{2,5} is one run of
 * three laps. */
typedef struct {
  uint64_t fewest, most;
} xy_laps;

/* How many more laps of counter `index` the repeats in progress must and may take, summed over
 * the open elements that share `member`'s junctions. */
xy_laps xy_laps_left(const xy_openings *openings, const xy_outlook *member, bool ignores_depth,
                     uint32_t index);
/* Is a pipe a lap of a counter of the junction's element, and does it start a run of laps? */
void xy_pipe_laps(const xy_flow_network *network, uint32_t pipe, uint32_t junction,
                  uint32_t counter, bool *is_lap, bool *is_run);

/* Marks every junction that the flow reaches from those already marked. */
void xy_flow_network_spread(const xy_flow_network *network, const uint64_t *flow, bool *is_reached);

static inline xy_automaton *xy_junction_automaton(const xy_flow_network *network,
                                                  uint32_t junction) {
  const xy_constraints *c = network->constraints;
  return c->schema->types.at[c->places.at[network->junctions.at[junction].place].type].automaton;
}
