#include "generate/value/entities.h"

#include "domain/domain.h"

xy_text xy_invent_entities(xy_pool *pool, xy_schema *schema, const xy_datatype *datatype) {
  if (xy_datatype_accepts(datatype, XY_TEXT(XY_INVENTED_ENTITY), NULL))
    return XY_TEXT(XY_INVENTED_ENTITY);
  xy_error unused;
  xy_buffer value = {.pool = pool};
  xy_domain *domain = xy_domain_of(pool, datatype, &schema->escapes, &unused);
  if (domain && xy_domain_size(domain) > 0)
    xy_domain_put_nth(domain, 0, &value);
  return xy_text_of(xy_buffer_string(&value));
}

static void add_names(xy_table *names, xy_text value) {
  for (xy_text name; xy_text_next_word(&value, &name);)
    xy_table_add(names, name, NULL);
}

/* An attribute that is left out still names its default. */
static void gather_invented(xy_schema *schema, const xy_type *type, uint32_t leaf,
                            xy_table *names) {
  const xy_attribute *attribute = leaf < type->attributes.count ? &type->attributes.at[leaf] : NULL;
  const xy_datatype *datatype = xy_leaf_datatype(type, leaf);
  if (attribute && attribute->default_value)
    add_names(names, xy_text_of(attribute->default_value));
  if (!attribute || attribute->is_required || xy_datatype_is_restricted(datatype))
    add_names(names, xy_invent_entities(names->keys.pool, schema, datatype));
}

static void gather_entities(const xy_model *model, xy_table *names) {
  xy_schema *schema = model->schema;
  XY_EACH (summary, model->summaries) {
    if (xy_leaf_datatype(&schema->types.at[summary->key.type], summary->key.leaf)->base !=
        XY_ENTITY)
      continue;
    for (uint32_t i = 0; i < xy_bag_size(&summary->sample.values); i++)
      add_names(names, xy_bag_key(&summary->sample.values, i));
  }
  if (xy_schema_has_unparsed_entities(schema))
    return;
  XY_EACH (type, schema->types)
    for (uint32_t leaf = 0; !type->is_template && leaf < xy_leaf_count(type); leaf++)
      if (xy_leaf_datatype(type, leaf)->base == XY_ENTITY)
        gather_invented(schema, type, leaf, names);
}

xy_table xy_prolog_entities(xy_pool *pool, const xy_model *model) {
  xy_table named = xy_table_in(pool), own = xy_table_in(pool);
  gather_entities(model, &named);
  const json_t *declared = json_object_get(model->schema->description, "entities");
  for (uint32_t i = 0; i < xy_table_count(&named); i++) {
    xy_text name = xy_table_key(&named, i);
    if (!json_object_get(declared, name.at) && xy_is_name(name))
      xy_table_add(&own, name, NULL);
  }
  xy_table_free(&named);
  return own;
}

const xy_datatype *xy_declared_entities(xy_pool *pool, const xy_model *model, xy_error *error) {
  json_t *names = xy_json_own(pool, json_array());
  json_t *entities = json_object_get(model->schema->description, "entities"), *entity;
  const char *name;
  json_object_foreach (entities, name, entity)
    if (json_is_object(entity))
      xy_json_append(pool, names, json_string(name));
  xy_table own = xy_prolog_entities(pool, model);
  for (uint32_t i = 0; i < xy_table_count(&own); i++)
    xy_json_append(pool, names, json_string(xy_table_key(&own, i).at));
  xy_table_free(&own);
  json_t *lists = json_array_size(names)
                      ? json_pack("{s{ss sO}}", "list", "type", "Name", "values", names)
                      : json_pack("{ss si}", "list", "Name", "length", 0);
  return xy_datatype_parse(pool, xy_json_own(pool, lists), &model->schema->escapes, error);
}
