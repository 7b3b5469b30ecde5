/* The methods by which a script makes a skeleton's choices, or asks which it could make. */
#include "bind/views.h"
#include "generate/skeleton/steer.h"

static xy_viewer viewer_at(lua_State *L, xy_pool *scratch, const xy_standpoint *standpoint) {
  lua_getiuservalue(L, 1, XY_SHARED);
  return xy_viewer_new(L, scratch, standpoint->walk->constraints->schema, standpoint->ancestry,
                       lua_gettop(L));
}

/* In a `for` loop the second argument is the last list of choices, which has no `forced`. */
static int list_choices(lua_State *L) {
  xy_skeleton *skeleton = xy_check_self(L, 1, XY_SKELETON);
  bool shows_forced = lua_istable(L, 2) && xy_flag_field(L, 2, "forced");
  xy_pool *scratch = xy_push_scratch(L);
  xy_options options = {0};
  xy_standpoint standpoint;
  xy_error error;
  if (!xy_skeleton_options(skeleton, shows_forced, scratch, &options, &standpoint, &error))
    return xy_raise(L, &error);
  if (options.count == 0)
    return 0;
  xy_viewer viewer = viewer_at(L, scratch, &standpoint);
  lua_createtable(L, (int)options.count, 0);
  XY_EACH (option, options) {
    xy_push_choice(&viewer, standpoint.walk, option, standpoint.first_edge);
    xy_append(L);
  }
  return 1;
}

static int list_continuations(lua_State *L) {
  xy_skeleton *skeleton = xy_check_self(L, 1, XY_SKELETON);
  xy_pool *scratch = xy_push_scratch(L);
  xy_continuations answers = {0};
  xy_standpoint standpoint;
  xy_error error;
  if (xy_skeleton_is_finished(skeleton)) {
    lua_newtable(L);
    return 1;
  }
  if (!xy_skeleton_continuations(skeleton, scratch, &answers, &standpoint, &error))
    return xy_raise(L, &error);
  xy_viewer viewer = viewer_at(L, scratch, &standpoint);
  lua_newtable(L);
  XY_EACH (answer, answers) {
    xy_push_choice(&viewer, standpoint.walk, &answer->option, standpoint.first_edge);
    xy_set_flag(L, "is_feasible", answer->is_feasible);
    if (!answer->is_feasible) {
      xy_set_string(L, "refusal", xy_refusal_names[answer->refusal]);
      xy_set_string(L, "reason", answer->reason);
    }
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

void xy_open_steering(lua_State *L) {
  static const luaL_Reg methods[] = {{"choices", list_choices},
                                     {"continuations", list_continuations},
                                     {"take", take_choice},
                                     {NULL, NULL}};
  xy_add_methods(L, XY_SKELETON, methods);
}
