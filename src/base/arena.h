/* Room for many short texts that do not move, and that are given up youngest first. */
#pragma once

#include "base/buffer.h"

typedef struct {
  uint32_t chunk;
  size_t used;
} xy_arena_mark;

/* Empty when all but `pool` is zero. */
typedef struct {
  xy_pool *pool;
  XY_VECTOR(xy_buffer) chunks;
  xy_arena_mark end; /* set it to an earlier value to give up all that has come since */
} xy_arena;

void xy_arena_grow(xy_arena *arena, size_t length);

/* The copy ends in NUL, and XY_PADDING bytes can be read from any place in it. */
static inline xy_text xy_arena_copy(xy_arena *arena, xy_text text) {
  if (XY_UNLIKELY(arena->end.chunk >= arena->chunks.count ||
                  arena->end.used + text.length + XY_PADDING >
                      arena->chunks.at[arena->end.chunk].capacity))
    xy_arena_grow(arena, text.length);
  char *copy = arena->chunks.at[arena->end.chunk].at + arena->end.used;
  if (text.length > 0)
    memmove(copy, text.at, text.length);
  copy[text.length] = '\0';
  arena->end.used += text.length + 1;
  return (xy_text){copy, text.length};
}
