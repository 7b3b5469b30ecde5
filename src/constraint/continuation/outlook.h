/* What the rest of an open element can add to the counted sets (xy_set's `is_counted`). An
 * outlook is an element's place, state, counters and the levels allowed below it. Equal ones are
 * shared, so each fact about one is computed once.
 *
 * Take <Dept> with content (Head, Emp*), where an <Emp> holds one <Name>, and Head is included
 * in Name. Just after <Head> the outlook `reaches` Name but not Head. Its `cheapest` way to
 * finish adds no leaf, and its detour for Name adds one Name at the price of two more elements. */
#pragma once

#include "constraint/constraints.h"
#include "schema/automaton.h"

/* A way to finish, as its difference from the cheapest. A negative count wraps round. */
typedef struct {
  uint64_t *leaves; /* for each set, how many more; NULL when there is no such way */
  uint64_t elements;
  bool is_known;
} xy_detour;

typedef struct xy_outlook {
  uint32_t number;
  xy_automaton *automaton;
  uint32_t place, state, levels;
  uint32_t *counters;
  uint64_t rest;       /* see xy_rest_cost */
  const bool *reaches; /* for each set: can a leaf of it be to come? NULL when no counted one can */

  struct xy_outlook **moves; /* for each transition, the outlook after it and its child's */
  uint64_t *cheapest;
  xy_detour *detours; /* for each set */
  uint64_t mark;      /* the last search for a detour that visited it */
} xy_outlook;

typedef struct xy_outlooks xy_outlooks;

xy_outlooks *xy_outlooks_new(xy_pool *pool, xy_constraints *constraints);
/* `counters` may be NULL for zeros. */
xy_outlook *xy_outlook_at(xy_outlooks *outlooks, xy_automaton *automaton, uint32_t place,
                          uint32_t state, uint32_t levels, const uint32_t *counters);
/* Sets what follows a transition that the counters allow: the element's own outlook, NULL at its
 * end, and its child's, NULL with none. */
bool xy_outlook_move(xy_outlooks *outlooks, xy_outlook *from, const xy_transition *transition,
                     xy_outlook *after[2], xy_error *error);

/* The `reaches` of a state, without making an outlook for it. */
const bool *xy_state_reaches(xy_outlooks *outlooks, const xy_automaton *automaton, uint32_t place,
                             uint32_t state);
/* Can an element at this place contain a leaf of a counted set? */
bool xy_place_is_relevant(const xy_outlooks *outlooks, uint32_t place);

/* For each set, the leaves of one cheapest way to finish. `rest` must be finite. */
const uint64_t *xy_outlook_cheapest(xy_outlooks *outlooks, xy_outlook *outlook, xy_error *error);
/* A way to finish that has a leaf of the set, if a short search finds one. */
const xy_detour *xy_outlook_detour(xy_outlooks *outlooks, xy_outlook *outlook, uint32_t set,
                                   xy_error *error);

static inline uint32_t xy_levels_within(uint32_t levels) {
  return levels == UINT32_MAX ? levels : levels - 1;
}
