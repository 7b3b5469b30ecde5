/* Skeletons are handed to users' strategies as they are, so their methods raise on any failure.
 * lua/xylem/types.lua documents them. steering.c and marking.c add more. */
#include <math.h>

#include "bind/views.h"
#include "generate/skeleton/copy.h"
#include "generate/skeleton/follow.h"
#include "generate/skeleton/xerces.h"

static int grow(lua_State *L) {
  xy_skeleton *skeleton = xy_check_self(L, 1, XY_SKELETON);
  lua_Integer most = luaL_optinteger(L, 2, LUA_MAXINTEGER);
  luaL_argcheck(L, most >= 0, 2, "it must not be negative");
  xy_error error;
  if (!xy_skeleton_grow(skeleton, (uint64_t)most, &error))
    return xy_raise(L, &error);
  lua_pushboolean(L, xy_skeleton_is_finished(skeleton));
  return 1;
}

static int is_valid(lua_State *L) {
  xy_skeleton *skeleton = xy_check_self(L, 1, XY_SKELETON);
  xy_error reason;
  bool is_so = xy_skeleton_is_valid(skeleton, &reason);
  lua_pushboolean(L, is_so);
  if (is_so)
    return 1;
  lua_pushstring(L, reason.message);
  return 2;
}

static int meets_quirk(lua_State *L) {
  xy_skeleton *skeleton = xy_check_self(L, 1, XY_SKELETON);
  luaL_argcheck(L, xy_skeleton_is_finished(skeleton), 1, "it must be finished");
  xy_error error;
  bool meets;
  if (!xy_xerces_would_refuse(skeleton, &meets, &error))
    return xy_raise(L, &error);
  lua_pushboolean(L, meets);
  return 1;
}

static int count_elements(lua_State *L) {
  const xy_skeleton *skeleton = xy_check_self(L, 1, XY_SKELETON);
  lua_pushinteger(L, (lua_Integer)xy_skeleton_elements(skeleton));
  return 1;
}

static int count_steps(lua_State *L) {
  const xy_skeleton *skeleton = xy_check_self(L, 1, XY_SKELETON);
  lua_pushinteger(L, (lua_Integer)xy_skeleton_steps(skeleton));
  return 1;
}

static int count_overruled(lua_State *L) {
  const xy_skeleton *skeleton = xy_check_self(L, 1, XY_SKELETON);
  lua_pushinteger(L, (lua_Integer)xy_skeleton_overruled(skeleton));
  return 1;
}

static int count_leaves(lua_State *L) {
  xy_skeleton *skeleton = xy_check_self(L, 1, XY_SKELETON);
  const xy_constraints *constraints = xy_skeleton_factory_of(skeleton)->chain.constraints;
  const xy_tally *tallies = xy_skeleton_tallies(skeleton);
  lua_newtable(L);
  for (uint32_t set = 0; set < constraints->sets.count; set++)
    xy_set_integer(L, constraints->sets.at[set].name, tallies[set].leaves);
  return 1;
}

static int get_probability(lua_State *L) {
  xy_error error;
  double log2_probability;
  if (!xy_skeleton_log2_probability(xy_check_self(L, 1, XY_SKELETON), &log2_probability, &error))
    return xy_raise(L, &error);
  lua_pushnumber(L, exp2(log2_probability));
  lua_pushnumber(L, log2_probability);
  return 2;
}

/* steps_of(skeleton): its trace, and the order that this is in. */
static int list_steps(lua_State *L) {
  xy_skeleton *skeleton = xy_check_self(L, 1, XY_SKELETON);
  const xy_chain *chain = &xy_skeleton_factory_of(skeleton)->chain;
  xy_ancestry ancestry = {xy_push_scratch(L), .order = xy_skeleton_order(skeleton)};
  xy_indices steps = {0};
  xy_error error;
  if (!xy_skeleton_list_steps(skeleton, ancestry.pool, &steps, &error))
    return xy_raise(L, &error);
  xy_ancestry_start(&ancestry);
  xy_viewer viewer = xy_viewer_new(L, ancestry.pool, chain->schema, &ancestry, 0);
  lua_newtable(L);
  XY_EACH (edge, steps) {
    const xy_edge_origin *origin = &chain->origins.at[*edge];
    xy_push_step(&viewer, &ancestry, xy_type_at(chain, origin->node)->automaton,
                 origin->transition);
    xy_append(L);
  }
  lua_pushstring(L, xy_order_names[ancestry.order]);
  return 2;
}

/* copy(skeleton, shared, [seed]) */
static int copy(lua_State *L) {
  xy_skeleton *skeleton = xy_check_self(L, 1, XY_SKELETON);
  lua_settop(L, 3);
  uint64_t seed = (uint64_t)luaL_optinteger(L, 3, 0);
  lua_getiuservalue(L, 1, 1);
  xy_object *object = xy_push_object(L, XY_SKELETON, lua_gettop(L));
  lua_pushvalue(L, 2);
  lua_setiuservalue(L, -2, XY_SHARED);
  xy_error error;
  xy_skeleton *made =
      xy_skeleton_copy(object->pool, skeleton, xy_skeleton_is_tested(skeleton), &error);
  if (made && !lua_isnil(L, 3))
    xy_skeleton_reseed(made, seed);
  return xy_finish_object(L, object, made, &error);
}

/* shared(skeleton): see XY_SHARED. */
static int get_shared(lua_State *L) {
  xy_check_object(L, 1, XY_SKELETON);
  lua_getiuservalue(L, 1, XY_SHARED);
  return 1;
}

/* follow(skeleton, tags, leaves, is_rigid), with the tags packed in a string: true, or nil and why
 * not. See xy_skeleton_follow. */
static int follow(lua_State *L) {
  xy_skeleton *skeleton = xy_check_self(L, 1, XY_SKELETON);
  size_t length;
  const char *bytes = luaL_checklstring(L, 2, &length);
  static const char *const ways[] = {"drawn", "cautious", "given", NULL};
  xy_leaf_following leaves = (xy_leaf_following)luaL_checkoption(L, 3, NULL, ways);
  bool is_rigid = lua_toboolean(L, 4);
  xy_indices tags = {xy_copy(xy_push_scratch(L), bytes, length, 1),
                     .count = (uint32_t)(length / sizeof(uint32_t))};
  xy_error error;
  bool ok = xy_skeleton_follow(skeleton, &tags, leaves, is_rigid, &error);
  return ok || error.fault == XY_INVALID ? xy_push_status(L, ok, &error) : xy_raise(L, &error);
}

void xy_open_skeleton(lua_State *L) {
  static const luaL_Reg methods[] = {{"grow", grow},
                                     {"is_valid", is_valid},
                                     {"meets_quirk", meets_quirk},
                                     {"elements", count_elements},
                                     {"steps", count_steps},
                                     {"overruled", count_overruled},
                                     {"counts", count_leaves},
                                     {"probability", get_probability},
                                     {NULL, NULL}};
  static const luaL_Reg functions[] = {{"follow", follow},
                                       {"steps_of", list_steps},
                                       {"copy", copy},
                                       {"shared", get_shared},
                                       {NULL, NULL}};
  xy_define_class(L, XY_SKELETON, methods);
  luaL_setfuncs(L, functions, 0);
  luaL_getmetatable(L, XY_SKELETON);
  lua_getfield(L, -1, "__index");
  lua_setfield(L, -3, "skeleton_methods");
  lua_pop(L, 1);
}
