/* The methods of a model that show its automata and its constraints, and set its probabilities. */
#include "bind/views.h"
#include "model/fit.h"
#include "schema/cost.h"

/* model:types(): for each type that an element can have, its `name` and its `label` in all the
 * ways that it is spelt. */
static int list_types(lua_State *L) {
  const xy_model *model = xy_check_self(L, 1, XY_MODEL);
  const xy_schema *schema = model->schema;
  lua_newtable(L);
  for (uint32_t number = 0; number < schema->types.count; number++) {
    const xy_type *type = &schema->types.at[number];
    lua_newtable(L);
    xy_set_string(L, "name", type->name);
    xy_set_string(L, "label", xy_label_name(schema, type->label));
    xy_set_string(L, "local_label", schema->names.labels.at[type->label].local);
    xy_set_string(L, "expanded_label", xy_label_key(schema, type->label));
    xy_set_flag(L, "is_template", type->is_template);
    xy_set_flag(L, "is_learned", model->taken[number] != NULL);
    xy_append(L);
  }
  return 1;
}

/* model:local_names(): those of all elements and attributes, each once. */
static int list_local_names(lua_State *L) {
  const xy_model *model = xy_check_self(L, 1, XY_MODEL);
  const xy_schema *schema = model->schema;
  bool *is_used = XY_NEW(xy_push_scratch(L), bool, schema->names.labels.count);
  XY_EACH (type, schema->types) {
    is_used[type->label] |= !type->is_template;
    XY_EACH (attribute, type->attributes)
      is_used[attribute->label] = true;
  }
  lua_newtable(L);
  for (uint32_t label = 0; label < schema->names.labels.count; label++) {
    if (!is_used[label])
      continue;
    lua_pushstring(L, schema->names.labels.at[label].local);
    xy_append(L);
  }
  return 1;
}

/* Of the type whose place in model:types() is the second argument. NULL if it has no elements. */
static const xy_automaton *check_automaton(lua_State *L, const xy_model *model) {
  uint64_t type = (uint64_t)luaL_checkinteger(L, 2) - 1;
  luaL_argcheck(L, type < model->schema->types.count, 2, "there is no such type");
  if (xy_type_cost(model->schema, (uint32_t)type, XY_ANY_DEPTH) == XY_INFINITE)
    return NULL;
  xy_error error;
  const xy_automaton *automaton = xy_automaton_of(model->schema, (uint32_t)type, &error);
  if (!automaton)
    xy_raise(L, &error);
  return automaton;
}

static void set_actions(lua_State *L, const xy_automaton *automaton, const xy_transition *own) {
  static const char *const verbs[] = {
      [XY_ENTER] = "enter", [XY_REPEAT] = "repeat", [XY_LEAVE] = "leave"};
  lua_newtable(L);
  for (uint32_t i = own->first_action; i < own->first_action + own->action_count; i++) {
    lua_newtable(L);
    xy_set_string(L, "verb", verbs[automaton->actions.at[i].verb]);
    xy_set_integer(L, "counter", (uint64_t)automaton->actions.at[i].counter + 1);
    xy_append(L);
  }
  lua_setfield(L, -2, "actions");
}

static void set_counters(lua_State *L, const xy_automaton *automaton) {
  lua_newtable(L);
  XY_EACH (counter, automaton->counters) {
    lua_newtable(L);
    xy_set_integer(L, "min", counter->min);
    if (counter->max != XY_UNBOUNDED)
      xy_set_integer(L, "max", counter->max);
    xy_append(L);
  }
  lua_setfield(L, -2, "counters");
}

static void set_restricted(lua_State *L, xy_pool *scratch, const xy_model *model,
                           const xy_automaton *automaton, bool is_tested) {
  xy_indices key = {0};
  lua_newtable(L);
  for (uint32_t number = 0; number < xy_bag_size(&model->choices); number++) {
    xy_table_indices(&model->choices.keys, number, scratch, &key);
    if (key.at[XY_CHOICE_TYPE] != automaton->type)
      continue;
    const xy_state *state = &automaton->states.at[key.at[XY_CHOICE_STATE]];
    if (!is_tested && !state->is_counted)
      continue;
    lua_newtable(L);
    xy_set_integer(L, "taken", (uint64_t)state->first + key.at[XY_CHOICE_TAKEN] + 1);
    xy_set_integer(L, "count", model->choices.counts.at[number]);
    lua_newtable(L);
    for (uint32_t i = XY_CHOICE_FEASIBLE; i < key.count; i++) {
      lua_pushinteger(L, (lua_Integer)state->first + key.at[i] + 1);
      xy_append(L);
    }
    lua_setfield(L, -2, "feasible");
    xy_append(L);
  }
  lua_setfield(L, -2, "restricted");
}

/* model:automaton(type, {tested, treatment, smoothing}): see lua/xylem/inspect/automaton.lua. */
static int get_automaton(lua_State *L) {
  const xy_model *model = xy_check_self(L, 1, XY_MODEL);
  const xy_automaton *automaton = check_automaton(L, model);
  luaL_checktype(L, 3, LUA_TTABLE);
  if (!automaton)
    return 0;
  xy_viewer viewer = xy_viewer_new(L, xy_push_scratch(L), model->schema, NULL, 0);
  xy_fit_options options = xy_fit_fields(L, 3);
  const double *weights = xy_fit_weights(xy_fit_new(viewer.text.pool, model, options), automaton);
  const uint64_t *taken = model->taken[automaton->type];
  lua_newtable(L);
  xy_set_integer(L, "states", automaton->states.count);
  set_counters(L, automaton);
  set_restricted(L, viewer.text.pool, model, automaton, options.is_tested);
  lua_newtable(L);
  for (uint32_t i = 0; i < automaton->transitions.count; i++) {
    xy_push_transition(&viewer, automaton, &automaton->transitions.at[i]);
    set_actions(L, automaton, &automaton->transitions.at[i]);
    xy_set_integer(L, "taken", taken ? taken[i] : 0);
    xy_set_number(L, "p", weights[i]);
    xy_append(L);
  }
  lua_setfield(L, -2, "transitions");
  return 1;
}

/* model:set_probabilities(type, list): the list has one for each transition of some states. */
static int set_probabilities(lua_State *L) {
  xy_model *model = xy_check_self(L, 1, XY_MODEL);
  const xy_automaton *automaton = check_automaton(L, model);
  luaL_checktype(L, 3, LUA_TTABLE);
  for (uint32_t i = 0; automaton && i < automaton->transitions.count; i++, lua_pop(L, 1))
    if (lua_rawgeti(L, 3, i + 1) == LUA_TNUMBER)
      xy_model_set_probability(model, automaton, i, lua_tonumber(L, -1));
  return 0;
}

static void set_names(lua_State *L, const char *key, const xy_constraints *c, xy_indices sets) {
  lua_newtable(L);
  XY_EACH (set, sets) {
    lua_pushstring(L, c->sets.at[*set].name);
    xy_append(L);
  }
  lua_setfield(L, -2, key);
}

/* model:sets({constraints}): each xy_set, with other sets by their names. */
static int list_sets(lua_State *L) {
  const xy_model *model = xy_check_self(L, 1, XY_MODEL);
  luaL_checktype(L, 2, LUA_TTABLE);
  xy_pool *scratch = xy_push_scratch(L);
  xy_error error;
  const xy_constraints *c = xy_constraints_new(scratch, model->schema,
                                               xy_json_field(L, 2, "constraints", scratch), &error);
  if (!c)
    return xy_raise(L, &error);
  lua_newtable(L);
  XY_EACH (set, c->sets) {
    lua_newtable(L);
    xy_set_string(L, "name", set->name);
    xy_set_flag(L, "is_key", set->is_key);
    if (set->capacity != XY_INFINITE)
      xy_set_integer(L, "capacity", set->capacity);
    set_names(L, "parents", c, set->parents);
    set_names(L, "wider", c, set->wider);
    xy_append(L);
  }
  return 1;
}

void xy_open_automaton(lua_State *L) {
  static const luaL_Reg methods[] = {
      {"types", list_types},        {"local_names", list_local_names},
      {"automaton", get_automaton}, {"set_probabilities", set_probabilities},
      {"sets", list_sets},          {NULL, NULL}};
  xy_add_methods(L, XY_MODEL, methods);
}
