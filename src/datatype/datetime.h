/* XSD's dates, times and durations, and their partial order. A layout is as in calendar.h, but that
 * its year may have a sign and more digits, its seconds a fraction, and a time zone may follow. */
#pragma once

#include "datatype/decimal.h"

/* Between two values that are neither equal nor in order. */
enum { XY_UNORDERED = 2 };
enum { XY_DAY_SECONDS = 86400, XY_WIDEST_ZONE = 14 * 3600 };

__extension__ typedef __int128 xy_long;

typedef struct {
  xy_long seconds; /* from the year 0, in UTC if it has a zone */
  xy_text fraction;
  bool has_zone;
  int zone; /* seconds ahead of UTC */
} xy_instant;

typedef struct {
  bool is_negative; /* never of zero */
  xy_long months, seconds;
  xy_text fraction;
} xy_duration;

bool xy_instant_parse(const char *layout, xy_text text, xy_instant *instant);
int xy_instant_compare(const xy_instant *a, const xy_instant *b);
/* The fields of a layout at a time without a zone. Returns 0, or -1 or 1 if the time lies before or
 * after the day, month or year in which a layout without a year is reckoned. */
int xy_put_fields(xy_buffer *out, const char *layout, xy_long seconds);

bool xy_duration_parse(xy_text text, xy_duration *duration);
int xy_duration_compare(const xy_duration *a, const xy_duration *b);
/* In the canonical spelling. */
void xy_put_duration(xy_buffer *out, const xy_duration *duration);
