/* Small changes to a finished skeleton, which leave the rest of it as it was drawn. An element's
 * children are run through its automaton again, so the result always fits the content models. */
#pragma once

#include "generate/skeleton/skeleton.h"

/* One change, as alternatives: the first that the content models allow is made. Each field is
 * the number of a step, or XY_NONE. An element is named by the step that opens it. */
typedef struct {
  uint32_t toggle; /* leave out this attribute, or put it in */
  uint32_t drop;   /* remove this step's element, or else the nearest ancestor that can go */
  uint32_t fence;  /* `drop` removes only elements inside this one */
  uint32_t copy;   /* repeat this element */
  uint32_t redraw; /* draw this element anew; the last resort, so never XY_NONE */
} xy_change;

typedef XY_VECTOR(xy_change) xy_changes;

/* Makes the changes, and overwrites `changes` as it goes. `lineage` gets, for each step of the
 * result, the number that it had before, or XY_NONE if it is new; it grows in the chain's pool.
 * An XY_INVALID error means that the result passes a limit, or that a rigid skeleton would need
 * other elements. */
bool xy_skeleton_splice(xy_skeleton *skeleton, xy_changes *changes, uint64_t seed,
                        xy_indices *lineage, xy_error *error);
/* Appends an edge that opens an element, and the steps of a new such element. */
bool xy_skeleton_draw_element(xy_skeleton *skeleton, uint32_t edge, uint64_t seed, xy_pool *pool,
                              xy_indices *steps, xy_error *error);
