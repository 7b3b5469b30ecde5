/* Probabilities for types about which neither a corpus nor the schema says anything. They give
 * small, varied documents that surely end.
 *
 * A transition is a detour when it makes the document larger than it need be. An element's tier
 * rises with each ancestor that had taken one on the way to it. The higher the tier the rarer the
 * detours, and the last tier has none but those that a counter forces. */
#pragma once

#include "schema/automaton.h"

enum { XY_LAST_TIER = 7 };

/* How many tiers a transition is worth: 0 when it is no detour, and 2 for a long one. */
uint32_t xy_detour_tiers(xy_schema *schema, xy_automaton *automaton,
                         const xy_transition *transition);
/* One weight for each transition of the state. */
void xy_prior_weights(xy_schema *schema, xy_automaton *automaton, uint32_t state, uint32_t tier,
                      double *weights);

/* Does it require an attribute or a text whose datatype has no values? */
bool xy_needs_barren_leaf(xy_schema *schema, const xy_type *type);
