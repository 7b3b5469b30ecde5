/* Counts the strings that a term (regex/term.h) matches, gives the nth, and draws one at random.
 * For [ab]{1,2} there are six: a, b, aa, ab, ba, bb. It uses only the characters that
 * written_chars.h chooses. */
#pragma once

#include "base/random.h"
#include "regex/term.h"

/* More values than any document could use up. */
#define XY_COUNTLESS ((uint64_t)1 << 40)

typedef struct xy_enumerator xy_enumerator;

/* Covers the strings of `shortest` to `longest` characters. At the limit pattern-size it keeps
 * those that it has found, and is NULL if it has found none. It does not keep `terms`. */
xy_enumerator *xy_enumerator_new(xy_pool *pool, xy_terms *terms, xy_term term, uint64_t shortest,
                                 uint64_t longest);
/* Accepts NULL. */
void xy_enumerator_free(xy_enumerator *enumerator);

/* XY_INFINITE from XY_COUNTLESS up. */
uint64_t xy_enumerator_size(const xy_enumerator *enumerator);
/* Does it draw only printable ASCII? */
bool xy_enumerator_is_printable(const xy_enumerator *enumerator);
/* Shorter strings come first. */
void xy_enumerator_put_nth(const xy_enumerator *enumerator, uint64_t number, xy_buffer *out);
/* Picks one of the twelve shortest lengths evenly, and then favours letters and digits. */
void xy_enumerator_put_random(const xy_enumerator *enumerator, xy_rng *rng, xy_buffer *out);
/* Picks one of the same lengths, less often if it has very few strings, and then a string of that
 * length evenly. This suits numbers and dates. */
void xy_enumerator_put_even(const xy_enumerator *enumerator, xy_rng *rng, xy_buffer *out);
