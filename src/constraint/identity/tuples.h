/* An index of the rows of rows.h by their values: for each identity constraint and scope, which
 * row holds each tuple of field values. It finds duplicate keys and resolves keyrefs. */
#pragma once

#include "constraint/identity/rows.h"

typedef struct {
  const xy_row_finder *finder;
  const xy_indices *numbers; /* maps a cell's value to its number in `values` */
  xy_table values, entries;
  xy_indices holders; /* for each entry a row, or XY_NONE */

  /* A keyref also sees the keys of the scopes nested in its own, which are said to lend them.
   * `loans` numbers each identity and tuple that a nested scope holds, and `lenders` lists the
   * rows that hold it, in order of scope. */
  xy_table loans;
  XY_VECTOR(xy_indices) lenders;

  xy_indices key;
  xy_buffer canonical;
} xy_tuples;

xy_tuples xy_tuples_of(const xy_row_finder *finder, const xy_indices *numbers);
void xy_tuples_clear(xy_tuples *tuples);
/* Numbers a normalized value, so that equal values have equal numbers however they are spelt. */
uint32_t xy_tuples_number(xy_tuples *tuples, const xy_datatype *datatype, xy_text value);

/* The functions below take a row that has all its fields. This one enters the row unless another
 * already holds its tuple, and returns whichever holds it. */
uint32_t xy_tuples_enter(xy_tuples *tuples, uint32_t row);
void xy_tuples_withdraw(xy_tuples *tuples, uint32_t row);
/* How many rows in the scopes nested in `scope` have the same tuple as `row`, a key's row. */
uint32_t xy_tuples_count_lenders(xy_tuples *tuples, uint32_t row, uint32_t scope);
/* The key's row that a keyref's row names, or XY_NONE. In XSD a key hides equal keys of the
 * scopes nested in its own, and equal keys of two sibling scopes cancel out. libxml2 finds
 * neither key in the first case too; `is_strict` does the same. */
uint32_t xy_tuples_resolve(xy_tuples *tuples, uint32_t row, bool is_strict);
