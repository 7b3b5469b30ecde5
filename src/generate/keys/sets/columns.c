#include "generate/keys/sets/columns.h"

#include "base/limits.h"

void xy_set_columns_reset(xy_set_columns *columns) {
  static const xy_set unconstrained = {.name = ""};
  xy_record *record = columns->record;
  const xy_constraints *c = record->chain->constraints;
  for (uint32_t number = 0; number < c->sets.count + xy_table_count(&c->group_keys); number++) {
    XY_COVER(record->pool, columns->all, number);
    xy_set_column *column = &columns->all.at[number];
    column->set = number < c->sets.count ? &c->sets.at[number] : &unconstrained;
    XY_EACH (value, column->values)
      column->members.at[*value / 64] = 0;
    column->leaves.count = column->values.count = column->owners.count = column->vacant = 0;
    column->needed = 0;
  }
  for (uint32_t leaf = 0; leaf < record->leaves.count; leaf++) {
    XY_EACH (number, xy_membership_of(columns, leaf)->columns) {
      XY_PUSH(record->pool, columns->all.at[*number].leaves, leaf);
      columns->all.at[*number].vacant++;
    }
  }
  const xy_tally *tallies = xy_skeleton_tallies(record->skeleton);
  XY_EACH (bound, c->bounds) {
    uint64_t *needed = &columns->all.at[bound->upper].needed;
    *needed = XY_MAX(*needed, xy_fewest_values(&c->sets.at[bound->lower], &tallies[bound->lower]));
  }
}

static bool is_itemized(const xy_set_columns *columns, uint32_t column, uint32_t value) {
  return columns->all.at[column].set->is_by_item &&
         strchr(xy_record_text(columns->record, value).at, ' ');
}

static bool has_item(const xy_set_columns *columns, uint32_t column, xy_text item) {
  return xy_column_has(columns, column, xy_table_find(&columns->record->texts, item));
}

static bool has_all(const xy_set_columns *columns, uint32_t column, uint32_t value) {
  if (!is_itemized(columns, column, value))
    return xy_column_has(columns, column, value);
  for (xy_text rest = xy_record_text(columns->record, value), item;
       xy_text_next_word(&rest, &item);)
    if (!has_item(columns, column, item))
      return false;
  return true;
}

static bool lists(xy_text list, xy_text wanted) {
  for (xy_text item; xy_text_next_word(&list, &item);)
    if (xy_text_equal(item, wanted))
      return true;
  return false;
}

bool xy_column_repeats(const xy_set_columns *columns, uint32_t column, uint32_t value) {
  if (!is_itemized(columns, column, value))
    return xy_column_has(columns, column, value);
  for (xy_text rest = xy_record_text(columns->record, value), item;
       xy_text_next_word(&rest, &item);)
    if (has_item(columns, column, item) || lists(rest, item))
      return true;
  return false;
}

bool xy_leaf_is_included(const xy_set_columns *columns, uint32_t leaf, uint32_t value) {
  xy_indices own = xy_membership_of(columns, leaf)->columns;
  XY_EACH (number, own)
    XY_EACH (parent, columns->all.at[*number].set->parents)
      if (!xy_indices_contain(&own, *parent) && !has_all(columns, *parent, value))
        return false;
  return true;
}

static bool admits(const xy_set_columns *columns, uint32_t leaf, uint32_t value) {
  XY_EACH (number, xy_membership_of(columns, leaf)->columns) {
    const xy_set_column *column = &columns->all.at[*number];
    bool must_be_new = column->set->is_key ||
                       column->values.count + column->vacant <= column->needed ||
                       (columns->record->leaves.at[leaf].mark == XY_NEW_VALUE &&
                        xy_membership_of(columns, leaf)->group == *number);
    if (must_be_new && xy_column_repeats(columns, *number, value))
      return false;
  }
  return xy_leaf_is_included(columns, leaf, value);
}

static void enter(xy_set_columns *columns, uint32_t number, uint32_t source, uint32_t value) {
  xy_set_column *column = &columns->all.at[number];
  if (xy_column_has(columns, number, value))
    return;
  XY_COVER(columns->record->pool, column->members, value / 64);
  XY_PUSH(columns->record->pool, column->values, value);
  XY_PUSH(columns->record->pool, column->owners, source);
  column->members.at[value / 64] |= (uint64_t)1 << value % 64;
}

xy_indices xy_list_items(xy_record *record, uint32_t value) {
  char *copy = xy_text_copy(record->pool, xy_record_text(record, value));
  xy_indices items = {0};
  for (xy_text rest = xy_text_of(copy), item; xy_text_next_word(&rest, &item);)
    XY_PUSH(record->pool, items, xy_table_add(&record->texts, item, NULL));
  xy_release(copy);
  return items;
}

void xy_leaf_assign(xy_set_columns *columns, uint32_t leaf, uint32_t value) {
  columns->record->leaves.at[leaf].text = value;
  XY_EACH (number, xy_membership_of(columns, leaf)->columns) {
    columns->all.at[*number].vacant--;
    if (!is_itemized(columns, *number, value)) {
      enter(columns, *number, columns->record->leaves.at[leaf].source, value);
      continue;
    }
    xy_indices items = xy_list_items(columns->record, value);
    XY_EACH (item, items)
      enter(columns, *number, columns->record->leaves.at[leaf].source, *item);
    xy_release(items.at);
  }
}

bool xy_leaf_fits(const xy_set_columns *columns, uint32_t leaf, uint32_t value) {
  xy_domain *domain = xy_record_source(columns->record, leaf)->values.domain;
  return xy_domain_is_free(domain) ||
         xy_domain_contains(domain, xy_record_text(columns->record, value), NULL);
}

bool xy_leaf_try(xy_set_columns *columns, uint32_t leaf, uint32_t value) {
  bool fits = admits(columns, leaf, value) && xy_leaf_fits(columns, leaf, value);
  if (fits)
    xy_leaf_assign(columns, leaf, value);
  return fits;
}

/* Candidates that are lists of IDs can go on long after their items are used up. */
bool xy_leaf_draw_own(xy_set_columns *columns, uint32_t leaf) {
  xy_record *record = columns->record;
  const xy_leaf_values *values = &xy_record_source(record, leaf)->values;
  for (uint64_t attempt = 0;; attempt++) {
    if (attempt > XY_MAX_VALUE_TRIES && xy_is_id_list(values->datatype))
      return xy_invalid(record->draw.error, "%s finds no more IDs that fit (limit value-tries)",
                        values->name);
    uint32_t value;
    if (!xy_record_offer(record, leaf, attempt, &value))
      return false;
    if (admits(columns, leaf, value)) {
      xy_leaf_assign(columns, leaf, value);
      return true;
    }
  }
}
