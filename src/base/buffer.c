#include "base/buffer.h"

#include <stdarg.h>
#include <stdio.h>

void xy_buffer_grow(xy_buffer *buffer, size_t extra) {
  size_t capacity = XY_MAX(buffer->length + extra + XY_PADDING, 2 * buffer->capacity);
  buffer->at = xy_resize(buffer->pool, buffer->at, capacity, 1);
  buffer->capacity = capacity;
}

void xy_splice(xy_buffer *buffer, size_t start, size_t end, xy_text text) {
  xy_buffer_room(buffer, text.length);
  memmove(buffer->at + start + text.length, buffer->at + end, buffer->length - end);
  memcpy(buffer->at + start, text.at, text.length);
  buffer->length += text.length - (end - start);
}

void xy_put_char(xy_buffer *buffer, uint32_t c) {
  unsigned more = c < 0x80 ? 0 : c < 0x800 ? 1 : c < 0x10000 ? 2 : 3;
  xy_put_byte(buffer, (char)(more ? 0xFF80U >> more | c >> 6 * more : c));
  while (more-- > 0)
    xy_put_byte(buffer, (char)(0x80 | (c >> 6 * more & 0x3F)));
}

void xy_put_format(xy_buffer *buffer, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  int length = vsnprintf(NULL, 0, format, arguments);
  va_end(arguments);
  if (length < 0)
    xy_pool_exhausted(buffer->pool);
  char *end = xy_buffer_room(buffer, (size_t)length);
  va_start(arguments, format);
  vsnprintf(end, (size_t)length + 1, format, arguments);
  va_end(arguments);
  buffer->length += (size_t)length;
}

void xy_put_separator(xy_buffer *buffer, size_t index, size_t count, const char *conjunction) {
  if (index > 0 && index + 1 < count)
    xy_put_string(buffer, ", ");
  else if (index > 0)
    xy_put_format(buffer, " %s ", conjunction);
}
