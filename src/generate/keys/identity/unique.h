/* Makes a row of a key or a unique differ from the others of its table. It draws the whole row
 * again a few times, then goes through the candidates of the field that has most values, and in the
 * end counts through the product of the fields' domains. */
#pragma once

#include "generate/keys/identity/tables.h"

/* Enters the row in its table, unless it cannot be made distinct. False only on an error. */
bool xy_make_unique(xy_key_tables *tables, uint32_t row, bool *is_distinct);
