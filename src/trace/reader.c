/* Turns SAX2 events into calls on the typer. The usual ones wait in a backlog, and any other has
 * the typer catch up first. The document's external subset is never read: the schema stands in for
 * it, and supplies its entities. */
#include "trace/reader.h"

#include <libxml/entities.h>

#include "base/file.h"
#include "datatype/role.h"
#include "trace/backlog.h"
#include "trace/doctype.h"
#include "trace/expander.h"
#include "trace/recall.h"

enum { TAG_BYTES = 4 }; /* what a tag adds to the expansion, at least */

struct xy_reader {
  xy_parser parser; /* first, so that a callback finds the reader with it */
  xy_typer typer;
  const xy_catalog *catalog;
  const char *copy;
  const xy_diversion *diversion; /* or NULL */
  xy_expander expander;
  XY_VECTOR(xy_item) attributes;
  xy_table habits;
  xy_buffer name, doctype;
  bool has_doctype;
  xy_table spellings; /* the pairs of a prefix and a URI that are among the habits, by pointer */
  xy_recall names;
  xy_backlog backlog;
};

static xy_reader *reader_of(void *context) {
  return (xy_reader *)xy_parser_of(context);
}

static void check(void *context, bool ok) {
  if (!ok)
    xy_parser_fail(context, reader_of(context)->typer.line);
}

static bool may_wait(const xy_reader *reader) {
  return !reader->diversion && !reader->parser.is_stopped;
}

/* Brings the typer to where the parser is. Returns NULL if the parse has ended. */
static xy_reader *caught_up(void *context) {
  xy_reader *reader = reader_of(context);
  if (may_wait(reader))
    check(context, xy_typer_catch_up(&reader->typer, &reader->backlog, reader->parser.error));
  reader->typer.line = reader->parser.input->line;
  return reader->parser.is_stopped ? NULL : reader;
}

static void note_habit(xy_reader *reader, const char *name, const char *prefix, xy_text value) {
  reader->name.length = 0;
  xy_put_format(&reader->name, "%s%s%s=", name, prefix ? ":" : "", prefix ? prefix : "");
  for (xy_text word; xy_text_next_word(&value, &word); xy_put(&reader->name, word))
    if (reader->name.at[reader->name.length - 1] != '=')
      xy_put_byte(&reader->name, ' ');
  if (xy_table_count(&reader->habits) < XY_MAX_HABITS)
    xy_table_add(&reader->habits, xy_buffer_text(&reader->name), NULL);
}

XY_RARE static void look_up(xy_reader *reader, xy_item *item) {
  xy_names *names = &reader->typer.schema->names;
  reader->name.length = 0;
  if (item->prefix && !(names->has_spaces && item->uri))
    xy_put_format(&reader->name, "%s:", item->prefix);
  xy_put_string(&reader->name, item->local);
  const char *uri = names->has_spaces ? item->uri : NULL;
  item->label = xy_names_find(names, uri, xy_buffer_text(&reader->name));
  item->space = uri ? xy_table_find(&names->spaces, xy_text_of(uri)) : XY_NO_SPACE;
  const void *spelling[] = {item->prefix, uri};
  bool is_new = false;
  if (uri && item->space != XY_XML && xy_table_count(&reader->habits) < XY_MAX_HABITS)
    xy_table_add(&reader->spellings, XY_KEY(spelling), &is_new);
  if (is_new)
    note_habit(reader, "xmlns", item->prefix, xy_text_of(uri));
}

static inline const xy_item *item_named(xy_reader *reader, const void *prefix, const void *local,
                                        const void *uri) {
  bool is_new;
  xy_item *known = xy_recall_item(&reader->names, prefix, local, uri, &is_new);
  if (XY_UNLIKELY(is_new))
    look_up(reader, known);
  return known;
}

static inline void add_attribute(xy_reader *reader, xy_item item, xy_text value) {
  item.value = value;
  reader->expander.expanded += value.length;
  XY_PUSH(reader->typer.pool, reader->attributes, item);
  if (XY_UNLIKELY(item.space == XY_XSI) && reader->typer.open.count == 1 &&
      strstr(item.local, "Location"))
    note_habit(reader, item.local, NULL, value);
}

/* To a DTD, a namespace declaration is one more attribute. */
static void declare(xy_reader *reader, const char *prefix, const char *uri) {
  static const char xmlns[] = "xmlns";
  if (reader->typer.schema->names.has_spaces && reader->diversion)
    reader->diversion->bind(reader->diversion->self, prefix, uri);
  else if (reader->typer.schema->names.has_spaces)
    xy_typer_bind(&reader->typer, prefix, uri);
  else
    add_attribute(reader, *item_named(reader, prefix ? xmlns : NULL, prefix ? prefix : xmlns, NULL),
                  xy_text_of(uri ? uri : ""));
}

static xy_text value_of(const xmlChar **attribute) {
  return (xy_text){(const char *)attribute[3], (size_t)(attribute[4] - attribute[3])};
}

XY_APART static void on_any_start(void *context, const xmlChar *local, const xmlChar *prefix,
                                  const xmlChar *uri, int namespace_count,
                                  const xmlChar **namespaces, int attribute_count,
                                  int defaulted_count, const xmlChar **attributes) {
  xy_reader *reader = caught_up(context);
  if (!reader)
    return;
  reader->attributes.count = 0;
  for (; namespace_count > 0; namespace_count--, namespaces += 2)
    declare(reader, (const char *)namespaces[0], (const char *)namespaces[1]);
  for (; attribute_count > defaulted_count; attribute_count--, attributes += 5)
    add_attribute(reader, *item_named(reader, attributes[1], attributes[0], attributes[2]),
                  value_of(attributes));
  const xy_item *element = item_named(reader, prefix, local, uri);
  const xy_item *items = reader->attributes.at;
  const xy_diversion *diversion = reader->diversion;
  xy_error *error = reader->parser.error;
  uint32_t count = reader->attributes.count;
  check(context, xy_expander_charge(&reader->expander, TAG_BYTES) &&
                     (diversion ? diversion->open(diversion->self, element, items, count, error)
                                : xy_typer_open(&reader->typer, element, items, count, error)));
}

/* False if one must not wait, or does not fit. */
XY_APART static bool put_off_attributes(xy_reader *reader, const xmlChar **attributes, int count) {
  size_t bytes = 0;
  for (; count > 0; count--, attributes += 5) {
    const xy_item *name =
        xy_recall_probe(&reader->names, attributes[1], attributes[0], attributes[2]);
    xy_text value = value_of(attributes);
    if (!name->local || name->space == XY_XSI ||
        !xy_backlog_add_attribute(&reader->backlog, name, value))
      return false;
    bytes += value.length;
  }
  reader->expander.expanded += bytes;
  return true;
}

static inline void put_off_tag(void *context, const xy_item *element) {
  xy_reader *reader = reader_of(context);
  xy_backlog_add_tag(&reader->backlog, element, reader->parser.input->line);
  if (XY_UNLIKELY(xy_backlog_is_full(&reader->backlog)))
    caught_up(context);
}

/* An entity is charged for its text before it is read, so a tag that waits needs no test of the
 * expansion. */
static void on_start(void *context, const xmlChar *local, const xmlChar *prefix, const xmlChar *uri,
                     int namespace_count, const xmlChar **namespaces, int attribute_count,
                     int defaulted_count, const xmlChar **attributes) {
  xy_reader *reader = reader_of(context);
  const xy_item *element = xy_recall_probe(&reader->names, prefix, local, uri);
  if (XY_UNLIKELY(!element->local || namespace_count > 0 || !may_wait(reader)) ||
      (attribute_count > 0 &&
       !put_off_attributes(reader, attributes, attribute_count - defaulted_count))) {
    on_any_start(context, local, prefix, uri, namespace_count, namespaces, attribute_count,
                 defaulted_count, attributes);
    return;
  }
  reader->expander.expanded += TAG_BYTES;
  put_off_tag(context, element);
}

static void on_end(void *context, const xmlChar *local, const xmlChar *prefix, const xmlChar *uri) {
  (void)local, (void)prefix, (void)uri;
  xy_reader *reader = reader_of(context);
  if (may_wait(reader))
    put_off_tag(context, NULL);
  else if (caught_up(context))
    check(context, reader->diversion->close(reader->diversion->self, reader->parser.error));
}

XY_APART static void take_text(void *context, xy_text text) {
  xy_reader *reader = caught_up(context);
  if (reader && reader->diversion)
    check(context, reader->diversion->text(reader->diversion->self, text, reader->parser.error));
  else if (reader)
    check(context, xy_typer_text(&reader->typer, text, reader->parser.error));
}

static void on_text(void *context, const xmlChar *bytes, int length) {
  xy_reader *reader = reader_of(context);
  xy_text text = {(const char *)bytes, (size_t)length};
  if (!may_wait(reader) || !xy_backlog_add_text(&reader->backlog, text, reader->parser.input->line))
    take_text(context, text);
}

static void check_markup(void *context, const char *what, bool is_text) {
  xy_reader *reader = caught_up(context);
  if (reader && !reader->diversion)
    check(context, xy_typer_markup(&reader->typer, what, is_text, reader->parser.error));
}

static void on_cdata(void *context, const xmlChar *bytes, int length) {
  check_markup(context, "a CDATA section", true);
  xy_parser_pass_cdata(context, bytes, length, on_text);
}

static void on_comment(void *context, const xmlChar *text) {
  (void)text;
  check_markup(context, "a comment", false);
}

static void on_instruction(void *context, const xmlChar *target, const xmlChar *text) {
  (void)target, (void)text;
  check_markup(context, "a processing instruction", false);
}

static void on_doctype(void *context, const xmlChar *name, const xmlChar *public_id,
                       const xmlChar *system_id) {
  (void)name, (void)public_id, (void)system_id;
  xy_reader *reader = reader_of(context);
  reader->doctype.length = 0;
  xy_put_doctype(&reader->doctype, reader->parser.context->myDoc->intSubset);
  reader->has_doctype = true;
}

static xmlEntity *get_entity(void *context, const xmlChar *name) {
  return xy_expander_get(&reader_of(context)->expander, context, name);
}

static bool may_be_entity(const xy_datatype *datatype) {
  return xy_may_have_role(datatype, XY_ENTITY);
}

/* An ENTITY names unparsed entities, which the document itself may declare. */
static bool check_entity_names(xy_reader *reader, xy_roll roll, xy_error *error) {
  xy_base role;
  for (xy_text word; may_be_entity(roll.type) && xy_roll_next(&roll, &word, &role);) {
    if (role != XY_ENTITY)
      continue;
    reader->name.length = 0;
    xy_put(&reader->name, word);
    const char *name = xy_buffer_string(&reader->name);
    const xmlEntity *own = xmlGetDocEntity(reader->parser.context->myDoc, BAD_CAST name);
    if (own ? own->etype != XML_EXTERNAL_GENERAL_UNPARSED_ENTITY
            : !json_is_object(json_object_get(reader->expander.supplied, name)))
      return xy_invalid(error, "'%s' is not declared as an unparsed entity", name);
  }
  return true;
}

static bool check_leaf(void *self, xy_step *step, xy_error *error) {
  return !xy_is_leaf(step->transition) ||
         check_entity_names(
             self, (xy_roll){xy_leaf_datatype(step->type, step->transition->leaf), step->value},
             error);
}

static bool check_stray(void *self, const xy_stray *stray, xy_error *error) {
  return check_entity_names(self, (xy_roll){stray->attribute->datatype, stray->value}, error);
}

xy_reader *xy_reader_new(xy_pool *pool, xy_schema *schema, uint32_t root,
                         const xy_catalog *catalog) {
  xy_reader *reader = XY_NEW(pool, xy_reader, 1);
  reader->typer = (xy_typer){pool, schema, .root = root};
  reader->catalog = catalog;
  reader->habits = reader->spellings = xy_table_in(pool);
  reader->name.pool = reader->doctype.pool = pool;
  reader->expander =
      xy_expander_in(pool, &reader->parser, json_object_get(schema->description, "entities"));
  if (xy_schema_has_leaf(schema, may_be_entity))
    xy_reader_add_sink(reader, (xy_sink){check_leaf, .self = reader, .take_stray = check_stray});
  return reader;
}

void xy_reader_add_sink(xy_reader *reader, xy_sink sink) {
  XY_PUSH(reader->typer.pool, reader->typer.sinks, sink);
}

void xy_reader_use_copy(xy_reader *reader, const char *copy) {
  reader->copy = copy;
}

static bool tap(void *owner, xy_text bytes, xy_error *error) {
  const xy_diversion *diversion = ((xy_reader *)owner)->diversion;
  return diversion->bytes(diversion->self, bytes, error);
}

/* What is left in the backlog came before whatever ended the parse, so its fault is the first. */
static bool parse(xy_reader *reader, xmlSAXHandler *handlers, xy_error *error) {
  bool ok = xy_parse_file(&reader->parser, handlers);
  xy_error earlier;
  if (xy_typer_catch_up(&reader->typer, &reader->backlog, &earlier))
    return ok;
  *error = earlier;
  return xy_within(error, "%s:%d: ", xy_input_name(reader->parser.path), reader->typer.line);
}

static bool finish(xy_reader *reader, xy_error *error) {
  reader->typer.line = xy_parser_line(&reader->parser);
  return !reader->diversion || reader->diversion->finish(reader->diversion->self, error) ||
         xy_within(error, "%s:%d: ", xy_input_name(reader->parser.path), reader->typer.line);
}

bool xy_reader_read(xy_reader *reader, const char *path, xy_error *error) {
  xmlSAXHandler handlers = xy_parser_handlers();
  handlers.getEntity = get_entity;
  handlers.externalSubset = on_doctype;
  handlers.startElementNs = on_start;
  handlers.endElementNs = on_end;
  handlers.characters = handlers.ignorableWhitespace = on_text;
  handlers.cdataBlock = on_cdata;
  handlers.comment = on_comment;
  handlers.processingInstruction = on_instruction;

  xy_recall_clear(&reader->names);
  xy_backlog_clear(&reader->backlog);
  xy_table_clear(&reader->habits);
  xy_table_clear(&reader->spellings);
  reader->has_doctype = false;
  reader->parser = (xy_parser){xy_pool_new(reader->typer.pool),
                               path,
                               reader->catalog,
                               XY_OPEN_CATALOG,
                               reader,
                               error,
                               .copy = reader->copy,
                               .has_spaces = reader->typer.schema->names.has_spaces,
                               .tap = reader->diversion ? tap : NULL};
  bool ok = xy_typer_start(&reader->typer, error) && parse(reader, &handlers, error) &&
            finish(reader, error);
  xy_pool_free(reader->parser.pool);
  if (reader->typer.guests)
    xy_guests_end_document(reader->typer.guests, ok);
  xy_expander_finish(&reader->expander, ok);
  return ok;
}

bool xy_reader_divert(xy_reader *reader, const xy_diversion *diversion, const char *path,
                      xy_error *error) {
  const json_t *own = reader->expander.supplied;
  reader->diversion = diversion;
  reader->expander.supplied = diversion->entities;
  bool ok = xy_reader_read(reader, path, error);
  reader->diversion = NULL;
  reader->expander.supplied = own;
  return ok;
}

xy_typer *xy_reader_typer(xy_reader *reader) {
  return &reader->typer;
}

const char *xy_reader_encoding(const xy_reader *reader) {
  const xmlCharEncodingHandler *encoder = reader->parser.context->inputTab[0]->buf->encoder;
  return encoder && strcmp(encoder->name, "UTF-8") != 0 ? encoder->name : NULL;
}

bool xy_reader_has_entities(const xy_reader *reader) {
  const xmlDtd *subset = reader->parser.context->myDoc->intSubset;
  return subset && subset->entities;
}

const char *xy_reader_entity(const xy_reader *reader, const char *name) {
  const xmlEntity *entity = xmlGetDocEntity(reader->parser.context->myDoc, BAD_CAST name);
  return entity ? (const char *)entity->content : NULL;
}

xy_binding xy_reader_default_binding(const xy_reader *reader, const xy_item *element,
                                     uint32_t index) {
  xmlDtd *subset = reader->parser.context->myDoc->intSubset;
  const xmlElement *own = element->prefix ? xmlGetDtdQElementDesc(subset, BAD_CAST element->local,
                                                                  BAD_CAST element->prefix)
                                          : xmlGetDtdElementDesc(subset, BAD_CAST element->local);
  for (const xmlAttribute *one = own ? own->attributes : NULL; one; one = one->nexth)
    if (one->defaultValue && xmlStrEqual(one->prefix ? one->prefix : one->name, BAD_CAST "xmlns") &&
        index-- == 0)
      return (xy_binding){one->prefix ? (const char *)one->name : "",
                          (const char *)one->defaultValue, 0};
  return (xy_binding){0};
}

const char *xy_reader_doctype(const xy_reader *reader) {
  return reader->has_doctype && !reader->typer.schema->names.has_spaces ? reader->doctype.at : NULL;
}

const xy_table *xy_reader_habits(const xy_reader *reader) {
  return &reader->habits;
}

void xy_reader_note_guests(xy_reader *reader, xy_guests *guests) {
  reader->typer.guests = guests;
}
