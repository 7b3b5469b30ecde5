/* The interface of every distribution of values, xy_dist, and the simplest kinds: weighted
 * tables, ranges of numbers, and plausible values of a domain. */
#pragma once

#include "domain/domain.h"
#include "generate/value/without_replacement.h"
#include "xml/escape.h"

typedef struct xy_leaf_context xy_leaf_context;

/* What a distribution needs to draw one value. */
typedef struct {
  xy_rng rng;
  xy_buffer *out;  /* a value is appended here */
  xy_error *error; /* NULL while no document is being made, and no Lua may be called */
  const xy_leaf_context *context; /* where the leaf stands; NULL when no distribution asks */
  uint64_t document;              /* differs for each document written; 0 outside one: see tape.h */
} xy_draw;

/* Where a value lies among a table's bytes. */
typedef struct {
  uint32_t start, length;
} xy_extent;

/* An alias column whose outcomes are extents, which saves a load from memory. */
typedef struct {
  uint32_t threshold;
  xy_extent outcome[2];
} xy_extent_column;

/* An alias table over some values, which is all that drawing one needs. */
typedef struct {
  const char *bytes; /* of an xy_buffer */
  const xy_extent_column *columns;
  uint32_t count;
} xy_extent_table;

xy_extent_table xy_extent_table_new(xy_pool *pool, const char *bytes, const xy_extent *extents,
                                    const double *weights, uint32_t count);

static inline xy_extent xy_extent_table_draw(const xy_extent_table *table, xy_rng *rng) {
  uint64_t bits = xy_random(rng);
  const xy_extent_column *column = &table->columns[(bits >> 32) * table->count >> 32];
  return column->outcome[(uint32_t)bits >= column->threshold];
}

/* Each kind of distribution has this as the first member of its own struct. Only `draw` is
 * required. */
typedef struct xy_dist {
  bool (*draw)(struct xy_dist *self, xy_draw *draw);

  /* For a distribution that cannot fail: writes a value at `at`, where there is room for
   * `widest` bytes and XY_PADDING more, and returns its end. `draw` is then xy_draw_by_writing. */
  char *(*write)(struct xy_dist *self, xy_draw *draw, char *at);
  size_t widest;

  /* For a distribution that can number its values, and so be drawn without replacement or held
   * to a set of keys. For any other, `odds.size` is 0. */
  xy_odds odds;
  void (*put_nth)(struct xy_dist *self, uint64_t number, xy_buffer *out);
  double (*weigh)(struct xy_dist *self, xy_text value);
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
/* What a table was made of, and what it draws with. NULL for any other distribution. */
const xy_entries *xy_dist_entries(const xy_dist *dist);
const xy_extent_table *xy_dist_extents(const xy_dist *dist);
/* The integers from `low` up, over 10^decimals, evenly or by Zipf's law. */
xy_dist *xy_dist_range(xy_pool *pool, int64_t low, uint64_t size, xy_zipf_law law,
                       unsigned decimals);
/* These two are for tables and ranges, whose values can be drawn as their numbers. */
bool xy_dist_is_numbered(const xy_dist *dist);
uint64_t xy_dist_draw_number(xy_dist *dist, xy_rng *rng);
/* Plausible values of a domain that is not empty. */
xy_dist *xy_dist_plausible(xy_pool *pool, xy_domain *domain, xy_escaping escaping);
