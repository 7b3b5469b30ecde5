/* The number, date or time in a value, so that values can be ordered, and a step taken from one:
 * "12.50" is 12.50, "INV-0042" is 42, and "2024-03-01T10:00:00Z" is so many seconds. */
#pragma once

#include "xpath/number.h"

typedef struct {
  xy_text before, after; /* the rest of the value */
  xy_exact number;       /* for a date or time, its moment (datatype/calendar.h) */
  const char *layout;    /* of a date or time */
  unsigned width;        /* of a number with leading zeros */
  double size;           /* the number, but for a date in seconds */
} xy_quantity;

/* The value's date or time if it starts with one, and else its last number. */
bool xy_quantity_of(xy_text value, bool is_day_first, xy_quantity *quantity);

/* Is it no mere part of a name or a code? */
static inline bool xy_stands_alone(const xy_quantity *quantity) {
  return quantity->layout || quantity->before.length + quantity->after.length == 0;
}

/* Can they be put in order? A date can with a date and time, and "A-7" with "A-12". */
bool xy_can_compare(const xy_quantity *a, const xy_quantity *b);

/* Appends the step from one to the other, with the decimals of the second. False if xy_put_stepped
 * could not give that. */
bool xy_put_step(xy_buffer *out, const xy_quantity *from, const xy_quantity *to);
/* Appends the value that is a step further on, with the decimals of the step or else its own. */
bool xy_put_stepped(xy_buffer *out, const xy_quantity *from, xy_text step, bool keeps_decimals);

/* The same for ratios, which have four digits. They need plain numbers that are not 0. */
bool xy_put_ratio(xy_buffer *out, const xy_quantity *from, const xy_quantity *to);
bool xy_put_multiplied(xy_buffer *out, const xy_quantity *from, xy_text ratio, int decimals);
