/* Which subjects have each key of a bag. A subject is whoever values are about: a document, or an
 * element such as <patient>. It goes by a number, and 0 is nobody's. Counting stops at `enough`, so
 * a set stays small. Two subjects that share a number count as one, which errs on the safe side. */
#pragma once

#include "base/bag.h"

typedef struct {
  xy_pool *pool;
  uint32_t enough;            /* with 1 or less nothing is kept, and every key has enough */
  XY_VECTOR(xy_indices) sets; /* by the key's number */
} xy_holders;

/* For one set by itself. Both return whether it now has enough. */
bool xy_subjects_add(xy_pool *pool, xy_indices *set, uint32_t subject, uint32_t enough);
bool xy_subjects_unite(xy_pool *pool, xy_indices *set, xy_indices others, uint32_t enough);

static inline xy_indices xy_holders_of(const xy_holders *holders, uint32_t key) {
  return key < holders->sets.count ? holders->sets.at[key] : (xy_indices){0};
}

static inline bool xy_has_enough_holders(const xy_holders *holders, uint32_t key) {
  return holders->enough <= 1 || xy_holders_of(holders, key).count >= holders->enough;
}

void xy_holders_add(xy_holders *holders, uint32_t key, xy_indices subjects);
/* Forgets the keys whose count is 0, and renumbers the rest as xy_bag_drop_zeros is about to. */
void xy_holders_retain(xy_holders *holders, xy_counts counts);
void xy_holders_free(xy_holders *holders);

/* A bag, and the holders of its keys. */
typedef struct {
  xy_bag bag;
  xy_holders holders;
} xy_held_bag;

static inline xy_held_bag xy_held_bag_in(xy_pool *pool, uint32_t enough) {
  return (xy_held_bag){xy_bag_in(pool), {pool, .enough = enough}};
}

/* Returns the key's number. */
static inline uint32_t xy_held_bag_add(xy_held_bag *own, xy_text key, uint64_t count,
                                       xy_indices subjects) {
  uint32_t number = xy_bag_add(&own->bag, key, count);
  if (own->holders.enough > 1)
    xy_holders_add(&own->holders, number, subjects);
  return number;
}

/* Adds one key of another, with its count and its holders. */
static inline void xy_held_bag_take(xy_held_bag *own, const xy_held_bag *from, uint32_t number) {
  xy_held_bag_add(own, xy_bag_key(&from->bag, number), from->bag.counts.at[number],
                  xy_holders_of(&from->holders, number));
}

static inline void xy_held_bag_free(xy_held_bag *own) {
  xy_bag_free(&own->bag);
  xy_holders_free(&own->holders);
}

/* A set of one, which lasts to the end of the block. */
#define XY_SUBJECT(number) ((xy_indices){(uint32_t[]){number}, 1, 1})
