/* Builds or follows a document one transition at a time. A walk keeps the open elements, and
 * knows which transitions can still lead to a document within the limits and, if it has a
 * continuation test, to a valid one. */
#pragma once

#include "constraint/continuation/continuation.h"
#include "trace/ancestry.h"

typedef struct {
  uint64_t nodes; /* elements; XY_INFINITE for no limit */
  uint32_t depth; /* the root's is 1; XY_ANY_DEPTH for no limit */
} xy_limits;

#define XY_NO_LIMITS ((xy_limits){XY_INFINITE, UINT32_MAX})

static inline bool xy_is_limited(xy_limits limits) {
  return limits.nodes != XY_INFINITE || limits.depth != UINT32_MAX;
}

/* An element whose transitions are not all chosen. */
typedef struct {
  xy_automaton *automaton;
  uint32_t state, place, depth;
  uint32_t *counters;  /* NULL when the automaton has none */
  uint32_t tag;        /* the caller's own */
  uint64_t rest;       /* see xy_rest_cost */
  xy_outlook *outlook; /* while the walk is testing, and the element can reach a counted leaf */
} xy_frame;

/* Set the fields above `frames`, and call xy_walk_start before each document. */
typedef struct {
  xy_pool *pool;
  xy_constraints *constraints;
  xy_order order;
  xy_limits limits;
  const bool *roots;     /* which transitions of the document may be taken; NULL for all */
  xy_continuation *test; /* NULL to ignore the constraints */
  bool is_annotating;    /* leaves are marked old or new as it goes, so testing never stops */
  const char *advice;    /* how the user could do without a test that is too hard, or NULL */

  XY_VECTOR(xy_frame) frames; /* a stack, or from `front` on a queue */
  uint32_t front;
  uint64_t elements, owed; /* elements so far, and the sum of the frames' `rest` */
  xy_tally *tallies;       /* for each set */

  bool is_testing; /* false once nothing that follows can break a constraint */
  xy_prospect prospect;
  uint64_t surplus;             /* from here, as in xy_continuation_test; XY_INFINITE if unknown */
  const xy_transition *cleared; /* the last one tested, and the surplus after it */
  uint64_t cleared_surplus;
} xy_walk;

bool xy_walk_start(xy_walk *walk, uint32_t tag, xy_error *error);
/* These two resume a walk in mid-document, without the continuation test. The first leaves it
 * with no frames and tallies of 0; the second adds a frame, with a copy of its counters or else
 * zeros. */
void xy_walk_clear(xy_walk *walk);
void xy_walk_push(xy_walk *walk, xy_frame frame);

/* The frame whose turn it is, or NULL at the end. */
static inline xy_frame *xy_walk_frame(const xy_walk *walk) {
  if (walk->front == walk->frames.count)
    return NULL;
  return walk->order == XY_BREADTH_FIRST ? &walk->frames.at[walk->front] : &XY_LAST(walk->frames);
}

/* Tests a transition of that frame's state. */
bool xy_walk_allows(xy_walk *walk, const xy_transition *transition, bool *is_allowed,
                    xy_error *error);
/* The elements of the smallest document within the limit on depth that takes such a transition,
 * whatever the constraints say. */
uint64_t xy_walk_least_via(const xy_walk *walk, const xy_transition *transition);

/* One way for a walk to go on. */
typedef struct {
  const xy_transition *transition;
  double probability;
  uint64_t extra; /* elements that it commits to, beyond the cheapest option's */
} xy_option;

typedef XY_VECTOR(xy_option) xy_options;

/* Sets `extra` for some allowed transitions. That heeds the limits and the constraints, so a caller
 * that always takes the cheapest must come to an end. */
bool xy_walk_price(xy_walk *walk, xy_options *options, xy_error *error);

/* Takes a transition. The tags are for the frame itself, and for the child that it may open. */
bool xy_walk_take(xy_walk *walk, const xy_transition *transition, uint32_t tag, uint32_t child_tag,
                  xy_error *error);
/* Tests the walk as it stands, after the caller has changed its tallies. */
bool xy_walk_can_continue(xy_walk *walk, bool *can_continue, xy_error *error);
