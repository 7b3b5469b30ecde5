#include "bind/generate/element.h"

#include "generate/tree/edit.h"

#define XY_ELEMENT_CLASS "xylem.element"

typedef struct {
  xy_stage *stage;
  uint64_t call; /* it can be used only while this is the stage's */
  uint32_t id, guess;
} element;

/* An element's user values. The first keeps its stage alive. */
enum { ITS_GENERATOR = 1, ITS_FUNCTIONS, ITS_SHARED };

static element *push_element(lua_State *L, xy_stage *stage, uint32_t node) {
  element *own = lua_newuserdatauv(L, sizeof *own, ITS_SHARED);
  *own = (element){stage, stage->call, xy_holder_dom(stage->holder)->nodes.at[node].id, node};
  luaL_setmetatable(L, XY_ELEMENT_CLASS);
  return own;
}

/* Pushes a node that the element at index 1 has led to. */
static void push_relative(lua_State *L, xy_stage *stage, uint32_t node) {
  push_element(L, stage, node);
  for (int value = ITS_GENERATOR; value <= ITS_SHARED; value++) {
    lua_getiuservalue(L, 1, value);
    lua_setiuservalue(L, -2, value);
  }
}

/* Finds the node of the element at index 1. */
static xy_stage *check_element(lua_State *L, uint32_t *node) {
  element *own = luaL_checkudata(L, 1, XY_ELEMENT_CLASS);
  lua_getiuservalue(L, 1, ITS_GENERATOR);
  xy_object *generator = lua_touserdata(L, -1);
  lua_pop(L, 1);
  if (!generator->pool || !own->stage->holder || own->stage->call != own->call ||
      own->stage->is_editing)
    luaL_error(L, "an element can be used only during the call that was given it");
  xy_object_enter(L, generator);
  *node = own->guess = xy_dom_find(xy_holder_dom(own->stage->holder), own->id, own->guess);
  if (*node == XY_NONE)
    luaL_error(L, "this element has been removed");
  return own->stage;
}

static int raise_here(lua_State *L, const xy_error *error) {
  return luaL_error(L, "%s", error->message);
}

/* The expression at index 2, or else ".". */
static const xy_expression *check_expression(lua_State *L, xy_holder *holder, uint32_t node) {
  xy_error error;
  const xy_expression *made = xy_edit_expression(
      holder, node, lua_isnoneornil(L, 2) ? XY_TEXT(".") : xy_check_text(L, 2), &error);
  if (!made)
    raise_here(L, &error);
  return made;
}

static int get(lua_State *L) {
  uint32_t node;
  xy_holder *holder = check_element(L, &node)->holder;
  xy_text text;
  xy_error error;
  if (!xy_evaluate_text(xy_holder_evaluator(holder), check_expression(L, holder, node),
                        xy_node_atom(xy_holder_dom(holder), node), &text, &error))
    return raise_here(L, &error);
  xy_push_text(L, text);
  return 1;
}

static int test(lua_State *L) {
  uint32_t node;
  xy_holder *holder = check_element(L, &node)->holder;
  bool truth;
  xy_error error;
  luaL_checkstring(L, 2);
  if (!xy_evaluate_test(xy_holder_evaluator(holder), check_expression(L, holder, node),
                        xy_node_atom(xy_holder_dom(holder), node), &truth, &error))
    return raise_here(L, &error);
  lua_pushboolean(L, truth);
  return 1;
}

static int find(lua_State *L) {
  uint32_t node;
  xy_stage *stage = check_element(L, &node);
  xy_sequence found;
  xy_error error;
  luaL_checkstring(L, 2);
  if (!xy_evaluate(xy_holder_evaluator(stage->holder), check_expression(L, stage->holder, node),
                   xy_node_atom(xy_holder_dom(stage->holder), node), &found, &error))
    return raise_here(L, &error);
  xy_buffer text = {.pool = xy_push_scratch(L)};
  lua_createtable(L, (int)found.count, 0);
  XY_EACH (item, found) {
    if (item->type == XY_A_NODE) {
      push_relative(L, stage, item->node);
    } else {
      text.length = 0;
      xy_put_atom(&text, *item, true);
      xy_push_text(L, xy_buffer_text(&text));
    }
    xy_append(L);
  }
  return 1;
}

static xy_atom check_value(lua_State *L, int index) {
  if (lua_isboolean(L, index))
    return xy_boolean_atom(lua_toboolean(L, index));
  if (lua_isinteger(L, index))
    return xy_integer_atom(lua_tointeger(L, index));
  return lua_type(L, index) == LUA_TNUMBER ? xy_double_atom(lua_tonumber(L, index))
                                           : xy_string_atom(xy_check_text(L, index));
}

/* A change may draw values, and so call a script's functions, which must then be found from here.
 * Returns the script's "file:line: ". */
static const char *start_change(lua_State *L, xy_stage *stage) {
  luaL_where(L, 1);
  const char *place = lua_tostring(L, -1);
  lua_getiuservalue(L, 1, ITS_FUNCTIONS);
  lua_getiuservalue(L, 1, ITS_SHARED);
  xy_stage_enter(L, stage);
  stage->is_editing = true;
  return place;
}

static void end_change(lua_State *L, xy_stage *stage, bool ok, const xy_error *error) {
  stage->is_editing = false;
  if (!ok)
    raise_here(L, error);
}

static int set(lua_State *L) {
  uint32_t node;
  xy_stage *stage = check_element(L, &node);
  xy_text path = xy_check_text(L, 2);
  xy_atom value = check_value(L, 3);
  xy_error error;
  end_change(L, stage,
             xy_edit_set(stage->holder, node, path, value, start_change(L, stage), &error), &error);
  lua_settop(L, 1);
  return 1;
}

static int add(lua_State *L) {
  uint32_t node;
  xy_stage *stage = check_element(L, &node);
  const char *name = luaL_checkstring(L, 2);
  xy_error error;
  end_change(L, stage,
             xy_edit_add(stage->holder, node, name, start_change(L, stage), &node, &error), &error);
  push_relative(L, stage, node);
  return 1;
}

static int remove_element(lua_State *L) {
  uint32_t node;
  xy_stage *stage = check_element(L, &node);
  xy_error error;
  end_change(L, stage, xy_edit_remove(stage->holder, node, start_change(L, stage), &error), &error);
  return 0;
}

xy_holder *xy_holder_of_element(lua_State *L) {
  uint32_t node;
  return check_element(L, &node)->holder;
}

bool xy_mend_through_element(lua_State *L, const xy_mend *mends, uint32_t count, uint64_t seed) {
  uint32_t node;
  xy_stage *stage = check_element(L, &node);
  start_change(L, stage);
  bool is_applied = xy_apply_mends(stage->holder, mends, count, seed);
  stage->is_editing = false;
  return is_applied;
}

static int are_same(lua_State *L) {
  const element *a = luaL_testudata(L, 1, XY_ELEMENT_CLASS),
                *b = luaL_testudata(L, 2, XY_ELEMENT_CLASS);
  lua_pushboolean(L, a && b && a->stage == b->stage && a->call == b->call && a->id == b->id);
  return 1;
}

/* The generator is at index 1 of the call that writes. */
static bool call(void *self, xy_holder *holder, uint32_t number, uint32_t node, bool *result,
                 xy_error *error) {
  xy_stage *stage = self, outer = *stage;
  lua_State *L = stage->L;
  stage->holder = holder;
  outer.call = ++stage->call;
  lua_rawgeti(L, stage->base, stage->first_edit + number);
  push_element(L, stage, node);
  const int values[] = {[ITS_GENERATOR] = 1, stage->base, stage->base + 1};
  for (int value = ITS_GENERATOR; value <= ITS_SHARED; value++) {
    lua_pushvalue(L, values[value]);
    lua_setiuservalue(L, -2, value);
  }
  *(xy_rng *)lua_newuserdatauv(L, sizeof(xy_rng), 0) = (xy_rng){xy_random(xy_holder_rng(holder))};
  luaL_setmetatable(L, XY_RNG);
  lua_getfield(L, stage->base + 1, "state");
  bool ok = lua_pcall(L, 3, 1, 0) == LUA_OK;
  outer.function_count = stage->function_count; /* a guess may have added one */
  *stage = outer;
  xy_object_enter(L, stage->owner);
  *result = lua_toboolean(L, -1);
  if (!ok)
    xy_error_set(error, XY_FAILED, "%s",
                 lua_type(L, -1) == LUA_TSTRING ? lua_tostring(L, -1)
                                                : "a script's function failed");
  lua_pop(L, 1);
  return ok;
}

void xy_read_tree_options(lua_State *L, int index, xy_stage *stage, int functions,
                          xy_tree_options *options) {
  xy_pool *pool = stage->owner->pool;
  *options = (xy_tree_options){.origin = xy_kept_string_field(L, index, "origin", pool),
                               .self = stage,
                               .verifies = xy_flag_field(L, index, "verify"),
                               .keeps_shape = xy_flag_field(L, index, "keeps_shape")};
  for (int i = 1; xy_push_item(L, index, "formulas", i); i++, lua_pop(L, 1))
    XY_PUSH(pool, options->formulas,
            (xy_formula){xy_kept_string_field(L, -1, "path", pool),
                         xy_kept_string_field(L, -1, "text", pool), options->origin});
  stage->first_edit = stage->function_count + 1;
  for (int i = 1; xy_push_item(L, index, "edits", i); i++, lua_pop(L, 1)) {
    XY_PUSH(pool, options->edits, xy_kept_string_field(L, -1, "path", pool));
    lua_getfield(L, -1, "action");
    lua_rawseti(L, functions, stage->first_edit + i - 1);
  }
  options->has_accept = lua_getfield(L, index, "accept") == LUA_TFUNCTION;
  lua_rawseti(L, functions, stage->first_edit + options->edits.count);
  options->has_mender = lua_getfield(L, index, "mender") == LUA_TFUNCTION;
  lua_rawseti(L, functions, stage->first_edit + options->edits.count + 1);
  options->call =
      options->has_accept || options->has_mender || options->edits.count > 0 ? call : NULL;
  stage->function_count += options->call ? options->edits.count + 2 : 0;
}

void xy_open_held_element(lua_State *L) {
  static const luaL_Reg methods[] = {{"get", get}, {"test", test}, {"find", find},
                                     {"set", set}, {"add", add},   {"remove", remove_element},
                                     {NULL, NULL}};
  luaL_newmetatable(L, XY_ELEMENT_CLASS);
  luaL_newlib(L, methods);
  lua_newtable(L);
  xy_push_suggester(L, "an element", "get test find set add remove");
  lua_setfield(L, -2, "__index");
  lua_setmetatable(L, -2);
  lua_setfield(L, -2, "__index");
  lua_pushcfunction(L, are_same);
  lua_setfield(L, -2, "__eq");
  lua_pop(L, 1);
}
