#include "generate/keys/identity/unique.h"

#include "base/limits.h"

enum { REDRAWS = 4, OFFERS = 40, FEW_TUPLES = 256 };

typedef struct {
  xy_key_tables *tables;
  xy_cells cells;
  bool is_distinct;
} search;

static bool is_idref(const xy_key_tables *t, uint32_t leaf) {
  return xy_record_source(t->record, leaf)->values.datatype->base == XY_IDREF;
}

/* How many values a leaf can be given at will. */
static uint64_t value_count(const xy_key_tables *t, uint32_t leaf, bool is_by_script) {
  const xy_held_source *source = xy_record_source(t->record, leaf);
  if (!xy_redraw_dist(t, source) ||
      (xy_is_scripted(&source->values) && !is_idref(t, leaf)) != is_by_script)
    return 1;
  if (is_by_script)
    return source->values.dist->odds.size ? source->values.dist->odds.size : XY_INFINITE;
  return is_idref(t, leaf) ? t->any_id->odds.size : xy_domain_size(source->values.domain);
}

/* An ID need not fit the type of the IDREF that is offered it. */
static void commit(search *s) {
  xy_key_tables *t = s->tables;
  bool is_fit = t->proposals.count > 0;
  XY_EACH (proposal, t->proposals)
    is_fit =
        is_fit && (!is_idref(t, proposal->leaf) ||
                   xy_domain_contains(xy_record_source(t->record, proposal->leaf)->values.domain,
                                      xy_table_key(&t->record->texts, proposal->text), NULL));
  s->is_distinct = is_fit && xy_commit_proposals(t);
  t->proposals.count = 0;
}

static bool redraw(search *s) {
  XY_EACH (cell, s->cells) {
    xy_dist *again = xy_redraw_dist(s->tables, xy_record_source(s->tables->record, cell->value));
    if (again && !xy_propose_drawn(s->tables, cell->value, again))
      return false;
  }
  commit(s);
  return true;
}

/* XY_NONE when no leaf has a choice. */
static uint32_t field_with_most_values(const search *s, bool is_by_script) {
  uint32_t lead = XY_NONE;
  uint64_t most = is_by_script ? 0 : 1;
  XY_EACH (cell, s->cells) {
    const xy_held_source *source = xy_record_source(s->tables->record, cell->value);
    uint64_t room = value_count(s->tables, cell->value, is_by_script);
    if (room > most && xy_redraw_dist(s->tables, source) &&
        xy_is_scripted(&source->values) == is_by_script && !is_idref(s->tables, cell->value)) {
      lead = cell->value;
      most = room;
    }
  }
  return lead;
}

/* Each candidate comes once, but another scope or tuple may use a value again. So when they run out
 * they start afresh. It is an error only when a script's run out twice running. */
static bool try_candidates(search *s, bool is_by_script) {
  xy_key_tables *t = s->tables;
  uint32_t lead = field_with_most_values(s, is_by_script);
  if (lead == XY_NONE)
    return true;
  xy_candidates *candidates = &xy_record_source(t->record, lead)->candidates;
  bool is_fresh = false;
  for (uint64_t attempt = 0; !s->is_distinct && (is_by_script || attempt < OFFERS); attempt++) {
    uint32_t text;
    if (xy_record_offer(t->record, lead, attempt, &text)) {
      xy_propose(t, lead, text);
      commit(s);
    } else if (!candidates->is_spent || (is_fresh && is_by_script)) {
      return false;
    } else {
      *candidates = (xy_candidates){.values = candidates->values};
      is_fresh = true;
    }
  }
  return true;
}

static void propose_nth(search *s, uint64_t number) {
  xy_key_tables *t = s->tables;
  XY_EACH (cell, s->cells) {
    uint64_t room = value_count(t, cell->value, false);
    if (room <= 1)
      continue;
    xy_buffer *candidate = xy_record_buffer(t->record);
    if (is_idref(t, cell->value))
      t->any_id->put_nth(t->any_id, number % room, candidate);
    else
      xy_domain_put_nth(xy_record_source(t->record, cell->value)->values.domain, number % room,
                        candidate);
    xy_propose(t, cell->value, xy_record_number(t->record));
    number /= room;
  }
}

/* More tuples than there are rows must include one that is free. */
static void count_through(search *s, xy_search_state *progress, uint64_t tuples) {
  xy_key_tables *t = s->tables;
  uint64_t span = XY_MIN(tuples, 2 * (uint64_t)t->states.count);
  if (span <= FEW_TUPLES)
    progress->cursor = xy_random_below(&t->record->draw.rng, span);
  for (uint64_t left = xy_search_allowance(progress, span); left > 0 && !s->is_distinct; left--) {
    progress->cursor = (progress->cursor + 1) % span;
    progress->effort++;
    propose_nth(s, progress->cursor);
    commit(s);
  }
}

static bool find_tuple(search *s, xy_search_state *progress) {
  uint64_t tuples = 1;
  unsigned scripts = 0;
  XY_EACH (cell, s->cells) {
    tuples = xy_product(tuples, value_count(s->tables, cell->value, false));
    scripts += value_count(s->tables, cell->value, true) > 1;
  }
  /* Candidates vary one leaf, so they could miss what several scripts can give together. */
  unsigned redraws = scripts > 1 && tuples == 1 ? XY_MAX_VALUE_TRIES : REDRAWS;
  bool ok = true;
  for (; ok && !s->is_distinct && redraws > 0; redraws--)
    ok = redraw(s);
  ok = ok && (s->is_distinct || tuples <= FEW_TUPLES || try_candidates(s, false));
  if (ok && !s->is_distinct && tuples > 1)
    count_through(s, progress, tuples);
  return ok && (s->is_distinct || try_candidates(s, true));
}

bool xy_make_unique(xy_key_tables *t, uint32_t row, bool *is_distinct) {
  *is_distinct = xy_tuples_enter(&t->tuples, row) == row;
  if (*is_distinct)
    return true;
  search s = {t, xy_cells_of(t, row), false};
  xy_search_state *progress = xy_search_state_of(t, row);
  bool ok = !xy_is_worth_trying(progress) || find_tuple(&s, progress);
  progress->failures = s.is_distinct ? 0 : progress->failures + 1;
  *is_distinct = s.is_distinct;
  return ok;
}
