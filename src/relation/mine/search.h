/* Searches a table of terms for the formula that best gives its column. A formula is a first part,
 * which is a term or a product, and then some terms to add or take away. */
#pragma once

#include "relation/mine/terms.h"

enum { XY_MOST_ADDENDS = 6 };

typedef struct {
  const xy_table_term *term;
  double sign;
} xy_addend;

typedef struct {
  const xy_table_term *first;   /* NULL if none was found */
  const xy_table_term *factor;  /* or NULL */
  const xy_table_term *divisor; /* or NULL. It counts as 1 where it is missing */
  double constant;              /* another factor, such as 0.01 for a percentage */
  int rounding;                 /* of the first part: -1 down, 1 up, or 0 to the nearest */
  xy_addend addends[XY_MOST_ADDENDS];
  uint32_t addend_count;

  bool needs_first; /* it says nothing of rows in which a term of the first part is missing */
  uint32_t held, of;
  double worth; /* its evidence less its cost */
} xy_found_formula;

/* `is_allowed` has an entry for each term. The formula must hold of the share `least` of its rows.
 * A term alone must not be XY_ONE, unless `may_be_alone` is true of its column. */
xy_found_formula xy_search_formula(const xy_term_table *table, const bool *is_allowed,
                                   const bool *may_be_alone, double least);

void xy_put_formula(xy_buffer *out, const xy_term_table *table, const xy_found_formula *formula);
