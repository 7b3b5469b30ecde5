#include "bind/bind.h"
#include "model/file/merge.h"
#include "model/file/packed.h"
#include "model/fit.h"

xy_fit_options xy_fit_fields(lua_State *L, int index) {
  return (xy_fit_options){xy_flag_field(L, index, "tested"),
                          xy_choice_field(L, index, "treatment", xy_treatment_names),
                          xy_number_field(L, index, "smoothing")};
}

/* model(schema, {constraints, order, annotations, refined, related}): a model of no documents. */
static int new_model(lua_State *L) {
  xy_schema *schema = xy_check_self(L, 1, XY_SCHEMA);
  luaL_checktype(L, 2, LUA_TTABLE);
  xy_object *object = xy_push_object(L, XY_MODEL, 1);
  xy_model *model = xy_model_new(object->pool, schema);
  model->constraints = xy_json_field(L, 2, "constraints", object->pool);
  model->order = xy_choice_field(L, 2, "order", xy_order_names);
  model->annotating = xy_choice_field(L, 2, "annotations", xy_annotating_names);
  model->is_refined = xy_flag_field(L, 2, "refined");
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

/* model:finish(support): the last step of learning. */
static int finish(lua_State *L) {
  xy_model *model = xy_check_self(L, 1, XY_MODEL);
  lua_Integer support = luaL_checkinteger(L, 2);
  xy_model_sort_contexts(model);
  if (support > 1)
    xy_model_suppress(model, (uint64_t)support);
  return 0;
}

/* model:mine(): turns its sample, if it has one, into relations. */
static int mine(lua_State *L) {
  xy_model_mine(xy_check_self(L, 1, XY_MODEL));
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
