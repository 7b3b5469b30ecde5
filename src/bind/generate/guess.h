/* Lets a Lua function guess values from a leaf's name: see lua/xylem/guess/init.lua. */
#pragma once

#include "bind/generate/dist.h"

/* From the field "guesser" of the table at `index`, which is {choose, needs_context}; NULL if that
 * is nil. Call it after all else that adds to the table at `functions`. */
const xy_guesser *xy_read_guesser(lua_State *L, int index, xy_stage *stage, int functions);
