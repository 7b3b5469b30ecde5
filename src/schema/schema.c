#include "schema/schema.h"

const char *const xy_content_names[] = {
    [XY_EMPTY] = "empty", [XY_ELEMENTS] = "elements", [XY_MIXED] = "mixed", [XY_SIMPLE] = "simple"};

uint32_t xy_schema_add_particle(xy_schema *schema, xy_particle particle) {
  XY_PUSH(schema->pool, schema->particles, particle);
  return schema->particles.count - 1;
}

uint32_t xy_schema_add_group(xy_schema *schema, xy_particle_kind kind, const xy_indices *members) {
  xy_particle group = {kind, 1, 1, XY_NONE, schema->members.count, members->count};
  XY_EACH (member, *members)
    XY_PUSH(schema->pool, schema->members, *member);
  return xy_schema_add_particle(schema, group);
}

uint32_t xy_leaf_find(const xy_type *type, uint32_t label) {
  for (uint32_t leaf = 0; leaf < xy_leaf_count(type); leaf++)
    if (xy_leaf_label(type, leaf) == label)
      return leaf;
  return XY_NONE;
}

void xy_put_leaf_name(xy_buffer *out, const xy_schema *schema, uint32_t type, uint32_t leaf) {
  uint32_t label = xy_leaf_label(&schema->types.at[type], leaf);
  xy_put_string(out, xy_type_label(schema, type));
  if (label != XY_NONE)
    xy_put_format(out, "/@%s", xy_label_name(schema, label));
}

void xy_particle_children(const xy_schema *schema, uint32_t number, xy_pool *pool,
                          xy_indices *found) {
  const xy_particle *particle = &schema->particles.at[number];
  if (particle->kind == XY_REFERENCE)
    XY_PUSH(pool, *found, particle->type);
  for (uint32_t i = particle->first; i < particle->first + particle->count; i++) {
    if (particle->kind != XY_GRAPH)
      xy_particle_children(schema, schema->members.at[i], pool, found);
    else if (schema->arcs.at[i].type != XY_NONE)
      XY_PUSH(pool, *found, schema->arcs.at[i].type);
  }
}

void xy_schema_children(const xy_schema *schema, uint32_t type, xy_pool *pool, xy_indices *found) {
  xy_particle_children(schema, schema->types.at[type].particle, pool, found);
}

xy_indices xy_schema_descendants(const xy_schema *schema, const xy_indices *types, xy_pool *pool) {
  xy_indices found = {0}, pending = {0};
  bool *is_found = XY_NEW(pool, bool, schema->types.count);
  XY_EACH (type, *types)
    XY_PUSH(pool, pending, *type);
  while (pending.count > 0) {
    uint32_t type = pending.at[--pending.count];
    if (is_found[type])
      continue;
    is_found[type] = true;
    XY_PUSH(pool, found, type);
    xy_schema_children(schema, type, pool, &pending);
  }
  return found;
}

static bool derives(const xy_schema *schema, uint32_t from, uint32_t template, unsigned blocked) {
  for (uint32_t at = template; at != XY_NONE; at = schema->types.at[at].base) {
    if (at == from)
      return true;
    if (schema->types.at[at].derivation & blocked)
      break;
  }
  XY_EACH (member, schema->types.at[from].members)
    if (!(blocked & XY_RESTRICTION) && derives(schema, *member, template, blocked))
      return true;
  return false;
}

bool xy_may_be_like(const xy_schema *schema, uint32_t number, uint32_t template) {
  const xy_type *type = &schema->types.at[number];
  if (type->wildcard)
    return true;
  uint32_t declared = type->like == XY_NONE ? number : type->like;
  return derives(schema, declared, template, type->blocked | schema->types.at[declared].blocked);
}

bool xy_schema_has_leaf(const xy_schema *schema, bool (*test)(const xy_datatype *datatype)) {
  XY_EACH (type, schema->types)
    for (uint32_t leaf = 0; !type->is_template && leaf < xy_leaf_count(type); leaf++)
      if (test(xy_leaf_datatype(type, leaf)))
        return true;
  XY_EACH (attribute, schema->attributes)
    if (test(attribute->datatype))
      return true;
  return false;
}

bool xy_schema_has_unparsed_entities(const xy_schema *schema) {
  const char *name;
  json_t *entities = json_object_get(schema->description, "entities"), *entity;
  json_object_foreach (entities, name, entity)
    if (json_is_object(entity))
      return true;
  return false;
}

bool xy_blame_type(const xy_schema *schema, uint32_t number, xy_error *error) {
  const xy_type *type = &schema->types.at[number];
  const xy_type *definer = type->like == XY_NONE ? type : &schema->types.at[type->like];
  const char *line = xy_json_string(schema->lines, definer->name, NULL);
  return xy_within(error, "%s%stype '%s': ", line ? line : "", line ? ": " : "", type->name);
}
