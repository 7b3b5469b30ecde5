#include "generate/keys/identity/tables.h"

void xy_key_tables_init(xy_key_tables *t, xy_record *record, xy_dist *any_id) {
  xy_row_finder *finder = xy_row_finder_new(record->pool, record->chain->schema);
  finder->sees_phantoms = true;
  *t = (xy_key_tables){record,
                       any_id,
                       .finder = finder,
                       .tuples = xy_tuples_of(finder, &t->numbers),
                       .scopes = xy_table_in(record->pool),
                       .normalized = {.pool = record->pool}};
}

void xy_key_tables_drop_rows(xy_key_tables *t) {
  xy_pool_free(t->scratch);
  t->scratch = NULL;
  t->scratch = xy_pool_new(t->record->pool);
  xy_table_clear(&t->scopes);
  xy_row_finder_clear(t->finder, false);
  xy_tuples_clear(&t->tuples);
  t->states.count = t->links.count = t->proposals.count = t->searches.count = 0;
}

void xy_key_tables_clear(xy_key_tables *t) {
  xy_key_tables_drop_rows(t);
  xy_row_finder_clear(t->finder, true);
  t->numbers.count = t->first_links.count = 0;
}

uint32_t xy_value_number(xy_key_tables *t, uint32_t leaf, xy_text text) {
  const xy_held_source *source = xy_record_source(t->record, leaf);
  if (text.length == 0 && source->default_text)
    text = xy_text_of(source->default_text);
  return xy_tuples_number(&t->tuples, source->values.datatype,
                          xy_datatype_normalize(source->values.datatype, text, &t->normalized));
}

xy_search_state *xy_search_state_of(xy_key_tables *t, uint32_t row) {
  uint32_t key[] = {t->finder->rows.at[row].identity, t->finder->rows.at[row].scope};
  uint32_t number = xy_table_add(&t->scopes, XY_KEY(key), NULL);
  const xy_search_state blank = {.scope = XY_NONE, .favourite = XY_NONE};
  if (number == t->searches.count)
    XY_PUSH(t->record->pool, t->searches, xy_copy(t->scratch, &blank, 1, sizeof blank));
  return t->searches.at[number];
}

/* An IDREF without a table picks again as it did at first, and so keeps to its kind of ID. */
xy_dist *xy_redraw_dist(const xy_key_tables *t, const xy_held_source *source) {
  const xy_constraints *c = t->record->chain->constraints;
  xy_dist *dist = source->checked;
  XY_EACH (set, c->classes.at[source->values.class].sets)
    if (c->sets.at[*set].is_linked)
      dist = !dist || *set != c->idrefs ? NULL : source->first ? source->first : t->any_id;
  return dist;
}

void xy_propose(xy_key_tables *t, uint32_t leaf, uint32_t text) {
  XY_PUSH(t->record->pool, t->proposals, (xy_proposal){leaf, text});
}

bool xy_propose_drawn(xy_key_tables *t, uint32_t leaf, xy_dist *dist) {
  uint32_t text;
  if (!xy_record_draw(t->record, leaf, dist, &text))
    return false;
  xy_propose(t, leaf, text);
  return true;
}

/* Each proposal is left holding the text that it replaced, so doing it backwards undoes it. */
static void swap(xy_key_tables *t, xy_proposal *proposal) {
  xy_record_leaf *leaf = &t->record->leaves.at[proposal->leaf];
  uint32_t text = proposal->text;
  proposal->text = leaf->text;
  leaf->text = text;
  t->numbers.at[proposal->leaf] =
      xy_value_number(t, proposal->leaf, xy_table_key(&t->record->texts, text));
}

static void withdraw(xy_key_tables *t) {
  XY_EACH (row, t->affected)
    xy_tuples_withdraw(&t->tuples, *row);
}

static bool enter(xy_key_tables *t) {
  bool are_distinct = true;
  XY_EACH (row, t->affected)
    are_distinct &= xy_tuples_enter(&t->tuples, *row) == *row;
  return are_distinct;
}

bool xy_commit_proposals(xy_key_tables *t) {
  t->affected.count = 0;
  XY_EACH (proposal, t->proposals)
    for (uint32_t at = t->first_links.at[proposal->leaf]; at != XY_NONE; at = t->links.at[at].next)
      if (t->states.at[t->links.at[at].row] == XY_ENTERED_ROW)
        XY_PUSH(t->record->pool, t->affected, t->links.at[at].row);
  xy_indices_normalize(&t->affected);
  t->work += 1 + t->affected.count;
  withdraw(t);
  XY_EACH (proposal, t->proposals)
    swap(t, proposal);
  bool are_distinct = enter(t);
  if (!are_distinct) {
    withdraw(t);
    for (uint32_t i = t->proposals.count; i-- > 0;)
      swap(t, &t->proposals.at[i]);
    enter(t);
  }
  t->proposals.count = 0;
  return are_distinct;
}
