/* Lua bindings for xy_output: the files and streams that xylem writes to. */
#include "base/file.h"
#include "bind/bind.h"

/* output(path, [is_compressed]): a file that appears whole, at the commit, or not at all. */
static int open_output(lua_State *L) {
  const char *path = luaL_checkstring(L, 1);
  bool is_compressed = lua_toboolean(L, 2);
  xy_error error;
  xy_object *object = xy_push_object(L, XY_OUTPUT, 0);
  xy_output *output = xy_output_open(object->pool, path, &error);
  if (output && is_compressed)
    xy_output_compress(output);
  return xy_finish_object(L, object, output, &error);
}

static int write_output(lua_State *L) {
  xy_output *output = xy_check_self(L, 1, XY_OUTPUT);
  xy_text bytes;
  bytes.at = luaL_checklstring(L, 2, &bytes.length);
  xy_error error;
  return xy_push_status(L, xy_output_write(output, bytes, &error), &error);
}

static int count_bytes(lua_State *L) {
  lua_pushinteger(L, (lua_Integer)xy_output_bytes(xy_check_self(L, 1, XY_OUTPUT)));
  return 1;
}

static int seal_output(lua_State *L) {
  xy_error error;
  return xy_push_status(L, xy_output_seal(xy_check_self(L, 1, XY_OUTPUT), &error), &error);
}

static int flush_output(lua_State *L) {
  xy_error error;
  return xy_push_status(L, xy_output_flush(xy_check_self(L, 1, XY_OUTPUT), &error), &error);
}

static int commit_output(lua_State *L) {
  xy_object *object = xy_check_object(L, 1, XY_OUTPUT);
  xy_error error;
  bool ok = xy_output_commit(object->self, &error);
  xy_pool_free(object->pool);
  object->pool = NULL;
  return xy_push_status(L, ok, &error);
}

void xy_open_output(lua_State *L) {
  static const luaL_Reg methods[] = {{"write", write_output},   {"bytes", count_bytes},
                                     {"seal", seal_output},     {"flush", flush_output},
                                     {"commit", commit_output}, {NULL, NULL}};
  static const luaL_Reg functions[] = {{"output", open_output}, {NULL, NULL}};
  xy_define_class(L, XY_OUTPUT, methods);
  luaL_setfuncs(L, functions, 0);
}
