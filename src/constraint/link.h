/* Statistics on how references choose their keys, for a model to learn: for example, that
 * order/@buyer points at person/@id, and how often two orders name the same person. */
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
  uint64_t even_pairs; /* `pairs` if keys were picked uniformly, times XY_PAIR_PARTS */
} xy_link;

/* Nobody listens while `on_link` is NULL. */
typedef struct {
  void (*on_link)(void *self, const xy_link *link);
  void *self;
} xy_link_listener;

/* The keys that one leaf holds in one table. An XSD identity constraint has a table for each of
 * its scopes; other keys use table 0. */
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
  const xy_bag *kinds; /* how many keys each xy_key_kind has */
  xy_table numbers;
  XY_VECTOR(xy_link) links;
} xy_link_sums;

static inline xy_link_sums xy_link_sums_in(xy_pool *pool, const xy_bag *kinds) {
  return (xy_link_sums){kinds, .numbers = xy_table_in(pool)};
}

/* Add each use once, with its whole count. It is ignored if either leaf is XY_NONE, as for an
 * attribute that only a wildcard allows (xy_stray). */
void xy_link_sums_add(xy_link_sums *sums, xy_key_use use, uint64_t count);
/* Tells the listener, and frees the sums. */
void xy_link_sums_report(xy_link_sums *sums, const xy_link_listener *listener);
