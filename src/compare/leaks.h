/* Finds the rare originals that other documents have, and tells leaks from chance.
 *
 * One that has a rare word, a code or a very long number in it is a leak. So is one of several
 * common words, such as a name, beyond the first two of its column. Others, such as a price or a
 * date, come up by chance in any output. Those are counted in groups, by their column and their
 * size, and only what a group has beyond chance is a leak. Chance is reckoned in two ways, which
 * are added:
 *
 * - as if each value of that size were a blind guess;
 * - by near misses. A generator that knows nothing of 73.15 gives it about as often as 73.16
 * or 74.15. So each of a value's last digits is changed in turn, and the rare originals that this
 * hits are counted too. That allows for narrow ranges, counters and favourite endings. */
#pragma once

#include "base/arena.h"
#include "base/bag.h"
#include "compare/originals.h"

typedef struct {
  uint32_t original;
  enum { XY_MAY_BE_CHANCE, XY_COMMON_WORDS, XY_SURE_LEAK } kind;
  xy_text text; /* if texts are kept */
} xy_match;

typedef struct {
  xy_pool *pool;
  xy_originals *originals;
  bool keeps_texts;
  uint64_t guesses[XY_LARGEST_SIZE + 1]; /* by size */
  xy_table hits;      /* an original, and the digit that was changed to hit it or else 0 */
  xy_bag near_misses; /* by column, size and digit */
  XY_VECTOR(xy_match) matches;
  xy_arena texts;
  xy_buffer changed;
} xy_leak_finder;

xy_leak_finder *xy_leak_finder_new(xy_pool *pool, xy_originals *originals, bool keeps_texts);
/* Call it once all the originals are in. */
void xy_leak_finder_take(xy_leak_finder *finder, xy_text value);

/* For one column of the real documents. Each count is of different values. */
typedef struct {
  uint64_t rare, values; /* its rare values, and how many of them came out */
  uint64_t fragments;    /* and came out within other values */
  uint64_t leaks;        /* of both, beyond chance */
  xy_indices suspects;   /* the matches among which those are */
} xy_column_leaks;

typedef XY_VECTOR(xy_column_leaks) xy_leaks;

xy_leaks xy_leaks_by_column(const xy_leak_finder *finder, xy_pool *pool);
