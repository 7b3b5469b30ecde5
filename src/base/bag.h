/* Byte strings with counts. */
#pragma once

#include "base/table.h"

typedef struct {
  xy_table keys;
  xy_counts counts;
} xy_bag;

static inline xy_bag xy_bag_in(xy_pool *pool) {
  return (xy_bag){.keys = xy_table_in(pool)};
}

static inline uint32_t xy_bag_size(const xy_bag *bag) {
  return bag->counts.count;
}

static inline xy_text xy_bag_key(const xy_bag *bag, uint32_t number) {
  return xy_table_key(&bag->keys, number);
}

static inline uint32_t xy_bag_hash(const xy_bag *bag, uint32_t number) {
  return bag->keys.entries.at[number].hash;
}

static inline uint32_t xy_bag_raise(xy_bag *bag, uint32_t number, uint64_t count) {
  if (number == bag->counts.count)
    XY_PUSH(bag->keys.keys.pool, bag->counts, 0);
  bag->counts.at[number] += count;
  return number;
}

/* Both return the key's number. */
static inline uint32_t xy_bag_add(xy_bag *bag, xy_text key, uint64_t count) {
  return xy_bag_raise(bag, xy_table_add(&bag->keys, key, NULL), count);
}

static inline uint32_t xy_bag_add_hashed(xy_bag *bag, xy_text key, uint32_t hash, uint64_t count) {
  return xy_bag_raise(bag, xy_table_add_hashed(&bag->keys, key, hash, NULL), count);
}

static inline uint64_t xy_bag_count(const xy_bag *bag, xy_text key) {
  uint32_t number = xy_table_find(&bag->keys, key);
  return number < bag->counts.count ? bag->counts.at[number] : 0;
}

static inline void xy_bag_merge(xy_bag *into, const xy_bag *from) {
  for (uint32_t i = 0; i < xy_bag_size(from); i++)
    xy_bag_add_hashed(into, xy_bag_key(from, i), xy_bag_hash(from, i), from->counts.at[i]);
}

static inline void xy_bag_drop_zeros(xy_bag *bag) {
  xy_table_retain(&bag->keys, bag->counts.at);
  uint32_t kept = 0;
  XY_EACH (count, bag->counts) {
    bag->counts.at[kept] = *count;
    kept += *count > 0;
  }
  bag->counts.count = kept;
}

static inline void xy_bag_clear(xy_bag *bag) {
  xy_table_clear(&bag->keys);
  bag->counts.count = 0;
}

static inline void xy_bag_free(xy_bag *bag) {
  xy_table_free(&bag->keys);
  xy_release(bag->counts.at);
  bag->counts = (xy_counts){0};
}
