/* Learns where a type's probabilities depend on the context (context.h): for example, that an
 * <order> ends more often once it has had three <line>s in a row.
 *
 * Each state has a tree of yes-or-no questions about the context. A question is added when
 * coding the state's steps in two groups saves more bits than it takes to name the question.
 * Each answer's counts are smoothed towards those above it, so a rare context is treated much as
 * its neighbours are, and no transition that the corpus took is ever ruled out: every loop can
 * end. recursion.h makes sure that a recursion ends too. */
#pragma once

#include "model/model.h"

/* The parts of a context that some question asks about, in this state or a later one. */
typedef struct {
  uint64_t children, leaves;
  uint16_t run, position; /* the highest that are told apart */
  bool has_parent, has_last, has_previous;
} xy_interest;

typedef enum {
  XY_IS_UNDER,  /* parent == value */
  XY_IS_AFTER,  /* last == value */
  XY_WAS_AFTER, /* previous == value */
  XY_RUNS_TO,   /* run >= value */
  XY_IS_PAST,   /* position >= value */
  XY_HAS_CHILD, /* bit `value` of children */
  XY_HAS_LEAF,  /* bit `value` of leaves */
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
} xy_split_outcome;

typedef struct {
  xy_question question;
  uint32_t no; /* the branch for that answer, with "yes" after it; 0 at a leaf */
  uint32_t state;
  xy_evidence *evidence;
  uint32_t evidence_count;
  XY_VECTOR(xy_split_outcome) tallies; /* the evidence, summed */
  double total;
} xy_branch;

typedef struct {
  XY_VECTOR(xy_branch) branches; /* the first are the roots, one for each state */
  xy_interest *interests;        /* for each state */
} xy_splits;

/* `steps` are the indices in `model->steps` of this automaton's steps, in sorted order. */
xy_splits *xy_splits_new(xy_pool *pool, const xy_model *model, const xy_automaton *automaton,
                         const xy_indices *steps);

bool xy_answer(xy_question question, const xy_context *context);
/* The context without what no question will ask, so that a generator needs few nodes. */
xy_context xy_context_within(xy_context context, const xy_interest *interest);
