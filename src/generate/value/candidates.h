/* Candidate values, one after another, for a leaf that must differ from others.
 *
 * The search always ends. When learned values such as "Ada" keep being refused it turns to
 * variations on them such as "Ada2", and at last goes through the whole domain. A script's
 * distribution is drawn without replacement, if it can number its values. */
#pragma once

#include "generate/value/leaf.h"

/* How far one document has used up a source's values. To start, set `values` and zero the rest. */
typedef struct {
  xy_leaf_values *values;
  unsigned stage;  /* the first that is still worth trying: see candidates.c */
  unsigned misses; /* leaves in a row that had to go past `stage` */
  uint64_t last_attempt;
  uint64_t serial;   /* how many values have had a number appended */
  uint64_t taken;    /* values taken from the whole domain */
  uint64_t refusals; /* of a script's values */
  xy_urn *urn;
  bool is_spent; /* the last failure was for want of values */
} xy_candidates;

/* Appends the candidate for a leaf's `attempt`, counted from 0. A higher attempt means that the
 * one before was refused. Running out of learned values is an XY_INVALID error. `pool` is the
 * document's. */
bool xy_candidates_offer(xy_candidates *candidates, xy_pool *pool, uint64_t attempt, xy_draw *draw);
