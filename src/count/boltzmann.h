/* Draws random trees of roughly a given size, by Boltzmann sampling. For a parameter x, a tree of n
 * elements gets a chance in proportion to x^n, so all trees of one size are equally likely. It
 * needs no counts of trees, and a draw takes time in proportion to its size. */
#pragma once

#include "count/system.h"

/* An alias table over a sum's members. */
typedef struct {
  xy_alias *columns;
  uint32_t count;
} xy_member_odds;

typedef struct {
  xy_pool *pool;
  const xy_system *system;
  xy_member_odds *odds; /* for each family */
  double *shares;       /* the same chances, for each of the system's `members` */
  uint32_t floor;       /* it draws only trees of this many elements or more */
  double *chances;      /* see floor.c */
} xy_boltzmann;

/* Chooses x to make trees of about this size likely. The system must have trees. */
xy_boltzmann *xy_boltzmann_new(xy_pool *pool, const xy_system *system, uint32_t size,
                               xy_error *error);
/* Adds to a tree what a family gives, whatever the floor. False once it has over `most` elements.
 */
bool xy_boltzmann_grow(const xy_boltzmann *sampler, uint32_t family, uint32_t most, xy_rng *rng,
                       xy_tree *tree);

/* False, with no change, if that would pass the limit boltzmann-effort or no tree is so large. */
bool xy_boltzmann_set_floor(xy_boltzmann *sampler, uint32_t floor);
/* Draws until a tree has from `low` to `high` elements. False once `effort` elements are spent. */
bool xy_boltzmann_draw(const xy_boltzmann *sampler, uint32_t low, uint32_t high, uint64_t effort,
                       xy_rng *rng, xy_tree *tree);
/* Do trees of this size or more come up often enough to wait for? The answer has no seed. */
bool xy_boltzmann_reaches(const xy_boltzmann *sampler, uint32_t size, xy_tree *scratch);
