/* A table numbers byte strings from 0, in the order it first sees them. It serves as a set, and as
 * a map when its numbers index an array. */
#pragma once

#include "base/buffer.h"

typedef struct {
  size_t offset;
  uint32_t length, hash;
} xy_table_entry;

typedef struct {
  xy_buffer keys; /* each aligned for a uint32_t, and followed by NUL */
  XY_VECTOR(xy_table_entry) entries;
  uint32_t *slots; /* open addressing: an entry's number plus 1, below the top of its hash */
  size_t slot_count;
} xy_table;

static inline xy_table xy_table_in(xy_pool *pool) {
  return (xy_table){.keys = {.pool = pool}};
}

static inline uint32_t xy_table_count(const xy_table *table) {
  return table->entries.count;
}

/* A key's bytes hold until the next key is added. */
static inline xy_text xy_table_key(const xy_table *table, uint32_t number) {
  const xy_table_entry *entry = &table->entries.at[number];
  return (xy_text){table->keys.at + entry->offset, entry->length};
}

/* An object without padding, or an array of indices, as a key. */
#define XY_KEY(object) ((xy_text){(const char *)&(object), sizeof(object)})
#define XY_KEY_OF(vector)                                                                          \
  ((xy_text){(const char *)(vector).at, (vector).count * sizeof *(vector).at})

/* Copies a key that was made of indices. */
void xy_table_indices(const xy_table *table, uint32_t number, xy_pool *pool, xy_indices *indices);

/* The key's number, or XY_NONE. */
uint32_t xy_table_find(const xy_table *table, xy_text key);
/* The key's number. `is_new` may be NULL. The key must not lie in this table. */
uint32_t xy_table_add(xy_table *table, xy_text key, bool *is_new);

/* A key that waits, or moves between tables, need be hashed only once. The hash is not for files.
 */
uint32_t xy_table_hash(xy_text key);
uint32_t xy_table_add_hashed(xy_table *table, xy_text key, uint32_t hash, bool *is_new);

static inline void xy_table_prefetch(const xy_table *table, uint32_t hash) {
  if (table->slots)
    __builtin_prefetch(&table->slots[hash & (table->slot_count - 1)]);
}

/* Makes room for so many keys in all. */
void xy_table_reserve(xy_table *table, uint32_t count);
/* Drops each key whose count is 0, and numbers the rest anew. */
void xy_table_retain(xy_table *table, const uint64_t *counts);
/* Forgets all but the first so many keys. */
void xy_table_truncate(xy_table *table, uint32_t count);
/* Forgets the keys. */
void xy_table_clear(xy_table *table);
/* Gives its memory back to the pool, and leaves it empty. */
void xy_table_free(xy_table *table);

/* Models and documents depend on its values. */
uint64_t xy_hash(xy_text text);

/* For qsort and bsearch. */
int xy_compare_indices(const void *a, const void *b);
/* Sorts, and drops repeats, so that equal sets make equal keys. */
void xy_indices_normalize(xy_indices *indices);
bool xy_indices_contain(const xy_indices *indices, uint32_t index);
