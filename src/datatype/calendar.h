/* Converts dates and times of a fixed width to and from numbers.
 *
 * A layout, such as "YYYY-MM-DD", gives the format: YYYY, MM, DD, hh, mm and ss stand for digits,
 * and any other character for itself. A moment is the number: days since 0000-01-01, or seconds if
 * the layout has a time. */
#pragma once

#include "base/buffer.h"

/* Reads the start of the text. False unless that fits the layout and is a real date or time. */
bool xy_moment_parse(const char *layout, xy_text text, uint64_t *moment);

/* A layout with the offset of each field worked out, for fast writing. */
typedef struct {
  char text[20];
  uint8_t length;
  uint8_t places[7]; /* offsets of century, YY, MM, DD, hh, mm and ss; `length` if absent */
  bool has_time;
} xy_stencil;

/* The layout must be no longer than xy_stencil's `text`. */
xy_stencil xy_stencil_of(const char *layout);
/* Needs XY_PADDING bytes of room, and returns the end. */
char *xy_write_moment(char *at, const xy_stencil *stencil, uint64_t moment);

/* Days from 0000-01-01 in the Gregorian calendar. */
int64_t xy_day_number(int64_t year, unsigned month, unsigned day);
unsigned xy_days_in_month(int64_t year, unsigned month);
