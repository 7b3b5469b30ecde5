/* Do generated records lie nearer to the records that were learned than to other real ones?
 *
 * A record is the first value of each column within an element. Two are as far apart as the sum
 * over the columns: 1 where they differ, but for two numbers or dates the difference of their ranks
 * among the real ones, from 0 to 1. */
#pragma once

#include "relation/forest.h"

typedef struct {
  uint32_t generated, real; /* how many records were tried, and how many of each real corpus */
  double share;             /* that were nearer to a learned one; a tie counts half */
} xy_nearness;

/* `name` is a word. The forests must share their columns. */
xy_nearness xy_nearness_of(xy_pool *pool, uint32_t name, const xy_forest *learned,
                           const xy_forest *holdout, const xy_forest *generated);
