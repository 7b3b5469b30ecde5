#include "bind/bind.h"
#include "model/file/merge.h"
#include "model/file/packed.h"
#include "model/fit.h"
#include "model/withhold.h"

xy_fit_options xy_fit_fields(lua_State *L, int index) {
  return (xy_fit_options){xy_flag_field(L, index, "tested"),
                          xy_choice_field(L, index, "treatment", xy_treatment_names),
                          xy_number_field(L, index, "smoothing")};
}

/* model(schema, {constraints, order, annotations, refined, related, subjects, subject, redacted}):
 * a model of no documents. */
static int new_model(lua_State *L) {
  xy_schema *schema = xy_check_self(L, 1, XY_SCHEMA);
  luaL_checktype(L, 2, LUA_TTABLE);
  xy_object *object = xy_push_object(L, XY_MODEL, 1);
  xy_model *model = xy_model_new(object->pool, schema);
  model->constraints = xy_json_field(L, 2, "constraints", object->pool);
  model->order = xy_choice_field(L, 2, "order", xy_order_names);
  model->annotating = xy_choice_field(L, 2, "annotations", xy_annotating_names);
  model->is_refined = xy_flag_field(L, 2, "refined");
  model->min_subjects = (uint32_t)XY_MAX(xy_number_field(L, 2, "subjects"), 1);
  model->subject = xy_kept_string_field(L, 2, "subject", object->pool);
  model->redacted = xy_json_field(L, 2, "redacted", object->pool);
  if (xy_flag_field(L, 2, "related"))
    xy_model_start_sample(model);
  object->self = model;
  return 1;
}

static int load_model(lua_State *L) {
  const char *path = luaL_checkstring(L, 1);
  xy_error error;
  xy_object *object = xy_push_object(L, XY_MODEL, 0);
  return xy_finish_object(L, object, xy_model_load(object->pool, path, &error), &error);
}

/* merge_models({model, ...}) */
static int merge_models(lua_State *L) {
  luaL_checktype(L, 1, LUA_TTABLE);
  uint32_t count = (uint32_t)lua_rawlen(L, 1);
  luaL_argcheck(L, count > 0, 1, "it is empty");
  const xy_model **models = XY_NEW(xy_push_scratch(L), const xy_model *, count);
  for (uint32_t i = 0; i < count; i++, lua_pop(L, 1)) {
    lua_rawgeti(L, 1, i + 1);
    models[i] = xy_check_self(L, lua_gettop(L), XY_MODEL);
  }
  xy_error error;
  xy_object *object = xy_push_object(L, XY_MODEL, 0);
  return xy_finish_object(L, object, xy_models_merge(object->pool, models, count, &error), &error);
}

/* model:widen({name = type, ...}) */
static int widen(lua_State *L) {
  const xy_model *model = xy_check_self(L, 1, XY_MODEL);
  luaL_checktype(L, 2, LUA_TTABLE);
  xy_error error;
  xy_object *object = xy_push_object(L, XY_MODEL, 0);
  json_t *guests = xy_to_json(L, 2, object->pool, &error);
  luaL_argcheck(L, json_is_object(guests), 2, "it must give types by their names");
  return xy_finish_object(L, object, xy_model_widen(object->pool, model, guests, &error), &error);
}

static int absorb(lua_State *L) {
  const xy_model *addition = xy_check_self(L, 2, XY_MODEL);
  xy_model *model = xy_check_self(L, 1, XY_MODEL);
  luaL_argcheck(L, addition != model && addition->schema == model->schema, 2,
                "it must be another model of the same schema");
  xy_error error;
  return xy_push_status(L, xy_model_absorb(model, addition, &error), &error);
}

static int save(lua_State *L) {
  xy_model *model = xy_check_self(L, 1, XY_MODEL);
  xy_error error;
  return xy_push_status(L, xy_model_save(model, luaL_checkstring(L, 2), &error), &error);
}

/* model:pack() and model:unpack(parcel): see model/file/packed.h. */
static int pack(lua_State *L) {
  const xy_model *model = xy_check_self(L, 1, XY_MODEL);
  xy_buffer parcel = {.pool = xy_push_scratch(L)};
  xy_model_pack(model, &parcel);
  lua_pushlstring(L, parcel.at, parcel.length);
  return 1;
}

static int unpack(lua_State *L) {
  xy_model *model = xy_check_self(L, 1, XY_MODEL);
  xy_text parcel;
  parcel.at = luaL_checklstring(L, 2, &parcel.length);
  xy_error error;
  return xy_push_status(L, xy_model_unpack(model, parcel, &error), &error);
}

/* model:finish({support, stand_ins}): the last step of learning. */
static int finish(lua_State *L) {
  xy_model *model = xy_check_self(L, 1, XY_MODEL);
  xy_error error;
  xy_model_sort_contexts(model);
  model->min_support = (uint64_t)XY_MIN(XY_MAX(xy_number_field(L, 2, "support"), 1), 1e18);
  const json_t *stand_ins = xy_json_field(L, 2, "stand_ins", xy_push_scratch(L));
  return xy_push_status(L, !xy_withholds(model) || xy_model_withhold(model, stand_ins, &error),
                        &error);
}

static int check_redacted(lua_State *L) {
  xy_error error;
  return xy_push_status(L, xy_check_redacted(xy_check_self(L, 1, XY_MODEL), &error), &error);
}

/* model:subjects(): how many it has been learned from, if it counts them. */
static int count_subjects(lua_State *L) {
  lua_pushinteger(L, (lua_Integer)((const xy_model *)xy_check_self(L, 1, XY_MODEL))->subjects);
  return 1;
}

/* model:rare_values(times, [action]): counts the sampled values that were seen fewer times, and
 * calls action(parent, leaf, value, count) for each. */
static int list_rare_values(lua_State *L) {
  const xy_model *model = xy_check_self(L, 1, XY_MODEL);
  uint64_t times = (uint64_t)luaL_checkinteger(L, 2);
  lua_Integer found = 0;
  lua_settop(L, 3);
  xy_buffer name = {.pool = xy_push_scratch(L)};
  XY_EACH (summary, model->summaries) {
    const xy_bag *values = &summary->sample.values;
    xy_summary_key key = summary->key;
    name.length = 0;
    xy_put_leaf_name(&name, model->schema, key.type, key.leaf);
    for (uint32_t i = 0; i < xy_bag_size(values); i++) {
      if (values->counts.at[i] >= times || xy_text_trim(xy_bag_key(values, i)).length == 0)
        continue;
      found++;
      if (lua_isnil(L, 3))
        continue;
      lua_pushvalue(L, 3);
      lua_pushstring(L, key.parent == XY_NONE ? NULL : xy_label_name(model->schema, key.parent));
      xy_push_text(L, xy_buffer_text(&name));
      xy_push_text(L, xy_bag_key(values, i));
      lua_pushinteger(L, (lua_Integer)values->counts.at[i]);
      lua_call(L, 4, 0);
    }
  }
  lua_pushinteger(L, found);
  return 1;
}

/* model:mine(): turns its sample, if it has one, into relations. */
static int mine(lua_State *L) {
  xy_model_mine(xy_check_self(L, 1, XY_MODEL), &(xy_mining){.secrecy = XY_NO_SECRECY});
  return 0;
}

/* model:relations(): its rule sets, as its file has them. */
static int get_relations(lua_State *L) {
  xy_push_json(L, ((const xy_model *)xy_check_self(L, 1, XY_MODEL))->relations);
  return 1;
}

static int get_facts(lua_State *L) {
  const xy_model *model = xy_check_self(L, 1, XY_MODEL);
  lua_newtable(L);
  xy_set_integer(L, "documents", model->documents);
  xy_set_integer(L, "elements", model->elements);
  xy_set_integer(L, "largest", model->largest);
  xy_set_integer(L, "deepest", model->deepest);
  xy_set_string(L, "model", model->is_refined ? "refined" : "schema");
  xy_set_string(L, "order", xy_order_names[model->order]);
  xy_set_string(L, "annotations", xy_annotating_names[model->annotating]);
  xy_set_integer(L, "min_support", model->min_support);
  xy_set_integer(L, "min_subjects", model->min_subjects);
  xy_push_json(L, model->redacted);
  lua_setfield(L, -2, "redacted");
  xy_set_flag(L, "has_set_probabilities", model->set_probabilities != NULL);
  xy_set_flag(L, "has_relations", model->relations || model->sample);
  xy_push_json(L, model->constraints);
  lua_setfield(L, -2, "constraints");
  return 1;
}

static int has_namespaces(lua_State *L) {
  const xy_model *model = xy_check_self(L, 1, XY_MODEL);
  lua_pushboolean(L, model->schema->names.has_spaces);
  return 1;
}

/* model:qualified_names(): the local part of every name that has a namespace. */
static int list_qualified_names(lua_State *L) {
  const xy_schema *schema = ((const xy_model *)xy_check_self(L, 1, XY_MODEL))->schema;
  lua_newtable(L);
  for (uint32_t label = 0; label < schema->names.labels.count; label++) {
    const xy_label *name = &schema->names.labels.at[label];
    if (name->space == XY_NO_SPACE)
      continue;
    lua_pushstring(L, name->local);
    lua_rawseti(L, -2, luaL_len(L, -2) + 1);
  }
  return 1;
}

/* model:notation(): its schema's. */
static int get_notation(lua_State *L) {
  xy_push_json(L, ((const xy_model *)xy_check_self(L, 1, XY_MODEL))->schema->description);
  return 1;
}

void xy_open_model(lua_State *L) {
  static const luaL_Reg methods[] = {{"save", save},
                                     {"pack", pack},
                                     {"unpack", unpack},
                                     {"absorb", absorb},
                                     {"widen", widen},
                                     {"finish", finish},
                                     {"check_redacted", check_redacted},
                                     {"subjects", count_subjects},
                                     {"rare_values", list_rare_values},
                                     {"mine", mine},
                                     {"relations", get_relations},
                                     {"facts", get_facts},
                                     {"notation", get_notation},
                                     {"has_namespaces", has_namespaces},
                                     {"qualified_names", list_qualified_names},
                                     {NULL, NULL}};
  static const luaL_Reg functions[] = {{"model", new_model},
                                       {"load_model", load_model},
                                       {"merge_models", merge_models},
                                       {NULL, NULL}};
  xy_define_class(L, XY_MODEL, methods);
  luaL_setfuncs(L, functions, 0);
}
