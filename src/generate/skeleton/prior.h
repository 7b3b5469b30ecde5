/* Probabilities for types about which neither a corpus nor the schema says anything. They give
 * small, varied documents that surely end.
 *
 * A transition is a detour when it makes the document larger than it need be. Each element has a
 * tier: its parent's, plus 1 or 2 if the parent has taken a detour up to and including this
 * child. The higher the tier the rarer the detours, and the last tier has none but those that a
 * counter forces.
 *
 * With <!ELEMENT list (list*)>, each child is a detour and the end tag is not. The root, at tier
 * 0, ends with a chance of 0.25 at each choice; its children, at tier 1, with 0.35; and a list
 * at tier 7 is always empty.
 *
 * A schema for prose may have thirty kinds of empty marker beside the one child that leads to text.
 * So the children that are nearest to text get at least half of the odds, and an element that is
 * still empty is slower to end. */
#pragma once

#include "schema/automaton.h"

enum { XY_LAST_TIER = 7 };

/* How many tiers a transition adds: 0 when it is no detour, 1 when it costs one more element
 * than need be, and 2 when it costs more. */
uint32_t xy_detour_tiers(xy_schema *schema, xy_automaton *automaton,
                         const xy_transition *transition);

/* Set `pool` and `schema`. */
typedef struct {
  xy_pool *pool;
  xy_schema *schema;
  unsigned char *levels_to_text; /* for each type; made on first use */
} xy_prior;

/* One weight for each transition of the state. With `is_empty`, the element has no content yet. */
void xy_prior_weights(xy_prior *prior, xy_automaton *automaton, uint32_t state, uint32_t tier,
                      bool is_empty, double *weights);

/* Do its facets leave a datatype no values? */
bool xy_is_barren(xy_schema *schema, const xy_datatype *datatype);
/* Does it require an attribute or a text whose datatype has no values? */
bool xy_needs_barren_leaf(xy_schema *schema, const xy_type *type);
