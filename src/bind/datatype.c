/* Datatypes for lua/xylem/suite/: their facets as plain data, and tests and draws for a
 * description that Lua has put together. */
#include "bind/bind.h"
#include "domain/disputed.h"

#define XY_DATATYPE "xylem.datatype"

static void set_limit(lua_State *L, const char *facet, uint64_t limit, uint64_t none) {
  if (limit != none)
    xy_set_integer(L, facet, XY_MIN(limit, (uint64_t)LUA_MAXINTEGER - 1));
}

/* A restriction can only narrow, so the first bound on each side is the one that counts. */
static void set_bound(lua_State *L, const xy_endpoint *bound, int side) {
  while (bound && bound->side != side)
    bound = bound->next;
  if (!bound)
    return;
  lua_pushfstring(L, "%s%s", side > 0 ? "min" : "max",
                  bound->is_inclusive ? "Inclusive" : "Exclusive");
  lua_pushstring(L, bound->text);
  lua_rawset(L, -3);
}

static void set_members(lua_State *L, const xy_datatype *type) {
  if (type->is_list) {
    xy_push_facets(L, type->members.at[0]);
    lua_setfield(L, -2, "list");
    return;
  }
  lua_newtable(L);
  XY_EACH (member, type->members) {
    xy_push_facets(L, *member);
    xy_append(L);
  }
  lua_setfield(L, -2, "union");
}

void xy_push_facets(lua_State *L, const xy_datatype *type) {
  bool is_integer = type->syntax == XY_INTEGER_SYNTAX;
  luaL_checkstack(L, LUA_MINSTACK, NULL);
  lua_newtable(L);
  if (type->members.count > 0)
    set_members(L, type);
  else
    xy_set_string(L, "type", is_integer ? "integer" : type->name);
  set_limit(L, "minLength", type->min_length, 0);
  set_limit(L, "maxLength", type->max_length, XY_INFINITE);
  set_limit(L, "totalDigits", type->total_digits, XY_INFINITE);
  set_limit(L, "fractionDigits", is_integer ? XY_INFINITE : type->fraction_digits, XY_INFINITE);
  set_bound(L, type->bounds, 1);
  set_bound(L, type->bounds, -1);
  if (type->kind == XY_TEXTUAL && type->white_space != XY_PRESERVE)
    xy_set_string(L, "whiteSpace", type->white_space == XY_REPLACE ? "replace" : "collapse");
  lua_newtable(L);
  for (const xy_patterns *step = type->patterns; step; step = step->next) {
    lua_pushstring(L, step->source);
    xy_append(L);
  }
  lua_setfield(L, -2, "patterns");
  if (!type->values)
    return;
  lua_newtable(L);
  for (uint32_t i = 0; i < xy_table_count(&type->values->spellings); i++) {
    xy_push_text(L, xy_table_key(&type->values->spellings, i));
    xy_append(L);
  }
  lua_setfield(L, -2, "values");
}

typedef struct {
  const xy_datatype *type;
  xy_escapes escapes;
  xy_domain *domain; /* made for the first draw */
  xy_buffer text;
} bound_datatype;

/* datatype(description) */
static int new_datatype(lua_State *L) {
  xy_error error;
  luaL_checkany(L, 1);
  xy_object *object = xy_push_object(L, XY_DATATYPE, 0);
  bound_datatype *own = XY_NEW(object->pool, bound_datatype, 1);
  own->escapes.names = xy_table_in(object->pool);
  own->text.pool = object->pool;
  json_t *description = xy_to_json(L, 1, object->pool, &error);
  if (description)
    own->type = xy_datatype_parse(object->pool, description, &own->escapes, &error);
  return xy_finish_object(L, object, own->type ? own : NULL, &error);
}

static int accepts(lua_State *L) {
  bound_datatype *own = xy_check_self(L, 1, XY_DATATYPE);
  xy_text value = xy_datatype_normalize(own->type, xy_check_text(L, 2), &own->text);
  bool is_valid = xy_is_xml_text(value) && xy_datatype_accepts(own->type, value, NULL);
  lua_pushboolean(L, is_valid);
  return 1;
}

/* datatype:is_disputed(text): might xmllint or Xerces say otherwise? */
static int is_disputed(lua_State *L) {
  bound_datatype *own = xy_check_self(L, 1, XY_DATATYPE);
  xy_text value = xy_datatype_normalize(own->type, xy_check_text(L, 2), &own->text);
  luaL_argcheck(L, xy_is_xml_text(value), 2, "XML cannot hold it");
  bool is_valid = xy_datatype_accepts(own->type, value, NULL);
  lua_pushboolean(L, (is_valid && !xy_is_undisputed(own->type, value, true)) ||
                         !xy_xmllint_agrees(xy_push_scratch(L), own->type, value));
  return 1;
}

/* datatype:draw(rng): a plausible value, or nothing if it has none that can be drawn. */
static int draw(lua_State *L) {
  bound_datatype *own = xy_check_self(L, 1, XY_DATATYPE);
  xy_rng *rng = luaL_checkudata(L, 2, XY_RNG);
  if (!own->domain)
    own->domain = xy_domain_of(own->text.pool, own->type, &own->escapes, &(xy_error){0});
  if (!own->domain || xy_domain_size(own->domain) == 0)
    return 0;
  own->text.length = 0;
  xy_domain_put_random(own->domain, rng, &own->text);
  xy_push_text(L, xy_buffer_text(&own->text));
  return 1;
}

void xy_open_datatype(lua_State *L) {
  static const luaL_Reg methods[] = {
      {"accepts", accepts}, {"is_disputed", is_disputed}, {"draw", draw}, {NULL, NULL}};
  static const luaL_Reg functions[] = {{"datatype", new_datatype}, {NULL, NULL}};
  xy_define_class(L, XY_DATATYPE, methods);
  luaL_setfuncs(L, functions, 0);
}
