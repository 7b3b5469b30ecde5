/* Matches texts against a pattern, with a DFA that grows as they need it. */
#pragma once

#include "regex/parse.h"

typedef struct xy_pattern xy_pattern;

/* Checks the syntax and no more. `source` and `escapes` must last as long as the pool. */
xy_pattern *xy_pattern_new(xy_pool *pool, const char *source, xy_escapes *escapes, xy_error *error);
/* A refusal reads on from the text. `error` may be NULL. */
bool xy_pattern_matches(xy_pattern *pattern, xy_text text, xy_error *error);
