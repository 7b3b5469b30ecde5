/* Which values each set has so far, and so which a leaf may still take. A column is a set, or under
 * annotations a group. Leaves and values go by their numbers in the record. */
#pragma once

#include "generate/record/record.h"

typedef struct {
  const xy_set *set;
  xy_indices leaves; /* in document order */
  xy_indices values; /* each once, as they arrive */
  xy_indices owners; /* the source that brought each */
  xy_counts members; /* a bit for each value, which stays in the cache when a table would not */
  uint32_t vacant;   /* leaves without a value */
  uint64_t needed;   /* how many values the sets that it includes may need of it */
} xy_set_column;

/* Where the leaves of one source belong. */
typedef struct {
  xy_indices columns; /* the lowest set first; none if its leaves are in no set or group */
  uint32_t group;     /* the column that their marks are about, or XY_NONE */
  uint32_t level;     /* of the lowest set: see graph.h */
} xy_membership;

typedef struct {
  xy_record *record;
  XY_VECTOR(xy_membership) sources; /* its user sets those that the record holds */
  XY_VECTOR(xy_set_column) all;
} xy_set_columns;

/* Makes the columns for a round, with the record's leaves in them and no values. */
void xy_set_columns_reset(xy_set_columns *columns);

static inline const xy_membership *xy_membership_of(const xy_set_columns *columns, uint32_t leaf) {
  return &columns->sources.at[columns->record->leaves.at[leaf].source];
}

static inline bool xy_column_has(const xy_set_columns *columns, uint32_t column, uint32_t value) {
  const xy_counts *members = &columns->all.at[column].members;
  return value / 64 < members->count && (members->at[value / 64] >> value % 64 & 1);
}

/* Numbers the items of a list. The caller releases the result. */
xy_indices xy_list_items(xy_record *record, uint32_t value);
/* Would the column then have the value, or an item of it, twice? */
bool xy_column_repeats(const xy_set_columns *columns, uint32_t column, uint32_t value);
/* Is the value within the leaf's domain? */
bool xy_leaf_fits(const xy_set_columns *columns, uint32_t leaf, uint32_t value);
/* Is it in every set that must include the leaf's? */
bool xy_leaf_is_included(const xy_set_columns *columns, uint32_t leaf, uint32_t value);

void xy_leaf_assign(xy_set_columns *columns, uint32_t leaf, uint32_t value);
/* Assigns the value if all the leaf's constraints and its mark allow that, and says if they did. */
bool xy_leaf_try(xy_set_columns *columns, uint32_t leaf, uint32_t value);
/* Assigns the first of the leaf's own candidates that they allow. */
bool xy_leaf_draw_own(xy_set_columns *columns, uint32_t leaf);

static inline bool xy_is_id_list(const xy_datatype *datatype) {
  return datatype->base == XY_ID && datatype->members.count > 0;
}
