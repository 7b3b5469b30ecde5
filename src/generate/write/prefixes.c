#include "generate/write/prefixes.h"

#include "schema/qname.h"
#include "xml/escape.h"

static uint32_t space_of(const xy_schema *schema, uint32_t label) {
  return schema->names.labels.at[label].space;
}

static bool has_qnames(const xy_type *type) {
  for (uint32_t leaf = 0; leaf < xy_leaf_count(type); leaf++)
    if (xy_datatype_has_qnames(xy_leaf_datatype(type, leaf)))
      return true;
  return false;
}

/* May documents declare a default namespace? Not if a value, such as an xsi:type, must name
 * something in no namespace: without a prefix it would fall into the default. */
static bool may_have_default(const xy_schema *schema) {
  XY_EACH (type, schema->types)
    if (xy_names_its_template(schema, type) &&
        space_of(schema, schema->types.at[type->like].label) == XY_NO_SPACE)
      return false;
  return !xy_schema_has_leaf(schema, xy_lists_bare_qname);
}

static bool is_free(const xy_prefixes *p, uint32_t space, const char *prefix) {
  const xy_names *names = &p->schema->names;
  for (uint32_t other = 0; other < xy_table_count(&names->spaces); other++)
    if (p->spaces[other].prefix && strcmp(p->spaces[other].prefix, prefix) == 0)
      return false;
  const char *stated = p->has_qnames ? xy_json_string(names->bindings, prefix, NULL) : NULL;
  return xy_is_ncname(xy_text_of(prefix)) && strcmp(prefix, "xmlns") != 0 &&
         (!stated || strcmp(stated, xy_space_name(names, space)) == 0);
}

static void follow_habit(xy_pool *pool, xy_prefixes *p, xy_text habit, bool is_usual) {
  const char *value = strchr(habit.at, '=');
  if (!value)
    return;
  if (is_usual && !p->location &&
      (xy_starts_with(habit.at, "schemaLocation=") ||
       xy_starts_with(habit.at, "noNamespaceSchemaLocation=")))
    p->location = habit.at;
  uint32_t space = xy_table_find(&p->schema->names.spaces, xy_text_of(value + 1));
  if (!xy_starts_with(habit.at, "xmlns") || space == XY_NONE || space <= XY_XML)
    return;
  xy_space_habit *own = &p->spaces[space];
  if (habit.at[5] != ':') {
    own->is_default |= !own->prefix;
    return;
  }
  const char *prefix = xy_text_copy(pool, (xy_text){habit.at + 6, (size_t)(value - habit.at - 6)});
  if (!own->prefix && is_free(p, space, prefix))
    own->prefix = prefix;
  own->is_at_root |= is_usual && space != XY_XSI;
}

/* Follows the corpus's habits, such as "xmlns:a=URI" or "schemaLocation=...", the commonest
 * first. Only one that half the documents have is worth having on every root. */
static void follow_corpus(xy_pool *pool, xy_prefixes *p, const xy_model *model) {
  const xy_bag *habits = &model->habits;
  uint64_t *counts = xy_copy(pool, habits->counts.at, habits->counts.count, sizeof *counts);
  for (uint32_t left = habits->counts.count; left > 0; left--) {
    uint32_t best = 0;
    for (uint32_t i = 1; i < habits->counts.count; i++)
      best = counts[i] > counts[best] ? i : best;
    follow_habit(pool, p, xy_bag_key(habits, best), 2 * counts[best] >= model->documents);
    counts[best] = 0;
  }
  xy_release(counts);
}

static void follow_schema(xy_prefixes *p) {
  const xy_schema *schema = p->schema;
  bool has_unqualified = false;
  XY_EACH (type, schema->types)
    has_unqualified |= !type->is_template && !type->wildcard && !type->is_abstract &&
                       type->origin != schema->document &&
                       space_of(schema, type->label) == XY_NO_SPACE;
  xy_space_habit *own = &p->spaces[schema->names.default_space];
  own->is_default |= !has_unqualified && !own->prefix;
}

static void give_prefixes(xy_pool *pool, xy_prefixes *p) {
  const xy_names *names = &p->schema->names;
  for (uint32_t space = XY_XSI; space < xy_table_count(&names->spaces); space++) {
    const char *prefix = space == XY_XSI ? "xsi" : xy_names_prefix(names, space);
    xy_buffer made = {.pool = pool};
    for (unsigned i = 1; !p->spaces[space].prefix; i++) {
      if (prefix && is_free(p, space, prefix))
        p->spaces[space].prefix = prefix;
      made.length = 0;
      if (!p->spaces[space].prefix)
        xy_put_format(&made, "ns%u", i);
      prefix = made.at;
    }
  }
}

static bool is_prefixed(const xy_prefixes *p, uint32_t label) {
  return !p->spaces[space_of(p->schema, label)].is_default;
}

/* The namespaces whose prefixes an element of the type may use. */
static void gather_needs(const xy_prefixes *p, const xy_type *type, xy_pool *pool,
                         xy_indices *needs) {
  const xy_schema *schema = p->schema;
  if (is_prefixed(p, type->label))
    XY_PUSH(pool, *needs, space_of(schema, type->label));
  XY_EACH (attribute, type->attributes)
    XY_PUSH(pool, *needs, space_of(schema, attribute->label));
  if (type->is_nilled || xy_names_its_template(schema, type))
    XY_PUSH(pool, *needs, XY_XSI);
  uint32_t named =
      xy_names_its_template(schema, type) ? schema->types.at[type->like].label : type->label;
  if (space_of(schema, named) != space_of(schema, type->label))
    XY_PUSH(pool, *needs, space_of(schema, named));
  xy_indices_normalize(needs);
}

static void choose_for_root(xy_pool *pool, xy_prefixes *p, const xy_model *model) {
  xy_indices needs = {0};
  for (uint32_t number = 0; number < p->schema->document; number++) {
    const xy_type *type = &p->schema->types.at[number];
    needs.count = 0;
    if (type->is_template || xy_origin_of(p->schema, type)->wildcard ||
        (model->documents > 0 && !model->taken[number]))
      continue;
    gather_needs(p, type, pool, &needs);
    p->has_qnames_at_root |= has_qnames(type);
    XY_EACH (space, needs)
      p->spaces[*space].is_at_root = true;
  }
  p->spaces[XY_XSI].is_at_root |= p->location != NULL;
}

static bool follow_script(xy_prefixes *p, json_t *wished, xy_error *error) {
  const xy_names *names = &p->schema->names;
  const char *prefix;
  json_t *uri;
  json_object_foreach (wished, prefix, uri) {
    uint32_t space = names->has_spaces ? xy_table_find(&names->spaces, xy_json_text(uri)) : XY_NONE;
    if (space == XY_NONE || space <= XY_XML)
      return xy_fail(error, "prefixes: the schema has no namespace \"%.*s\"%s",
                     XY_SHOWN(xy_json_text(uri)),
                     names->has_spaces ? "" : "; in a DTD a prefix is a part of the name");
    if (*prefix && p->spaces[space].prefix)
      return xy_fail(error, "prefixes: '%s' and '%s' both stand for %s, which can have one prefix",
                     p->spaces[space].prefix, prefix, json_string_value(uri));
    if (*prefix ? !is_free(p, space, prefix) : !may_have_default(p->schema))
      return xy_fail(error, "prefixes: '%s' cannot be the prefix of %s: %s", prefix,
                     json_string_value(uri),
                     !*prefix ? "a default namespace would change the schema's qualified names"
                     : xy_is_ncname(xy_text_of(prefix)) ? "it stands for another namespace"
                                                        : "it is not a name without a colon");
    p->spaces[space].is_at_root = *prefix || p->spaces[space].is_at_root;
    p->spaces[space].is_default |= !*prefix;
    p->spaces[space].prefix = *prefix ? prefix : p->spaces[space].prefix;
  }
  return true;
}

xy_prefixes *xy_prefixes_new(xy_pool *pool, const xy_model *model, json_t *wished,
                             const char *location, xy_error *error) {
  const xy_schema *schema = model->schema;
  uint32_t count = xy_table_count(&schema->names.spaces);
  xy_prefixes *p = XY_NEW(pool, xy_prefixes, 1);
  *p = (xy_prefixes){schema, .spaces = XY_NEW(pool, xy_space_habit, count)};
  p->spaces[XY_XML].prefix = "xml";
  p->has_qnames = schema->names.has_spaces && xy_schema_has_leaf(schema, xy_datatype_has_qnames);
  if (!follow_script(p, wished, error))
    return NULL;
  if (schema->names.has_spaces) {
    p->location = location;
    p->is_only_uri = location != NULL;
    follow_corpus(pool, p, model);
    if (xy_bag_size(&model->habits) == 0)
      follow_schema(p);
    give_prefixes(pool, p);
  }
  bool is_allowed = schema->names.has_spaces && may_have_default(schema);
  for (uint32_t space = XY_XML; space < count; space++)
    p->has_default |= p->spaces[space].is_default &= is_allowed;
  p->spaces[XY_NO_SPACE] = (xy_space_habit){"", .is_default = true};
  choose_for_root(pool, p, model);
  return p;
}

void xy_put_attribute_name(xy_buffer *out, const xy_prefixes *p, uint32_t label) {
  const char *prefix = p->spaces[space_of(p->schema, label)].prefix;
  xy_put_format(out, "%s%s%s", prefix, *prefix ? ":" : "", p->schema->names.labels.at[label].local);
}

void xy_put_element_name(xy_buffer *out, const xy_prefixes *p, uint32_t label) {
  if (is_prefixed(p, label))
    xy_put_attribute_name(out, p, label);
  else
    xy_put_string(out, p->schema->names.labels.at[label].local);
}

static void put_value(xy_buffer *out, const char *value) {
  xy_put_string(out, "=\"");
  xy_put_escaped(out, xy_text_of(value), XY_IN_ATTRIBUTE);
  xy_put_byte(out, '"');
}

static void declare(xy_buffer *out, const char *prefix, const char *uri) {
  xy_put_format(out, " xmlns%s%s", *prefix ? ":" : "", prefix);
  put_value(out, uri);
}

static void put_prefixes(xy_buffer *out, const xy_prefixes *p, const xy_type *type, bool is_root) {
  const xy_names *names = &p->schema->names;
  xy_indices needs = {0};
  gather_needs(p, type, out->pool, &needs);
  bool has_values = p->has_qnames_at_root ? is_root : has_qnames(type);
  for (uint32_t space = XY_XSI; space < xy_table_count(&names->spaces); space++) {
    const char *own = p->spaces[space].prefix, *uri = xy_space_name(names, space);
    const char *stated = has_values ? xy_names_prefix(names, space) : NULL;
    bool is_here = p->spaces[space].is_at_root ? is_root : xy_indices_contain(&needs, space);
    if (is_here)
      declare(out, own, uri);
    if (stated && !(is_here && strcmp(stated, own) == 0))
      declare(out, stated, uri);
  }
  xy_release(needs.at);
}

/* A URI with spaces in it is taken for a whole list of namespaces and their schemas. */
static void put_location(xy_buffer *out, const xy_prefixes *p, const char *space) {
  const char *xsi = p->spaces[XY_XSI].prefix;
  if (!p->is_only_uri) {
    xy_put_format(out, " %s:%.*s", xsi, (int)strcspn(p->location, "="), p->location);
    put_value(out, strchr(p->location, '=') + 1);
    return;
  }
  bool is_list = strchr(p->location, ' ') != NULL;
  xy_buffer value = {.pool = out->pool};
  xy_put_format(&value, "%s%s%s", is_list ? "" : space, !is_list && *space ? " " : "", p->location);
  xy_put_format(out, " %s:%s", xsi,
                is_list || *space ? "schemaLocation" : "noNamespaceSchemaLocation");
  put_value(out, xy_buffer_string(&value));
  xy_release(value.at);
}

void xy_put_instance_attributes(xy_buffer *out, const xy_prefixes *p, uint32_t parent,
                                uint32_t number) {
  const xy_schema *schema = p->schema;
  if (!schema->names.has_spaces)
    return;
  const xy_type *type = &schema->types.at[number];
  const char *xsi = p->spaces[XY_XSI].prefix;
  uint32_t space = space_of(schema, type->label);
  if (p->has_default && !is_prefixed(p, type->label) &&
      space != space_of(schema, schema->types.at[parent].label))
    declare(out, "", xy_space_name(&schema->names, space));
  put_prefixes(out, p, type, parent == schema->document);
  if (parent == schema->document && p->location)
    put_location(out, p, xy_space_name(&schema->names, space));
  if (xy_names_its_template(schema, type)) {
    xy_put_format(out, " %s:type=\"", xsi);
    uint32_t label = schema->types.at[type->like].label;
    (space_of(schema, label) == space ? xy_put_element_name : xy_put_attribute_name)(out, p, label);
    xy_put_byte(out, '"');
  }
  if (type->is_nilled)
    xy_put_format(out, " %s:nil=\"true\"", xsi);
}
