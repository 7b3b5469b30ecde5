/* The outermost repeats, which are what grows when a document is asked to be of some size. The
 * children of such a repeat are records. The spine is the elements that are in no record. */
#pragma once

#include "model/model.h"

/* The loops of one type's automaton. */
typedef struct {
  uint32_t *loops; /* for each state a loop, or XY_NONE */
  double *masses;  /* for each loop: the elements that it usually adds */
  double *laps;    /* and those of one record */
  bool *is_record; /* for each transition */
  bool
      *is_welcome; /* for each transition: it stays within a loop, and may be taken to stretch it */
} xy_loops;

typedef struct xy_repeats xy_repeats;

/* For documents of about so many elements, whose roots are as in xy_walk. Fails if no element on
 * the spine has a repeat. */
xy_repeats *xy_repeats_new(xy_pool *pool, const xy_model *model, const bool *roots, double elements,
                           xy_error *error);
const xy_loops *xy_repeats_loops(xy_repeats *spine, const xy_automaton *automaton);
