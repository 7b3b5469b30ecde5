#include "regex/charset.h"

void xy_charset_extend(xy_pool *pool, xy_charset *set, xy_range range) {
  if (set->count > 0 && range.low <= XY_LAST(*set).high + 1)
    XY_LAST(*set).high = XY_MAX(XY_LAST(*set).high, range.high);
  else
    XY_PUSH(pool, *set, range);
}

xy_charset xy_charset_xml(void) {
  static const xy_range ranges[] = {
      {'\t', '\n'}, {'\r', '\r'}, {' ', 0xD7FF}, {0xE000, 0xFFFD}, {0x10000, XY_LAST_CHAR}};
  return XY_CHARSET(ranges);
}

xy_charset xy_charset_range(xy_pool *pool, uint32_t low, uint32_t high) {
  xy_charset set = {0};
  xy_charset_extend(pool, &set, (xy_range){low, high});
  return set;
}

xy_charset xy_charset_union(xy_pool *pool, xy_charset a, xy_charset b) {
  xy_charset both = {0};
  for (uint32_t i = 0, j = 0; i < a.count || j < b.count;) {
    bool is_from_a = j == b.count || (i < a.count && a.at[i].low < b.at[j].low);
    xy_charset_extend(pool, &both, is_from_a ? a.at[i++] : b.at[j++]);
  }
  return both;
}

xy_charset xy_charset_complement(xy_pool *pool, xy_charset set) {
  xy_charset rest = {0};
  uint32_t low = 0;
  XY_EACH (range, set) {
    if (range->low > low)
      xy_charset_extend(pool, &rest, (xy_range){low, range->low - 1});
    low = range->high + 1;
  }
  if (low <= XY_LAST_CHAR)
    xy_charset_extend(pool, &rest, (xy_range){low, XY_LAST_CHAR});
  return rest;
}

xy_charset xy_charset_difference(xy_pool *pool, xy_charset a, xy_charset b) {
  return xy_charset_intersection(pool, a, xy_charset_complement(pool, b));
}

xy_charset xy_charset_intersection(xy_pool *pool, xy_charset a, xy_charset b) {
  xy_charset both = {0};
  for (uint32_t i = 0, j = 0; i < a.count && j < b.count;) {
    xy_range shared = {XY_MAX(a.at[i].low, b.at[j].low), XY_MIN(a.at[i].high, b.at[j].high)};
    if (shared.low <= shared.high)
      xy_charset_extend(pool, &both, shared);
    ++*(a.at[i].high == shared.high ? &i : &j);
  }
  return both;
}

bool xy_charset_contains(xy_charset set, uint32_t c) {
  uint32_t low = 0, high = set.count;
  while (low < high) {
    uint32_t middle = (low + high) / 2;
    if (set.at[middle].high < c)
      low = middle + 1;
    else
      high = middle;
  }
  return low < set.count && set.at[low].low <= c;
}

uint32_t xy_charset_size(xy_charset set) {
  uint32_t size = 0;
  XY_EACH (range, set)
    size += range->high - range->low + 1;
  return size;
}

uint32_t xy_charset_nth(xy_charset set, uint32_t index) {
  const xy_range *range = set.at;
  for (; index > range->high - range->low; range++)
    index -= range->high - range->low + 1;
  return range->low + index;
}
