#include "base/shortage.h"
#include "bind/bind.h"

static void raise_exhausted(void *host) {
  lua_pushliteral(host, "not enough memory");
  lua_error(host);
}

static void heed_shortage(lua_State *L) {
  if (xy_shortage_take())
    raise_exhausted(L);
}

int xy_raise(lua_State *L, const xy_error *error) {
  heed_shortage(L);
  lua_pushstring(L, error->message);
  return lua_error(L);
}

static int close_object(lua_State *L) {
  xy_object *object = luaL_checkudata(L, 1, lua_tostring(L, lua_upvalueindex(1)));
  if (object->pins > 0 && !lua_isnoneornil(L, 2))
    return 0; /* an error is unwinding through it, and must not be hidden by another */
  luaL_argcheck(L, object->pins == 0, 1, "it is in use");
  xy_pool_free(object->pool);
  object->pool = NULL;
  return 0;
}

/* An object left busy by an error that unwound through it can still be collected. */
static int collect_object(lua_State *L) {
  ((xy_object *)luaL_checkudata(L, 1, lua_tostring(L, lua_upvalueindex(1))))->pins = 0;
  return close_object(L);
}

static void set_closer(lua_State *L, const char *class, const char *key, lua_CFunction closer) {
  lua_pushstring(L, class);
  lua_pushcclosure(L, closer, 1);
  lua_setfield(L, -2, key);
}

void xy_define_class(lua_State *L, const char *class, const luaL_Reg *methods) {
  luaL_newmetatable(L, class);
  set_closer(L, class, "__gc", collect_object);
  set_closer(L, class, "__close", close_object);
  lua_newtable(L);
  if (methods)
    luaL_setfuncs(L, methods, 0);
  set_closer(L, class, "close", close_object);
  lua_setfield(L, -2, "__index");
  lua_pop(L, 1);
}

void xy_add_methods(lua_State *L, const char *class, const luaL_Reg *methods) {
  luaL_getmetatable(L, class);
  lua_getfield(L, -1, "__index");
  luaL_setfuncs(L, methods, 0);
  lua_pop(L, 2);
}

xy_object *xy_push_object(lua_State *L, const char *class, int parent) {
  xy_object *object = lua_newuserdatauv(L, sizeof *object, 2);
  *object = (xy_object){.host = {raise_exhausted, xy_note_progress, xy_guard_file, L}};
  luaL_setmetatable(L, class);
  if (parent) {
    object->parent = lua_touserdata(L, parent);
    lua_pushvalue(L, parent);
    lua_setiuservalue(L, -2, 1);
  }
  object->pool = xy_pool_root(&object->host);
  return object;
}

xy_object *xy_check_object(lua_State *L, int index, const char *class) {
  xy_object *object = luaL_checkudata(L, index, class);
  luaL_argcheck(L, object->self || !object->pool, index, "it was never made whole");
  for (xy_object *link = object; link; link = link->parent) {
    luaL_argcheck(L, link->pool, index, link == object ? "it is closed" : "its owner is closed");
    luaL_argcheck(L, !link->is_busy, index, "it is in use");
  }
  xy_object_enter(L, object);
  return object;
}

void xy_object_enter(lua_State *L, xy_object *object) {
  for (; object; object = object->parent)
    object->host.self = L;
}

void xy_object_hold(xy_object *object, bool is_held) {
  for (xy_object *link = object; link; link = link->parent)
    link->pins += is_held ? 1 : -1U;
  if (object)
    object->is_busy = is_held;
}

xy_pool *xy_push_scratch(lua_State *L) {
  xy_object *object = xy_push_object(L, XY_SCRATCH, 0);
  lua_toclose(L, -1);
  return object->pool;
}

int xy_push_failure(lua_State *L, const xy_error *error) {
  heed_shortage(L);
  luaL_pushfail(L);
  lua_pushstring(L, error->message);
  lua_pushboolean(L, error->fault == XY_INVALID);
  return 3;
}

int xy_push_status(lua_State *L, bool ok, const xy_error *error) {
  if (!ok)
    return xy_push_failure(L, error);
  heed_shortage(L);
  lua_pushboolean(L, true);
  return 1;
}

int xy_finish_object(lua_State *L, xy_object *object, void *self, const xy_error *error) {
  heed_shortage(L);
  object->self = self;
  if (self)
    return 1;
  xy_pool_free(object->pool);
  object->pool = NULL;
  return xy_push_failure(L, error);
}

void xy_set_integer(lua_State *L, const char *key, uint64_t value) {
  lua_pushinteger(L, (lua_Integer)XY_MIN(value, (uint64_t)LUA_MAXINTEGER));
  lua_setfield(L, -2, key);
}

void xy_set_flag(lua_State *L, const char *key, bool value) {
  lua_pushboolean(L, value);
  lua_setfield(L, -2, key);
}

void xy_set_number(lua_State *L, const char *key, double value) {
  lua_pushnumber(L, value);
  lua_setfield(L, -2, key);
}

void xy_set_string(lua_State *L, const char *key, const char *value) {
  lua_pushstring(L, value);
  lua_setfield(L, -2, key);
}

const char *xy_string_field(lua_State *L, int index, const char *key) {
  int type = lua_getfield(L, index, key);
  if (type != LUA_TNIL && type != LUA_TSTRING)
    luaL_error(L, "'%s' must be a string", key);
  const char *value = lua_tostring(L, -1);
  lua_pop(L, 1);
  return value;
}

double xy_number_field(lua_State *L, int index, const char *key) {
  lua_getfield(L, index, key);
  double number = lua_tonumber(L, -1);
  lua_pop(L, 1);
  return number;
}

const char *xy_kept_string_field(lua_State *L, int index, const char *key, xy_pool *pool) {
  const char *string = xy_string_field(L, index, key);
  return string ? xy_string_copy(pool, string) : NULL;
}

bool xy_push_item(lua_State *L, int index, const char *key, lua_Integer number) {
  bool is_list = lua_getfield(L, index, key) == LUA_TTABLE;
  bool is_there = is_list && lua_rawgeti(L, -1, number) != LUA_TNIL;
  if (is_there)
    lua_remove(L, -2);
  else
    lua_pop(L, 1 + is_list);
  return is_there;
}

bool xy_flag_field(lua_State *L, int index, const char *key) {
  lua_getfield(L, index, key);
  bool value = lua_toboolean(L, -1);
  lua_pop(L, 1);
  return value;
}

unsigned xy_choice_field(lua_State *L, int index, const char *key, const char *const *names) {
  const char *name = xy_string_field(L, index, key);
  for (unsigned i = 0; names[i]; i++)
    if (!name || strcmp(name, names[i]) == 0)
      return i;
  return (unsigned)luaL_error(L, "there is no %s '%s'", key, name);
}

json_t *xy_json_field(lua_State *L, int index, const char *key, xy_pool *pool) {
  xy_error error;
  json_t *value = NULL;
  if (lua_getfield(L, index, key) != LUA_TNIL) {
    value = xy_to_json(L, -1, pool, &error);
    if (!value)
      luaL_error(L, "%s: %s", key, error.message);
  }
  lua_pop(L, 1);
  return value;
}

xy_catalog *xy_catalog_field(lua_State *L, int index, xy_pool *pool, xy_error *error) {
  xy_catalog *catalog = xy_catalog_new(pool);
  bool is_list = lua_getfield(L, index, "catalogs") == LUA_TTABLE;
  for (lua_Integer i = 1; catalog && is_list && i <= (lua_Integer)lua_rawlen(L, -1); i++) {
    if (lua_rawgeti(L, -1, i) != LUA_TSTRING)
      luaL_error(L, "a catalog must be a path");
    catalog = xy_catalog_add(catalog, lua_tostring(L, -1), error) ? catalog : NULL;
    lua_pop(L, 1);
  }
  lua_pop(L, 1);
  return catalog;
}
