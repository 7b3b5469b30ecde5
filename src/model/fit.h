/* Turns a model's counts into the probabilities of transitions.
 *
 * A model counts each step by its state, the set of transitions that were feasible, and the one
 * taken. The paper's Algorithm 1 ignores the sets. Its Algorithm 2 ignores the steps that had no
 * alternative, and for a state with more than two transitions there are several ways to do that:
 * the treatments. */
#pragma once

#include "model/model.h"

typedef enum {
  XY_WEIGHTS,          /* one weight for each transition, renormalized over the feasible ones */
  XY_BINARY,           /* "this one or a later one?", asked of each in turn, the end last */
  XY_BINARY_END_FIRST, /* the same, with the end asked about first */
  XY_SETS,             /* a distribution for each feasible set; weights for a set never seen */
} xy_treatment;

/* Ends in NULL. */
extern const char *const xy_treatment_names[];

typedef struct xy_fit xy_fit;

typedef struct {
  bool is_tested; /* Algorithm 2, for generators that test continuations. Else Algorithm 1, which
                     still heeds the sets where a counter made them */
  xy_treatment treatment;
  double smoothing; /* each state is taken to have had this many more steps, spread evenly */
} xy_fit_options;

xy_fit *xy_fit_new(xy_pool *pool, const xy_model *model, xy_fit_options options);

/* For each transition, its probability when all of its state's are feasible, whatever the context.
 * A state that the corpus never reached has the probabilities that the schema states, or else equal
 * ones. */
const double *xy_fit_weights(xy_fit *fit, const xy_automaton *automaton);
/* The probabilities of one state's transitions in a context. `is_feasible` may be NULL when all
 * are. They are equal when the model gives none of the feasible a chance. */
void xy_fit_shares(xy_fit *fit, const xy_automaton *automaton, uint32_t state,
                   const xy_context *context, const bool *is_feasible, double *shares);
/* As much of a context as can make a difference from that state on. */
xy_context xy_fit_remember(xy_fit *fit, const xy_automaton *automaton, uint32_t state,
                           xy_context context);
