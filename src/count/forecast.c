/* Predicts how much memory the counts of series.h will take, from those of the small sizes, and
 * chooses their rounding (rounding.h). A count grows exponentially with the size of the trees, so
 * its number of bits grows linearly. The last half of the sizes counted so far gives the slope.
 * Rounded weights hardly grow, and are given no slope. */
#include "count/series.h"

/* Beyond its digits, a count that fills a word takes a header and a block of the heap. */
enum { OVERHEAD_BYTES = 32 };
/* A fast multiplication takes room for about so many series. */
enum { WORKING_SERIES = 4 };

typedef struct {
  double bits, share; /* of the longest count, and of the counts that are not 0 */
} stretch;

static stretch survey(const xy_series *series, uint32_t family, uint32_t after, uint32_t last) {
  stretch s = {0};
  for (uint32_t size = after + 1; size <= last; size++) {
    double bits = (double)fmpz_bits(xy_series_at(series, family, size));
    s.bits = XY_MAX(s.bits, bits);
    s.share += bits > 0 ? 1.0 / (last - after) : 0;
  }
  return s;
}

static double forecast_family(const xy_series *series, uint32_t family, uint32_t size) {
  double length = (double)XY_MIN(series->system->families.at[family].most, series->options.largest);
  stretch early = survey(series, family, size / 4, size / 2);
  stretch late = survey(series, family, size / 2, size);
  double slope = late.bits > early.bits ? (late.bits - early.bits) / (size / 2.0) : 0;
  double mean_bits = series->rounding.places ? XY_MAX(late.bits, series->rounding.places)
                                             : late.bits + slope * (length / 2 - size);
  double heap = mean_bits < FLINT_BITS - 2 ? 0 : OVERHEAD_BYTES + mean_bits / 8;
  return length * (sizeof(fmpz) + late.share * heap);
}

double xy_series_forecast(const xy_series *series, uint32_t size) {
  double total = 0, greatest = 0;
  XY_EACH (family, series->system->live) {
    bool is_element = series->system->families.at[*family].kind == XY_TAGGED;
    double bytes = is_element || series->twins[*family] != *family
                       ? 0
                       : forecast_family(series, *family, size);
    total += bytes;
    greatest = XY_MAX(greatest, bytes);
  }
  return total + WORKING_SERIES * greatest;
}

/* The last size up to this one that has trees, or 0. */
static uint32_t last_inhabited(const xy_series *series, uint32_t size) {
  while (size > 0 && fmpz_is_zero(xy_series_at(series, series->system->start, size)))
    size--;
  return size;
}

/* Too low a guess at the growth only leaves the weights longer, so the lower of two is taken. */
bool xy_series_retune(xy_series *series, uint32_t size, unsigned places) {
  uint32_t early = last_inhabited(series, size / 2), late = last_inhabited(series, size);
  if (early == 0 || early == late)
    return false;
  xy_rounding old = series->rounding;
  double before = (double)fmpz_bits(xy_series_at(series, series->system->start, early));
  double after = (double)fmpz_bits(xy_series_at(series, series->system->start, late));
  double growth = XY_MIN((after - before) / (late - early), (after - old.places) / late);
  double bytes = xy_series_forecast(series, size);
  series->rounding = xy_rounding_adjusted(old, growth, series->options.largest, places);
  if (!old.places && xy_series_forecast(series, size) >= bytes)
    series->rounding = old;
  return true;
}
