/* Random numbers, weighted choice in constant time, and permutations that need no table. */
#pragma once

#include "base/pool.h"

__extension__ typedef unsigned __int128 xy_wide;

/* One word of state, so that a stream is cheap to derive, copy and replay. */
typedef struct {
  uint64_t state;
} xy_rng;

static inline uint64_t xy_fold(uint64_t a, uint64_t b) {
  /* Where one product gives both halves, GCC is apt to pass it through memory. */
  return (uint64_t)((xy_wide)a * b >> 64) ^ a * b;
}

/* Hashes two words into one. Derives a seed from a seed and a number. */
static inline uint64_t xy_mix(uint64_t seed, uint64_t word) {
  uint64_t spread = xy_fold(seed ^ 0x243F6A8885A308D3U, 0x9E3779B97F4A7C15U);
  return xy_fold(spread ^ word, 0xD1342543DE82EF95U);
}

/* As if it had given so many numbers. */
static inline void xy_random_skip(xy_rng *rng, uint64_t count) {
  rng->state += count * 0xA0761D6478BD642FU;
}

/* Wang Yi's wyrand: a Weyl sequence through a folded multiplication. */
static inline uint64_t xy_random(xy_rng *rng) {
  xy_random_skip(rng, 1);
  return xy_fold(rng->state, rng->state ^ 0xE7037ED1A0B428DBU);
}

/* In [0, bound). */
static inline uint64_t xy_random_below(xy_rng *rng, uint64_t bound) {
  xy_wide scaled = (xy_wide)xy_random(rng) * bound;
  while (XY_UNLIKELY((uint64_t)scaled < bound) && (uint64_t)scaled < -bound % bound)
    scaled = (xy_wide)xy_random(rng) * bound;
  return (uint64_t)(scaled >> 64);
}

/* In [0, 1). */
static inline double xy_random_unit(xy_rng *rng) {
  return (double)(xy_random(rng) >> 11) * 0x1p-53;
}

/* One column of Walker's alias table. */
typedef struct {
  uint32_t threshold;
  uint32_t outcome[2]; /* below the threshold, and from it up */
} xy_alias;

/* Fills at most `count` columns, whose outcomes index `weights`, and returns how many. A weight of
 * 0 is never drawn, unless all are 0: then all are drawn evenly. */
uint32_t xy_alias_fill(xy_pool *pool, xy_alias *columns, const double *weights, uint32_t count);

/* Replaces each outcome by the name at that index, which saves a load at each draw. */
void xy_alias_rename(xy_alias *columns, uint32_t count, const uint32_t *names);

/* pair[side], but both are loaded at once, while the side is still being worked out. */
static inline uint32_t xy_either(const uint32_t pair[2], bool side) {
  return pair[0] ^ ((pair[0] ^ pair[1]) & -(uint32_t)side);
}

static inline uint32_t xy_alias_draw(const xy_alias *columns, uint32_t count, xy_rng *rng) {
  uint64_t bits = xy_random(rng);
  const xy_alias *column = &columns[(bits >> 32) * count >> 32];
  return xy_either(column->outcome, (uint32_t)bits >= column->threshold);
}

/* The same choice in linear time, for weights that are used once. XY_NONE when all are 0. */
uint32_t xy_random_weighted(xy_rng *rng, const double *weights, uint32_t count);

/* The image of `index` under the permutation of [0, size) that `key` selects. */
uint64_t xy_permute(uint64_t index, uint64_t size, uint64_t key);

void xy_shuffle(xy_rng *rng, xy_indices items);
