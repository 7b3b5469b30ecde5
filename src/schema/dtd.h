/* Translates DTDs into descriptions, which belong to `pool`. */
#pragma once

#include "base/json.h"
#include "xml/catalog.h"

json_t *xy_dtd_describe(xy_pool *pool, const char *path, const xy_catalog *catalog,
                        xy_error *error);

/* Both subsets of a document's DOCTYPE. `origin` says where they were found, and is left
 * alone if they declare no element. */
json_t *xy_doctype_describe(xy_pool *pool, const char *document, const xy_catalog *catalog,
                            const char **origin, xy_error *error);
