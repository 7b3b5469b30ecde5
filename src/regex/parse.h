/* Parses XSD's patterns into terms (see term.h). A pattern matches a whole value, and has no
 * anchors. */
#pragma once

#include "regex/term.h"
#include "regex/unicode.h"

/* XY_NONE when the pattern is malformed. `scratch` is for memory that the call alone needs. */
xy_term xy_regex_parse(xy_pool *scratch, xy_terms *terms, const char *pattern, xy_escapes *escapes,
                       xy_error *error);
/* The same, with each character class cut down by xy_class_undisputed. */
xy_term xy_regex_parse_undisputed(xy_pool *scratch, xy_terms *terms, const char *pattern,
                                  xy_escapes *escapes, xy_error *error);
/* Checks the syntax, and refuses an unescaped bracket or brace, as in "a]", as XSD does. The two
 * functions above read it as a literal, since scripts and stored models may have one. */
bool xy_regex_check_strictly(xy_pool *scratch, const char *pattern, xy_escapes *escapes,
                             xy_error *error);
/* The parts of the syntax that XPath's expressions share. `rest` ends in NUL. The first takes what
 * stands for one character, and the second a quantifier; with none, both bounds are 1. */
bool xy_regex_take_set(xy_pool *pool, xy_text *rest, xy_escapes *escapes, xy_charset *set,
                       xy_error *error);
bool xy_regex_take_bounds(xy_text *rest, uint32_t *min, uint32_t *max, xy_error *error);
/* Sets the error for a pattern that has met the limit pattern-size. Returns false. */
bool xy_regex_overflows(const char *pattern, xy_error *error);
