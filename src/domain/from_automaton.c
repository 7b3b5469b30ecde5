/* Builds a value set (value_set.h) from an automaton, which works for any demand.
 *
 * The facets become one term (language.h). Intersecting that with a form (canonical.h) leaves one
 * spelling of each value, and an enumerator counts and draws those. For a decimal with the pattern
 * \d\.\d\d the form is "two decimal places". Where no form fits the patterns, or no automaton can
 * test the bounds, a limited search fills a table with spellings that meet the demand. */
#include "base/limits.h"
#include "domain/canonical.h"
#include "domain/language.h"
#include "domain/value_set.h"

enum { EXEMPLARS = 12, VARIETY = 8, SHORTEST_TRIED = 256 };

typedef struct {
  xy_value_set set;
  xy_enumerator *enumerator;
  xy_term term;
} term_set;

static void put_spelling(xy_value_set *self, uint64_t number, xy_buffer *out) {
  xy_enumerator_put_nth(((term_set *)self)->enumerator, number, out);
}

static void put_appealing(xy_value_set *self, xy_rng *rng, xy_buffer *out) {
  xy_enumerator_put_random(((term_set *)self)->enumerator, rng, out);
}

static void put_even(xy_value_set *self, xy_rng *rng, xy_buffer *out) {
  xy_enumerator_put_even(((term_set *)self)->enumerator, rng, out);
}

static term_set *enumerate(xy_domain_builder *s, const xy_demand *demand, xy_term term) {
  uint64_t min, max;
  xy_demand_lengths(demand, XY_TEXTUAL, &min, &max);
  xy_enumerator *enumerator = xy_enumerator_new(demand->pool, s->terms, term, min, max);
  s->has_overflowed |= !enumerator;
  term_set *made = XY_NEW(demand->pool, term_set, 1);
  *made = (term_set){{enumerator ? xy_enumerator_size(enumerator) : 0, put_spelling,
                      xy_kind_is_ordered(xy_demand_lead(demand)->kind) ? put_even : put_appealing},
                     enumerator,
                     term};
  return made;
}

static term_set *enumerate_both(xy_domain_builder *s, const xy_demand *demand, xy_term a,
                                xy_term b) {
  return enumerate(s, demand, xy_term_and(s->terms, b, a));
}

static void discard(term_set *unwanted) {
  xy_enumerator_free(unwanted->enumerator);
  xy_release(unwanted);
}

/* The part of `all` that matches the first of the patterns to leave `variety` values, or all of
 * them if there are fewer. NULL if no pattern does. */
static xy_value_set *preferred_part(xy_domain_builder *s, const xy_demand *demand,
                                    const term_set *all, const char *const *patterns,
                                    uint64_t variety) {
  for (; *patterns; patterns++) {
    term_set *some = enumerate_both(s, demand, all->term, xy_builtin_term(s, "%s", *patterns));
    if (some->set.size >= XY_MIN(all->set.size, variety))
      return &some->set;
    discard(some);
  }
  return NULL;
}

/* Renumbers a large set so that the values that match xy_pattern_to_number_first come first. */
static xy_value_set *renumber(xy_domain_builder *s, const xy_demand *demand, term_set *all) {
  const char *pattern = xy_pattern_to_number_first(xy_demand_lead(demand)->kind);
  if (!pattern || all->set.size <= XY_MAX_VALUE_SEARCH)
    return &all->set;
  xy_term preferred = xy_builtin_term(s, "%s", pattern);
  xy_value_set *first = &enumerate_both(s, demand, all->term, preferred)->set;
  if (first->size == 0 || first->size == XY_INFINITE)
    return first->size ? first : &all->set;
  xy_value_set *rest = &enumerate_both(s, demand, all->term, xy_term_not(s->terms, preferred))->set;
  return xy_value_set_chain(demand->pool, first, rest);
}

/* Makes the plainest values the first to be numbered and the ones to be drawn. */
static xy_value_set *arrange(xy_domain_builder *s, const xy_demand *demand, term_set *all) {
  static const char *const printable[] = {"[ -~]+", NULL};
  if (all->set.size == 0)
    return &all->set;
  const char *const *patterns = xy_patterns_to_draw(xy_demand_lead(demand)->kind);
  xy_value_set *drawn = xy_enumerator_is_printable(all->enumerator)
                            ? preferred_part(s, demand, all, patterns, VARIETY)
                            : preferred_part(s, demand, all, printable, 1);
  drawn = drawn ? drawn : &all->set;
  return xy_value_set_drawing(demand->pool, renumber(s, demand, all), &drawn, 1);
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

/* Offers the bounds themselves, INF and NaN, which a sample is unlikely to hit. */
static void offer_extremes(const xy_demand *demand, xy_value_set *table) {
  static const char *const specials[] = {"INF", "-INF", "NaN"};
  XY_EACH (type, demand->types)
    for (const xy_endpoint *bound = (*type)->bounds; bound; bound = bound->next)
      xy_value_set_offer(table, xy_text_of(bound->text));
  for (size_t i = 0; i < XY_COUNT(specials) && xy_kind_is_real(xy_demand_lead(demand)->kind); i++)
    xy_value_set_offer(table, xy_text_of(specials[i]));
}

static void take_exemplars(xy_domain_builder *s, xy_value_set *set) {
  xy_buffer spelling = {.pool = s->scratch};
  xy_rng rng = {0};
  xy_table_clear(&s->exemplars);
  for (unsigned i = 0; i < EXEMPLARS && set->size > 0; i++, spelling.length = 0) {
    if (i == 0)
      set->put_nth(set, 0, &spelling);
    else
      set->put_random(set, &rng, &spelling);
    for (xy_text rest = xy_buffer_text(&spelling), word; xy_text_next_word(&rest, &word);)
      xy_table_add(&s->exemplars, word, NULL);
  }
}

/* The strings of `all` in whichever form keeps the most. In a tie the earlier form wins, being
 * plainer. */
static term_set *best_form(xy_domain_builder *s, xy_demand *demand, term_set *all) {
  const xy_datatype *lead = xy_demand_lead(demand);
  xy_indices forms = {0};
  XY_PUSH(s->scratch, forms, xy_canonical_form(s, lead));
  take_exemplars(s, &all->set);
  for (uint32_t i = 0; i < xy_table_count(&s->exemplars); i++)
    if (xy_demand_allows(demand, xy_table_key(&s->exemplars, i), NULL))
      xy_forms_like(s, lead, xy_table_key(&s->exemplars, i), &forms);
  term_set *best = enumerate_both(s, demand, all->term, forms.at[0]);
  for (uint32_t i = 1; i < forms.count && best->set.size != XY_INFINITE; i++) {
    term_set *other = enumerate_both(s, demand, all->term, forms.at[i]);
    bool is_better = other->set.size > best->set.size;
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

static xy_value_set *by_form_or_search(xy_domain_builder *s, xy_demand *demand) {
  term_set *loose = enumerate(s, demand, xy_language_of(s, demand, XY_LOOSELY));
  take_exemplars(s, &loose->set);
  term_set *strict = enumerate(s, demand, xy_language_of(s, demand, XY_STRICTLY));
  bool may_use_form = strict->set.size > XY_MAX_VALUE_SEARCH && is_sound(demand);
  term_set *in_form =
      may_use_form ? best_form(s, demand, strict) : enumerate(s, demand, XY_NOTHING);
  xy_value_set *table = xy_value_set_table(demand);
  if (in_form->set.size < VARIETY) {
    search(s, table, &in_form->set);
    if (table->size == 0 || !xy_kind_layout(xy_demand_lead(demand)->kind))
      search(s, table, &strict->set);
    if (table->size == 0)
      offer_extremes(demand, table);
    if (table->size == 0)
      search(s, table, &loose->set);
  }
  discard(loose);
  discard(strict);
  return table->size > 0 ? table : arrange(s, demand, in_form);
}

xy_value_set *xy_value_set_from_automaton(xy_domain_builder *s, xy_demand *demand) {
  const xy_datatype *lead = xy_demand_lead(demand);
  bool is_literal = xy_kind_is_literal((lead->is_list ? lead->members.at[0] : lead)->kind);
  xy_table_clear(&s->exemplars);
  if ((is_literal || (xy_demand_is_simple(demand) && lead->members.count == 0)) &&
      is_sound(demand)) {
    term_set *plain = enumerate_both(s, demand, xy_language_of(s, demand, XY_STRICTLY),
                                     xy_canonical_form(s, lead));
    if (plain->set.size > 0 || !plain->enumerator)
      return arrange(s, demand, plain);
  }
  return by_form_or_search(s, demand);
}
