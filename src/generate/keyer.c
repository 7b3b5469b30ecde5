#include "generate/keyer.h"

#include <stdlib.h>

xy_keyer *xy_keyer_new(xy_generator *generator) {
  xy_pool *pool = generator->pool;
  xy_keyer *k = XY_NEW(pool, xy_keyer, 1);
  xy_row_finder *tracker = xy_row_finder_new(pool, generator->chain.schema);
  tracker->sees_phantoms = true;
  *k = (xy_keyer){pool,
                  NULL,
                  &generator->chain,
                  generator->needs_trail,
                  .tracker = tracker,
                  .tuples = xy_tuples_of(tracker, &k->numbers),
                  .tables = xy_table_in(pool),
                  .pairs = xy_table_in(pool),
                  .texts = xy_table_in(pool),
                  .trail = {pool, .chain = &generator->chain},
                  .candidate = {.pool = pool},
                  .normalized = {.pool = pool}};
  return k;
}

static bool may_end_at(const xy_schema *schema, const xy_routes *routes, uint32_t label) {
  XY_EACH (route, *routes)
    if (route->steps.count == 0 || xy_test_matches(&schema->names, XY_LAST(route->steps), label))
      return true;
  return false;
}

bool xy_may_be_field(const xy_schema *schema, uint32_t number, uint32_t leaf) {
  const xy_type *type = &schema->types.at[number];
  uint32_t attribute = xy_leaf_label(type, leaf);
  if (attribute == XY_NONE && type->content != XY_SIMPLE)
    return false;
  XY_EACH (identity, schema->identities) {
    XY_EACH (field, identity->fields) {
      XY_EACH (route, *field) {
        if (route->has_attribute != (attribute != XY_NONE) ||
            (route->has_attribute && !xy_test_matches(&schema->names, route->attribute, attribute)))
          continue;
        if (route->steps.count > 0
                ? xy_test_matches(&schema->names, XY_LAST(route->steps), type->label)
                : route->is_deep || may_end_at(schema, &identity->selector, type->label))
          return true;
      }
    }
  }
  return false;
}

uint32_t xy_keyer_number(xy_keyer *k, uint32_t leaf, xy_text text) {
  const xy_keyed_source *source = xy_source_of_leaf(k, leaf);
  if (text.length == 0 && source->default_text)
    text = xy_text_of(source->default_text);
  return xy_tuples_number(&k->tuples, source->datatype,
                          xy_datatype_normalize(source->datatype, text, &k->normalized));
}

xy_bookmark *xy_keyer_bookmark(xy_keyer *k, uint32_t row) {
  uint32_t key[] = {k->tracker->rows.at[row].identity, k->tracker->rows.at[row].scope};
  uint32_t number = xy_table_add(&k->tables, XY_KEY(key), NULL);
  const xy_bookmark blank = {.scope = XY_NONE, .favourite = XY_NONE};
  if (number == k->bookmarks.count)
    XY_PUSH(k->pool, k->bookmarks, xy_copy(k->scratch, &blank, 1, sizeof blank));
  return k->bookmarks.at[number];
}

void xy_keyer_propose(xy_keyer *k, uint32_t leaf, xy_text text) {
  XY_PUSH(k->pool, k->settings, (xy_setting){leaf, xy_table_add(&k->texts, text, NULL)});
}

bool xy_keyer_draw(xy_keyer *k, uint32_t leaf, xy_dist *dist) {
  k->candidate.length = 0;
  if (!dist->draw(dist, &k->draw))
    return false;
  xy_keyer_propose(k, leaf, xy_buffer_text(&k->candidate));
  return true;
}

/* Each setting is left holding the text that it replaced, so doing it backwards undoes it. */
static void swap(xy_keyer *k, xy_setting *setting) {
  xy_keyed_leaf *leaf = &k->leaves.at[setting->leaf];
  uint32_t text = setting->text;
  setting->text = leaf->text;
  leaf->text = text;
  k->numbers.at[setting->leaf] = xy_keyer_number(k, setting->leaf, xy_table_key(&k->texts, text));
}

static void withdraw(xy_keyer *k) {
  XY_EACH (row, k->affected)
    xy_tuples_withdraw(&k->tuples, *row);
}

static bool enter(xy_keyer *k) {
  bool are_distinct = true;
  XY_EACH (row, k->affected)
    are_distinct &= xy_tuples_enter(&k->tuples, *row) == *row;
  return are_distinct;
}

bool xy_keyer_commit(xy_keyer *k) {
  k->affected.count = 0;
  XY_EACH (setting, k->settings)
    for (uint32_t at = k->leaves.at[setting->leaf].rows; at != XY_NONE;
         at = k->memberships.at[at].next)
      if (k->states.at[k->memberships.at[at].row] == XY_ENTERED_ROW)
        XY_PUSH(k->pool, k->affected, k->memberships.at[at].row);
  xy_indices_normalize(&k->affected);
  k->work += 1 + k->affected.count;
  withdraw(k);
  XY_EACH (setting, k->settings)
    swap(k, setting);
  bool are_distinct = enter(k);
  if (!are_distinct) {
    withdraw(k);
    for (uint32_t i = k->settings.count; i-- > 0;)
      swap(k, &k->settings.at[i]);
    enter(k);
  }
  k->settings.count = 0;
  return are_distinct;
}

static bool settle_row(xy_keyer *k, uint32_t number) {
  const xy_row *row = &k->tracker->rows.at[number];
  xy_identity_kind kind = xy_row_identity(k->tracker, row)->kind;
  bool is_complete = xy_row_gap(k->tracker, row) == XY_NONE, is_sound = row->flaw == XY_SOUND;
  XY_PUSH(k->pool, k->states, XY_IGNORED_ROW);
  if (is_sound && is_complete) {
    XY_LAST(k->states) = kind == XY_KEYREF ? XY_LOOSE_ROW : XY_ENTERED_ROW;
    xy_cells cells = xy_keyer_cells(k, number);
    XY_EACH (cell, cells) {
      XY_PUSH(k->pool, k->memberships, (xy_membership){number, k->leaves.at[cell->value].rows});
      k->leaves.at[cell->value].rows = k->memberships.count - 1;
    }
    if (kind != XY_KEYREF && !xy_keyer_distinguish(k, number, &is_sound))
      return false;
  }
  if (!is_sound || (!is_complete && kind == XY_KEY))
    xy_keyer_give_up(k, number, XY_NONE);
  return true;
}

static void open_element(xy_keyer *k, uint32_t child) {
  const xy_type *type = &k->chain->schema->types.at[child];
  xy_row_finder_open(k->tracker, xy_name_of(&k->chain->schema->names, type->label), child, child,
                     k->position);
  if (type->is_nilled || xy_names_its_template(k->chain->schema, type))
    xy_row_finder_refuse_xsi(k->tracker, k->position);
}

static bool close_element(xy_keyer *k) {
  xy_row_finder_close(k->tracker);
  while (k->states.count < k->tracker->rows.count)
    if (!settle_row(k, k->states.count))
      return false;
  return true;
}

static int compare_position(const void *position, const void *leaf) {
  uint32_t a = *(const uint32_t *)position, b = ((const xy_keyed_leaf *)leaf)->position;
  return (a > b) - (a < b);
}

/* What the leaf in hand was in the last round, if its value can stand. IDs and planned values are
 * made anew for each skeleton, and a function's may depend on where they are. */
static const xy_keyed_leaf *former_self(const xy_keyer *k, uint32_t source) {
  const xy_keyed_source *own = k->sources.at[source];
  if (k->lineage->count == 0 || k->former.count == 0 || own->first != own->again ||
      own->datatype->base == XY_IDREF || own->stock.dist->is_function)
    return NULL;
  const xy_keyed_leaf *former = bsearch(&k->lineage->at[k->position], k->former.at, k->former.count,
                                        sizeof *former, compare_position);
  return former && former->source == source ? former : NULL;
}

static bool take_leaf(xy_keyer *k, uint32_t edge) {
  const xy_edge_origin *origin = &k->chain->origins.at[edge];
  uint32_t source = k->chain->edges.at[edge].bin - XY_FIRST_SOURCE_BIN, leaf = k->leaves.count;
  if (!k->sources.at[source]->first)
    return true;
  const xy_keyed_leaf *former = former_self(k, source);
  k->candidate.length = 0;
  if (former) {
    xy_put(&k->candidate, xy_table_key(&k->texts, former->text));
    XY_PUSH(k->pool, k->settings, (xy_setting){leaf, former->text});
  } else if (!xy_keyer_draw(k, leaf, k->sources.at[source]->first)) {
    return false;
  }
  XY_PUSH(k->pool, k->leaves,
          (xy_keyed_leaf){source, .position = k->position, .rows = XY_NONE,
                          .was_frozen = former && (former->is_frozen || former->was_frozen)});
  XY_PUSH(k->pool, k->numbers, 0);
  swap(k, &k->settings.at[--k->settings.count]);
  if (k->needs_trail)
    xy_trail_note(&k->trail, xy_buffer_text(&k->candidate));
  const xy_type *type = xy_type_at(k->chain, origin->node);
  bool is_attribute = origin->transition->kind == XY_ATTRIBUTE;
  if ((is_attribute || type->content == XY_SIMPLE) &&
      xy_row_finder_leaf(k->tracker, origin->transition->label,
                         (xy_cell){leaf, .position = k->position}) &&
      is_attribute && !type->attributes.at[origin->transition->leaf].is_required)
    XY_PUSH(k->pool, k->optional, k->position);
  return true;
}

static bool visit(void *self, const uint32_t *edges, uint32_t count, xy_error *error) {
  (void)error;
  xy_keyer *k = self;
  for (uint32_t i = 0; i < count; i++, k->position++) {
    const xy_transition *transition = k->chain->origins.at[edges[i]].transition;
    if (transition->kind == XY_END && k->tracker->names.count > 0 && !close_element(k))
      return false;
    if (k->needs_trail)
      xy_trail_follow(&k->trail, edges[i]);
    if (transition->kind == XY_ELEMENT)
      open_element(k, transition->child);
    else if (transition->kind == XY_SKIP && transition->label != XY_NONE)
      xy_row_finder_leaf(k->tracker, transition->label,
                         (xy_cell){XY_NONE, .position = k->position});
    else if (xy_is_leaf(transition) && !take_leaf(k, edges[i]))
      return false;
  }
  return true;
}

static void start_round(xy_keyer *k) {
  xy_pool_free(k->scratch);
  k->scratch = NULL;
  k->scratch = xy_pool_new(k->pool);
  k->supplies = XY_NEW(k->scratch, xy_supply, k->sources.count);
  xy_keyed_leaves spare = k->former;
  k->former = k->leaves;
  k->leaves = spare;
  if (k->lineage->count == 0)
    xy_table_clear(&k->texts);
  xy_table_clear(&k->tables);
  xy_row_finder_clear(k->tracker, true);
  xy_tuples_clear(&k->tuples);
  xy_trail_start(&k->trail);
  k->leaves.count = k->numbers.count = k->memberships.count = k->states.count = 0;
  k->optional.count = k->settings.count = k->remedies.count = k->bookmarks.count = k->position = 0;
}

bool xy_keyer_fill(xy_keyer *k, xy_skeleton *skeleton, const xy_indices *lineage, uint64_t seed,
                   uint32_t stall, xy_error *error) {
  if (skeleton->step_count > XY_MAX_KEYED_STEPS)
    return xy_fail(error,
                   "a document with identity constraints may have at most %d steps (limit "
                   "keyed-size); ask for smaller documents",
                   XY_MAX_KEYED_STEPS);
  k->lineage = lineage;
  k->stall = stall;
  k->draw = (xy_draw){{seed}, &k->candidate, error, .trail = k->needs_trail ? &k->trail : NULL};
  k->mood = xy_mix(seed, stall);
  k->work += skeleton->step_count;
  start_round(k);
  if (!xy_skeleton_visit(skeleton, visit, k, error))
    return false;
  /* Rows that mending is about to supply would otherwise look like keys that are missing. */
  k->has_referred = k->remedies.count == 0;
  return !k->has_referred || xy_keyer_refer(k);
}
