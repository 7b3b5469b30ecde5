#include "schema/xsd/tree.h"

#include <libxml/SAX2.h>

#include "base/limits.h"
#include "schema/documentation.h"
#include "xml/entities.h"

#define FACETS                                                                                     \
  "enumeration pattern length minLength maxLength minInclusive maxInclusive minExclusive "         \
  "maxExclusive totalDigits fractionDigits whiteSpace"
#define PARTICLES "sequence choice all group"
#define ATTRIBUTES "attribute attributeGroup anyAttribute"
#define OCCURS "minOccurs maxOccurs"

/* What each element may have. The order of the children is not checked. */
static const struct {
  const char *names, *children, *attributes;
} grammar[] = {
    {"element", "complexType simpleType unique key keyref",
     "name ref type " OCCURS " form default fixed nillable abstract substitutionGroup block final"},
    {"sequence choice", "element sequence choice group any", OCCURS},
    {"complexType", PARTICLES " simpleContent complexContent " ATTRIBUTES,
     "name mixed abstract block final"},
    {FACETS, "", "value fixed"},
    {"group", "sequence choice all", "name ref " OCCURS},
    {"attribute", "simpleType", "name ref type use form default fixed"},
    {"simpleContent complexContent", "extension restriction", "mixed"},
    {"extension", PARTICLES " " ATTRIBUTES, "base"},
    {"restriction", "simpleType " FACETS " " PARTICLES " " ATTRIBUTES, "base"},
    {"simpleType", "restriction list union", "name final"},
    {"list", "simpleType", "itemType"},
    {"union", "simpleType", "memberTypes"},
    {"all", "element", OCCURS},
    {"attributeGroup", ATTRIBUTES, "name ref"},
    {"any anyAttribute", "", "namespace processContents " OCCURS},
    {"unique key keyref", "selector field", "name refer"},
    {"selector field", "", "xpath"},
    {"include import", "", "schemaLocation namespace"},
    {"redefine", "simpleType complexType group attributeGroup", "schemaLocation"},
    {"notation", "", "name public system"},
    {"schema",
     "include import redefine element attribute simpleType complexType group attributeGroup "
     "notation",
     "targetNamespace version elementFormDefault attributeFormDefault blockDefault finalDefault"},
};

static const char newer[] = "assert assertion alternative openContent defaultOpenContent override "
                            "explicitTimezone notNamespace notQName defaultAttributes inheritable "
                            "defaultAttributesApply xpathDefaultNamespace targetNamespace";

typedef struct {
  xy_parser parser;
  bool is_embedded;     /* other elements may stand around a <schema> */
  xy_indices rules;     /* of the open elements, from <schema> on */
  unsigned skipped;     /* how many open elements are being left out */
  xy_buffer *note;      /* the documentation being read, or NULL */
  const xmlChar *field; /* the name of an element in that, until it has text */
  bool is_prose;        /* that has text of its own, so its elements are only markup */
} builder;

static bool is_among(const xmlChar *name, const char *names) {
  size_t length = strlen((const char *)name);
  for (const char *at = names; (at = strstr(at, (const char *)name)); at += length)
    if ((at == names || at[-1] == ' ') && (at[length] == ' ' || at[length] == '\0'))
      return true;
  return false;
}

static bool refuse_newer(const xmlChar *name, xy_error *error) {
  return xy_fail(error,
                 "'%s' belongs to XSD 1.1, and xylem reads XSD 1.0; take it out of a copy of the "
                 "schema, and state what it requires in a --script",
                 name);
}

/* A schema can mark the parts that are only for a processor of XSD 1.1. */
static bool is_for_newer(int count, const xmlChar **attributes) {
  for (; count > 0; count--, attributes += 5)
    if (xmlStrEqual(attributes[2], BAD_CAST "http://www.w3.org/2007/XMLSchema-versioning") &&
        xmlStrEqual(attributes[0], BAD_CAST "minVersion"))
      return !xy_starts_with((const char *)attributes[3], "1.0") &&
             attributes[4] > attributes[3] + 1;
  return false;
}

static bool admit(builder *b, const xmlChar *name, const xmlChar *uri, int count,
                  const xmlChar **attributes) {
  xy_error *error = b->parser.error;
  bool is_ours = xmlStrEqual(uri, BAD_CAST XY_XSD_SPACE);
  if (b->rules.count == 0 && !(is_ours && is_among(name, "schema")))
    return b->is_embedded ||
           xy_fail(error, "this is not an XML Schema: its root must be <schema> in " XY_XSD_SPACE);
  if (b->rules.count > 0 && !(is_ours && is_among(name, grammar[XY_LAST(b->rules)].children)))
    return is_among(name, newer) || (is_among(name, "any group") && is_ours &&
                                     is_among(b->parser.context->node->name, "all"))
               ? refuse_newer(name, error)
               : xy_fail(error, "<%s> has no place in <%s>", name, b->parser.context->node->name);
  if (b->rules.count > 2 * XY_MAX_CONTENT_NESTING)
    return xy_fail(error, "the schema nests deeper than %u (limit content-nesting)",
                   b->rules.count);
  uint32_t rule = 0;
  while (!is_among(name, grammar[rule].names))
    rule++;
  XY_PUSH(b->parser.pool, b->rules, rule);
  for (; count > 0; count--, attributes += 5)
    if (!attributes[1] && !is_among(attributes[0], grammar[rule].attributes) &&
        !is_among(attributes[0], "id"))
      return is_among(attributes[0], newer)
                 ? refuse_newer(attributes[0], error)
                 : xy_fail(error, "<%s> has no attribute '%s'; it takes %s", name, attributes[0],
                           grammar[rule].attributes);
  return true;
}

/* A component's <documentation> goes into a buffer in its node's `_private`. */
static void note_skipped(builder *b, const xmlChar *local, const xmlChar *uri) {
  xmlNode *owner = b->parser.context->node;
  if (b->skipped == 2 && owner && is_among(local, "documentation")) {
    owner->_private = b->note =
        owner->_private ? owner->_private : XY_NEW(b->parser.pool, xy_buffer, 1);
    b->note->pool = b->parser.pool;
    xy_put_byte(b->note, '\n');
    b->is_prose = false;
  }
  bool is_html = xmlStrEqual(uri, BAD_CAST "http://www.w3.org/1999/xhtml");
  b->field = b->skipped > 2 && !is_html ? local : NULL;
}

/* Documentation that has only fields, such as <Definition>, gets a line for each. */
static void on_text(void *context, const xmlChar *bytes, int length) {
  builder *b = xy_parser_of(context)->owner;
  xy_text text = {(const char *)bytes, (size_t)length};
  if (!b->note || b->note->length > 4 * (size_t)XY_LONGEST_DOCUMENTATION)
    return;
  if (xy_text_trim(text).length > 0) {
    b->is_prose |= b->skipped == 2;
    if (b->field && !b->is_prose)
      xy_put_format(b->note, "\n%s: ", b->field);
    b->field = NULL;
  }
  xy_put(b->note, text);
}

static void on_start(void *context, const xmlChar *local, const xmlChar *prefix, const xmlChar *uri,
                     int namespace_count, const xmlChar **namespaces, int attribute_count,
                     int defaulted_count, const xmlChar **attributes) {
  builder *b = xy_parser_of(context)->owner;
  b->parser.depth++;
  b->parser.has_root = true;
  if (b->skipped > 0 || b->parser.is_stopped ||
      (b->rules.count > 0 &&
       (is_among(local, "annotation") || is_for_newer(attribute_count, attributes)))) {
    b->skipped++;
    note_skipped(b, local, uri);
  } else if (admit(b, local, uri, attribute_count - defaulted_count, attributes)) {
    xmlSAX2StartElementNs(context, local, prefix, uri, namespace_count, namespaces, attribute_count,
                          0, attributes);
  } else {
    xy_parser_fail(&b->parser, xy_parser_line(&b->parser));
  }
}

static void on_end(void *context, const xmlChar *local, const xmlChar *prefix, const xmlChar *uri) {
  builder *b = xy_parser_of(context)->owner;
  b->parser.depth--;
  if (b->skipped > 0) {
    b->note = --b->skipped < 2 ? NULL : b->note;
  } else if (!b->parser.is_stopped) {
    b->rules.count -= b->rules.count > 0;
    xmlSAX2EndElementNs(context, local, prefix, uri);
  }
}

static const xmlNode *parse(xy_pool *pool, const char *path, const char *text, bool is_embedded,
                            const xy_catalog *catalog, xy_error *error) {
  builder *b = XY_NEW(pool, builder, 1);
  b->is_embedded = is_embedded;
  b->parser = (xy_parser){pool, path, catalog, XY_OPEN_CATALOG, b, .error = error};
  xmlSAXHandler handlers = xy_parser_handlers();
  handlers.startElementNs = on_start;
  handlers.endElementNs = on_end;
  handlers.characters = handlers.ignorableWhitespace = handlers.cdataBlock = on_text;
  if (text ? xy_parse_text(&b->parser, &handlers, xy_text_of(text))
           : xy_parse_file(&b->parser, &handlers))
    return xmlDocGetRootElement(b->parser.context->myDoc);
  error->fault = XY_FAILED;
  return NULL;
}

const xmlNode *xy_xsd_parse(xy_pool *pool, const char *path, const char *text,
                            const xy_catalog *catalog, xy_error *error) {
  return parse(pool, path, text, false, catalog, error);
}

const xmlNode *xy_xsd_parse_embedded(xy_pool *pool, const char *path, const xy_catalog *catalog,
                                     xy_error *error) {
  return parse(pool, path, NULL, true, catalog, error);
}

const char *xy_node_value(const xmlNode *node, const char *attribute) {
  for (const xmlAttr *at = node->properties; at; at = at->next)
    if (!at->ns && strcmp((const char *)at->name, attribute) == 0)
      return at->children && at->children->content ? (const char *)at->children->content : "";
  return NULL;
}

xy_text xy_node_documentation(const xmlNode *node) {
  return node->_private ? xy_buffer_text(node->_private) : XY_TEXT("");
}

bool xy_node_is(const xmlNode *node, const char *names) {
  return is_among(node->name, names);
}

const xmlNode *xy_node_child(const xmlNode *node, const char *names) {
  XY_EACH_CHILD (child, node)
    if (xy_node_is(child, names))
      return child;
  return NULL;
}
