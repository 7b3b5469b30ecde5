#include "schema/schema.h"

static bool take(xy_text *rest, const char *mark) {
  size_t length = strlen(mark);
  bool is_there = rest->length >= length && memcmp(rest->at, mark, length) == 0;
  if (is_there)
    *rest = xy_text_after(*rest, length);
  return is_there;
}

static bool parse_test(xy_names *names, xy_text *rest, bool is_attribute, xy_name_test *test,
                       xy_error *error) {
  const char *local = rest->at + (rest->at[0] == '{' ? strcspn(rest->at, "}") : 0);
  xy_text name = {rest->at, (size_t)(local - rest->at) + strcspn(local, "/| ")};
  *rest = (xy_text){name.at + name.length, rest->length - name.length};
  *test = (xy_name_test){XY_NONE, XY_NONE};
  if (name.length == 0 || name.at[name.length - 1] != '*')
    return xy_names_read(names, name, is_attribute, &test->label, error);
  if (name.length == 1)
    return true;
  char *sample = xy_text_copy(names->pool, name);
  sample[name.length - 1] = '_';
  uint32_t label;
  if (!xy_names_read(names, xy_text_of(sample), is_attribute, &label, error))
    return false;
  test->space = names->labels.at[label].space;
  return true;
}

static bool parse_route(xy_names *names, xy_text *rest, xy_route *route, xy_error *error) {
  route->is_deep = take(rest, ".//");
  do {
    xy_name_test test;
    if (take(rest, "."))
      continue;
    route->has_attribute = take(rest, "@");
    if (!parse_test(names, rest, route->has_attribute, &test, error))
      return false;
    if (route->has_attribute)
      route->attribute = test;
    else
      XY_PUSH(names->pool, route->steps, test);
  } while (!route->has_attribute && take(rest, "/"));
  return true;
}

static bool parse_routes(xy_names *names, const json_t *path, bool is_field, xy_routes *routes,
                         xy_error *error) {
  xy_text rest = xy_json_text(path);
  bool ok;
  do {
    xy_route route = {0};
    rest = xy_text_trim(rest);
    ok = parse_route(names, &rest, &route, error) &&
         (is_field || !route.has_attribute || xy_fail(error, "a selector picks only elements"));
    XY_PUSH(names->pool, *routes, route);
    rest = xy_text_trim(rest);
  } while (ok && take(&rest, "|"));
  return (ok && (rest.length == 0 || xy_fail(error, "expected a path such as .//a/b"))) ||
         xy_within(error, "\"%.*s\": ", XY_SHOWN(xy_json_text(path)));
}

static bool read_identity(xy_schema *schema, json_t *description, xy_identity *identity,
                          xy_error *error) {
  if (!xy_json_check(description, "name:s scope:s selector:s fields:a key:b refer:s", error))
    return false;
  const json_t *selector = json_object_get(description, "selector");
  const json_t *fields = identity->field_texts = json_object_get(description, "fields");
  identity->scope =
      xy_table_find(&schema->type_names, xy_text_of(xy_json_string(description, "scope", "")));
  if (!*identity->name || identity->scope == XY_NONE || !selector || !xy_json_is_strings(fields) ||
      json_array_size(fields) == 0)
    return xy_fail(error, "it needs a 'name', a type for its 'scope', a 'selector' and 'fields'");
  identity->kind = json_object_get(description, "refer") ? XY_KEYREF
                   : xy_json_flag(description, "key")    ? XY_KEY
                                                         : XY_UNIQUE;
  bool ok = parse_routes(&schema->names, selector, false, &identity->selector, error);
  for (size_t i = 0; ok && i < json_array_size(fields); i++) {
    XY_PUSH(schema->pool, identity->fields, (xy_routes){0});
    ok = parse_routes(&schema->names, json_array_get(fields, i), true, &XY_LAST(identity->fields),
                      error);
  }
  return ok;
}

static bool link_keyref(xy_schema *schema, const xy_table *numbers, xy_identity *keyref,
                        const char *name, xy_error *error) {
  keyref->refer = xy_table_find(numbers, xy_text_of(name));
  if (keyref->refer == XY_NONE || schema->identities.at[keyref->refer].kind == XY_KEYREF)
    return xy_fail(error, "it refers to '%s', which is no key or unique", name);
  schema->identities.at[keyref->refer].is_referred = true;
  return schema->identities.at[keyref->refer].fields.count == keyref->fields.count ||
         xy_fail(error, "it must have as many fields as '%s'", name);
}

static void find_field_names(xy_schema *schema) {
  XY_COVER(schema->pool, schema->field_names, schema->names.labels.count - 1);
  XY_EACH (identity, schema->identities)
    XY_EACH (field, identity->fields)
      XY_EACH (route, *field)
        if (route->has_attribute && route->attribute.label != XY_NONE)
          schema->field_names.at[route->attribute.label] = true;
        else if (route->has_attribute)
          memset(schema->field_names.at, true, schema->field_names.count);
}

/* A field that is left out still has its default, so the attribute counts as always there. */
static void supply_defaults(xy_schema *schema) {
  XY_EACH (type, schema->types)
    XY_EACH (attribute, type->attributes)
      if (xy_may_be_field(schema, attribute->label) && attribute->default_value &&
          !attribute->is_required)
        attribute->is_required = attribute->is_supplied = true;
}

bool xy_identities_read(xy_schema *schema, const json_t *descriptions, xy_error *error) {
  xy_table numbers = xy_table_in(schema->pool);
  for (uint32_t i = 0; i < json_array_size(descriptions); i++) {
    json_t *description = json_array_get(descriptions, i);
    xy_identity identity = {.name = xy_json_string(description, "name", "")};
    if (!read_identity(schema, description, &identity, error) ||
        (xy_table_add(&numbers, xy_text_of(identity.name), NULL) != i &&
         !xy_fail(error, "another has this name")))
      return xy_within(error, "identity '%s': ", identity.name);
    XY_PUSH(schema->pool, schema->identities, identity);
    XY_PUSH(schema->pool, schema->types.at[identity.scope].identities, i);
  }
  for (uint32_t i = 0; i < schema->identities.count; i++) {
    const char *refer = xy_json_string(json_array_get(descriptions, i), "refer", NULL);
    if (refer && !link_keyref(schema, &numbers, &schema->identities.at[i], refer, error))
      return xy_within(error, "identity '%s': ", schema->identities.at[i].name);
  }
  xy_table_free(&numbers);
  find_field_names(schema);
  supply_defaults(schema);
  return true;
}
