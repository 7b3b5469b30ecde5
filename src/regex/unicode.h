/* The character classes that XSD's patterns name by an escape, such as \d and \p{Lu}. */
#pragma once

#include "base/table.h"
#include "regex/charset.h"

/* A cache of the sets looked up so far. To make one, give `names` an empty table. */
typedef struct {
  xy_table names;
  XY_VECTOR(xy_charset) sets;
} xy_escapes;

/* The set for an escape, named without its backslash: "s", "i", "c", "d", "w", or a category or
 * block as in "p{Lu}". False when there is no such escape. */
bool xy_escapes_find(xy_escapes *escapes, const char *name, xy_charset *set);

/* The characters of a class that libxml2 and Xerces both put in it, or the whole class if there are
 * none. `source` is the class as the pattern has it, such as "[^\d]". */
xy_charset xy_class_undisputed(xy_pool *pool, xy_text source, xy_charset set);
