/* Each form (model/values/form.h) becomes a sequence of literals and small distributions in a
 * recipe (recipe.h). Traits may come from an edited file, so one that makes no sense is passed
 * over. */
#include "generate/value/imitate.h"

#include <stdlib.h>

#include "base/digits.h"
#include "datatype/calendar.h"
#include "generate/value/prose.h"
#include "generate/value/recipe.h"
#include "generate/value/tape.h"
#include "model/values/form.h"
#include "model/values/traits.h"

typedef struct {
  uint64_t low, size, step;
} span;

/* What the traits say of one place in a form. */
typedef struct {
  xy_part_kind kind;
  xy_entries words; /* for a number, only the weights of its spans */
  XY_VECTOR(span) spans;
} slot;

typedef struct {
  xy_pool *pool, *scratch;
  xy_escaping escaping;
  xy_prose *prose;
  xy_bag forms;
  xy_indices first_slots; /* of each form, and then of the next */
  XY_VECTOR(slot) slots;
} imitator;

/* A distribution of numbers, or of dates and times, over weighted spans. */
typedef struct {
  xy_dist dist;
  const span *spans;
  xy_alias *columns;
  uint32_t column_count;
  unsigned whole, decimals;
  xy_stencil stencil;
} spread;

typedef struct {
  xy_dist dist;
  xy_text alphabet;
} code;

static inline uint64_t draw_in_spans(const spread *s, xy_rng *rng) {
  const span *in = &s->spans[xy_alias_draw(s->columns, s->column_count, rng)];
  return in->low + in->step * xy_random_below(rng, in->size);
}

static char *write_integer(xy_dist *self, xy_draw *draw, char *at) {
  const spread *s = (const spread *)self;
  return xy_write_number(at, draw_in_spans(s, &draw->rng), s->whole);
}

static char *write_decimal(xy_dist *self, xy_draw *draw, char *at) {
  const spread *s = (const spread *)self;
  return xy_write_decimal(at, draw_in_spans(s, &draw->rng), s->whole, s->decimals);
}

static char *write_moment(xy_dist *self, xy_draw *draw, char *at) {
  const spread *s = (const spread *)self;
  return xy_write_moment(at, &s->stencil, draw_in_spans(s, &draw->rng));
}

static char *write_code(xy_dist *self, xy_draw *draw, char *at) {
  xy_text alphabet = ((const code *)self)->alphabet;
  *at = alphabet.at[xy_random_below(&draw->rng, alphabet.length)];
  return at + 1;
}

static bool is_slot(const xy_part *part) {
  return part->kind != XY_LITERAL && part->kind != XY_CODE;
}

static void add_form(imitator *m, xy_text form, uint64_t count) {
  xy_bag_add(&m->forms, form, count);
  while (form.length > 0) {
    xy_part part = xy_form_next(&form);
    if (is_slot(&part))
      XY_PUSH(m->scratch, m->slots, (slot){part.kind, .words = {.bytes = {.pool = m->pool}}});
  }
  XY_PUSH(m->scratch, m->first_slots, m->slots.count);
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

static slot *find_slot(const imitator *m, xy_text form, uint64_t number) {
  uint32_t found = xy_table_find(&m->forms.keys, form);
  const uint32_t *first = found == XY_NONE ? NULL : &m->first_slots.at[found];
  return first && number < first[1] - first[0] ? &m->slots.at[first[0] + number] : NULL;
}

static void add_span(imitator *m, slot *s, span added, double weight) {
  XY_PUSH(m->pool, s->spans, added);
  XY_PUSH(m->pool, s->words.weights, weight);
}

static void add_detail(imitator *m, xy_text trait, double weight, bool is_wide) {
  xy_text tag = next_field(&trait);
  if (xy_text_equal(tag, XY_TEXT("word"))) {
    uint64_t number = next_number(&trait);
    xy_text word = next_field(&trait);
    slot *s = find_slot(m, trait, number);
    if (s && s->kind == XY_WORD)
      xy_entries_add_word(&s->words, word, weight, m->escaping, is_wide);
  } else if (xy_text_equal(tag, XY_TEXT("range"))) {
    uint64_t number = next_number(&trait), low = next_number(&trait), high = next_number(&trait);
    uint64_t step = next_number(&trait);
    slot *s = find_slot(m, trait, number);
    if (s && low <= high && high <= INT64_MAX && step > 0 &&
        (s->kind == XY_MOMENT || (s->kind == XY_NUMBER && !is_wide)))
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

static xy_dist *spread_of(imitator *m, slot *s, const xy_part *part) {
  if (s->spans.count == 0)
    add_span(m, s, widest_span(part), 1);
  spread made = {{xy_draw_by_writing,
                  part->layout     ? write_moment
                  : part->decimals ? write_decimal
                                   : write_integer,
                  .widest = 2 * (size_t)XY_MOST_DIGITS},
                 s->spans.at,
                 XY_NEW(m->pool, xy_alias, s->spans.count),
                 .whole = part->whole,
                 .decimals = part->decimals};
  made.column_count = xy_alias_fill(m->pool, made.columns, s->words.weights.at, s->spans.count);
  if (part->layout)
    made.stencil = xy_stencil_of(part->layout);
  return xy_copy(m->pool, &made, 1, sizeof made);
}

static xy_dist *dist_of(imitator *m, slot *s, const xy_part *part) {
  if (part->kind == XY_PROSE)
    return xy_prose_finish(m->prose);
  if (part->kind != XY_WORD)
    return spread_of(m, s, part);
  if (s->words.weights.count == 0)
    xy_entries_add_word(&s->words, XY_TEXT("~xxxxx"), 1, m->escaping, false);
  return xy_dist_words(&s->words);
}

static xy_dist *make_recipe(imitator *m) {
  xy_recipe *recipe = xy_recipe_new(m->pool);
  uint32_t slots = 0;
  for (uint32_t i = 0; i < xy_bag_size(&m->forms); i++) {
    for (xy_text rest = xy_bag_key(&m->forms, i); rest.length > 0;) {
      xy_part part = xy_form_next(&rest);
      if (is_slot(&part)) {
        xy_recipe_add_part(recipe, dist_of(m, &m->slots.at[slots++], &part));
      } else if (part.kind == XY_CODE) {
        code made = {{xy_draw_by_writing, write_code, .widest = 1}, xy_text_of(part.alphabet)};
        xy_recipe_add_part(recipe, xy_copy(m->pool, &made, 1, sizeof made));
      } else {
        xy_recipe_add_literal(recipe, part.text, m->escaping);
      }
    }
    xy_recipe_end_form(recipe, (double)m->forms.counts.at[i]);
  }
  return xy_recipe_finish(recipe);
}

xy_dist *xy_dist_imitation(xy_pool *pool, const xy_bag *traits, bool is_wide, xy_escaping escaping,
                           double *weight) {
  xy_pool *scratch = xy_pool_new(pool);
  imitator m = {pool, scratch, escaping, xy_prose_new(pool, escaping, is_wide),
                .forms = xy_bag_in(scratch)};
  XY_PUSH(scratch, m.first_slots, 0);
  *weight = 0;
  for (uint32_t i = 0; i < xy_bag_size(traits); i++) {
    xy_text trait = xy_bag_key(traits, i);
    if (!xy_starts_with(trait.at, "form ") || traits->counts.at[i] == 0)
      continue;
    next_field(&trait);
    add_form(&m, trait, traits->counts.at[i]);
    *weight += (double)traits->counts.at[i];
  }
  for (uint32_t i = 0; *weight > 0 && i < xy_bag_size(traits); i++)
    add_detail(&m, xy_bag_key(traits, i), (double)traits->counts.at[i], is_wide);
  xy_dist *imitation = *weight > 0 ? make_recipe(&m) : NULL;
  xy_pool_free(scratch);
  return imitation;
}

/* Each writing system is imitated by itself, so that no value is half Greek and half Korean. */
xy_dist *xy_dist_like(xy_pool *pool, const xy_bag *rare, const xy_bag *stored_traits,
                      xy_escaping escaping, double *weight) {
  xy_pool *scratch = rare->keys.keys.pool;
  xy_table scripts = xy_table_in(scratch);
  XY_VECTOR(xy_bag) groups = {0};
  uint32_t script = 0;
  xy_table_add(&scripts, XY_KEY(script), NULL);
  XY_PUSH(scratch, groups, xy_bag_in(scratch));
  for (uint32_t i = 0; i < xy_bag_size(rare); i++) {
    script = xy_script_of(xy_bag_key(rare, i));
    uint32_t group = xy_table_add(&scripts, XY_KEY(script), NULL);
    if (group == groups.count)
      XY_PUSH(scratch, groups, xy_bag_in(scratch));
    xy_bag_add(&groups.at[group], xy_bag_key(rare, i), 1);
  }
  xy_dist **parts = XY_NEW(scratch, xy_dist *, groups.count);
  double *weights = XY_NEW(scratch, double, groups.count);
  uint32_t count = 0;
  XY_EACH (group, groups) {
    xy_bag traits = xy_bag_in(scratch);
    if (group == groups.at)
      xy_bag_merge(&traits, stored_traits);
    xy_traits_add(&traits, &(xy_held_bag){.bag = *group}, &XY_NO_SECRECY);
    parts[count] = xy_dist_imitation(pool, &traits, false, escaping, &weights[count]);
    *weight += weights[count];
    count += parts[count] != NULL;
  }
  return count > 1 ? xy_dist_mixture(pool, parts, weights, count) : parts[0];
}
