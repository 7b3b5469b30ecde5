#include "bind/generate/guess.h"

typedef struct {
  xy_guesser guesser;
  xy_stage *stage;
  lua_Integer index; /* of `choose`, in the stage's table of functions */
  XY_VECTOR(xy_rule *) rules;
} bound_guesser;

/* fits(text), for the domain that is its upvalue. */
static int fits(lua_State *L) {
  xy_domain *domain = lua_touserdata(L, lua_upvalueindex(1));
  xy_text text = xy_check_text(L, 1);
  lua_pushboolean(L, xy_is_xml_text(text) && xy_domain_contains(domain, text, NULL));
  return 1;
}

/* A sibling's fits(text), for the datatype that is its upvalue. */
static int fits_datatype(lua_State *L) {
  const xy_datatype *datatype = lua_touserdata(L, lua_upvalueindex(1));
  xy_text text = xy_check_text(L, 1);
  lua_pushboolean(L, xy_is_xml_text(text) && xy_datatype_accepts(datatype, text, NULL));
  return 1;
}

static void set_closure(lua_State *L, const char *key, lua_CFunction function,
                        const void *upvalue) {
  lua_pushlightuserdata(L, (void *)upvalue);
  lua_pushcclosure(L, function, 1);
  lua_setfield(L, -2, key);
}

/* siblings(): a list of {name, fits}, for the clues that are its upvalue. */
static int list_siblings(lua_State *L) {
  xy_sibling_leaves all =
      xy_list_siblings(lua_touserdata(L, lua_upvalueindex(1)), xy_push_scratch(L));
  lua_newtable(L);
  XY_EACH (sibling, all) {
    lua_newtable(L);
    xy_set_string(L, "name", sibling->name);
    set_closure(L, "fits", fits_datatype, sibling->datatype);
    xy_append(L);
  }
  return 1;
}

static void set_examples(lua_State *L, xy_pool *pool, xy_dist *imitation) {
  enum { EXAMPLES = 16 };
  xy_draw draw = {.out = &(xy_buffer){.pool = pool}};
  lua_newtable(L);
  for (unsigned i = 0; i < EXAMPLES; i++, draw.out->length = 0) {
    imitation->draw(imitation, &draw);
    xy_push_text(L, xy_buffer_text(draw.out));
    xy_append(L);
  }
  xy_release(draw.out->at);
  lua_setfield(L, -2, "examples");
}

/* Calls choose({name, parent, type, fits, siblings, examples}), which gives a rule as xy_read_rule
 * takes it, or nil. */
static bool choose(void *self, const xy_clues *clues, xy_guess *guess, xy_error *error) {
  bound_guesser *g = self;
  xy_stage *stage = g->stage;
  lua_State *L = stage->L;
  lua_rawgeti(L, stage->base, g->index);
  lua_newtable(L);
  xy_set_string(L, "name", clues->name);
  xy_set_string(L, "parent", clues->parent);
  xy_set_string(L, "type", clues->type);
  set_closure(L, "fits", fits, clues->domain);
  set_closure(L, "siblings", list_siblings, clues);
  if (clues->imitation)
    set_examples(L, stage->owner->pool, clues->imitation);
  bool ok = lua_pcall(L, 1, 1, 0) == LUA_OK ||
            xy_fail(error, "%s (guessing %s)",
                    lua_type(L, -1) == LUA_TSTRING ? lua_tostring(L, -1) : "a function failed",
                    clues->name);
  xy_object_enter(L, stage->owner);
  if (ok && lua_istable(L, -1)) {
    xy_pool *pool = stage->owner->pool;
    XY_PUSH(pool, g->rules, XY_NEW(pool, xy_rule, 1));
    ok = xy_read_rule(L, pool, stage, stage->base, XY_LAST(g->rules), error);
    *guess = (xy_guess){XY_LAST(g->rules)->dist, XY_LAST(g->rules)->needs_context};
  }
  lua_pop(L, 1);
  return ok;
}

static void start_document(void *self) {
  XY_EACH (rule, ((bound_guesser *)self)->rules)
    (*rule)->calls = 0;
}

const xy_guesser *xy_read_guesser(lua_State *L, int index, xy_stage *stage, int functions) {
  bound_guesser *g = NULL;
  if (lua_getfield(L, index, "guesser") == LUA_TTABLE) {
    g = XY_NEW(stage->owner->pool, bound_guesser, 1);
    *g = (bound_guesser){{choose, start_document, g, xy_flag_field(L, -1, "needs_context")},
                         stage,
                         .index = ++stage->function_count};
    lua_getfield(L, -1, "choose");
    lua_rawseti(L, functions, g->index);
  }
  lua_pop(L, 1);
  return g ? &g->guesser : NULL;
}
