/* Turns descriptions into datatypes, and knows the names that a schema gives to some. */
#pragma once

#include "datatype/datatype.h"

typedef struct xy_datatype_table xy_datatype_table;

/* `named` maps names to descriptions, and may be NULL. Its names hide the built-in ones. */
xy_datatype_table *xy_datatype_table_new(xy_pool *pool, json_t *named, xy_escapes *escapes);
/* Lets QNames have the prefixes that `namespaces` binds, and lets the glossary bind more. */
void xy_datatype_table_use_prefixes(xy_datatype_table *glossary, json_t *namespaces);
/* Equal descriptions give the same datatype, which lives in the glossary's pool. */
const xy_datatype *xy_datatype_table_parse(xy_datatype_table *glossary, json_t *description,
                                           xy_error *error);
