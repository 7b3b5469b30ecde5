/* Translates XSD's complex types and their content models into the notation. A type's content model
 * becomes a named group with the type's own name, so that a type that extends it can begin with
 * that group. */
#include "schema/guest.h"
#include "schema/xsd/translator.h"

/* Adds the type that stands for whatever a wildcard takes. Its label is what a bare schema
 * generates there: a name that nothing declares, in a namespace that the wildcard allows. */
static const char *add_wildcard(xy_translator *t, const char *name, json_t *wildcard) {
  const json_t *only = json_object_get(wildcard, "only");
  if (only && json_array_size(only) == 0)
    return XY_NEVER;
  const char *space = only ? json_string_value(json_array_get(only, 0)) : XY_FILLER_SPACE;
  const char *local = XY_FILLER_NAME;
  for (unsigned n = 2; xy_sources_get(&t->sources, XY_AN_ELEMENT, space, xy_text_of(local)); n++)
    local = xy_xsd_format(t, XY_FILLER_NAME "%u", n);
  xy_describe_wildcard(t->pool, t->types, name, xy_xsd_format(t, "{%s}%s", space, local), wildcard);
  return name;
}

void xy_xsd_define_any_type(xy_translator *t) {
  xy_json_set(t->pool, t->types, XY_NEVER, json_pack("{ss sb}", "label", "never", "abstract", 1));
  json_t *lax = xy_json_own(t->pool, json_pack("{ss s[]}", "process", "lax", "except"));
  xy_xsd_set(t, t->groups, XY_ANY_TYPE,
             xy_xsd_format(t, "%s*", add_wildcard(t, XY_ANY_TYPE "/any", lax)));
  json_t *template = json_object_get(t->types, XY_ANY_TYPE);
  xy_xsd_set(t, template, "content", "#PCDATA, %" XY_ANY_TYPE);
  xy_json_set(t->pool, template, "any_attribute", json_incref(lax));
}

/* A bound too large to count is no bound. */
static bool read_occurs(xy_translator *t, xy_clause clause, const char *attribute,
                        uint32_t *count) {
  xy_text text = xy_node_token(clause.node, attribute);
  bool is_unbounded = xy_text_equal(text, XY_TEXT("unbounded")) && attribute[1] == 'a';
  uint64_t number = is_unbounded ? XY_NONE : !xy_node_value(clause.node, attribute);
  for (size_t i = text.length > 0 && text.at[0] == '+'; !is_unbounded && i < text.length; i++) {
    if (!xy_is_digit(text.at[i]))
      return xy_clause_fail(&t->sources, clause, "%s must be a whole number%s", attribute,
                            attribute[1] == 'a' ? " or \"unbounded\"" : "");
    number = XY_MIN(10 * number + (uint64_t)(text.at[i] - '0'), XY_NONE);
  }
  *count = (uint32_t)number;
  return true;
}

static void put_bounds(xy_buffer *out, uint32_t min, uint32_t max) {
  if (max == XY_NONE && min <= 1)
    xy_put_byte(out, min ? '+' : '*');
  else if (max == XY_NONE)
    xy_put_format(out, "{%u,}", min);
  else if (max > 1)
    xy_put_format(out, "{%u,%u}", min, max);
  else if (min == 0)
    xy_put_byte(out, '?');
}

static bool put_particle(xy_translator *t, xy_clause clause, xy_buffer *out);

static bool put_members(xy_translator *t, xy_clause group, xy_buffer *out) {
  bool is_choice = xy_node_is(group.node, "choice");
  const char *joint = is_choice ? " | " : xy_node_is(group.node, "all") ? " & " : ", ";
  xy_put_byte(out, '(');
  size_t start = out->length;
  XY_EACH_CHILD (child, group.node) {
    size_t before = out->length;
    xy_put_string(out, before > start ? joint : "");
    size_t after = out->length;
    if (!put_particle(t, xy_clause_at(group, child), out))
      return false;
    out->length = out->length == after ? before : out->length;
  }
  xy_put_string(out, is_choice && !group.node->children ? XY_NEVER ")" : ")");
  return true;
}

static const char *name_of_particle(xy_translator *t, xy_clause clause) {
  if (xy_node_is(clause.node, "element"))
    return xy_xsd_local_element(t, clause);
  if (xy_node_is(clause.node, "any"))
    return add_wildcard(t, xy_xsd_fresh_name(t, xy_xsd_format(t, "%s/any", clause.owner->local)),
                        xy_xsd_wildcard(t, clause));
  xy_component *group =
      xy_clause_find(&t->sources, clause, XY_A_GROUP, xy_node_token(clause.node, "ref"));
  return group && xy_xsd_translate(t, group) ? xy_xsd_format(t, "%%%s", group->name) : NULL;
}

/* Writes nothing for one that cannot occur. */
static bool put_particle(xy_translator *t, xy_clause clause, xy_buffer *out) {
  uint32_t min, max;
  if (!read_occurs(t, clause, "minOccurs", &min) || !read_occurs(t, clause, "maxOccurs", &max))
    return false;
  if (max == 0)
    return true;
  if (min > max)
    return xy_clause_fail(&t->sources, clause, "minOccurs is greater than maxOccurs");
  bool is_group = xy_node_is(clause.node, "sequence choice all");
  const char *name = is_group ? "" : name_of_particle(t, clause);
  if (!name || (is_group && !put_members(t, clause, out)))
    return false;
  xy_put_string(out, name);
  put_bounds(out, min, max);
  return true;
}

bool xy_xsd_group(xy_translator *t, xy_component *group) {
  xy_clause clause = xy_clause_of(group);
  xy_buffer model = {.pool = t->pool};
  if (!clause.node->children)
    return xy_clause_fail(&t->sources, clause, "<group> needs a sequence, a choice or an all");
  if (!put_members(t, xy_clause_at(clause, clause.node->children), &model))
    return false;
  xy_xsd_set(t, t->groups, xy_xsd_name_of(t, group), xy_buffer_string(&model));
  return true;
}

static bool read_model(xy_translator *t, xy_clause holder, xy_buffer *model) {
  const xmlNode *particle = xy_node_child(holder.node, "sequence choice all group");
  bool is_empty =
      !particle || (!particle->children && !xy_node_is(particle, "group") &&
                    (!xy_node_is(particle, "choice") || xy_node_says(particle, "minOccurs", "0")));
  return is_empty || put_particle(t, xy_clause_at(holder, particle), model);
}

/* `base` names the template that it extends, or is NULL. */
static bool read_children(xy_translator *t, xy_clause holder, const char *name, const char *base,
                          bool is_mixed) {
  json_t *template = json_object_get(t->types, name);
  const json_t *extended = base ? json_object_get(t->types, base) : NULL;
  xy_buffer own = {.pool = t->pool};
  if (!read_model(t, holder, &own))
    return false;
  if (own.length == 0 && json_object_get(extended, "text"))
    return xy_json_set(t->pool, template, "text", json_incref(json_object_get(extended, "text")));
  const char *model = own.length ? xy_buffer_string(&own) : NULL;
  const char *inherited = xy_json_string(extended, "content", NULL);
  is_mixed |= inherited && inherited[0] == '#' && !model;
  if (inherited)
    model = xy_xsd_format(t, "%%%s%s%s", base, model ? ", " : "", model ? model : "");
  if (!model && !is_mixed)
    return true;
  xy_xsd_set(t, t->groups, name, model ? model : "()");
  xy_xsd_set(t, template, "content", xy_xsd_format(t, "%s%%%s", is_mixed ? "#PCDATA, " : "", name));
  return true;
}

static bool read_simple_content(xy_translator *t, xy_clause method, const json_t *base,
                                json_t *template) {
  json_t *text = xy_xsd_datatype(t, method, NULL, json_object_get(base, "text"));
  if (text && xy_node_is(method.node, "restriction"))
    text = xy_xsd_restrict(t, method, text);
  return text && xy_json_set(t->pool, template, "text", json_incref(text));
}

bool xy_xsd_complex_type(xy_translator *t, xy_clause clause, const char *name, json_t *template) {
  const xmlNode *content = xy_node_child(clause.node, "simpleContent complexContent");
  bool is_mixed =
      xy_node_flag(content && xy_node_value(content, "mixed") ? content : clause.node, "mixed");
  if (xy_node_flag(clause.node, "abstract"))
    xy_json_set(t->pool, template, "abstract", json_true());
  if (!content) {
    xy_xsd_set(t, template, "restricts", XY_ANY_TYPE);
    return read_children(t, clause, name, NULL, is_mixed) &&
           xy_xsd_attributes(t, clause, NULL, template);
  }
  if (!content->children)
    return xy_clause_fail(&t->sources, clause, "<%s> needs an extension or a restriction",
                          content->name);
  xy_clause method = xy_clause_at(clause, content->children);
  bool is_extension = xy_node_is(method.node, "extension");
  xy_component *base = xy_xsd_type_named(t, method, xy_node_token(method.node, "base"));
  if (!base || !xy_xsd_may_derive(t, method, base, (const char *)method.node->name))
    return false;
  const json_t *inherited = json_object_get(t->types, base->name);
  xy_xsd_set(t, template, is_extension ? "extends" : "restricts", base->name);
  return (xy_node_is(content, "simpleContent")
              ? read_simple_content(t, method, inherited, template)
              : read_children(t, method, name, is_extension ? base->name : NULL, is_mixed)) &&
         xy_xsd_attributes(t, method, is_extension ? inherited : NULL, template);
}
