/* Decides whether any document can satisfy the constraints, and if none can, says which
 * conflict. */
#pragma once

#include "constraint/continuation/walk.h"

/* `walk` gives the constraints, limits and roots, and must have a test if there are bounds. When
 * the answer is no, `conflict` gets a description of a minimal set of bounds that cannot all
 * hold. */
bool xy_is_satisfiable(xy_walk *walk, bool *is_satisfiable, xy_buffer *conflict, xy_error *error);
