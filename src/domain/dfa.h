/* The DFA of a term, explored breadth first as far as strings of some length reach. */
#pragma once

#include "domain/written_chars.h"
#include "regex/term.h"

/* All the characters that lead from one place to another. */
typedef struct {
  uint32_t target;
  const xy_written_chars *palette;
} xy_road;

typedef struct {
  xy_term term;
  uint32_t first_road, road_count;
  uint32_t depth; /* the shortest way from the start */
  /* Bounds on the way to an end. `nearest` is XY_NONE when there is no way, and `farthest` when no
   * bound is known. */
  uint32_t nearest, farthest;
} xy_dfa_state;

typedef struct {
  XY_VECTOR(xy_dfa_state) places; /* the first is the start */
  XY_VECTOR(xy_road) roads;
  xy_indices by_nearest; /* the places that have a way to an end */
  struct xy_explorer *explorer;
} xy_term_dfa;

/* The palettes live in `pool`, and all else in `scratch`. */
xy_term_dfa *xy_term_dfa_new(xy_pool *pool, xy_pool *scratch, xy_terms *terms, xy_term start);
/* Returns the length up to which all strings are now known. That falls short of `horizon` only at
 * the limit pattern-size. */
uint32_t xy_term_dfa_explore(xy_term_dfa *atlas, uint32_t horizon);
