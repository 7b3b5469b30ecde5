/* Translates XML Schema 1.0 into a "description", the JSON form of the Lua notation, from which
 * schema/notation.c builds a schema. The result belongs to `pool`. Warnings are added to the array
 * `warnings`. */
#pragma once

#include "base/json.h"
#include "xml/catalog.h"

json_t *xy_xsd_describe(xy_pool *pool, const char *path, const xy_catalog *catalog,
                        json_t *warnings, xy_error *error);

/* The schemas that a WSDL 1.1 or 2.0 file holds or imports. The description's "main" lists the
 * elements of its messages, if they name any. */
json_t *xy_wsdl_describe(xy_pool *pool, const char *path, const xy_catalog *catalog,
                         json_t *warnings, xy_error *error);

/* The schema's files, the main one first, as {path, notations}. A notation, which no description
 * has, is {space, name, public, system}. */
json_t *xy_xsd_files(xy_pool *pool, const char *path, const xy_catalog *catalog, xy_error *error);

/* The schema that a document's root names with xsi:schemaLocation or xsi:noNamespaceSchemaLocation.
 * `origin` says where it was found. `copy` is as an xy_parser's. */
json_t *xy_xsd_of_document(xy_pool *pool, const char *document, const char *copy,
                           const xy_catalog *catalog, const char **origin, json_t *warnings,
                           xy_error *error);
