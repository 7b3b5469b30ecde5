/* A "grammar": schemas reduced to sets of trees, for counting, sampling and comparing. Only names
 * and nesting are left: no attributes, text or counters.
 *
 * A state stands for a set of sequences of sibling trees. It has the empty sequence if it is final.
 * Each move adds the sequences that start with an element `symbol`, whose children come from the
 * state `content`, and go on as in the state `to`. So (a*) is a final state with a move on a back
 * to itself. A schema's documents are the sequences of one state. A "typing" of a tree is one way
 * to derive it, and a grammar is ambiguous if some tree has two.
 *
 * One grammar can hold several schemas, and each operation adds its result as more states. */
#pragma once

#include "schema/schema.h"

typedef struct {
  uint32_t symbol;
  uint32_t content, to; /* states */
  uint32_t type;        /* in the schema that it came from, or XY_NONE */
} xy_move;

typedef struct {
  uint32_t first, count; /* in `moves`, by rising symbol */
  bool is_final;
} xy_grammar_state;

typedef struct {
  const char *shown;
  bool is_unordered;   /* its children are read in one order, which stands for them all */
  xy_indices contents; /* every state that a schema gives its children */
} xy_symbol;

typedef struct {
  xy_pool *pool;
  xy_table symbol_keys;
  XY_VECTOR(xy_symbol) symbols;
  XY_VECTOR(xy_grammar_state) states;
  XY_VECTOR(xy_move) moves;
} xy_grammar;

/* In every grammar, the state of the empty sequence alone. */
enum { XY_CHILDLESS };

xy_grammar *xy_grammar_new(xy_pool *pool);
/* Adds a state that has the moves pushed since the last was added. */
void xy_grammar_add_state(xy_grammar *grammar, bool is_final);
/* Forgets the states from this one on. */
void xy_grammar_truncate(xy_grammar *grammar, uint32_t state_count);

/* Both hold until a move is added. */
typedef struct {
  const xy_move *at;
  uint32_t count;
} xy_moves;

xy_moves xy_moves_of(const xy_grammar *grammar, uint32_t state);
xy_moves xy_moves_on(const xy_grammar *grammar, uint32_t state, uint32_t symbol);

/* Does a name always settle the move? Then no tree has two typings. */
bool xy_is_restrained(const xy_grammar *grammar, uint32_t start);

/* Adds a state with the trees of either. */
uint32_t xy_unite(xy_grammar *grammar, uint32_t a, uint32_t b);

/* Each of these returns the state of its result, or XY_NONE if that would take more than `budget`
 * states, or work out of proportion to so many. */

/* The trees of both. A tree's typings multiply. */
uint32_t xy_intersect(xy_grammar *grammar, uint32_t a, uint32_t b, uint32_t budget);
/* The trees that have two typings or more. */
uint32_t xy_ambiguities(xy_grammar *grammar, uint32_t start, uint32_t budget);
/* The trees of `start` that `excluded` lacks, each with one typing. `excluded` may be XY_NONE. */
uint32_t xy_determinize(xy_grammar *grammar, uint32_t start, uint32_t excluded, uint32_t budget);
