/* The classes of characters that XSD's patterns name. */
#pragma once

#include "base/table.h"
#include "regex/charset.h"

/* Keeps the sets that have been asked for. Empty when its table is. */
typedef struct {
  xy_table names;
  XY_VECTOR(xy_charset) sets;
} xy_escapes;

/* What an escape stands for: "s", "i", "c", "d", "w", or a category or block as in "p{Lu}". False
 * when there is no such escape. */
bool xy_escapes_find(xy_escapes *escapes, const char *name, xy_charset *set);

/* The part of a class that all validators agree on, or the whole if there is no such part.
 * `source` is the class as a pattern spells it. */
xy_charset xy_class_undisputed(xy_pool *pool, xy_text source, xy_charset set);
