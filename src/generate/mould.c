/* The markup of a move is made once, and from then on copied in one fixed block, holes and all. An
 * indented move is made for the depth at which it is first met. At any other it is put together
 * from its steps. */
#include "generate/mould.h"

#include "generate/markup.h"

enum { BLOCK = 64, DEEPEST_INDENT = 60 };

/* What a move adds to the mould. */
typedef struct {
  xy_hole holes[XY_STRIDE_LEAVES]; /* with offsets from the start of its markup */
  uint32_t offset, length;         /* of that, in `texts` */
  uint32_t ignored;                /* the bits of the depth that do not matter: all, or none */
  uint32_t key;                    /* see key_of; 0 until it is made */
  uint32_t descent;                /* modulo 2^32 */
  uint32_t hole_count;
} stamp;

/* The markup of one edge, before indentation. */
typedef struct {
  uint32_t text;       /* its number in `texts`, plus 1; 0 until it is made */
  uint32_t line_break; /* an offset in that, or XY_NONE */
} tag;

typedef struct {
  xy_mould mould;
  xy_generator *generator;
  XY_VECTOR(stamp) stamps; /* for each edge, two: its own and its stride's */
  XY_VECTOR(tag) tags;     /* for each edge */
  xy_table texts;          /* moves share their markup, so that it stays in the cache */
} moulder;

xy_mould *xy_mould_new(xy_generator *generator) {
  moulder *m = XY_NEW(generator->pool, moulder, 1);
  *m = (moulder){
      {.markup = {.pool = generator->pool}}, generator, .texts = xy_table_in(generator->pool)};
  return &m->mould;
}

static inline uint32_t stamp_number(uint32_t move) {
  return move << 1 | move >> 31;
}

static inline uint32_t key_of(const stamp *own, uint32_t depth) {
  return (depth + 1) | own->ignored;
}

/* Enters the end of the mould's markup in `texts`. */
static uint32_t share(moulder *m, size_t start) {
  xy_text added = xy_text_after(xy_buffer_text(&m->mould.markup), start);
  uint32_t number = xy_table_add(&m->texts, added, NULL);
  xy_buffer_room(&m->texts.keys, BLOCK);
  return number;
}

XY_RARE static void make_tag(moulder *m, uint32_t edge) {
  xy_buffer *markup = &m->mould.markup;
  size_t start = markup->length;
  uint32_t line_break = xy_put_markup(markup, m->generator, edge);
  m->tags.at[edge] = (tag){share(m, start) + 1, line_break};
  markup->length = start;
}

static void add_hole(moulder *m, uint32_t edge) {
  const xy_chain *chain = &m->generator->chain;
  const xy_edge_origin *origin = &chain->origins.at[edge];
  xy_piece piece = xy_piece_of(!chain->spots.at[origin->node].is_tag_open, false);
  XY_PUSH(chain->pool, m->mould.holes,
          (xy_hole){(uint32_t)m->mould.markup.length,
                    xy_setting_of(chain->edges.at[edge].bin - XY_FIRST_SOURCE_BIN, piece)});
  if (origin->transition->kind == XY_ATTRIBUTE)
    xy_put_byte(&m->mould.markup, '"');
}

/* Returns whether it is indented. */
static bool add_step(moulder *m, uint32_t number) {
  const xy_edge *edge = &m->generator->chain.edges.at[number];
  const tag *own = &m->tags.at[number];
  if (!own->text)
    make_tag(m, number);
  xy_buffer *markup = &m->mould.markup;
  xy_text text = xy_table_key(&m->texts, own->text - 1);
  if (own->line_break != XY_NONE) {
    size_t width = 2 * (size_t)XY_MIN(m->mould.depth - (edge->descent < 0), DEEPEST_INDENT);
    xy_put_padded(markup, text.at, own->line_break);
    xy_put_byte(markup, '\n');
    memset(xy_buffer_room(markup, width), ' ', width);
    markup->length += width;
    text = xy_text_after(text, own->line_break);
  }
  xy_put_padded(markup, text.at, text.length);
  if (edge->bin >= XY_FIRST_SOURCE_BIN)
    add_hole(m, number);
  m->mould.depth += (uint32_t)edge->descent;
  return own->line_break != XY_NONE;
}

/* Adds a move step by step, and keeps the result if the move is new. */
static void add_slowly(moulder *m, uint32_t move) {
  xy_mould *mould = &m->mould;
  uint32_t start = (uint32_t)mould->markup.length, first_hole = mould->holes.count;
  uint32_t depth = mould->depth, steps[XY_STRIDE_STEPS];
  uint32_t count = xy_spell_move(&m->generator->chain, m->generator->strides.at, move, steps);
  bool is_indented = false;
  for (uint32_t i = 0; i < count; i++)
    is_indented |= add_step(m, steps[i]);
  stamp *own = &m->stamps.at[stamp_number(move)];
  if (own->key != 0)
    return;
  uint32_t text = share(m, start);
  *own = (stamp){.offset = (uint32_t)m->texts.entries.at[text].offset,
                 .length = m->texts.entries.at[text].length,
                 .ignored = is_indented ? 0 : UINT32_MAX,
                 .descent = mould->depth - depth};
  own->key = key_of(own, depth);
  for (const xy_hole *hole = mould->holes.at + first_hole;
       hole < mould->holes.at + mould->holes.count; hole++)
    own->holes[own->hole_count++] = (xy_hole){hole->offset - start, hole->setting};
}

/* Each hole is added to as one word, which makes two vector additions of it. */
static inline void put_holes(xy_hole *holes, const stamp *own, uint32_t offset) {
  typedef uint64_t pair __attribute__((vector_size(16), aligned(4), may_alias));
  uint64_t shift;
  memcpy(&shift, &(xy_hole){offset, 0}, sizeof shift);
  for (size_t i = 0; i < XY_STRIDE_LEAVES; i += 2)
    *(pair *)&holes[i] = *(const pair *)&own->holes[i] + shift;
}

/* The hot loop. Returns the first move whose stamp does not serve, or `end`. */
static const uint32_t *add_quickly(moulder *m, const uint32_t *move, const uint32_t *end) {
  xy_mould *mould = &m->mould;
  size_t room = (size_t)(end - move) * BLOCK;
  XY_RESERVE(mould->markup.pool, mould->holes,
             mould->holes.count + (size_t)(end - move) * XY_STRIDE_LEAVES);
  const stamp *stamps = m->stamps.at;
  const char *texts = m->texts.keys.at;
  uint32_t length = (uint32_t)mould->markup.length, depth = mould->depth;
  char *markup = xy_buffer_room(&mould->markup, room) - length;
  xy_hole *holes = mould->holes.at + mould->holes.count;
  for (; move < end; move++) {
    const stamp *own = &stamps[stamp_number(*move)];
    if (XY_UNLIKELY(own->key != key_of(own, depth)))
      break;
    put_holes(holes, own, length);
    memcpy(markup + length, texts + own->offset, BLOCK);
    if (XY_UNLIKELY(own->length > BLOCK)) {
      mould->markup.length = length;
      markup = xy_buffer_room(&mould->markup, room + own->length) - length;
      memcpy(markup + length, texts + own->offset, own->length);
    }
    holes += own->hole_count;
    length += own->length;
    depth += own->descent;
  }
  mould->markup.length = length;
  mould->holes.count = (uint32_t)(holes - mould->holes.at);
  mould->depth = depth;
  return move;
}

void xy_mould_add(xy_mould *mould, const uint32_t *moves, uint32_t count) {
  moulder *m = (moulder *)mould;
  const xy_chain *chain = &m->generator->chain;
  XY_COVER(chain->pool, m->stamps, 2 * chain->edges.count - 1);
  XY_COVER(chain->pool, m->tags, chain->edges.count - 1);
  for (const uint32_t *end = moves + count; (moves = add_quickly(m, moves, end)) < end;)
    add_slowly(m, *moves++);
}
