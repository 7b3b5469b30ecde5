/* A skeleton is written some hundreds of moves (skeleton/stride.h) at a time, in three passes:
 *
 *   xy_template_add   makes the markup, with holes       <a id="_">_</a>
 *   choose            draws an entry for each hole       the form "k" <number>; the value "red"
 *   fill              copies both out, completing forms  <a id="k17">red</a>
 *
 * For forms see value/recipe.h. The first two passes have no branch that depends on what is
 * drawn, so their cache misses overlap. */
#include "generate/write/writer.h"

#include <strings.h>

#include "generate/value/context.h"
#include "generate/value/recipe.h"
#include "generate/write/template.h"
#include "xml/encoding.h"

enum { FLUSH_BYTES = 1 << 16, BATCH_MOVES = 256, USUAL_MARKUP = 48 };

/* What the holes of one kind are filled from: a recipe's table, copied here to save a load. */
typedef struct {
  const char *bases[2];  /* what an extent's start counts from: for a value, and for a form */
  xy_extent_table table; /* its count is 0 until the source is opened */
} hole_table;

/* What a hole has drawn: bytes, or if its length is XY_FORM the first segment of a form. */
typedef struct {
  const void *at;
  uint32_t length;
} choice;

struct xy_writer {
  xy_chain *chain;
  const xy_values *values;
  xy_style style;
  xy_source_opener opener;
  xy_template *template;
  XY_VECTOR(hole_table) tables; /* for each kind */
  XY_VECTOR(choice) choices;    /* for each hole */
  xy_rng chooser;               /* a stream of its own, so that no value depends on the batches */
  xy_draw draw;
  xy_buffer out;
  xy_output *output;
  bool has_begun;
  xy_codec *codec; /* NULL for UTF-8 */
  xy_buffer encoded;
  xy_leaf_context context;
  size_t widest;         /* the room that any open source's value or form needs */
  bool has_waiting_text; /* the first hole is from the last batch; `context` has reached it */
};

/* A value can have a reference in place of a character, but a name or a DOCTYPE cannot. */
static bool open_codec(xy_writer *writer, xy_error *error) {
  const xy_model *model = writer->chain->model;
  const char *name = writer->style.encoding, *lacking = writer->style.location;
  if (strcasecmp(name, "UTF-8") == 0)
    return true;
  if (!xy_is_ncname(xy_text_of(name)) ||
      !(writer->codec = xy_codec_new(writer->chain->pool, name, error)))
    return xy_fail(error, "xylem cannot write the encoding '%s'; try UTF-16 or ISO-8859-1", name);
  if (!xy_codec_is_readable(writer->codec))
    return xy_fail(error, "a document in '%s' could not be read back; try UTF-16 or ISO-8859-1",
                   name);
  lacking = lacking && !xy_can_encode(writer->codec, xy_text_of(lacking)) ? lacking : NULL;
  XY_EACH (label, model->schema->names.labels)
    lacking = xy_can_encode(writer->codec, xy_text_of(label->local)) ? lacking : label->local;
  for (uint32_t i = 0; i < xy_bag_size(&model->doctypes); i++)
    lacking = xy_can_encode(writer->codec, xy_bag_key(&model->doctypes, i))
                  ? lacking
                  : xy_bag_key(&model->doctypes, i).at;
  for (uint32_t space = 0; space < xy_table_count(&model->schema->names.spaces); space++) {
    const char *prefix = writer->style.prefixes->spaces[space].prefix;
    lacking = !prefix || xy_can_encode(writer->codec, xy_text_of(prefix)) ? lacking : prefix;
  }
  return !lacking ||
         xy_fail(error, "%s cannot spell \"%.80s\", which is markup; use UTF-8", name, lacking);
}

xy_writer *xy_writer_new(xy_skeleton_factory *factory, const xy_values *values, xy_style style,
                         xy_source_opener opener, xy_error *error) {
  xy_writer *writer = XY_NEW(factory->pool, xy_writer, 1);
  *writer = (xy_writer){&factory->chain,
                        values,
                        style,
                        opener,
                        xy_template_new(factory, style),
                        .out = {.pool = factory->pool},
                        .context = {factory->pool, .chain = &factory->chain}};
  writer->encoded.pool = factory->pool;
  return open_codec(writer, error) ? writer : NULL;
}

/* Are values drawn unescaped, so that a script's functions can read them, and escaped
 * afterwards? A CDATA section needs that too. */
static inline bool is_raw(const xy_writer *writer) {
  return writer->values->has_functions || writer->chain->uses.cdata.count > 0;
}

static xy_escaping escaping_of(const xy_writer *writer, const xy_hole *hole) {
  return writer->template->markup.at[hole->offset] == '"' ? XY_IN_ATTRIBUTE
         : writer->style.is_compact                       ? XY_IN_LINE
                                                          : XY_IN_TEXT;
}

/* Would a CDATA section keep the value as it is? If not, it is escaped as usual. */
XY_RARE static bool suits_cdata(const xy_writer *writer, xy_text value, xy_escaping escaping) {
  return escaping != XY_IN_ATTRIBUTE && value.length > 0 && !xy_text_find(value, XY_TEXT("]]>")) &&
         !memchr(value.at, '\r', value.length) &&
         !(escaping == XY_IN_LINE && memchr(value.at, '\n', value.length)) &&
         (!writer->codec || xy_can_encode(writer->codec, value));
}

/* Escapes the value that the buffer has from `start` on. */
static inline void escape_value(xy_writer *writer, const xy_hole *hole, size_t start) {
  xy_buffer *out = &writer->out;
  xy_escaping escaping = escaping_of(writer, hole);
  if (writer->chain->uses.cdata.count > 0 &&
      writer->chain->sources.at[hole->kind / XY_PIECES].is_cdata &&
      suits_cdata(writer, xy_text_after(xy_buffer_text(out), start), escaping)) {
    xy_splice(out, start, start, XY_TEXT("<![CDATA["));
    xy_put_string(out, "]]>");
  } else {
    xy_escape_tail(out, start, escaping);
  }
}

XY_RARE static bool open_source(xy_writer *writer, const xy_hole *hole) {
  uint32_t source = hole->kind / XY_PIECES;
  xy_escaping escaping = is_raw(writer) ? XY_RAW : escaping_of(writer, hole);
  xy_dist *dists[XY_PIECES];
  if (!writer->opener.open(writer->opener.self, source, escaping, dists, writer->draw.error))
    return false;
  const xy_recipe *recipe = NULL;
  for (xy_piece piece = 0; piece < XY_PIECES; piece++) {
    if (piece == 0 || dists[piece] != dists[piece - 1])
      recipe = xy_recipe_of(writer->chain->pool, dists[piece]);
    writer->widest = XY_MAX(writer->widest, recipe->entries.widest);
    writer->tables.at[xy_hole_kind(source, piece)] =
        (hole_table){{recipe->table.bytes, (const char *)recipe->segments.at}, recipe->table};
  }
  return true;
}

/* Draws a value or a form for each of the first `count` holes. A text precedes a child unless
 * the markup after it starts with "</". That test is harmless for an attribute, which has the
 * same distribution for every xy_piece. It and close_if_empty rely on the NUL put after the
 * markup here. */
static bool choose(xy_writer *writer, uint32_t count) {
  xy_pool *pool = writer->chain->pool;
  XY_COVER(pool, writer->tables, xy_hole_kind(writer->chain->sources.count, 0));
  XY_RESERVE(pool, writer->choices, count);
  const char *markup = xy_buffer_string(&writer->template->markup);
  const hole_table *tables = writer->tables.at;
  const xy_hole *holes = writer->template->holes.at;
  choice *choices = writer->choices.at;
  xy_rng rng = writer->chooser;
  for (size_t i = 0; i < count; i++) {
    bool precedes_child = markup[holes[i].offset + (size_t)1] != '/';
    const hole_table *own = &tables[holes[i].kind + precedes_child];
    if (XY_UNLIKELY(own->table.count == 0) && !open_source(writer, &holes[i]))
      return false;
    xy_extent drawn = xy_extent_table_draw(&own->table, &rng);
    choices[i] = (choice){own->bases[drawn.length == XY_FORM] + drawn.start, drawn.length};
    __builtin_prefetch(choices[i].at);
  }
  writer->chooser = rng;
  return true;
}

static xy_text encode(xy_writer *writer, xy_text text) {
  if (!writer->codec)
    return text;
  writer->encoded.length = 0;
  xy_encode_with_references(writer->codec, text, &writer->encoded);
  return xy_buffer_text(&writer->encoded);
}

/* Writes out a full buffer. The last character stays, since it may be the '>' of an element that
 * turns out to be empty. */
static inline bool flush_most(xy_writer *writer) {
  xy_buffer *out = &writer->out;
  if (out->length < FLUSH_BYTES || !writer->output)
    return true;
  xy_text bytes = xy_text_head(xy_buffer_text(out), out->length - 1);
  bool ok = xy_output_write(writer->output, encode(writer, bytes), writer->draw.error);
  out->length -= bytes.length;
  memmove(out->at, out->at + bytes.length, out->length);
  writer->has_begun = true;
  return ok;
}

/* After an empty value at `end`. If that is all its element holds, "<a></a>" becomes "<a/>".
 * Returns where the markup goes on. */
XY_RARE static const char *close_if_empty(const xy_hole *hole, const char *rest, char *end) {
  const char *tag = rest + strspn(rest, "\n ");
  if (hole->kind % XY_PIECES != xy_piece_of(false, false) || !xy_starts_with(tag, "</"))
    return rest;
  end[-1] = '/';
  return strchr(tag, '>');
}

/* The hot loop. Copies out the values of `count` holes, and before each the markup from `rest` on.
 * Returns the markup that is left, or NULL on an error. */
XY_INLINED const char *fill(xy_writer *writer, const char *rest, size_t first, size_t count) {
  const xy_template *template = writer->template;
  const char *markup = template->markup.at;
  const xy_hole *hole = template->holes.at + first;
  xy_buffer *out = &writer->out;
  size_t room = template->markup.length + USUAL_MARKUP + writer->widest;
  char *end = xy_buffer_room(out, 0);
  for (const choice *own = writer->choices.at + first, *stop = own + count; own < stop;
       own++, hole++) {
    end = xy_buffer_room_at(out, end, room);
    end = xy_write_block(end, rest, (size_t)(markup + hole->offset - rest), USUAL_MARKUP);
    rest = markup + hole->offset;
    ptrdiff_t start = end - out->at;
    if (own->length != XY_FORM)
      end = xy_write_block(end, own->at, own->length, XY_PADDING);
    else if (!(end = xy_write_form(own->at, &writer->draw, end)))
      return NULL;
    if (XY_UNLIKELY(end - out->at == start))
      rest = close_if_empty(hole, rest, end);
  }
  xy_buffer_end_at(out, end);
  return rest;
}

XY_APART static const char *fill_escaped(xy_writer *writer, size_t count) {
  return fill(writer, writer->template->markup.at, 0, count);
}

/* Moves the leaf context, if there is one, up to and over the next leaf, or else to `end`. */
static inline const uint32_t *advance_context(xy_writer *writer, const uint32_t *step,
                                              const uint32_t *end) {
  const xy_edge *edges = writer->chain->edges.at;
  for (bool is_leaf = false; writer->draw.context && !is_leaf && step < end; step++) {
    xy_leaf_context_follow(&writer->context, *step);
    is_leaf = edges[*step].bin >= XY_FIRST_SOURCE_BIN;
  }
  return step;
}

/* As `fill`, for values that a script's functions may read: each is stored in the leaf context,
 * if there is one, and then escaped. With a context, every move is a single step. */
XY_APART static const char *fill_raw(xy_writer *writer, size_t count, const uint32_t *step,
                                     const uint32_t *end) {
  const char *markup = writer->template->markup.at, *rest = markup;
  xy_buffer *out = &writer->out;
  for (size_t i = 0; i < count; i++) {
    const xy_hole *hole = &writer->template->holes.at[i];
    if (i > 0 || !writer->has_waiting_text)
      step = advance_context(writer, step, end);
    size_t start = out->length + (size_t)(markup + hole->offset - rest);
    if (!(rest = fill(writer, rest, i, 1)))
      return NULL;
    xy_named_value *named = writer->draw.context ? xy_leaf_context_own(&writer->context) : NULL;
    if (named)
      xy_named_value_set(named, (xy_text){out->at + start, out->length - start});
    escape_value(writer, hole, start);
    if (!flush_most(writer))
      return NULL;
  }
  advance_context(writer, step, end);
  return rest;
}

/* Writes one batch. A text's distribution depends on the tag after it, so a text that comes last
 * waits for the next batch. */
static bool put_moves(xy_writer *writer, const uint32_t *moves, uint32_t count) {
  xy_template *template = writer->template;
  xy_template_add(template, moves, count);
  xy_buffer_room(&template->markup, USUAL_MARKUP);
  bool waits =
      template->holes.count > 0 && XY_LAST(template->holes).offset == template->markup.length;
  uint32_t ready = template->holes.count - waits;
  if (!choose(writer, ready))
    return false;
  const char *rest =
      is_raw(writer) ? fill_raw(writer, ready, moves, moves + count) : fill_escaped(writer, ready);
  if (!rest)
    return false;
  xy_put_bytes(&writer->out, rest, (size_t)(template->markup.at + template->markup.length - rest));
  if (waits)
    template->holes.at[0] = (xy_hole){0, XY_LAST(template->holes).kind};
  template->holes.count = writer->has_waiting_text = waits;
  template->markup.length = 0;
  return flush_most(writer);
}

bool xy_writer_put_moves(xy_writer *writer, const uint32_t *moves, uint32_t count) {
  for (uint32_t done = 0; done < count; done += BATCH_MOVES)
    if (!put_moves(writer, moves + done, XY_MIN(count - done, BATCH_MOVES)))
      return false;
  return true;
}

/* Returns the first value that it has not used. */
static const xy_text *put_filled(xy_writer *writer, const uint32_t *steps, uint32_t count,
                                 const xy_text *value) {
  xy_template *template = writer->template;
  xy_buffer *out = &writer->out;
  xy_template_add(template, steps, count);
  const char *markup = xy_buffer_string(&template->markup), *rest = markup;
  XY_EACH (hole, template->holes) {
    xy_put_padded(out, rest, (size_t)(markup + hole->offset - rest));
    rest = markup + hole->offset;
    if (value->length == 0)
      rest = close_if_empty(hole, rest, out->at + out->length);
    xy_put(out, *value);
    escape_value(writer, hole, out->length - value++->length);
  }
  xy_put_bytes(out, rest, (size_t)(markup + template->markup.length - rest));
  template->holes.count = 0;
  template->markup.length = 0;
  return value;
}

bool xy_writer_put_filled(xy_writer *writer, const uint32_t *steps, uint32_t count,
                          const xy_text *values) {
  for (uint32_t done = 0, end; done < count; done = end) {
    for (end = XY_MIN(count, done + BATCH_MOVES);
         end < count && writer->chain->edges.at[steps[end - 1]].descent == 0;)
      end++;
    values = put_filled(writer, steps + done, end - done, values);
    if (!flush_most(writer))
      return false;
  }
  return true;
}

void xy_writer_start(xy_writer *writer, uint64_t seed, xy_output *output, xy_error *error) {
  writer->out.length = writer->template->markup.length = 0;
  writer->template->holes.count = writer->template->depth = 0;
  writer->has_waiting_text = writer->has_begun = false;
  writer->output = output;
  writer->chooser = (xy_rng){xy_mix(seed, 3)};
  writer->draw = (xy_draw){{seed}, &writer->out, error, NULL, writer->draw.document + 1};
  if (writer->codec)
    xy_codec_restart(writer->codec);
}

bool xy_writer_finish(xy_writer *writer, xy_text *text) {
  xy_text rest = encode(writer, xy_buffer_text(&writer->out));
  *text = writer->output ? XY_TEXT("") : rest;
  return !writer->output || xy_output_write(writer->output, rest, writer->draw.error);
}

bool xy_writer_has_begun(const xy_writer *writer) {
  return writer->has_begun;
}

uint64_t xy_writer_document(const xy_writer *writer) {
  return writer->draw.document;
}

static bool write_moves(void *self, const uint32_t *moves, uint32_t count, xy_error *error) {
  (void)error; /* the draw has it */
  return xy_writer_put_moves(self, moves, count);
}

bool xy_writer_write(xy_writer *writer, xy_skeleton *skeleton, uint64_t seed, xy_output *output,
                     xy_text *text, xy_error *error) {
  xy_writer_start(writer, seed, output, error);
  xy_leaf_context_start(&writer->context);
  writer->draw.context = writer->values->needs_context ? &writer->context : NULL;
  return (writer->draw.context ? xy_skeleton_visit : xy_skeleton_visit_moves)(skeleton, write_moves,
                                                                              writer, error) &&
         xy_writer_finish(writer, text);
}
