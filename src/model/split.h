/* Splits the states of one type by context, where the corpus pays for it.
 *
 * Each state has a tree of yes-or-no questions about the context. A question is added when coding
 * the state's steps in two groups saves more bits than it takes to name the question. The answers'
 * counts lean on those above them, so a rare context is treated much as its neighbours are, and no
 * transition that the corpus took is ever ruled out: every loop keeps its way out. recursion.h sees
 * to it that a recursion ends too. */
#pragma once

#include "model/model.h"

/* What some question, here or further on, will ask. */
typedef struct {
  uint64_t children, leaves;
  uint16_t run, position; /* the highest that are told apart */
  bool has_parent, has_last, has_previous;
} xy_interest;

typedef enum {
  XY_IS_UNDER,
  XY_IS_AFTER,
  XY_WAS_AFTER,
  XY_RUNS_TO,
  XY_IS_PAST,
  XY_HAS_CHILD,
  XY_HAS_LEAF
} xy_subject;

typedef struct {
  xy_subject subject;
  uint32_t value;
} xy_question;

/* How often one transition of a state was taken in one context. */
typedef struct {
  xy_context context;
  uint32_t index;
  double count;
} xy_evidence;

typedef struct {
  uint32_t index;
  double count;
} xy_outcome;

typedef struct {
  xy_question question;
  uint32_t no; /* the branch for that answer, with "yes" after it; 0 at a leaf */
  uint32_t state;
  xy_evidence *evidence;
  uint32_t evidence_count;
  XY_VECTOR(xy_outcome) tallies; /* the evidence, summed */
  double total;
} xy_branch;

typedef struct {
  XY_VECTOR(xy_branch) branches; /* the first are the roots, one for each state */
  xy_interest *interests;        /* for each state */
} xy_splits;

/* `steps` number those of the model's that are the automaton's, in their sorted order. */
xy_splits *xy_splits_new(xy_pool *pool, const xy_model *model, const xy_automaton *automaton,
                         const xy_indices *steps);

bool xy_answer(xy_question question, const xy_context *context);
/* The context without what no question will ask, so that a generator needs few nodes. */
xy_context xy_context_within(xy_context context, const xy_interest *interest);
