/* Which keys the references of a document name, for a model to learn. */
#pragma once

#include "base/bag.h"
#include "schema/path.h"

enum { XY_PAIR_PARTS = 1000 };

/* How the references of one leaf point at the keys of another, in one document or summed over many.
 */
typedef struct {
  xy_leaf_id from, to;
  uint64_t uses;
  uint64_t keys;       /* that each use could have named, summed */
  uint64_t pairs;      /* ordered pairs of uses that name one key */
  uint64_t even_pairs; /* as many as even picking would give, in XY_PAIR_PARTS of a pair */
} xy_link;

/* Nobody listens while `on_link` is NULL. */
typedef struct {
  void (*on_link)(void *self, const xy_link *link);
  void *self;
} xy_link_listener;

/* The keys of one kind in one table. */
typedef struct {
  xy_leaf_id leaf;
  uint32_t table;
} xy_key_kind;

/* One leaf's references to one key. */
typedef struct {
  xy_leaf_id from;
  xy_key_kind to;
  uint32_t key;
} xy_key_use;

/* The links of one document. */
typedef struct {
  const xy_bag *kinds; /* of xy_key_kind */
  xy_table numbers;
  XY_VECTOR(xy_link) links;
} xy_link_sums;

static inline xy_link_sums xy_link_sums_in(xy_pool *pool, const xy_bag *kinds) {
  return (xy_link_sums){kinds, .numbers = xy_table_in(pool)};
}

/* Each use must come once, with its whole count. A stray, whose leaf is XY_NONE, has no link. */
void xy_link_sums_add(xy_link_sums *sums, xy_key_use use, uint64_t count);
/* Tells the listener, and frees the sums. */
void xy_link_sums_report(xy_link_sums *sums, const xy_link_listener *listener);
