/* A distribution of values. */
#pragma once

#include "domain/domain.h"
#include "generate/deck.h"
#include "xml/escape.h"

typedef struct xy_trail xy_trail;

typedef struct {
  xy_rng rng;
  xy_buffer *out; /* a value is appended here */
  xy_error *error;
  const xy_trail *trail; /* where the leaf stands; NULL when no distribution asks */
  uint64_t document;     /* new for each that is written, or 0 for a draw by itself: see tape.h */
} xy_draw;

/* Where a value lies among a table's bytes. */
typedef struct {
  uint32_t start, length;
} xy_extent;

/* An alias column whose outcomes are extents, which saves a load from memory. */
typedef struct {
  uint32_t threshold;
  xy_extent outcome[2];
} xy_shortcut;

/* All that drawing from a table needs. */
typedef struct {
  const char *bytes; /* of an xy_buffer */
  const xy_shortcut *columns;
  uint32_t count;
} xy_picker;

xy_picker xy_picker_new(xy_pool *pool, const char *bytes, const xy_extent *extents,
                        const double *weights, uint32_t count);

static inline xy_extent xy_picker_draw(const xy_picker *picker, xy_rng *rng) {
  uint64_t bits = xy_random(rng);
  const xy_shortcut *column = &picker->columns[(bits >> 32) * picker->count >> 32];
  return column->outcome[(uint32_t)bits >= column->threshold];
}

/* The head of a larger struct. Only `draw` is required. A distribution that can number its values
 * has the rest too, and so can be drawn without replacement, or held to a set of keys. */
typedef struct xy_dist {
  bool (*draw)(struct xy_dist *self, xy_draw *draw);
  /* A short cut for one that cannot fail: it writes at `at`, where there is room for `widest` bytes
   * and the padding, and returns the value's end. Its `draw` is then xy_draw_by_writing. */
  char *(*write)(struct xy_dist *self, xy_draw *draw, char *at);
  size_t widest;
  xy_picker picker; /* of a table, a short cut to the same values; else its count is 0 */
  xy_odds odds;     /* of size 0 when it cannot */
  void (*put_nth)(struct xy_dist *self, uint64_t number, xy_buffer *out);
  double (*weigh)(struct xy_dist *self, xy_text value);
  bool is_function, needs_trail; /* a script's, and one that can ask about its leaf */
  uint64_t (*draw_number)(struct xy_dist *self, xy_rng *rng); /* of a table or a range */
  struct xy_dist **pieces;              /* of natural mixed text: a closer fit for each xy_piece */
  void (*rewind)(struct xy_dist *self); /* of one that counts its draws: the document starts over */
} xy_dist;

bool xy_draw_by_writing(xy_dist *self, xy_draw *draw);

/* Values with weights, on their way to becoming a table. Empty when all but the pool is zero. */
typedef struct {
  xy_buffer bytes;
  XY_VECTOR(xy_extent) extents;
  XY_VECTOR(double) weights;
  size_t widest;
} xy_entries;

void xy_entries_add(xy_entries *entries, xy_text value, double weight, xy_escaping escaping);

static inline xy_text xy_entries_value(const xy_entries *entries, uint64_t number) {
  return (xy_text){entries->bytes.at + entries->extents.at[number].start,
                   entries->extents.at[number].length};
}

/* Draws in constant time. Takes over the entries, of which there must be some. */
xy_dist *xy_dist_table(xy_entries *entries);
/* What a table was made of. */
const xy_entries *xy_dist_entries(const xy_dist *dist);
/* The integers from `low` up, over 10^decimals, evenly or by Zipf's law. */
xy_dist *xy_dist_range(xy_pool *pool, int64_t low, uint64_t size, double exponent,
                       unsigned decimals);
/* Plausible values of a domain that is not empty. */
xy_dist *xy_dist_plausible(xy_pool *pool, xy_domain *domain, xy_escaping escaping);
