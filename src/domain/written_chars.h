/* Chooses which characters of a class xylem writes.
 *
 * A class with over 128 characters outside printable ASCII, such as "." or "\d", is cut down to its
 * printable ASCII, if it has any. All validators agree on those characters, and people can read
 * them. */
#pragma once

#include "regex/charset.h"

typedef struct {
  xy_charset chars, plainest; /* all that are numbered, and those that random draws prefer */
  uint32_t size, plainest_size;
  double appeal; /* its weight against a DFA state's other edges, in a random draw */
  bool is_printable;
} xy_written_chars;

/* NULL when XML allows none of the characters. */
const xy_written_chars *xy_written_chars_new(xy_pool *pool, xy_charset chars);
