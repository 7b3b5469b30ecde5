#include "xml/doctype.h"

#include <libxml/entities.h>
#include <libxml/valid.h>

#include "xml/entities.h"

static void put_literal(xy_buffer *out, const xmlChar *literal) {
  char quote = xmlStrchr(literal, '"') ? '\'' : '"';
  xy_put_format(out, " %c%s%c", quote, literal, quote);
}

static bool is_kept(const xmlNode *node) {
  if (node->type != XML_ENTITY_DECL)
    return node->type == XML_ELEMENT_DECL || node->type == XML_ATTRIBUTE_DECL;
  xmlEntityType kind = ((const xmlEntity *)node)->etype;
  return node->name[0] != '#' && kind != XML_INTERNAL_GENERAL_ENTITY &&
         kind != XML_EXTERNAL_GENERAL_PARSED_ENTITY;
}

/* Versions of libxml2 differ in whether they escape a default value, so it writes all but that. */
static void dump_attribute(xmlBuffer *dump, xmlDoc *document, const xmlAttribute *attribute) {
  xmlAttribute bare = *attribute;
  bare.defaultValue = NULL;
  xmlBuffer *own = xmlBufferCreate();
  xmlNodeDump(own, document, (xmlNode *)&bare, 0, 0);
  const char *text = (const char *)xmlBufferContent(own), *end = text ? strrchr(text, '>') : NULL;
  if (end)
    xmlBufferAdd(dump, BAD_CAST text, (int)(end - text));
  xmlBufferFree(own);
  if (attribute->defaultValue) {
    xmlChar *value = xmlEncodeSpecialChars(NULL, attribute->defaultValue);
    xmlBufferCCat(dump, " \"");
    xmlBufferCat(dump, value);
    xmlBufferCCat(dump, "\"");
    xmlFree(value);
  }
  xmlBufferCCat(dump, ">\n");
}

static void free_dump(void *memory) {
  xmlBufferFree(*(xmlBuffer **)memory);
}

static void put_subset(xy_buffer *out, const xmlDtd *subset) {
  xmlBuffer **dump = xy_alloc_owner(out->pool, sizeof(xmlBuffer *), free_dump);
  *dump = xmlBufferCreate();
  if (!*dump)
    xy_pool_exhausted(out->pool);
  if (subset->notations)
    xmlDumpNotationTable(*dump, subset->notations);
  for (xmlNode *node = subset->children; node; node = node->next) {
    if (node->type == XML_ATTRIBUTE_DECL)
      dump_attribute(*dump, subset->doc, (const xmlAttribute *)node);
    else if (is_kept(node))
      xmlNodeDump(*dump, subset->doc, node, 0, 0);
  }
  if (xmlBufferLength(*dump) > 0)
    xy_put_format(out, " [%s]", xmlBufferContent(*dump));
  xy_release(dump);
}

void xy_put_doctype(xy_buffer *out, const xmlDtd *doctype) {
  if (doctype && doctype->SystemID) {
    xy_put_string(out, doctype->ExternalID ? " PUBLIC" : " SYSTEM");
    if (doctype->ExternalID)
      put_literal(out, doctype->ExternalID);
    put_literal(out, doctype->SystemID);
  }
  if (doctype)
    put_subset(out, doctype);
  for (size_t i = 0; i < out->length; i++)
    if (xy_is_space(out->at[i]))
      out->at[i] = ' ';
  xy_buffer_string(out);
}

bool xy_doctype_has_entities(const xmlDtd *doctype) {
  return doctype && doctype->entities;
}

static const xmlEntity *entity_named(const xmlDtd *doctype, const char *name) {
  return doctype ? xmlGetDocEntity(doctype->doc, BAD_CAST name) : NULL;
}

const char *xy_doctype_entity(const xmlDtd *doctype, const char *name) {
  const xmlEntity *entity = entity_named(doctype, name);
  return entity ? (const char *)entity->content : NULL;
}

bool xy_doctype_declares(const xmlDtd *doctype, const char *name, bool *is_unparsed) {
  const xmlEntity *entity = entity_named(doctype, name);
  *is_unparsed = entity && entity->etype == XML_EXTERNAL_GENERAL_UNPARSED_ENTITY;
  return entity != NULL;
}

xy_binding xy_doctype_default_binding(xmlDtd *doctype, const xy_item *element, uint32_t index) {
  const xmlElement *own = element->prefix ? xmlGetDtdQElementDesc(doctype, BAD_CAST element->local,
                                                                  BAD_CAST element->prefix)
                                          : xmlGetDtdElementDesc(doctype, BAD_CAST element->local);
  for (const xmlAttribute *one = own ? own->attributes : NULL; one; one = one->nexth)
    if (one->defaultValue && xmlStrEqual(one->prefix ? one->prefix : one->name, BAD_CAST "xmlns") &&
        index-- == 0)
      return (xy_binding){one->prefix ? (const char *)one->name : "",
                          (const char *)one->defaultValue, 0};
  return (xy_binding){0};
}

bool xy_is_doctype(xy_pool *pool, const char *text) {
  xy_error unused;
  xy_parser parser = {xy_pool_new(pool), "-", NULL, XY_OPEN_CATALOG, .error = &unused};
  parser.catalog = xy_catalog_new(parser.pool);
  xy_buffer document = {.pool = parser.pool};
  xy_put_format(&document, "<!DOCTYPE %s><x/>", text);
  xmlSAXHandler handlers = xy_parser_handlers();
  bool ok = xy_parse_text(&parser, &handlers, xy_buffer_text(&document));
  xy_pool_free(parser.pool);
  return ok;
}
