/* Builds datatypes from their JSON descriptions (docs/datatypes.md) and caches them. A description
 * may refer to a type that the schema has named. */
#pragma once

#include "datatype/datatype.h"

typedef struct xy_datatype_table xy_datatype_table;

/* `named` maps names to descriptions, and may be NULL. Its names hide the built-in ones. */
xy_datatype_table *xy_datatype_table_new(xy_pool *pool, json_t *named, xy_escapes *escapes);
/* Lets generated QNames use the prefixes that `namespaces` binds. The table adds a binding to it
 * when a pattern allows none of those. */
void xy_datatype_table_use_prefixes(xy_datatype_table *table, json_t *namespaces);
/* Equal descriptions give the same datatype, which lives in the table's pool. */
const xy_datatype *xy_datatype_table_parse(xy_datatype_table *table, json_t *description,
                                           xy_error *error);
