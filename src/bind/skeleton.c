/* Skeletons are handed to users' strategies as they are, so their methods raise on any failure.
 * lua/xylem/types.lua documents them. */
#include "bind/bind.h"
#include "generate/skeleton/annotate.h"
#include "generate/skeleton/follow.h"
#include "generate/skeleton/steer.h"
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

/* Sets a field to a name, as the script that steers the skeleton at index 1 spells it. */
static void set_name(lua_State *L, const char *key, const char *name) {
  lua_pushstring(L, name);
  lua_getiuservalue(L, 1, XY_RESPELL);
  xy_respell(L);
  lua_setfield(L, -2, key);
}

static void push_choice(lua_State *L, const xy_skeleton *skeleton, const xy_option *option) {
  const xy_chain *chain = &xy_skeleton_factory_of(skeleton)->chain;
  const xy_transition *transition = chain->origins.at[option->edge].transition;
  lua_createtable(L, 0, 8);
  xy_set_string(L, "kind", xy_transition_kinds[transition->kind]);
  if (transition->label != XY_NONE)
    set_name(L, "name", xy_label_name(chain->schema, transition->label));
  if (option->depth > 0)
    set_name(L, "parent", xy_type_label(chain->schema, option->parent));
  xy_set_integer(L, "depth", option->depth);
  xy_set_integer(L, "nodes", xy_skeleton_elements(skeleton));
  xy_set_integer(L, "extra", option->extra);
  xy_set_number(L, "probability", option->probability);
  xy_set_integer(L, "edge", option->edge);
}

static int list_choices(lua_State *L) {
  xy_skeleton *skeleton = xy_check_self(L, 1, XY_SKELETON);
  xy_options options = {0};
  xy_error error;
  if (!xy_skeleton_options(skeleton, xy_push_scratch(L), &options, &error))
    return xy_raise(L, &error);
  if (options.count == 0)
    return 0;
  lua_createtable(L, (int)options.count, 0);
  for (uint32_t i = 0; i < options.count; i++) {
    push_choice(L, skeleton, &options.at[i]);
    xy_append(L);
  }
  return 1;
}

static int take_choice(lua_State *L) {
  luaL_argexpected(L, lua_istable(L, 2) && lua_getfield(L, 2, "edge") == LUA_TNUMBER, 2, "choice");
  xy_skeleton *skeleton = xy_check_self(L, 1, XY_SKELETON);
  xy_error error;
  return xy_skeleton_take(skeleton, (uint32_t)lua_tointeger(L, -1), &error) ? 0
                                                                            : xy_raise(L, &error);
}

static xy_skeleton *check_annotated(lua_State *L) {
  xy_skeleton *skeleton = xy_check_self(L, 1, XY_SKELETON);
  luaL_argcheck(L, xy_skeleton_factory_of(skeleton)->options.annotating, 1,
                "its generator has no 'annotate'");
  return skeleton;
}

static int next_leaf(lua_State *L) {
  xy_skeleton *skeleton = check_annotated(L);
  const xy_schema *schema = xy_skeleton_factory_of(skeleton)->chain.schema;
  xy_pending pending;
  xy_error error;
  bool is_found;
  if (!xy_skeleton_next_leaf(skeleton, lua_toboolean(L, 2), &pending, &is_found, &error))
    return xy_raise(L, &error);
  if (!is_found)
    return 0;
  xy_buffer name = {.pool = xy_skeleton_factory_of(skeleton)->pool};
  xy_put_leaf_name(&name, schema, pending.leaf.type, pending.leaf.leaf);
  lua_createtable(L, 0, 8);
  set_name(L, "name", xy_buffer_string(&name));
  xy_release(name.at);
  xy_set_integer(L, "seen", pending.so_far.fresh);
  xy_set_integer(L, "count", pending.so_far.fresh + pending.so_far.repeated);
  xy_set_number(L, "chance_of_new", pending.chance_of_new);
  xy_set_flag(L, "can_be_new", pending.is_possible[XY_NEW_VALUE]);
  xy_set_flag(L, "can_be_old", pending.is_possible[XY_OLD_VALUE]);
  return 1;
}

static int mark_leaf(lua_State *L) {
  xy_skeleton *skeleton = check_annotated(L);
  xy_mark wish = (xy_mark)luaL_checkoption(L, 2, NULL, xy_mark_names);
  luaL_argcheck(L, xy_skeleton_awaits_mark(skeleton), 1, "no leaf awaits a mark; call next_leaf");
  lua_pushstring(L, xy_mark_names[xy_skeleton_mark(skeleton, wish)]);
  return 1;
}

static int count_overrides(lua_State *L) {
  const xy_skeleton *skeleton = xy_check_self(L, 1, XY_SKELETON);
  lua_pushinteger(L, (lua_Integer)xy_skeleton_overrides(skeleton));
  return 1;
}

/* follow(skeleton, tags, is_cautious), with tags from grammar:type: true, or nil and why no values
 * fit. */
static int follow(lua_State *L) {
  xy_skeleton *skeleton = xy_check_self(L, 1, XY_SKELETON);
  size_t length;
  const char *bytes = luaL_checklstring(L, 2, &length);
  bool is_cautious = lua_toboolean(L, 3);
  xy_indices tags = {xy_copy(xy_push_scratch(L), bytes, length, 1),
                     .count = (uint32_t)(length / sizeof(uint32_t))};
  xy_error error;
  bool ok = xy_skeleton_follow(skeleton, &tags, is_cautious, &error);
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
                                     {"choices", list_choices},
                                     {"take", take_choice},
                                     {"next_leaf", next_leaf},
                                     {"mark", mark_leaf},
                                     {"overrides", count_overrides},
                                     {NULL, NULL}};
  static const luaL_Reg functions[] = {{"follow", follow}, {NULL, NULL}};
  xy_define_class(L, XY_SKELETON, methods);
  luaL_setfuncs(L, functions, 0);
}
