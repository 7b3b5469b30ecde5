/* The values of one document's constrained leaves, as they are chosen. A slot is a leaf, and a
 * column is a set. Values are numbered by a table. */
#pragma once

#include "constraint/continuation/annotation.h"

typedef struct {
  uint32_t source;
  uint32_t value; /* XY_NONE until it has one */
  xy_mark mark;   /* within the column `group`, where `rank` slots come before it */
  uint32_t group, rank;
} xy_slot;

typedef struct {
  const xy_set *set;
  xy_indices slots;  /* in document order */
  xy_indices values; /* each once, as they arrive */
  xy_indices owners; /* the source that brought each */
  xy_counts members; /* a bit for each value, which stays in the cache when a table would not */
  uint32_t vacant;   /* slots without a value */
  uint64_t needed;   /* how many values the sets that it includes may need of it */
} xy_column;

typedef struct {
  xy_pool *pool;
  XY_VECTOR(xy_slot) slots;    /* in document order */
  XY_VECTOR(xy_indices) homes; /* for each source, its columns; it draws from the first */
  XY_VECTOR(xy_column) columns;
  xy_table values;
} xy_ledger;

static inline xy_ledger xy_ledger_in(xy_pool *pool) {
  return (xy_ledger){pool, .values = xy_table_in(pool)};
}

/* Empties it, and gives it a column for each set, and after those for each other group. */
void xy_ledger_reset(xy_ledger *ledger, const xy_constraints *constraints);
/* `columns` must be the same for all slots of a source, and outlast them. */
void xy_ledger_add_slot(xy_ledger *ledger, uint32_t source, const xy_indices *columns, xy_mark mark,
                        uint32_t group);

static inline bool xy_ledger_has(const xy_ledger *ledger, uint32_t column, uint32_t value) {
  const xy_counts *members = &ledger->columns.at[column].members;
  return value / 64 < members->count && (members->at[value / 64] >> value % 64 & 1);
}

/* Numbers the items of a list. The caller releases the result. */
xy_indices xy_ledger_items(xy_ledger *ledger, uint32_t value);
/* Would the column then have the value, or an item of it, twice? */
bool xy_ledger_repeats(const xy_ledger *ledger, uint32_t column, uint32_t value);
/* Is the value in every set that must include the slot's? */
bool xy_ledger_is_included(const xy_ledger *ledger, const xy_slot *slot, uint32_t value);
/* That, and would it leave the slot's keys unique, and be new if the slot must? */
bool xy_ledger_admits(const xy_ledger *ledger, const xy_slot *slot, uint32_t value);
void xy_ledger_assign(xy_ledger *ledger, xy_slot *slot, uint32_t value);

/* The value of a slot, for a caller that reads them all in order once they are filled. */
xy_text xy_ledger_read(const xy_ledger *ledger, uint32_t slot);

static inline xy_indices xy_slot_columns(const xy_ledger *ledger, const xy_slot *slot) {
  return ledger->homes.at[slot->source];
}
