/* The markup of a move (skeleton/stride.h) is put together from its steps once, and from then on
 * copied from a cache. The stride that opens id, has its text and closes it is cached as
 *
 *   markup "<id></id>", one hole at offset 4, no change of depth
 *
 * Indentation is part of the markup, so an indented move is cached only for the depth at which
 * it is first met. At any other depth it is put together from its steps each time. */
#include "generate/write/template.h"

enum { BLOCK = 64, DEEPEST_INDENT = 60 };

/* What a move adds to the template. */
typedef struct {
  xy_hole holes[XY_STRIDE_LEAVES]; /* with offsets from the start of its markup */
  uint32_t offset, length;         /* of its markup, in `texts` */
  uint32_t depth_mask;             /* all ones if it suits every depth, else 0 */
  uint32_t key;                    /* see key_of; 0 in the blank one */
  uint32_t descent;                /* its change of depth, modulo 2^32 */
  uint32_t hole_count;
} cached_move;

/* The markup of one edge, before indentation. */
typedef struct {
  uint32_t text;       /* its number in `texts`, plus 1; 0 until it is made */
  uint32_t line_break; /* an offset in that, or XY_NONE */
} tag;

typedef struct {
  xy_template template;
  xy_skeleton_factory *factory;
  xy_style style;
  XY_VECTOR(cached_move) moves; /* the first is blank */
  xy_indices places;            /* in those; for each edge two, its own and its stride's */
  XY_VECTOR(tag) tags;          /* for each edge */
  xy_table texts;               /* moves share their markup, so that it stays in the cache */
} builder;

xy_template *xy_template_new(xy_skeleton_factory *factory, xy_style style) {
  builder *b = XY_NEW(factory->pool, builder, 1);
  *b = (builder){
      {.markup = {.pool = factory->pool}}, factory, style, .texts = xy_table_in(factory->pool)};
  XY_PUSH(factory->pool, b->moves, (cached_move){0});
  return &b->template;
}

static inline uint32_t cache_index(uint32_t move) {
  return move << 1 | move >> 31;
}

static inline uint32_t key_of(const cached_move *own, uint32_t depth) {
  return (depth + 1) | own->depth_mask;
}

/* Adds the template's markup from `start` on to `texts`, and returns its number there. A whole
 * BLOCK can be read from any text. */
static uint32_t intern_markup(builder *b, size_t start) {
  xy_text added = xy_text_after(xy_buffer_text(&b->template.markup), start);
  uint32_t number = xy_table_add(&b->texts, added, NULL);
  xy_buffer_room(&b->texts.keys, BLOCK);
  return number;
}

XY_RARE static void make_tag(builder *b, uint32_t edge) {
  xy_buffer *markup = &b->template.markup;
  size_t start = markup->length;
  uint32_t line_break = xy_put_markup(markup, &b->factory->chain, b->style, edge);
  b->tags.at[edge] = (tag){intern_markup(b, start) + 1, line_break};
  markup->length = start;
}

static void add_hole(builder *b, uint32_t edge) {
  const xy_chain *chain = &b->factory->chain;
  const xy_edge_origin *origin = &chain->origins.at[edge];
  xy_piece piece = xy_piece_of(!chain->spots.at[origin->node].is_tag_open, false);
  XY_PUSH(chain->pool, b->template.holes,
          (xy_hole){(uint32_t)b->template.markup.length,
                    xy_hole_kind(chain->edges.at[edge].bin - XY_FIRST_SOURCE_BIN, piece)});
  if (origin->transition->kind == XY_ATTRIBUTE)
    xy_put_byte(&b->template.markup, '"');
}

/* Returns whether it is indented. */
static bool add_step(builder *b, uint32_t number) {
  const xy_edge *edge = &b->factory->chain.edges.at[number];
  const tag *own = &b->tags.at[number];
  if (!own->text)
    make_tag(b, number);
  xy_buffer *markup = &b->template.markup;
  xy_text text = xy_table_key(&b->texts, own->text - 1);
  if (own->line_break != XY_NONE) {
    size_t width = 2 * (size_t)XY_MIN(b->template.depth - (edge->descent < 0), DEEPEST_INDENT);
    xy_put_padded(markup, text.at, own->line_break);
    xy_put_byte(markup, '\n');
    memset(xy_buffer_room(markup, width), ' ', width);
    markup->length += width;
    text = xy_text_after(text, own->line_break);
  }
  xy_put_padded(markup, text.at, text.length);
  if (edge->bin >= XY_FIRST_SOURCE_BIN)
    add_hole(b, number);
  b->template.depth += (uint32_t)edge->descent;
  return own->line_break != XY_NONE;
}

/* Adds a move step by step, and keeps the result if the move is new. */
static void add_slowly(builder *b, uint32_t move) {
  xy_template *template = &b->template;
  uint32_t start = (uint32_t) template->markup.length, first_hole = template->holes.count;
  uint32_t depth = template->depth, steps[XY_STRIDE_STEPS];
  uint32_t count = xy_steps_of_move(&b->factory->chain, b->factory->strides.at, move, steps);
  bool is_indented = false;
  for (uint32_t i = 0; i < count; i++)
    is_indented |= add_step(b, steps[i]);
  if (b->places.at[cache_index(move)] != 0 || !b->factory->options.has_fast_paths)
    return;
  uint32_t text = intern_markup(b, start);
  b->places.at[cache_index(move)] = b->moves.count;
  XY_COVER(b->factory->pool, b->moves, b->places.at[cache_index(move)]);
  cached_move *own = &XY_LAST(b->moves);
  *own = (cached_move){.offset = (uint32_t)b->texts.entries.at[text].offset,
                       .length = b->texts.entries.at[text].length,
                       .depth_mask = is_indented ? 0 : UINT32_MAX,
                       .descent = template->depth - depth};
  own->key = key_of(own, depth);
  for (const xy_hole *hole = template->holes.at + first_hole;
       hole < template->holes.at + template->holes.count; hole++)
    own->holes[own->hole_count++] = (xy_hole){hole->offset - start, hole->kind};
}

/* Copies a move's holes, and adds `offset` to each. It copies the unused ones too, so that the
 * whole is two vector additions and no branch. */
static inline void put_holes(xy_hole *holes, const cached_move *own, uint32_t offset) {
  typedef uint64_t pair __attribute__((vector_size(16), aligned(4), may_alias));
  uint64_t shift;
  memcpy(&shift, &(xy_hole){offset, 0}, sizeof shift);
  for (size_t i = 0; i < XY_STRIDE_LEAVES; i += 2)
    *(pair *)&holes[i] = *(const pair *)&own->holes[i] + shift;
}

/* The hot loop. Returns the first move that is not cached for the present depth, or `end`. */
static const uint32_t *add_quickly(builder *b, const uint32_t *move, const uint32_t *end) {
  xy_template *template = &b->template;
  size_t room = (size_t)(end - move) * BLOCK;
  XY_RESERVE(template->markup.pool, template->holes,
             template->holes.count + (size_t)(end - move) * XY_STRIDE_LEAVES);
  const cached_move *moves = b->moves.at;
  const uint32_t *places = b->places.at;
  const char *texts = b->texts.keys.at;
  uint32_t length = (uint32_t) template->markup.length, depth = template->depth;
  char *markup = xy_buffer_room(&template->markup, room) - length;
  xy_hole *holes = template->holes.at + template->holes.count;
  for (; move < end; move++) {
    const cached_move *own = &moves[places[cache_index(*move)]];
    if (XY_UNLIKELY(own->key != key_of(own, depth)))
      break;
    put_holes(holes, own, length);
    memcpy(markup + length, texts + own->offset, BLOCK);
    if (XY_UNLIKELY(own->length > BLOCK)) {
      template->markup.length = length;
      markup = xy_buffer_room(&template->markup, room + own->length) - length;
      memcpy(markup + length, texts + own->offset, own->length);
    }
    holes += own->hole_count;
    length += own->length;
    depth += own->descent;
  }
  template->markup.length = length;
  template->holes.count = (uint32_t)(holes - template->holes.at);
  template->depth = depth;
  return move;
}

void xy_template_add(xy_template *template, const uint32_t *moves, uint32_t count) {
  builder *b = (builder *)template;
  const xy_chain *chain = &b->factory->chain;
  XY_COVER(chain->pool, b->places, 2 * chain->edges.count - 1);
  XY_COVER(chain->pool, b->tags, chain->edges.count - 1);
  for (const uint32_t *end = moves + count; (moves = add_quickly(b, moves, end)) < end;)
    add_slowly(b, *moves++);
}
