#include <math.h>

#include "base/limits.h"
#include "bind/generate/dist.h"
#include "bind/generate/element.h"
#include "bind/generate/guess.h"
#include "bind/views.h"
#include "generate/skeleton/satisfiable.h"
#include "generate/value/early.h"
#include "schema/cost.h"

typedef struct {
  xy_generator *generator;
  xy_stage stage;
} bound_generator;

enum { FUNCTIONS = 2 }; /* the user value that holds a generator's Lua functions */

/* From the field "rules" of the options, with the generator on top of the stack. */
static bool read_rules(lua_State *L, bound_generator *p, xy_generator_options *options,
                       xy_error *error) {
  int generator = lua_gettop(L);
  lua_newtable(L);
  uint32_t count = lua_getfield(L, 2, "rules") == LUA_TTABLE ? (uint32_t)lua_rawlen(L, -1) : 0;
  xy_rule *rules = XY_NEW(p->stage.owner->pool, xy_rule, count);
  bool ok = true;
  for (uint32_t i = 0; ok && i < count; i++, lua_pop(L, 1)) {
    lua_rawgeti(L, -1, i + 1);
    ok = xy_read_rule(L, p->stage.owner->pool, &p->stage, generator + 1, &rules[i], error);
  }
  lua_pop(L, 1);
  xy_read_tree_options(L, 2, &p->stage, generator + 1, &options->trees);
  options->guesser = xy_read_guesser(L, 2, &p->stage, generator + 1);
  lua_setiuservalue(L, generator, FUNCTIONS);
  options->rules = rules;
  options->rule_count = count;
  return ok;
}

/* From the lists "occurs", "types" and "cdata", which lua/xylem/generate/shape.lua makes. */
static void read_shape(lua_State *L, xy_pool *pool, const xy_schema *schema,
                       xy_generator_options *options) {
  const char *origin = xy_kept_string_field(L, 2, "origin", pool);
  for (int i = 1; xy_push_item(L, 2, "occurs", i); i++, lua_pop(L, 1)) {
    double most = xy_number_field(L, -1, "most");
    xy_occurrence rule = {xy_kept_string_field(L, -1, "path", pool), origin,
                          (uint64_t)xy_number_field(L, -1, "least"),
                          .most = isinf(most) ? XY_INFINITE : (uint64_t)most};
    for (int k = 1; xy_push_item(L, -1, "choices", k); k++, lua_pop(L, 1)) {
      XY_PUSH(pool, rule.counts, (uint64_t)xy_number_field(L, -1, "count"));
      XY_PUSH(pool, rule.weights, xy_number_field(L, -1, "weight"));
    }
    XY_PUSH(pool, options->uses.occurrences, rule);
  }
  for (int i = 1; xy_push_item(L, 2, "types", i); i++, lua_pop(L, 1)) {
    xy_subtype_rule rule = {xy_kept_string_field(L, -1, "path", pool), origin,
                            xy_kept_string_field(L, -1, "parents", pool),
                            XY_NEW(pool, uint32_t, schema->types.count), .number = XY_NONE};
    for (int k = 1; xy_push_item(L, -1, "weights", k); k++, lua_pop(L, 1))
      XY_PUSH(pool, rule.weights, lua_tonumber(L, -1));
    for (uint32_t type = 0; type < schema->types.count && xy_push_item(L, -1, "wishes", type + 1);
         type++, lua_pop(L, 1))
      rule.wish_of[type] = (uint32_t)XY_MIN((uint64_t)lua_tointeger(L, -1),
                                            (uint64_t)rule.weights.count + XY_UNWISHED);
    XY_PUSH(pool, options->uses.subtypes, rule);
  }
  for (int i = 1; xy_push_item(L, 2, "cdata", i); i++, lua_pop(L, 1))
    XY_PUSH(pool, options->cdata, xy_string_copy(pool, luaL_checkstring(L, -1)));
}

/* generator(model, settings): lua/xylem/generate/generator.lua makes the settings. */
static int new_generator(lua_State *L) {
  const xy_model *model = xy_check_self(L, 1, XY_MODEL);
  luaL_checktype(L, 2, LUA_TTABLE);
  xy_object *object = xy_push_object(L, XY_GENERATOR, 1);
  xy_generator_options options = {
      .skeletons = {.roots = xy_json_field(L, 2, "roots", object->pool),
                    .has_any_root = xy_flag_field(L, 2, "any_root"),
                    .constraints = xy_json_field(L, 2, "constraints", object->pool),
                    .order = xy_choice_field(L, 2, "order", xy_order_names),
                    .fit = xy_fit_fields(L, 2),
                    .elements = xy_number_field(L, 2, "elements"),
                    .annotating = xy_choice_field(L, 2, "annotating", xy_annotating_names),
                    .has_fast_paths = !xy_flag_field(L, 2, "plain_paths")},
      .is_independent = xy_flag_field(L, 2, "independent"),
      .dropped = xy_json_field(L, 2, "dropped", object->pool),
      .numbered_from = xy_number_field(L, 2, "numbered_from"),
      .style = {NULL, xy_flag_field(L, 2, "compact"),
                xy_kept_string_field(L, 2, "encoding", object->pool),
                xy_kept_string_field(L, 2, "schema_location", object->pool)},
      .prefixes = xy_json_field(L, 2, "prefixes", object->pool)};
  options.style.encoding = options.style.encoding ? options.style.encoding : "UTF-8";
  read_shape(L, object->pool, model->schema, &options);
  xy_error error;
  bound_generator *p = XY_NEW(object->pool, bound_generator, 1);
  p->stage.owner = object;
  if (read_rules(L, p, &options, &error))
    p->generator = xy_generator_new(object->pool, model, &options, &error);
  return xy_finish_object(L, object, p->generator ? p : NULL, &error);
}

xy_generator *xy_check_generator(lua_State *L, int index) {
  return ((bound_generator *)xy_check_self(L, index, XY_GENERATOR))->generator;
}

/* generator:smallest(): the fewest elements that a document can have, and the fewest levels. */
static int get_smallest(lua_State *L) {
  const bound_generator *p = xy_check_self(L, 1, XY_GENERATOR);
  lua_pushinteger(L,
                  (lua_Integer)XY_MIN(p->generator->factory->smallest, (uint64_t)LUA_MAXINTEGER));
  lua_pushinteger(L, xy_factory_least_depth(p->generator->factory));
  return 2;
}

xy_limits xy_limit_fields(lua_State *L, int index) {
  lua_getfield(L, index, "nodes");
  lua_getfield(L, index, "depth");
  uint64_t depth = (uint64_t)luaL_optinteger(L, -1, -1);
  xy_limits limits = {(uint64_t)luaL_optinteger(L, -2, -1),
                      depth > INT32_MAX ? XY_ANY_DEPTH : (uint32_t)depth};
  lua_pop(L, 2);
  return limits;
}

/* generator:limit({nodes, depth}) */
static int set_limits(lua_State *L) {
  const bound_generator *p = xy_check_self(L, 1, XY_GENERATOR);
  luaL_checktype(L, 2, LUA_TTABLE);
  xy_error error;
  return xy_push_status(L, xy_factory_limit(p->generator->factory, xy_limit_fields(L, 2), &error),
                        &error);
}

/* generator:start(seed, is_tested, elements, shared, share): a skeleton with no steps yet. For
 * `shared` see XY_SHARED, and for `share` xy_skeleton_aim. */
static int start_skeleton(lua_State *L) {
  const bound_generator *p = xy_check_self(L, 1, XY_GENERATOR);
  uint64_t seed = (uint64_t)luaL_checkinteger(L, 2);
  bool is_tested = lua_toboolean(L, 3);
  double elements = p->generator->chain->spine ? luaL_optnumber(L, 4, 0) : 0;
  double share = luaL_optnumber(L, 6, 1);
  xy_error error;
  luaL_checktype(L, 5, LUA_TTABLE);
  xy_object *object = xy_push_object(L, XY_SKELETON, 1);
  lua_pushvalue(L, 5);
  lua_setiuservalue(L, -2, XY_SHARED);
  xy_skeleton *skeleton =
      xy_skeleton_new(object->pool, p->generator->factory, seed, is_tested, &error);
  bool ok = skeleton && (elements <= 0 || xy_skeleton_aim(skeleton, elements, share, &error));
  return xy_finish_object(L, object, ok ? skeleton : NULL, &error);
}

static int check_satisfiable(lua_State *L) {
  const bound_generator *p = xy_check_self(L, 1, XY_GENERATOR);
  xy_error error;
  return xy_push_status(L, xy_factory_check(p->generator->factory, &error), &error);
}

static int check_identities(lua_State *L) {
  const bound_generator *p = xy_check_self(L, 1, XY_GENERATOR);
  xy_error error;
  return xy_push_status(L, xy_factory_check_identities(p->generator->factory, &error), &error);
}

static int has_identities(lua_State *L) {
  const bound_generator *p = xy_check_self(L, 1, XY_GENERATOR);
  lua_pushboolean(L, p->generator->chain->schema->identities.count > 0);
  return 1;
}

/* generator:last_document(): were its keys numbered, and how many elements were too large to hold?
 */
static int describe_last_document(lua_State *L) {
  const xy_generator *generator = xy_check_generator(L, 1);
  lua_pushboolean(L, xy_passes_have_numbered(generator->passes));
  lua_pushinteger(L, generator->holder ? (lua_Integer)xy_holder_releases(generator->holder) : 0);
  return 2;
}

/* generator:effort(): what the continuation test and mending have done so far. */
static int get_effort(lua_State *L) {
  const bound_generator *p = xy_check_self(L, 1, XY_GENERATOR);
  xy_effort effort =
      p->generator->factory->test ? p->generator->factory->test->effort : (xy_effort){0};
  lua_newtable(L);
  xy_set_integer(L, "tests", effort.tests);
  xy_set_integer(L, "refusals", effort.refusals);
  xy_set_integer(L, "solver_calls", effort.solver_calls);
  if (p->generator->trees.has_accept)
    xy_set_integer(L, "rejected", xy_holder_rejections(p->generator->holder));
  xy_set_integer(L, "mends", xy_passes_effort(p->generator->passes).mends);
  return 1;
}

/* generator:waste(): the share of the limit on mending that the last skeleton took in vain. */
static int get_waste(lua_State *L) {
  const bound_generator *p = xy_check_self(L, 1, XY_GENERATOR);
  lua_pushnumber(L, (lua_Number)xy_passes_effort(p->generator->passes).vain_work /
                        XY_MAX_MENDING_WORK);
  return 1;
}

/* generator:lacks_kind_of_key(skeleton): see generate/keys/kinds.h. */
static int lacks_kind_of_key(lua_State *L) {
  const xy_generator *generator = xy_check_generator(L, 1);
  const xy_skeleton *skeleton = xy_check_self(L, 2, XY_SKELETON);
  lua_pushboolean(L, xy_skeleton_factory_of(skeleton) == generator->factory &&
                         xy_lacks_kind_of_key(generator->kinds, skeleton));
  return 1;
}

/* Readies the generator at index 1 to call its Lua functions for the skeleton at index 2. */
static xy_skeleton *enter_stage(lua_State *L, bound_generator *p) {
  xy_skeleton *skeleton = xy_check_self(L, 2, XY_SKELETON);
  luaL_argcheck(L, xy_skeleton_factory_of(skeleton) == p->generator->factory, 2,
                "it is another generator's");
  lua_getiuservalue(L, 1, FUNCTIONS);
  lua_getiuservalue(L, 2, XY_SHARED);
  xy_stage_enter(L, &p->stage);
  return skeleton;
}

static void hold(lua_State *L, xy_object *output, bool is_held) {
  xy_object_hold(lua_touserdata(L, 1), is_held);
  xy_object_hold(lua_touserdata(L, 2), is_held);
  xy_object_hold(output, is_held);
}

/* generator:early_value(skeleton, seed, leaf): see generate/value/early.h. */
static int draw_early_value(lua_State *L) {
  bound_generator *p = xy_check_self(L, 1, XY_GENERATOR);
  uint64_t seed = (uint64_t)luaL_checkinteger(L, 3), leaf = (uint64_t)luaL_checkinteger(L, 4) - 1;
  xy_skeleton *skeleton = enter_stage(L, p);
  luaL_argcheck(L,
                p->generator->factory->options.annotating &&
                    leaf < xy_skeleton_marking(skeleton)->leaves.count,
                4, "there is no such leaf");
  xy_error error;
  xy_text text;
  hold(L, NULL, true);
  bool ok = xy_early_value(&p->generator->values, skeleton, (uint32_t)leaf, seed, &text, &error);
  hold(L, NULL, false);
  if (!ok)
    return xy_raise(L, &error);
  if (text.at)
    lua_pushlstring(L, text.at, text.length);
  return text.at != NULL;
}

/* generator:finish_early_values(skeleton) */
static int finish_early_values(lua_State *L) {
  xy_skeleton *skeleton = enter_stage(L, xy_check_self(L, 1, XY_GENERATOR));
  xy_error error;
  hold(L, NULL, true);
  bool ok = xy_early_values_finish(skeleton, &error);
  hold(L, NULL, false);
  return ok ? 0 : xy_raise(L, &error);
}

/* generator:keyed_size(skeleton): see xy_passes_keyed_size. */
static int get_keyed_size(lua_State *L) {
  bound_generator *p = xy_check_self(L, 1, XY_GENERATOR);
  xy_skeleton *skeleton = enter_stage(L, p);
  luaL_argcheck(L, xy_skeleton_is_finished(skeleton), 2, "it is not finished");
  xy_error error;
  uint64_t size;
  hold(L, NULL, true);
  bool ok = xy_passes_keyed_size(p->generator->passes, skeleton, &size, &error);
  hold(L, NULL, false);
  if (!ok)
    return xy_raise(L, &error);
  lua_pushinteger(L, (lua_Integer)size);
  return 1;
}

/* generator:write(skeleton, seed, [output]): the document, or with an output true. */
static int write_document(lua_State *L) {
  bound_generator *p = xy_check_self(L, 1, XY_GENERATOR);
  xy_object *output = lua_isnoneornil(L, 4) ? NULL : xy_check_object(L, 4, XY_OUTPUT);
  uint64_t seed = (uint64_t)luaL_checkinteger(L, 3);
  xy_skeleton *skeleton = enter_stage(L, p);
  luaL_argcheck(L, xy_skeleton_is_finished(skeleton), 2, "it is not finished");
  xy_error error;
  xy_text text;
  hold(L, output, true);
  bool ok =
      xy_generator_write(p->generator, skeleton, seed, output ? output->self : NULL, &text, &error);
  hold(L, output, false);
  if (!ok || output)
    return xy_push_status(L, ok, &error);
  lua_pushlstring(L, text.at, text.length);
  return 1;
}

void xy_open_generator(lua_State *L) {
  static const luaL_Reg methods[] = {{"smallest", get_smallest},
                                     {"limit", set_limits},
                                     {"start", start_skeleton},
                                     {"check", check_satisfiable},
                                     {"check_identities", check_identities},
                                     {"has_identities", has_identities},
                                     {"last_document", describe_last_document},
                                     {"effort", get_effort},
                                     {"keyed_size", get_keyed_size},
                                     {"waste", get_waste},
                                     {"lacks_kind_of_key", lacks_kind_of_key},
                                     {"early_value", draw_early_value},
                                     {"finish_early_values", finish_early_values},
                                     {"write", write_document},
                                     {NULL, NULL}};
  static const luaL_Reg functions[] = {{"generator", new_generator}, {NULL, NULL}};
  xy_define_class(L, XY_GENERATOR, methods);
  luaL_setfuncs(L, functions, 0);
}
