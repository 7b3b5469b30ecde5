#include "generate/keys/identity/match.h"

#include "generate/keys/pick.h"

/* One leaf can be several of a row's fields, so what is proposed for it counts as settled. */
static uint32_t proposed_text(const xy_key_tables *t, uint32_t leaf) {
  XY_EACH (proposal, t->proposals)
    if (proposal->leaf == leaf)
      return proposal->text;
  return XY_NONE;
}

static uint32_t text_of(const xy_key_tables *t, uint32_t leaf) {
  return proposed_text(t, leaf) == XY_NONE ? t->record->leaves.at[leaf].text
                                           : proposed_text(t, leaf);
}

static uint32_t number_of(xy_key_tables *t, uint32_t leaf) {
  uint32_t text = proposed_text(t, leaf);
  return text == XY_NONE ? t->numbers.at[leaf]
                         : xy_value_number(t, leaf, xy_table_key(&t->record->texts, text));
}

static bool can_take(xy_key_tables *t, uint32_t leaf, uint32_t other) {
  const xy_held_source *source = xy_record_source(t->record, leaf);
  xy_base base = xy_record_source(t->record, other)->values.datatype->base;
  return xy_redraw_dist(t, source) && !t->record->leaves.at[leaf].is_frozen &&
         proposed_text(t, leaf) == XY_NONE &&
         (source->values.datatype->base != XY_IDREF || base == XY_ID || base == XY_IDREF);
}

static bool suits(xy_key_tables *t, uint32_t leaf, xy_text text, uint32_t number) {
  const xy_held_source *source = xy_record_source(t->record, leaf);
  return xy_domain_contains(source->values.domain, text, NULL) &&
         xy_value_number(t, leaf, text) == number;
}

static bool propose_copy(xy_key_tables *t, uint32_t to, uint32_t from) {
  uint32_t text = text_of(t, from);
  if (!can_take(t, to, from) ||
      !suits(t, to, xy_table_key(&t->record->texts, text), number_of(t, from)))
    return false;
  xy_propose(t, to, text);
  return true;
}

/* NULL when the types of two leaves have no value in common. */
static xy_domain *shared_domain(xy_matcher *m, uint32_t a, uint32_t b) {
  xy_key_tables *t = m->tables;
  const xy_datatype *both[] = {xy_record_source(t->record, a)->values.datatype,
                               xy_record_source(t->record, b)->values.datatype};
  uint32_t pair = xy_table_add(&m->pairs, XY_KEY(both), NULL);
  if (pair == m->shared.count) {
    xy_error unused;
    xy_domain *domain = xy_domain_new(t->record->pool, &(xy_datatypes){both, 2, 2},
                                      &t->record->chain->schema->escapes, &unused);
    XY_PUSH(t->record->pool, m->shared, domain && xy_domain_size(domain) > 0 ? domain : NULL);
  }
  return m->shared.at[pair];
}

static bool propose_common(xy_matcher *m, uint32_t a, uint32_t b) {
  xy_key_tables *t = m->tables;
  xy_domain *domain = can_take(t, a, b) && can_take(t, b, a) ? shared_domain(m, a, b) : NULL;
  if (!domain || xy_record_source(t->record, a)->values.datatype->base == XY_IDREF)
    return false;
  xy_buffer *candidate = xy_record_buffer(t->record);
  xy_domain_put_random(domain, &t->record->draw.rng, candidate);
  xy_text text = xy_buffer_text(candidate);
  uint32_t number = xy_value_number(t, a, text);
  if (!suits(t, a, text, number) || !suits(t, b, text, number))
    return false;
  xy_propose(t, a, xy_record_number(t->record));
  xy_propose(t, b, xy_record_number(t->record));
  return true;
}

/* A script's keys take no value that it could not have given. */
static bool propose_match(xy_matcher *m, uint32_t from, uint32_t to, xy_key_change change) {
  xy_key_tables *t = m->tables;
  const xy_leaf_values *key = &xy_record_source(t->record, to)->values;
  if (change == XY_PUSH_UP && xy_pushes_values_up(&xy_record_source(t->record, from)->values))
    return number_of(t, from) == number_of(t, to) ||
           (xy_takes_pushed_value(key, xy_record_text(t->record, text_of(t, from))) &&
            propose_copy(t, to, from));
  change = xy_is_scripted(key) ? XY_KEEP_KEY : change;
  return (change == XY_RENEW && propose_common(m, from, to)) ||
         number_of(t, from) == number_of(t, to) || propose_copy(t, from, to) ||
         (change != XY_KEEP_KEY && propose_copy(t, to, from));
}

bool xy_match_key(xy_matcher *m, uint32_t row, uint32_t key, xy_key_change change) {
  xy_key_tables *t = m->tables;
  xy_cells own = xy_cells_of(t, row), other = xy_cells_of(t, key);
  bool is_possible = true;
  uint64_t first = change == XY_KEEP_KEY ? 0 : xy_random_below(&t->record->draw.rng, own.count);
  for (uint64_t i = first; is_possible && i < first + own.count; i++)
    is_possible =
        propose_match(m, own.at[i % own.count].value, other.at[i % own.count].value, change);
  bool is_matched =
      is_possible && xy_commit_proposals(t) && xy_tuples_resolve(&t->tuples, row, true) == key;
  t->proposals.count = 0;
  t->work++;
  /* A leaf that refers to itself does so whatever its value. */
  for (uint32_t i = 0; is_matched && i < own.count; i++)
    if (own.at[i].value != other.at[i].value)
      t->record->leaves.at[own.at[i].value].is_frozen =
          t->record->leaves.at[other.at[i].value].is_frozen = true;
  return is_matched;
}
