/* A growable run of bytes. */
#pragma once

#include "base/error.h"
#include "base/text.h"

/* Hot loops copy short strings in blocks of this size, so both ends keep this much slack. */
enum { XY_PADDING = 32 };

/* Empty when all but `pool` is zero. */
typedef struct {
  xy_pool *pool;
  char *at;
  size_t length, capacity;
} xy_buffer;

void xy_buffer_grow(xy_buffer *buffer, size_t extra);

/* The end of the buffer, with room for `extra` bytes and the padding. */
static inline char *xy_buffer_room(xy_buffer *buffer, size_t extra) {
  if (XY_UNLIKELY(buffer->length + extra + XY_PADDING > buffer->capacity))
    xy_buffer_grow(buffer, extra);
  return buffer->at + buffer->length;
}

static inline void xy_put_bytes(xy_buffer *buffer, const void *bytes, size_t length) {
  char *end = xy_buffer_room(buffer, length);
  if (length)
    memcpy(end, bytes, length);
  buffer->length += length;
}

/* For hot loops, which keep the end of what they have written in a register. */
static inline void xy_buffer_end_at(xy_buffer *buffer, const char *end) {
  buffer->length = (size_t)(end - buffer->at);
}

/* As xy_buffer_room, for such an end. */
static inline char *xy_buffer_room_at(xy_buffer *buffer, char *end, size_t extra) {
  if (XY_UNLIKELY((size_t)(end - buffer->at) + extra + XY_PADDING > buffer->capacity)) {
    xy_buffer_end_at(buffer, end);
    return xy_buffer_room(buffer, extra);
  }
  return end;
}

/* Copies bytes that usually fit a `block` of constant size, and returns their end. So many must be
 * there to read and to write. */
static inline char *xy_write_block(char *at, const char *bytes, size_t length, size_t block) {
  memcpy(at, bytes, block);
  if (XY_UNLIKELY(length > block))
    memcpy(at, bytes, length);
  return at + length;
}

/* As xy_put_bytes, but faster, for bytes that lie in another xy_buffer. */
static inline void xy_put_padded(xy_buffer *buffer, const char *bytes, size_t length) {
  xy_write_block(xy_buffer_room(buffer, length), bytes, length, XY_PADDING);
  buffer->length += length;
}

static inline void xy_put(xy_buffer *buffer, xy_text text) {
  xy_put_bytes(buffer, text.at, text.length);
}

static inline void xy_put_string(xy_buffer *buffer, const char *string) {
  xy_put(buffer, xy_text_of(string));
}

static inline void xy_put_byte(xy_buffer *buffer, char byte) {
  *xy_buffer_room(buffer, 1) = byte;
  buffer->length++;
}

/* Replaces the bytes from `start` to `end` by a text that lies elsewhere. */
void xy_splice(xy_buffer *buffer, size_t start, size_t end, xy_text text);
/* In UTF-8. */
void xy_put_char(xy_buffer *buffer, uint32_t c);
XY_PRINTF(2) void xy_put_format(xy_buffer *buffer, const char *format, ...);
/* What stands before item `index` of `count` in "a, b or c". */
void xy_put_separator(xy_buffer *buffer, size_t index, size_t count, const char *conjunction);

/* Both hold until the buffer next changes. */
static inline xy_text xy_buffer_text(const xy_buffer *buffer) {
  return (xy_text){buffer->at ? buffer->at : "", buffer->length};
}

static inline const char *xy_buffer_string(xy_buffer *buffer) {
  *xy_buffer_room(buffer, 0) = '\0';
  return buffer->at;
}
