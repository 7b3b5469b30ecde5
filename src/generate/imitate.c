/* Each form becomes a list of small distributions, to be drawn one after another. Traits may come
 * from an edited file, so one that makes no sense is passed over. */
#include "generate/imitate.h"

#include <stdlib.h>

#include "datatype/calendar.h"
#include "generate/prose.h"
#include "model/form.h"

typedef struct {
  uint64_t low, size, step;
} span;

typedef struct {
  xy_part part;
  xy_entries words; /* for a number, only the weights of its spans */
  XY_VECTOR(span) spans;
  xy_alias *columns;
  uint32_t column_count;
} slot;

/* A literal, and then a draw unless it ends the form. A long literal takes several. */
typedef struct {
  char literal[16];
  uint32_t length;
  xy_part_kind kind; /* XY_LITERAL for no draw */
  slot *slot;        /* NULL for none */
  xy_picker words;   /* of a slot for a word */
  bool is_last;
} segment;

typedef struct {
  XY_VECTOR(slot *) slots;
} template;

typedef struct {
  xy_dist dist;
  xy_alias *columns; /* whose outcomes are the first segments of forms */
  uint32_t column_count;
  XY_VECTOR(segment) segments;
  xy_prose *prose;
  xy_buffer literal; /* of the segment being made */
  xy_pool *pool;
  xy_escaping escaping;
  xy_table forms;
  XY_VECTOR(template) templates;
  xy_indices first_segments;
  XY_VECTOR(double) weights;
} imitation;

static void put_number(const slot *s, xy_draw *draw) {
  const span *in = &s->spans.at[xy_alias_draw(s->columns, s->column_count, &draw->rng)];
  uint64_t number = in->low + in->step * xy_random_below(&draw->rng, in->size);
  if (s->part.kind == XY_MOMENT)
    xy_put_moment(draw->out, s->part.layout, number);
  else
    xy_put_decimal(draw->out, number, s->part.whole, s->part.decimals);
}

static void put_code(const slot *s, xy_draw *draw) {
  xy_put_byte(draw->out, s->part.alphabet[xy_random_below(&draw->rng, s->part.number)]);
}

static bool draw_imitation(xy_dist *self, xy_draw *draw) {
  const imitation *m = (const imitation *)self;
  uint32_t drawn = m->column_count > 1 ? xy_alias_draw(m->columns, m->column_count, &draw->rng) : 0;
  for (const segment *next = &m->segments.at[drawn];; next++) {
    memcpy(xy_buffer_room(draw->out, sizeof next->literal), next->literal, sizeof next->literal);
    draw->out->length += next->length;
    if (next->is_last)
      return true;
    /* Tests are easier to predict than one call with many targets. */
    if (next->kind == XY_PROSE)
      xy_prose_put(m->prose, draw);
    else if (next->kind == XY_WORD)
      xy_pick(&next->words, draw);
    else if (next->kind == XY_CODE)
      put_code(next->slot, draw);
    else if (next->slot)
      put_number(next->slot, draw);
  }
}

/* Adds a segment, which starts with the literal in hand. */
static void add_segment(imitation *m, segment last) {
  xy_text rest = xy_buffer_text(&m->literal);
  for (; rest.length > sizeof last.literal; rest = xy_text_after(rest, sizeof last.literal)) {
    XY_PUSH(m->pool, m->segments, (segment){.length = sizeof last.literal});
    memcpy(XY_LAST(m->segments).literal, rest.at, sizeof last.literal);
  }
  memcpy(last.literal, rest.at, rest.length);
  last.length = (uint32_t)rest.length;
  XY_PUSH(m->pool, m->segments, last);
  m->literal.length = 0;
}

static void add_template(imitation *m, xy_text form, double weight) {
  xy_table_add(&m->forms, form, NULL);
  XY_PUSH(m->pool, m->first_segments, m->segments.count);
  template made = {0};
  for (xy_text rest = form; rest.length > 0;) {
    xy_part part = xy_form_next(&rest);
    if (part.kind == XY_LITERAL) {
      xy_put_escaped(&m->literal, part.text, m->escaping);
      continue;
    }
    slot *s = XY_NEW(m->pool, slot, 1);
    *s = (slot){.part = part, .words = {.bytes = {.pool = m->pool}}};
    if (part.kind != XY_CODE)
      XY_PUSH(m->pool, made.slots, s);
    add_segment(m, (segment){.kind = part.kind, .slot = s});
  }
  add_segment(m, (segment){.is_last = true});
  XY_PUSH(m->pool, m->templates, made);
  XY_PUSH(m->pool, m->weights, weight);
}

/* Takes a field and its space off a trait. */
static xy_text next_field(xy_text *trait) {
  xy_text field = {trait->at, strcspn(trait->at, " ")};
  size_t used = XY_MIN(field.length + 1, trait->length);
  *trait = xy_text_after(*trait, used);
  return field;
}

static uint64_t next_number(xy_text *trait) {
  return strtoull(next_field(trait).at, NULL, 10);
}

static slot *find_slot(const imitation *m, xy_text form, uint64_t number) {
  uint32_t found = xy_table_find(&m->forms, form);
  return found != XY_NONE && number < m->templates.at[found].slots.count
             ? m->templates.at[found].slots.at[number]
             : NULL;
}

static void add_span(imitation *m, slot *s, span added, double weight) {
  XY_PUSH(m->pool, s->spans, added);
  XY_PUSH(m->pool, s->words.weights, weight);
}

static void add_detail(imitation *m, xy_text trait, double weight, bool is_wide) {
  xy_text tag = next_field(&trait);
  if (xy_text_equal(tag, XY_TEXT("word"))) {
    uint64_t number = next_number(&trait);
    xy_text word = next_field(&trait);
    slot *s = find_slot(m, trait, number);
    if (s && s->part.kind == XY_WORD)
      xy_entries_add_word(&s->words, word, weight, m->escaping);
  } else if (xy_text_equal(tag, XY_TEXT("range"))) {
    uint64_t number = next_number(&trait), low = next_number(&trait), high = next_number(&trait);
    uint64_t step = next_number(&trait);
    slot *s = find_slot(m, trait, number);
    if (s && low <= high && high <= INT64_MAX && step > 0 &&
        (s->part.kind == XY_MOMENT || (s->part.kind == XY_NUMBER && !is_wide)))
      add_span(m, s, (span){low, (high - low) / step + 1, step}, weight);
  } else {
    xy_prose_add(m->prose, tag, trait, weight);
  }
}

/* Any number of the slot's width, or any moment of a recent decade. */
static span widest_span(const xy_part *part) {
  uint64_t size = 1, unit = part->layout && strchr(part->layout, 'h') ? 86400 : 1;
  if (part->layout)
    return (span){unit * (uint64_t)xy_day_number(2015, 1, 1), unit * 3650, 1};
  for (unsigned i = 0; i < part->whole + part->decimals; i++)
    size *= 10;
  return part->whole > 1 ? (span){size / 10, size - size / 10, 1} : (span){0, size, 1};
}

static void finish(imitation *m, segment *own) {
  slot *s = own->slot;
  if (own->kind == XY_PROSE) {
    xy_prose_finish(m->prose);
  } else if (own->kind == XY_CODE) {
    s->part.number = strlen(s->part.alphabet);
  } else if (own->kind == XY_WORD) {
    if (s->words.weights.count == 0)
      xy_entries_add_word(&s->words, XY_TEXT("~xxxxx"), 1, m->escaping);
    own->words = xy_dist_table(&s->words)->picker;
  } else {
    if (s->spans.count == 0)
      add_span(m, s, widest_span(&s->part), 1);
    s->columns = XY_NEW(m->pool, xy_alias, s->spans.count);
    s->column_count = xy_alias_fill(m->pool, s->columns, s->words.weights.at, s->spans.count);
  }
}

xy_dist *xy_dist_imitation(xy_pool *pool, const xy_bag *traits, bool is_wide, xy_escaping escaping,
                           double *weight) {
  imitation *m = XY_NEW(pool, imitation, 1);
  *m = (imitation){{.draw = draw_imitation},
                   .prose = xy_prose_new(pool, escaping, is_wide),
                   {.pool = pool},
                   pool,
                   escaping,
                   xy_table_in(pool)};
  *weight = 0;
  for (uint32_t i = 0; i < xy_bag_size(traits); i++) {
    xy_text trait = xy_bag_key(traits, i);
    if (!xy_starts_with(trait.at, "form ") || traits->counts.at[i] == 0)
      continue;
    next_field(&trait);
    add_template(m, trait, (double)traits->counts.at[i]);
    *weight += (double)traits->counts.at[i];
  }
  if (m->templates.count == 0)
    return NULL;
  for (uint32_t i = 0; i < xy_bag_size(traits); i++)
    add_detail(m, xy_bag_key(traits, i), (double)traits->counts.at[i], is_wide);
  XY_EACH (next, m->segments)
    if (next->slot)
      finish(m, next);
  m->columns = XY_NEW(pool, xy_alias, m->weights.count);
  m->column_count = xy_alias_fill(pool, m->columns, m->weights.at, m->weights.count);
  xy_alias_rename(m->columns, m->column_count, m->first_segments.at);
  return &m->dist;
}
