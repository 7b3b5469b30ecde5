/* Draws weighted numbers without replacement, as from an urn. */
#pragma once

#include "base/table.h"
#include "generate/value/zipf.h"

/* The numbers below `size`. Number n has the weight `weights[n]`, or failing that the one
 * that `law` gives it. */
typedef struct {
  uint64_t size;
  const double *weights;
  xy_zipf_law law;
} xy_odds;

/* Gives each number of weight above 0 once, with the chances of repeated draws that skip those
 * already given. The last comes as fast as the first. */
typedef struct xy_urn xy_urn;

xy_urn *xy_urn_new(xy_pool *pool, xy_odds odds, xy_rng *rng);
/* False when none is left. */
bool xy_urn_draw(xy_urn *urn, uint64_t *number);
