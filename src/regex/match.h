/* Matches texts against an XSD pattern. The DFA is built lazily, as the texts reach new states. */
#pragma once

#include "regex/parse.h"

typedef struct xy_pattern xy_pattern;

/* Only checks the syntax, and is NULL if that is wrong. `source` and `escapes` must last as long as
 * the pool. */
xy_pattern *xy_pattern_new(xy_pool *pool, const char *source, xy_escapes *escapes, xy_error *error);
/* The message has no subject ("does not match the pattern ..."), so that the caller can put the
 * text before it. `error` may be NULL. */
bool xy_pattern_matches(xy_pattern *pattern, xy_text text, xy_error *error);
