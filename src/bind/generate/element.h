/* A script's `compute`, `edit` and `accept`, and the elements that the last two are shown. */
#pragma once

#include "bind/generate/dist.h"
#include "generate/tree/mend.h"

/* From the fields "formulas", "edits", "accept", "mender", "origin" and "verify" of the table at
 * `index`. The functions go in the table at `functions`. */
void xy_read_tree_options(lua_State *L, int index, xy_stage *stage, int functions,
                          xy_tree_options *options);

/* These two are for the element at index 1. */
xy_holder *xy_holder_of_element(lua_State *L);
bool xy_mend_through_element(lua_State *L, const xy_mend *mends, uint32_t count, uint64_t seed);
