/* libxml2 and Jansson can lose a failed allocation, and go on with a character or a field missing.
 * So their allocators are watched, and xylem unwinds before it makes any use of what they gave. */
#pragma once

#include <stdbool.h>

/* Leaves alone an allocator that the host program has set. */
void xy_shortage_watch(void);
/* For a failure in an allocator that is not watched. */
void xy_shortage_note(void);
/* Has one of their allocations failed since this was last asked? */
bool xy_shortage_take(void);
