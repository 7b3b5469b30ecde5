#include "generate/keys/sets/idref_lists.h"

enum { TRIES = 8 };

static uint32_t count_items(xy_text list) {
  uint32_t count = 0;
  for (xy_text item; xy_text_next_word(&list, &item);)
    count++;
  return count;
}

/* Goes round `ids` from `first`, and so repeats one only when there are too few. */
static uint32_t list_of(xy_record *record, xy_indices ids, uint64_t first, uint32_t length) {
  xy_buffer *list = xy_record_buffer(record);
  for (uint32_t i = 0; i < XY_MAX(length, 1); i++) {
    xy_put_bytes(list, " ", i > 0);
    xy_put(list, xy_record_text(record, ids.at[(first + i) % ids.count]));
  }
  return xy_record_number(record);
}

static uint32_t repeated(xy_record *record, uint32_t leaf, uint32_t id) {
  xy_buffer *shortest = xy_record_buffer(record);
  xy_domain_put_nth(xy_record_source(record, leaf)->values.domain, 0, shortest);
  return list_of(record, (xy_indices){&id, 1, 1}, 0, count_items(xy_buffer_text(shortest)));
}

bool xy_idref_list_suits(xy_set_columns *columns, uint32_t leaf, uint32_t id) {
  return xy_leaf_fits(columns, leaf, repeated(columns->record, leaf, id));
}

/* What the leaf would have had anyway sets the length. A script's list stands or falls whole. */
bool xy_idref_list_fill(xy_set_columns *columns, uint32_t leaf, uint32_t known) {
  xy_record *record = columns->record;
  xy_indices ids = columns->all.at[record->chain->constraints->ids].values;
  if (xy_is_scripted(&xy_record_source(record, leaf)->values))
    return xy_leaf_draw_own(columns, leaf);
  for (unsigned i = 0; i < TRIES && ids.count > 0; i++) {
    uint32_t own;
    if (!xy_record_offer(record, leaf, 0, &own))
      return false;
    uint32_t length = count_items(xy_record_text(record, own));
    uint64_t first = xy_random_below(&record->draw.rng, ids.count);
    if (xy_leaf_try(columns, leaf, list_of(record, ids, first, length)) ||
        xy_leaf_try(columns, leaf, own))
      return true;
  }
  bool is_filled = known != XY_NONE && xy_leaf_try(columns, leaf, known);
  for (uint32_t i = 0; i < ids.count && !is_filled; i++)
    is_filled = xy_leaf_try(columns, leaf, repeated(record, leaf, ids.at[i]));
  return true;
}
