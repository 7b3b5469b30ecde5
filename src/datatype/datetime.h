/* Parses, compares and writes XSD's dates, times and durations. Layouts such as "YYYY-MM-DD" are as
 * in calendar.h, except that the year may have a sign and more digits, the seconds may have a
 * fraction, and a time zone may follow. */
#pragma once

#include "datatype/decimal.h"

/* The result of comparing values that are neither equal nor in order, such as P1M and P30D. */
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
  bool is_negative; /* false for a duration of zero */
  xy_long months, seconds;
  xy_text fraction;
} xy_duration;

bool xy_instant_parse(const char *layout, xy_text text, xy_instant *instant);
int xy_instant_compare(const xy_instant *a, const xy_instant *b);
/* Writes a time in a layout, without a zone, and returns 0. The leading fields that a layout lacks
 * are taken to be those of 1972-01-01, so "--MM-DD" covers only 1972. For a time before or after
 * what the layout covers, it writes nothing and returns -1 or 1. */
int xy_put_fields(xy_buffer *out, const char *layout, xy_long seconds);

bool xy_duration_parse(xy_text text, xy_duration *duration);
int xy_duration_compare(const xy_duration *a, const xy_duration *b);
/* In the canonical spelling. */
void xy_put_duration(xy_buffer *out, const xy_duration *duration);
