/* The acceptance of an r-generator, for lua/xylem/fit/. Types go by their places in model:types(),
 * and transitions by theirs in model:automaton(). */
#include "analysis/acceptance.h"

#include "bind/bind.h"

#define XY_SKELETON_SAMPLE "xylem.skeleton_sample"

typedef struct {
  xy_situations *situations;
  xy_situation_chain *chain;
} problem;

/* acceptance(generator) */
static int new_problem(lua_State *L) {
  xy_generator *generator = xy_check_generator(L, 1);
  xy_object *object = xy_push_object(L, XY_ACCEPTANCE, 1);
  problem *p = object->self = XY_NEW(object->pool, problem, 1);
  p->situations = xy_situations_new(object->pool, generator);
  p->chain = xy_situation_chain_new(p->situations);
  return 1;
}

static const xy_schema *schema_of(const problem *p) {
  return p->situations->explorer.generator->chain->schema;
}

/* acceptance:weigh({[type] = {weight, ...}}) */
static int set_weights(lua_State *L) {
  const problem *p = xy_check_self(L, 1, XY_ACCEPTANCE);
  luaL_checktype(L, 2, LUA_TTABLE);
  for (uint32_t type = 0; type < schema_of(p)->types.count; type++, lua_pop(L, 1)) {
    const xy_automaton *automaton = schema_of(p)->types.at[type].automaton;
    if (lua_rawgeti(L, 2, type + 1) != LUA_TTABLE || !automaton)
      continue;
    double **weights = &p->situations->weights[type];
    if (!*weights)
      *weights = XY_NEW(p->situations->explorer.pool, double, automaton->transitions.count);
    for (uint32_t i = 0; i < automaton->transitions.count; i++, lua_pop(L, 1)) {
      lua_rawgeti(L, -1, i + 1);
      (*weights)[i] = lua_tonumber(L, -1);
    }
  }
  xy_situations_reweigh(p->situations);
  return 0;
}

static void push_acceptance(lua_State *L, const xy_schema *schema, xy_acceptance acceptance) {
  lua_newtable(L);
  xy_set_number(L, "chance", acceptance.chance);
  lua_newtable(L);
  for (uint32_t type = 0; type < schema->types.count; type++) {
    if (!acceptance.slopes[type])
      continue;
    lua_newtable(L);
    for (uint32_t i = 0; i < schema->types.at[type].automaton->transitions.count; i++) {
      lua_pushnumber(L, acceptance.slopes[type][i]);
      xy_append(L);
    }
    lua_rawseti(L, -2, type + 1);
  }
  lua_setfield(L, -2, "slopes");
}

/* acceptance:solve(): {chance, slopes}, or nothing past the limit. */
static int solve(lua_State *L) {
  const problem *p = xy_check_self(L, 1, XY_ACCEPTANCE);
  xy_acceptance result;
  xy_error error;
  bool is_solved;
  if (!xy_acceptance_solve(p->chain, xy_push_scratch(L), &result, &is_solved, &error))
    return xy_raise(L, &error);
  if (is_solved)
    push_acceptance(L, schema_of(p), result);
  return is_solved;
}

/* acceptance:sample(seed, count) */
static int new_sample(lua_State *L) {
  const problem *p = xy_check_self(L, 1, XY_ACCEPTANCE);
  uint64_t seed = (uint64_t)luaL_checkinteger(L, 2), count = (uint64_t)luaL_checkinteger(L, 3);
  xy_error error;
  xy_object *object = xy_push_object(L, XY_SKELETON_SAMPLE, 1);
  object->self = xy_skeleton_sample_new(object->pool, p->situations, seed, count, &error);
  return object->self ? 1 : xy_raise(L, &error);
}

/* sample:estimate(): {chance, slopes, effective, trials} under the present weights. */
static int estimate(lua_State *L) {
  const xy_object *object = xy_check_object(L, 1, XY_SKELETON_SAMPLE);
  xy_acceptance result = xy_acceptance_estimate(object->self, xy_push_scratch(L));
  push_acceptance(L, schema_of(object->parent->self), result);
  xy_set_number(L, "effective", result.effective);
  xy_set_integer(L, "trials", xy_skeleton_sample_size(object->self));
  return 1;
}

void xy_open_acceptance(lua_State *L) {
  static const luaL_Reg methods[] = {
      {"weigh", set_weights}, {"solve", solve}, {"sample", new_sample}, {NULL, NULL}};
  static const luaL_Reg sample_methods[] = {{"estimate", estimate}, {NULL, NULL}};
  xy_define_class(L, XY_ACCEPTANCE, methods);
  xy_define_class(L, XY_SKELETON_SAMPLE, sample_methods);
  lua_pushcfunction(L, new_problem);
  lua_setfield(L, -2, "acceptance");
}
