/* Keeps a value text in XML. */
#pragma once

#include "base/buffer.h"

typedef enum {
  XY_RAW,
  XY_IN_TEXT,
  XY_IN_LINE, /* text, in a document that must stay on one line */
  XY_IN_ATTRIBUTE,
} xy_escaping;

void xy_put_escaped(xy_buffer *out, xy_text value, xy_escaping escaping);
/* Escapes what the buffer holds from `start` on. */
void xy_escape_tail(xy_buffer *buffer, size_t start, xy_escaping escaping);
