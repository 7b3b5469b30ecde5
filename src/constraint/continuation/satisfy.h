/* Decides whether any document can satisfy the constraints, and if none can, says which conflict.
 * Likewise for the documents that begin with a given trace. */
#pragma once

#include "constraint/continuation/walk.h"

/* `walk` gives the constraints, limits and roots, and must have a test if there are bounds. When
 * the answer is no, `conflict` gets a description of a minimal set of bounds that cannot all
 * hold. */
bool xy_is_satisfiable(xy_walk *walk, bool *is_satisfiable, xy_buffer *conflict, xy_error *error);

typedef enum { XY_OTHER_ROOT, XY_BY_COUNT, XY_BY_DEPTH, XY_BY_NODES, XY_BY_CONSTRAINTS } xy_refusal;

extern const char *const xy_refusal_names[];

typedef XY_VECTOR(const xy_transition *) xy_transitions;

/* Why a walk that has taken the transitions of `prefix` does not allow `next`: the kind of reason,
 * and in `words` the reason itself. */
bool xy_explain_refusal(xy_walk *walk, xy_transitions prefix, const xy_transition *next,
                        xy_refusal *kind, xy_buffer *words, xy_error *error);
