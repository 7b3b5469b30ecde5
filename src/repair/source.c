/* Keeps the bytes that the parser is fed, and cuts each tag out of them as it is reported. */
#include "repair/source.h"

#include "base/limits.h"
#include "repair/spelling.h"
#include "xml/bounds.h"

typedef struct {
  xy_reader *reader;
  json_t *xy_prolog_entities, *old_entities;
  xy_tag_handler handler;
  void *self;
  xy_pool *pool;
  xy_buffer bytes, text, scratch;
  size_t start; /* in `bytes`, of the next gap */
  xy_tag tag;
  bool has_begun, has_entities;
  bool is_empty_tag; /* the last start was also an end */
} source;

static bool on_bytes(void *self, xy_text bytes, xy_error *error) {
  source *s = self;
  if (s->start > 0)
    memmove(s->bytes.at, s->bytes.at + s->start, s->bytes.length - s->start);
  s->bytes.length -= s->start;
  s->start = 0;
  if (s->tag.codec)
    xy_decode(s->tag.codec, bytes, &s->bytes);
  else
    xy_put(&s->bytes, bytes);
  return s->bytes.length <= XY_MAX_TEXT_BYTES ||
         xy_invalid(error, "over %d bytes lie between two tags (limit text-size)",
                    XY_MAX_TEXT_BYTES);
}

/* By the first tag, the bytes that give the encoding have come. */
static bool begin(source *s, xy_error *error) {
  const char *encoding = xy_encoding_of(s->pool, xy_buffer_text(&s->bytes));
  s->has_begun = true;
  if (!encoding)
    return true;
  if (!(s->tag.codec = xy_codec_new(s->pool, encoding, error)))
    return false;
  xy_buffer undecoded = s->bytes;
  s->bytes = (xy_buffer){.pool = s->pool};
  xy_decode(s->tag.codec, xy_buffer_text(&undecoded), &s->bytes);
  xy_release(undecoded.at);
  return true;
}

/* Finds the next "&name;", and leaves `rest` after it. */
static bool take_reference(xy_text *rest, xy_text *name) {
  const char *end = rest->at + rest->length, *start = memchr(rest->at, '&', rest->length);
  const char *stop = start ? memchr(start, ';', (size_t)(end - start)) : NULL;
  if (!stop)
    return false;
  *name = (xy_text){start + 1, (size_t)(stop - start - 1)};
  *rest = (xy_text){stop + 1, (size_t)(end - stop - 1)};
  return true;
}

/* An entity's text if the result cannot refer to it, or else NULL. The parser has by now expanded
 * all that this looks at, and so within its limits. */
static const char *must_spell_out(source *s, xy_text reference) {
  static const char *const predefined[] = {"lt", "gt", "amp", "apos", "quot"};
  for (size_t i = 0; i < XY_COUNT(predefined); i++)
    if (xy_text_equal(reference, xy_text_of(predefined[i])))
      return NULL;
  s->scratch.length = 0;
  xy_put(&s->scratch, reference);
  const char *name = xy_buffer_string(&s->scratch), *text = xy_doctype_entity(s->tag.doctype, name);
  const json_t *old = json_object_get(s->old_entities, name);
  if (!text && json_is_string(old) &&
      !json_equal(old, json_object_get(s->xy_prolog_entities, name)))
    return json_string_value(old);
  text = text ? text : xy_json_string(s->xy_prolog_entities, name, "");
  bool must = strchr(text, '<');
  for (xy_text rest = xy_text_of(text), inner; !must && take_reference(&rest, &inner);)
    must = must_spell_out(s, inner);
  return must ? text : NULL;
}

static void splice(source *s, xy_text name, const char *text, bool is_in_tag) {
  size_t start = (size_t)(name.at - s->bytes.at) - 1, end = start + name.length + 2;
  s->scratch.length = 0;
  for (xy_text rest = xy_text_of(text); rest.length > 0;) {
    uint32_t c = xy_text_next_char(&rest);
    if ((is_in_tag && (c == '"' || c == '\'')) || (c >= 0x80 && s->tag.codec && !strchr(text, '<')))
      xy_put_format(&s->scratch, "&#%u;", c);
    else
      xy_put_char(&s->scratch, c);
  }
  xy_splice(&s->bytes, start, end, xy_buffer_text(&s->scratch));
}

/* Spells out what it must, up to the end of the next tag. */
static void expand(source *s) {
  for (size_t at = s->start, done = at; at < s->bytes.length;) {
    xy_text rest = {s->bytes.at + at, s->bytes.length - at}, piece, name;
    xy_piece_kind kind = xy_take_piece(&rest, &piece);
    size_t end = at + piece.length;
    const char *text = NULL;
    done = XY_MAX(done, at);
    piece = (xy_text){s->bytes.at + done, end - done};
    while ((kind == XY_CHARACTERS || kind == XY_TAG) && !text && take_reference(&piece, &name))
      text = must_spell_out(s, name);
    if (text) {
      done = (size_t)(name.at - s->bytes.at) - 1;
      at = kind == XY_TAG ? at : done;
      splice(s, name, text, kind == XY_TAG);
    } else if (kind == XY_TAG) {
      return;
    } else {
      at = end;
    }
  }
}

static bool cut(source *s, xy_error *error) {
  if (s->has_entities)
    expand(s);
  xy_tag *tag = &s->tag;
  xy_text rest = {s->bytes.at + s->start, s->bytes.length - s->start};
  xy_piece_kind kind = XY_CHARACTERS;
  while (rest.length > 0 && (kind = xy_take_piece(&rest, &tag->spelling)) != XY_TAG)
    tag->has_markup |= kind != XY_CHARACTERS;
  if (kind != XY_TAG || (tag->spelling.at[1] == '/') != !tag->element)
    return xy_invalid(error,
                      "xylem cannot follow this file's spelling; convert it, as with xmllint "
                      "--noent --encode UTF-8");
  tag->gap = (xy_text){s->bytes.at + s->start, (size_t)(tag->spelling.at - s->bytes.at) - s->start};
  s->start = s->bytes.length - rest.length;
  s->is_empty_tag = tag->spelling.at[tag->spelling.length - 2] == '/';
  return true;
}

static bool hand_over(source *s, xy_error *error) {
  s->tag.text = xy_buffer_text(&s->text);
  s->tag.last_line = xy_reader_typer(s->reader)->line;
  bool ok = s->handler(s->self, &s->tag, error);
  s->text.length = 0;
  s->tag.has_markup = false;
  return ok;
}

static void on_binding(void *self, const char *prefix, const char *uri) {
  source *s = self;
  XY_PUSH(s->pool, s->tag.scope, (xy_binding){prefix, uri, s->tag.depth + 1});
}

static bool on_open(void *self, const xy_item *element, const xy_item *attributes, uint32_t stated,
                    uint32_t count, xy_error *error) {
  (void)count;
  source *s = self;
  if (XY_UNLIKELY(!s->has_begun)) {
    s->tag.doctype = xy_sax_doctype(xy_reader_sax(s->reader));
    s->has_entities = json_object_size(s->xy_prolog_entities) ||
                      json_object_size(s->old_entities) || xy_doctype_has_entities(s->tag.doctype);
    if (!begin(s, error))
      return false;
  }
  if (!xy_check_depth(++s->tag.depth, error))
    return false;
  s->tag.element = element;
  s->tag.attributes = attributes;
  s->tag.attribute_count = stated;
  return cut(s, error) && hand_over(s, error);
}

static bool on_close(void *self, xy_error *error) {
  source *s = self;
  s->tag.element = NULL;
  if (s->is_empty_tag)
    s->tag.gap = s->tag.spelling = (xy_text){s->bytes.at + s->start, 0};
  bool ok = (s->is_empty_tag || cut(s, error)) && hand_over(s, error);
  s->is_empty_tag = false;
  while (s->tag.scope.count > 0 && XY_LAST(s->tag.scope).depth == s->tag.depth)
    s->tag.scope.count--;
  s->tag.depth--;
  return ok;
}

static bool on_text(void *self, xy_text text, xy_error *error) {
  source *s = self;
  return xy_gather_text(&s->text, text, error);
}

/* The gap's own bytes show it. */
static bool on_markup(void *self, xy_markup markup, xy_error *error) {
  (void)self, (void)markup, (void)error;
  return true;
}

static bool on_finish(void *self, xy_error *error) {
  source *s = self;
  s->tag.gap = (xy_text){s->bytes.at + s->start, s->bytes.length - s->start};
  s->tag.spelling = (xy_text){s->bytes.at + s->bytes.length, 0};
  return hand_over(s, error);
}

bool xy_source_read(xy_pool *parent, xy_reader *reader, const xy_schema *origin, const char *path,
                    xy_tag_handler handler, void *self, xy_error *error) {
  xy_pool *pool = xy_pool_new(parent);
  source s = {reader,
              json_object_get(xy_reader_typer(reader)->schema->description, "entities"),
              origin ? json_object_get(origin->description, "entities") : NULL,
              handler,
              self,
              pool,
              .bytes = {.pool = pool},
              .text = {.pool = pool},
              .scratch = {.pool = pool}};
  json_t *entities = xy_json_own(pool, json_object());
  json_object_update(entities, s.xy_prolog_entities);
  const char *name;
  json_t *text;
  json_object_foreach (s.old_entities, name, text)
    if (json_is_string(text))
      xy_json_set(pool, entities, name, json_incref(text));
  xy_events events = {on_binding, on_open,  on_text,
                      on_markup,  on_close, on_finish,
                      on_bytes,   &s,       .line = &xy_reader_typer(reader)->line};
  bool ok = xy_reader_divert(reader, &events, entities, path, error);
  xy_pool_free(pool);
  return ok;
}

int xy_tag_line(const xy_tag *tag, const char *at) {
  xy_text after = {at, (size_t)(tag->spelling.at + tag->spelling.length - at)};
  return XY_MAX(1, tag->last_line - xy_count_lines(after));
}

xy_instance xy_tag_instance(const xy_tag *tag, xy_schema *schema) {
  xy_instance said = {XY_NONE, false};
  for (uint32_t i = 0; i < tag->attribute_count; i++) {
    xy_text value = xy_text_trim(tag->attributes[i].value);
    if (xy_is_instance(&tag->attributes[i], "nil"))
      said.is_nilled = xy_is_true(value);
    if (!xy_is_instance(&tag->attributes[i], "type"))
      continue;
    const char *space = xy_resolve(tag->scope.at, tag->scope.count, xy_take_prefix(&value));
    uint32_t label = space ? xy_names_find(&schema->names, space, value) : XY_NONE;
    said.like = label == XY_NONE ? XY_NONE : schema->templates.at[label];
  }
  return said;
}
