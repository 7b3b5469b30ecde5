/* Gives each keyref's row the values of some key. Where no key's values suit it, a key that nothing
 * refers to yet is given values that suit both. */
#include "generate/keyer.h"

enum { TRIES = 8, SCRIPTED_TRIES = 200, LONGEST_CHAIN = 64 };

typedef struct {
  xy_indices rows;
  uint64_t turn; /* of references that take each key before any again */
} shelf;

/* The keys that a scope's references can see; those of one kind, or with XY_NONE all. */
typedef struct {
  uint32_t identity, scope;
  xy_leaf_id kind;
} shelf_key;

typedef struct {
  xy_keyer *keyer;
  xy_table shelf_keys;
  XY_VECTOR(shelf) shelves;
  unsigned depth;
} referrer;

static const xy_row *row_at(const referrer *r, uint32_t row) {
  return &r->keyer->tracker->rows.at[row];
}

/* A row is of the kind of its first field. */
static const xy_keyed_source *first_source(const referrer *r, uint32_t row) {
  const xy_keyer *k = r->keyer;
  return xy_source_of_leaf(k, k->tracker->cells.at[row_at(r, row)->first_cell].value);
}

static shelf *shelf_at(const referrer *r, shelf_key key) {
  uint32_t number = xy_table_find(&r->shelf_keys, XY_KEY(key));
  return number == XY_NONE ? NULL : &r->shelves.at[number];
}

static void shelve(referrer *r, shelf_key key, uint32_t row) {
  uint32_t number = xy_table_add(&r->shelf_keys, XY_KEY(key), NULL);
  XY_COVER(r->keyer->scratch, r->shelves, number);
  XY_PUSH(r->keyer->scratch, r->shelves.at[number].rows, row);
}

static void shelve_keys(referrer *r) {
  xy_keyer *k = r->keyer;
  for (uint32_t row = 0; row < k->states.count; row++) {
    if (k->states.at[row] != XY_ENTERED_ROW || row_at(r, row)->is_phantom)
      continue;
    xy_summary_key first = first_source(r, row)->stock.summary;
    shelf_key key = {row_at(r, row)->identity, row_at(r, row)->scope, {XY_NONE, XY_NONE}};
    shelve(r, key, row);
    key.kind = (xy_leaf_id){first.type, first.leaf};
    shelve(r, key, row);
  }
}

/* Draws a key's row anew until no other scope within `scope` has its tuple. */
static bool set_apart(xy_keyer *k, uint32_t row, uint32_t scope) {
  xy_cells cells = xy_keyer_cells(k, row);
  for (unsigned left = 2 * TRIES; xy_tuples_count_lenders(&k->tuples, row, scope) > 1; left--) {
    if (left == 0)
      return false;
    XY_EACH (cell, cells) {
      const xy_keyed_source *source = xy_source_of_leaf(k, cell->value);
      if (!source->again || xy_is_scripted(source) || source->datatype->base == XY_IDREF ||
          k->leaves.at[cell->value].is_frozen)
        continue;
      k->candidate.length = 0;
      uint64_t span = XY_MIN(xy_domain_size(source->stock.domain), 4 * (uint64_t)k->states.count);
      if (left > TRIES)
        xy_domain_put_random(source->stock.domain, &k->draw.rng, &k->candidate);
      else
        xy_domain_put_nth(source->stock.domain, xy_random_below(&k->draw.rng, span), &k->candidate);
      xy_keyer_propose(k, cell->value, xy_buffer_text(&k->candidate));
    }
    xy_keyer_commit(k);
  }
  return true;
}

/* The scope whose keys a keyref borrows, or its own if there is none. Xerces sees only the last.
 * libxml2 sees nothing more once all the keys so far have met their equals, so the first of each
 * scope is set apart, and XSD's word is taken only when mending does not get round that. */
static uint32_t lender_to(const referrer *r, shelf_key key) {
  enum { PATIENCE = 6 };
  const xy_row_finder *tracker = r->keyer->tracker;
  uint32_t own = key.scope, last = own;
  bool are_apart = true;
  for (key.scope++; key.scope < tracker->scopes.at[own].end; key.scope++) {
    if (tracker->scopes.at[key.scope].type != tracker->schema->identities.at[key.identity].scope)
      continue;
    const shelf *keys = shelf_at(r, key);
    are_apart &= !keys || set_apart(r->keyer, keys->rows.at[0], own);
    last = key.scope;
  }
  return are_apart || r->keyer->stall > PATIENCE ? last : own;
}

static shelf_key visible_keys(const referrer *r, uint32_t row) {
  const xy_row_finder *tracker = r->keyer->tracker;
  const xy_identity *keyref = xy_row_identity(tracker, row_at(r, row));
  shelf_key key = {keyref->refer, row_at(r, row)->scope, {XY_NONE, XY_NONE}};
  if (tracker->schema->identities.at[keyref->refer].scope == keyref->scope)
    return key;
  xy_bookmark *bookmark = xy_keyer_bookmark(r->keyer, row);
  key.scope = bookmark->scope = bookmark->scope == XY_NONE ? lender_to(r, key) : bookmark->scope;
  return key;
}

static uint32_t resolve(const referrer *r, uint32_t row) {
  uint32_t key = xy_tuples_resolve(&r->keyer->tuples, row, true);
  return key != XY_NONE && row_at(r, key)->is_phantom ? XY_NONE : key;
}

static bool bind(referrer *r, uint32_t row);

/* A key whose own fields are references must get its values first. */
static bool bind_fields(referrer *r, uint32_t key) {
  xy_keyer *k = r->keyer;
  xy_cells cells = xy_keyer_cells(k, key);
  bool ok = true;
  r->depth++;
  XY_EACH (cell, cells)
    for (uint32_t at = k->leaves.at[cell->value].rows; at != XY_NONE;
         at = k->memberships.at[at].next)
      ok = ok && (r->depth > LONGEST_CHAIN || bind(r, k->memberships.at[at].row));
  r->depth--;
  return ok;
}

/* Sets `is_done` if the row now refers to the key. False only on an error. */
static bool try_key(referrer *r, uint32_t row, uint32_t key, xy_liberty leave, bool *is_done) {
  if (*is_done || key == XY_NONE)
    return true;
  if (!bind_fields(r, key))
    return false;
  *is_done = xy_keyer_match(r->keyer, row, key, leave);
  return true;
}

/* The key that a row names as it stands, if validators agree that it sees it. */
static uint32_t named_key(const referrer *r, uint32_t row, shelf_key visible) {
  uint32_t key = resolve(r, row);
  return key != XY_NONE && row_at(r, key)->scope == visible.scope ? key : XY_NONE;
}

/* By the script's Zipf law, or the kind and skew that the corpus had, or else evenly. */
static uint32_t pick(referrer *r, uint32_t row, shelf_key key) {
  const xy_keyed_source *source = first_source(r, row);
  xy_rng *rng = &r->keyer->draw.rng;
  shelf *chosen = shelf_at(r, key);
  bool is_sparing = false;
  double exponent = source->stock.rule ? source->stock.rule->exponent : 0, total = 0;
  for (uint32_t i = 0; !source->stock.rule && i < source->affinities.count; i++) {
    const xy_affinity *affinity = &source->affinities.at[i];
    key.kind = affinity->target;
    shelf *kind = shelf_at(r, key);
    total += kind ? affinity->weight : 0;
    if (kind && xy_random_unit(rng) * total <= affinity->weight) {
      chosen = kind;
      exponent = affinity->exponent;
      is_sparing = affinity->is_sparing;
    }
  }
  uint32_t count = chosen->rows.count;
  if (is_sparing)
    return chosen->rows.at[xy_permute(chosen->turn++ % count, count, r->keyer->mood ^ key.scope)];
  xy_zipf zipf = xy_zipf_over(0, count, exponent);
  return chosen->rows.at[xy_zipf_draw(&zipf, rng)];
}

/* A script's values stand, as far as they name keys. The trail has moved on, so a function that
 * needs it has had its one draw. */
static bool follow_script(referrer *r, uint32_t row, shelf_key visible, bool *is_done) {
  xy_keyer *k = r->keyer;
  xy_cells cells = xy_keyer_cells(k, row);
  bool has_script = false;
  XY_EACH (cell, cells)
    has_script |= xy_is_scripted(xy_source_of_leaf(k, cell->value));
  for (unsigned i = 0; has_script && !*is_done && i < SCRIPTED_TRIES; i++) {
    if (!try_key(r, row, named_key(r, row, visible), XY_KEEP_KEY, is_done))
      return false;
    XY_EACH (cell, cells) {
      const xy_keyed_source *source = xy_source_of_leaf(k, cell->value);
      if (!*is_done && source->again && !k->leaves.at[cell->value].is_frozen &&
          source->datatype->base != XY_IDREF && !source->stock.dist->is_function &&
          !xy_keyer_draw(k, cell->value, source->again))
        return false;
    }
    has_script = k->settings.count > 0;
    xy_keyer_commit(k);
  }
  return true;
}

static bool search_all(referrer *r, uint32_t row, const shelf *keys, xy_liberty leave,
                       bool *is_done) {
  xy_bookmark *bookmark = xy_keyer_bookmark(r->keyer, row);
  uint64_t left = xy_search_allowance(bookmark, keys->rows.count);
  for (uint64_t cursor = bookmark->cursor; left > 0 && !*is_done; left--) {
    bookmark->cursor = cursor = (cursor + 1) % keys->rows.count;
    bookmark->effort++;
    if (!try_key(r, row, keys->rows.at[cursor], leave, is_done))
      return false;
    bookmark->favourite = *is_done ? keys->rows.at[cursor] : bookmark->favourite;
  }
  return true;
}

static bool was_bound(const xy_keyer *k, uint32_t row) {
  xy_cells cells = xy_keyer_cells(k, row);
  XY_EACH (cell, cells)
    if (!k->leaves.at[cell->value].was_frozen)
      return false;
  return true;
}

/* The references of one element can share a key, as an enrolment's student and course do. When the
 * first has left the second no choice, this sends it to another key. */
static bool move_neighbour(referrer *r, uint32_t row, bool *is_moved) {
  xy_keyer *k = r->keyer;
  uint32_t other = XY_NONE, count = 0;
  for (uint32_t i = row; i-- > 0 && row_at(r, i)->position == row_at(r, row)->position;)
    if (k->states.at[i] == XY_BOUND_ROW && shelf_at(r, visible_keys(r, i)) &&
        xy_random_below(&k->draw.rng, ++count) == 0)
      other = i;
  *is_moved = other != XY_NONE;
  if (!*is_moved)
    return true;
  xy_cells cells = xy_keyer_cells(k, other);
  XY_EACH (cell, cells)
    k->leaves.at[cell->value].is_frozen = false;
  bool is_done = false;
  bool ok = try_key(r, other, pick(r, other, visible_keys(r, other)), XY_KEEP_KEY, &is_done);
  XY_EACH (cell, cells)
    k->leaves.at[cell->value].is_frozen = true;
  return ok;
}

/* Each way is tried only if those before it have failed. */
static bool find_key(referrer *r, uint32_t row, shelf_key visible, bool *is_done) {
  const shelf *keys = shelf_at(r, visible);
  bool ok = follow_script(r, row, visible, is_done), is_moved = true;
  for (unsigned i = 0; ok && !*is_done && i < TRIES; i++)
    ok = try_key(r, row, pick(r, row, visible), XY_KEEP_KEY, is_done);
  ok = ok && (*is_done || try_key(r, row, named_key(r, row, visible), XY_KEEP_KEY, is_done));
  for (xy_liberty leave = XY_KEEP_KEY; ok && !*is_done && leave <= XY_RENEW; leave++)
    ok = search_all(r, row, keys, leave, is_done);
  ok = ok && try_key(r, row, xy_keyer_bookmark(r->keyer, row)->favourite, XY_KEEP_KEY, is_done);
  for (unsigned i = 0; ok && !*is_done && is_moved && i < 2 * TRIES; i++)
    ok = move_neighbour(r, row, &is_moved) &&
         (!is_moved || search_all(r, row, keys, XY_KEEP_KEY, is_done));
  return ok;
}

static bool bind(referrer *r, uint32_t row) {
  xy_keyer *k = r->keyer;
  if (k->states.at[row] != XY_LOOSE_ROW)
    return true;
  k->states.at[row] = XY_BOUND_ROW;
  shelf_key visible = visible_keys(r, row);
  const shelf *keys = shelf_at(r, visible);
  xy_bookmark *bookmark = xy_keyer_bookmark(k, row);
  bool is_done = false;
  if (was_bound(k, row) && !try_key(r, row, named_key(r, row, visible), XY_KEEP_KEY, &is_done))
    return false;
  if (!is_done && keys && xy_is_worth_trying(bookmark) && !find_key(r, row, visible, &is_done))
    return false;
  bookmark->failures = is_done ? 0 : bookmark->failures + 1;
  if (!is_done)
    xy_keyer_give_up(k, row, keys ? row_at(r, XY_LAST(keys->rows))->position : XY_NONE);
  return true;
}

/* Those that an earlier round bound go first, before the others can change their keys. A key that
 * changed late can have come to equal one of another scope, which hides both. */
bool xy_keyer_refer(xy_keyer *k) {
  referrer r = {k, .shelf_keys = xy_table_in(k->scratch)};
  shelve_keys(&r);
  for (uint32_t row = 0; row < k->states.count; row++)
    if (k->states.at[row] == XY_LOOSE_ROW && was_bound(k, row) && !bind(&r, row))
      return false;
  for (uint32_t row = 0; row < k->states.count; row++)
    if (!bind(&r, row))
      return false;
  for (uint32_t row = 0; row < k->states.count; row++)
    if (k->states.at[row] == XY_BOUND_ROW && resolve(&r, row) == XY_NONE)
      xy_keyer_give_up(k, row, XY_NONE);
  return true;
}
