/* libxml2's own regular expressions. They hold its tables of Unicode, and they are what xmllint
 * judges values by, faults included. */
#pragma once

#include "base/text.h"

typedef struct xy_libxml_regex xy_libxml_regex;

/* NULL when libxml2 cannot compile the pattern. */
xy_libxml_regex *xy_libxml_regex_new(xy_pool *pool, xy_text pattern);
/* 1 for a match and 0 for none. Negative when it gives up, which may have taken it long. */
int xy_libxml_regex_judge(xy_libxml_regex *peer, xy_text text);
bool xy_libxml_regex_matches_char(xy_libxml_regex *peer, uint32_t c);
