/* An explorer's methods about the values of a source of leaves. */
#include "analysis/implied.h"
#include "analysis/lexicon.h"
#include "bind/explorer.h"

static uint32_t check_source(lua_State *L, int index, const xy_explorer *explorer) {
  lua_Integer source = luaL_checkinteger(L, index);
  luaL_argcheck(L, source >= 0 && source < explorer->generator->chain->sources.count, index,
                "there is no such source");
  return (uint32_t)source;
}

int xy_push_counted(lua_State *L, const xy_bag *values) {
  lua_createtable(L, (int)xy_bag_size(values), 0);
  for (uint32_t i = 0; i < xy_bag_size(values); i++) {
    lua_createtable(L, 0, 2);
    xy_set_string(L, "value", xy_bag_key(values, i).at);
    xy_set_integer(L, "count", values->counts.at[i]);
    xy_append(L);
  }
  return 1;
}

/* explorer:values(source, wanted): a list of {value, count}. */
static int list_values(lua_State *L) {
  xy_explorer *explorer = xy_check_self(L, 1, XY_EXPLORER);
  uint32_t source = check_source(L, 2, explorer), wanted = (uint32_t)luaL_checkinteger(L, 3);
  xy_bag values = xy_bag_in(xy_push_scratch(L));
  xy_error error;
  if (!xy_lexicon_of(explorer->generator, source, wanted, &values, &error))
    return xy_raise(L, &error);
  return xy_push_counted(L, &values);
}

/* explorer:items(source): for a list, the items that its datatype names, as `values` has them. */
static int list_items(lua_State *L) {
  const xy_explorer *explorer = xy_check_self(L, 1, XY_EXPLORER);
  const xy_chain *chain = explorer->generator->chain;
  const xy_datatype *type =
      chain->constraints->classes.at[chain->sources.at[check_source(L, 2, explorer)].class]
          .datatype;
  if (!type->is_list || type->values)
    return 0;
  xy_bag values = xy_bag_in(xy_push_scratch(L));
  xy_add_listed_values(type, &values);
  return xy_push_counted(L, &values);
}

/* explorer:is_related(source, parent's name): also how many levels above its element a formula
 * reads. */
static int is_related(lua_State *L) {
  xy_explorer *explorer = xy_check_self(L, 1, XY_EXPLORER);
  uint32_t source = check_source(L, 2, explorer), levels;
  const char *parent = luaL_checkstring(L, 3);
  lua_pushboolean(
      L, xy_has_implied_values(explorer->generator, source, parent, xy_push_scratch(L), &levels));
  lua_pushinteger(L, levels);
  return 2;
}

/* explorer:implied(source, draft, leaf): a list of {value, count}, and what the counts are of. The
 * draft is a list of events, each a mark and then its text: "<name", "(name" for an element that
 * has parts left out, ">", "@name" and "=value". The leaf is one of those values, counted from 1.
 */
static int list_implied(lua_State *L) {
  static const char marks[] = "<(>@=";
  xy_explorer *explorer = xy_check_self(L, 1, XY_EXPLORER);
  uint32_t source = check_source(L, 2, explorer), leaf = (uint32_t)luaL_checkinteger(L, 4) - 1;
  luaL_checktype(L, 3, LUA_TTABLE);
  xy_bag values = xy_bag_in(xy_push_scratch(L));
  xy_buffer events = {.pool = values.keys.keys.pool};
  for (lua_Integer i = 1; lua_rawgeti(L, 3, i) == LUA_TSTRING; i++, lua_pop(L, 1)) {
    xy_text event = xy_check_text(L, -1);
    xy_put_byte(&events, (char)(XY_OPEN_EVENT + strcspn(marks, (char[]){*event.at, 0})));
    if (event.length > 0 && xy_is_xml_text(event))
      xy_put(&events, xy_text_after(event, 1));
  }
  xy_error error;
  if (!xy_implied_values(explorer->generator, source, xy_buffer_text(&events), leaf, &values,
                         &error))
    return xy_raise(L, &error);
  xy_push_counted(L, &values);
  lua_pushinteger(L, XY_IMPLYING_DRAWS);
  return 2;
}

/* explorer:fits(source, value) */
static int fits(lua_State *L) {
  xy_explorer *explorer = xy_check_self(L, 1, XY_EXPLORER);
  const xy_chain *chain = explorer->generator->chain;
  xy_class *class =
      &chain->constraints->classes.at[chain->sources.at[check_source(L, 2, explorer)].class];
  xy_error error;
  xy_domain *domain = xy_class_domain(chain->constraints, class, &error);
  if (!domain)
    return xy_raise(L, &error);
  lua_pushboolean(L, xy_domain_contains(domain, xy_text_of(luaL_checkstring(L, 3)), NULL));
  return 1;
}

static uint64_t uses_between(const xy_model *model, xy_summary_key from, xy_summary_key to) {
  xy_leaf_id ends[] = {{from.type, from.leaf}, {to.type, to.leaf}};
  uint32_t link = xy_table_find(&model->link_keys, XY_KEY(ends));
  return link == XY_NONE ? 0 : model->links.at[link].uses;
}

/* explorer:uses(source, source): how often the first referred to the second in the corpus. */
static int count_uses(lua_State *L) {
  const xy_explorer *explorer = xy_check_self(L, 1, XY_EXPLORER);
  const xy_chain *chain = explorer->generator->chain;
  xy_summary_key from = chain->sources.at[check_source(L, 2, explorer)].summary;
  xy_summary_key to = chain->sources.at[check_source(L, 3, explorer)].summary;
  lua_pushinteger(L, (lua_Integer)uses_between(chain->model, from, to));
  return 1;
}

/* explorer:sets(source): a list of {number, is_key, parents}, for its keys and inclusions. */
static int list_sets(lua_State *L) {
  const xy_explorer *explorer = xy_check_self(L, 1, XY_EXPLORER);
  const xy_chain *chain = explorer->generator->chain;
  const xy_class *class =
      &chain->constraints->classes.at[chain->sources.at[check_source(L, 2, explorer)].class];
  lua_newtable(L);
  XY_EACH (number, class->sets) {
    const xy_set *set = &chain->constraints->sets.at[*number];
    if (!set->is_linked)
      continue;
    lua_newtable(L);
    xy_set_integer(L, "number", *number);
    xy_set_flag(L, "is_key", set->is_key);
    xy_push_indices(L, &set->parents);
    lua_setfield(L, -2, "parents");
    xy_append(L);
  }
  return 1;
}

/* explorer:set_labels(set): those of the attributes, and of the elements with a text, that can be
 * in it. */
static int list_set_labels(lua_State *L) {
  const xy_explorer *explorer = xy_check_self(L, 1, XY_EXPLORER);
  const xy_constraints *c = explorer->generator->chain->constraints;
  uint32_t set = (uint32_t)luaL_checkinteger(L, 2);
  xy_pool *pool = xy_push_scratch(L);
  xy_indices labels = {0};
  for (uint32_t place = 0; place < c->places.count; place++) {
    const xy_type *type = &c->schema->types.at[c->places.at[place].type];
    for (uint32_t leaf = 0; leaf < xy_leaf_count(type); leaf++)
      if (xy_indices_contain(&xy_class_of(c, place, leaf)->sets, set))
        XY_PUSH(pool, labels,
                leaf < type->attributes.count ? xy_leaf_label(type, leaf) : type->label);
  }
  xy_indices_normalize(&labels);
  xy_push_indices(L, &labels);
  return 1;
}

void xy_add_value_methods(lua_State *L) {
  static const luaL_Reg methods[] = {
      {"values", list_values},    {"items", list_items},           {"fits", fits},
      {"is_related", is_related}, {"implied", list_implied},       {"uses", count_uses},
      {"sets", list_sets},        {"set_labels", list_set_labels}, {NULL, NULL}};
  xy_add_methods(L, XY_EXPLORER, methods);
}
