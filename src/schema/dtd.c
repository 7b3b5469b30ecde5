/* libxml2 parses the DTD, with its parameter entities and conditional sections. This file only
 * restates the declarations: one type for each element name. */
#include "schema/dtd.h"

#include <libxml/SAX2.h>

#include "base/buffer.h"
#include "base/file.h"
#include "schema/documentation.h"
#include "xml/encoding.h"
#include "xml/entities.h"
#include "xml/reach.h"

typedef struct {
  xy_pool *pool;
  xy_parser *parser;
  json_t *types, *entities, *documentation;
  xy_buffer name, content;
} translator;

static const char *qualified(translator *t, const xmlChar *prefix, const xmlChar *local) {
  t->name.length = 0;
  xy_put_format(&t->name, "%s%s%s", prefix ? (const char *)prefix : "", prefix ? ":" : "", local);
  return t->name.at;
}

/* An element that is named but never declared cannot occur. */
static json_t *type_named(translator *t, const char *name) {
  json_t *type = json_object_get(t->types, name);
  return type ? type : xy_json_set(t->pool, t->types, name, json_pack("{sb}", "abstract", 1));
}

static void put_content(translator *t, const xmlElementContent *term) {
  static const char *const marks[] = {[XML_ELEMENT_CONTENT_ONCE] = "",
                                      [XML_ELEMENT_CONTENT_OPT] = "?",
                                      [XML_ELEMENT_CONTENT_MULT] = "*",
                                      [XML_ELEMENT_CONTENT_PLUS] = "+"};
  if (term->type == XML_ELEMENT_CONTENT_PCDATA) {
    xy_put_string(&t->content, "#PCDATA");
  } else if (term->type == XML_ELEMENT_CONTENT_ELEMENT) {
    const char *name = qualified(t, term->prefix, term->name);
    type_named(t, name);
    xy_put_string(&t->content, name);
  } else {
    /* libxml2 nests "(a, b, c)" to the right. */
    xy_put_byte(&t->content, '(');
    const xmlElementContent *rest = term;
    do {
      put_content(t, rest->c1);
      xy_put_string(&t->content, term->type == XML_ELEMENT_CONTENT_SEQ ? ", " : " | ");
      rest = rest->c2;
    } while (rest->type == term->type && rest->ocur == XML_ELEMENT_CONTENT_ONCE);
    put_content(t, rest);
    xy_put_byte(&t->content, ')');
  }
  xy_put_string(&t->content, marks[term->ocur]);
}

static void add_element(translator *t, const xmlElement *element) {
  if (element->etype == XML_ELEMENT_TYPE_UNDEFINED)
    return;
  json_t *type = type_named(t, qualified(t, element->prefix, element->name));
  json_object_del(type, "abstract");
  if (element->prev && element->prev->type == XML_COMMENT_NODE && element->prev->content)
    xy_document(t->pool, t->documentation, t->name.at, "",
                xy_text_of((const char *)element->prev->content));
  t->content.length = 0;
  if (!element->content) {
    xy_put_string(&t->content, element->etype == XML_ELEMENT_TYPE_ANY ? "ANY" : "EMPTY");
  } else {
    /* Parentheses keep an element called EMPTY from reading as the keyword. */
    bool is_bare = !element->content->c1;
    xy_put_string(&t->content, is_bare ? "(" : "");
    put_content(t, element->content);
    xy_put_string(&t->content, is_bare ? ")" : "");
  }
  xy_json_set(t->pool, type, "content", xy_json_of_text(xy_buffer_text(&t->content)));
}

static json_t *string_of(const xmlChar *string) {
  return json_string((const char *)string);
}

static void add_attribute(translator *t, const xmlAttribute *attribute) {
  static const char *const datatypes[] = {
      [XML_ATTRIBUTE_CDATA] = "CDATA",         [XML_ATTRIBUTE_ID] = "ID",
      [XML_ATTRIBUTE_IDREF] = "IDREF",         [XML_ATTRIBUTE_IDREFS] = "IDREFS",
      [XML_ATTRIBUTE_ENTITY] = "ENTITY",       [XML_ATTRIBUTE_ENTITIES] = "ENTITIES",
      [XML_ATTRIBUTE_NMTOKEN] = "NMTOKEN",     [XML_ATTRIBUTE_NMTOKENS] = "NMTOKENS",
      [XML_ATTRIBUTE_ENUMERATION] = "NMTOKEN", [XML_ATTRIBUTE_NOTATION] = "NMTOKEN"};
  json_t *type = type_named(t, (const char *)attribute->elem);
  json_t *attributes = json_object_get(type, "attributes");
  if (!attributes)
    attributes = xy_json_set(t->pool, type, "attributes", json_object());
  const char *name = qualified(t, attribute->prefix, attribute->name);
  if (json_object_get(attributes, name))
    return; /* the first declaration binds */
  json_t *entry = xy_json_set(t->pool, attributes, name,
                              json_pack("{ss}", "type", datatypes[attribute->atype]));
  if (attribute->tree && attribute->def != XML_ATTRIBUTE_FIXED) {
    json_t *values = xy_json_set(t->pool, entry, "values", json_array());
    for (const xmlEnumeration *value = attribute->tree; value; value = value->next)
      xy_json_append(t->pool, values, string_of(value->name));
  }
  if (attribute->def != XML_ATTRIBUTE_REQUIRED)
    xy_json_set(t->pool, entry, "optional", json_true());
  if (attribute->defaultValue)
    xy_json_set(t->pool, entry, attribute->def == XML_ATTRIBUTE_FIXED ? "fixed" : "default",
                string_of(attribute->defaultValue));
}

/* The text of an external entity, or NULL: a document that uses it is then refused. */
static json_t *file_contents(translator *t, const xmlEntity *entity) {
  xy_error unused;
  xy_text text;
  const char *path =
      xy_parser_locate(t->parser, (const char *)entity->ExternalID, (const char *)entity->SystemID,
                       (const char *)entity->URI, &unused);
  if (!path || !xy_read_file(t->pool, path, &text, &unused))
    return NULL;
  const char *encoding = xy_encoding_of(t->pool, text);
  xy_buffer decoded = {.pool = t->pool};
  bool is_whole;
  if (!xy_transcode(text, encoding ? encoding : "UTF-8", &decoded, &is_whole) || !is_whole)
    return NULL;
  text = (xy_text){xy_buffer_string(&decoded), decoded.length};
  if (!xy_is_xml_text(text))
    return NULL;
  const char *start = text.at + (xy_starts_with(text.at, "\xEF\xBB\xBF") ? 3 : 0);
  const char *end =
      xy_starts_with(start, "<?xml") && xy_is_space(start[5]) ? strstr(start, "?>") : NULL;
  return json_string(end ? end + 2 : start);
}

static void add_entity(translator *t, const xmlEntity *entity, bool is_in_document) {
  const char *name = (const char *)entity->name;
  json_t *value = NULL;
  if (json_object_get(t->entities, name))
    return;
  if (entity->etype == XML_INTERNAL_GENERAL_ENTITY)
    value = json_string(entity->content ? (const char *)entity->content : "");
  else if (entity->etype == XML_EXTERNAL_GENERAL_UNPARSED_ENTITY)
    value = json_pack("{ss?}", "notation", entity->content);
  else if (entity->etype == XML_EXTERNAL_GENERAL_PARSED_ENTITY && !is_in_document)
    value = file_contents(t, entity);
  if (value)
    xy_json_set(t->pool, t->entities, name, value);
}

static void add_subset(translator *t, const xmlDtd *subset, bool is_in_document) {
  for (const xmlNode *node = subset ? subset->children : NULL; node; node = node->next) {
    if (node->type == XML_ELEMENT_DECL)
      add_element(t, (const xmlElement *)node);
    else if (node->type == XML_ATTRIBUTE_DECL)
      add_attribute(t, (const xmlAttribute *)node);
    else if (node->type == XML_ENTITY_DECL)
      add_entity(t, (const xmlEntity *)node, is_in_document);
  }
}

static void on_root(void *context, const xmlChar *local, const xmlChar *prefix, const xmlChar *uri,
                    int namespace_count, const xmlChar **namespaces, int attribute_count,
                    int defaulted_count, const xmlChar **attributes) {
  (void)local, (void)prefix, (void)uri, (void)namespace_count, (void)namespaces;
  (void)attribute_count, (void)defaulted_count, (void)attributes;
  xy_parser_stop(xy_parser_of(context));
}

/* The parser's owner: for the checks that libxml2 makes only when it validates. */
typedef struct {
  xy_table elements;   /* each after the number of its subset */
  xy_table attributes; /* each after its element's name */
  xy_table with_id;    /* elements */
  xy_buffer key;
} declarations;

static bool is_first(declarations *d, xy_table *table, const char *head, const xmlChar *name) {
  bool is_new;
  d->key.length = 0;
  xy_put_format(&d->key, "%s %s", head, name);
  xy_table_add(table, xy_buffer_text(&d->key), &is_new);
  return is_new;
}

static void on_element(void *context, const xmlChar *name, int type, xmlElementContent *content) {
  xy_parser *parser = xy_parser_of(context);
  declarations *d = parser->owner;
  if (!is_first(d, &d->elements, parser->context->inSubset == 1 ? "internal" : "external", name) &&
      !parser->is_stopped) {
    xy_error_set(parser->error, XY_INVALID, "the element <%s> is declared twice", name);
    xy_parser_fail_here(parser);
  }
  xmlSAX2ElementDecl(context, name, type, content);
}

static bool is_listed(const xmlEnumeration *values, const xmlChar *value) {
  while (values && !xmlStrEqual(values->name, value))
    values = values->next;
  return values != NULL;
}

static bool check_attribute(xy_parser *parser, const xmlChar *element, const xmlChar *name,
                            int type, const xmlChar *value, const xmlEnumeration *values) {
  declarations *d = parser->owner;
  if (!is_first(d, &d->attributes, (const char *)element, name))
    return true; /* the first declaration binds */
  if (type == XML_ATTRIBUTE_ID && !is_first(d, &d->with_id, "", element))
    return xy_invalid(parser->error,
                      "'%s' is a second ID attribute of <%s>, and an element may have only one",
                      name, element);
  return !values || !value || is_listed(values, value) ||
         xy_invalid(parser->error, "the value \"%s\" of %s/@%s is not among those that it lists",
                    value, element, name);
}

static void on_attribute(void *context, const xmlChar *element, const xmlChar *name, int type,
                         int use, const xmlChar *value, xmlEnumeration *values) {
  xy_parser *parser = xy_parser_of(context);
  if (!parser->is_stopped && !check_attribute(parser, element, name, type, value, values))
    xy_parser_fail_here(parser);
  xmlSAX2AttributeDecl(context, element, name, type, use, value, values);
}

/* Parses the parser's file up to its root, or else `stand_in`. */
static json_t *describe(xy_pool *pool, xy_parser *parser, const xy_buffer *stand_in) {
  json_t *description = xy_json_own(
      pool, json_pack("{s{}s{}s{sb}}", "types", "entities", "documentation", XY_OF_COMMENTS, true));
  translator t = {parser->pool,
                  parser,
                  json_object_get(description, "types"),
                  json_object_get(description, "entities"),
                  json_object_get(description, "documentation"),
                  {.pool = parser->pool},
                  {.pool = parser->pool}};
  xmlSAXHandler handlers = xy_parser_handlers();
  handlers.externalSubset = xmlSAX2ExternalSubset;
  handlers.startElementNs = on_root;
  handlers.comment = xmlSAX2Comment;
  handlers.elementDecl = on_element;
  handlers.attributeDecl = on_attribute;
  xy_table empty = xy_table_in(parser->pool);
  declarations seen = {empty, empty, empty, {.pool = parser->pool}};
  parser->owner = &seen;
  bool ok = stand_in ? xy_parse_text(parser, &handlers, xy_buffer_text(stand_in))
                     : xy_parse_file(parser, &handlers);
  parser->owner = NULL;
  if (ok) {
    add_subset(&t, parser->context->myDoc->intSubset, true);
    add_subset(&t, parser->context->myDoc->extSubset, false);
  }
  return ok ? description : NULL;
}

json_t *xy_dtd_describe(xy_pool *pool, const char *path, const xy_catalog *catalog,
                        xy_error *error) {
  xy_parser parser = {xy_pool_new(pool), path, catalog, XY_OPEN_ANY, .error = error};
  json_t *description = NULL;
  xy_text contents;
  if (xy_read_file(parser.pool, path, &contents, error)) {
    xy_buffer stand_in = {.pool = parser.pool};
    xy_put_format(&stand_in, "<!DOCTYPE x SYSTEM \"%s\"><x/>", xy_path_to_uri(parser.pool, path));
    description = describe(pool, &parser, &stand_in);
  }
  xy_pool_free(parser.pool);
  return description;
}

/* A DOCTYPE that has only entities and defaults for attributes is no schema. */
static bool declares_elements(const json_t *description) {
  const char *name;
  json_t *type;
  json_object_foreach (json_object_get(description, "types"), name, type)
    if (json_object_get(type, "content"))
      return true;
  return false;
}

json_t *xy_doctype_describe(xy_pool *pool, const char *document, const char *copy,
                            const xy_catalog *catalog, const char **origin, xy_error *error) {
  xy_parser parser = {xy_pool_new(pool), document,       catalog,
                      XY_OPEN_NEARBY,    .error = error, .copy = copy};
  json_t *description = describe(pool, &parser, NULL);
  if (declares_elements(description)) {
    const xmlChar *system_id = parser.context->myDoc->intSubset->SystemID;
    *origin = xy_string_copy(pool, system_id ? (const char *)system_id : "the internal subset");
  }
  xy_pool_free(parser.pool);
  return description;
}
