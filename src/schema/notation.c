/* Builds a schema from its "description": the JSON form of the Lua notation (docs/schemas.md). A
 * Lua schema and a model file hold a description as it stands; DTDs and XSDs are translated into
 * one. */
#include "schema/builder.h"
#include "schema/cost.h"

static bool mark_global(xy_builder *b, const json_t *name) {
  uint32_t type;
  if (!json_is_string(name))
    return xy_fail(b->error, "'root' must name a type, or list some");
  if (!xy_find_type(b, json_string_value(name), &type))
    return xy_within(b->error, "root: ");
  b->schema->types.at[type].is_global = true;
  return true;
}

static bool mark_globals(xy_builder *b, const json_t *root) {
  xy_schema *schema = b->schema;
  if (json_is_string(root) && !mark_global(b, root))
    return false;
  for (size_t i = 0; i < json_array_size(root); i++)
    if (!mark_global(b, json_array_get(root, i)))
      return false;
  for (uint32_t number = 0; number < schema->types.count; number++) {
    xy_type *type = &schema->types.at[number];
    type->is_global = (type->is_global || !root) && !type->is_template && type->origin == number;
  }
  return true;
}

static xy_type blank_type(const xy_schema *schema, const char *name) {
  return (xy_type){name, .like = XY_NONE, .base = XY_NONE, .origin = schema->types.count};
}

static bool read_types(xy_builder *b, json_t *types, const json_t *root) {
  xy_schema *schema = b->schema;
  if (json_object_size(types) == 0)
    return xy_fail(b->error, "the schema declares no elements");
  b->drafts = XY_NEW(b->scratch, xy_draft, json_object_size(types));
  const char *name;
  json_t *description;
  json_object_foreach (types, name, description) {
    b->drafts[xy_table_add(&schema->type_names, xy_text_of(name), NULL)].description = description;
    XY_PUSH(schema->pool, schema->types, blank_type(schema, name));
  }
  for (uint32_t type = 0; type < schema->types.count; type++)
    if (!xy_type_declare(b, type))
      return false;
  if (!mark_globals(b, root))
    return false;
  for (uint32_t type = 0; type < schema->types.count; type++)
    if (!xy_type_complete(b, type))
      return false;
  return true;
}

static bool read_global_attributes(xy_builder *b, json_t *attributes) {
  const char *name;
  json_t *description;
  json_object_foreach (attributes, name, description) {
    xy_attribute attribute;
    if (!xy_read_attribute(b, name, description, &attribute))
      return xy_within(b->error, "attribute '%s': ", name);
    if (attribute.datatype)
      XY_PUSH(b->schema->pool, b->schema->attributes, attribute);
  }
  return true;
}

static void add_document(xy_builder *b) {
  xy_schema *schema = b->schema;
  xy_indices roots = {0};
  for (uint32_t type = 0; type < schema->types.count; type++)
    if (schema->types.at[type].is_global)
      XY_PUSH(b->scratch, roots, xy_content_reference(&b->contents, type));
  xy_type document = blank_type(schema, "#document");
  xy_text name = xy_text_of(document.name);
  document.content = XY_ELEMENTS;
  document.label = xy_names_add(&schema->names, XY_NO_SPACE, name, name);
  document.particle = xy_schema_add_group(schema, XY_CHOICE, &roots);
  schema->document = schema->types.count;
  XY_PUSH(schema->pool, schema->types, document);
}

static void index_labels(xy_schema *schema) {
  while (schema->globals.count < schema->names.labels.count) {
    XY_PUSH(schema->pool, schema->globals, XY_NONE);
    XY_PUSH(schema->pool, schema->templates, XY_NONE);
  }
  XY_EACH (type, schema->types)
    if (type->is_global || type->is_template)
      (type->is_global ? schema->globals : schema->templates).at[type->label] = type->origin;
}

static bool check_entities(xy_builder *b, json_t *entities) {
  const char *name;
  json_t *text;
  json_object_foreach (entities, name, text)
    if (!json_is_string(text) && !json_is_object(text))
      return xy_fail(b->error, "entity '%s' must be a string", name);
  return true;
}

static bool build(xy_builder *b, json_t *description) {
  xy_schema *schema = b->schema;
  if (!xy_json_check(description,
                     "root:sa types:o entities:o namespaces:o datatypes:o groups:o attributes:o "
                     "identities:a main:a",
                     b->error) ||
      !check_entities(b, json_object_get(description, "entities")) ||
      !xy_names_start(&schema->names, schema->pool, json_object_get(description, "namespaces"),
                      b->error))
    return false;
  b->datatype_table = xy_datatype_table_new(schema->pool, json_object_get(description, "datatypes"),
                                            &schema->escapes);
  xy_datatype_table_use_prefixes(b->datatype_table, schema->names.bindings);
  b->contents = (xy_contents){b->scratch, schema, json_object_get(description, "groups"),
                              xy_table_in(b->scratch), .error = b->error};
  if (!read_types(b, json_object_get(description, "types"), json_object_get(description, "root")) ||
      !read_global_attributes(b, json_object_get(description, "attributes")) ||
      !xy_identities_read(schema, json_object_get(description, "identities"), b->error))
    return false;
  xy_names_add_bound(&schema->names);
  add_document(b);
  index_labels(schema);
  return xy_contents_check_size(&b->contents) && xy_costs_compute(schema, b->error);
}

xy_schema *xy_schema_new(xy_pool *pool, json_t *description, xy_error *error) {
  xy_schema *schema = XY_NEW(pool, xy_schema, 1);
  *schema = (xy_schema){.pool = pool,
                        .description = xy_json_own(pool, json_incref(description)),
                        .escapes = {.names = xy_table_in(pool)},
                        .type_names = xy_table_in(pool)};
  json_t *lines = json_object_get(description, "lines");
  schema->lines = lines ? xy_json_own(pool, json_incref(lines)) : NULL;
  json_object_del(description, "lines");
  xy_with_documentation(schema, json_object_get(description, "documentation"));
  json_object_del(description, "documentation");
  xy_builder b = {schema, xy_pool_new(pool), .error = error};
  bool ok = build(&b, description);
  xy_pool_free(b.scratch);
  return ok ? schema : NULL;
}
