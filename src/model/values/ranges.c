#include "model/values/ranges.h"

#include <stdlib.h>

enum { MOST_RANGES = 48, FEWEST_IN_RANGE = 4 };

static int compare_points(const void *a, const void *b) {
  uint64_t left = ((const xy_point *)a)->number, right = ((const xy_point *)b)->number;
  return (left > right) - (left < right);
}

static bool is_point(const xy_slot_numbers *s, uint64_t number) {
  return bsearch(&(xy_point){.number = number}, s->points.at, s->points.count, sizeof(xy_point),
                 compare_points);
}

/* Widens a range to ends that are round at the scale of `width`. A thin one reveals only the first
 * digit of its numbers, or for dates about their decade. */
static void blur(const xy_slot_numbers *s, bool is_thin, uint64_t width, xy_number_range *range) {
  uint64_t unit = 10, scale = !is_thin ? width : s->is_moment ? range->high / 200 : range->high;
  while (unit <= scale / 10)
    unit *= 10;
  uint64_t floor = !s->is_moment && range->low > s->ceiling / 10 ? s->ceiling / 10 + 1 : 0;
  range->low = XY_MAX(range->low / unit * unit, floor);
  range->high = XY_MIN(range->high / unit * unit + unit - 1, s->ceiling);
  while (range->low < range->high && is_point(s, range->low))
    range->low++;
  while (range->low < range->high && is_point(s, range->high))
    range->high--;
}

/* The point by which there are enough subjects, going from one end; or XY_NONE. */
static uint32_t inner_end(xy_pool *pool, const xy_slot_numbers *s, bool is_top, uint32_t enough) {
  xy_indices subjects = {0};
  for (uint32_t i = 0; i < s->points.count; i++) {
    uint32_t own = is_top ? s->points.count - 1 - i : i;
    if (enough <= 1 || xy_subjects_unite(pool, &subjects, s->points.at[own].subjects, enough))
      return own;
  }
  return XY_NONE;
}

/* The largest power of ten that divides them all, up to a million. */
static uint64_t step_of(const xy_slot_numbers *s) {
  uint64_t step = s->points.count >= 2 ? 1000000 : 1;
  XY_EACH (point, s->points)
    while (step > 1 && point->number % step != 0)
      step /= 10;
  return step;
}

xy_number_ranges xy_ranges_of(xy_pool *pool, xy_slot_numbers *s, const xy_secrecy *secrecy) {
  xy_number_ranges ranges = {0};
  if (s->points.count > 1)
    qsort(s->points.at, s->points.count, sizeof(xy_point), compare_points);
  const xy_point *points = s->points.at;
  uint32_t enough = secrecy->subjects, bottom = inner_end(pool, s, false, enough),
           top = inner_end(pool, s, true, enough);
  if (top == XY_NONE)
    return ranges;
  uint64_t lowest = points[bottom <= top ? bottom : (bottom + top) / 2].number,
           highest = XY_MAX(points[top].number, lowest);
  uint64_t left = 0, step = xy_hides_rare(secrecy) ? 1 : step_of(s);
  XY_EACH (point, s->points)
    left += point->count;
  uint64_t share = XY_MAX(XY_MAX(left / MOST_RANGES, FEWEST_IN_RANGE), secrecy->support);
  xy_indices subjects = {0};
  for (uint32_t i = 0; i < s->points.count; subjects.count = 0) {
    xy_number_range range = {points[i].number, .step = step};
    for (bool is_full = false; i < s->points.count && (!is_full || left < share || i > top); i++) {
      range.count += points[i].count;
      left -= points[i].count;
      is_full = (enough <= 1 || xy_subjects_unite(pool, &subjects, points[i].subjects, enough)) &&
                range.count >= share;
    }
    range.high = i < s->points.count ? points[i].number - step : points[i - 1].number;
    uint64_t width = range.high - range.low;
    range.low = XY_MIN(XY_MAX(range.low, lowest), highest);
    range.high = XY_MAX(XY_MIN(range.high, highest), range.low);
    if (xy_hides_rare(secrecy))
      blur(s, range.count < share || s->is_identifier, width, &range);
    if (!xy_hides_rare(secrecy) || !is_point(s, range.low))
      XY_PUSH(pool, ranges, range);
  }
  return ranges;
}
