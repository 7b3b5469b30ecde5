/* Records which leaves share values within a document, so that keys and references can be inferred.
 * At each document's end, every distinct value is reduced to the set of its "holders": the leaves
 * that had it, each with whether it had it more than once. Only those sets are counted and kept. So
 * "b1" in one book/@id and two loan/@book counts as {book/@id, loan/@book repeated}.
 *
 * The sets decide all keys and inclusions, even between unions of leaves: a key is in no set twice,
 * and a reference is in none without its key. */
#pragma once

#include "base/bag.h"

typedef enum {
  XY_WORD,   /* the whole value, which has no spaces */
  XY_PHRASE, /* the whole value, which has some */
  XY_ITEM,   /* one word of an attribute's phrase */
} xy_role;

typedef struct {
  unsigned is_repeated : 1, role : 2, leaf : 29;
} xy_value_holder;

typedef struct {
  xy_value_holder holder;
  uint32_t next;
} xy_posting;

typedef struct {
  xy_pool *pool;
  xy_table values;
  xy_indices first_postings; /* for each value */
  XY_VECTOR(xy_posting) postings;
  xy_bag sets;              /* arrays of xy_value_holder, and how many values each had */
  XY_VECTOR(bool) is_unfit; /* for each leaf: it has a value that was not followed */
  bool has_overflowed;
} xy_overlaps;

static inline xy_overlaps xy_overlaps_in(xy_pool *pool) {
  return (xy_overlaps){pool, xy_table_in(pool), .sets = xy_bag_in(pool)};
}

static inline bool xy_overlaps_follow(const xy_overlaps *overlaps, uint32_t leaf) {
  return leaf >= overlaps->is_unfit.count || !overlaps->is_unfit.at[leaf];
}

void xy_overlaps_add(xy_overlaps *overlaps, uint32_t leaf, xy_text value, bool is_attribute);
void xy_overlaps_end_document(xy_overlaps *overlaps);
