/* The two stages between a content model and a type's automaton: a nondeterministic automaton over
 * the types of the children (nfa.c), and then a minimal deterministic one (dfa.c). */
#pragma once

#include "schema/automaton.h"

typedef struct {
  uint32_t from, to;
  uint32_t first_type, type_count; /* it reads any of these; with none, it ends the content */
  uint32_t actions;                /* a key of the automaton's `actions` */
  double probability;
} xy_nfa_edge;

/* State 0 is the start. */
typedef struct {
  uint32_t state_count;
  XY_VECTOR(xy_nfa_edge) edges;
  xy_indices types; /* in the order of the content model */
  xy_table actions; /* arrays of xy_action; key 0 is the empty one */
  XY_VECTOR(xy_counter) counters;
} xy_nfa;

/* Glushkov's construction, without the branches that cannot end. A repeat with more laps than
 * `unfolded`, or an all-group with more states, gets counters; the others are written out. */
bool xy_nfa_build(xy_pool *pool, const xy_schema *schema, uint32_t particle, uint32_t unfolded,
                  xy_nfa *nfa, xy_error *error);

typedef struct {
  uint32_t type; /* XY_NONE ends the content */
  uint32_t actions, to;
  double probability;
} xy_dfa_edge;

typedef struct {
  xy_indices starts; /* of each state's edges, and one past the last state's */
  XY_VECTOR(xy_dfa_edge) edges;
  bool is_ambiguous; /* some state reads one type with two different actions */
} xy_dfa;

bool xy_dfa_determinize(xy_pool *pool, const xy_nfa *nfa, xy_dfa *dfa, xy_error *error);
/* States come out numbered breadth first, which model files rely on. */
xy_dfa xy_dfa_minimize(xy_pool *pool, const xy_dfa *dfa);

static inline bool xy_automaton_too_large(xy_error *error) {
  return xy_fail(error, "its content model is too large to compile (limit automaton-size)");
}
