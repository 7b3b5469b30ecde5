/* The syntax of XSD's patterns, which match a whole value and have no anchors. */
#pragma once

#include "regex/term.h"
#include "regex/unicode.h"

/* XY_NONE when the pattern is malformed. `scratch` is for memory that the call alone needs. */
xy_term xy_regex_parse(xy_pool *scratch, xy_terms *terms, const char *pattern, xy_escapes *escapes,
                       xy_error *error);
/* The same, with each class cut down to the characters that all validators agree on. */
xy_term xy_regex_parse_undisputed(xy_pool *scratch, xy_terms *terms, const char *pattern,
                                  xy_escapes *escapes, xy_error *error);
/* Those two take a stray bracket or brace for itself, since scripts and stored models may have one.
 * This refuses it, as XSD does. */
bool xy_regex_check_strictly(xy_pool *scratch, const char *pattern, xy_escapes *escapes,
                             xy_error *error);
/* Says that a pattern has met the limit pattern-size, and is false. */
bool xy_regex_overflows(const char *pattern, xy_error *error);
