/* Evaluates, at a point x, the generating function of each family of trees (system.h): the sum of
 * x^n over its trees, where n is a tree's number of elements. Boltzmann sampling takes its
 * probabilities from these values. Each is divided by its lowest power of x, so that none is too
 * small for a double. */
#pragma once

#include "count/system.h"

typedef struct xy_series_evaluator xy_series_evaluator;

/* Fails by the limit boltzmann-effort. The system must have trees. */
xy_series_evaluator *xy_series_evaluator_new(xy_pool *pool, const xy_system *system,
                                             xy_error *error);
/* `values` has one for each family but the pairs. It must start as zeros, or as the result for a
 * lower x. False when the functions diverge there. */
bool xy_series_evaluate(xy_series_evaluator *evaluator, double log_x, double *values);
/* For the last point evaluated: each member's share of a sum, and then its empty sequence's. */
void xy_share_out(const xy_series_evaluator *evaluator, uint32_t sum, double *shares);
