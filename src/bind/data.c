/* Lua data to JSON and back. A table with items is an array; any other is an object, its keys
 * sorted so that equal data give equal JSON. */
#include <math.h>
#include <stdlib.h>

#include "base/limits.h"
#include "base/suggest.h"
#include "bind/bind.h"

typedef struct {
  lua_State *L;
  xy_pool *pool;
  size_t budget;
  xy_error *error;
} converter;

typedef struct {
  const char *key;
  json_t *value;
} member;

/* These append the value on top of the stack to the array `home`, which owns it from then on. */
static bool convert(converter *c, json_t *home, int depth);

static int compare_members(const void *a, const void *b) {
  return strcmp(((const member *)a)->key, ((const member *)b)->key);
}

static bool convert_object(converter *c, json_t *home, int depth) {
  lua_State *L = c->L;
  xy_pool *pool = xy_pool_new(c->pool);
  json_t *values = xy_json_own(pool, json_array());
  XY_VECTOR(member) members = {0};
  for (lua_pushnil(L); lua_next(L, -2); lua_pop(L, 1)) {
    const char *key = lua_type(L, -2) == LUA_TSTRING ? lua_tostring(L, -2) : NULL;
    if (!key || !xy_is_xml_text(xy_text_of(key)))
      return xy_fail(c->error, "a table must be a list without gaps, or have only names as keys");
    if (!convert(c, values, depth + 1))
      return depth < 8 && xy_within(c->error, "%s: ", key);
    XY_PUSH(pool, members, (member){key, json_array_get(values, members.count)});
  }
  if (members.count)
    qsort(members.at, members.count, sizeof(member), compare_members);
  json_t *object = xy_json_append(pool, home, members.count ? json_object() : json_array());
  XY_EACH (entry, members)
    xy_json_set(pool, object, entry->key, json_incref(entry->value));
  xy_pool_free(pool);
  return true;
}

static bool convert_table(converter *c, json_t *home, int depth) {
  lua_State *L = c->L;
  size_t length = lua_rawlen(L, -1), entries = 0;
  for (lua_pushnil(L); lua_next(L, -2); lua_pop(L, 1))
    entries++;
  if (length == 0 || length != entries)
    return convert_object(c, home, depth);
  json_t *array = xy_json_append(c->pool, home, json_array());
  for (size_t i = 1; i <= length; i++, lua_pop(L, 1)) {
    lua_rawgeti(L, -1, (lua_Integer)i);
    if (!convert(c, array, depth + 1))
      return false;
  }
  return true;
}

static bool convert(converter *c, json_t *home, int depth) {
  lua_State *L = c->L;
  size_t size = 16 + (lua_type(L, -1) == LUA_TSTRING ? lua_rawlen(L, -1) : 0);
  if (depth > XY_MAX_DATA_NESTING || size > c->budget || !lua_checkstack(L, 4))
    return xy_fail(c->error, "the data is too large, or contains itself (limit notation-size)");
  c->budget -= size;
  json_t *value;
  switch (lua_type(L, -1)) {
  case LUA_TTABLE:
    return convert_table(c, home, depth);
  case LUA_TBOOLEAN:
    value = json_boolean(lua_toboolean(L, -1));
    break;
  case LUA_TNUMBER:
    value = lua_isinteger(L, -1)            ? json_integer(lua_tointeger(L, -1))
            : isfinite(lua_tonumber(L, -1)) ? json_real(lua_tonumber(L, -1))
                                            : json_null();
    break;
  case LUA_TSTRING:
    value = json_stringn(lua_tostring(L, -1), lua_rawlen(L, -1));
    if (!value)
      return xy_fail(c->error, "a string is not UTF-8");
    break;
  default:
    return xy_fail(c->error, "expected data, found a %s", luaL_typename(L, -1));
  }
  xy_json_append(c->pool, home, value);
  return true;
}

json_t *xy_to_json(lua_State *L, int index, xy_pool *pool, xy_error *error) {
  int top = lua_gettop(L);
  converter c = {L, pool, XY_MAX_NOTATION_BYTES, error};
  json_t *home = xy_json_own(pool, json_array());
  lua_pushvalue(L, index);
  bool ok = convert(&c, home, 0);
  lua_settop(L, top);
  return ok ? json_array_get(home, 0) : NULL;
}

void xy_push_json(lua_State *L, json_t *value) {
  luaL_checkstack(L, 3, NULL);
  if (json_is_string(value))
    lua_pushlstring(L, json_string_value(value), json_string_length(value));
  else if (json_is_integer(value))
    lua_pushinteger(L, json_integer_value(value));
  else if (json_is_real(value))
    lua_pushnumber(L, json_real_value(value));
  else if (json_is_boolean(value))
    lua_pushboolean(L, json_is_true(value));
  else if (json_is_array(value) || json_is_object(value))
    lua_newtable(L);
  else
    lua_pushnil(L);
  for (size_t i = 0; i < json_array_size(value); i++) {
    xy_push_json(L, json_array_get(value, i));
    lua_rawseti(L, -2, (lua_Integer)i + 1);
  }
  const char *key;
  json_t *entry;
  json_object_foreach (value, key, entry) {
    xy_push_json(L, entry);
    lua_setfield(L, -2, key);
  }
}

/* to_json(data): numbers that are not finite become null. */
static int to_json(lua_State *L) {
  luaL_checkany(L, 1);
  xy_error error;
  xy_buffer text = {.pool = xy_push_scratch(L)};
  const json_t *value = xy_to_json(L, 1, text.pool, &error);
  if (!value)
    return xy_raise(L, &error);
  xy_put_json(&text, value, JSON_INDENT(2));
  lua_pushlstring(L, text.at, text.length);
  return 1;
}

/* from_json(text): the data, or nil and what is wrong. */
static int from_json(lua_State *L) {
  xy_text text = xy_check_text(L, 1);
  xy_pool *scratch = xy_push_scratch(L);
  json_error_t problem;
  json_t *value = json_loadb(text.at, text.length, JSON_DECODE_ANY, &problem);
  if (value) {
    xy_push_json(L, xy_json_own(scratch, value));
    return 1;
  }
  lua_pushnil(L);
  lua_pushstring(L, problem.text);
  return 2;
}

/* suggest(wanted, candidates) */
static int suggest(lua_State *L) {
  xy_suggestion nearest = {.wanted = luaL_checkstring(L, 1)};
  luaL_checktype(L, 2, LUA_TTABLE);
  for (lua_Integer i = 1; lua_rawgeti(L, 2, i) == LUA_TSTRING; i++, lua_pop(L, 1))
    xy_suggest(&nearest, lua_tostring(L, -1));
  lua_pushstring(L, nearest.best);
  return 1;
}

void xy_open_data(lua_State *L) {
  static const luaL_Reg functions[] = {
      {"to_json", to_json}, {"from_json", from_json}, {"suggest", suggest}, {NULL, NULL}};
  luaL_setfuncs(L, functions, 0);
}
