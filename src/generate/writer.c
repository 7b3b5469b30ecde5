#include "generate/writer.h"

#include "generate/markup.h"
#include "generate/trail.h"

enum { FLUSH_BYTES = 1 << 17, DEEPEST_INDENT = 60 };

/* What an edge writes. All but `descent` is made when the edge is first written. */
typedef struct {
  xy_dist *dist;           /* of its value, if it has one */
  xy_dist *const *by_next; /* of mixed text: before an end tag, and before a child */
  uint32_t offset, length;
  uint32_t line_break; /* an offset in its markup, or XY_NONE */
  int8_t descent;
  bool is_quoted : 1, is_ready : 1;
  bool ends_tag : 1; /* it is a text that the start tag's '>' comes just before */
  bool is_bare;      /* it is a little markup and no more: no value, line break or trail */
} piece;

struct xy_writer {
  xy_generator *generator;
  xy_arbiter *arbiter;
  XY_VECTOR(piece) pieces;    /* for each edge */
  XY_VECTOR(xy_dist *) dists; /* for each source */
  xy_table markup;            /* edges share it, so that it stays in the cache */
  xy_buffer out;
  xy_draw draw;
  uint32_t bookmarks[XY_BOOKMARKS];
  xy_trail trail;
  xy_output *output;
  int64_t depth;
  uint32_t held; /* the edge of a text that ended the last batch of steps, or XY_NONE */
};

xy_writer *xy_writer_new(xy_generator *generator) {
  xy_writer *writer = XY_NEW(generator->pool, xy_writer, 1);
  *writer = (xy_writer){generator, xy_arbiter_new(generator),
                        .markup = xy_table_in(generator->pool), .out = {.pool = generator->pool},
                        .trail = {generator->pool, .chain = &generator->chain}};
  return writer;
}

/* Are values drawn as a function would see them, and escaped afterwards? */
static inline bool is_raw(const xy_writer *writer) {
  return writer->generator->has_functions;
}

static xy_escaping escaping_of(const xy_writer *writer, const piece *p) {
  return p->is_quoted                            ? XY_IN_ATTRIBUTE
         : writer->generator->options.is_compact ? XY_IN_LINE
                                                 : XY_IN_TEXT;
}

static bool make_piece(xy_writer *writer, uint32_t edge, xy_error *error) {
  const xy_chain *chain = &writer->generator->chain;
  xy_buffer *out = &writer->out;
  size_t start = (size_t)(xy_buffer_room(out, 0) - out->at);
  piece made = {.line_break = xy_put_markup(out, writer->generator, edge), .is_ready = true};
  made.length = (uint32_t)(out->length - start);
  uint32_t number = xy_table_add(&writer->markup, (xy_text){out->at + start, made.length}, NULL);
  made.offset = (uint32_t)writer->markup.entries.at[number].offset;
  out->length = start;
  made.descent = writer->pieces.at[edge].descent;
  made.is_quoted = chain->origins.at[edge].transition->kind == XY_ATTRIBUTE;
  if (chain->edges.at[edge].bin >= XY_FIRST_SOURCE_BIN) {
    uint32_t source = chain->edges.at[edge].bin - XY_FIRST_SOURCE_BIN;
    XY_COVER(chain->pool, writer->dists, source);
    if (!writer->dists.at[source])
      writer->dists.at[source] = xy_arbiter_dist(
          writer->arbiter, source, is_raw(writer) ? XY_RAW : escaping_of(writer, &made), error);
    made.dist = writer->dists.at[source];
    if (!made.dist)
      return false;
    bool follows_child = !chain->spots.at[chain->origins.at[edge].node].is_tag_open;
    made.ends_tag = !follows_child && !made.is_quoted;
    if (made.dist->pieces)
      made.by_next = made.dist->pieces + xy_piece_of(follows_child, false);
  }
  made.is_bare =
      !made.dist && made.length <= XY_PADDING && made.line_break == XY_NONE && !writer->draw.trail;
  writer->pieces.at[edge] = made;
  return true;
}

static void put_indented(xy_writer *writer, const piece *p) {
  const char *markup = writer->markup.keys.at + p->offset;
  size_t width = 2 * (size_t)XY_MIN(writer->depth - (p->descent < 0), DEEPEST_INDENT);
  xy_put_padded(&writer->out, markup, p->line_break);
  xy_put_byte(&writer->out, '\n');
  memset(xy_buffer_room(&writer->out, width), ' ', width);
  writer->out.length += width;
  xy_put_padded(&writer->out, markup + p->line_break, p->length - p->line_break);
}

static inline bool put_markup(xy_writer *writer, uint32_t edge, xy_error *error) {
  const piece *p = &writer->pieces.at[edge];
  if (XY_UNLIKELY(!p->is_ready) && !make_piece(writer, edge, error))
    return false;
  if (p->line_break == XY_NONE)
    xy_put_padded(&writer->out, writer->markup.keys.at + p->offset, p->length);
  else
    put_indented(writer, p);
  if (writer->draw.trail)
    xy_trail_follow(&writer->trail, edge);
  return true;
}

static bool flush(xy_writer *writer, xy_error *error) {
  xy_text bytes = xy_buffer_text(&writer->out);
  writer->out.length = 0;
  return xy_output_write(writer->output, bytes, error);
}

static bool draw_raw(xy_writer *writer, const piece *p, xy_dist *dist) {
  xy_buffer *out = &writer->out;
  size_t start = out->length;
  if (!dist->draw(dist, &writer->draw))
    return false;
  if (writer->draw.trail)
    xy_trail_note(&writer->trail, (xy_text){out->at + start, out->length - start});
  xy_escape_tail(out, start, escaping_of(writer, p));
  return true;
}

static inline bool put_value(xy_writer *writer, const piece *p, xy_dist *dist) {
  if (!p->is_quoted && !is_raw(writer))
    return xy_dist_draw(dist, &writer->draw);
  if (!(is_raw(writer) ? draw_raw(writer, p, dist) : xy_dist_draw(dist, &writer->draw)))
    return false;
  *xy_buffer_room(&writer->out, 1) = '"';
  writer->out.length += p->is_quoted;
  return true;
}

/* Writes some of the bare steps at the front, and returns how many. */
static inline uint32_t put_bare(xy_writer *writer, const uint32_t *edges, uint32_t count) {
  enum { MOST = 64 };
  const piece *pieces = writer->pieces.at;
  const char *markup = writer->markup.keys.at;
  char *start = xy_buffer_room(&writer->out, (size_t)MOST * XY_PADDING), *end = start;
  int64_t depth = writer->depth;
  uint32_t i = 0;
  for (count = XY_MIN(count, MOST); i < count && pieces[edges[i]].is_bare; i++) {
    const piece *p = &pieces[edges[i]];
    memcpy(end, markup + p->offset, XY_PADDING);
    end += p->length;
    depth += p->descent;
  }
  writer->out.length += (size_t)(end - start);
  writer->depth = depth;
  return i;
}

static xy_dist *dist_before(const xy_writer *writer, const piece *p, uint32_t next_edge) {
  return p->by_next[writer->pieces.at[next_edge].descent >= 0];
}

/* Turns "<a>" into "<a/>", in place of the step that ends it. */
static void close_tag(xy_writer *writer, uint32_t end) {
  writer->out.length--;
  xy_put_string(&writer->out, "/>");
  writer->depth--;
  if (writer->draw.trail)
    xy_trail_follow(&writer->trail, end);
}

/* Writes the step at `*at`, and moves past it. A text must have its next step after it. */
static inline bool put_step(xy_writer *writer, const uint32_t **at, xy_error *error) {
  uint32_t edge = *(*at)++;
  const piece *p = &writer->pieces.at[edge];
  if (!put_markup(writer, edge, error))
    return false;
  writer->depth += p->descent;
  if (!p->dist)
    return true;
  size_t start = writer->out.length;
  if (!put_value(writer, p, p->by_next ? dist_before(writer, p, **at) : p->dist))
    return false;
  if (XY_UNLIKELY(writer->out.length == start) && p->ends_tag &&
      writer->pieces.at[**at].descent < 0)
    close_tag(writer, *(*at)++);
  return true;
}

/* Writes the steps before `stop`, and perhaps that one with them. Returns the first that is left,
 * or NULL on an error. */
static const uint32_t *put_steps(xy_writer *writer, const uint32_t *at, const uint32_t *stop,
                                 xy_error *error) {
  while (at < stop) {
    at += put_bare(writer, at, (uint32_t)(stop - at - 1));
    if (!put_step(writer, &at, error) ||
        (XY_UNLIKELY(writer->out.length >= FLUSH_BYTES) && writer->output && !flush(writer, error)))
      return NULL;
  }
  return at;
}

static bool write_steps(void *self, const uint32_t *edges, uint32_t count, xy_error *error) {
  xy_writer *writer = self;
  const xy_chain *chain = &writer->generator->chain;
  if (count == 0)
    return true;
  while (writer->pieces.count < chain->edges.count)
    XY_PUSH(chain->pool, writer->pieces,
            (piece){.descent = (int8_t)chain->edges.at[writer->pieces.count].descent});
  const uint32_t *end = edges + count, seam[] = {writer->held, edges[0]};
  const uint32_t *at = put_steps(writer, seam + (writer->held == XY_NONE), seam + 1, error);
  if (!at)
    return false;
  bool ends_in_text = chain->origins.at[end[-1]].transition->kind == XY_TEXT;
  writer->held = ends_in_text ? end[-1] : XY_NONE;
  return put_steps(writer, edges + (at - (seam + 1)), end - ends_in_text, error) != NULL;
}

bool xy_writer_write(xy_writer *writer, xy_skeleton *skeleton, uint64_t seed, xy_output *output,
                     xy_text *text, xy_error *error) {
  writer->out.length = 0;
  writer->depth = 0;
  writer->held = XY_NONE;
  writer->output = output;
  writer->draw = (xy_draw){{seed},
                           &writer->out,
                           error,
                           writer->generator->needs_trail ? &writer->trail : NULL,
                           .bookmarks = writer->bookmarks};
  memset(writer->bookmarks, 0, sizeof writer->bookmarks);
  xy_trail_start(&writer->trail);
  bool ok = xy_arbiter_begin(writer->arbiter, skeleton, seed, error) &&
            xy_skeleton_visit(skeleton, write_steps, writer, error) &&
            (!output || flush(writer, error));
  *text = xy_buffer_text(&writer->out);
  return ok;
}
