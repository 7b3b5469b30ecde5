/* Preloaded by memory_spec.lua. The allocation that FAILING_ALLOCATION numbers fails. With no such
 * number, their count is printed at the end. Each malloc of the FAILING_LIBRARY fails too. */
#define _GNU_SOURCE // NOLINT(bugprone-reserved-identifier): for dladdr
#include <dlfcn.h>
#include <errno.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// NOLINTBEGIN(bugprone-reserved-identifier): glibc's names for its own allocator
void *__libc_malloc(size_t size);
void *__libc_calloc(size_t count, size_t size);
void *__libc_realloc(void *memory, size_t size);
// NOLINTEND(bugprone-reserved-identifier)

static long made, failing;
static const char *library;

static bool fails(void) {
  if (++made != failing)
    return false;
  errno = ENOMEM;
  return true;
}

void *malloc(size_t size) {
  Dl_info caller;
  if (library && dladdr(__builtin_return_address(0), &caller) && strstr(caller.dli_fname, library))
    failing = made + 1;
  return fails() ? NULL : __libc_malloc(size);
}

void *calloc(size_t count, size_t size) {
  return fails() ? NULL : __libc_calloc(count, size);
}

void *realloc(void *memory, size_t size) {
  return fails() ? NULL : __libc_realloc(memory, size);
}

__attribute__((constructor)) static void start(void) {
  const char *number = getenv("FAILING_ALLOCATION");
  library = getenv("FAILING_LIBRARY");
  failing = number ? strtol(number, NULL, 10) : 0;
}

__attribute__((destructor)) static void report(void) {
  if (failing == 0)
    (void)fprintf(stderr, "%ld allocations\n", made);
}
