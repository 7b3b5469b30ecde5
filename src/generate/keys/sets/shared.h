/* In tangled sets (see graph.h), places the values that must be shared, before any set draws its
 * own.
 *
 * Say that A and B are both keys, and each is included in the other. Neither can be filled first,
 * so each value is pushed up into both at once. Every set takes the values already placed, oldest
 * first, before it asks for a new one. Over one domain the sets then hold nested prefixes of one
 * sequence, so none needs more room than the validity graph promised. Narrow domains choose first.
 */
#pragma once

#include "generate/keys/sets/graph.h"
#include "generate/keys/sets/push.h"

/* For each source of restricted lists of IDREFs, `known_lists` gets a value that fits it. */
bool xy_place_shared_values(xy_pusher *pusher, xy_set_graph graph, uint32_t *known_lists);
