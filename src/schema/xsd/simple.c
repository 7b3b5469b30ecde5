/* Translates XSD's simple types into the notation. It only restates them: datatype/ decides which
 * values they accept. */
#include "regex/parse.h"
#include "schema/qname.h"
#include "schema/xsd/translator.h"

/* Each row is a built-in type, and then those that restrict it. */
static const char *const builtins[] = {
    ("anyType anySimpleType"),
    ("anySimpleType string boolean decimal float double duration dateTime time date gYearMonth "
     "gYear gMonthDay gDay gMonth hexBinary base64Binary anyURI QName NOTATION NMTOKENS IDREFS "
     "ENTITIES"),
    "string normalizedString",
    "normalizedString token",
    "token language NMTOKEN Name",
    "Name NCName",
    "NCName ID IDREF ENTITY",
    "decimal integer",
    "integer long nonPositiveInteger nonNegativeInteger",
    "long int",
    "int short",
    "short byte",
    "nonPositiveInteger negativeInteger",
    "nonNegativeInteger positiveInteger unsignedLong",
    "unsignedLong unsignedInt",
    "unsignedInt unsignedShort",
    "unsignedShort unsignedByte",
};

static json_t *declare_builtin(xy_translator *t, const xy_file *file, xy_text local) {
  xy_component type = {XY_A_TYPE, NULL, file, xy_text_copy(t->pool, local), .is_done = true};
  const char *name = xy_xsd_name_of(t, &type);
  xy_sources_declare(&t->sources, type);
  return xy_json_set(
      t->pool, t->types, name,
      json_pack("{sb ss}", "template", 1, "label", xy_xsd_spell(t, XY_XSD_SPACE, local, false)));
}

void xy_xsd_declare_builtins(xy_translator *t) {
  xy_file *file = XY_NEW(t->pool, xy_file, 1);
  file->target = XY_XSD_SPACE;
  declare_builtin(t, file, XY_TEXT("anyType"));
  xy_xsd_define_any_type(t);
  for (size_t i = 0; i < XY_COUNT(builtins); i++) {
    xy_text rest = xy_text_of(builtins[i]), base, local;
    for (xy_text_next_word(&rest, &base); xy_text_next_word(&rest, &local);) {
      json_t *template = declare_builtin(t, file, local);
      xy_xsd_set(t, template, "restricts", xy_xsd_format(t, "#%.*s", XY_SHOWN(base)));
      xy_xsd_set(t, template, "text", xy_xsd_format(t, "xs:%.*s", XY_SHOWN(local)));
    }
  }
}

xy_component *xy_xsd_type_named(xy_translator *t, xy_clause clause, xy_text name) {
  xy_component *type = xy_clause_find(&t->sources, clause, XY_A_TYPE, name);
  return type && xy_xsd_translate(t, type) ? type : NULL;
}

bool xy_xsd_may_derive(xy_translator *t, xy_clause clause, xy_component *base, const char *method) {
  return !xy_xsd_forbids(xy_clause_of(base), "final", method) ||
         xy_clause_fail(&t->sources, clause, "'%s' is final for %s", base->local, method);
}

static json_t *datatype_of(xy_translator *t, xy_clause clause, const xy_component *type) {
  json_t *text = json_object_get(json_object_get(t->types, type->name), "text");
  if (text && (!type->node || xy_node_is(type->node, "simpleType")))
    return text;
  xy_clause_blame(&t->sources, clause, "'%s' is a complex type, and this needs a simple one",
                  type->local);
  return NULL;
}

json_t *xy_xsd_datatype(xy_translator *t, xy_clause clause, const char *attribute,
                        json_t *fallback) {
  const xmlNode *inner = xy_node_child(clause.node, "simpleType");
  if (attribute && xy_node_value(clause.node, attribute)) {
    const xy_component *type = xy_xsd_type_named(t, clause, xy_node_token(clause.node, attribute));
    return type ? datatype_of(t, clause, type) : NULL;
  }
  if (!inner && !fallback)
    xy_clause_blame(&t->sources, clause, "<%s> needs a simple type", clause.node->name);
  if (!inner)
    return fallback;
  json_t *template = xy_json_own(t->pool, json_object());
  return xy_xsd_simple_type(t, xy_clause_at(clause, inner), template)
             ? json_object_get(template, "text")
             : NULL;
}

const xy_datatype *xy_xsd_parse_datatype(xy_translator *t, xy_clause clause, json_t *datatype) {
  xy_error problem;
  const xy_datatype *parsed = xy_datatype_table_parse(t->datatype_table, datatype, &problem);
  if (!parsed)
    xy_clause_blame(&t->sources, clause, "%s", problem.message);
  return parsed;
}

/* A qualified name gets the description's prefix in place of the file's. `type` may be NULL. */
static json_t *value_of(xy_translator *t, xy_clause clause, const xy_datatype *type,
                        const char *value) {
  if (!type || !xy_holds_qnames(type, xy_text_trim(xy_text_of(value))))
    return json_string(value);
  xy_buffer names = {.pool = t->pool};
  for (xy_text rest = xy_text_of(value), name; xy_text_next_word(&rest, &name);) {
    const char *space = xy_clause_space(&t->sources, clause, &name);
    if (!space)
      return NULL;
    xy_put_format(&names, "%s%s", names.length ? " " : "", xy_xsd_spell(t, space, name, true));
  }
  return xy_json_of_text(xy_buffer_text(&names));
}

bool xy_xsd_copy_value(xy_translator *t, xy_clause clause, json_t *datatype, json_t *into) {
  bool is_fixed = xy_node_value(clause.node, "fixed");
  const char *key = is_fixed ? "fixed" : "default";
  const char *stated = xy_node_value(clause.node, key);
  if (!stated)
    return true;
  json_t *value =
      value_of(t, clause, datatype ? xy_xsd_parse_datatype(t, clause, datatype) : NULL, stated);
  if (!value)
    return false;
  json_object_del(into, "default");
  xy_json_set(t->pool, into, key, value);
  if (!datatype || !is_fixed)
    return true;
  const xy_datatype *fixed = xy_xsd_parse_datatype(
      t, clause, xy_json_own(t->pool, json_pack("{sO s[O]}", "type", datatype, "values", value)));
  if (!fixed)
    return false;
  xy_text normal = xy_datatype_normalize(fixed, xy_text_of(json_string_value(value)),
                                         &(xy_buffer){.pool = t->pool});
  return xy_datatype_accepts(fixed, normal, NULL) ||
         xy_clause_fail(&t->sources, clause, "the fixed value \"%s\" is not a value of its type",
                        stated);
}

json_t *xy_xsd_restrict(xy_translator *t, xy_clause clause, json_t *base) {
  const xy_datatype *parsed = xy_xsd_parse_datatype(t, clause, base);
  json_t *datatype = xy_json_own(t->pool, json_pack("{sO}", "type", base)), *values = NULL;
  xy_buffer pattern = {.pool = t->pool};
  XY_EACH_CHILD (facet, clause.node) {
    const char *name = (const char *)facet->name, *value = xy_node_value(facet, "value");
    if (xy_node_is(facet, "simpleType attribute attributeGroup anyAttribute"))
      continue;
    if (!value) {
      xy_clause_blame(&t->sources, xy_clause_at(clause, facet), "<%s> is not a facet with a value",
                      name);
      return NULL;
    }
    if (xy_node_is(facet, "enumeration")) {
      values = values ? values : xy_json_set(t->pool, datatype, "values", json_array());
      json_t *item = value_of(t, xy_clause_at(clause, facet), parsed, value);
      if (!item)
        return NULL;
      xy_json_append(t->pool, values, item);
    } else if (xy_node_is(facet, "pattern")) {
      xy_error fault;
      if (!xy_regex_check_strictly(t->pool, value, &t->escapes, &fault)) {
        xy_clause_blame(&t->sources, xy_clause_at(clause, facet), "%s", fault.message);
        return NULL;
      }
      xy_put_format(&pattern, "%s%s", json_object_get(datatype, name) ? "|" : "", value);
      xy_xsd_set(t, datatype, name, pattern.at);
    } else {
      xy_json_set(t->pool, datatype, name, xy_json_of_text(xy_node_token(facet, "value")));
    }
  }
  return json_object_size(datatype) == 1              ? base
         : xy_xsd_parse_datatype(t, clause, datatype) ? datatype
                                                      : NULL;
}

static json_t *restriction_of(xy_translator *t, xy_clause clause, json_t *template) {
  json_t *base = xy_xsd_datatype(t, clause, "base", NULL);
  if (base && xy_node_value(clause.node, "base")) {
    xy_component *type = xy_xsd_type_named(t, clause, xy_node_token(clause.node, "base"));
    if (!xy_xsd_may_derive(t, clause, type, "restriction"))
      return NULL;
    xy_xsd_set(t, template, "restricts", type->name);
  }
  return base ? xy_xsd_restrict(t, clause, base) : NULL;
}

static json_t *union_of(xy_translator *t, xy_clause clause, json_t *template) {
  json_t *datatype = xy_json_own(t->pool, json_pack("{s[]}", "union"));
  json_t *members = json_object_get(datatype, "union");
  json_t *names = xy_json_set(t->pool, template, "members", json_array());
  for (xy_text rest = xy_node_token(clause.node, "memberTypes"), name;
       xy_text_next_word(&rest, &name);) {
    const xy_component *type = xy_xsd_type_named(t, clause, name);
    json_t *member = type ? datatype_of(t, clause, type) : NULL;
    if (!member)
      return NULL;
    xy_json_append(t->pool, members, json_incref(member));
    xy_json_append(t->pool, names, json_string(type->name));
  }
  XY_EACH_CHILD (inner, clause.node) {
    json_t *own = xy_json_own(t->pool, json_object());
    if (!xy_xsd_simple_type(t, xy_clause_at(clause, inner), own))
      return NULL;
    xy_json_append(t->pool, members, json_incref(json_object_get(own, "text")));
  }
  /* Alone, an ID or an IDREF keeps its meaning. */
  return json_array_size(members) == 1 ? json_array_get(members, 0) : datatype;
}

static json_t *list_of(xy_translator *t, xy_clause clause) {
  json_t *item = xy_xsd_datatype(t, clause, "itemType", NULL);
  return item ? xy_json_own(t->pool, json_pack("{sO}", "list", item)) : NULL;
}

bool xy_xsd_simple_type(xy_translator *t, xy_clause clause, json_t *template) {
  if (!clause.node->children)
    return xy_clause_fail(&t->sources, clause,
                          "<simpleType> needs a restriction, a list or a union");
  xy_clause method = xy_clause_at(clause, clause.node->children);
  xy_xsd_set(t, template, "restricts", "#anySimpleType");
  json_t *datatype = xy_node_is(method.node, "restriction") ? restriction_of(t, method, template)
                     : xy_node_is(method.node, "union")     ? union_of(t, method, template)
                                                            : list_of(t, method);
  return datatype && xy_xsd_parse_datatype(t, method, datatype) &&
         xy_json_set(t->pool, template, "text", json_incref(datatype));
}
