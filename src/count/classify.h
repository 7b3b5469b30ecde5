/* Tells whether a schema is local (a name has one type, as in a DTD), single-type (a name has one
 * type within each content model, as in an XSD) or neither. That takes only the types that each
 * content model names. The wider classes are tested in grammar.h. */
#pragma once

#include "schema/schema.h"

typedef enum {
  XY_LOCAL,       /* a name has one type */
  XY_SINGLE_TYPE, /* a name has one type in each content model */
  XY_COMPETING,
} xy_locality;

/* Heeds only the types that some document has. `root` is a label, or XY_NONE for any. */
xy_locality xy_classify(xy_pool *pool, const xy_schema *schema, uint32_t root);
