/* Builds a small automaton that approximates a content model, for when the exact one without
 * counters (schema/unfold.h) would be too large. For the all-group (a & b), xy_widen accepts more,
 * (a | b)*, and xy_narrow accepts less, (a, b).
 *
 * Both return false, and the automaton is not to be used, if a child's name does not determine its
 * declared type: if there is a wildcard, or two declarations share a name. xy_narrow also returns
 * false unless the content is one all-group whose members can each be a single element. */
#pragma once

#include "schema/unfold.h"

/* Accepts more: the children in any order and number, from one state. */
bool xy_widen(xy_pool *pool, xy_schema *schema, uint32_t type, xy_unfolded *unfolded);
/* Accepts less: the members of an all-group in the order of their declaration. */
bool xy_narrow(xy_pool *pool, xy_schema *schema, uint32_t type, xy_unfolded *unfolded);
