#include "infer/scanner.h"

#include "schema/lender.h"
#include "schema/name.h"
#include "xml/sax.h"

struct xy_scanner {
  xy_survey *survey;
  xy_sax *sax;
  xy_entity_lender lender;
  bool has_spaces;
  json_t *used_entities, *prefixes;
  xy_buffer name;

  XY_VECTOR(xy_binding) bindings;
  int line;
};

static uint32_t add_name(xy_scanner *s, const char *prefix, xy_text local, const char *uri) {
  s->name.length = 0;
  if (prefix && !s->has_spaces)
    xy_put_format(&s->name, "%s:", prefix);
  xy_put_expanded(&s->name, s->has_spaces ? uri : NULL, local);
  if (prefix && uri && !json_object_get(s->prefixes, uri))
    xy_json_set(s->name.pool, s->prefixes, uri, json_string(prefix));
  return xy_table_add(&s->survey->names, xy_buffer_text(&s->name), NULL);
}

/* An xsi: attribute is for validators, and gets no name in the survey. */
static void number_name(void *self, xy_item *name) {
  xy_scanner *s = self;
  bool is_xsi = s->has_spaces && name->uri && strcmp(name->uri, XY_XSI_SPACE) == 0;
  name->space = is_xsi ? XY_XSI : XY_NONE;
  name->label = is_xsi ? XY_NONE : add_name(s, name->prefix, xy_text_of(name->local), name->uri);
}

static void on_bind(void *self, const char *prefix, const char *uri) {
  xy_scanner *s = self;
  XY_PUSH(s->survey->pool, s->bindings, (xy_binding){prefix, uri, s->survey->open.count});
}

static bool read_cast(xy_scanner *s, xy_text value, uint32_t *cast, xy_error *error) {
  xy_text local = value, prefix = xy_take_prefix(&local);
  const char *uri = xy_resolve(s->bindings.at, s->bindings.count, prefix);
  if (!xy_is_ncname(local) || !uri)
    return xy_invalid(error, "xsi:type=\"%.*s\" must be a name, its prefix declared",
                      XY_SHOWN(value));
  char *own = prefix.length > 0 ? xy_text_copy(s->survey->pool, prefix) : NULL;
  *cast = add_name(s, own, local, uri);
  xy_release(own);
  return true;
}

static bool read_nil(xy_text value, xy_nil *nil, xy_error *error) {
  bool is_true = xy_is_true(value);
  *nil = is_true ? XY_NILLED : XY_NOT_NILLED;
  return is_true || xy_text_equal(value, XY_TEXT("false")) || xy_text_equal(value, XY_TEXT("0")) ||
         xy_invalid(error, "xsi:nil must be true or false");
}

static bool read_xsi(xy_scanner *s, const xy_item *attribute, uint32_t *cast, xy_nil *nil,
                     xy_error *error) {
  const char *name = attribute->local;
  xy_text value = xy_text_trim(attribute->value);
  if (strcmp(name, "type") == 0)
    return read_cast(s, value, cast, error);
  if (strcmp(name, "nil") == 0)
    return read_nil(value, nil, error);
  return strcmp(name, "schemaLocation") == 0 || strcmp(name, "noNamespaceSchemaLocation") == 0 ||
         xy_invalid(error, "there is no attribute xsi:%.80s", name);
}

static bool on_open(void *self, const xy_item *element, const xy_item *attributes, uint32_t stated,
                    uint32_t count, xy_error *error) {
  xy_scanner *s = self;
  uint32_t cast = XY_NONE;
  xy_nil nil = XY_NO_NIL;
  bool ok = true;
  for (uint32_t i = 0; ok && i < count; i++)
    ok = attributes[i].space != XY_XSI || read_xsi(s, &attributes[i], &cast, &nil, error);
  uint32_t name = element->space == XY_XSI
                      ? add_name(s, element->prefix, xy_text_of(element->local), element->uri)
                      : element->label;
  ok = ok && xy_survey_open(s->survey, name, cast, nil, s->line, error);
  for (uint32_t i = 0; ok && i < count; i++)
    ok =
        attributes[i].space == XY_XSI ||
        xy_survey_attribute(s->survey, attributes[i].label, attributes[i].value, i < stated, error);
  return ok;
}

static bool on_text(void *self, xy_text text, xy_error *error) {
  return xy_survey_text(((xy_scanner *)self)->survey, text, false, error);
}

static bool on_markup(void *self, xy_markup markup, xy_error *error) {
  const xy_scanner *s = self;
  if (markup == XY_CDATA_SECTION)
    return xy_survey_text(s->survey, XY_TEXT(""), true, error);
  if (!s->has_spaces)
    xy_survey_markup(s->survey);
  return true;
}

static bool on_close(void *self, xy_error *error) {
  (void)error;
  xy_scanner *s = self;
  xy_survey_close(s->survey);
  while (s->bindings.count > 0 && XY_LAST(s->bindings).depth >= s->survey->open.count)
    s->bindings.count--;
  return true;
}

static bool supply_entity(void *self, const char *name, const char **text, xy_error *error) {
  xy_scanner *s = self;
  json_t *found = xy_lend_entity(&s->lender, name, error);
  if (!found)
    return false;
  xy_json_set(s->survey->pool, s->used_entities, name, json_incref(found));
  *text = json_string_value(found);
  return true;
}

xy_scanner *xy_scanner_new(xy_survey *survey, const xy_catalog *catalog, bool has_spaces,
                           json_t *entities) {
  xy_pool *pool = survey->pool;
  xy_scanner *s = XY_NEW(pool, xy_scanner, 1);
  xy_vocabulary vocabulary = {has_spaces, true, number_name, supply_entity, .self = s};
  *s = (xy_scanner){survey,
                    xy_sax_new(pool, catalog, vocabulary),
                    {pool, catalog, .entities = entities},
                    has_spaces,
                    .name = {.pool = pool}};
  s->used_entities = xy_json_own(pool, json_object());
  s->prefixes = xy_json_own(pool, json_object());
  return s;
}

bool xy_scanner_read(xy_scanner *s, const char *path, const char *copy, bool is_stream,
                     xy_error *error) {
  s->lender.path = is_stream ? NULL : path;
  s->bindings.count = 0;
  xy_survey_start(s->survey);
  xy_events events = {on_bind, on_open, on_text, on_markup, on_close, .self = s, &s->line};
  return xy_sax_read(s->sax, path, copy, &events, error);
}

json_t *xy_scanner_prefixes(const xy_scanner *scanner) {
  return scanner->prefixes;
}

json_t *xy_scanner_entities(const xy_scanner *scanner) {
  return scanner->used_entities;
}
