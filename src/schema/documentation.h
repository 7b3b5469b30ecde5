/* What a schema says of its parts for people to read. A description's "documentation" has an object
 * for each type or template that has any. There "" is its own, "name" that of a child and "@name"
 * that of an attribute, by their local names. */
#pragma once

#include "schema/schema.h"

/* A longer text is cut. */
enum { XY_LONGEST_DOCUMENTATION = 800 };

/* A member of a DTD's documentation, which is of comments. A model keeps none of them: they may be
 * those of a confidential document's internal subset, and to edit one should change no model. */
#define XY_OF_COMMENTS "#comments"

/* Adds a text with its white space collapsed, but for its line ends, unless the part has one. */
void xy_document(xy_pool *pool, json_t *documentation, const char *owner, const char *part,
                 xy_text text);
/* Of a part of a type or of the templates that it derives from. NULL if there is none. */
const char *xy_documentation_of(const xy_schema *schema, uint32_t type, const char *part);
/* Adds to `kept` all that xy_documentation_of can give for a type, but for comments. */
void xy_keep_documentation(xy_pool *pool, const xy_schema *schema, uint32_t type, json_t *kept);
