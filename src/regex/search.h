/* Searches texts with XPath's regular expressions: XSD's, with anchors, reluctant quantifiers and
 * flags. Where a match and its groups lie depends on the order of the alternatives, which a DFA
 * forgets. So this backtracks, but never tries an instruction twice at one place. */
#pragma once

#include "regex/parse.h"

typedef struct xy_search xy_search;

enum { XY_GROUPS = 10 }; /* the whole match, and $1 to $9 */

/* NULL if the pattern is malformed or has a back-reference. */
xy_search *xy_search_new(xy_pool *pool, xy_text pattern, xy_text flags, xy_escapes *escapes,
                         xy_error *error);
/* Turns to a text, which must last while it is searched. `work` is the most steps that takes. */
bool xy_search_start(xy_search *search, xy_text text, uint64_t *work, xy_error *error);
/* The next match, after the last. A group that took no part is empty. */
bool xy_search_next(xy_search *search, xy_text groups[XY_GROUPS]);
