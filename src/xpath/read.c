#include "xpath/read.h"

#include <libxml/valid.h>

#include "base/limits.h"

struct xy_dom_reader {
  xy_sax *sax;
  xy_dom_names *names;
  bool has_spaces;
  xy_entity_source entities;
  xy_dom *dom;
  xy_buffer text;                      /* since the last node */
  XY_VECTOR(xy_dom_node) declarations; /* of the next element */
  int line;
};

static void number_name(void *self, xy_item *name) {
  xy_dom_reader *r = self;
  xy_buffer whole = {.pool = r->text.pool};
  if (name->prefix && !r->has_spaces)
    xy_put_format(&whole, "%s:%s", name->prefix, name->local);
  name->label = r->has_spaces
                    ? xy_dom_name_of(r->names, name->uri, name->prefix, name->local)
                    : xy_dom_name_of(r->names, NULL, NULL, whole.at ? whole.at : name->local);
  xy_release(whole.at);
}

static bool supply(void *self, const char *name, const char **text, xy_error *error) {
  (void)error;
  const xy_entity_source *source = &((const xy_dom_reader *)self)->entities;
  *text = source->find ? source->find(source->self, name) : NULL;
  return true;
}

void xy_dom_reader_supply(xy_dom_reader *r, xy_entity_source source) {
  r->entities = source;
}

static xy_dom_node *add(xy_dom_reader *r, xy_node_kind kind, uint32_t name, xy_text value) {
  uint32_t node = xy_dom_add(r->dom, kind, name, (uint32_t)r->line);
  xy_dom_set(r->dom, node, value);
  return &r->dom->nodes.at[node];
}

static bool end_text(xy_dom_reader *r, xy_error *error) {
  if (r->text.length > 0)
    add(r, XY_TEXT_NODE, 0, xy_buffer_text(&r->text));
  r->text.length = 0;
  return r->dom->nodes.count <= XY_MAX_HELD_NODES ||
         xy_fail(error, "the document has over %d nodes (limit held-size)", XY_MAX_HELD_NODES);
}

static void bind(void *self, const char *prefix, const char *uri) {
  xy_dom_reader *r = self;
  xy_dom_node own = {xy_arena_copy(&r->dom->texts, xy_text_of(uri ? uri : "")),
                     .name = xy_dom_name_of(r->names, NULL, NULL, prefix)};
  XY_PUSH(r->text.pool, r->declarations, own);
}

static void add_attribute(xy_dom_reader *r, const xy_item *element, const xy_item *own) {
  xy_dom_node *node = add(r, XY_ATTRIBUTE_NODE, own->label, own->value);
  xmlDtd *dtd = xy_sax_doctype(r->sax);
  const xmlAttribute *declared = NULL;
  for (int subset = 0; dtd && !declared && subset < 2; subset++, dtd = dtd->doc->extSubset)
    declared = xmlGetDtdQAttrDesc(dtd, BAD_CAST r->names->all.at[element->label].shown,
                                  BAD_CAST own->local, BAD_CAST own->prefix);
  xmlAttributeType type = declared ? declared->atype : XML_ATTRIBUTE_CDATA;
  node->is_id =
      type == XML_ATTRIBUTE_ID || strcmp(r->names->all.at[own->label].shown, "xml:id") == 0;
  node->is_idref = type == XML_ATTRIBUTE_IDREF || type == XML_ATTRIBUTE_IDREFS;
}

static bool open_element(void *self, const xy_item *element, const xy_item *attributes,
                         uint32_t stated, uint32_t count, xy_error *error) {
  (void)stated;
  xy_dom_reader *r = self;
  if (!end_text(r, error))
    return false;
  if (r->dom->open == 0 && r->has_spaces)
    bind(r, "xml", (const char *)XML_XML_NAMESPACE);
  add(r, XY_ELEMENT_NODE, element->label, XY_TEXT(""));
  XY_EACH (own, r->declarations)
    add(r, XY_NAMESPACE_NODE, own->name, own->value);
  r->declarations.count = 0;
  for (const xy_item *own = attributes; own < attributes + count; own++)
    add_attribute(r, element, own);
  return true;
}

static bool add_text(void *self, xy_text text, xy_error *error) {
  xy_buffer *all = &((xy_dom_reader *)self)->text;
  xy_put(all, text);
  return all->length <= XY_MAX_TEXT_BYTES ||
         xy_invalid(error, "a text is too long (limit text-size)");
}

static bool add_remark(void *self, const char *target, xy_text text, xy_error *error) {
  xy_dom_reader *r = self;
  if (!end_text(r, error))
    return false;
  add(r, target ? XY_INSTRUCTION_NODE : XY_COMMENT_NODE,
      target ? xy_dom_name_of(r->names, NULL, NULL, target) : 0, text);
  return true;
}

static bool close_element(void *self, xy_error *error) {
  xy_dom_reader *r = self;
  bool ok = end_text(r, error);
  xy_dom_close(r->dom);
  return ok;
}

xy_dom_reader *xy_dom_reader_new(xy_pool *pool, xy_dom_names *names, const xy_catalog *catalog,
                                 bool has_spaces) {
  xy_dom_reader *r = XY_NEW(pool, xy_dom_reader, 1);
  xy_vocabulary vocabulary = {has_spaces, true, number_name, supply, .self = r};
  *r = (xy_dom_reader){xy_sax_new(pool, catalog ? catalog : xy_catalog_new(pool), vocabulary),
                       names, has_spaces, .text = {.pool = pool}};
  return r;
}

bool xy_dom_read(xy_dom_reader *r, xy_dom *dom, const char *path, const char *copy,
                 xy_error *error) {
  xy_events events = {bind,
                      open_element,
                      add_text,
                      .close = close_element,
                      .self = r,
                      .line = &r->line,
                      .remark = add_remark};
  r->dom = dom;
  r->text.length = r->declarations.count = 0;
  xy_dom_clear(dom);
  bool ok = xy_sax_read(r->sax, path, copy, &events, error);
  xy_dom_end_open_nodes(dom);
  return ok;
}
