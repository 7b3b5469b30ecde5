/* The values that a model's relations imply for one leaf of a draft. */
#pragma once

#include "generate/generator.h"

/* Does a rule or a formula have a say in a source's leaves, in a parent of that name? `levels`
 * is set to how far above their element a formula reads, or 0. */
bool xy_has_implied_values(xy_generator *generator, uint32_t source, const char *parent,
                           xy_pool *scratch, uint32_t *levels);

enum { XY_IMPLYING_DRAWS = 256 };

/* `events` are the draft, as for an xy_excerpt, and `leaf` the number of the value in question
 * among them, from 0. It adds what a formula gives, or what comes up more than once in so many
 * draws, with its count among those. */
bool xy_implied_values(xy_generator *generator, uint32_t source, xy_text events, uint32_t leaf,
                       xy_bag *values, xy_error *error);
