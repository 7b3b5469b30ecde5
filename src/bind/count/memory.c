/* FLINT and GMP abort when an allocation fails, and GMP cannot be unwound: it may have freed the
 * digits that it is about to replace. So xylem ends the process itself, after clearing up. */
#include <gmp.h>
#include <stdlib.h>

#include "bind/count/combinatorics.h"

/* Their allocators take no argument through which to reach it. */
static lua_CFunction abandon;

static void *needed(void *memory) {
  if (!memory)
    abandon(NULL);
  return memory;
}

static void *allocate(size_t size) {
  return needed(malloc(XY_MAX(size, 1)));
}

static void *allocate_zeros(size_t count, size_t size) {
  return needed(calloc(XY_MAX(count, 1), XY_MAX(size, 1)));
}

static void *reallocate(void *memory, size_t size) {
  return needed(realloc(memory, XY_MAX(size, 1)));
}

static void *reallocate_digits(void *memory, size_t old_size, size_t size) {
  (void)old_size;
  return reallocate(memory, size);
}

/* Are GMP's allocators its own, and not a host program's? */
static bool has_default_allocators(void) {
  void *(*allocator)(size_t), *(*standard)(size_t), *(*resizer)(void *, size_t, size_t);
  void (*releaser)(void *, size_t);
  mp_get_memory_functions(&allocator, &resizer, &releaser);
  mp_set_memory_functions(NULL, NULL, NULL);
  mp_get_memory_functions(&standard, NULL, NULL);
  mp_set_memory_functions(allocator, resizer, releaser);
  return allocator == standard;
}

void xy_watch_numbers(lua_CFunction on_shortage) {
  abandon = on_shortage;
  if (!has_default_allocators())
    return;
  mp_set_memory_functions(allocate, reallocate_digits, NULL);
  __flint_set_memory_functions(allocate, allocate_zeros, reallocate, free);
}
