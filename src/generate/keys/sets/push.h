/* Pushing a value up: giving it to a leaf of a set, and at once to a vacant leaf of every set that
 * includes that one and lacks it. */
#pragma once

#include "generate/keys/sets/reference.h"

/* Lasts for one round. */
typedef struct {
  xy_set_columns *columns;
  xy_indices
      *vacancies; /* for each column, its leaves in random order; some may have been filled */
  xy_indices wanting, served, chosen; /* for the value in hand: columns, columns and leaves */
} xy_pusher;

xy_pusher xy_pusher_new(xy_set_columns *columns);
/* The leaf of the column that would get the next value, or XY_NONE. */
uint32_t xy_vacancy(xy_pusher *pusher, uint32_t column);
/* Makes that this leaf, if it is vacant. */
void xy_prefer_vacancy(xy_pusher *pusher, uint32_t column, uint32_t leaf);
/* Puts a value that the column lacks in it and all above it, or else changes nothing. */
bool xy_push_up(xy_pusher *pusher, uint32_t column, uint32_t value);

/* Draws for each included leaf whose script goes first (see xy_pushes_values_up), and pushes the
 * value up. One that finds no room stays vacant, to pick among the keys later. */
bool xy_push_scripted_values(xy_pusher *pusher, xy_references *references);

/* An old leaf copies an earlier one, and so can bring its column no value. */
static inline bool xy_is_vacant(const xy_record *record, uint32_t leaf) {
  return record->leaves.at[leaf].text == XY_NONE && record->leaves.at[leaf].mark != XY_OLD_VALUE;
}
