/* How a document writes its names: with the corpus's prefixes, or else the schema's.
 *
 * A namespace is written in one of two ways. With a prefix, it is declared on the root if it is
 * usual, and else on each element that needs it. As the default namespace, it is declared on
 * each element whose parent is in another. So a tag depends only on its type and its parent's. */
#pragma once

#include "model/model.h"

/* How one namespace is written. */
typedef struct {
  const char *prefix; /* never NULL, since an attribute needs one */
  bool is_default, is_at_root;
} xy_space_habit;

typedef struct {
  const xy_schema *schema;
  xy_space_habit *spaces;
  bool has_default;
  bool has_qnames;         /* values may use any of the schema's prefixes */
  bool has_qnames_at_root; /* the root declares those, and not each element that has such a value */
  const char *location;    /* an xsi: attribute for the root, as in "schemaLocation=...", or NULL */
  bool is_only_uri;        /* that is just the URI, for the namespace of whichever root it is on */
} xy_prefixes;

/* `wished` is NULL, or has a script's namespace for each of some prefixes; "" is the default one.
 * `location` is NULL, or the URI of the schema. */
xy_prefixes *xy_prefixes_new(xy_pool *pool, const xy_model *model, json_t *wished,
                             const char *location, xy_error *error);

void xy_put_element_name(xy_buffer *out, const xy_prefixes *prefixes, uint32_t label);
void xy_put_attribute_name(xy_buffer *out, const xy_prefixes *prefixes, uint32_t label);
/* The namespace declarations and xsi: attributes of a start tag. `parent` is a type. */
void xy_put_instance_attributes(xy_buffer *out, const xy_prefixes *prefixes, uint32_t parent,
                                uint32_t type);
