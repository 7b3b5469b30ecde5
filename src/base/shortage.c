#include "base/shortage.h"

#include <jansson.h>
#include <libxml/xmlmemory.h>
#include <stdlib.h>
#include <string.h>

/* Their allocators take no argument through which to reach a pool. */
static _Thread_local bool has_failed;

static void *noted(void *memory, size_t size) {
  has_failed |= !memory && size > 0;
  return memory;
}

static void *allocate(size_t size) {
  return noted(malloc(size), size);
}

static void *reallocate(void *memory, size_t size) {
  return noted(realloc(memory, size), size);
}

static char *duplicate(const char *string) {
  return noted(strdup(string), 1);
}

void xy_shortage_watch(void) {
  json_malloc_t json_allocator;
  json_get_alloc_funcs(&json_allocator, NULL);
  if (json_allocator == malloc)
    json_set_alloc_funcs(allocate, free);
  xmlMallocFunc xml_allocator;
  xmlMemGet(NULL, &xml_allocator, NULL, NULL);
  if (xml_allocator == malloc)
    xmlMemSetup(free, allocate, reallocate, duplicate);
}

void xy_shortage_note(void) {
  has_failed = true;
}

bool xy_shortage_take(void) {
  bool was = has_failed;
  has_failed = false;
  return was;
}
