#include "datatype/calendar.h"

#include "base/digits.h"

enum { YEAR, MONTH, DAY, HOUR, MINUTE, SECOND, FIELD_COUNT };
enum { DAY_SECONDS = 86400, ERA_DAYS = 146097 };

/* The field that a character of a layout stands for, or FIELD_COUNT for a literal. */
static unsigned field_of(char mark) {
  static const unsigned char from_end[128] = {
      ['Y'] = 6, ['M'] = 5, ['D'] = 4, ['h'] = 3, ['m'] = 2, ['s'] = 1};
  return FIELD_COUNT - (unsigned)from_end[mark & 0x7F];
}

static bool is_leap(int64_t year) {
  return year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
}

unsigned xy_days_in_month(int64_t year, unsigned month) {
  return month == 2 ? 28U + is_leap(year) : 30 + (month + month / 8) % 2;
}

int64_t xy_day_number(int64_t year, unsigned month, unsigned day) {
  int64_t era = (year >= 0 ? year : year - 399) / 400, within = year - 400 * era;
  int64_t days =
      era * ERA_DAYS + 365 * within + (within + 3) / 4 - (within + 99) / 100 + (within + 399) / 400;
  for (unsigned earlier = 1; earlier < month; earlier++)
    days += xy_days_in_month(year, earlier);
  return days + day - 1;
}

bool xy_moment_parse(const char *layout, xy_text text, uint64_t *moment) {
  unsigned fields[FIELD_COUNT] = {0};
  for (size_t i = 0; layout[i]; i++) {
    unsigned field = field_of(layout[i]);
    if (i == text.length ||
        (field < FIELD_COUNT ? !xy_is_digit(text.at[i]) : text.at[i] != layout[i]))
      return false;
    if (field < FIELD_COUNT)
      fields[field] = 10 * fields[field] + (unsigned)(text.at[i] - '0');
  }
  bool has_date = strchr(layout, 'Y');
  if (fields[HOUR] > 23 || fields[MINUTE] > 59 || fields[SECOND] > 59 ||
      (has_date && (fields[MONTH] - 1 >= 12 ||
                    fields[DAY] - 1 >= xy_days_in_month(fields[YEAR], fields[MONTH]))))
    return false;
  *moment = has_date ? (uint64_t)xy_day_number(fields[YEAR], fields[MONTH], fields[DAY]) : 0;
  if (strchr(layout, 'h'))
    *moment = *moment * DAY_SECONDS + 3600 * fields[HOUR] + 60 * fields[MINUTE] + fields[SECOND];
  return true;
}

/* Years start in March here, which puts the leap day last. */
static void split_days(uint32_t days, uint32_t *fields) {
  uint32_t quarters = 4 * (days + ERA_DAYS - 60) + 3, century = quarters / ERA_DAYS;
  quarters = quarters % ERA_DAYS | 3;
  uint32_t day = quarters % 1461 / 4, month = (5 * day + 2) / 153;
  fields[YEAR] = 100 * century + quarters / 1461 + (month >= 10) - 400;
  fields[MONTH] = month >= 10 ? month - 9 : month + 3;
  fields[DAY] = day - (153 * month + 2) / 5 + 1;
}

xy_stencil xy_stencil_of(const char *layout) {
  xy_stencil stencil = {.length = (uint8_t)strlen(layout), .has_time = strchr(layout, 'h')};
  memcpy(stencil.text, layout, stencil.length);
  memset(stencil.places, stencil.length, sizeof stencil.places);
  for (uint8_t i = 0; i < stencil.length; i++) {
    unsigned field = field_of(layout[i]);
    if (field == YEAR) {
      stencil.places[0] = i;
      i += 2;
    }
    if (field < FIELD_COUNT)
      stencil.places[1 + field] = i++;
  }
  return stencil;
}

/* A field that the layout lacks is written past the end of the text, into the padding. */
char *xy_write_moment(char *at, const xy_stencil *stencil, uint64_t moment) {
  char *text = memcpy(at, stencil->text, sizeof stencil->text);
  const uint8_t *places = stencil->places + 1;
  if (stencil->has_time) {
    uint32_t seconds = (uint32_t)(moment % DAY_SECONDS);
    xy_write_two_digits(text + places[HOUR], seconds / 3600);
    xy_write_two_digits(text + places[MINUTE], seconds / 60 % 60);
    xy_write_two_digits(text + places[SECOND], seconds % 60);
    moment /= DAY_SECONDS;
  }
  uint32_t fields[FIELD_COUNT];
  split_days((uint32_t)XY_MIN(moment, 25 * (uint64_t)ERA_DAYS - 1), fields);
  xy_write_two_digits(text + stencil->places[0], fields[YEAR] / 100);
  xy_write_two_digits(text + places[YEAR], fields[YEAR] % 100);
  xy_write_two_digits(text + places[MONTH], fields[MONTH]);
  xy_write_two_digits(text + places[DAY], fields[DAY]);
  return text + stencil->length;
}
