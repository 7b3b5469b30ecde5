/* Funds from automata. The facets of a demand make one term, and a shape leaves one spelling of
 * each value in it. Where no shape fits the patterns, or no automaton the bounds, a bounded search
 * fills a table with spellings that pass. */
#include "base/limits.h"
#include "domain/canonical.h"
#include "domain/language.h"
#include "domain/value_set.h"

enum { EXEMPLARS = 12, VARIETY = 8, SHORTEST_TRIED = 256 };

typedef struct {
  xy_value_set fund;
  xy_enumerator *speller;
  xy_term term;
} spelled;

static void put_spelling(xy_value_set *self, uint64_t number, xy_buffer *out) {
  xy_enumerator_put_nth(((spelled *)self)->speller, number, out);
}

static void put_appealing(xy_value_set *self, xy_rng *rng, xy_buffer *out) {
  xy_enumerator_put_random(((spelled *)self)->speller, rng, out);
}

static void put_even(xy_value_set *self, xy_rng *rng, xy_buffer *out) {
  xy_enumerator_put_even(((spelled *)self)->speller, rng, out);
}

static spelled *spell(xy_domain_builder *s, const xy_demand *demand, xy_term term) {
  uint64_t min, max;
  xy_demand_lengths(demand, XY_TEXTUAL, &min, &max);
  xy_enumerator *speller = xy_enumerator_new(demand->pool, s->terms, term, min, max);
  s->has_overflowed |= !speller;
  spelled *made = XY_NEW(demand->pool, spelled, 1);
  *made = (spelled){{speller ? xy_enumerator_size(speller) : 0, put_spelling,
                     xy_kind_is_ordered(xy_demand_lead(demand)->kind) ? put_even : put_appealing},
                    speller,
                    term};
  return made;
}

static spelled *spell_within(xy_domain_builder *s, const xy_demand *demand, xy_term a, xy_term b) {
  return spell(s, demand, xy_term_and(s->terms, b, a));
}

static void discard(spelled *unwanted) {
  xy_enumerator_free(unwanted->speller);
  xy_release(unwanted);
}

/* The part of a fund that the first wish leaves some variety in, or NULL. */
static xy_value_set *wished_for(xy_domain_builder *s, const xy_demand *demand, const spelled *all,
                                const char *const *wishes, uint64_t variety) {
  for (; *wishes; wishes++) {
    spelled *some = spell_within(s, demand, all->term, xy_builtin_term(s, "%s", *wishes));
    if (some->fund.size >= XY_MIN(all->fund.size, variety))
      return &some->fund;
    discard(some);
  }
  return NULL;
}

static xy_value_set *foremost_first(xy_domain_builder *s, const xy_demand *demand, spelled *all) {
  const char *pattern = xy_shape_foremost(xy_demand_lead(demand)->kind);
  if (!pattern || all->fund.size <= XY_MAX_VALUE_SEARCH)
    return &all->fund;
  xy_term foremost = xy_builtin_term(s, "%s", pattern);
  xy_value_set *first = &spell_within(s, demand, all->term, foremost)->fund;
  if (first->size == 0 || first->size == XY_INFINITE)
    return first->size ? first : &all->fund;
  xy_value_set *rest = &spell_within(s, demand, all->term, xy_term_not(s->terms, foremost))->fund;
  return xy_value_set_chain(demand->pool, first, rest);
}

/* Puts the plainest values of a fund forward. */
static xy_value_set *arrange(xy_domain_builder *s, const xy_demand *demand, spelled *all) {
  static const char *const printable[] = {"[ -~]+", NULL};
  if (all->fund.size == 0)
    return &all->fund;
  const char *const *wishes = xy_shape_wishes(xy_demand_lead(demand)->kind);
  xy_value_set *drawn = xy_enumerator_is_printable(all->speller)
                            ? wished_for(s, demand, all, wishes, VARIETY)
                            : wished_for(s, demand, all, printable, 1);
  drawn = drawn ? drawn : &all->fund;
  return xy_value_set_drawing(demand->pool, foremost_first(s, demand, all), &drawn, 1);
}

/* Tries every spelling when there are few, and else the shortest and a sample. */
static void search(xy_domain_builder *s, xy_value_set *table, xy_value_set *candidates) {
  bool is_few = candidates->size <= XY_MAX_VALUE_SEARCH;
  xy_buffer spelling = {.pool = s->scratch};
  xy_rng rng = {0};
  for (uint64_t i = 0; i < XY_MIN(candidates->size, XY_MAX_VALUE_SEARCH); i++) {
    spelling.length = 0;
    if (is_few || i < SHORTEST_TRIED)
      candidates->put_nth(candidates, i, &spelling);
    else
      candidates->put_random(candidates, &rng, &spelling);
    xy_value_set_offer(table, xy_buffer_text(&spelling));
  }
}

/* Values that a sample is unlikely to hit. */
static void offer_landmarks(const xy_demand *demand, xy_value_set *table) {
  static const char *const specials[] = {"INF", "-INF", "NaN"};
  XY_EACH (type, demand->types)
    for (const xy_endpoint *bound = (*type)->bounds; bound; bound = bound->next)
      xy_value_set_offer(table, xy_text_of(bound->text));
  for (size_t i = 0; i < XY_COUNT(specials) && xy_kind_is_real(xy_demand_lead(demand)->kind); i++)
    xy_value_set_offer(table, xy_text_of(specials[i]));
}

static void take_exemplars(xy_domain_builder *s, xy_value_set *fund) {
  xy_buffer spelling = {.pool = s->scratch};
  xy_rng rng = {0};
  xy_table_clear(&s->exemplars);
  for (unsigned i = 0; i < EXEMPLARS && fund->size > 0; i++, spelling.length = 0) {
    if (i == 0)
      fund->put_nth(fund, 0, &spelling);
    else
      fund->put_random(fund, &rng, &spelling);
    for (xy_text rest = xy_buffer_text(&spelling), word; xy_text_next_word(&rest, &word);)
      xy_table_add(&s->exemplars, word, NULL);
  }
}

/* A later shape is less plain, so it must hold a good deal more to win. */
static spelled *best_shape(xy_domain_builder *s, xy_demand *demand, spelled *all) {
  const xy_datatype *lead = xy_demand_lead(demand);
  xy_indices shapes = {0};
  XY_PUSH(s->scratch, shapes, xy_shape_canonical(s, lead));
  take_exemplars(s, &all->fund);
  for (uint32_t i = 0; i < xy_table_count(&s->exemplars); i++)
    if (xy_demand_allows(demand, xy_table_key(&s->exemplars, i), NULL))
      xy_shapes_like(s, lead, xy_table_key(&s->exemplars, i), &shapes);
  spelled *best = spell_within(s, demand, all->term, shapes.at[0]);
  for (uint32_t i = 1; i < shapes.count && best->fund.size != XY_INFINITE; i++) {
    spelled *other = spell_within(s, demand, all->term, shapes.at[i]);
    bool is_better = other->fund.size > best->fund.size;
    discard(is_better ? best : other);
    best = is_better ? other : best;
  }
  return best;
}

static bool is_sound(const xy_demand *demand) {
  XY_EACH (type, demand->types)
    if (xy_language_is_unsound(*type))
      return false;
  return true;
}

static xy_value_set *by_shape_or_search(xy_domain_builder *s, xy_demand *demand) {
  spelled *loose = spell(s, demand, xy_language_of(s, demand, XY_LOOSELY));
  take_exemplars(s, &loose->fund);
  spelled *strict = spell(s, demand, xy_language_of(s, demand, XY_STRICTLY));
  bool may_shape = strict->fund.size > XY_MAX_VALUE_SEARCH && is_sound(demand);
  spelled *shaped = may_shape ? best_shape(s, demand, strict) : spell(s, demand, XY_NOTHING);
  xy_value_set *table = xy_value_set_table(demand);
  if (shaped->fund.size < VARIETY) {
    search(s, table, &shaped->fund);
    if (table->size == 0 || !xy_kind_layout(xy_demand_lead(demand)->kind))
      search(s, table, &strict->fund);
    if (table->size == 0)
      offer_landmarks(demand, table);
    if (table->size == 0)
      search(s, table, &loose->fund);
  }
  discard(loose);
  discard(strict);
  return table->size > 0 ? table : arrange(s, demand, shaped);
}

xy_value_set *xy_value_set_from_automaton(xy_domain_builder *s, xy_demand *demand) {
  const xy_datatype *lead = xy_demand_lead(demand);
  bool is_literal = xy_kind_is_literal((lead->is_list ? lead->members.at[0] : lead)->kind);
  xy_table_clear(&s->exemplars);
  if ((is_literal || (xy_demand_is_simple(demand) && lead->members.count == 0)) &&
      is_sound(demand)) {
    spelled *plain = spell_within(s, demand, xy_language_of(s, demand, XY_STRICTLY),
                                  xy_shape_canonical(s, lead));
    if (plain->fund.size > 0 || !plain->speller)
      return arrange(s, demand, plain);
  }
  return by_shape_or_search(s, demand);
}
