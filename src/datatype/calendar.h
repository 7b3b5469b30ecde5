/* Dates and times as numbers. In a layout YYYY, MM, DD, hh, mm and ss stand for digits, and any
 * other character for itself. A moment counts days from the year 0, or seconds if its layout has a
 * time. */
#pragma once

#include "base/buffer.h"

/* Reads the start of the text, which must be a real date or time. */
bool xy_moment_parse(const char *layout, xy_text text, uint64_t *moment);

/* A layout, made ready for writing. */
typedef struct {
  char text[20];
  uint8_t length;
  uint8_t places[7]; /* of the century, and then two digits of each field; `length` for none */
  bool has_time;
} xy_stencil;

/* The layout must fit the stencil's text. */
xy_stencil xy_stencil_of(const char *layout);
/* Needs XY_PADDING bytes of room, and returns the end. */
char *xy_write_moment(char *at, const xy_stencil *stencil, uint64_t moment);

/* Days from 0000-01-01 in the Gregorian calendar. */
int64_t xy_day_number(int64_t year, unsigned month, unsigned day);
unsigned xy_days_in_month(int64_t year, unsigned month);
