/* Sets of Unicode characters, stored as ranges: [a-cx] is {{'a', 'c'}, {'x', 'x'}}. */
#pragma once

#include "base/text.h"

enum { XY_LAST_CHAR = 0x10FFFF };

typedef struct {
  uint32_t low, high; /* both included */
} xy_range;

/* The ranges are sorted, and neither overlap nor touch. Empty when zeroed. */
typedef XY_VECTOR(xy_range) xy_charset;

/* Wraps a constant array of ranges as a read-only set. */
#define XY_CHARSET(ranges) ((xy_charset){(xy_range *)(ranges), XY_COUNT(ranges), 0})

/* The characters that XML allows. */
xy_charset xy_charset_xml(void);
xy_charset xy_charset_range(xy_pool *pool, uint32_t low, uint32_t high);
xy_charset xy_charset_union(xy_pool *pool, xy_charset a, xy_charset b);
xy_charset xy_charset_complement(xy_pool *pool, xy_charset set);
xy_charset xy_charset_difference(xy_pool *pool, xy_charset a, xy_charset b);
xy_charset xy_charset_intersection(xy_pool *pool, xy_charset a, xy_charset b);
/* Appends a range, which must not start before the set's last range starts. */
void xy_charset_extend(xy_pool *pool, xy_charset *set, xy_range range);

bool xy_charset_contains(xy_charset set, uint32_t c);
uint32_t xy_charset_size(xy_charset set);
uint32_t xy_charset_nth(xy_charset set, uint32_t index);
