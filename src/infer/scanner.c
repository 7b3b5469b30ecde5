#include "infer/scanner.h"

#include <libxml/entities.h>

#include "schema/dtd.h"
#include "schema/name.h"
#include "trace/expander.h"
#include "trace/recall.h"

struct xy_scanner {
  xy_survey *survey;
  const xy_catalog *catalog;
  bool has_spaces, may_read_doctype;
  json_t *entities, *used_entities, *prefixes;
  xy_parser parser;
  xy_expander expander;
  xy_buffer name;
  xy_recall names; /* their labels are numbers in the survey */
};

/* An attribute, as SAX2 lays it out. */
typedef struct {
  const xmlChar *local, *prefix, *uri, *start, *end;
} attribute;

static xy_text value_of(const attribute *given) {
  return (xy_text){(const char *)given->start, (size_t)(given->end - given->start)};
}

static xy_scanner *scanner_of(void *context) {
  return xy_parser_of(context)->owner;
}

static void check(void *context, bool ok) {
  if (!ok)
    xy_parser_fail(context, xy_parser_line(xy_parser_of(context)));
}

static uint32_t add_name(xy_scanner *s, const char *prefix, xy_text local, const char *uri) {
  s->name.length = 0;
  if (prefix && !s->has_spaces)
    xy_put_format(&s->name, "%s:", prefix);
  xy_put_expanded(&s->name, s->has_spaces ? uri : NULL, local);
  if (prefix && uri && !json_object_get(s->prefixes, uri))
    xy_json_set(s->name.pool, s->prefixes, uri, json_string(prefix));
  return xy_table_add(&s->survey->names, xy_buffer_text(&s->name), NULL);
}

static uint32_t name_of(xy_scanner *s, const xmlChar *prefix, const xmlChar *local,
                        const xmlChar *uri) {
  bool is_new;
  xy_item *known = xy_recall_item(&s->names, prefix, local, uri, &is_new);
  if (XY_UNLIKELY(is_new))
    known->label = add_name(s, known->prefix, xy_text_of(known->local), known->uri);
  return known->label;
}

static bool is_for_validators(const xy_scanner *s, const attribute *given) {
  return given->uri && s->has_spaces && xmlStrEqual(given->uri, BAD_CAST XY_XSI_SPACE);
}

static bool read_cast(xy_scanner *s, const xmlParserCtxt *context, xy_text value, uint32_t *cast) {
  xy_text local = value, prefix = xy_take_prefix(&local);
  const char *const *binding = (const char *const *)context->nsTab, *const *found = NULL;
  for (int i = 0; i < context->nsNr; i += 2)
    if (xy_text_equal(prefix, xy_text_of(binding[i] ? binding[i] : "")))
      found = &binding[i];
  if (!xy_is_ncname(local) || (prefix.length > 0 && !found))
    return xy_invalid(s->parser.error, "xsi:type=\"%.*s\" must be a name, its prefix declared",
                      XY_SHOWN(value));
  *cast = add_name(s, found ? found[0] : NULL, local, found ? found[1] : NULL);
  return true;
}

static bool read_nil(xy_text value, xy_nil *nil, xy_error *error) {
  bool is_true = xy_is_true(value);
  *nil = is_true ? XY_NILLED : XY_NOT_NILLED;
  return is_true || xy_text_equal(value, XY_TEXT("false")) || xy_text_equal(value, XY_TEXT("0")) ||
         xy_invalid(error, "xsi:nil must be true or false");
}

static bool read_instruction(xy_scanner *s, void *context, const attribute *given, uint32_t *cast,
                             xy_nil *nil) {
  const char *name = (const char *)given->local;
  xy_text value = xy_text_trim(value_of(given));
  if (strcmp(name, "type") == 0)
    return read_cast(s, context, value, cast);
  if (strcmp(name, "nil") == 0)
    return read_nil(value, nil, s->parser.error);
  return strcmp(name, "schemaLocation") == 0 || strcmp(name, "noNamespaceSchemaLocation") == 0 ||
         xy_invalid(s->parser.error, "there is no attribute xsi:%.80s", name);
}

static bool add_attribute(xy_scanner *s, uint32_t name, xy_text value, bool is_stated) {
  return xy_expander_charge(&s->expander, is_stated ? value.length : 0) &&
         xy_survey_attribute(s->survey, name, value, is_stated, s->parser.error);
}

static bool add_declaration(xy_scanner *s, const xmlChar *prefix, const xmlChar *uri) {
  static const xmlChar xmlns[] = "xmlns";
  return add_attribute(s, name_of(s, prefix ? xmlns : NULL, prefix ? prefix : xmlns, NULL),
                       xy_text_of(uri ? (const char *)uri : ""), true);
}

static void on_start(void *context, const xmlChar *local, const xmlChar *prefix, const xmlChar *uri,
                     int namespace_count, const xmlChar **namespaces, int attribute_count,
                     int defaulted_count, const xmlChar **attributes) {
  xy_scanner *s = scanner_of(context);
  if (s->parser.is_stopped)
    return;
  const attribute *given = (const attribute *)attributes;
  uint32_t cast = XY_NONE;
  xy_nil nil = XY_NO_NIL;
  bool ok = xy_expander_charge(&s->expander, 4);
  for (int i = 0; ok && i < attribute_count; i++)
    ok = !is_for_validators(s, &given[i]) || read_instruction(s, context, &given[i], &cast, &nil);
  ok = ok && xy_survey_open(s->survey, name_of(s, prefix, local, uri), cast, nil,
                            xy_parser_line(&s->parser), s->parser.error);
  for (; ok && !s->has_spaces && namespace_count > 0; namespace_count--, namespaces += 2)
    ok = add_declaration(s, namespaces[0], namespaces[1]);
  for (int i = 0; ok && i < attribute_count; i++)
    ok = is_for_validators(s, &given[i]) ||
         add_attribute(s, name_of(s, given[i].prefix, given[i].local, given[i].uri),
                       value_of(&given[i]), i < attribute_count - defaulted_count);
  check(context, ok);
}

static void on_end(void *context, const xmlChar *local, const xmlChar *prefix, const xmlChar *uri) {
  (void)local, (void)prefix, (void)uri;
  xy_scanner *s = scanner_of(context);
  if (!s->parser.is_stopped)
    xy_survey_close(s->survey);
}

static void add_text(void *context, const xmlChar *bytes, int length, bool is_cdata) {
  xy_scanner *s = scanner_of(context);
  xy_text text = {(const char *)bytes, (size_t)length};
  check(context,
        s->parser.is_stopped || xy_survey_text(s->survey, text, is_cdata, s->parser.error));
}

static void on_text(void *context, const xmlChar *bytes, int length) {
  add_text(context, bytes, length, false);
}

static void on_cdata_text(void *context, const xmlChar *bytes, int length) {
  add_text(context, bytes, length, true);
}

static void on_cdata(void *context, const xmlChar *bytes, int length) {
  xy_parser_pass_cdata(context, bytes, length, on_cdata_text);
}

static void on_comment(void *context, const xmlChar *text) {
  (void)text;
  const xy_scanner *s = scanner_of(context);
  if (!s->has_spaces)
    xy_survey_markup(s->survey);
}

static void on_instruction(void *context, const xmlChar *target, const xmlChar *text) {
  (void)target;
  on_comment(context, text);
}

/* A DTD that cannot be read just lends none. */
static void borrow_entities(xy_scanner *s) {
  const char *origin;
  xy_error unused;
  s->may_read_doctype = false;
  json_t *dtd = xy_doctype_describe(s->parser.pool, s->parser.path, s->catalog, &origin, &unused);
  if (dtd && json_object_update_missing(s->entities, json_object_get(dtd, "entities")) != 0)
    xy_pool_exhausted(s->parser.pool);
}

static xmlEntity *get_entity(void *context, const xmlChar *name) {
  xy_scanner *s = scanner_of(context);
  const char *key = (const char *)name;
  if (!s->parser.context->inSubset && !xmlGetDocEntity(s->parser.context->myDoc, name)) {
    if (s->may_read_doctype && !json_object_get(s->entities, key))
      borrow_entities(s);
    json_t *text = json_object_get(s->entities, key);
    if (text)
      xy_json_set(s->parser.pool, s->used_entities, key, json_incref(text));
    else if (!s->parser.is_stopped)
      check(context, xy_invalid(s->parser.error,
                                "&%.80s; is not defined; put its DTD beside the document or in a "
                                "--catalog, or expand it first with xmllint --noent",
                                key));
  }
  return xy_expander_get(&s->expander, context, name);
}

xy_scanner *xy_scanner_new(xy_survey *survey, const xy_catalog *catalog, bool has_spaces,
                           json_t *entities) {
  xy_pool *pool = survey->pool;
  xy_scanner *s = XY_NEW(pool, xy_scanner, 1);
  *s = (xy_scanner){survey, catalog, has_spaces, .entities = entities, .name = {.pool = pool}};
  s->used_entities = xy_json_own(pool, json_object());
  s->prefixes = xy_json_own(pool, json_object());
  s->expander = xy_expander_in(pool, &s->parser, entities);
  return s;
}

bool xy_scanner_read(xy_scanner *s, const char *path, const char *copy, bool is_stream,
                     xy_error *error) {
  xmlSAXHandler handlers = xy_parser_handlers();
  handlers.getEntity = get_entity;
  handlers.startElementNs = on_start;
  handlers.endElementNs = on_end;
  handlers.characters = handlers.ignorableWhitespace = on_text;
  handlers.cdataBlock = on_cdata;
  handlers.comment = on_comment;
  handlers.processingInstruction = on_instruction;

  xy_recall_clear(&s->names);
  s->may_read_doctype = !is_stream;
  s->parser = (xy_parser){
      xy_pool_new(s->survey->pool), path, s->catalog, XY_OPEN_CATALOG, s, error, .copy = copy,
      .has_spaces = s->has_spaces};
  xy_survey_start(s->survey);
  bool ok = xy_parse_file(&s->parser, &handlers);
  xy_pool_free(s->parser.pool);
  xy_expander_finish(&s->expander, ok);
  return ok;
}

json_t *xy_scanner_prefixes(const xy_scanner *scanner) {
  return scanner->prefixes;
}

json_t *xy_scanner_entities(const xy_scanner *scanner) {
  return scanner->used_entities;
}
