#include <math.h>

#include "base/limits.h"
#include "bind/count/combinatorics.h"
#include "count/classify.h"
#include "count/translate.h"
#include "schema/root.h"

uint32_t xy_check_bound(lua_State *L, int index) {
  lua_Integer bound = luaL_optinteger(L, index, XY_UNBOUNDED);
  luaL_argcheck(L, bound >= 0, index, "it must not be negative");
  return (uint32_t)XY_MIN(bound, XY_UNBOUNDED);
}

uint32_t xy_check_state(lua_State *L, int index, const xy_grammar *grammar) {
  uint32_t state = xy_check_bound(L, index);
  luaL_argcheck(L, state < grammar->states.count, index, "there is no such state");
  return state;
}

/* From {schema, root, any_root, wildcards}. The roots that a notation lists all count. */
static bool read_translation(lua_State *L, int index, xy_translation *own, xy_error *error) {
  static const char *const readings[] = {"filler", "declared", "open", NULL};
  luaL_checktype(L, index, LUA_TTABLE);
  lua_getfield(L, index, "schema");
  *own = (xy_translation){xy_check_self(L, -1, XY_SCHEMA), XY_NONE,
                          .wildcards = xy_choice_field(L, index, "wildcards", readings)};
  lua_pop(L, 1);
  const char *root = xy_string_field(L, index, "root");
  return xy_flag_field(L, index, "any_root") ||
         (!root && xy_states_its_roots(own->schema->description)) ||
         xy_root_find(own->schema, root, &own->root, error);
}

/* classify(translation): "local" or "single-type", or false. */
static int classify(lua_State *L) {
  xy_error error;
  xy_translation own;
  if (!read_translation(L, 1, &own, &error))
    return xy_push_failure(L, &error);
  xy_locality locality = xy_classify(xy_push_scratch(L), own.schema, own.root);
  if (locality == XY_COMPETING)
    lua_pushboolean(L, false);
  else
    lua_pushstring(L, locality == XY_LOCAL ? "local" : "single-type");
  return 1;
}

/* grammar(longest, how, translation, [translation]): it, and their starts. */
static int new_grammar(lua_State *L) {
  luaL_checktype(L, 2, LUA_TTABLE);
  xy_translating how = {xy_check_bound(L, 1), xy_flag_field(L, 2, "marks_stand_ins"),
                        xy_flag_field(L, 2, "lists_orders")};
  xy_translation translations[2];
  uint32_t count = lua_isnoneornil(L, 4) ? 1 : 2;
  xy_error error;
  for (uint32_t i = 0; i < count; i++)
    if (!read_translation(L, 3 + (int)i, &translations[i], &error))
      return xy_push_failure(L, &error);
  xy_object *object = xy_push_object(L, XY_GRAMMAR, 0);
  object->self = xy_translate(object->pool, translations, count, how, &error);
  if (!object->self)
    return xy_finish_object(L, object, NULL, &error);
  for (uint32_t i = 0; i < count; i++)
    lua_pushinteger(L, translations[i].start);
  return 1 + (int)count;
}

static int is_restrained(lua_State *L) {
  const xy_grammar *grammar = xy_check_self(L, 1, XY_GRAMMAR);
  lua_pushboolean(L, xy_is_restrained(grammar, xy_check_state(L, 2, grammar)));
  return 1;
}

static uint32_t check_budget(lua_State *L) {
  return lua_isnil(L, 2) ? XY_MAX_DERIVED_STATES : xy_check_bound(L, 2);
}

static int push_state(lua_State *L, uint32_t state) {
  if (state == XY_NONE)
    return 0;
  lua_pushinteger(L, state);
  return 1;
}

/* grammar:intersect(budget, a, b). This and the next two give a state, or past the budget none. */
static int intersect(lua_State *L) {
  xy_grammar *grammar = xy_check_self(L, 1, XY_GRAMMAR);
  uint32_t a = xy_check_state(L, 3, grammar), b = xy_check_state(L, 4, grammar);
  return push_state(L, xy_intersect(grammar, a, b, check_budget(L)));
}

/* grammar:ambiguities(budget, start) */
static int find_ambiguities(lua_State *L) {
  xy_grammar *grammar = xy_check_self(L, 1, XY_GRAMMAR);
  return push_state(L, xy_ambiguities(grammar, xy_check_state(L, 3, grammar), check_budget(L)));
}

/* grammar:determinize(budget, start, [excluded]) */
static int determinize(lua_State *L) {
  xy_grammar *grammar = xy_check_self(L, 1, XY_GRAMMAR);
  uint32_t start = xy_check_state(L, 3, grammar);
  uint32_t excluded = lua_isnoneornil(L, 4) ? XY_NONE : xy_check_state(L, 4, grammar);
  return push_state(L, xy_determinize(grammar, start, excluded, check_budget(L)));
}

/* grammar:unite(budget, a, b), which needs no budget. */
static int unite(lua_State *L) {
  xy_grammar *grammar = xy_check_self(L, 1, XY_GRAMMAR);
  uint32_t a = xy_check_state(L, 3, grammar), b = xy_check_state(L, 4, grammar);
  return push_state(L, xy_unite(grammar, a, b));
}

/* grammar:is_bottom_up(budget, schema): a boolean, or past the budget nothing. */
static int is_bottom_up(lua_State *L) {
  const xy_grammar *grammar = xy_check_self(L, 1, XY_GRAMMAR);
  const xy_schema *schema = xy_check_self(L, 3, XY_SCHEMA);
  XY_EACH (move, grammar->moves)
    luaL_argcheck(L, move->type < schema->types.count, 3, "the grammar is not of this alone");
  bool is_so;
  if (!xy_test_bottom_up(xy_push_scratch(L), schema, grammar, check_budget(L), &is_so))
    return 0;
  lua_pushboolean(L, is_so);
  return 1;
}

/* grammar:moves(state): a list of {name, content, to}, with the field `is_final`. */
static int list_moves(lua_State *L) {
  const xy_grammar *grammar = xy_check_self(L, 1, XY_GRAMMAR);
  uint32_t state = xy_check_state(L, 2, grammar);
  xy_moves moves = xy_moves_of(grammar, state);
  lua_newtable(L);
  xy_set_flag(L, "is_final", grammar->states.at[state].is_final);
  XY_EACH (move, moves) {
    lua_newtable(L);
    xy_set_string(L, "name", xy_table_key(&grammar->symbol_keys, move->symbol).at);
    xy_set_integer(L, "content", move->content);
    xy_set_integer(L, "to", move->to);
    xy_append(L);
  }
  return 1;
}

static xy_tree check_tree(lua_State *L, int index, const xy_grammar *grammar, xy_pool *pool) {
  size_t length;
  const char *bytes = luaL_checklstring(L, index, &length);
  xy_tree tree = {pool, .nodes = {.at = xy_copy(pool, bytes, length, 1)}};
  tree.nodes.count = tree.nodes.capacity = (uint32_t)(length / sizeof(xy_tree_node));
  for (uint32_t i = 0; i < tree.nodes.count; i++) {
    const xy_tree_node *node = &tree.nodes.at[i];
    luaL_argexpected(
        L, node->symbol < grammar->symbols.count && node->end > i && node->end <= tree.nodes.count,
        index, "tree");
  }
  return tree;
}

/* grammar:type(start, tree, rng): tags for core.follow, and the log2 of the number of typings. */
static int type_tree(lua_State *L) {
  const xy_grammar *grammar = xy_check_self(L, 1, XY_GRAMMAR);
  uint32_t start = xy_check_state(L, 2, grammar);
  xy_rng *rng = luaL_checkudata(L, 4, XY_RNG);
  xy_tree tree = check_tree(L, 3, grammar, xy_push_scratch(L));
  xy_indices tags = {0};
  double typings = xy_tree_type(tree.pool, grammar, start, &tree, rng, &tags);
  luaL_argcheck(L, !isinf(typings), 3, "it has no typing");
  lua_pushlstring(L, (const char *)tags.at, tags.count * sizeof *tags.at);
  lua_pushnumber(L, typings);
  return 2;
}

/* grammar:outline(tree) */
static int outline_tree(lua_State *L) {
  const xy_grammar *grammar = xy_check_self(L, 1, XY_GRAMMAR);
  luaL_checkstring(L, 2);
  xy_tree tree = check_tree(L, 2, grammar, xy_push_scratch(L));
  xy_buffer outline = {.pool = tree.pool};
  xy_put_outline(&outline, grammar, &tree);
  lua_pushstring(L, xy_buffer_string(&outline));
  return 1;
}

void xy_open_grammar(lua_State *L) {
  static const luaL_Reg methods[] = {{"is_restrained", is_restrained},
                                     {"intersect", intersect},
                                     {"ambiguities", find_ambiguities},
                                     {"determinize", determinize},
                                     {"system", xy_new_system},
                                     {"type", type_tree},
                                     {"outline", outline_tree},
                                     {"unite", unite},
                                     {"moves", list_moves},
                                     {"is_bottom_up", is_bottom_up},
                                     {NULL, NULL}};
  static const luaL_Reg functions[] = {
      {"grammar", new_grammar}, {"classify", classify}, {NULL, NULL}};
  xy_define_class(L, XY_GRAMMAR, methods);
  luaL_setfuncs(L, functions, 0);
}
