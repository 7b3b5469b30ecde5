/* Random streams for scripts. Methods hold their metatable as an upvalue, which makes the check of
 * `self` cheap enough to run once for each value. */
#include <math.h>

#include "base/random.h"
#include "bind/bind.h"

static xy_rng *check_rng(lua_State *L) {
  xy_rng *rng = lua_touserdata(L, 1);
  if (!rng || !lua_getmetatable(L, 1) || !lua_rawequal(L, -1, lua_upvalueindex(1)))
    luaL_typeerror(L, 1, XY_RNG);
  lua_pop(L, 1);
  return rng;
}

static uint64_t seed_from_arguments(lua_State *L) {
  uint64_t seed = (uint64_t)luaL_checkinteger(L, 1);
  for (int i = 2; i <= lua_gettop(L); i++)
    seed = xy_mix(seed, (uint64_t)luaL_checkinteger(L, i));
  return seed;
}

/* mix(seed, ...): a seed derived from integers. */
static int mix(lua_State *L) {
  lua_pushinteger(L, (lua_Integer)seed_from_arguments(L));
  return 1;
}

/* rng(seed, ...) */
static int new_rng(lua_State *L) {
  uint64_t seed = seed_from_arguments(L);
  *(xy_rng *)lua_newuserdatauv(L, sizeof(xy_rng), 0) = (xy_rng){xy_mix(seed, 0)};
  luaL_setmetatable(L, XY_RNG);
  return 1;
}

static int draw_int(lua_State *L) {
  xy_rng *rng = check_rng(L);
  lua_Integer low = luaL_checkinteger(L, 2), high = luaL_checkinteger(L, 3);
  luaL_argcheck(L, low <= high, 3, "the range is empty");
  uint64_t size = (uint64_t)high - (uint64_t)low + 1;
  uint64_t drawn = (uint64_t)low + (size ? xy_random_below(rng, size) : xy_random(rng));
  lua_pushinteger(L, (lua_Integer)drawn);
  return 1;
}

static int draw_float(lua_State *L) {
  lua_pushnumber(L, xy_random_unit(check_rng(L)));
  return 1;
}

/* By Box and Muller's transform. */
static int draw_normal(lua_State *L) {
  xy_rng *rng = check_rng(L);
  double mean = luaL_optnumber(L, 2, 0), deviation = luaL_optnumber(L, 3, 1);
  luaL_argcheck(L, deviation >= 0, 3, "the deviation must not be negative");
  double radius = sqrt(-2 * log1p(-xy_random_unit(rng)));
  lua_pushnumber(L, mean + deviation * radius * cos(2 * M_PI * xy_random_unit(rng)));
  return 1;
}

static int draw_item(lua_State *L) {
  xy_rng *rng = check_rng(L);
  luaL_checktype(L, 2, LUA_TTABLE);
  luaL_argcheck(L, lua_rawlen(L, 2) > 0, 2, "the list is empty");
  lua_rawgeti(L, 2, (lua_Integer)xy_random_below(rng, lua_rawlen(L, 2)) + 1);
  return 1;
}

void xy_open_random(lua_State *L) {
  static const luaL_Reg methods[] = {{"int", draw_int},
                                     {"float", draw_float},
                                     {"normal", draw_normal},
                                     {"pick", draw_item},
                                     {NULL, NULL}};
  static const luaL_Reg functions[] = {{"mix", mix}, {"rng", new_rng}, {NULL, NULL}};
  luaL_newmetatable(L, XY_RNG);
  lua_newtable(L);
  lua_pushvalue(L, -2);
  luaL_setfuncs(L, methods, 1);
  lua_setfield(L, -2, "__index");
  lua_pop(L, 1);
  luaL_setfuncs(L, functions, 0);
}
