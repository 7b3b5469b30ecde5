/* An explorer shows a generator's moves to lua/xylem/complete/, which documents their fields. Its
 * methods raise on any failure. */
#include "bind/explorer.h"
#include "analysis/lexicon.h"
#include "schema/documentation.h"

static int new_explorer(lua_State *L) {
  xy_generator *generator = xy_check_generator(L, 1);
  xy_object *object = xy_push_object(L, XY_EXPLORER, 1);
  xy_explorer *explorer = object->self = XY_NEW(object->pool, xy_explorer, 1);
  *explorer = (xy_explorer){object->pool, generator, .keeps_all = true};
  xy_explorer_start(explorer);
  return 1;
}

void xy_push_indices(lua_State *L, const xy_indices *indices) {
  lua_createtable(L, (int)indices->count, 0);
  for (uint32_t i = 0; i < indices->count; i++) {
    lua_pushinteger(L, indices->at[i]);
    xy_append(L);
  }
}

/* {is_negated, spaces}, the latter as a set. */
static void push_wildcard(lua_State *L, const xy_names *names, const xy_wildcard *wildcard) {
  lua_newtable(L);
  xy_set_flag(L, "is_negated", wildcard->is_negated);
  lua_newtable(L);
  XY_EACH (space, wildcard->spaces)
    xy_set_flag(L, xy_space_name(names, *space), true);
  lua_setfield(L, -2, "spaces");
}

static void set_child(lua_State *L, const xy_schema *schema, const xy_type *type) {
  xy_set_integer(L, "type", type->origin);
  if (xy_names_its_template(schema, type))
    xy_set_integer(L, "like", schema->types.at[type->like].label);
  if (type->is_nilled)
    xy_set_flag(L, "is_nilled", true);
  if (type->wildcard) {
    push_wildcard(L, &schema->names, type->wildcard);
    lua_setfield(L, -2, "wildcard");
  }
}

static void push_move(lua_State *L, const xy_chain *chain, const xy_explored_move *move) {
  const xy_transition *transition = chain->origins.at[move->edge].transition;
  lua_createtable(L, 0, 8);
  xy_set_string(L, "kind", xy_transition_kinds[transition->kind]);
  xy_set_number(L, "p", move->probability);
  xy_set_integer(L, "order", move->edge);
  if (transition->label != XY_NONE)
    xy_set_integer(L, "label", transition->label);
  if (move->next != XY_NONE)
    xy_set_integer(L, "next", move->next);
  if (xy_is_leaf(transition))
    xy_set_integer(L, "source", chain->edges.at[move->edge].bin - XY_FIRST_SOURCE_BIN);
  if (move->child == XY_NONE)
    return;
  xy_set_integer(L, "child", move->child);
  set_child(L, chain->schema, &chain->schema->types.at[transition->child]);
}

static uint32_t check_configuration(lua_State *L, const xy_explorer *explorer) {
  lua_Integer number = luaL_checkinteger(L, 2);
  luaL_argcheck(L, number >= 0 && number < explorer->configurations.count, 2,
                "there is no such configuration");
  return (uint32_t)number;
}

/* explorer:moves(configuration) */
static int list_moves(lua_State *L) {
  xy_explorer *explorer = xy_check_self(L, 1, XY_EXPLORER);
  uint32_t number = check_configuration(L, explorer);
  xy_error error;
  if (!xy_explorer_expand(explorer, number, &error))
    return xy_raise(L, &error);
  const xy_configuration *own = &explorer->configurations.at[number];
  lua_createtable(L, (int)own->moves.count, 2);
  for (uint32_t i = 0; i < own->moves.count; i++) {
    push_move(L, explorer->generator->chain, &own->moves.at[i]);
    xy_append(L);
  }
  xy_set_integer(L, "owed", xy_explorer_owed(explorer, number));
  xy_set_string(L, "content",
                xy_content_names[xy_type_at(explorer->generator->chain, own->node)->content]);
  return 1;
}

static xy_schema *check_schema(lua_State *L) {
  return ((xy_explorer *)xy_check_self(L, 1, XY_EXPLORER))->generator->chain->schema;
}

/* explorer:label(namespace, name): its number, or nothing. */
static int find_label(lua_State *L) {
  uint32_t label = xy_names_find(&check_schema(L)->names, luaL_checkstring(L, 2),
                                 xy_text_of(luaL_checkstring(L, 3)));
  lua_pushinteger(L, label);
  return label != XY_NONE;
}

static int has_namespaces(lua_State *L) {
  lua_pushboolean(L, check_schema(L)->names.has_spaces);
  return 1;
}

/* explorer:name(label): its local name and its namespace, and the prefix that a generator gives
 * that. */
static int get_name(lua_State *L) {
  const xy_prefixes *prefixes =
      ((xy_explorer *)xy_check_self(L, 1, XY_EXPLORER))->generator->style.prefixes;
  const xy_names *names = &prefixes->schema->names;
  lua_Integer label = luaL_checkinteger(L, 2);
  luaL_argcheck(L, label >= 0 && label < names->labels.count, 2, "there is no such label");
  lua_pushstring(L, names->labels.at[label].local);
  lua_pushstring(L, xy_space_name(names, names->labels.at[label].space));
  lua_pushstring(L,
                 names->has_spaces ? prefixes->spaces[names->labels.at[label].space].prefix : NULL);
  return 3;
}

/* The type of the element that the configuration at index 2 is in. */
static uint32_t check_type(lua_State *L, const xy_explorer *explorer) {
  uint32_t node = explorer->configurations.at[check_configuration(L, explorer)].node;
  return xy_site_of(explorer->generator->chain, node)->type;
}

/* explorer:wildcard_attributes(configuration): the global attributes that only its element's
 * wildcard lets in, each as {label, values}. */
static int list_wildcard_attributes(lua_State *L) {
  const xy_explorer *explorer = xy_check_self(L, 1, XY_EXPLORER);
  xy_schema *schema = explorer->generator->chain->schema;
  const xy_type *type = &schema->types.at[check_type(L, explorer)];
  xy_pool *pool = xy_push_scratch(L);
  lua_newtable(L);
  XY_EACH (attribute, schema->attributes) {
    if (!type->any_attribute || xy_attribute_find(type, attribute->label) != XY_NONE ||
        !xy_wildcard_allows(type->any_attribute, schema->names.labels.at[attribute->label].space))
      continue;
    xy_bag values = xy_bag_in(pool);
    xy_add_plain_values(attribute->datatype, &schema->escapes, &values);
    lua_newtable(L);
    xy_set_integer(L, "label", attribute->label);
    xy_push_counted(L, &values);
    lua_setfield(L, -2, "values");
    xy_append(L);
  }
  return 1;
}

/* explorer:entities(): the text of each of the schema's parsed entities, by its name. */
static int list_entities(lua_State *L) {
  json_t *entities = json_object_get(check_schema(L)->description, "entities");
  const char *name;
  const json_t *value;
  lua_newtable(L);
  json_object_foreach (entities, name, value)
    if (json_is_string(value))
      xy_set_string(L, name, json_string_value(value));
  return 1;
}

/* explorer:documentation(configuration, part): see schema/documentation.h. */
static int get_documentation(lua_State *L) {
  const xy_explorer *explorer = xy_check_self(L, 1, XY_EXPLORER);
  lua_pushstring(L, xy_documentation_of(explorer->generator->chain->schema, check_type(L, explorer),
                                        luaL_checkstring(L, 3)));
  return 1;
}

/* explorer:occurrences(configuration): how many elements of its type the corpus has. */
static int count_occurrences(lua_State *L) {
  const xy_explorer *explorer = xy_check_self(L, 1, XY_EXPLORER);
  const xy_model *model = explorer->generator->chain->model;
  lua_pushinteger(L, (lua_Integer)xy_model_occurrences(model, check_type(L, explorer)));
  return 1;
}

static void push_test(lua_State *L, const xy_names *names, xy_name_test test) {
  lua_newtable(L);
  if (test.label != XY_NONE)
    xy_set_integer(L, "label", test.label);
  else if (test.space != XY_NONE)
    xy_set_string(L, "space", xy_space_name(names, test.space));
}

static void push_routes(lua_State *L, const xy_names *names, const xy_routes *routes) {
  lua_newtable(L);
  XY_EACH (route, *routes) {
    lua_newtable(L);
    xy_set_flag(L, "is_deep", route->is_deep);
    XY_EACH (step, route->steps) {
      push_test(L, names, *step);
      xy_append(L);
    }
    if (route->has_attribute) {
      push_test(L, names, route->attribute);
      lua_setfield(L, -2, "attribute");
    }
    xy_append(L);
  }
}

/* explorer:identities(): a list of {name, scope, scope_label, is_key, refer, selector, field, ...}.
 */
static int list_identities(lua_State *L) {
  const xy_schema *schema = check_schema(L);
  lua_newtable(L);
  XY_EACH (identity, schema->identities) {
    lua_newtable(L);
    xy_set_string(L, "name", identity->name);
    xy_set_integer(L, "scope", identity->scope);
    xy_set_integer(L, "scope_label", schema->types.at[identity->scope].label);
    xy_set_flag(L, "is_key", identity->kind == XY_KEY);
    if (identity->kind == XY_KEYREF)
      xy_set_integer(L, "refer", identity->refer + 1);
    push_routes(L, &schema->names, &identity->selector);
    lua_setfield(L, -2, "selector");
    XY_EACH (field, identity->fields) {
      push_routes(L, &schema->names, field);
      xy_append(L);
    }
    xy_append(L);
  }
  return 1;
}

void xy_open_explorer(lua_State *L) {
  static const luaL_Reg methods[] = {{"moves", list_moves},
                                     {"label", find_label},
                                     {"name", get_name},
                                     {"wildcard_attributes", list_wildcard_attributes},
                                     {"entities", list_entities},
                                     {"documentation", get_documentation},
                                     {"occurrences", count_occurrences},
                                     {"identities", list_identities},
                                     {"has_namespaces", has_namespaces},
                                     {NULL, NULL}};
  static const luaL_Reg functions[] = {{"explorer", new_explorer}, {NULL, NULL}};
  xy_define_class(L, XY_EXPLORER, methods);
  xy_add_value_methods(L);
  luaL_setfuncs(L, functions, 0);
}
