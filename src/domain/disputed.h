/* Detects disputed values: those that XSD allows but xmllint or Xerces refuses, such as a duration
 * with a field of ten digits. xylem avoids generating them. */
#pragma once

#include "datatype/datatype.h"

/* False for a disputed URI, and with `is_wary` for other disputed values too. Those are optional
 * because the facets may allow nothing else. The value must be valid. */
bool xy_is_undisputed(const xy_datatype *type, xy_text value, bool is_wary);
/* Would xmllint judge the value by each of the type's patterns as xylem does? See xmllint.c. */
bool xy_xmllint_agrees(xy_pool *pool, const xy_datatype *type, xy_text value);
/* Does the bound admit the duration, however a validator reckons months in days? */
bool xy_surely_admits(xy_endpoint bound, xy_duration duration);
