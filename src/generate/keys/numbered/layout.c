/* Decides, once for each layout, which of its leaves are leads and which are references. */
#include "generate/keys/numbered/state.h"

static xy_layout *read_description(xy_numbered_keys *k, xy_indices description) {
  xy_layout *layout = XY_NEW(k->pool, xy_layout, 1);
  layout->reference = layout->optional = XY_NONE;
  const uint32_t *at = description.at, *end = at + description.count;
  for (uint32_t count = *at++; count > 0; count--)
    XY_PUSH(k->pool, layout->leaves, (xy_layout_leaf){.source = *at++});
  while (at < end) {
    xy_layout_row row = {.identity = *at++};
    while (row.fields.count < xy_identity_of(k, &row)->fields.count)
      XY_PUSH(k->pool, row.fields, *at++);
    XY_PUSH(k->pool, layout->rows, row);
  }
  return layout;
}

static bool are_unscripted(const xy_numbered_keys *k, const xy_layout *layout) {
  XY_EACH (leaf, layout->leaves) {
    const xy_held_source *source = k->record->sources.at[leaf->source];
    if (source->values.rule || source->first != source->checked)
      return false;
  }
  return true;
}

static bool may_leave_out(const xy_numbered_keys *k, const xy_layout *layout, uint32_t leaf) {
  xy_leaf_id id = xy_summary_leaf(xy_values_in(k, layout, leaf)->summary);
  const xy_type *type = &k->finder->schema->types.at[id.type];
  bool may = xy_leaf_label(type, id.leaf) != XY_NONE && !type->attributes.at[id.leaf].is_required;
  XY_EACH (row, layout->rows) {
    xy_identity_kind kind = xy_identity_of(k, row)->kind;
    may &= kind == XY_UNIQUE || xy_indices_contain(&row->fields, leaf) == (kind == XY_KEYREF);
  }
  return may;
}

/* One key's row is to satisfy all the keyrefs, so they must start alike and have their keys in one
 * scope, which is their own. */
static bool find_references(xy_numbered_keys *k, xy_layout *layout) {
  uint32_t scope = XY_NONE;
  XY_EACH (row, layout->rows) {
    const xy_identity *keyref = xy_identity_of(k, row);
    if (keyref->kind != XY_KEYREF)
      continue;
    if (scope == XY_NONE) {
      scope = keyref->scope;
      layout->reference = row->fields.at[0];
    }
    if (keyref->scope != scope || k->finder->schema->identities.at[keyref->refer].scope != scope ||
        row->fields.at[0] != layout->reference)
      return false;
    XY_EACH (field, row->fields)
      layout->leaves.at[*field].is_reference = true;
  }
  if (scope == XY_NONE)
    return true;
  for (uint32_t leaf = 0; leaf < layout->leaves.count; leaf++)
    layout->optional = may_leave_out(k, layout, leaf) ? leaf : layout->optional;
  xy_leaf_id first = xy_summary_leaf(xy_values_in(k, layout, layout->reference)->summary);
  layout->habits = xy_key_habits_of(k->pool, k->record->chain->model, first, NULL, false);
  return true;
}

static bool may_lead(const xy_numbered_keys *k, const xy_layout *layout, uint32_t leaf) {
  return !layout->leaves.at[leaf].is_reference && xy_can_lead(xy_values_in(k, layout, leaf));
}

static uint64_t variety_of(const xy_numbered_keys *k, const xy_leaf_values *values) {
  const xy_summary *summary = xy_model_find_summary(k->record->chain->model, values->summary);
  return 1 + (summary ? xy_bag_size(&summary->sample.values) : 0);
}

/* The first field that can lead, unless a later one was far more varied in the corpus: of a country
 * and a number, the number. The result is as xy_numbered_table has it. */
static uint32_t choose_lead(const xy_numbered_keys *k, const xy_layout *layout, xy_indices fields) {
  uint32_t lead = 0;
  uint64_t most = 0;
  for (uint32_t i = 0; i < fields.count; i++) {
    uint64_t variety = variety_of(k, xy_values_in(k, layout, fields.at[i]));
    if (may_lead(k, layout, fields.at[i]) && variety > 2 * most) {
      lead = i + 1;
      most = variety;
    }
  }
  return lead;
}

static bool find_leads(xy_numbered_keys *k, xy_layout *layout) {
  XY_EACH (row, layout->rows) {
    if (xy_identity_of(k, row)->kind == XY_KEYREF)
      continue;
    uint32_t *lead = &k->tables[row->identity].lead;
    *lead = *lead ? *lead : choose_lead(k, layout, row->fields);
    if (*lead == 0 || !may_lead(k, layout, row->fields.at[*lead - 1]))
      return false;
    uint32_t leaf = row->fields.at[*lead - 1];
    layout->leaves.at[leaf].first_number = xy_first_number(xy_values_in(k, layout, leaf));
  }
  return true;
}

static void make_lists(xy_numbered_keys *k, xy_layout *layout) {
  XY_EACH (row, layout->rows) {
    const xy_identity *identity = xy_identity_of(k, row);
    bool is_needed = identity->kind == XY_KEYREF || identity->is_referred;
    XY_EACH (list, layout->lists)
      is_needed &= (*list)->scope != identity->scope;
    if (!is_needed)
      continue;
    xy_bundles *list =
        xy_copy(k->pool, &(xy_bundles){layout, .scope = identity->scope}, 1, sizeof *list);
    XY_PUSH(k->pool, layout->lists, list);
    XY_COVER(k->pool, k->lists, identity->scope);
    XY_PUSH(k->pool, k->lists.at[identity->scope], list);
  }
}

const xy_layout *xy_layout_for(xy_numbered_keys *k, xy_indices description) {
  uint32_t number = xy_table_add(&k->descriptions, XY_KEY_OF(description), NULL);
  if (number < k->layouts.count)
    return k->layouts.at[number];
  xy_layout *layout = read_description(k, description);
  if (!are_unscripted(k, layout) || !find_references(k, layout) || !find_leads(k, layout))
    return NULL;
  make_lists(k, layout);
  XY_PUSH(k->pool, k->layouts, layout);
  return layout;
}
