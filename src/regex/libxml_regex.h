/* A wrapper for libxml2's regular expressions. xylem uses them to read libxml2's Unicode tables,
 * and to predict whether xmllint will accept a value, bugs included. */
#pragma once

#include "base/text.h"

typedef struct xy_libxml_regex xy_libxml_regex;

/* NULL when libxml2 cannot compile the pattern. */
xy_libxml_regex *xy_libxml_regex_new(xy_pool *pool, xy_text pattern);
/* 1 for a match and 0 for none. Negative when libxml2 gives up, which can take a long time. */
int xy_libxml_regex_judge(xy_libxml_regex *regex, xy_text text);
bool xy_libxml_regex_matches_char(xy_libxml_regex *regex, uint32_t c);
