/* Expands a generator's chain into a graph in which each move has one fixed probability. In the
 * chain, what may come next also depends on counters, as for a{2,5}. So a state here, a
 * "configuration", is a node of the chain with the values of its counters, such as "after the third
 * a". A configuration's moves are worked out when they are first asked for. */
#pragma once

#include "generate/generator.h"

typedef struct {
  uint32_t edge;
  uint32_t next, child; /* configurations, or XY_NONE */
  double probability;
} xy_explored_move;

typedef struct {
  uint32_t node;
  XY_VECTOR(xy_explored_move) moves; /* none until it is expanded */
  bool is_start;
} xy_configuration;

/* Set the first three, and call xy_explorer_start. */
typedef struct {
  xy_pool *pool;
  xy_generator *generator;
  bool keeps_all; /* moves of probability 0 too */

  XY_VECTOR(xy_configuration) configurations; /* 0 starts the document */
  xy_table keys;                              /* counters, and then a node */
  xy_indices counters, after;
} xy_explorer;

void xy_explorer_start(xy_explorer *explorer);
/* Gives a configuration its moves, unless it has them. Moves the configurations. */
bool xy_explorer_expand(xy_explorer *explorer, uint32_t configuration, xy_error *error);
/* The fewest elements that an expanded configuration still lacks. */
uint64_t xy_explorer_owed(xy_explorer *explorer, uint32_t configuration);
