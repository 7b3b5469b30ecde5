/* Deterministic probabilistic finite automata (DPFAs), from which content models are inferred. A
 * "word" is the sequence of the names of one element's children. In place of probabilities they
 * keep counts: how often each move was taken, and how many words ended in each state. State 0 is
 * the start. */
#pragma once

#include "base/pool.h"

typedef struct {
  uint32_t from, symbol, to;
  uint64_t count;
} xy_counted_move;

/* One that a function here returns is canonical: its states are numbered breadth first, its moves
 * are sorted, and none has a count of 0. */
typedef struct {
  xy_counts finals; /* one for each state */
  XY_VECTOR(xy_counted_move) moves;
  xy_indices starts; /* if it is canonical: of each state's moves, and one past the last */
} xy_dpfa;

typedef struct {
  uint32_t first, second;
} xy_state_pair;

typedef XY_VECTOR(xy_state_pair) xy_state_pairs;

/* Merges each pair, and then whatever else must be merged for the result to be deterministic. The
 * automaton need not be canonical or deterministic, and there may be no pairs. */
xy_dpfa xy_dpfa_merge(xy_pool *pool, const xy_dpfa *dpfa, xy_state_pairs pairs);
/* The automaton of the words of both. */
xy_dpfa xy_dpfa_sum(xy_pool *pool, const xy_dpfa *a, const xy_dpfa *b);

/* The rest take canonical automata. */

/* NULL when there is none. */
xy_counted_move *xy_dpfa_move(const xy_dpfa *dpfa, uint32_t state, uint32_t symbol);
/* How often the state was left, by a move or by the end of a word. */
uint64_t xy_dpfa_visits(const xy_dpfa *dpfa, uint32_t state);
/* Takes a word out so many times, in place. False if the counts do not allow that. Either way, the
 * automaton is then fit only for xy_dpfa_merge. */
bool xy_dpfa_subtract(xy_dpfa *dpfa, const xy_indices *word, uint64_t times);
/* The bits that describe the automaton, and its words by means of it. */
double xy_dpfa_mdl(xy_pool *pool, const xy_dpfa *dpfa);

#define XY_EACH_MOVE(move, dpfa, state)                                                            \
  for (uint32_t move = (dpfa)->starts.at[state]; move < (dpfa)->starts.at[(state) + 1]; move++)
