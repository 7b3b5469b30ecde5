#include "infer/overlap.h"

#include "base/limits.h"

static void give_up(xy_overlaps *o, uint32_t leaf) {
  XY_COVER(o->pool, o->is_unfit, leaf);
  o->is_unfit.at[leaf] = true;
}

static uint32_t rank(xy_value_holder holder) {
  return (uint32_t)holder.leaf << 2 | holder.role;
}

/* Postings stay sorted, so that equal sets make equal keys. */
static void post(xy_overlaps *o, xy_text value, uint32_t leaf, xy_role role) {
  if (xy_table_count(&o->values) == XY_MAX_KEY_VALUES &&
      xy_table_find(&o->values, value) == XY_NONE) {
    o->has_overflowed = true;
    give_up(o, leaf);
    return;
  }
  xy_value_holder holder = {.role = role & 3U, .leaf = leaf & ((1U << 29) - 1)};
  uint32_t number = xy_table_add(&o->values, value, NULL);
  if (number == o->first_postings.count)
    XY_PUSH(o->pool, o->first_postings, XY_NONE);
  XY_RESERVE(o->pool, o->postings, (size_t)o->postings.count + 1);
  uint32_t *place = &o->first_postings.at[number];
  while (*place != XY_NONE && rank(o->postings.at[*place].holder) < rank(holder))
    place = &o->postings.at[*place].next;
  if (*place != XY_NONE && rank(o->postings.at[*place].holder) == rank(holder)) {
    o->postings.at[*place].holder.is_repeated = true;
  } else {
    o->postings.at[o->postings.count] = (xy_posting){holder, *place};
    *place = o->postings.count++;
  }
}

/* Would every datatype read it as it is spelt? */
static bool is_collapsed(xy_text value) {
  char before = ' ';
  for (size_t i = 0; i < value.length; before = value.at[i++])
    if (xy_is_space(value.at[i]) && (value.at[i] != ' ' || before == ' '))
      return false;
  return before != ' ';
}

void xy_overlaps_add(xy_overlaps *o, uint32_t leaf, xy_text value, bool is_attribute) {
  size_t longest = is_attribute ? XY_MAX_KEY_LIST_LENGTH : XY_MAX_KEY_LENGTH;
  if (value.length > longest || !is_collapsed(value))
    give_up(o, leaf);
  if (!xy_overlaps_follow(o, leaf))
    return;
  bool is_phrase = memchr(value.at, ' ', value.length);
  post(o, value, leaf, is_phrase ? XY_PHRASE : XY_WORD);
  for (xy_text word; is_phrase && is_attribute && xy_text_next_word(&value, &word);)
    post(o, word, leaf, XY_ITEM);
}

void xy_overlaps_end_document(xy_overlaps *o) {
  XY_VECTOR(xy_value_holder) set = {0};
  XY_EACH (first, o->first_postings) {
    set.count = 0;
    for (uint32_t i = *first; i != XY_NONE; i = o->postings.at[i].next)
      if (xy_overlaps_follow(o, o->postings.at[i].holder.leaf))
        XY_PUSH(o->pool, set, o->postings.at[i].holder);
    if (xy_bag_size(&o->sets) < XY_MAX_KEY_OVERLAPS || xy_bag_count(&o->sets, XY_KEY_OF(set))) {
      xy_bag_add(&o->sets, XY_KEY_OF(set), 1);
      continue;
    }
    o->has_overflowed = true;
    XY_EACH (holder, set)
      give_up(o, holder->leaf);
  }
  xy_release(set.at);
  xy_table_clear(&o->values);
  o->first_postings.count = o->postings.count = 0;
}
