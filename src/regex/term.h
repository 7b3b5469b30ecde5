/* A term is a regular expression, with intersection and complement, stored once and known by its
 * number.
 *
 * The derivative of a term by a character is the term for what may follow that character: that of
 * ab|ac by 'a' is b|c. Terms that are built alike have the same number, so they serve as the states
 * of a DFA that is built only as far as it is used. A repeat such as {1,65535} is a counter, which
 * costs nothing until a text is that long. */
#pragma once

#include "base/table.h"
#include "regex/charset.h"

typedef uint32_t xy_term;
typedef struct xy_terms xy_terms;

/* The terms that match no string, only the empty string, and every string. */
enum { XY_NOTHING, XY_EPSILON, XY_ANYTHING };

xy_terms *xy_terms_new(xy_pool *pool);
/* Have the terms outgrown the limit pattern-size? From then on, xy_term_after may be wrong. */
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
/* A `max` of XY_NONE or more means no upper limit. */
xy_term xy_term_repeat(xy_terms *terms, xy_term a, uint64_t min, uint64_t max);

/* Does it match the empty string? */
bool xy_term_is_final(const xy_terms *terms, xy_term term);
/* The derivative of the term by `c`. */
xy_term xy_term_after(xy_terms *terms, xy_term term, uint32_t c);

/* Splits the characters into atoms: groups that no term made so far tells apart. With only [a-z]
 * and [0-9] there are three: those letters, the digits, and all the rest. */
typedef struct {
  xy_indices starts, atoms; /* where each run of characters starts, and its atom */
  xy_indices samples;       /* the first character of each atom */
} xy_alphabet;

xy_alphabet xy_terms_alphabet(xy_pool *pool, const xy_terms *terms);
