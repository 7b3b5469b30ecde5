/* Keeps a recursive model from growing without end.
 *
 * The paper's estimator takes each transition, on average, as often as the corpus did. Its
 * documents therefore end, and have the corpus's mean size. Probabilities that depend on a context
 * or a counter, or are smoothed, lose that property, because a generator meets contexts in other
 * proportions than the corpus did. In a recursive type the error compounds at each level: 1.01
 * children for each element, where the corpus had 0.99, is enough for documents that never end.
 *
 * A cycle is a set of types that can all contain each other. Each cycle gets one factor, by which
 * the probability of opening one of its types within another is multiplied. It is chosen so that a
 * document is expected to have as many of the cycle's elements as the corpus's documents have. */
#pragma once

#include "model/model.h"

typedef struct {
  xy_indices types;
  double factor; /* 0 until it is found */
} xy_cycle;

/* For each type its cycle, or NULL. Only types that the corpus had are in one. Without smoothing,
 * only the transitions that it took make one. */
xy_cycle **xy_cycles_find(xy_pool *pool, const xy_model *model, bool is_smoothed);

/* The probabilities that a factor is to correct. */
typedef struct {
  /* Fills in those of one state's transitions. */
  void (*weigh)(void *self, const xy_automaton *automaton, uint32_t state,
                const xy_context *context, double *shares);
  /* As much of a context as matters from that state on. */
  xy_context (*remember)(void *self, const xy_automaton *automaton, uint32_t state,
                         xy_context context);
  void *self;
} xy_estimator;

/* The factor that gives the cycle the corpus's size: exactly 1 if it is within 5% of that already,
 * and 0 if none does. A correction is slight if it at most halves or doubles the size, or changes
 * no odds by more than a quarter. */
double xy_cycle_factor(xy_pool *pool, const xy_model *model, const xy_cycle *cycle,
                       const xy_estimator *estimator, bool must_be_slight);
