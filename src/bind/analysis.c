/* A machine is a generator's model made ready for exact questions. */
#include "analysis/query.h"
#include "analysis/survey.h"
#include "bind/bind.h"

/* machine(generator) */
static int new_machine(lua_State *L) {
  xy_generator *generator = xy_check_generator(L, 1);
  xy_error error;
  xy_object *object = xy_push_object(L, XY_MACHINE, 1);
  return xy_finish_object(L, object, xy_machine_new(object->pool, generator, &error), &error);
}

static int survey(lua_State *L) {
  const xy_machine *machine = xy_check_self(L, 1, XY_MACHINE);
  xy_push_json(L, xy_survey(xy_push_scratch(L), machine));
  return 1;
}

/* machine:query({query}): {probability, expected}, or nil and the obstacle. */
static int query(lua_State *L) {
  static const char *const obstacles[] = {
      [XY_SHIFTED] = "shifted", [XY_TOO_LARGE] = "large", [XY_UNLISTED] = "unlisted"};
  xy_machine *machine = xy_check_self(L, 1, XY_MACHINE);
  luaL_checktype(L, 2, LUA_TTABLE);
  xy_query_result result =
      xy_query_solve(machine, xy_json_field(L, 2, "query", xy_push_scratch(L)));
  if (result.obstacle != XY_NO_OBSTACLE) {
    lua_pushnil(L);
    lua_pushstring(L, obstacles[result.obstacle]);
    return 2;
  }
  lua_newtable(L);
  xy_set_number(L, "probability", result.probability);
  xy_set_number(L, "expected", result.expected);
  return 1;
}

static const xy_names *check_names(lua_State *L) {
  return &((const xy_model *)xy_check_self(L, 1, XY_MODEL))->schema->names;
}

/* namespaces(model): its schema's, by prefix; nothing for a schema that has no such thing. */
static int list_namespaces(lua_State *L) {
  const xy_names *names = check_names(L);
  if (!names->has_spaces)
    return 0;
  xy_push_json(L, names->bindings);
  xy_set_string(L, "xml", XY_XML_SPACE);
  return 1;
}

void xy_open_analysis(lua_State *L) {
  static const luaL_Reg methods[] = {{"survey", survey}, {"query", query}, {NULL, NULL}};
  static const luaL_Reg functions[] = {
      {"machine", new_machine}, {"namespaces", list_namespaces}, {NULL, NULL}};
  xy_define_class(L, XY_MACHINE, methods);
  luaL_setfuncs(L, functions, 0);
}
