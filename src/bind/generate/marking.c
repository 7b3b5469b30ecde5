/* Marking a skeleton's leaves: the methods for a strategy that does so itself, and the functions
 * that lua/xylem/generate/policy.lua uses. Leaves are numbered from 1, in the order of marking. */
#include "bind/views.h"
#include "generate/skeleton/annotate.h"

static xy_skeleton *check_annotated(lua_State *L) {
  xy_skeleton *skeleton = xy_check_self(L, 1, XY_SKELETON);
  luaL_argcheck(L, xy_skeleton_factory_of(skeleton)->options.annotating, 1,
                "its generator has no 'annotate'");
  return skeleton;
}

/* skeleton:next_leaf(may_grow, [shared]): the last stands in for the skeleton's own. */
static int next_leaf(lua_State *L) {
  xy_skeleton *skeleton = check_annotated(L);
  const xy_chain *chain = &xy_skeleton_factory_of(skeleton)->chain;
  const xy_wished_leaf *found;
  xy_error error;
  if (!xy_skeleton_next_leaf(skeleton, lua_toboolean(L, 2), &found, &error))
    return xy_raise(L, &error);
  if (!found)
    return 0;
  if (!lua_istable(L, 3)) {
    lua_settop(L, 2);
    lua_getiuservalue(L, 1, XY_SHARED);
  }
  const xy_marking *marking = xy_skeleton_marking(skeleton);
  xy_viewer viewer = xy_viewer_new(L, marking->marks.pool, chain->schema, &marking->ancestry, 3);
  double smoothing = xy_skeleton_factory_of(skeleton)->options.fit.smoothing;
  xy_push_markable(&viewer, chain->constraints, &found->leaf, marking->marked,
                   xy_model_chance_of_new(chain->model, found->leaf.step, smoothing));
  xy_release(viewer.text.at);
  if (chain->sources.at[found->source].rule != XY_NONE)
    xy_set_flag(L, "is_scripted", true);
  return 1;
}

/* skeleton:mark(wish, [like]) */
static int mark_leaf(lua_State *L) {
  xy_skeleton *skeleton = check_annotated(L);
  const xy_marking *marking = xy_skeleton_marking(skeleton);
  xy_mark wish = (xy_mark)luaL_checkoption(L, 2, NULL, xy_mark_names);
  lua_Integer like = luaL_optinteger(L, 3, 0);
  luaL_argcheck(L, marking->is_pending, 1, "no leaf awaits a mark; call next_leaf");
  luaL_argcheck(L, like >= 0 && like <= marking->leaves.count, 3, "there is no such leaf");
  lua_pushstring(L, xy_mark_names[xy_skeleton_mark(skeleton, wish, (uint32_t)like - 1)]);
  return 1;
}

static int count_overrides(lua_State *L) {
  lua_pushinteger(L, (lua_Integer)xy_skeleton_overrides(xy_check_self(L, 1, XY_SKELETON)));
  return 1;
}

/* count_override(skeleton) */
static int add_override(lua_State *L) {
  xy_skeleton_add_overrides(check_annotated(L), 1);
  return 0;
}

/* offered_leaves(skeleton): those that a reference could name, with the fields about keys. */
static int list_offered_leaves(lua_State *L) {
  const xy_marking *marking = xy_skeleton_marking(check_annotated(L));
  const xy_constraints *c = marking->marks.constraints;
  lua_newtable(L);
  for (uint32_t i = 0; i < marking->leaves.count; i++) {
    const xy_markable *leaf = &marking->leaves.at[i].leaf;
    bool is_offered = false;
    XY_EACH (set, c->classes.at[leaf->class].sets)
      is_offered |= c->sets.at[*set].is_offered;
    if (!is_offered)
      continue;
    lua_newtable(L);
    xy_set_key_fields(L, c, leaf, i);
    xy_append(L);
  }
  return 1;
}

/* links(model): a {from, to} for each kind of reference and each kind of key that it named. */
static int list_links(lua_State *L) {
  const xy_model *model = xy_check_self(L, 1, XY_MODEL);
  lua_newtable(L);
  XY_EACH (link, model->links) {
    lua_newtable(L);
    xy_set_integer(L, "from", xy_kind_number(link->from));
    xy_set_integer(L, "to", xy_kind_number(link->to));
    xy_append(L);
  }
  return 1;
}

void xy_open_marking(lua_State *L) {
  static const luaL_Reg methods[] = {
      {"next_leaf", next_leaf}, {"mark", mark_leaf}, {"overrides", count_overrides}, {NULL, NULL}};
  static const luaL_Reg functions[] = {{"count_override", add_override},
                                       {"offered_leaves", list_offered_leaves},
                                       {"links", list_links},
                                       {NULL, NULL}};
  xy_add_methods(L, XY_SKELETON, methods);
  luaL_setfuncs(L, functions, 0);
}
