#include "xml/sax.h"

#include "base/file.h"
#include "xml/entities.h"

enum { NAME_BITS = 10, NAME_SLOTS = 1 << NAME_BITS };

struct xy_sax {
  xy_parser parser; /* first, so that a handler finds all of this with it */
  xy_pool *pool;
  const xy_catalog *catalog;
  xy_vocabulary vocabulary;
  xy_events events;
  XY_VECTOR(xy_item) attributes;
  /* The names that this document has had, by open addressing: `local` is NULL in a free slot.
   * libxml2 interns names, so their pointers tell them apart. */
  xy_item names[NAME_SLOTS];
  uint16_t used[NAME_SLOTS / 2], used_count;
};

const char *xy_resolve(const xy_binding *bindings, uint32_t count, xy_text prefix) {
  for (uint32_t i = count; i-- > 0;)
    if (xy_text_equal(prefix, xy_text_of(bindings[i].prefix)))
      return bindings[i].uri;
  if (prefix.length == 0)
    return "";
  return xy_text_equal(prefix, XY_TEXT("xml")) ? (const char *)XML_XML_NAMESPACE : NULL;
}

static void forget_names(xy_sax *sax) {
  while (sax->used_count > 0)
    sax->names[sax->used[--sax->used_count]].local = NULL;
}

/* The name's slot, or else the free one where it belongs. */
static inline xy_item *slot_of(xy_sax *sax, const void *prefix, const void *local,
                               const void *uri) {
  uint64_t hash = ((uintptr_t)local + 3 * (uintptr_t)prefix + (uintptr_t)uri) * 0x9E3779B97F4A7C15U;
  for (size_t i = hash >> (64 - NAME_BITS);; i++) {
    xy_item *name = &sax->names[i % NAME_SLOTS];
    if (!XY_UNLIKELY(name->local != local || name->prefix != prefix || name->uri != uri) ||
        !name->local)
      return name;
  }
}

XY_RARE static const xy_item *add_name(xy_sax *sax, const void *prefix, const void *local,
                                       const void *uri) {
  if (sax->used_count == XY_COUNT(sax->used))
    forget_names(sax);
  xy_item *name = slot_of(sax, prefix, local, uri);
  sax->used[sax->used_count++] = (uint16_t)(name - sax->names);
  *name = (xy_item){.prefix = prefix, .local = local, .uri = uri};
  sax->vocabulary.number(sax->vocabulary.self, name);
  return name;
}

/* It holds until the next call. */
static inline const xy_item *name_of(xy_sax *sax, const void *prefix, const void *local,
                                     const void *uri) {
  const xy_item *name = slot_of(sax, prefix, local, uri);
  return XY_UNLIKELY(!name->local) ? add_name(sax, prefix, local, uri) : name;
}

/* NULL once the parse has stopped. */
static inline xy_sax *begin_event(void *context) {
  xy_sax *sax = (xy_sax *)xy_parser_of(context);
  if (XY_UNLIKELY(sax->parser.is_stopped))
    return NULL;
  *sax->events.line = xy_parser_line(&sax->parser);
  return sax;
}

static inline void end_event(xy_sax *sax, bool ok) {
  if (XY_UNLIKELY(!ok))
    xy_parser_fail(&sax->parser, *sax->events.line);
}

static inline void add_attribute(xy_sax *sax, const xy_item *name, xy_text value) {
  XY_PUSH(sax->pool, sax->attributes, *name);
  XY_LAST(sax->attributes).value = value;
}

/* A DTD may give every element a long declaration by default, so those count as expansions. */
XY_APART static bool add_declarations(xy_sax *sax, const xmlChar **declarations, int count) {
  static const char xmlns[] = "xmlns";
  for (; count > 0; count--, declarations += 2) {
    const char *prefix = (const char *)declarations[0];
    const char *uri = declarations[1] ? (const char *)declarations[1] : "";
    if (sax->vocabulary.has_spaces)
      sax->events.bind(sax->events.self, prefix ? prefix : "", uri);
    else if (xy_parser_charge(&sax->parser, strlen(uri)))
      add_attribute(sax, name_of(sax, prefix ? xmlns : NULL, prefix ? prefix : xmlns, NULL),
                    xy_text_of(uri));
    else
      return false;
  }
  return true;
}

/* SAX2 gives five pointers for each: its local name, prefix and namespace, and its value's ends. */
XY_APART static void add_attributes(xy_sax *sax, const xmlChar **attributes, int count) {
  for (; count > 0; count--, attributes += 5)
    add_attribute(sax, name_of(sax, attributes[1], attributes[0], attributes[2]),
                  (xy_text){(const char *)attributes[3], (size_t)(attributes[4] - attributes[3])});
}

static void on_start(void *context, const xmlChar *local, const xmlChar *prefix, const xmlChar *uri,
                     int namespace_count, const xmlChar **namespaces, int attribute_count,
                     int defaulted_count, const xmlChar **attributes) {
  xy_sax *sax = begin_event(context);
  if (!sax)
    return;
  sax->attributes.count = 0;
  bool ok = namespace_count == 0 || add_declarations(sax, namespaces, namespace_count);
  uint32_t stated = sax->attributes.count + (uint32_t)(attribute_count - defaulted_count);
  if (attribute_count > 0)
    add_attributes(sax, attributes,
                   attribute_count - (sax->vocabulary.wants_defaults ? 0 : defaulted_count));
  if (XY_UNLIKELY(sax->parser.depth++ == 0)) {
    sax->parser.has_root = true;
    if (sax->vocabulary.meet_root)
      sax->vocabulary.meet_root(sax->vocabulary.self, sax->attributes.at, stated);
  }
  end_event(sax, ok && sax->events.open(sax->events.self, name_of(sax, prefix, local, uri),
                                        sax->attributes.at, stated, sax->attributes.count,
                                        sax->parser.error));
}

static void on_end(void *context, const xmlChar *local, const xmlChar *prefix, const xmlChar *uri) {
  (void)local, (void)prefix, (void)uri;
  xy_sax *sax = begin_event(context);
  if (!sax)
    return;
  sax->parser.depth--;
  end_event(sax, sax->events.close(sax->events.self, sax->parser.error));
}

static void on_text(void *context, const xmlChar *bytes, int length) {
  xy_sax *sax = begin_event(context);
  xy_text text = {(const char *)bytes, (size_t)length};
  if (sax)
    end_event(sax, sax->events.text(sax->events.self, text, sax->parser.error));
}

static void on_markup(void *context, xy_markup markup) {
  xy_sax *sax = begin_event(context);
  if (sax && sax->parser.depth > 0 && sax->events.markup)
    end_event(sax, sax->events.markup(sax->events.self, markup, sax->parser.error));
}

/* Older push parsers make each line's end one LF only outside CDATA. The bytes lie in the parser's
 * input, so the one after a CR is there even if it is the next block's. */
static void on_cdata(void *context, const xmlChar *bytes, int length) {
  on_markup(context, XY_CDATA_SECTION);
  const xmlChar *end = bytes + length;
  for (const xmlChar *cr; (cr = memchr(bytes, '\r', (size_t)(end - bytes))); bytes = cr + 1) {
    on_text(context, bytes, (int)(cr - bytes));
    if (cr[1] != '\n')
      on_text(context, BAD_CAST "\n", 1);
  }
  on_text(context, bytes, (int)(end - bytes));
}

static void on_remark(void *context, const xmlChar *target, const xmlChar *text) {
  xy_sax *sax = begin_event(context);
  if (sax && sax->events.remark && !((xmlParserCtxt *)context)->inSubset)
    end_event(sax,
              sax->events.remark(sax->events.self, (const char *)target,
                                 xy_text_of(text ? (const char *)text : ""), sax->parser.error));
}

static void on_comment(void *context, const xmlChar *text) {
  on_remark(context, NULL, text);
  on_markup(context, XY_COMMENT);
}

static void on_instruction(void *context, const xmlChar *target, const xmlChar *text) {
  on_remark(context, target, text);
  on_markup(context, XY_INSTRUCTION);
}

static bool pass_bytes(void *self, xy_text bytes, xy_error *error) {
  const xy_sax *sax = self;
  return sax->events.bytes(sax->events.self, bytes, error);
}

static bool supply(void *self, const char *name, const char **text, xy_error *error) {
  const xy_sax *sax = self;
  return sax->vocabulary.supply(sax->vocabulary.self, name, text, error);
}

xy_sax *xy_sax_new(xy_pool *pool, const xy_catalog *catalog, xy_vocabulary vocabulary) {
  xy_sax *sax = XY_NEW(pool, xy_sax, 1);
  sax->pool = pool;
  sax->catalog = catalog;
  sax->vocabulary = vocabulary;
  return sax;
}

static bool finish(xy_sax *sax, xy_error *error) {
  *sax->events.line = xy_parser_line(&sax->parser);
  return !sax->events.finish || sax->events.finish(sax->events.self, error) ||
         xy_within(error, "%s:%d: ", xy_input_name(sax->parser.path), *sax->events.line);
}

bool xy_sax_read(xy_sax *sax, const char *path, const char *copy, const xy_events *events,
                 xy_error *error) {
  xmlSAXHandler handlers = xy_parser_handlers();
  handlers.startElementNs = on_start;
  handlers.endElementNs = on_end;
  handlers.characters = handlers.ignorableWhitespace = on_text;
  handlers.cdataBlock = on_cdata;
  handlers.comment = on_comment;
  handlers.processingInstruction = on_instruction;

  forget_names(sax);
  sax->events = *events;
  sax->parser = (xy_parser){xy_pool_new(sax->pool),
                            path,
                            sax->catalog,
                            XY_OPEN_CATALOG,
                            sax,
                            error,
                            .copy = copy,
                            .has_spaces = sax->vocabulary.has_spaces,
                            .tap = events->bytes ? pass_bytes : NULL,
                            .supply = supply};
  bool ok = xy_parse_file(&sax->parser, &handlers) && finish(sax, error);
  xy_pool_free(sax->parser.pool);
  return ok;
}

xmlDtd *xy_sax_doctype(const xy_sax *sax) {
  return xmlGetIntSubset(sax->parser.context->myDoc);
}
