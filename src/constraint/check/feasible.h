/* Finds, at each step of a document being read, which transitions a generator could have taken
 * instead. A transition is feasible if the counters and the limits allow it, and it passes the
 * continuation test. That depends on whether the generator works in document order or breadth
 * first. The learner counts these choices for the paper's Algorithm 2, and the scorer weighs them.
 */
#pragma once

#include "constraint/continuation/annotation.h"
#include "trace/trace.h"

/* A script's say in the choices. */
typedef struct {
  /* Changes the options' probabilities, to 0 for those that it refuses. NULL for no veto. */
  bool (*weigh)(void *self, const xy_walk *walk, const xy_ancestry *ancestry, xy_options *options,
                xy_error *error);
  void *self;
  bool sees_forced; /* it is also shown the steps that have no alternative */
} xy_veto;

/* The generator that is to have made the documents. */
typedef struct {
  xy_constraints *constraints;
  bool is_tested;
  xy_order order; /* breadth first, each document is held until its end */
  xy_limits limits;
  xy_veto veto;
  xy_annotating annotating; /* each document's values are held */
} xy_assumed_generator;

typedef struct xy_choice_finder xy_choice_finder;

typedef struct {
  const xy_automaton *automaton;
  const xy_transition *transition;
  const bool *is_feasible; /* for each transition of its state; NULL when all are */
  int line;
  uint64_t number;       /* of its step, in document order */
  bool is_beyond_limits; /* no document within them takes this step. They are not heeded after it */
  xy_choice_finder *finder;
} xy_choice;

/* Asks the veto, if there is one, about a choice that is being reported. It changes `odds`, which
 * has the probability of each transition of the state. */
bool xy_choice_ask_veto(const xy_choice *choice, double *odds, xy_error *error);

typedef struct {
  xy_markable leaf;
  xy_mark mark;
  uint32_t value; /* a number in `values` */
  int line;
} xy_read_leaf;

/* A document's leaves, in the order in which they are marked. */
typedef struct {
  XY_VECTOR(xy_read_leaf) leaves;
  xy_table values;
  xy_ancestry ancestry;
} xy_read_marks;

typedef struct {
  bool (*on_choice)(void *self, const xy_choice *choice, xy_error *error);
  /* At the end of each document, if the generator annotates. They hold until the next begins. */
  void (*on_marks)(void *self, const xy_read_marks *marks);
  void *self;
  bool needs_only_tests; /* it may stop once no later step can break a constraint */
} xy_choice_listener;

/* Does it report choices only at the end of a document? */
static inline bool xy_holds_choices(const xy_assumed_generator *generator) {
  return generator->order == XY_BREADTH_FIRST && generator->is_tested &&
         generator->constraints->bounds.count > 0;
}

xy_sink xy_feasible_sink(xy_pool *pool, const xy_assumed_generator *generator,
                         xy_choice_listener listener);
