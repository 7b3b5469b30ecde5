/* What lua/xylem/rules/draft.lua does with a generated document. Each function takes its root.
 * Nodes go by their `id`s, which last while others come and go. */
#include "bind/generate/element.h"
#include "bind/rules.h"
#include "generate/tree/edit.h"

/* breaches(root, rules, is_new): the fatal ones, and how many elements the document has. */
static int list_breaches(lua_State *L) {
  xy_holder *holder = xy_holder_of_element(L);
  xy_schematron *s = xy_check_rules(L, 2);
  xy_error error;
  xy_schematron_copy(s, xy_holder_dom(holder), xy_holder_has_spaces(holder), lua_toboolean(L, 3));
  if (!xy_schematron_check(s, XY_FATAL_FINDINGS, &error))
    return xy_push_rules_failure(L, s, &error);
  lua_createtable(L, (int)s->findings.count, 0);
  XY_EACH (finding, s->findings) {
    lua_createtable(L, 0, 4);
    xy_set_integer(L, "rule", finding->rule + 1);
    xy_set_integer(L, "assertion", finding->assertion + 1);
    xy_set_integer(L, "node", s->dom->nodes.at[finding->node].id);
    xy_set_string(L, "node_name",
                  xy_table_key(&s->dom->names->words, s->dom->nodes.at[finding->node].local).at);
    xy_set_integer(L, "guess", finding->node);
    xy_set_number(L, "distance", xy_schematron_examine(s, finding, NULL));
    xy_append(L);
  }
  lua_Integer elements = 0;
  XY_EACH (node, s->dom->nodes)
    elements += node->kind == XY_ELEMENT_NODE;
  lua_pushinteger(L, elements);
  return 2;
}

static uint32_t check_assertion(lua_State *L, const xy_schematron *s, lua_Integer number) {
  luaL_argcheck(L, number >= 1 && number <= s->assertions.count, 3, "there is no such assertion");
  return (uint32_t)number - 1;
}

/* distance_to_breaking(root, rules, assertion), once `breaches` has seen this tree. */
static int get_distance_to_breaking(lua_State *L) {
  xy_schematron *s = xy_check_rules(L, 2);
  uint32_t assertion = check_assertion(L, s, luaL_checkinteger(L, 3));
  xy_holder_of_element(L);
  lua_pushnumber(L, xy_schematron_examine_breaking(s, assertion, NULL));
  return 1;
}

static void push_mend(lua_State *L, const xy_dom *dom, const xy_mend *mend, xy_buffer *text) {
  lua_createtable(L, 0, 6);
  xy_set_string(L, "action", xy_mend_action_names[mend->action]);
  xy_set_integer(L, "node", dom->nodes.at[mend->node].id);
  xy_set_string(L, "name", xy_dom_shown(dom, mend->node));
  xy_set_number(L, "cost", mend->cost);
  if (mend->action == XY_REDRAW_IT || mend->action == XY_REMOVE_IT)
    return;
  text->length = 0;
  xy_put_atom(text, mend->value, true);
  xy_set_string(L, "value", xy_buffer_string(text));
  xy_set_flag(L, "is_number", xy_is_numeric(mend->value));
}

/* mends(root, rules, breach, seed, is_stale): the last unless `breaches` has just seen this tree.
 */
static int list_mends(lua_State *L) {
  xy_holder *holder = xy_holder_of_element(L);
  xy_schematron *s = xy_check_rules(L, 2);
  luaL_checktype(L, 3, LUA_TTABLE);
  lua_settop(L, 5);
  xy_mends mends = {.rng = {(uint64_t)luaL_checkinteger(L, 4)}, .texts.pool = xy_push_scratch(L)};
  if (lua_toboolean(L, 5)) {
    xy_schematron_copy(s, xy_holder_dom(holder), xy_holder_has_spaces(holder), false);
    xy_evaluator_focus_on(s->evaluator, s->dom);
  }
  uint32_t node = xy_dom_find(s->dom, (uint32_t)xy_number_field(L, 3, "node"),
                              (uint32_t)xy_number_field(L, 3, "guess"));
  xy_finding finding = {(uint32_t)xy_number_field(L, 3, "rule") - 1, node,
                        .assertion = (uint32_t)xy_number_field(L, 3, "assertion") - 1};
  if (xy_flag_field(L, 3, "is_wanted"))
    xy_schematron_examine_breaking(s, check_assertion(L, s, (lua_Integer)finding.assertion + 1),
                                   &mends);
  else if (finding.node != XY_NONE && finding.rule < s->rules.count &&
           finding.assertion >= s->rules.at[finding.rule].first &&
           finding.assertion < s->rules.at[finding.rule].end)
    xy_schematron_examine(s, &finding, &mends);
  xy_buffer text = {.pool = mends.texts.pool};
  lua_createtable(L, (int)mends.all.count, 0);
  XY_EACH (mend, mends.all) {
    push_mend(L, s->dom, mend, &text);
    xy_append(L);
  }
  return 1;
}

/* apply(root, mends, seed): whether the schema allowed it. */
static int apply(lua_State *L) {
  xy_holder_of_element(L);
  luaL_checktype(L, 2, LUA_TTABLE);
  uint64_t seed = (uint64_t)luaL_checkinteger(L, 3);
  xy_pool *scratch = xy_push_scratch(L);
  XY_VECTOR(xy_mend) mends = {0};
  for (; lua_rawgeti(L, 2, mends.count + 1) == LUA_TTABLE; lua_pop(L, 1)) {
    const char *value = xy_kept_string_field(L, -1, "value", scratch);
    xy_mend mend = {xy_choice_field(L, -1, "action", xy_mend_action_names),
                    (uint32_t)xy_number_field(L, -1, "node"),
                    .value = xy_string_atom(xy_text_of(value ? value : ""))};
    if (mend.action == XY_SET_IT && xy_flag_field(L, -1, "is_number"))
      xy_atom_cast(&mend.value, XY_A_DECIMAL);
    XY_PUSH(scratch, mends, mend);
  }
  lua_pushboolean(L, xy_mend_through_element(L, mends.at, mends.count, seed));
  return 1;
}

static int undo(lua_State *L) {
  xy_undo_mend(xy_holder_of_element(L));
  return 0;
}

void xy_open_mending(lua_State *L) {
  static const luaL_Reg functions[] = {{"breaches", list_breaches},
                                       {"distance_to_breaking", get_distance_to_breaking},
                                       {"mends", list_mends},
                                       {"apply", apply},
                                       {"undo", undo},
                                       {NULL, NULL}};
  luaL_newlib(L, functions);
  xy_set_number(L, "redrawing_cost", XY_REDRAWING_COST);
  lua_setfield(L, -2, "mending");
}
