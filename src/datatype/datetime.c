#include "datatype/datetime.h"

#include "base/digits.h"
#include "base/limits.h"
#include "datatype/calendar.h"

enum { YEAR, MONTH, DAY, HOUR, MINUTE, SECOND, FIELD_COUNT };
enum { ERA_YEARS = 400, ERA_DAYS = 146097 };

static const char marks[] = "YMDhms";
/* For the fields that a layout lacks: a leap year and a month of 31 days, so that --02-29 and ---31
 * are valid. */
static const int defaults[FIELD_COUNT] = {1972, 1, 1};

static xy_long floor_divide(xy_long a, int b) {
  return (a >= 0 ? a : a - b + 1) / b;
}

static xy_long day_number(xy_long year, unsigned month, unsigned day) {
  if (year == (int32_t)year)
    return xy_day_number((int32_t)year, month, day);
  return year / ERA_YEARS * ERA_DAYS + xy_day_number((int64_t)(year % ERA_YEARS), month, day);
}

static bool read_number(xy_text digits, xy_long *number) {
  bool has_digits = digits.length > 0;
  while (xy_take(&digits, '0'))
    continue;
  *number = 0;
  for (size_t i = 0; i < digits.length && i < XY_MAX_TIME_DIGITS; i++)
    *number = *number * 10 + (digits.at[i] - '0');
  return has_digits && digits.length <= XY_MAX_TIME_DIGITS;
}

static bool take_year(xy_text *rest, xy_long *year) {
  bool is_negative = xy_take(rest, '-');
  xy_text digits = xy_take_digits(rest);
  if (digits.length < 4 || (digits.length > 4 && digits.at[0] == '0') || !read_number(digits, year))
    return false;
  *year = is_negative ? -*year : *year;
  return *year != 0;
}

static bool take_pair(xy_text *rest, int *field) {
  xy_text digits = xy_take_digits(rest);
  *field = digits.length == 2 ? 10 * (digits.at[0] - '0') + digits.at[1] - '0' : 0;
  return digits.length == 2;
}

static bool read_zone(xy_text rest, xy_instant *instant) {
  instant->has_zone = rest.length > 0;
  if (!instant->has_zone || xy_take(&rest, 'Z'))
    return rest.length == 0;
  int hours, minutes, sign = xy_take(&rest, '+') ? 1 : -xy_take(&rest, '-');
  if (!sign || !take_pair(&rest, &hours) || !xy_take(&rest, ':') || !take_pair(&rest, &minutes))
    return false;
  instant->zone = sign * (3600 * hours + 60 * minutes);
  return rest.length == 0 && minutes < 60 && sign * instant->zone <= XY_WIDEST_ZONE;
}

bool xy_instant_parse(const char *layout, xy_text text, xy_instant *instant) {
  *instant = (xy_instant){.fraction = XY_TEXT("")};
  int fields[FIELD_COUNT];
  memcpy(fields, defaults, sizeof fields);
  xy_long year = fields[YEAR];
  for (const char *at = layout; *at;) {
    const char *mark = strchr(marks, *at);
    if (!(!mark        ? xy_take(&text, *at)
          : *at == 'Y' ? take_year(&text, &year)
                       : take_pair(&text, &fields[mark - marks])) ||
        (*at == 's' && !xy_take_fraction(&text, &instant->fraction)))
      return false;
    at += !mark ? 1 : *at == 'Y' ? 4 : 2;
  }
  unsigned month = (unsigned)fields[MONTH], day = (unsigned)fields[DAY];
  int time = 3600 * fields[HOUR] + 60 * fields[MINUTE] + fields[SECOND];
  if (month - 1 >= 12 || day == 0 ||
      (day > 28 && day > xy_days_in_month((int64_t)(year % ERA_YEARS), month)) ||
      fields[MINUTE] > 59 || fields[SECOND] > 59 ||
      time + (instant->fraction.length > 0) > XY_DAY_SECONDS || !read_zone(text, instant))
    return false;
  if (layout[0] == 'h')
    time %= XY_DAY_SECONDS;
  instant->seconds = day_number(year, month, day) * XY_DAY_SECONDS + time - instant->zone;
  return true;
}

static int compare_times(xy_long a, xy_text a_fraction, xy_long b, xy_text b_fraction) {
  int order = a != b ? (a > b) - (a < b) : xy_text_compare(a_fraction, b_fraction);
  return (order > 0) - (order < 0);
}

/* A time without a zone might be in any, so against one with a zone it is uncertain by 14 hours
 * either way. */
int xy_instant_compare(const xy_instant *a, const xy_instant *b) {
  int doubt = a->has_zone == b->has_zone ? 0 : XY_WIDEST_ZONE;
  int early = compare_times(a->seconds - doubt, a->fraction, b->seconds, b->fraction);
  int late = compare_times(a->seconds + doubt, a->fraction, b->seconds, b->fraction);
  return early == late ? early : XY_UNORDERED;
}

static void put_long(xy_buffer *out, xy_long number, unsigned width) {
  const uint64_t split = 1000000000000000000U;
  if (number >= split)
    xy_put_number(out, (uint64_t)(number / split), 0);
  xy_put_number(out, (uint64_t)(number % split), number >= split ? 18 : width);
}

int xy_put_fields(xy_buffer *out, const char *layout, xy_long seconds) {
  xy_long days = floor_divide(seconds, XY_DAY_SECONDS), time = seconds - days * XY_DAY_SECONDS;
  xy_long year = floor_divide(days * ERA_YEARS, ERA_DAYS) + 1;
  while (day_number(year, 1, 1) > days)
    year--;
  unsigned month = 12;
  while (day_number(year, month, 1) > days)
    month--;
  xy_long fields[FIELD_COUNT] = {year,        month,          days - day_number(year, month, 1) + 1,
                                 time / 3600, time / 60 % 60, time % 60};
  for (unsigned i = 0; !strchr(layout, marks[i]); i++)
    if (fields[i] != defaults[i])
      return fields[i] < defaults[i] ? -1 : 1;
  for (unsigned width; *layout; layout += width) {
    const char *mark = strchr(marks, *layout);
    xy_long field = mark ? fields[mark - marks] : 0;
    width = !mark ? 1 : *layout == 'Y' ? 4 : 2;
    if (!mark || field < 0)
      xy_put_bytes(out, mark ? "-" : layout, 1);
    if (mark)
      put_long(out, field < 0 ? -field : field, width);
  }
  return 0;
}

static const struct {
  char letter;
  int size; /* in months for years and months, and in seconds for the rest */
} units[FIELD_COUNT] = {{'Y', 12},   {'M', 1},  {'D', XY_DAY_SECONDS},
                        {'H', 3600}, {'M', 60}, {'S', 1}};

/* False when none of the fields is there. */
static bool take_fields(xy_text *rest, unsigned first, unsigned last, xy_duration *duration) {
  size_t before = rest->length;
  for (unsigned i = first; i <= last; i++) {
    xy_text ahead = *rest, digits = xy_take_digits(&ahead), fraction = XY_TEXT("");
    /* Validators let seconds start at their point. */
    if (i == SECOND && digits.length == 0 && ahead.length > 0 && ahead.at[0] == '.')
      digits = XY_TEXT("0");
    xy_long number;
    if (!read_number(digits, &number) || (i == SECOND && !xy_take_fraction(&ahead, &fraction)) ||
        !xy_take(&ahead, units[i].letter))
      continue;
    *(i < DAY ? &duration->months : &duration->seconds) += number * units[i].size;
    duration->fraction = fraction;
    *rest = ahead;
  }
  return rest->length < before;
}

static bool is_zero(const xy_duration *duration) {
  return !duration->months && !duration->seconds && !duration->fraction.length;
}

bool xy_duration_parse(xy_text text, xy_duration *duration) {
  *duration = (xy_duration){.is_negative = xy_take(&text, '-')};
  if (!xy_take(&text, 'P'))
    return false;
  bool ok = take_fields(&text, YEAR, DAY, duration);
  if (xy_take(&text, 'T'))
    ok = take_fields(&text, HOUR, SECOND, duration);
  duration->is_negative &= !is_zero(duration);
  return ok && text.length == 0;
}

/* The length of a duration in seconds, when it runs on (or back, if negative) from the first day of
 * the month `start`, which is counted from the year 0. */
static xy_long span_from(int start, const xy_duration *duration) {
  int sign = duration->is_negative ? -1 : 1;
  xy_long end = start + sign * duration->months, year = floor_divide(end, 12);
  xy_long days = day_number(year, (unsigned)(end - 12 * year) + 1, 1) -
                 day_number(start / 12, (unsigned)start % 12 + 1, 1);
  return sign * days * XY_DAY_SECONDS + duration->seconds;
}

/* XSD orders two durations only if adding them to each of four fixed dates gives the same order. */
int xy_duration_compare(const xy_duration *a, const xy_duration *b) {
  static const int starts[] = {1696 * 12 + 8, 1697 * 12 + 1, 1903 * 12 + 2, 1903 * 12 + 6};
  int sign = a->is_negative ? -1 : 1, agreed = 0;
  if (a->is_negative != b->is_negative)
    return sign;
  if (a->months == b->months)
    return sign * compare_times(a->seconds, a->fraction, b->seconds, b->fraction);
  for (size_t i = 0; i < XY_COUNT(starts); i++) {
    int order =
        compare_times(span_from(starts[i], a), a->fraction, span_from(starts[i], b), b->fraction);
    if (i > 0 && order != agreed)
      return XY_UNORDERED;
    agreed = order;
  }
  return sign * agreed;
}

void xy_put_duration(xy_buffer *out, const xy_duration *duration) {
  xy_put_string(out, is_zero(duration) ? "PT0S" : duration->is_negative ? "-P" : "P");
  xy_long months = duration->months, seconds = duration->seconds;
  for (unsigned i = 0; i < FIELD_COUNT; i++) {
    xy_long *left = i < DAY ? &months : &seconds;
    bool has_fraction = duration->fraction.length > 0;
    if (i == HOUR && (seconds || has_fraction))
      xy_put_byte(out, 'T');
    if (*left < units[i].size && !(i == SECOND && has_fraction))
      continue;
    put_long(out, *left / units[i].size, 0);
    *left %= units[i].size;
    if (i == SECOND && has_fraction) {
      xy_put_byte(out, '.');
      xy_put(out, duration->fraction);
    }
    xy_put_byte(out, units[i].letter);
  }
}
