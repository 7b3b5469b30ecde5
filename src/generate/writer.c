/* A skeleton is written some hundreds of moves at a time, in three passes: the mould takes their
 * markup, each hole in that draws a value or a value's form, and the two are copied out together.
 * The first two passes have no branch that depends on what is drawn, so their cache misses overlap.
 */
#include "generate/writer.h"

#include "generate/mould.h"
#include "generate/recipe.h"
#include "generate/trail.h"

enum { FLUSH_BYTES = 1 << 16, MOULD_MOVES = 256, USUAL_MARKUP = 48 };

/* What the holes of one setting are filled from: a recipe, with one load fewer. */
typedef struct {
  const char *bases[2]; /* of the extents that are values, and of those that are forms */
  xy_picker picker;     /* its count is 0 until the source is opened */
} filling;

/* What a hole has drawn: bytes, or if its length is XY_FORM the first segment of a form. */
typedef struct {
  const void *at;
  uint32_t length;
} choice;

struct xy_writer {
  xy_generator *generator;
  xy_arbiter *arbiter;
  xy_mould *mould;
  XY_VECTOR(filling) fillings; /* for each setting */
  XY_VECTOR(choice) choices;   /* for each hole */
  xy_rng chooser;              /* a stream of its own, so that no value depends on the batches */
  xy_draw draw;
  xy_buffer out;
  xy_output *output;
  xy_trail trail;
  size_t widest;         /* the room that any open source's value or form needs */
  bool has_waiting_text; /* the mould starts with its hole, and the trail has come to it */
};

xy_writer *xy_writer_new(xy_generator *generator) {
  xy_writer *writer = XY_NEW(generator->pool, xy_writer, 1);
  *writer = (xy_writer){generator, xy_arbiter_new(generator), xy_mould_new(generator),
                        .out = {.pool = generator->pool},
                        .trail = {generator->pool, .chain = &generator->chain}};
  return writer;
}

/* Are values drawn as a function would see them, and escaped afterwards? */
static inline bool is_raw(const xy_writer *writer) {
  return writer->generator->has_functions;
}

static xy_escaping escaping_of(const xy_writer *writer, const xy_hole *hole) {
  return writer->mould->markup.at[hole->offset] == '"' ? XY_IN_ATTRIBUTE
         : writer->generator->options.is_compact       ? XY_IN_LINE
                                                       : XY_IN_TEXT;
}

XY_RARE static bool open_source(xy_writer *writer, const xy_hole *hole) {
  uint32_t source = hole->setting / XY_PIECES;
  xy_escaping escaping = is_raw(writer) ? XY_RAW : escaping_of(writer, hole);
  xy_dist *dist = xy_arbiter_dist(writer->arbiter, source, escaping, writer->draw.error);
  const xy_recipe *recipe = NULL;
  for (xy_piece piece = 0; dist && piece < XY_PIECES; piece++) {
    if (!recipe || dist->pieces)
      recipe = xy_recipe_of(writer->generator->pool, dist->pieces ? dist->pieces[piece] : dist);
    writer->widest = XY_MAX(writer->widest, recipe->entries.widest);
    writer->fillings.at[xy_setting_of(source, piece)] =
        (filling){{recipe->picker.bytes, (const char *)recipe->segments.at}, recipe->picker};
  }
  return dist != NULL;
}

/* The markup ends in NUL, for this and for close_if_empty. What follows an attribute is of no
 * account. */
static bool choose(xy_writer *writer, uint32_t count) {
  xy_pool *pool = writer->generator->pool;
  XY_COVER(pool, writer->fillings, xy_setting_of(writer->generator->chain.sources.count, 0));
  XY_RESERVE(pool, writer->choices, count);
  const char *markup = xy_buffer_string(&writer->mould->markup);
  const filling *fillings = writer->fillings.at;
  const xy_hole *holes = writer->mould->holes.at;
  choice *choices = writer->choices.at;
  xy_rng rng = writer->chooser;
  for (size_t i = 0; i < count; i++) {
    bool precedes_child = markup[holes[i].offset + (size_t)1] != '/';
    const filling *own = &fillings[holes[i].setting + precedes_child];
    if (XY_UNLIKELY(own->picker.count == 0) && !open_source(writer, &holes[i]))
      return false;
    xy_extent drawn = xy_picker_draw(&own->picker, &rng);
    choices[i] = (choice){own->bases[drawn.length == XY_FORM] + drawn.start, drawn.length};
    __builtin_prefetch(choices[i].at);
  }
  writer->chooser = rng;
  return true;
}

/* The last byte stays, since it may be the '>' of an element that turns out to be empty. */
static inline bool flush_most(xy_writer *writer) {
  xy_buffer *out = &writer->out;
  if (out->length < FLUSH_BYTES || !writer->output)
    return true;
  xy_text bytes = {out->at, out->length - 1};
  bool ok = xy_output_write(writer->output, bytes, writer->draw.error);
  out->at[0] = out->at[bytes.length];
  out->length = 1;
  return ok;
}

/* After an empty value at `end`. If that is all its element holds, "<a></a>" becomes "<a/>".
 * Returns where the markup goes on. */
XY_RARE static const char *close_if_empty(const xy_hole *hole, const char *rest, char *end) {
  const char *tag = rest + strspn(rest, "\n ");
  if (hole->setting % XY_PIECES != xy_piece_of(false, false) || !xy_starts_with(tag, "</"))
    return rest;
  end[-1] = '/';
  return strchr(tag, '>');
}

/* The hot loop. Copies out the values of `count` holes, and before each the markup from `rest` on.
 * Returns the markup that is left, or NULL on an error. */
XY_INLINED const char *fill(xy_writer *writer, const char *rest, size_t first, size_t count) {
  const xy_mould *mould = writer->mould;
  const char *markup = mould->markup.at;
  const xy_hole *hole = mould->holes.at + first;
  xy_buffer *out = &writer->out;
  size_t room = mould->markup.length + USUAL_MARKUP + writer->widest;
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
  return fill(writer, writer->mould->markup.at, 0, count);
}

/* Follows the steps up to the next leaf and over it, or else to their end. */
static inline const uint32_t *follow(xy_writer *writer, const uint32_t *step, const uint32_t *end) {
  const xy_edge *edges = writer->generator->chain.edges.at;
  for (bool is_leaf = false; writer->draw.trail && !is_leaf && step < end; step++) {
    xy_trail_follow(&writer->trail, *step);
    is_leaf = edges[*step].bin >= XY_FIRST_SOURCE_BIN;
  }
  return step;
}

/* As `fill`, for values that functions may look at. Where there is a trail, the moves are steps. */
XY_APART static const char *fill_raw(xy_writer *writer, size_t count, const uint32_t *step,
                                     const uint32_t *end) {
  const char *markup = writer->mould->markup.at, *rest = markup;
  xy_buffer *out = &writer->out;
  for (size_t i = 0; i < count; i++) {
    const xy_hole *hole = &writer->mould->holes.at[i];
    if (i > 0 || !writer->has_waiting_text)
      step = follow(writer, step, end);
    size_t start = out->length + (size_t)(markup + hole->offset - rest);
    if (!(rest = fill(writer, rest, i, 1)))
      return NULL;
    if (writer->draw.trail)
      xy_trail_note(&writer->trail, (xy_text){out->at + start, out->length - start});
    xy_escape_tail(out, start, escaping_of(writer, hole));
    if (!flush_most(writer))
      return NULL;
  }
  follow(writer, step, end);
  return rest;
}

/* A text depends on the tag after it, so one that comes last waits for the next batch. */
static bool put_moves(xy_writer *writer, const uint32_t *moves, uint32_t count) {
  xy_mould *mould = writer->mould;
  xy_mould_add(mould, moves, count);
  xy_buffer_room(&mould->markup, USUAL_MARKUP);
  bool waits = mould->holes.count > 0 && XY_LAST(mould->holes).offset == mould->markup.length;
  uint32_t ready = mould->holes.count - waits;
  if (!choose(writer, ready))
    return false;
  const char *rest =
      is_raw(writer) ? fill_raw(writer, ready, moves, moves + count) : fill_escaped(writer, ready);
  if (!rest)
    return false;
  xy_put_bytes(&writer->out, rest, (size_t)(mould->markup.at + mould->markup.length - rest));
  if (waits)
    mould->holes.at[0] = (xy_hole){0, XY_LAST(mould->holes).setting};
  mould->holes.count = writer->has_waiting_text = waits;
  mould->markup.length = 0;
  return flush_most(writer);
}

static bool write_moves(void *self, const uint32_t *moves, uint32_t count, xy_error *error) {
  (void)error; /* the draw has it */
  for (uint32_t done = 0; done < count; done += MOULD_MOVES)
    if (!put_moves(self, moves + done, XY_MIN(count - done, MOULD_MOVES)))
      return false;
  return true;
}

/* Limits, constraints and scripts can force a transition that the chain gives no chance. If even
 * the root's is one, no skeleton can do better. */
static bool check_prefixes(void *self, const uint32_t *steps, uint32_t count, xy_error *error) {
  xy_chain *chain = self;
  for (uint32_t i = 0; i < count; i++) {
    const char *prefix = xy_chain_unbound_prefix(chain, steps[i]);
    if (!prefix)
      continue;
    bool is_root =
        xy_site_of(chain, chain->origins.at[steps[i]].node)->type == chain->schema->document;
    xy_error_set(
        error, is_root ? XY_FAILED : XY_INVALID,
        "%s a name with the prefix '%s' where the schema lets nothing declare it; give the "
        "root an attribute xmlns:%s",
        is_root ? "every document has" : "there is", prefix, prefix);
    return false;
  }
  return true;
}

bool xy_writer_write(xy_writer *writer, xy_skeleton *skeleton, uint64_t seed, xy_output *output,
                     xy_text *text, xy_error *error) {
  xy_trail *trail = writer->generator->needs_trail ? &writer->trail : NULL;
  writer->out.length = writer->mould->markup.length = 0;
  writer->mould->holes.count = writer->mould->depth = 0;
  writer->has_waiting_text = false;
  writer->output = output;
  writer->chooser = (xy_rng){xy_mix(seed, 3)};
  writer->draw = (xy_draw){{seed}, &writer->out, error, trail, writer->draw.document + 1};
  xy_trail_start(&writer->trail);
  xy_chain *chain = &writer->generator->chain;
  bool ok =
      (!chain->has_unbound_prefix || xy_skeleton_visit(skeleton, check_prefixes, chain, error)) &&
      xy_arbiter_begin(writer->arbiter, skeleton, seed, error) &&
      (trail ? xy_skeleton_visit : xy_skeleton_visit_moves)(skeleton, write_moves, writer, error);
  *text = xy_buffer_text(&writer->out);
  if (ok && output) {
    ok = xy_output_write(output, *text, error);
    text->length = 0;
  }
  return ok;
}
