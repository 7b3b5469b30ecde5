/* Translates XSD's element declarations, and the anonymous types inside them, into the notation. */
#include "schema/xsd/translator.h"

static void copy_blocks(xy_translator *t, xy_clause clause, json_t *description) {
  static const char *const words[] = {NULL, "extension", "restriction", "extension restriction"};
  const char *blocked = words[xy_xsd_forbids(clause, "block", words[1]) +
                              2 * xy_xsd_forbids(clause, "block", words[2])];
  if (blocked)
    xy_xsd_set(t, description, "block", blocked);
}

/* A path need not be UTF-8. */
static void note_line(xy_translator *t, xy_clause clause, const char *name) {
  xy_buffer line = {.pool = t->pool};
  xy_put_format(&line, "%s:%ld", clause.owner->file->path, xmlGetLineNo(clause.node));
  xy_json_set(t->pool, t->lines, name, json_stringn_nocheck(line.at, line.length));
  xy_release(line.at);
}

bool xy_xsd_type(xy_translator *t, xy_clause clause, const char *name) {
  json_t *template = xy_json_set(t->pool, t->types, name, json_pack("{sb}", "template", 1));
  xy_xsd_document(t, clause, name);
  if (xy_node_is(clause.node, "complexType")) {
    note_line(t, clause, name);
    copy_blocks(t, clause, template);
    return xy_xsd_complex_type(t, clause, name, template);
  }
  if (!xy_xsd_simple_type(t, clause, template))
    return false;
  xy_json_set(t->pool, t->datatypes, name, json_incref(json_object_get(template, "text")));
  xy_xsd_set(t, template, "text", name);
  return true;
}

/* Its <complexType> may extend the very type that it is declared in, so that must wait. */
static const char *template_of(xy_translator *t, xy_clause clause, const char *name) {
  const xmlNode *inner = xy_node_child(clause.node, "complexType simpleType");
  if (inner) {
    const char *own = xy_xsd_format(t, "%s#", name);
    XY_PUSH(t->pool, t->anonymous, (xy_anonymous){xy_clause_at(clause, inner), own});
    return own;
  }
  if (!xy_node_value(clause.node, "type"))
    return XY_ANY_TYPE;
  xy_component *type =
      xy_clause_find(&t->sources, clause, XY_A_TYPE, xy_node_token(clause.node, "type"));
  return type ? xy_xsd_name_of(t, type) : NULL;
}

static json_t *describe(xy_translator *t, xy_clause clause, const char *template) {
  const char *label = template ? xy_xsd_label(t, clause) : NULL;
  if (!label)
    return NULL;
  json_t *type = xy_json_own(t->pool, json_pack("{ss ss}", "label", label, "like", template));
  static const char *const flags[] = {"nillable", "abstract"};
  for (size_t i = 0; i < XY_COUNT(flags); i++)
    if (xy_node_flag(clause.node, flags[i]))
      xy_json_set(t->pool, type, flags[i], json_true());
  copy_blocks(t, clause, type);
  if (xy_node_value(clause.node, "default") || xy_node_value(clause.node, "fixed"))
    XY_PUSH(t->pool, t->valued, (xy_valued){clause, type});
  return xy_xsd_copy_value(t, clause, NULL, type) ? type : NULL;
}

bool xy_xsd_global_element(xy_translator *t, xy_component *element) {
  xy_clause clause = xy_clause_of(element);
  const char *name = xy_xsd_name_of(t, element), *template = template_of(t, clause, name);
  xy_text group = xy_node_token(clause.node, "substitutionGroup");
  if (strcspn(group.at, " ") < group.length)
    return xy_clause_fail(&t->sources, clause,
                          "several substitution groups belong to XSD 1.1, and xylem reads XSD 1.0; "
                          "keep one in a copy of the schema");
  if (template && group.length > 0) {
    xy_component *head = xy_clause_find(&t->sources, clause, XY_AN_ELEMENT, group);
    if (!head || !xy_xsd_translate(t, head))
      return false;
    XY_PUSH(t->pool, head->members, element);
    if (strcmp(template, XY_ANY_TYPE) == 0 && !xy_node_value(clause.node, "type"))
      template = xy_json_string(json_object_get(t->types, head->name), "like", NULL);
  }
  xy_xsd_document(t, clause, name);
  json_t *type = describe(t, clause, template);
  return type && xy_json_set(t->pool, t->types, name, json_incref(type)) &&
         xy_xsd_identities(t, clause, name);
}

/* Declarations that say the same share a type, as two of one name in one content model must. */
static const char *shared_name(xy_translator *t, const json_t *type, const char *name) {
  xy_buffer key = {.pool = t->pool};
  xy_put_json(&key, type, JSON_COMPACT);
  const char *known = xy_json_string(t->plain_locals, xy_buffer_string(&key), NULL);
  if (!known)
    xy_xsd_set(t, t->plain_locals, key.at, name);
  xy_release(key.at);
  return known ? known : name;
}

const char *xy_xsd_local_element(xy_translator *t, xy_clause clause) {
  if (xy_node_value(clause.node, "ref")) {
    xy_component *global =
        xy_clause_find(&t->sources, clause, XY_AN_ELEMENT, xy_node_token(clause.node, "ref"));
    if (!global)
      return NULL;
    global->is_referred = true;
    return xy_xsd_format(t, "%%%s", xy_xsd_name_of(t, global));
  }
  xy_text local = xy_node_token(clause.node, "name");
  const char *name =
      xy_xsd_fresh_name(t, xy_xsd_format(t, "%s/%.*s", clause.owner->local, XY_SHOWN(local)));
  json_t *type = describe(t, clause, template_of(t, clause, name));
  if (!type)
    return NULL;
  name = clause.node->children ? name : shared_name(t, type, name);
  if (!json_object_get(t->types, name))
    xy_json_set(t->pool, t->types, name, json_incref(type));
  return xy_xsd_identities(t, clause, name) ? name : NULL;
}
