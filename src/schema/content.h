/* Parses content models, such as "(title, author{1,5})", into trees of particles (schema.h). The
 * syntax is a DTD's, over the names of types and groups, with counts in braces and '&' for an
 * all-group. */
#pragma once

#include "schema/schema.h"

/* What the content models of one schema share. Its types must have all but their content. */
typedef struct {
  xy_pool *scratch;
  xy_schema *schema;
  const json_t *groups;
  xy_table shared_keys; /* the particles that several content models use */
  xy_indices shared;    /* XY_NONE while one is being parsed */
  unsigned nesting;
  xy_error *error;
} xy_contents;

/* Sets the type's `content` and `particle`. */
bool xy_content_parse(xy_contents *contents, xy_type *type, const char *text);
/* A new particle for one element: of the type, or of whatever may appear in its place. */
uint32_t xy_content_reference(xy_contents *contents, uint32_t type);
/* Groups that use each other can multiply. Call it when all content is parsed. */
bool xy_contents_check_size(const xy_contents *contents);
