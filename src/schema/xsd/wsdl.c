/* Takes from a WSDL file, and those that it imports, the schemas in <types> and the elements that
 * its messages carry. */
#include "base/file.h"
#include "base/limits.h"
#include "schema/xsd/translator.h"
#include "schema/xsd/xsd.h"

typedef XY_VECTOR(xy_file) file_list;

/* A node's `root` here is the node itself, and its `path` that of the file that has it. */
typedef struct {
  xy_sources *sources;
  const char *path; /* of the first file */
  json_t *warnings;
  xy_table seen;      /* the real paths of the files that have been read */
  file_list schemas;  /* each <xs:schema> in a <types> */
  file_list imports;  /* each import of an XSD from outside those */
  file_list carriers; /* each node whose `element` is that of a message */
} service;

static bool is_in(const xmlNode *node, const char *space) {
  return node->ns && xmlStrEqual(node->ns->href, BAD_CAST space);
}

static bool is_wsdl(const xmlNode *node) {
  return is_in(node, "http://schemas.xmlsoap.org/wsdl/") ||
         is_in(node, "http://www.w3.org/ns/wsdl");
}

static const char *token_of(const service *s, const xmlNode *node, const char *attribute) {
  return xy_text_copy(s->sources->pool, xy_node_token(node, attribute));
}

static bool read_file(service *s, xy_file importer, const char *path, unsigned depth);

/* One that cannot be had may hold only bindings, which say nothing about messages. */
static bool follow_import(service *s, xy_file import, unsigned depth) {
  xy_error problem;
  const char *location = token_of(s, import.root, "location");
  const char *path = xy_sources_locate(s->sources, import.path, location, &problem);
  if (!path)
    xy_json_append(s->sources->pool, s->warnings,
                   json_sprintf("%s: leaving out an import: %s", import.path, problem.message));
  return !path || read_file(s, import, path, depth + 1);
}

static bool read_children(service *s, const char *path, const xmlNode *parent, unsigned depth) {
  xy_pool *pool = s->sources->pool;
  XY_EACH_CHILD (node, parent) {
    xy_file own = {path, node, .target = ""};
    const char *element = xy_node_value(node, "element");
    bool ok = true;
    if (is_in(node, XY_XSD_SPACE) && xy_node_is(node, "schema"))
      XY_PUSH(pool, s->schemas, own);
    else if (is_in(node, XY_XSD_SPACE) && xy_node_is(node, "import"))
      XY_PUSH(pool, s->imports, own);
    else if (is_wsdl(node) && xy_node_is(node, "import include") && xy_node_value(node, "location"))
      ok = follow_import(s, own, depth);
    else if (is_wsdl(node) && element && *element != '#')
      XY_PUSH(pool, s->carriers, own);
    else if (is_wsdl(node) && xy_node_is(node, "types message interface operation"))
      ok = read_children(s, path, node, depth);
    if (!ok)
      return false;
  }
  return true;
}

/* WSDL 1.1 lets an <import> name an XSD. The first file has no `importer`. */
static bool read_file(service *s, xy_file importer, const char *path, unsigned depth) {
  xy_sources *sources = s->sources;
  const char *real = xy_real_path(sources->pool, path);
  bool is_new;
  xy_table_add(&s->seen, xy_text_of(real ? real : path), &is_new);
  if (!is_new)
    return true;
  if (depth == XY_MAX_SCHEMA_FILE_DEPTH)
    return xy_fail(sources->error,
                   "%s: files include each other over %u deep (limit include-depth)", path, depth);
  const xmlNode *root =
      xy_xsd_parse_embedded(sources->pool, path, sources->locator->catalog, sources->error);
  if (root && importer.root && is_in(root, XY_XSD_SPACE)) {
    XY_PUSH(sources->pool, s->imports, importer);
    return true;
  }
  return root && (is_wsdl(root) && xy_node_is(root, "definitions description")
                      ? read_children(s, path, root, depth)
                      : xy_fail(sources->error,
                                "%s: this is not WSDL: its root must be <definitions> of version "
                                "1.1, or <description> of 2.0",
                                path));
}

static bool load_schemas(service *s) {
  xy_sources *sources = s->sources;
  if (!xy_sources_load_embedded(sources, s->schemas.at, s->schemas.count))
    return false;
  XY_EACH (import, s->imports) {
    const char *location =
        token_of(s, import->root, is_wsdl(import->root) ? "location" : "schemaLocation");
    if (!xy_sources_import(sources, import->path, token_of(s, import->root, "namespace"),
                           *location ? location : NULL))
      return false;
  }
  const char *problem = sources->spares.count > 0 ? sources->spares.at->problem : NULL;
  return sources->files.count > 0 ||
         xy_fail(sources->error, "%s: it has no schema%s%s", s->path,
                 problem ? " that can be read: " : " in its <types>", problem ? problem : "");
}

static json_t *describe(xy_pool *home, xy_translator *t, service *s) {
  XY_VECTOR(xy_component *) elements = {0};
  XY_EACH (carrier, s->carriers) {
    xy_component owner = {XY_AN_ELEMENT, carrier->root, .file = carrier};
    XY_PUSH(t->pool, elements,
            xy_clause_find(&t->sources, xy_clause_of(&owner), XY_AN_ELEMENT,
                           xy_node_token(carrier->root, "element")));
    if (!XY_LAST(elements))
      return NULL;
  }
  json_t *description = xy_xsd_description(home, t, s->warnings);
  if (!description)
    return NULL;
  json_t *main = xy_json_set(t->pool, description, "main", json_array());
  if (elements.count == 0)
    xy_json_append(t->pool, s->warnings,
                   json_sprintf("%s: no message names an element, as in the RPC style, so the "
                                "roots are those of its schemas",
                                s->path));
  xy_table names = xy_table_in(t->pool);
  XY_EACH (element, elements)
    if (xy_table_add(&names, xy_text_of((*element)->name), NULL) == json_array_size(main))
      xy_json_append(t->pool, main, json_string((*element)->name));
  return description;
}

json_t *xy_wsdl_describe(xy_pool *pool, const char *path, const xy_catalog *catalog,
                         json_t *warnings, xy_error *error) {
  xy_parser locator = {xy_pool_new(pool), path, catalog, XY_OPEN_ANY, .error = error};
  xy_translator t = {locator.pool, .sources = {locator.pool, &locator, .error = error}};
  service s = {&t.sources, path, warnings, .seen = xy_table_in(t.pool)};
  bool ok = read_file(&s, (xy_file){0}, path, 0) && load_schemas(&s);
  json_t *description = ok ? describe(pool, &t, &s) : NULL;
  xy_pool_free(t.pool);
  if (!description || json_array_size(json_object_get(description, "root")) > 0)
    return description;
  xy_error_set(error, XY_FAILED,
               "%s: its schemas declare no global element, as when messages are in the RPC style; "
               "declare one for each message",
               path);
  return NULL;
}
