/* The names that one parse has met. libxml2 interns them, so their pointers tell them apart. */
#pragma once

#include "trace/typer.h"

enum { XY_RECALL_BITS = 10, XY_RECALL_SLOTS = 1 << XY_RECALL_BITS };

/* Empty when zeroed. */
typedef struct {
  xy_item slots[XY_RECALL_SLOTS]; /* open addressing: `local` is NULL in a free one */
  uint16_t used[XY_RECALL_SLOTS / 2], count;
} xy_recall;

/* Call it before each parse. */
static inline void xy_recall_clear(xy_recall *recall) {
  while (recall->count > 0)
    recall->slots[recall->used[--recall->count]].local = NULL;
}

static inline size_t xy_recall_home(const void *prefix, const void *local, const void *uri) {
  uint64_t hash = ((uintptr_t)local + 3 * (uintptr_t)prefix + (uintptr_t)uri) * 0x9E3779B97F4A7C15U;
  return hash >> (64 - XY_RECALL_BITS);
}

/* The name's item, or else the free slot where it belongs. */
static inline xy_item *xy_recall_probe(xy_recall *recall, const void *prefix, const void *local,
                                       const void *uri) {
  for (size_t i = xy_recall_home(prefix, local, uri);; i++) {
    xy_item *item = &recall->slots[i % XY_RECALL_SLOTS];
    if (!XY_UNLIKELY(item->local != local || item->prefix != prefix || item->uri != uri) ||
        !item->local)
      return item;
  }
}

/* The name's item, which holds until the next call. The caller fills in the rest of a new one. */
static inline xy_item *xy_recall_item(xy_recall *recall, const void *prefix, const void *local,
                                      const void *uri, bool *is_new) {
  xy_item *item = xy_recall_probe(recall, prefix, local, uri);
  *is_new = !item->local;
  if (XY_UNLIKELY(*is_new)) {
    if (recall->count == XY_COUNT(recall->used)) {
      xy_recall_clear(recall);
      item = &recall->slots[xy_recall_home(prefix, local, uri)];
    }
    recall->used[recall->count++] = (uint16_t)(item - recall->slots);
    *item = (xy_item){.prefix = prefix, .local = local, .uri = uri};
  }
  return item;
}
