/* Suggests pairs of states to merge, so that an automaton learned from sequences of children
 * (dpfa.h) accepts more than just those seen. The automaton must be canonical, as dpfa.h defines.
 * There are two tests: by the symbols that lead to a state, and by those that follow it. Each pairs
 * a state with a few of the earliest that are like it, and gives at most `most` pairs, those
 * nearest the start first. */
#pragma once

#include "infer/dpfa.h"

/* Two paths of the same k symbols should run through the same states from the h-th on. */
xy_state_pairs xy_alike_in_context(xy_pool *pool, const xy_dpfa *dpfa, uint32_t k, uint32_t h,
                                   uint32_t most);
/* A state's k-strings are the ways on from it: k symbols, or fewer and the end. Two states are
 * alike if each has the other's likeliest k-strings, up to a share of the probability. */
xy_state_pairs xy_alike_in_strings(xy_pool *pool, const xy_dpfa *dpfa, uint32_t k, double share,
                                   uint32_t most);
