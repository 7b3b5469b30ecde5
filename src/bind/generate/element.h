/* A script's `compute`, `edit` and `accept`, and the elements that the last two are shown. */
#pragma once

#include "bind/generate/dist.h"

/* From the fields "formulas", "edits", "accept", "origin" and "verify" of the table at `index`. The
 * functions go in the table at `functions`. */
void xy_read_tree_options(lua_State *L, int index, xy_stage *stage, int functions,
                          xy_tree_options *options);
