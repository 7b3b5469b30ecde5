#include "generate/value/zipf.h"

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
xy_zipf xy_zipf_over(uint64_t first, uint64_t size, xy_zipf_law law) {
  xy_zipf zipf = {first, size, .law = law};
  double exponent = law.exponent;
  if (exponent == 0)
    return zipf;
  double lowest = (double)first + 1 + law.shift, second = (lowest + 1) / lowest;
  zipf.low = area(1 + 0.5 / lowest, exponent) - 1 / lowest;
  zipf.high = area(((double)size + law.shift + 0.5) / lowest, exponent);
  double threshold = area(second + 0.5 / lowest, exponent) - pow(second, -exponent) / lowest;
  zipf.squeeze = lowest + 1 - lowest * inverse_area(threshold, exponent);
  return zipf;
}

uint64_t xy_zipf_draw(const xy_zipf *zipf, xy_rng *rng) {
  double exponent = zipf->law.exponent, shift = zipf->law.shift;
  double least = (double)zipf->first + 1, lowest = least + shift;
  if (exponent == 0)
    return zipf->first + xy_random_below(rng, zipf->size - zipf->first);
  for (;;) {
    double a = zipf->low + xy_random_unit(rng) * (zipf->high - zipf->low);
    double x = lowest * inverse_area(a, exponent) - shift;
    double rank = XY_MIN(XY_MAX(floor(x + 0.5), least), (double)zipf->size);
    if (rank - x <= zipf->squeeze || rank == least ||
        a >= area((rank + shift + 0.5) / lowest, exponent) -
                 pow((rank + shift) / lowest, -exponent) / lowest)
      return XY_MIN(XY_MAX((uint64_t)rank - 1, zipf->first), zipf->size - 1);
  }
}

/* Beyond XY_ZIPF_HEAD, the area under the curve gives the tail's weight to a part in a million. */
static double tail_weight(const xy_zipf *tail) {
  return (tail->high - tail->low) * pow(XY_ZIPF_HEAD + 1 + tail->law.shift, 1 - tail->law.exponent);
}

double xy_zipf_total(xy_zipf_law law, uint64_t size) {
  if (law.exponent == 0)
    return (double)size;
  double total = 0;
  for (uint64_t number = 0; number < XY_MIN(size, XY_ZIPF_HEAD); number++)
    total += xy_zipf_weight(law, number);
  xy_zipf tail = xy_zipf_over(XY_ZIPF_HEAD, size, law);
  return total + (size > XY_ZIPF_HEAD ? tail_weight(&tail) : 0);
}

xy_quick_zipf xy_quick_zipf_over(xy_pool *pool, uint64_t size, xy_zipf_law law) {
  if (law.exponent == 0)
    return (xy_quick_zipf){.tail = xy_zipf_over(0, size, law)};
  double weights[XY_ZIPF_HEAD + 1];
  uint32_t count = (uint32_t)XY_MIN(size, XY_ZIPF_HEAD);
  for (uint32_t i = 0; i < count; i++)
    weights[i] = xy_zipf_weight(law, i);
  xy_quick_zipf zipf = {0};
  if (size > XY_ZIPF_HEAD) {
    zipf.tail = xy_zipf_over(XY_ZIPF_HEAD, size, law);
    weights[count++] = tail_weight(&zipf.tail);
  }
  zipf.columns = XY_NEW(pool, xy_alias, count);
  zipf.column_count = xy_alias_fill(pool, zipf.columns, weights, count);
  return zipf;
}
