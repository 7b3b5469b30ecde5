#include "bind/reading_veto.h"

typedef struct {
  const xy_walk *walk;
  const xy_ancestry *ancestry;
  xy_options *options;
} question;

static int ask(lua_State *L) {
  const question *q = lua_touserdata(L, 1);
  const xy_schema *schema = q->walk->constraints->schema;
  xy_viewer viewer = xy_viewer_new(L, xy_push_scratch(L), schema, q->ancestry, 2);
  lua_newtable(L);
  int choices = lua_gettop(L);
  XY_EACH (option, *q->options) {
    xy_push_choice(&viewer, q->walk, option, 0);
    xy_set_integer(L, "edge", (uint64_t)(option - q->options->at));
    xy_append(L);
    option->probability = 0;
  }
  lua_getfield(L, 2, "allowed");
  lua_pushvalue(L, choices);
  lua_call(L, 1, 1);
  for (lua_Integer i = 1; lua_rawgeti(L, -1, i) == LUA_TTABLE; i++, lua_pop(L, 1)) {
    double edge = xy_number_field(L, -1, "edge");
    if (edge >= 0 && edge < q->options->count)
      q->options->at[(uint32_t)edge].probability = xy_number_field(L, -1, "probability");
  }
  return 0;
}

/* The call is protected, since libxml2 is on the C stack. */
bool xy_reading_veto_weigh(void *self, const xy_walk *walk, const xy_ancestry *ancestry,
                           xy_options *options, xy_error *error) {
  const xy_reading_veto *veto = self;
  lua_State *L = veto->L;
  lua_pushcfunction(L, ask);
  lua_pushlightuserdata(L, &(question){walk, ancestry, options});
  lua_pushvalue(L, veto->shared);
  bool ok = lua_pcall(L, 2, 0, 0) == LUA_OK;
  xy_object_enter(L, veto->owner);
  if (!ok) {
    xy_error_set(error, XY_FAILED, "%s",
                 lua_type(L, -1) == LUA_TSTRING ? lua_tostring(L, -1) : "the veto failed");
    lua_pop(L, 1);
  }
  return ok;
}
