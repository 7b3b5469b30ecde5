/* Gives each reference of a scope the values of one of its keys. */
#include "generate/keys/numbered/state.h"

enum { TRIES = 16 };

/* Bundles that can be referred to by those of some layout. */
typedef struct {
  const xy_bundles *list;
  uint32_t count, habit;
  uint32_t *copied; /* for each leaf of the reference, that of the key; XY_NONE for other leaves */
} candidates;

typedef struct {
  xy_numbered_keys *keys;
  xy_pool *pool;
  const xy_layout *layout; /* of the references */
  XY_VECTOR(candidates) all;
  xy_key_picker picker;
} binder;

static uint32_t count_of(const xy_bundles *list) {
  return list->items.count / xy_items_of_bundle(list->layout);
}

static const xy_layout_row *row_of(const xy_layout *layout, uint32_t identity) {
  XY_EACH (row, layout->rows)
    if (row->identity == identity)
      return row;
  return NULL;
}

static bool has_all_keys(const binder *b, const xy_layout *layout) {
  XY_EACH (row, b->layout->rows) {
    const xy_identity *identity = xy_identity_of(b->keys, row);
    if (identity->kind == XY_KEYREF && !row_of(layout, identity->refer))
      return false;
  }
  return true;
}

/* Is one text the same value in both, if it fits both? */
static bool read_alike(const xy_datatype *a, const xy_datatype *b) {
  return a == b || (a->kind == b->kind && a->members.count == 0 && a->is_list == b->is_list);
}

/* Fills in `copied`. A field that is itself a reference has no value yet. */
static bool pair_fields(const binder *b, const xy_layout *key, uint32_t *copied) {
  memset(copied, 0xFF, b->layout->leaves.count * sizeof *copied);
  XY_EACH (row, b->layout->rows) {
    const xy_identity *identity = xy_identity_of(b->keys, row);
    for (uint32_t i = 0; identity->kind == XY_KEYREF && i < row->fields.count; i++) {
      uint32_t to = row->fields.at[i], from = row_of(key, identity->refer)->fields.at[i];
      if (key->leaves.at[from].is_reference || (copied[to] != XY_NONE && copied[to] != from) ||
          !read_alike(xy_values_in(b->keys, b->layout, to)->datatype,
                      xy_values_in(b->keys, key, from)->datatype))
        return false;
      copied[to] = from;
    }
  }
  return true;
}

static bool find_candidates(binder *b, xy_bundle_lists lists) {
  const xy_key_habits *habits = b->layout->habits;
  b->picker = xy_key_picker_new(b->pool, habits);
  XY_EACH (list, lists) {
    const xy_layout *key = (*list)->layout;
    if ((*list)->items.count == 0 || !has_all_keys(b, key))
      continue;
    candidates own = {*list, count_of(*list),
                      .copied = XY_NEW(b->pool, uint32_t, b->layout->leaves.count)};
    if (!pair_fields(b, key, own.copied))
      return xy_obstacle(b->keys);
    xy_summary_key kind = xy_values_in(b->keys, key, own.copied[b->layout->reference])->summary;
    own.habit = xy_habit_for(habits, xy_summary_leaf(kind));
    b->picker.groups[own.habit].count += own.habit == xy_any_kind(habits) ? 0 : own.count;
    b->picker.groups[xy_any_kind(habits)].count += own.count;
    XY_PUSH(b->pool, b->all, own);
  }
  xy_key_picker_start(&b->picker, b->pool, xy_random(&b->keys->draw.rng));
  return true;
}

/* False if a value does not fit the reference. */
static bool copy_key(binder *b, const uint32_t *leaves, xy_picked_key picked) {
  xy_numbered_keys *k = b->keys;
  const candidates *own = b->all.at;
  for (bool is_any = picked.habit == xy_any_kind(b->picker.habits);; own++) {
    uint32_t count = is_any || own->habit == picked.habit ? own->count : 0;
    if (picked.rank < count)
      break;
    picked.rank -= count;
  }
  const xy_layout *layout = own->list->layout;
  const uint32_t *key = own->list->items.at + picked.rank * xy_items_of_bundle(layout);
  for (uint32_t i = 0; i < b->layout->leaves.count; i++) {
    if (own->copied[i] == XY_NONE)
      continue;
    xy_numbered_value value = k->leaves.at[leaves[i]] = k->leaves.at[key[own->copied[i]]];
    xy_domain *domain = xy_values_in(k, b->layout, i)->domain;
    if (domain != xy_values_in(k, layout, own->copied[i])->domain &&
        !xy_domain_contains(domain, xy_spell_numbered(k, value), NULL))
      return false;
  }
  return true;
}

static bool bind(binder *b, const uint32_t *items) {
  xy_numbered_keys *k = b->keys;
  for (unsigned tries = 0; b->all.count > 0 && tries < TRIES; tries++)
    if (copy_key(b, items, xy_pick_key(&b->picker, &k->draw.rng)))
      return true;
  if (b->all.count > 0 || b->layout->optional == XY_NONE)
    return xy_obstacle(k);
  k->leaves.at[items[b->layout->optional]].text = XY_LEFT_OUT;
  XY_PUSH(k->pool, k->toggles, items[b->layout->leaves.count]);
  return true;
}

static bool bind_all(xy_numbered_keys *k, const xy_bundles *references, xy_bundle_lists lists) {
  binder b = {k, xy_pool_new(k->pool), .layout = references->layout};
  bool ok = find_candidates(&b, lists);
  for (uint32_t i = 0; ok && i < references->items.count; i += xy_items_of_bundle(b.layout))
    ok = bind(&b, references->items.at + i);
  xy_pool_free(b.pool);
  return ok;
}

static bool refers_within(const xy_numbered_keys *k, const xy_bundles *list) {
  XY_EACH (row, list->layout->rows)
    if (xy_identity_of(k, row)->kind == XY_KEYREF)
      return xy_identity_of(k, row)->scope == list->scope;
  return false;
}

bool xy_close_scope(xy_numbered_keys *k, uint32_t type) {
  xy_bundle_lists lists = type < k->lists.count ? k->lists.at[type] : (xy_bundle_lists){0};
  XY_EACH (list, lists)
    if ((*list)->items.count > 0 && refers_within(k, *list) && !bind_all(k, *list, lists))
      return false;
  XY_EACH (list, lists) {
    xy_release((*list)->items.at);
    (*list)->items = (xy_indices){0};
  }
  XY_EACH (identity, k->finder->schema->types.at[type].identities)
    k->tables[*identity].last_number = k->tables[*identity].words.count = 0;
  return true;
}
