/* Counts, numbers and draws the strings of a term, in the characters that palette.h chooses. */
#pragma once

#include "base/random.h"
#include "regex/term.h"

/* More values than any document could use up. */
#define XY_COUNTLESS ((uint64_t)1 << 40)

typedef struct xy_enumerator xy_enumerator;

/* Of the strings whose length in characters is within the bounds. At the limit pattern-size it
 * keeps those that it has found, and is NULL if it has found none. It does not keep `terms`. */
xy_enumerator *xy_enumerator_new(xy_pool *pool, xy_terms *terms, xy_term term, uint64_t shortest,
                                 uint64_t longest);
/* Accepts NULL. */
void xy_enumerator_free(xy_enumerator *speller);

/* XY_INFINITE from XY_COUNTLESS up. */
uint64_t xy_enumerator_size(const xy_enumerator *speller);
/* Does it draw only printable ASCII? */
bool xy_enumerator_is_printable(const xy_enumerator *speller);
/* Shorter strings come first. */
void xy_enumerator_put_nth(const xy_enumerator *speller, uint64_t number, xy_buffer *out);
/* Evenly among the shortest dozen lengths, and then with letters and digits wherever they fit. */
void xy_enumerator_put_random(const xy_enumerator *speller, xy_rng *rng, xy_buffer *out);
/* Evenly among the strings of one of those lengths, as suits numbers and dates. */
void xy_enumerator_put_even(const xy_enumerator *speller, xy_rng *rng, xy_buffer *out);
