#include "generate/keys/identity/keyref.h"

#include "generate/keys/identity/match.h"
#include "generate/keys/pick.h"
#include "generate/skeleton/annotate.h"

enum { TRIES = 8, LONGEST_CHAIN = 64 };

/* For so many rounds without headway, mending tries for a document that every validator accepts,
 * and whose references name the usual kinds of key. After that any valid one will do. */
enum { PATIENCE = 6 };

/* The keys that a scope's references can see; those of one kind, or with XY_NONE all. */
typedef struct {
  uint32_t identity, scope;
  xy_leaf_id kind;
} key_set;

struct xy_keyrefs {
  xy_key_tables *tables;
  xy_remedies *remedies;
  xy_matcher matcher;
  XY_VECTOR(const xy_key_habits *) habits; /* two for each source: see must_differ */

  /* For the rows in hand. */
  xy_table list_numbers, picker_numbers;
  XY_VECTOR(xy_indices) lists; /* of rows, for each key_set */
  XY_VECTOR(xy_key_picker) pickers;
  unsigned depth; /* of bind_fields */
};

xy_keyrefs *xy_keyrefs_new(xy_remedies *remedies) {
  xy_pool *pool = remedies->tables->record->pool;
  xy_keyrefs *r = XY_NEW(pool, xy_keyrefs, 1);
  *r = (xy_keyrefs){remedies->tables, remedies,
                    .matcher = {remedies->tables, .pairs = xy_table_in(pool)}};
  return r;
}

static const xy_row *row_at(const xy_keyrefs *r, uint32_t row) {
  return &r->tables->finder->rows.at[row];
}

/* A row is of the kind of its first field. */
static uint32_t first_leaf(const xy_keyrefs *r, uint32_t row) {
  return r->tables->finder->cells.at[row_at(r, row)->first_cell].value;
}

static xy_leaf_id kind_of(const xy_keyrefs *r, uint32_t row) {
  return xy_summary_leaf(xy_record_source(r->tables->record, first_leaf(r, row))->values.summary);
}

static xy_indices *keys_of(const xy_keyrefs *r, key_set key) {
  uint32_t number = xy_table_find(&r->list_numbers, XY_KEY(key));
  return number == XY_NONE ? NULL : &r->lists.at[number];
}

static void add_key(xy_keyrefs *r, key_set key, uint32_t row) {
  uint32_t number = xy_table_add(&r->list_numbers, XY_KEY(key), NULL);
  XY_COVER(r->tables->scratch, r->lists, number);
  XY_PUSH(r->tables->scratch, r->lists.at[number], row);
}

static void list_keys(xy_keyrefs *r) {
  xy_key_tables *t = r->tables;
  for (uint32_t row = 0; row < t->states.count; row++) {
    if (t->states.at[row] != XY_ENTERED_ROW || row_at(r, row)->is_phantom)
      continue;
    key_set key = {row_at(r, row)->identity, row_at(r, row)->scope, {XY_NONE, XY_NONE}};
    add_key(r, key, row);
    key.kind = kind_of(r, row);
    add_key(r, key, row);
  }
}

/* Draws a key's row anew until no other scope within `scope` has its tuple. */
static bool set_apart(xy_key_tables *t, uint32_t row, uint32_t scope) {
  xy_cells cells = xy_cells_of(t, row);
  for (unsigned left = 2 * TRIES; xy_tuples_count_lenders(&t->tuples, row, scope) > 1; left--) {
    if (left == 0)
      return false;
    XY_EACH (cell, cells) {
      const xy_held_source *source = xy_record_source(t->record, cell->value);
      if (!xy_redraw_dist(t, source) || xy_is_scripted(&source->values) ||
          source->values.datatype->base == XY_IDREF || t->record->leaves.at[cell->value].is_frozen)
        continue;
      xy_buffer *candidate = xy_record_buffer(t->record);
      uint64_t span = XY_MIN(xy_domain_size(source->values.domain), 4 * (uint64_t)t->states.count);
      if (left > TRIES)
        xy_domain_put_random(source->values.domain, &t->record->draw.rng, candidate);
      else
        xy_domain_put_nth(source->values.domain, xy_random_below(&t->record->draw.rng, span),
                          candidate);
      xy_propose(t, cell->value, xy_record_number(t->record));
    }
    xy_commit_proposals(t);
  }
  return true;
}

/* The scope whose keys a keyref borrows, or its own if there is none. Xerces sees only the last.
 * libxml2 sees nothing more once all the keys so far have met their equals, so the first of each
 * scope is set apart, and XSD's word is taken only when mending does not get round that. */
static uint32_t scope_of_keys(const xy_keyrefs *r, key_set key) {
  const xy_row_finder *finder = r->tables->finder;
  uint32_t own = key.scope, last = own;
  bool are_apart = true;
  for (key.scope++; key.scope < finder->scopes.at[own].end; key.scope++) {
    if (finder->scopes.at[key.scope].type != finder->schema->identities.at[key.identity].scope)
      continue;
    const xy_indices *keys = keys_of(r, key);
    are_apart &= !keys || set_apart(r->tables, keys->at[0], own);
    last = key.scope;
  }
  return are_apart || r->remedies->stall > PATIENCE ? last : own;
}

static key_set visible_keys(const xy_keyrefs *r, uint32_t row) {
  const xy_row_finder *finder = r->tables->finder;
  const xy_identity *keyref = xy_row_identity(finder, row_at(r, row));
  key_set key = {keyref->refer, row_at(r, row)->scope, {XY_NONE, XY_NONE}};
  if (finder->schema->identities.at[keyref->refer].scope == keyref->scope)
    return key;
  xy_search_state *progress = xy_search_state_of(r->tables, row);
  key.scope = progress->scope =
      progress->scope == XY_NONE ? scope_of_keys(r, key) : progress->scope;
  return key;
}

static uint32_t resolve(const xy_keyrefs *r, uint32_t row) {
  uint32_t key = xy_tuples_resolve(&r->tables->tuples, row, true);
  return key != XY_NONE && row_at(r, key)->is_phantom ? XY_NONE : key;
}

static bool bind(xy_keyrefs *r, uint32_t row);

/* A key whose own fields are references must get its values first. */
static bool bind_fields(xy_keyrefs *r, uint32_t key) {
  xy_key_tables *t = r->tables;
  xy_cells cells = xy_cells_of(t, key);
  bool ok = true;
  r->depth++;
  XY_EACH (cell, cells)
    for (uint32_t at = t->first_links.at[cell->value]; at != XY_NONE; at = t->links.at[at].next)
      ok = ok && (r->depth > LONGEST_CHAIN || bind(r, t->links.at[at].row));
  r->depth--;
  return ok;
}

/* Sets `is_done` if the row now refers to the key. False only on an error. */
static bool try_key(xy_keyrefs *r, uint32_t row, uint32_t key, xy_key_change change,
                    bool *is_done) {
  if (*is_done || key == XY_NONE)
    return true;
  if (!bind_fields(r, key))
    return false;
  *is_done = xy_match_key(&r->matcher, row, key, change);
  return true;
}

/* The key that a row names as it stands, if validators agree that it sees it. */
static uint32_t named_key(const xy_keyrefs *r, uint32_t row, key_set visible) {
  uint32_t key = resolve(r, row);
  return key != XY_NONE && row_at(r, key)->scope == visible.scope ? key : XY_NONE;
}

/* Is the row's first field also the whole of some key, so that no two such rows name one key? */
static bool must_differ(const xy_keyrefs *r, uint32_t row) {
  const xy_key_tables *t = r->tables;
  for (uint32_t at = t->first_links.at[first_leaf(r, row)]; at != XY_NONE;
       at = t->links.at[at].next)
    if (t->states.at[t->links.at[at].row] == XY_ENTERED_ROW &&
        xy_cells_of(t, t->links.at[at].row).count == 1)
      return true;
  return false;
}

/* The rows of one kind share a picker for each table. It holds until the next call. */
static xy_key_picker *picker_for(xy_keyrefs *r, uint32_t row, key_set visible) {
  xy_record *record = r->tables->record;
  visible.kind = kind_of(r, row);
  uint32_t source = record->leaves.at[first_leaf(r, row)].source;
  const xy_rule *rule = record->sources.at[source]->values.rule;
  uintptr_t key[] = {visible.identity, visible.scope, visible.kind.type, visible.kind.leaf,
                     (uintptr_t)rule};
  uint32_t number = xy_table_add(&r->picker_numbers, XY_KEY(key), NULL);
  if (number < r->pickers.count)
    return &r->pickers.at[number];
  bool is_key = must_differ(r, row);
  XY_COVER(record->pool, r->habits, 2 * source + 1);
  const xy_key_habits **habits = &r->habits.at[2 * source + is_key];
  if (!*habits)
    *habits = xy_key_habits_of(record->pool, record->chain->model, visible.kind, rule, is_key);
  xy_key_picker picker = xy_key_picker_new(r->tables->scratch, *habits);
  for (uint32_t habit = 0; habit <= xy_any_kind(picker.habits); habit++) {
    visible.kind = picker.habits->each.at[habit].kind;
    const xy_indices *keys = keys_of(r, visible);
    picker.groups[habit].count = keys ? keys->count : 0;
  }
  xy_key_picker_start(&picker, r->tables->scratch,
                      xy_mix(record->seed, r->tables->finder->scopes.at[visible.scope].position));
  XY_PUSH(r->tables->scratch, r->pickers, picker);
  return &XY_LAST(r->pickers);
}

static uint32_t pick(xy_keyrefs *r, uint32_t row, key_set visible) {
  xy_key_picker *picker = picker_for(r, row, visible);
  xy_picked_key key = xy_pick_key(picker, &r->tables->record->draw.rng);
  visible.kind = picker->habits->each.at[key.habit].kind;
  return keys_of(r, visible)->at[key.rank];
}

/* The key, or XY_NONE while it is worth mending to avoid its kind. */
static uint32_t if_usual(xy_keyrefs *r, uint32_t row, uint32_t key) {
  if (key == XY_NONE || r->remedies->stall > PATIENCE ||
      xy_skeleton_is_rigid(r->tables->record->skeleton))
    return key;
  const xy_key_habits *habits = picker_for(r, row, visible_keys(r, row))->habits;
  uint32_t any = xy_any_kind(habits);
  return any == 0 || xy_habit_for(habits, kind_of(r, key)) != any ? key : XY_NONE;
}

static bool search_all(xy_keyrefs *r, uint32_t row, const xy_indices *keys, xy_key_change change,
                       bool *is_done) {
  xy_search_state *progress = xy_search_state_of(r->tables, row);
  uint64_t left = xy_search_allowance(progress, keys->count);
  for (uint64_t cursor = progress->cursor; left > 0 && !*is_done; left--) {
    progress->cursor = cursor = (cursor + 1) % keys->count;
    progress->effort++;
    if (!try_key(r, row, if_usual(r, row, keys->at[cursor]), change, is_done))
      return false;
    progress->favourite = *is_done ? keys->at[cursor] : progress->favourite;
  }
  return true;
}

static bool has_field_that(const xy_keyrefs *r, uint32_t row,
                           bool (*test)(const xy_leaf_values *)) {
  xy_cells cells = xy_cells_of(r->tables, row);
  XY_EACH (cell, cells)
    if (test(&xy_record_source(r->tables->record, cell->value)->values))
      return true;
  return false;
}

/* Sets `has_changed` if the row has any field that can be drawn again. */
static bool redraw(xy_key_tables *t, uint32_t row, bool *has_changed) {
  xy_cells cells = xy_cells_of(t, row);
  XY_EACH (cell, cells) {
    const xy_held_source *source = xy_record_source(t->record, cell->value);
    xy_dist *dist = xy_redraw_dist(t, source);
    if (dist && !t->record->leaves.at[cell->value].is_frozen &&
        source->values.datatype->base != XY_IDREF && !xy_propose_drawn(t, cell->value, dist))
      return false;
  }
  *has_changed = t->proposals.count > 0;
  xy_commit_proposals(t);
  return true;
}

/* A script's values stand if they name a key, or can be pushed up into one. Else it draws again.
 * Only the first few values search all keys for one that is free. */
static bool follow_script(xy_keyrefs *r, uint32_t row, key_set visible, bool *is_done) {
  bool ok = true, goes_on = has_field_that(r, row, xy_is_scripted);
  bool pushes = has_field_that(r, row, xy_pushes_values_up);
  unsigned *misses = &xy_search_state_of(r->tables, row)->script_misses;
  unsigned tries = goes_on ? xy_script_tries((*misses)++) : 0;
  for (unsigned i = 0; ok && goes_on && !*is_done && i < tries; i++) {
    uint32_t named = named_key(r, row, visible);
    ok = try_key(r, row, pushes ? if_usual(r, row, named) : named, XY_KEEP_KEY, is_done);
    if (pushes && named == XY_NONE)
      ok = ok && try_key(r, row, if_usual(r, row, pick(r, row, visible)), XY_PUSH_UP, is_done) &&
           (i >= TRIES || search_all(r, row, keys_of(r, visible), XY_PUSH_UP, is_done));
    ok = ok && (*is_done || redraw(r->tables, row, &goes_on));
  }
  *misses = *is_done ? 0 : *misses;
  return ok;
}

static bool was_bound(const xy_key_tables *t, uint32_t row) {
  xy_cells cells = xy_cells_of(t, row);
  XY_EACH (cell, cells) {
    const xy_record_leaf *leaf = &t->record->leaves.at[cell->value];
    if (!leaf->was_frozen || leaf->text != leaf->former)
      return false;
  }
  return true;
}

/* Gives its fields the values that a policy has tied them to. False if it has tied none. */
static bool follow_ties(xy_key_tables *t, uint32_t row) {
  bool is_tied = false;
  xy_cells cells = xy_cells_of(t, row);
  XY_EACH (cell, cells) {
    uint32_t tie = xy_skeleton_wish(t->record->skeleton, cell->value).like;
    const xy_held_source *source = xy_record_source(t->record, cell->value);
    if (tie == XY_NONE)
      continue;
    is_tied = true;
    uint32_t text = t->record->leaves.at[tie].text;
    if (xy_redraw_dist(t, source) && !t->record->leaves.at[cell->value].is_frozen &&
        xy_domain_contains(source->values.domain, xy_record_text(t->record, text), NULL))
      xy_propose(t, cell->value, text);
  }
  if (t->proposals.count > 0)
    xy_commit_proposals(t);
  return is_tied;
}

static bool names_nearby_key(const xy_key_tables *t, uint32_t row) {
  xy_cells cells = xy_cells_of(t, row);
  XY_EACH (cell, cells)
    if (t->record->leaves.at[cell->value].names_nearby_key)
      return true;
  return false;
}

/* The references of one element can share a key, as an enrolment's student and course do. When the
 * first has left the second no choice, this sends it to another key. */
static bool move_neighbour(xy_keyrefs *r, uint32_t row, bool *is_moved) {
  xy_key_tables *t = r->tables;
  uint32_t other = XY_NONE, count = 0;
  for (uint32_t i = row; i-- > 0 && row_at(r, i)->position == row_at(r, row)->position;)
    if (t->states.at[i] == XY_BOUND_ROW && keys_of(r, visible_keys(r, i)) &&
        xy_random_below(&t->record->draw.rng, ++count) == 0)
      other = i;
  *is_moved = other != XY_NONE;
  if (!*is_moved)
    return true;
  xy_cells cells = xy_cells_of(t, other);
  XY_EACH (cell, cells)
    t->record->leaves.at[cell->value].is_frozen = false;
  bool is_done = false;
  bool ok = try_key(r, other, if_usual(r, other, pick(r, other, visible_keys(r, other))),
                    XY_KEEP_KEY, &is_done);
  XY_EACH (cell, cells)
    t->record->leaves.at[cell->value].is_frozen = true;
  return ok;
}

/* Each way is tried only if those before it have failed. */
static bool find_key(xy_keyrefs *r, uint32_t row, key_set visible, bool *is_done) {
  const xy_indices *keys = keys_of(r, visible);
  bool ok = follow_script(r, row, visible, is_done), is_moved = true;
  for (unsigned i = 0; ok && !*is_done && i < TRIES; i++)
    ok = try_key(r, row, if_usual(r, row, pick(r, row, visible)), XY_KEEP_KEY, is_done);
  ok = ok && (*is_done ||
              try_key(r, row, if_usual(r, row, named_key(r, row, visible)), XY_KEEP_KEY, is_done));
  for (xy_key_change change = XY_KEEP_KEY; ok && !*is_done && change <= XY_RENEW; change++)
    ok = search_all(r, row, keys, change, is_done);
  ok = ok && try_key(r, row, if_usual(r, row, xy_search_state_of(r->tables, row)->favourite),
                     XY_KEEP_KEY, is_done);
  for (unsigned i = 0; ok && !*is_done && is_moved && i < 2 * TRIES; i++)
    ok = move_neighbour(r, row, &is_moved) &&
         (!is_moved || search_all(r, row, keys, XY_KEEP_KEY, is_done));
  return ok;
}

static bool bind(xy_keyrefs *r, uint32_t row) {
  xy_key_tables *t = r->tables;
  if (t->states.at[row] != XY_LOOSE_ROW)
    return true;
  t->states.at[row] = XY_BOUND_ROW;
  key_set visible = visible_keys(r, row);
  const xy_indices *keys = keys_of(r, visible);
  xy_search_state *progress = xy_search_state_of(t, row);
  bool is_done = false;
  if (was_bound(t, row) && !try_key(r, row, named_key(r, row, visible), XY_KEEP_KEY, &is_done))
    return false;
  if (!is_done && keys && (follow_ties(t, row) || names_nearby_key(t, row)) &&
      !try_key(r, row, if_usual(r, row, named_key(r, row, visible)), XY_KEEP_KEY, &is_done))
    return false;
  if (!is_done && keys && xy_is_worth_trying(progress) && !find_key(r, row, visible, &is_done))
    return false;
  progress->failures = is_done ? 0 : progress->failures + 1;
  if (!is_done)
    xy_give_up_row(r->remedies, row, keys ? row_at(r, XY_LAST(*keys))->position : XY_NONE);
  return true;
}

/* Rows that an earlier round bound go first, before others can change their keys. Then come those
 * that push values up, while keys are free to take them. A key that changed late can have come to
 * equal one of another scope, which hides both. */
bool xy_bind_keyrefs(xy_keyrefs *r) {
  xy_key_tables *t = r->tables;
  *r = (xy_keyrefs){t,
                    r->remedies,
                    r->matcher,
                    r->habits,
                    xy_table_in(t->scratch),
                    .picker_numbers = xy_table_in(t->scratch)};
  list_keys(r);
  for (uint32_t row = 0; row < t->states.count; row++)
    if (t->states.at[row] == XY_LOOSE_ROW && was_bound(t, row) && !bind(r, row))
      return false;
  for (uint32_t row = 0; row < t->states.count; row++)
    if (t->states.at[row] == XY_LOOSE_ROW && has_field_that(r, row, xy_pushes_values_up) &&
        !bind(r, row))
      return false;
  for (uint32_t row = 0; row < t->states.count; row++)
    if (!bind(r, row))
      return false;
  for (uint32_t row = 0; row < t->states.count; row++)
    if (t->states.at[row] == XY_BOUND_ROW && resolve(r, row) == XY_NONE)
      xy_give_up_row(r->remedies, row, XY_NONE);
  return true;
}
