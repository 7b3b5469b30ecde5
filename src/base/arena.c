#include "base/arena.h"

enum { CHUNK_BYTES = 1 << 15 };

/* Moves on to a chunk that has room. Chunks are kept when their texts are given up. */
void xy_arena_grow(xy_arena *arena, size_t length) {
  do {
    arena->end = (xy_arena_mark){arena->end.chunk + (arena->end.chunk < arena->chunks.count), 0};
    if (arena->end.chunk == arena->chunks.count) {
      XY_PUSH(arena->pool, arena->chunks, (xy_buffer){.pool = arena->pool});
      xy_buffer_room(&XY_LAST(arena->chunks), XY_MAX(2 * length, CHUNK_BYTES));
    }
  } while (length + XY_PADDING > arena->chunks.at[arena->end.chunk].capacity);
}
