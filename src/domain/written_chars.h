/* Which characters of a set to write.
 *
 * Of a great many, as "." and "\d" allow, only those of ASCII that print are used: they are the
 * ones on which all validators agree, and that people can read. */
#pragma once

#include "regex/charset.h"

typedef struct {
  xy_charset chars, plainest; /* to number, and to draw */
  uint32_t size, plainest_size;
  double appeal; /* its weight in a draw */
  bool is_printable;
} xy_written_chars;

/* NULL when XML allows none of the characters. */
const xy_written_chars *xy_written_chars_new(xy_pool *pool, xy_charset chars);
