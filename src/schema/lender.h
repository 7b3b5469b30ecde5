/* Supplies entities to documents that are read without a schema: those that are known already, and
 * else those of the DTD that the document names. */
#pragma once

#include "base/json.h"
#include "xml/catalog.h"

typedef struct {
  xy_pool *pool;
  const xy_catalog *catalog;
  json_t *entities; /* by name; it is added to */
  const char *path; /* of the document in hand, while its DTD may still be read; else NULL */
} xy_entity_lender;

/* NULL, with an error, if there is none of that name. */
json_t *xy_lend_entity(xy_entity_lender *lender, const char *name, xy_error *error);
