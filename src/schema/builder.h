/* What notation.c, type.c and graph.c share while they build a schema from its "description": the
 * JSON form of the Lua notation (docs/schemas.md). */
#pragma once

#include "domain/datatype_table.h"
#include "schema/content.h"

typedef struct {
  json_t *description;
  json_t *text; /* the description of its datatype, or NULL */
  bool is_begun, is_done;
} xy_draft;

typedef struct {
  xy_schema *schema;
  xy_pool *scratch;
  xy_datatype_table *datatype_table;
  xy_contents contents;
  xy_draft *drafts; /* for each type */
  unsigned depth;
  xy_error *error;
} xy_builder;

/* A type is read in two steps. The first gives it what content models need to know of it. The
 * second gives it the rest, and first completes the types that it takes after. */
bool xy_type_declare(xy_builder *builder, uint32_t type);
bool xy_type_complete(xy_builder *builder, uint32_t type);

bool xy_read_attribute(xy_builder *builder, const char *name, json_t *description,
                       xy_attribute *attribute);
/* An explicit automaton. */
bool xy_read_graph(xy_builder *builder, xy_type *type, json_t *arcs);
/* From the key "p"; negative when there is none. */
bool xy_read_probability(xy_builder *builder, const json_t *object, double *probability);

static inline bool xy_find_type(xy_builder *builder, const char *name, uint32_t *type) {
  *type = xy_table_find(&builder->schema->type_names, xy_text_of(name));
  return *type != XY_NONE ||
         xy_fail(builder->error, "there is no type '%s'; add it to 'types'", name);
}
