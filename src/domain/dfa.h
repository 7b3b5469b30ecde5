/* The DFA of a term (regex/term.h), for enumerator.c to count strings in. It is built breadth
 * first, and only as far as strings of a given length reach. */
#pragma once

#include "domain/written_chars.h"
#include "regex/term.h"

/* The transition for all the characters that lead from one state to another. */
typedef struct {
  uint32_t target;
  const xy_written_chars *chars;
} xy_term_dfa_edge;

typedef struct {
  xy_term term;
  uint32_t first_edge, edge_count;
  uint32_t depth; /* the length of the shortest path from the start */
  /* Bounds on the length of a path to a final state. `nearest` is XY_NONE when there is no path,
   * and `farthest` when no bound is known. */
  uint32_t nearest, farthest;
} xy_dfa_state;

typedef struct {
  XY_VECTOR(xy_dfa_state) states; /* the first is the start */
  XY_VECTOR(xy_term_dfa_edge) edges;
  xy_indices by_nearest; /* the states that may reach a final one, sorted by `nearest` */
  struct xy_explorer *explorer;
} xy_term_dfa;

/* The edges' `chars` live in `pool`, and all else in `scratch`. */
xy_term_dfa *xy_term_dfa_new(xy_pool *pool, xy_pool *scratch, xy_terms *terms, xy_term start);
/* Builds the states for strings of up to `horizon` characters. Returns the length that it reached,
 * which is less only at the limit pattern-size. */
uint32_t xy_term_dfa_explore(xy_term_dfa *dfa, uint32_t horizon);
