/* All that decides whether a half-drawn skeleton will turn out valid, when it is drawn with no
 * continuation test: how far each bound (constraint/validity.h) is from being met, and the
 * configurations (explorer.h) of those open elements that can still add a counted leaf.
 *
 * For a*, c* with the c's a key among the a's, the situation after "a a a c" is: two a's to spare,
 * and one element that has c's to come. So is that after "a a a a c c". */
#pragma once

#include "analysis/explorer.h"

typedef struct {
  xy_explorer explorer;
  xy_outlooks *outlooks;
  double **weights;       /* for each type: NULL, or one for each transition in the model's place */
  xy_indices first_moves; /* for each configuration: see xy_move_number. 0 until it is expanded */
  uint32_t move_count;
} xy_situations;

/* Two numbers for each bound, and then the configurations, outermost first. */
typedef xy_indices xy_situation;

typedef enum { XY_UNDECIDED, XY_ACCEPTED, XY_REJECTED } xy_outcome;

xy_situations *xy_situations_new(xy_pool *pool, xy_generator *generator);
/* Call it when `weights` have changed. A transition that the model gives no chance keeps none. */
void xy_situations_reweigh(xy_situations *all);

/* Each of these two goes on to the next real choice, and sets the outcome so far. The second takes
 * a move of the innermost configuration. The situation must have grown in the explorer's pool. */
bool xy_situation_start(xy_situations *all, xy_situation *situation, xy_outcome *outcome,
                        xy_error *error);
bool xy_situation_take(xy_situations *all, xy_situation *situation, uint32_t move,
                       xy_outcome *outcome, xy_error *error);

/* Numbers the moves of all configurations together, below `move_count`. */
static inline uint32_t xy_move_number(const xy_situations *all, uint32_t configuration,
                                      uint32_t move) {
  return all->first_moves.at[configuration] + move;
}

/* The probability of each move, by those numbers. */
double *xy_move_probabilities(const xy_situations *all, xy_pool *pool);
/* `uses` has, for each move, how often a valid skeleton takes it. The result has, for each type
 * NULL or for each transition, the slope of the log of the acceptance over the log of its weight.
 */
double **xy_acceptance_slopes(const xy_situations *all, xy_pool *pool, const double *uses);
