/* Values that XSD allows and some validator refuses. */
#pragma once

#include "datatype/datatype.h"

/* A disputed URI is never written. Only a wary caller hears of the other disputes,
 * since the facets may leave nothing else. The value must be valid. */
bool xy_is_undisputed(const xy_datatype *type, xy_text value, bool is_wary);
/* Does the bound admit the duration, however a validator reckons months in days? */
bool xy_surely_admits(xy_endpoint bound, xy_duration duration);
