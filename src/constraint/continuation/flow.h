/* The transitions still to be taken, as a network in which the open elements are sources. A way to
 * finish the document is a flow: one integer for each arc. An arc can feed two nodes, since it
 * continues an element and may open a child. What cannot reach a counted leaf is left out, and
 * appears only as a cost. */
#pragma once

#include "constraint/continuation/outlook.h"

typedef struct {
  xy_outlook *outlook;
  uint64_t count;
} xy_opening;

typedef XY_VECTOR(xy_opening) xy_openings;

/* Open elements with counters have junctions apart from those of the elements still to come. Else a
 * lap that one of them may not take could be paid for by a descendant that the lap itself opens. */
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

/* Of one counter, over several open elements. */
typedef struct {
  uint64_t fewest, most;
} xy_laps;

/* The laps that are left to the running repeats of an opening, together with those of the openings
 * that share its junctions. */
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
