/* xml/skim.h, for lua/xylem/complete/reader.lua. Positions are Lua's, from 1. */
#include "xml/skim.h"
#include "bind/bind.h"

static size_t check_offset(lua_State *L, int index, size_t least, size_t most) {
  size_t offset = (size_t)luaL_checkinteger(L, index) - 1;
  luaL_argcheck(L, offset >= least && offset <= most, index, "it is outside the text");
  return offset;
}

/* skim(text, at, faulty): the element's name, where its content starts and ends, and where it ends.
 * Or nothing, and then the positions of the elements that have a fault are set in `faulty`. */
static int skim(lua_State *L) {
  xy_text text = xy_check_text(L, 1);
  size_t start = check_offset(L, 2, 0, text.length);
  luaL_argcheck(L, text.at[start] == '<', 2, "no tag starts there");
  luaL_checktype(L, 3, LUA_TTABLE);
  xy_skimmed found;
  xy_counts open = {0};
  if (!xy_skim_element(text, start, &found, xy_push_scratch(L), &open)) {
    XY_EACH (offset, open) {
      lua_pushboolean(L, true);
      lua_rawseti(L, 3, (lua_Integer)*offset + 1);
    }
    return 0;
  }
  lua_pushlstring(L, text.at + start + 1, found.name_end - start - 1);
  lua_pushinteger(L, (lua_Integer)found.content + 1);
  lua_pushinteger(L, (lua_Integer)found.content_end + 1);
  lua_pushinteger(L, (lua_Integer)found.end + 1);
  return 4;
}

/* may_have_name(text, start, stop, name): `stop` is the first position that is not searched. */
static int may_have_name(lua_State *L) {
  xy_text text = xy_check_text(L, 1);
  size_t start = check_offset(L, 2, 0, text.length), stop = check_offset(L, 3, start, text.length);
  lua_pushboolean(L,
                  xy_may_have_name((xy_text){text.at + start, stop - start}, xy_check_text(L, 4)));
  return 1;
}

void xy_open_skimming(lua_State *L) {
  static const luaL_Reg functions[] = {
      {"skim", skim}, {"may_have_name", may_have_name}, {NULL, NULL}};
  luaL_setfuncs(L, functions, 0);
}
