/* Goes through a skeleton, and gathers the rows of each element into bundles as it ends. */
#include "base/limits.h"
#include "generate/keys/numbered/state.h"

typedef struct {
  xy_numbered_keys *keys;
  uint32_t step; /* modulo 2^32 */

  /* The bundle in hand. */
  xy_indices leaves, steps; /* the second has the step of each of the first */
  xy_indices rows;          /* as a description has them: see xy_layout_for */
  xy_indices description;
} survey;

static uint32_t place_of_leaf(const survey *s, uint32_t leaf) {
  uint32_t place = 0;
  while (place < s->leaves.count && s->leaves.at[place] != leaf)
    place++;
  return place;
}

static bool joins_bundle(const survey *s, xy_cells cells) {
  XY_EACH (cell, cells)
    if (place_of_leaf(s, cell->value) < s->leaves.count)
      return true;
  return s->leaves.count == 0;
}

static void add_row(survey *s, uint32_t identity, xy_cells cells) {
  xy_pool *pool = s->keys->pool;
  XY_PUSH(pool, s->rows, identity);
  XY_EACH (cell, cells) {
    XY_PUSH(pool, s->rows, place_of_leaf(s, cell->value));
    if (XY_LAST(s->rows) < s->leaves.count)
      continue;
    XY_PUSH(pool, s->leaves, cell->value);
    XY_PUSH(pool, s->steps, cell->position);
  }
}

/* Takes the rows of one bundle out of the finder's. */
static void gather_bundle(survey *s) {
  xy_row_finder *finder = s->keys->finder;
  s->leaves.count = s->steps.count = s->rows.count = 0;
  for (uint32_t i = 0; i < finder->rows.count;) {
    xy_row *row = &finder->rows.at[i++];
    if (!joins_bundle(s, xy_row_cells(finder, row)))
      continue;
    add_row(s, row->identity, xy_row_cells(finder, row));
    *row = finder->rows.at[--finder->rows.count];
    i = 0;
  }
}

/* NULL for an obstacle, such as a leaf that is also in the bundle of an element further in. */
static const xy_layout *layout_of_bundle(survey *s) {
  xy_numbered_keys *k = s->keys;
  s->description.count = 0;
  XY_PUSH(k->pool, s->description, s->leaves.count);
  XY_EACH (leaf, s->leaves) {
    if (k->leaves.at[*leaf].text != XY_IN_NO_BUNDLE)
      return NULL;
    XY_PUSH(k->pool, s->description, k->leaves.at[*leaf].number);
  }
  XY_EACH (item, s->rows)
    XY_PUSH(k->pool, s->description, *item);
  return xy_layout_for(k, s->description);
}

static bool take_bundle(survey *s) {
  xy_numbered_keys *k = s->keys;
  gather_bundle(s);
  const xy_layout *layout = layout_of_bundle(s);
  if (!layout)
    return xy_obstacle(k);
  XY_EACH (list, layout->lists) {
    XY_EACH (leaf, s->leaves)
      XY_PUSH(k->pool, (*list)->items, *leaf);
    if (layout->optional != XY_NONE)
      XY_PUSH(k->pool, (*list)->items, s->steps.at[layout->optional]);
  }
  return xy_fill_bundle(k, layout, s->leaves.at);
}

static bool keep_complete_rows(xy_row_finder *finder) {
  uint32_t kept = 0;
  XY_EACH (row, finder->rows) {
    bool is_complete = xy_row_gap(finder, row) == XY_NONE;
    if (row->flaw != XY_SOUND ||
        (is_complete ? row->is_phantom : xy_row_identity(finder, row)->kind == XY_KEY))
      return false;
    if (is_complete)
      finder->rows.at[kept++] = *row;
  }
  finder->rows.count = kept;
  return true;
}

static bool close_element(survey *s) {
  xy_row_finder *finder = s->keys->finder;
  uint32_t scopes = finder->open_scopes.count;
  xy_row_finder_close(finder);
  if (!keep_complete_rows(finder))
    return xy_obstacle(s->keys);
  while (finder->rows.count > 0)
    if (!take_bundle(s))
      return false;
  bool ok =
      finder->open_scopes.count == scopes || xy_close_scope(s->keys, XY_LAST(finder->scopes).type);
  xy_row_finder_forget_closed(finder);
  return ok;
}

/* An identity has one table here, so its scopes must not nest. */
static bool open_element(survey *s, uint32_t type) {
  xy_row_finder *finder = s->keys->finder;
  uint32_t scopes = finder->scopes.count;
  xy_row_finder_open_generated(finder, type, s->step);
  for (uint32_t i = 0; scopes < finder->scopes.count && i < scopes; i++)
    if (finder->scopes.at[i].type == XY_LAST(finder->scopes).type)
      return xy_obstacle(s->keys);
  return true;
}

static bool take_leaf(survey *s, uint32_t edge, xy_error *error) {
  xy_numbered_keys *k = s->keys;
  const xy_chain *chain = k->record->chain;
  const xy_transition *transition = chain->origins.at[edge].transition;
  if (k->leaves.count == XY_MAX_KEYED_SIZE)
    return xy_fail(error,
                   "a document may have at most %d fields of identity constraints (limit "
                   "keyed-size); ask for smaller documents",
                   XY_MAX_KEYED_SIZE);
  xy_row_finder_leaf(k->finder, transition->label, (xy_cell){k->leaves.count, .position = s->step});
  XY_PUSH(k->pool, k->leaves,
          (xy_numbered_value){XY_IN_NO_BUNDLE, chain->edges.at[edge].bin - XY_FIRST_SOURCE_BIN});
  return true;
}

/* Puts in an attribute that an xs:key needs. */
static bool put_in(survey *s, uint32_t skip, xy_error *error) {
  xy_numbered_keys *k = s->keys;
  uint32_t edge = xy_toggled_edge(k->record->chain, skip);
  XY_PUSH(k->pool, k->toggles, s->step);
  if (!k->holder.hold(k->holder.self, k->record->chain->edges.at[edge].bin - XY_FIRST_SOURCE_BIN,
                      error))
    return error->fault == XY_INVALID && xy_obstacle(k);
  return take_leaf(s, edge, error);
}

static bool take_steps(void *self, const uint32_t *edges, uint32_t count, xy_error *error) {
  survey *s = self;
  const xy_record *record = s->keys->record;
  xy_row_finder *finder = s->keys->finder;
  bool ok = true;
  for (uint32_t i = 0; ok && i < count; i++, s->step++) {
    const xy_transition *own = record->chain->origins.at[edges[i]].transition;
    if (own->kind == XY_SKIP)
      ok = !xy_row_finder_requires(finder, own->label) || put_in(s, edges[i], error);
    else if (own->kind == XY_ELEMENT)
      ok = open_element(s, own->child);
    else if (own->kind == XY_END)
      ok = finder->names.count == 0 || close_element(s);
    else if (xy_record_source_at(record, edges[i]))
      ok = take_leaf(s, edges[i], error);
  }
  return ok;
}

static void start(xy_numbered_keys *k, uint64_t seed, xy_error *error) {
  xy_pool_free(k->pool);
  k->pool = NULL;
  xy_pool *pool = xy_pool_new(k->record->pool);
  *k = (xy_numbered_keys){k->record,
                          k->holder,
                          k->finder,
                          k->value,
                          pool,
                          {{seed}, &k->value, .error = error},
                          .texts = xy_table_in(pool),
                          .descriptions = xy_table_in(pool)};
  k->tables = XY_NEW(pool, xy_numbered_table, k->finder->schema->identities.count);
  xy_row_finder_clear(k->finder, true);
}

bool xy_number_keys(xy_numbered_keys *k, xy_skeleton *skeleton, uint64_t seed, bool *is_done,
                    xy_error *error) {
  start(k, seed, error);
  xy_skeleton_toggle(skeleton, (xy_indices){0});
  bool ok = xy_skeleton_visit(skeleton, take_steps, &(survey){.keys = k}, error);
  xy_indices_normalize(&k->toggles);
  *is_done = ok && xy_skeleton_toggle(skeleton, k->toggles);
  if (*is_done || !(ok || k->has_obstacle))
    return ok;
  start(k, seed, error); /* the search needs the memory */
  return true;
}

uint32_t xy_numbered_leaves(const xy_numbered_keys *k) {
  return k->leaves.count;
}

uint32_t xy_numbered_mends(const xy_numbered_keys *k) {
  return k->toggles.count;
}

xy_numbered_keys *xy_numbered_keys_new(xy_record *record, xy_source_holder holder) {
  xy_numbered_keys keys = {record, holder, xy_row_finder_new(record->pool, record->chain->schema),
                           .value.pool = record->pool};
  keys.finder->sees_phantoms = true;
  return xy_copy(record->pool, &keys, 1, sizeof keys);
}
