/* Progress reports for Lua. The C core reports how far it has come after each buffer. This adds
 * that up, and now and then calls a Lua function, even in the middle of a document. */
#include "bind/bind.h"

#define INTERVAL 0.1 /* seconds */

typedef struct {
  uint64_t bytes;
  double share, due;
} watch;

enum { WATCHER = 1, FAILURE }; /* a watch's user values */

static const char key = 0; /* of the watch in the registry */

static watch *push_watch(lua_State *L) {
  lua_rawgetp(L, LUA_REGISTRYINDEX, &key);
  return lua_touserdata(L, -1);
}

void xy_note_progress(void *thread, uint64_t bytes, double share) {
  lua_State *L = thread;
  if (!lua_checkstack(L, 2))
    return;
  watch *w = push_watch(L);
  if (w) {
    w->bytes += bytes;
    /* A pass that moves no bytes, such as the planning of keys, is not the one to measure by. */
    w->share = w->bytes > 0 ? XY_MAX(w->share, share) : 0;
  }
  if (w && xy_seconds() >= w->due) {
    w->due = xy_seconds() + INTERVAL;
    lua_getiuservalue(L, -1, WATCHER);
    if (lua_pcall(L, 0, 0, 0) != LUA_OK)
      lua_setiuservalue(L, -2, FAILURE);
  }
  lua_pop(L, 1);
}

/* watch([watcher]): starts afresh, or with no watcher stops. */
static int set_watch(lua_State *L) {
  lua_settop(L, 1);
  if (!lua_isnil(L, 1)) {
    *(watch *)lua_newuserdatauv(L, sizeof(watch), 2) = (watch){.due = xy_seconds() + INTERVAL};
    lua_pushvalue(L, 1);
    lua_setiuservalue(L, -2, WATCHER);
  }
  lua_rawsetp(L, LUA_REGISTRYINDEX, &key);
  return 0;
}

/* moved(): the bytes read or written since the last call, and the greatest fraction of a
 * document done. Raises any error of the watcher's, which could not be raised through the C
 * core. */
static int get_moved(lua_State *L) {
  watch none = {0}, *w = push_watch(L);
  if (w && lua_getiuservalue(L, -1, FAILURE) != LUA_TNIL)
    return lua_error(L);
  w = w ? w : &none;
  lua_pushinteger(L, (lua_Integer)w->bytes);
  lua_pushnumber(L, XY_MIN(w->share, 1));
  *w = (watch){.due = w->due};
  return 2;
}

void xy_open_progress(lua_State *L) {
  static const luaL_Reg functions[] = {{"watch", set_watch}, {"moved", get_moved}, {NULL, NULL}};
  luaL_setfuncs(L, functions, 0);
}
