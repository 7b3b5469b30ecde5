/* Dates and times as numbers. In a layout YYYY, MM, DD, hh, mm and ss stand for digits, and any
 * other character for itself. A moment counts days from the year 0, or seconds if its layout has a
 * time. */
#pragma once

#include "base/buffer.h"

/* Reads the start of the text, which must be a real date or time. */
bool xy_moment_parse(const char *layout, xy_text text, uint64_t *moment);
void xy_put_moment(xy_buffer *out, const char *layout, uint64_t moment);

/* Days from 0000-01-01 in the Gregorian calendar. */
int64_t xy_day_number(int64_t year, unsigned month, unsigned day);
unsigned xy_days_in_month(int64_t year, unsigned month);
