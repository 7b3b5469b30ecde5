/* The inside of a quota, which occurs.c makes and quota.c uses. */
#pragma once

#include "generate/skeleton/occurs.h"

/* The positions that one search may visit. */
enum { XY_MOST_SEARCHED = 20000 };
/* Large counts are searched as smaller ones that leave the same remainder by this, so that
 * (a, a)* still tells even from odd. */
enum { XY_QUOTA_PERIOD = 12 };

typedef struct {
  const xy_occurrence *rule;
  uint64_t least, most; /* as far as the schema allows too */
} xy_share;

struct xy_quota {
  xy_pool *pool;
  const xy_automaton *automaton;
  XY_VECTOR(xy_share) shares;
  uint32_t *share_of; /* for each transition, or XY_NONE */
  uint32_t *ahead;    /* for each state, a bit for each share that some later transition has */
  uint64_t large;     /* a count past which more makes no difference to the search */
  double *presence;   /* see note_presence in occurs.c; or NULL */
  const xy_occurrence *forbidden; /* if set, the element cannot meet this, and must not occur */
  uint64_t *witness;              /* counts that can be met */

  /* A position is a state, the counters, and what each share has left. */
  xy_indices position, next, pending;
  xy_table searched, known;
  XY_VECTOR(bool) is_allowed; /* for each known position, a run with one for each transition */
  xy_indices runs;
};

/* Draws counts. Can an element have them? */
bool xy_quota_try(xy_quota *quota, uint64_t *left, xy_rng *rng);
