/* Regular languages as terms, with intersection and complement.
 *
 * What a term allows after one character is again a term, its derivative, and equal terms have
 * equal numbers. So the terms are the states of a DFA that is built only as far as it is used, and
 * a repeat such as {1,65535} is a counter that costs nothing until a text is that long. */
#pragma once

#include "base/table.h"
#include "regex/charset.h"

typedef uint32_t xy_term;
typedef struct xy_terms xy_terms;

/* No string, the empty string, and every string. */
enum { XY_NOTHING, XY_EPSILON, XY_ANYTHING };

xy_terms *xy_terms_new(xy_pool *pool);
/* Have they outgrown the limit pattern-size? From then on, derivatives are not to be trusted. */
bool xy_terms_are_full(const xy_terms *terms);

xy_term xy_term_chars(xy_terms *terms, xy_charset chars);
/* One character from `low` to `high`. */
xy_term xy_term_between(xy_terms *terms, uint32_t low, uint32_t high);
xy_term xy_term_text(xy_terms *terms, xy_text text);
xy_term xy_term_then(xy_terms *terms, xy_term a, xy_term b);
xy_term xy_term_or(xy_terms *terms, xy_term a, xy_term b);
xy_term xy_term_any_of(xy_terms *terms, const xy_indices *choices);
xy_term xy_term_and(xy_terms *terms, xy_term a, xy_term b);
xy_term xy_term_not(xy_terms *terms, xy_term a);
/* From XY_NONE up, `max` is no limit. */
xy_term xy_term_repeat(xy_terms *terms, xy_term a, uint64_t min, uint64_t max);

bool xy_term_is_final(const xy_terms *terms, xy_term term);
xy_term xy_term_after(xy_terms *terms, xy_term term, uint32_t c);

/* Characters that all terms so far treat alike form an atom. */
typedef struct {
  xy_indices starts, atoms; /* runs of characters, in order, and the atom of each */
  xy_indices samples;       /* the first character of each atom */
} xy_alphabet;

xy_alphabet xy_terms_alphabet(xy_pool *pool, const xy_terms *terms);
