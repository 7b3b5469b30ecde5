#include "generate/keys/identity/field.h"

static bool may_end_at(const xy_schema *schema, const xy_routes *routes, uint32_t label) {
  XY_EACH (route, *routes)
    if (route->steps.count == 0 || xy_test_matches(&schema->names, XY_LAST(route->steps), label))
      return true;
  return false;
}

static bool may_take(const xy_schema *schema, const xy_identity *identity, const xy_route *route,
                     uint32_t element, uint32_t attribute) {
  if (route->has_attribute != (attribute != XY_NONE) ||
      (route->has_attribute && !xy_test_matches(&schema->names, route->attribute, attribute)))
    return false;
  return route->steps.count > 0
             ? xy_test_matches(&schema->names, XY_LAST(route->steps), element)
             : route->is_deep || may_end_at(schema, &identity->selector, element);
}

xy_field_use xy_field_use_of(const xy_schema *schema, xy_leaf_id leaf) {
  const xy_type *type = &schema->types.at[leaf.type];
  uint32_t attribute = xy_leaf_label(type, leaf.leaf);
  xy_field_use use = XY_NO_FIELD;
  if (attribute == XY_NONE ? type->content != XY_SIMPLE : !xy_may_be_field(schema, attribute))
    return use;
  XY_EACH (identity, schema->identities)
    XY_EACH (field, identity->fields)
      XY_EACH (route, *field)
        if (use != XY_KEYREF_FIELD && may_take(schema, identity, route, type->label, attribute))
          use = identity->kind == XY_KEYREF ? XY_KEYREF_FIELD : XY_KEY_FIELD;
  return use;
}

bool xy_is_constrained(const xy_constraints *c, xy_leaf_id leaf) {
  for (uint32_t place = 0; place < c->places.count; place++) {
    if (c->places.at[place].type != leaf.type)
      continue;
    XY_EACH (set, xy_class_of(c, place, leaf.leaf)->sets)
      if (c->sets.at[*set].is_linked)
        return true;
  }
  return xy_field_use_of(c->schema, leaf) != XY_NO_FIELD;
}

bool xy_may_be_selected(const xy_schema *schema, uint32_t label) {
  XY_EACH (identity, schema->identities) {
    if (may_end_at(schema, &identity->selector, label))
      return true;
    XY_EACH (field, identity->fields)
      XY_EACH (route, *field)
        if (route->steps.count > 0 && xy_test_matches(&schema->names, XY_LAST(route->steps), label))
          return true;
  }
  return false;
}
