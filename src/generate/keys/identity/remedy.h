/* Chooses how to change the skeleton round a row that values cannot put right.
 *
 * A schema can have a thousand keys, each in many scopes, and then almost every skeleton breaks
 * some: starting again would never end, or would favour the smallest documents. So it is mended.
 * While that makes headway the remedy is the mildest. Once it stalls, some rounds pass over that
 * for a harsher one, since two constraints can each undo the other's remedy, and some scopes can
 * never be valid. */
#pragma once

#include "base/limits.h"
#include "generate/keys/identity/tables.h"

/* From this stall on, the remedy is to drop whatever can be dropped. */
enum { XY_LAST_RESORT = XY_MAX_MENDING_ROUNDS - 2 };

typedef struct {
  xy_key_tables *tables;
  uint32_t stall;      /* how many rounds have made no headway */
  uint64_t switches;   /* random bits, fixed for the round */
  xy_indices optional; /* the steps that are optional attributes of rows, in order */
  xy_changes changes;  /* one for each row that has been given up */
  xy_error fault;      /* the first of those, in words */
} xy_remedies;

/* Lists a change for the row. `copy` is an element of which more would help, or XY_NONE. */
void xy_give_up_row(xy_remedies *remedies, uint32_t row, uint32_t copy);
