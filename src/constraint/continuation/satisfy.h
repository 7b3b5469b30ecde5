/* Can any document satisfy the constraints? */
#pragma once

#include "constraint/continuation/walk.h"

/* `walk` gives the constraints, limits and roots, and must have a test if there are bounds. When
 * the answer is no, it writes the demands of a set of bounds that conflict, none of which can be
 * left out. */
bool xy_is_satisfiable(xy_walk *walk, bool *is_satisfiable, xy_buffer *conflict, xy_error *error);
