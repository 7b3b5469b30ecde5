/* Names. A label stands for an expanded name, "{namespace}local" or "local", which is its key. It
 * also has the spelling that messages show. A schema with no namespaces, as a DTD is, takes a
 * prefix for a part of the name. */
#pragma once

#include "base/json.h"
#include "base/table.h"

#define XY_XML_SPACE "http://www.w3.org/XML/1998/namespace"
#define XY_XSI_SPACE "http://www.w3.org/2001/XMLSchema-instance"

/* Every schema numbers these first. */
enum { XY_NO_SPACE, XY_XML, XY_XSI };

typedef struct {
  const char *shown, *local;
  uint32_t space;
} xy_label;

/* A name that a document has. Either part is XY_NONE when the schema lacks it. */
typedef struct {
  uint32_t label, space;
} xy_name;

typedef struct {
  xy_pool *pool;
  bool has_spaces;
  xy_table keys, spaces;
  XY_VECTOR(xy_label) labels;
  json_t *bindings;       /* from prefixes to namespaces, or NULL */
  uint32_t default_space; /* of the elements that are spelt without a prefix */
  xy_buffer key;
} xy_names;

/* `bindings` is NULL for a schema with no namespaces. */
bool xy_names_start(xy_names *names, xy_pool *pool, json_t *bindings, xy_error *error);
/* Numbers the namespaces that have been bound since. */
void xy_names_add_bound(xy_names *names);

/* The label of "local", "prefix:local" or "{namespace}local". */
bool xy_names_read(xy_names *names, xy_text spelling, bool is_attribute, uint32_t *label,
                   xy_error *error);
uint32_t xy_names_add(xy_names *names, uint32_t space, xy_text local, xy_text shown);
/* XY_NONE when the schema lacks the name. `space` may be NULL. */
uint32_t xy_names_find(xy_names *names, const char *space, xy_text local);
/* A prefix of the schema's for the namespace, or NULL. */
const char *xy_names_prefix(const xy_names *names, uint32_t space);
/* Does a name that a user wrote mean this label? It may leave the namespace out. */
bool xy_names_match(const xy_names *names, uint32_t label, const char *name);

static inline xy_name xy_name_of(const xy_names *names, uint32_t label) {
  return (xy_name){label, names->labels.at[label].space};
}

static inline const char *xy_space_name(const xy_names *names, uint32_t space) {
  return xy_table_key(&names->spaces, space).at;
}

static inline void xy_put_expanded(xy_buffer *out, const char *space, xy_text local) {
  if (space && *space) {
    xy_put_byte(out, '{');
    xy_put_string(out, space);
    xy_put_byte(out, '}');
  }
  xy_put(out, local);
}

/* Takes "prefix:" off a name, and returns the prefix, which is empty when there is none. */
xy_text xy_take_prefix(xy_text *name);

/* Is this "xmlns" or "xmlns:prefix"? */
bool xy_is_declaration(const char *attribute);
