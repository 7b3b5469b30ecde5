#include "generate/value/zipf.h"

#include <math.h>

/* The area under x^-exponent from 1, and its inverse, both accurate near an exponent of 1. */
static double area(double x, double exponent) {
  return exponent == 1 ? log(x) : expm1((1 - exponent) * log(x)) / (1 - exponent);
}

static double inverse_area(double a, double exponent) {
  double rise = 1 - exponent, gain = XY_MAX(rise * a, -1);
  if (fabs(rise) > 1e-3)
    return pow(1 + gain, 1 / rise);
  return rise == 0 ? exp(a) : exp(log1p(gain) / rise);
}

/* Hörmann and Derflinger's rejection-inversion. Ranks are in units of the lowest, which keeps a far
 * tail from vanishing in rounding. */
xy_zipf xy_zipf_over(uint64_t first, uint64_t size, double exponent) {
  xy_zipf zipf = {first, size, .exponent = exponent};
  if (exponent == 0)
    return zipf;
  double lowest = (double)first + 1, second = (lowest + 1) / lowest;
  zipf.low = area(1 + 0.5 / lowest, exponent) - 1 / lowest;
  zipf.high = area(((double)size + 0.5) / lowest, exponent);
  double threshold = area(second + 0.5 / lowest, exponent) - pow(second, -exponent) / lowest;
  zipf.squeeze = lowest + 1 - lowest * inverse_area(threshold, exponent);
  return zipf;
}

uint64_t xy_zipf_draw(const xy_zipf *zipf, xy_rng *rng) {
  double exponent = zipf->exponent, lowest = (double)zipf->first + 1;
  if (exponent == 0)
    return zipf->first + xy_random_below(rng, zipf->size - zipf->first);
  for (;;) {
    double a = zipf->low + xy_random_unit(rng) * (zipf->high - zipf->low);
    double x = lowest * inverse_area(a, exponent);
    double rank = XY_MIN(XY_MAX(floor(x + 0.5), lowest), (double)zipf->size);
    if (rank - x <= zipf->squeeze || rank == lowest ||
        a >= area((rank + 0.5) / lowest, exponent) - pow(rank / lowest, -exponent) / lowest)
      return XY_MIN(XY_MAX((uint64_t)rank - 1, zipf->first), zipf->size - 1);
  }
}

/* Beyond XY_ZIPF_HEAD, the area under the curve gives the tail's weight to a part in a million. */
xy_quick_zipf xy_quick_zipf_over(xy_pool *pool, uint64_t size, double exponent) {
  if (exponent == 0)
    return (xy_quick_zipf){.tail = xy_zipf_over(0, size, 0)};
  double weights[XY_ZIPF_HEAD + 1];
  uint32_t count = (uint32_t)XY_MIN(size, XY_ZIPF_HEAD);
  for (uint32_t i = 0; i < count; i++)
    weights[i] = pow(i + 1, -exponent);
  xy_quick_zipf zipf = {0};
  if (size > XY_ZIPF_HEAD) {
    zipf.tail = xy_zipf_over(XY_ZIPF_HEAD, size, exponent);
    weights[count++] = (zipf.tail.high - zipf.tail.low) * pow(XY_ZIPF_HEAD + 1, 1 - exponent);
  }
  zipf.columns = XY_NEW(pool, xy_alias, count);
  zipf.column_count = xy_alias_fill(pool, zipf.columns, weights, count);
  return zipf;
}
