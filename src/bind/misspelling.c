/* Turns a misspelt field into an error that names the right one. Any other field that a table lacks
 * is nil, as ever, since a script may be testing for it. */
#include "base/suggest.h"
#include "bind/bind.h"

bool xy_push_near_name(lua_State *L, const char *wanted, const char *names) {
  enum { MOST_EDITS = 2, LONGEST = 63 };
  size_t least = XY_MIN(MOST_EDITS, strlen(wanted) / 2) + 1;
  xy_text nearest = {0};
  for (xy_text rest = xy_text_of(names), name; xy_text_next_word(&rest, &name);)
    if (xy_text_equal(name, xy_text_of(wanted)))
      return false;
  for (xy_text rest = xy_text_of(names), name; xy_text_next_word(&rest, &name);) {
    char word[LONGEST + 1] = "";
    memcpy(word, name.at, XY_MIN(name.length, LONGEST));
    size_t edits = word[0] == wanted[0] ? xy_edit_distance(wanted, word) : least;
    nearest = edits < least ? name : nearest;
    least = XY_MIN(least, edits);
  }
  if (nearest.at)
    lua_pushlstring(L, nearest.at, nearest.length);
  return nearest.at != NULL;
}

static int index_missing(lua_State *L) {
  if (lua_type(L, 2) != LUA_TSTRING ||
      !xy_push_near_name(L, lua_tostring(L, 2), lua_tostring(L, lua_upvalueindex(2))))
    return 0;
  return luaL_error(L, "%s has no '%s'; did you mean '%s'?", lua_tostring(L, lua_upvalueindex(1)),
                    lua_tostring(L, 2), lua_tostring(L, -1));
}

void xy_push_suggester(lua_State *L, const char *what, const char *names) {
  lua_pushstring(L, what);
  lua_pushstring(L, names);
  lua_pushcclosure(L, index_missing, 2);
}

/* suggester(what, names) */
static int new_suggester(lua_State *L) {
  xy_push_suggester(L, luaL_checkstring(L, 1), luaL_checkstring(L, 2));
  return 1;
}

void xy_open_misspelling(lua_State *L) {
  lua_pushcfunction(L, new_suggester);
  lua_setfield(L, -2, "suggester");
}
