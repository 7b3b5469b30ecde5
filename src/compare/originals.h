/* All that the real documents have, as hashes: values, their fragments (fragments.h) and records.
 * It knows which of them are rare, which is to say of fewer than five subjects. */
#pragma once

#include "base/table.h"
#include "compare/fragments.h"

enum { XY_RARE_SUBJECTS = 5 };

typedef struct {
  uint32_t column;       /* where it first was; XY_NONE for a record */
  uint32_t last_subject; /* they count from 1, and rise */
  unsigned char subjects, size;
  bool is_value; /* it has been a whole one */
} xy_original;

typedef struct {
  xy_table hashes;
  XY_VECTOR(xy_original) all;
  xy_table everyday; /* caseless hashes of words that xylem makes up by itself */
  xy_fragments fragments;
  xy_buffer room;
} xy_originals;

/* Splits a value into `fragments`. */
void xy_originals_split(xy_originals *originals, xy_text value);
/* Both fail at the limit compared-values. */
bool xy_originals_add_value(xy_originals *originals, xy_text value, uint32_t column,
                            uint32_t subject, xy_error *error);
bool xy_originals_add_record(xy_originals *originals, uint64_t hash, uint32_t subject,
                             xy_error *error);

static inline bool xy_is_rare(const xy_original *original) {
  return original->subjects < XY_RARE_SUBJECTS;
}

/* Its number if it is there and rare, and else XY_NONE. */
static inline uint32_t xy_find_rare(const xy_originals *originals, uint64_t hash) {
  uint32_t number = xy_table_find(&originals->hashes, XY_KEY(hash));
  return number != XY_NONE && xy_is_rare(&originals->all.at[number]) ? number : XY_NONE;
}
