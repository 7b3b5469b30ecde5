/* A table in which to look for a column's formula. A row is one of its values. A term is something
 * nearby that a formula might use, such as `../price` or `sum(../line[kind = 'fee']/net)`. */
#pragma once

#include "relation/mine/state.h"

typedef enum { XY_ONE, XY_SUM_OF, XY_FIRST_OF, XY_COUNT_OF, XY_LEAST_OF, XY_MOST_OF } xy_term_use;

typedef struct {
  const char *path; /* XPath for its numbers, from the leaf's own node */
  xy_term_use use;
  uint32_t column; /* that it reads; XY_NONE for a count, or for the previous sibling's value */
  uint32_t up;     /* the levels above the leaf's element that it reads */
  bool is_ever_missing;
  double cost;    /* of its filters */
  double *values; /* for each row; 0 where it is missing */
  bool *is_missing;
} xy_table_term;

typedef struct {
  xy_pool *pool;
  uint32_t column, row_count;
  const xy_earlier **rows;
  double *values;
  double *surprises;              /* the nats that a formula saves by giving each */
  int decimals;                   /* that nearly all have at most */
  XY_VECTOR(xy_table_term) terms; /* the nearest first */
} xy_term_table;

/* What the sample shows of all columns and elements. */
typedef struct xy_term_survey xy_term_survey;

xy_term_survey *xy_term_survey_new(xy_miner *miner, xy_pool *pool);
/* Has it numbers that vary? */
bool xy_may_have_formula(const xy_term_survey *survey, uint32_t column);
/* Do most elements that could have it, have it? */
bool xy_is_usual(const xy_term_survey *survey, uint32_t column);

/* With the terms within so many levels above its element, in a pool of its own. NULL if too few of
 * those ancestors are small. */
xy_term_table *xy_term_table_new(xy_term_survey *survey, uint32_t column, uint32_t up);
