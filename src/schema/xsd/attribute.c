/* Translates XSD's attribute declarations, attribute groups and wildcards into the notation. */
#include "base/limits.h"
#include "schema/xsd/translator.h"

json_t *xy_xsd_wildcard(xy_translator *t, xy_clause clause) {
  const char *target = clause.owner->file->target;
  json_t *wildcard = xy_json_own(t->pool, json_object());
  xy_text process = xy_node_token(clause.node, "processContents");
  xy_json_set(t->pool, wildcard, "process",
              xy_json_of_text(process.length ? process : XY_TEXT("strict")));
  if (!xy_node_value(clause.node, "namespace") || xy_node_says(clause.node, "namespace", "##any")) {
    xy_json_set(t->pool, wildcard, "except", json_array());
  } else if (xy_node_says(clause.node, "namespace", "##other")) {
    xy_json_set(t->pool, wildcard, "except", json_pack("[ss]", "", target));
  } else {
    json_t *spaces = xy_json_set(t->pool, wildcard, "only", json_array());
    for (xy_text rest = xy_node_token(clause.node, "namespace"), word;
         xy_text_next_word(&rest, &word);)
      xy_json_append(t->pool, spaces,
                     xy_text_equal(word, XY_TEXT("##local"))             ? json_string("")
                     : xy_text_equal(word, XY_TEXT("##targetNamespace")) ? json_string(target)
                                                                         : xy_json_of_text(word));
  }
  return wildcard;
}

static const json_t *listed(const json_t *wildcard) {
  const json_t *only = json_object_get(wildcard, "only");
  return only ? only : json_object_get(wildcard, "except");
}

/* `space` is NULL for any that neither list has. */
static bool allows(const json_t *wildcard, const json_t *space) {
  bool is_listed = false;
  for (size_t i = 0; space && i < json_array_size(listed(wildcard)); i++)
    is_listed |= json_equal(json_array_get(listed(wildcard), i), space);
  return is_listed == (json_object_get(wildcard, "only") != NULL);
}

static bool both_allow(const json_t *a, const json_t *b, bool is_union, const json_t *space) {
  return is_union ? allows(a, space) || allows(b, space) : allows(a, space) && allows(b, space);
}

/* The union or the intersection, processed as the first is. Either may be NULL. */
static json_t *combine(xy_translator *t, json_t *a, json_t *b, bool is_union) {
  if (!a || !b)
    return a ? a : b;
  bool is_negated = both_allow(a, b, is_union, NULL);
  json_t *result =
      xy_json_own(t->pool, json_pack("{sO}", "process", json_object_get(a, "process")));
  json_t *spaces = xy_json_set(t->pool, result, is_negated ? "except" : "only", json_array());
  const json_t *lists[] = {listed(a), listed(b)};
  for (size_t k = 0; k < XY_COUNT(lists); k++) {
    for (size_t i = 0; i < json_array_size(lists[k]); i++) {
      json_t *space = json_array_get(lists[k], i);
      if (both_allow(a, b, is_union, space) != allows(result, space))
        xy_json_append(t->pool, spaces, json_incref(space));
    }
  }
  return result;
}

json_t *xy_xsd_attribute(xy_translator *t, xy_clause clause) {
  json_t *datatype =
      xy_xsd_datatype(t, clause, "type", xy_json_own(t->pool, json_string("xs:anySimpleType")));
  if (!datatype)
    return NULL;
  json_t *attribute = xy_json_own(t->pool, json_pack("{sO sb}", "type", datatype, "optional", 1));
  return xy_xsd_copy_value(t, clause, datatype, attribute) ? attribute : NULL;
}

typedef struct {
  xy_translator *t;
  json_t *attributes, *wildcard;
  bool is_extension;
  XY_VECTOR(const xy_component *) groups; /* so far */
} gatherer;

static bool add_use(gatherer *g, xy_clause use) {
  xy_translator *t = g->t;
  xy_clause declaration = use;
  if (xy_node_value(use.node, "ref")) {
    xy_component *global =
        xy_clause_find(&t->sources, use, XY_AN_ATTRIBUTE, xy_node_token(use.node, "ref"));
    if (!global)
      return false;
    declaration = xy_clause_of(global);
  }
  const char *label = xy_xsd_label(t, declaration);
  json_t *attribute = label ? xy_xsd_attribute(t, declaration) : NULL;
  if (!attribute || !xy_xsd_copy_value(t, use, json_object_get(attribute, "type"), attribute))
    return false;
  if (xy_node_says(use.node, "use", "required")) {
    json_object_del(attribute, "optional");
    json_object_del(attribute, "default");
  }
  /* Only a type itself can prohibit an attribute. In a group that declares nothing. */
  bool is_in_group = use.owner->kind == XY_AN_ATTRIBUTE_GROUP;
  if (!xy_node_says(use.node, "use", "prohibited"))
    xy_json_set(t->pool, g->attributes, label, json_incref(attribute));
  else if (!g->is_extension && !is_in_group && !json_object_get(g->attributes, label))
    xy_json_set(t->pool, g->attributes, label, json_false());
  return true;
}

static bool gather(gatherer *g, xy_clause holder);

static bool add_group(gatherer *g, xy_clause use) {
  xy_sources *sources = &g->t->sources;
  xy_component *group =
      xy_clause_find(sources, use, XY_AN_ATTRIBUTE_GROUP, xy_node_token(use.node, "ref"));
  if (!group || !xy_xsd_translate(g->t, group))
    return false;
  XY_EACH (seen, g->groups)
    if (*seen == group)
      return true;
  if (g->groups.count > 10 * XY_MAX_CONTENT_NESTING)
    return xy_clause_fail(sources, use,
                          "a type has over %u attribute groups (limit content-nesting)",
                          g->groups.count);
  XY_PUSH(g->t->pool, g->groups, group);
  return gather(g, xy_clause_of(group));
}

static bool gather(gatherer *g, xy_clause holder) {
  const xmlNode *any = xy_node_child(holder.node, "anyAttribute");
  if (any)
    g->wildcard =
        combine(g->t, g->wildcard, xy_xsd_wildcard(g->t, xy_clause_at(holder, any)), false);
  XY_EACH_CHILD (child, holder.node)
    if ((xy_node_is(child, "attribute") && !add_use(g, xy_clause_at(holder, child))) ||
        (xy_node_is(child, "attributeGroup") && !add_group(g, xy_clause_at(holder, child))))
      return false;
  return true;
}

static bool has_one_id_at_most(xy_translator *t, xy_clause holder, json_t *attributes) {
  const char *label, *first = NULL;
  json_t *attribute;
  json_object_foreach (attributes, label, attribute) {
    json_t *datatype = json_object_get(attribute, "type");
    const xy_datatype *parsed = datatype ? xy_xsd_parse_datatype(t, holder, datatype) : NULL;
    if (!parsed || parsed->roles != 1U << XY_ID)
      continue;
    if (first)
      return xy_clause_fail(
          &t->sources, holder,
          "'%s' and '%s' are both ID attributes, and an element may have only one", first, label);
    first = label;
  }
  return true;
}

bool xy_xsd_attributes(xy_translator *t, xy_clause holder, const json_t *base, json_t *template) {
  gatherer g = {t, xy_json_own(t->pool, json_object()), .is_extension = base != NULL};
  if (!gather(&g, holder) || !has_one_id_at_most(t, holder, g.attributes))
    return false;
  if (json_object_size(g.attributes) > 0)
    xy_json_set(t->pool, template, "attributes", json_incref(g.attributes));
  json_t *wildcard = combine(t, g.wildcard, json_object_get(base, "any_attribute"), true);
  if (wildcard)
    xy_json_set(t->pool, template, "any_attribute", json_incref(wildcard));
  return true;
}

bool xy_xsd_attribute_group(xy_translator *t, xy_component *group) {
  XY_EACH_CHILD (child, group->node) {
    if (!xy_node_is(child, "attributeGroup"))
      continue;
    xy_component *inner = xy_clause_find(&t->sources, xy_clause_at(xy_clause_of(group), child),
                                         XY_AN_ATTRIBUTE_GROUP, xy_node_token(child, "ref"));
    if (inner && !xy_xsd_translate(t, inner))
      return false;
  }
  return true;
}
