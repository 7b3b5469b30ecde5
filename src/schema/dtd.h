/* Translates a DTD into a "description", the JSON form of the Lua notation, from which notation.c
 * builds a schema. The result belongs to `pool`. */
#pragma once

#include "base/json.h"
#include "xml/catalog.h"

json_t *xy_dtd_describe(xy_pool *pool, const char *path, const xy_catalog *catalog,
                        xy_error *error);

/* Both subsets of a document's DOCTYPE. `origin` says where they were found, and is left
 * alone if they declare no element. `copy` is as an xy_parser's. */
json_t *xy_doctype_describe(xy_pool *pool, const char *document, const char *copy,
                            const xy_catalog *catalog, const char **origin, xy_error *error);
