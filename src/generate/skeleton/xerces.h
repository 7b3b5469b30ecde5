/* Detects valid skeletons that Java's Xerces wrongly refuses, so that the caller can draw
 * another. This applies only to an XSD without a corpus, where there are no learned frequencies
 * to distort.
 *
 * Once a content model repeats a group, Xerces keeps one counter for each bounded wildcard, and
 * for each bounded element that only sequences lead to. The counter belongs to the type: every
 * start tag of that type zeroes it, and every end tag wants it within bounds, whichever branch
 * was taken.
 *
 * Xerces also wants each element that has a keyref to contain an element that has its key, even
 * when nothing refers to the key. */
#pragma once

#include "generate/skeleton/skeleton.h"

/* Tests a finished skeleton. A large one always passes, since another would fare no better. */
bool xy_xerces_would_refuse(xy_skeleton *skeleton, bool *is_refused, xy_error *error);
