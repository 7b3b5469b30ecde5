/* Counts the trees of each size, in elements, for each family (system.h), and draws trees exactly
 * uniformly from those counts. A "series" is a family's counts, listed by size. */
#pragma once

#include <flint/fmpz_poly.h>

#include "count/number.h"
#include "count/rounding.h"
#include "count/system.h"

typedef struct {
  uint32_t largest;     /* the size to count up to */
  bool is_quadratic;    /* use the plain recurrence throughout */
  bool is_support_only; /* count no further than 1 */
  bool may_round;       /* it is only for drawing trees of the largest size: see rounding.h */
  double memory;        /* in bytes */
} xy_series_options;

typedef struct {
  const xy_system *system;
  xy_series_options options;
  fmpz_poly_struct *counts; /* for each family; an element uses its children's, */
  const uint32_t *twins;    /* and any other its twin's */
  uint32_t family_count;
  xy_rounding rounding;
} xy_series;

/* Fails, by the limit count-memory, as soon as the counts show how fast they grow. */
xy_series *xy_series_new(xy_pool *pool, const xy_system *system, xy_series_options options,
                         xy_error *error);
/* The bytes that the whole would take, if its counts go on growing as they did up to this size. */
double xy_series_forecast(const xy_series *series, uint32_t size);
/* Sets the rounding for the next run from the counts up to this size, unless it would not pay.
 * False if too few sizes have trees to tell. */
bool xy_series_retune(xy_series *series, uint32_t size, unsigned places);

static inline const fmpz *xy_series_at(const xy_series *series, uint32_t family, uint32_t size) {
  static const fmpz zero = 0;
  const xy_family *own = &series->system->families.at[family];
  bool is_element = own->kind == XY_TAGGED;
  uint32_t holder = is_element ? series->system->members.at[own->first] : family;
  const fmpz_poly_struct *counts = &series->counts[series->twins[holder]];
  slong index = (slong)size - is_element;
  return index >= 0 && index < counts->length ? &counts->coeffs[index] : &zero;
}

/* The trees of the sizes from `low` to `high`. */
void xy_series_total(const xy_series *series, uint32_t low, uint32_t high, fmpz_t total);
/* Draws one of them evenly. False when there are none. */
bool xy_series_draw(const xy_series *series, uint32_t low, uint32_t high, xy_rng *rng,
                    xy_tree *tree);
/* Is rounding fine enough that draws are seldom given up? The answer has no seed. */
bool xy_series_draws_readily(xy_pool *pool, const xy_series *series);
