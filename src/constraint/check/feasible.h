/* Replays a document's steps as a generator would have taken them, in either order, and tells at
 * each which transitions were feasible: allowed by the counters, and passing the continuation test.
 * Algorithm 2 counts these choices, and scoring weighs them. */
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
  bool needs_only_tests; /* it may stop reporting once the constraints have settled */
} xy_replay_options;

xy_sink xy_replay_sink(xy_pool *pool, const xy_replay_options *options);
