/* Finds, at each step of a document being read, which transitions a generator could have taken
 * instead. A transition is feasible if the counters allow it and it passes the continuation
 * test. That depends on whether the generator works in document order or breadth first. The
 * learner counts these choices for the paper's Algorithm 2, and the scorer weighs them. */
#pragma once

#include "constraint/continuation/annotation.h"
#include "trace/trace.h"

typedef struct {
  const xy_automaton *automaton;
  const xy_transition *transition;
  const bool *is_feasible; /* for each transition of its state; NULL when all are */
  int line;
  uint64_t number; /* of its step, in document order */
} xy_choice;

typedef struct {
  xy_constraints *constraints;
  xy_continuation *test;    /* with none, only counters restrict a choice */
  xy_order order;           /* breadth first, it holds each document until its end */
  xy_annotating annotating; /* needs document order, and holds each document's values */
  void (*on_choice)(void *self, const xy_choice *choice);
  /* For each leaf that could have been either old or new. See xy_counted_mark for the step. */
  void (*on_mark)(void *self, xy_step_id step, xy_mark mark, int line);
  void *self;
  bool needs_only_tests; /* it may stop once no later step can break a constraint */
} xy_feasible_options;

xy_sink xy_feasible_sink(xy_pool *pool, const xy_feasible_options *options);
