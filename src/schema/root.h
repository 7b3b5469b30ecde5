/* Finds the element that documents are to have as their root: the one that the user names, or else
 * the schema's one obvious candidate. */
#pragma once

#include "schema/schema.h"

/* Is it a notation that names its roots? An XSD's are only its global elements. */
static inline bool xy_states_its_roots(const json_t *description) {
  return json_object_get(description, "root") && !json_object_get(description, "main");
}

/* The global types that are most like a root, and equally so. */
xy_indices xy_root_candidates(const xy_schema *schema, xy_pool *pool);
/* The label of the global type called `name`, by its label or its own name. With a NULL name, of
 * the one obvious root: an error lists the candidates when there is not exactly one. */
bool xy_root_find(xy_schema *schema, const char *name, uint32_t *label, xy_error *error);
