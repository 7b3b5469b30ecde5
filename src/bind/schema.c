#include "bind/bind.h"
#include "schema/dtd.h"
#include "schema/root.h"
#include "schema/xsd/xsd.h"

/* In a notation, `root` may name any type; elsewhere it chooses among the global ones. */
static void widen_root(xy_pool *pool, json_t *description, const char *root) {
  const char *name;
  json_t *types = json_object_get(description, "types"), *type;
  if (!root || !xy_states_its_roots(description))
    return;
  json_object_foreach (types, name, type)
    if (strcmp(name, root) == 0)
      xy_json_set(pool, description, "root", json_string(root));
}

static json_t *describe(lua_State *L, xy_pool *scratch, const char **origin, json_t *warnings,
                        xy_error *error) {
  enum { TABLE, NOTATION, DTD, XSD, WSDL, DOCUMENT };
  static const char *const languages[] = {"table", "notation", "dtd", "xsd",
                                          "wsdl",  "document", NULL};
  int language = luaL_checkoption(L, 1, NULL, languages);
  if (language == TABLE)
    return xy_to_json(L, 2, scratch, error);
  const char *path = luaL_checkstring(L, 2);
  if (language == NOTATION)
    return xy_run_notation(scratch, path, xy_text_of(luaL_checkstring(L, 4)), error);
  const xy_catalog *catalog = xy_catalog_field(L, 3, scratch, error);
  if (!catalog)
    return NULL;
  if (language == DTD)
    return xy_dtd_describe(scratch, path, catalog, error);
  if (language == XSD || language == WSDL)
    return (language == XSD ? xy_xsd_describe : xy_wsdl_describe)(scratch, path, catalog, warnings,
                                                                  error);
  const char *copy = luaL_optstring(L, 4, NULL);
  json_t *doctype = xy_doctype_describe(scratch, path, copy, catalog, origin, error);
  return !doctype || *origin
             ? doctype
             : xy_xsd_of_document(scratch, path, copy, catalog, origin, warnings, error);
}

/* schema(language, source, {root, catalogs}, [text]): the schema, for a document where it was
 * found, and warnings. A failure ends in whether there is no schema to be found. */
static int new_schema(lua_State *L) {
  luaL_checktype(L, 3, LUA_TTABLE);
  xy_pool *scratch = xy_push_scratch(L);
  xy_error error;
  const char *origin = NULL, *root = xy_string_field(L, 3, "root");
  json_t *warnings = xy_json_own(scratch, json_array());
  json_t *description = describe(L, scratch, &origin, warnings, &error);
  if (!description) {
    int count = xy_push_failure(L, &error);
    lua_pushboolean(L, error.fault == XY_UNFOUND);
    return count + 1;
  }
  widen_root(scratch, description, root);
  xy_object *object = xy_push_object(L, XY_SCHEMA, 0);
  xy_schema *schema = xy_schema_new(object->pool, description, &error);
  uint32_t label;
  if (!schema || (root && !xy_root_find(schema, root, &label, &error))) {
    if (lua_type(L, 2) == LUA_TSTRING && !xy_starts_with(error.message, lua_tostring(L, 2)))
      xy_error_prefix(&error, "%s: ", lua_tostring(L, 2));
    return xy_finish_object(L, object, NULL, &error);
  }
  object->self = schema;
  lua_pushstring(L, origin);
  xy_push_json(L, warnings);
  return 3;
}

/* xsd_files(path, {catalogs}): see xy_xsd_files. */
static int xsd_files(lua_State *L) {
  const char *path = luaL_checkstring(L, 1);
  luaL_checktype(L, 2, LUA_TTABLE);
  xy_pool *scratch = xy_push_scratch(L);
  xy_error error;
  const xy_catalog *catalog = xy_catalog_field(L, 2, scratch, &error);
  json_t *files = catalog ? xy_xsd_files(scratch, path, catalog, &error) : NULL;
  if (!files)
    return xy_push_failure(L, &error);
  xy_push_json(L, files);
  return 1;
}

static int get_description(lua_State *L) {
  xy_push_json(L, ((xy_schema *)xy_check_self(L, 1, XY_SCHEMA))->description);
  return 1;
}

static int has_namespaces(lua_State *L) {
  lua_pushboolean(L, ((xy_schema *)xy_check_self(L, 1, XY_SCHEMA))->names.has_spaces);
  return 1;
}

/* schema:find_root([name]) */
static int find_root(lua_State *L) {
  xy_schema *schema = xy_check_self(L, 1, XY_SCHEMA);
  xy_error error;
  uint32_t label;
  if (!xy_root_find(schema, luaL_optstring(L, 2, NULL), &label, &error))
    return xy_push_failure(L, &error);
  lua_pushstring(L, xy_label_name(schema, label));
  return 1;
}

/* schema:root_candidates(): see xy_root_candidates. Each is {name, local_label}. */
static int list_root_candidates(lua_State *L) {
  const xy_schema *schema = xy_check_self(L, 1, XY_SCHEMA);
  xy_indices candidates = xy_root_candidates(schema, xy_push_scratch(L));
  lua_newtable(L);
  XY_EACH (number, candidates) {
    const xy_type *type = &schema->types.at[*number];
    lua_newtable(L);
    xy_set_string(L, "name", type->name);
    xy_set_string(L, "local_label", schema->names.labels.at[type->label].local);
    xy_append(L);
  }
  return 1;
}

void xy_open_schema(lua_State *L) {
  static const luaL_Reg methods[] = {{"description", get_description},
                                     {"find_root", find_root},
                                     {"root_candidates", list_root_candidates},
                                     {"has_namespaces", has_namespaces},
                                     {NULL, NULL}};
  static const luaL_Reg functions[] = {
      {"schema", new_schema}, {"xsd_files", xsd_files}, {NULL, NULL}};
  xy_define_class(L, XY_SCHEMA, methods);
  luaL_setfuncs(L, functions, 0);
}
