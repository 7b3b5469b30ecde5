/* Valid skeletons that Java's Xerces refuses. A bare schema has no corpus to be faithful to, so its
 * generator would rather draw another.
 *
 * Once a content model repeats a group, Xerces keeps one counter for each bounded wildcard, and for
 * each bounded element that only sequences lead to. The counter belongs to the type: every start
 * tag of that type zeroes it, and every end tag wants it within bounds, whichever branch was taken.
 * Xerces also wants a scope of its key within each scope of a keyref, even with nothing to refer.
 */
#pragma once

#include "generate/skeleton/skeleton.h"

/* Tests a finished skeleton. A large one passes, since another would fare no better. */
bool xy_xerces_would_refuse(xy_skeleton *skeleton, bool *meets, xy_error *error);
