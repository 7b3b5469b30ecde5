/* The files of a schema, and the named components that they declare. */
#pragma once

#include "base/json.h"
#include "base/table.h"
#include "schema/xsd/tree.h"
#include "xml/reach.h"

typedef struct {
  const char *path;
  const xmlNode *root;
  const char *target; /* its namespace, or "" */
  bool is_chameleon;  /* it has none of its own, and takes that of the file that includes it */
} xy_file;

typedef enum {
  XY_A_TYPE,
  XY_AN_ELEMENT,
  XY_AN_ATTRIBUTE,
  XY_A_GROUP,
  XY_AN_ATTRIBUTE_GROUP,
} xy_component_kind;

typedef struct xy_component {
  xy_component_kind kind;
  const xmlNode *node; /* NULL for a built-in type */
  const xy_file *file;
  const char *local;
  struct xy_component *older; /* the one that it redefines */
  bool is_redefined;

  const char *name; /* in the description */
  bool is_begun, is_done, is_referred;
  XY_VECTOR(struct xy_component *) members; /* of the substitution group that it heads */
} xy_component;

/* A node, and the component that it is in. */
typedef struct {
  const xmlNode *node;
  xy_component *owner;
} xy_clause;

/* An import or include that has not been loaded: its file cannot be had, or it is a second import
 * of its namespace. */
typedef struct {
  const char *space, *base, *path, *problem;
  bool is_include;
} xy_spare_import;

/* Set the fields above `files`. */
typedef struct {
  xy_pool *pool;
  xy_parser *locator; /* decides which files are within reach */
  xy_error *error;

  XY_VECTOR(xy_file *) files;
  XY_VECTOR(xy_component *) components; /* in the order of loading */
  xy_table file_keys, component_keys;
  XY_VECTOR(xy_component *) current; /* for each key */
  XY_VECTOR(xy_spare_import) spares;
  xy_buffer key;
  unsigned depth;
} xy_sources;

/* Loads the main file, and all that it includes, imports and redefines. */
bool xy_sources_load(xy_sources *sources, const char *path);
/* The same for schemas that are already parsed. Each needs only its `path` and `root`. */
bool xy_sources_load_embedded(xy_sources *sources, const xy_file *schemas, uint32_t count);
/* `location` is as the file `base` gives it, or NULL. One that cannot be had is an error only when
 * something in the namespace is needed. */
bool xy_sources_import(xy_sources *sources, const char *base, const char *space,
                       const char *location);
const char *xy_sources_locate(xy_sources *sources, const char *base, const char *location,
                              xy_error *error);
/* Is the namespace built in, or has a file been loaded for it? */
bool xy_sources_cover(const xy_sources *sources, const char *space);
void xy_sources_declare(xy_sources *sources, xy_component component);
xy_component *xy_sources_get(xy_sources *sources, xy_component_kind kind, const char *space,
                             xy_text local);

/* Leaves the local part in `name`, and returns the namespace, or NULL. */
const char *xy_clause_space(xy_sources *sources, xy_clause clause, xy_text *name);
/* The component that a qualified name means where it stands, or NULL. */
xy_component *xy_clause_find(xy_sources *sources, xy_clause clause, xy_component_kind kind,
                             xy_text name);

/* Sets the error, with the clause's file and line. */
XY_PRINTF(3) void xy_clause_blame(xy_sources *sources, xy_clause clause, const char *format, ...);
#define xy_clause_fail(...) (xy_clause_blame(__VA_ARGS__), false)

static inline xy_clause xy_clause_of(xy_component *component) {
  return (xy_clause){component->node, component};
}

static inline xy_clause xy_clause_at(xy_clause clause, const xmlNode *node) {
  return (xy_clause){node, clause.owner};
}
