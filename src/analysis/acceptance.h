/* The acceptance of an r-generator: the chance that a skeleton drawn with no test is valid. It is
 * found for any weights that the situations (situation.h) are given, with its slopes, so that
 * lua/xylem/fit/restart.lua can search for the best. Limits on size are not heeded. */
#pragma once

#include "analysis/situation.h"

typedef struct {
  double chance;
  double **slopes;  /* see xy_acceptance_slopes */
  double effective; /* of an estimate: how many evenly weighted valid samples it is worth */
} xy_acceptance;

/* The situations that skeletons are likely to be in, as a Markov chain. */
typedef struct xy_situation_chain xy_situation_chain;

xy_situation_chain *xy_situation_chain_new(xy_situations *situations);
/* Adds situations until those left out change the chance by under a part in 10^9. `is_solved` is
 * false if that would pass the limit acceptance-size. The result lives in `pool`. */
bool xy_acceptance_solve(xy_situation_chain *chain, xy_pool *pool, xy_acceptance *result,
                         bool *is_solved, xy_error *error);

/* Skeletons drawn under the present weights. Each valid one keeps its moves, so that it can stand
 * for other weights too, by the ratio of its probabilities. */
typedef struct xy_skeleton_sample xy_skeleton_sample;

/* It has fewer than `count` if they are very long. */
xy_skeleton_sample *xy_skeleton_sample_new(xy_pool *pool, xy_situations *situations, uint64_t seed,
                                           uint64_t count, xy_error *error);
uint64_t xy_skeleton_sample_size(const xy_skeleton_sample *sample);
xy_acceptance xy_acceptance_estimate(const xy_skeleton_sample *sample, xy_pool *pool);
