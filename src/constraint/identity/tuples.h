/* The tables of the keys: for each identity and scope, which row holds each tuple of values. */
#pragma once

#include "constraint/identity/rows.h"

typedef struct {
  const xy_row_finder *tracker;
  const xy_indices *numbers; /* in `values`, for each value of a cell */
  xy_table values, entries;
  xy_indices holders; /* for each entry a row, or XY_NONE */

  /* A keyref also sees the keys of the scopes within its own. So for each tuple that an inner scope
   * could lend, these list the rows that hold it, by scope. */
  bool *is_referred; /* for each identity */
  xy_table loans;
  XY_VECTOR(xy_indices) lenders;

  xy_indices key;
  xy_buffer canonical;
} xy_tuples;

xy_tuples xy_tuples_of(const xy_row_finder *tracker, const xy_indices *numbers);
void xy_tuples_clear(xy_tuples *tuples);
/* Numbers a normalized value, so that equal values have equal numbers however they are spelt. */
uint32_t xy_tuples_number(xy_tuples *tuples, const xy_datatype *datatype, xy_text value);

/* Each of these takes a row that has all its fields. The first enters it unless another row holds
 * its tuple, and returns the holder. */
uint32_t xy_tuples_enter(xy_tuples *tuples, uint32_t row);
void xy_tuples_withdraw(xy_tuples *tuples, uint32_t row);
/* How many rows of the scopes within `scope` hold the tuple of this one, which is a key's. */
uint32_t xy_tuples_count_lenders(xy_tuples *tuples, uint32_t row, uint32_t scope);
/* The row that a keyref's row names, or XY_NONE. A key hides the equal ones of the scopes within
 * its own, and two that do not hide each other are both lost. libxml2 loses those that XSD hides
 * too, and so does `is_strict`. */
uint32_t xy_tuples_resolve(xy_tuples *tuples, uint32_t row, bool is_strict);
