#include "xml/escape.h"

/* The least escaping under which each byte needs a reference. */
static const unsigned char needed_from[256] = {
    ['&'] = XY_IN_TEXT,  ['<'] = XY_IN_TEXT,       ['>'] = XY_IN_TEXT,     ['\r'] = XY_IN_TEXT,
    ['\n'] = XY_IN_LINE, ['\t'] = XY_IN_ATTRIBUTE, ['"'] = XY_IN_ATTRIBUTE};

static const char *const references[] = {
    ['&'] = "&amp;",  ['<'] = "&lt;",  ['>'] = "&gt;",  ['\r'] = "&#13;",
    ['\n'] = "&#10;", ['\t'] = "&#9;", ['"'] = "&quot;"};

static size_t plain_length(xy_text text, xy_escaping escaping) {
  size_t length = 0;
  /* A 0 in the table wraps round to the largest number. */
  while (length < text.length && needed_from[(unsigned char)text.at[length]] - 1U >= escaping)
    length++;
  return length;
}

void xy_put_escaped(xy_buffer *out, xy_text value, xy_escaping escaping) {
  for (;;) {
    size_t plain = plain_length(value, escaping);
    xy_put_bytes(out, value.at, plain);
    if (plain == value.length)
      return;
    xy_put_string(out, references[(unsigned char)value.at[plain]]);
    value = (xy_text){value.at + plain + 1, value.length - plain - 1};
  }
}

void xy_escape_tail(xy_buffer *buffer, size_t start, xy_escaping escaping) {
  start += plain_length((xy_text){buffer->at + start, buffer->length - start}, escaping);
  if (start == buffer->length)
    return;
  size_t length = buffer->length - start;
  char *tail = xy_copy(buffer->pool, buffer->at + start, length, 1);
  buffer->length = start;
  xy_put_escaped(buffer, (xy_text){tail, length}, escaping);
  xy_release(tail);
}
