/* Draws by Zipf's law, with Mandelbrot's shift: number n has the weight
 * 1 / (n + 1 + shift)^exponent. */
#pragma once

#include <math.h>

#include "base/random.h"

typedef struct {
  double exponent; /* 0 for an even choice */
  double shift;    /* above -1 */
} xy_zipf_law;

static inline double xy_zipf_weight(xy_zipf_law law, uint64_t number) {
  return pow((double)number + 1 + law.shift, -law.exponent);
}

/* The sum of the weights of the numbers below `size`. */
double xy_zipf_total(xy_zipf_law law, uint64_t size);

/* The law on the numbers from `first` to below `size`, with no table. */
typedef struct {
  uint64_t first, size;
  xy_zipf_law law;
  double low, high, squeeze;
} xy_zipf;

xy_zipf xy_zipf_over(uint64_t first, uint64_t size, xy_zipf_law law);
uint64_t xy_zipf_draw(const xy_zipf *zipf, xy_rng *rng);

/* The same law from 0, for many draws. Inverting it is slow, so its heaviest numbers get a table.
 */
enum { XY_ZIPF_HEAD = 2048 };

typedef struct {
  xy_alias *columns; /* NULL for an even law. The outcome XY_ZIPF_HEAD stands for the tail */
  uint32_t column_count;
  xy_zipf tail;
} xy_quick_zipf;

xy_quick_zipf xy_quick_zipf_over(xy_pool *pool, uint64_t size, xy_zipf_law law);

static inline uint64_t xy_quick_zipf_draw(const xy_quick_zipf *zipf, xy_rng *rng) {
  uint32_t number =
      zipf->columns ? xy_alias_draw(zipf->columns, zipf->column_count, rng) : XY_ZIPF_HEAD;
  return number < XY_ZIPF_HEAD ? number : xy_zipf_draw(&zipf->tail, rng);
}
