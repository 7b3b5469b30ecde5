/* The context of a step: what has come before it. The default ("refined") model lets probabilities
 * depend on that. After <shop><order id="1"><date/><line/><line/>, the order's next step has the
 * context {parent = shop, last = line, run = 2, previous = date, position = 3}: its three children
 * so far end in a run of two lines, which came after a date.
 *
 * A context depends only on the element's parent and its own earlier steps, so splitting states
 * by context does not change which documents are accepted. */
#pragma once

#include "schema/automaton.h"

typedef struct {
  uint64_t children;               /* a bit for each label so far: see xy_child_bit */
  uint64_t leaves;                 /* a bit for each attribute so far, and two for the text */
  uint32_t parent, last, previous; /* labels: of the last run of children, and the run before it */
  uint16_t run, position;          /* the length of that run, and the children so far */
} xy_context;

enum { XY_ATTRIBUTE_BITS = 62, XY_ANY_TEXT_BIT = 62, XY_RECENT_TEXT_BIT = 63 };
/* Counts go no higher than these. */
enum { XY_LONGEST_RUN = 1025, XY_LAST_POSITION = 33 };

static inline xy_context xy_context_under(uint32_t parent) {
  return (xy_context){.parent = parent, .last = XY_NONE, .previous = XY_NONE};
}

static inline uint64_t xy_child_bit(const xy_transition *transition) {
  return (uint64_t)1 << transition->ordinal % 64;
}

static inline uint64_t xy_attribute_bit(uint32_t leaf) {
  return (uint64_t)1 << leaf % XY_ATTRIBUTE_BITS;
}

xy_context xy_context_after(xy_context context, const xy_automaton *automaton,
                            const xy_transition *transition);

/* Counts are kept by band: each to 8, then 9 to 12, 13 to 16, 17 to 24 and so on. This is the least
 * count in a band. */
static inline uint16_t xy_band_of(uint32_t count) {
  if (count <= 9)
    return (uint16_t)count;
  unsigned shift = 30 - (unsigned)__builtin_clz(count - 1);
  return (uint16_t)(((count - 1) >> shift << shift) + 1);
}

/* A type with too many contexts has them counted in less detail. Level 0 has them all, by bands. */
enum { XY_COARSEST = 5 };
xy_context xy_context_coarsened(xy_context context, unsigned level);

/* What a refined model counts. */
typedef struct {
  xy_context context;
  xy_step_id step;
} xy_counted_step;

/* For qsort: by type, transition and context. Each item must begin with an xy_counted_step. */
int xy_compare_counted_steps(const void *left, const void *right);
