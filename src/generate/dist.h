/* A distribution of values. */
#pragma once

#include "datatype/domain.h"
#include "generate/deck.h"
#include "trace/escape.h"

typedef struct xy_trail xy_trail;

enum { XY_BOOKMARKS = 512 };

typedef struct {
  xy_rng rng;
  xy_buffer *out; /* a value is appended here */
  xy_error *error;
  const xy_trail *trail; /* where the leaf stands; NULL when no distribution asks */
  uint32_t *bookmarks;   /* NULL, or XY_BOOKMARKS that are 0 at a document's start: see prose.c */
} xy_draw;

/* An alias column that says where its two values lie, which saves a load from memory. */
typedef struct {
  uint32_t threshold, starts[2], lengths[2];
} xy_shortcut;

/* All that drawing from a table needs. */
typedef struct {
  const char *bytes;
  const xy_shortcut *columns;
  uint32_t count;
} xy_picker;

/* The head of a larger struct. Only `draw` is required. A distribution that can number its values
 * has the rest too, and so can be drawn without replacement, or held to a set of keys. */
typedef struct xy_dist {
  bool (*draw)(struct xy_dist *self, xy_draw *draw);
  /* A short cut to the same values, unless the picker's count is 0: with a chance of `novelty` in
   * 2^32 those of `novel`, and else the picker's. */
  xy_picker picker;
  uint32_t novelty;
  struct xy_dist *novel;
  xy_odds odds; /* of size 0 when it cannot */
  void (*put_nth)(struct xy_dist *self, uint64_t number, xy_buffer *out);
  double (*weigh)(struct xy_dist *self, xy_text value);
  bool is_function, needs_trail; /* a script's, and one that can ask about its leaf */
  uint64_t (*draw_number)(struct xy_dist *self, xy_rng *rng); /* of a table or a range */
  struct xy_dist **pieces;              /* of natural mixed text: a closer fit for each xy_piece */
  void (*rewind)(struct xy_dist *self); /* of one that counts its draws: the document starts over */
} xy_dist;

static inline void xy_pick(const xy_picker *picker, xy_draw *draw) {
  uint64_t bits = xy_random(&draw->rng);
  const xy_shortcut *column = &picker->columns[(bits >> 32) * picker->count >> 32];
  bool side = (uint32_t)bits >= column->threshold;
  xy_put_padded(draw->out, picker->bytes + xy_either(column->starts, side),
                xy_either(column->lengths, side));
}

/* As `draw`, for hot loops: a call whose target keeps changing costs more than a table's value. */
static inline bool xy_dist_draw(xy_dist *dist, xy_draw *draw) {
  if (dist->picker.count == 0)
    return dist->draw(dist, draw);
  if (dist->novelty && (uint32_t)xy_random(&draw->rng) < dist->novelty)
    return dist->novel->draw(dist->novel, draw);
  xy_pick(&dist->picker, draw);
  return true;
}

/* Values with weights, on their way to becoming a table. Empty when all but the pool is zero. */
typedef struct {
  xy_buffer bytes;
  xy_indices ends; /* of each value in `bytes` */
  XY_VECTOR(double) weights;
} xy_entries;

void xy_entries_add(xy_entries *entries, xy_text value, double weight, xy_escaping escaping);

/* Draws in constant time. Takes over the entries, of which there must be some. */
xy_dist *xy_dist_table(xy_entries *entries);
/* The integers from `low` up, over 10^decimals, evenly or by Zipf's law. */
xy_dist *xy_dist_range(xy_pool *pool, int64_t low, uint64_t size, double exponent,
                       unsigned decimals);
/* Draws from one of several, in proportion to the weights. */
xy_dist *xy_dist_mixture(xy_pool *pool, xy_dist *const *parts, const double *weights,
                         uint32_t count);
/* Plausible values of a domain that is not empty. */
xy_dist *xy_dist_plausible(xy_pool *pool, xy_domain *domain, xy_escaping escaping);

/* A number's digits, with a point before the last `decimals` and at least `whole` before that. */
void xy_put_decimal(xy_buffer *out, uint64_t number, unsigned whole, unsigned decimals);
