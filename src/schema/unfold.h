/* "Unfolds" a type: gives its sequences of children as a plain DFA over child types, with no
 * counters and no states for attributes or text. So a{2,3} becomes four states, for 0 to 3 children
 * read. Every state can reach an end. The result is seldom far from minimal, but need not be
 * minimal. */
#pragma once

#include "schema/automaton.h"

typedef struct {
  uint32_t type, to;
} xy_unfolded_edge;

typedef struct {
  uint32_t first, count; /* in `edges`, by rising type */
  bool is_final;
} xy_unfolded_state;

typedef struct {
  XY_VECTOR(xy_unfolded_state) states; /* 0 is the start, and the rest follow breadth first */
  XY_VECTOR(xy_unfolded_edge) edges;
} xy_unfolded;

/* Unfolds a type whose cost is finite, or fails by the limit unfolded-size.
 *
 * The result is exact for up to `longest` children, and may accept too much beyond: a maximum that
 * so few cannot pass is taken for none. Pass XY_UNBOUNDED for the whole language. */
bool xy_unfold(xy_pool *pool, xy_schema *schema, uint32_t type, uint32_t longest,
               xy_unfolded *unfolded, xy_error *error);
