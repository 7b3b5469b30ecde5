/* Evaluates any XPath 1.0 expression on one generated document, with libxml2, and counts the
 * matches. It serves the queries that query.h cannot answer exactly. */
#pragma once

#include "base/error.h"
#include "base/text.h"

/* Checks the syntax alone. */
bool xy_xpath_check(xy_pool *pool, const char *expression, xy_error *error);

/* For each expression, how many nodes it selects, or for a test 1 if it holds. Of several, each
 * must select nodes. A message is the rest of a sentence that begins with the query. */
bool xy_xpath_count(xy_pool *pool, xy_text document, const char *const *expressions, uint32_t count,
                    double *matches, xy_error *error);
