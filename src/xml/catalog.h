/* Finds the local file behind a public or system identifier. Nothing comes from a network. */
#pragma once

#include "base/error.h"
#include "base/text.h"

typedef struct xy_catalog xy_catalog;

xy_catalog *xy_catalog_new(xy_pool *pool);
/* Adds an XML catalog, to be searched after those added before. */
bool xy_catalog_add(xy_catalog *catalog, const char *path, xy_error *error);

/* Each returns a path in `pool`, or NULL. Either identifier may be NULL. */
const char *xy_catalog_resolve(const xy_catalog *catalog, xy_pool *pool, const char *public_id,
                               const char *system_id);
const char *xy_uri_to_path(xy_pool *pool, const char *uri);

/* An absolute file: URI. Versions of libxml2 differ on whether any other form has escapes. */
const char *xy_path_to_uri(xy_pool *pool, const char *path);
/* A location as a URI. One that is a relative path starts from the folder of the file `base`. */
const char *xy_uri_beside(xy_pool *pool, const char *base, const char *location);
