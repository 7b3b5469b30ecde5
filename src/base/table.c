#include "base/table.h"

#include <stdlib.h>

#include "base/random.h"

uint64_t xy_hash(xy_text text) {
  uint64_t hash = text.length, word = 0;
  for (; text.length >= sizeof word; text.at += sizeof word, text.length -= sizeof word) {
    memcpy(&word, text.at, sizeof word);
    hash = xy_mix(hash, word);
  }
  for (word = 0; text.length; text.length--)
    word = word << 8 | (unsigned char)text.at[text.length - 1];
  return xy_mix(hash, word);
}

static inline uint64_t word_at(const char *bytes) {
  uint64_t word;
  memcpy(&word, bytes, sizeof word);
  return word;
}

static inline uint64_t half_at(const char *bytes) {
  uint32_t half;
  memcpy(&half, bytes, sizeof half);
  return half;
}

typedef struct {
  uint64_t first, last;
} ends;

/* Two words that, with its length, are the whole of a key of up to 16 bytes. Their loads overlap,
 * so that there is no loop whose end the processor would have to guess. */
static inline ends ends_of(xy_text key) {
  const char *at = key.at;
  size_t length = key.length, inward = length >> 3 << 2;
  if (length >= 4)
    return (ends){half_at(at) << 32 | half_at(at + inward),
                  half_at(at + length - 4) << 32 | half_at(at + length - 4 - inward)};
  if (length == 0)
    return (ends){0, 0};
  return (ends){(uint8_t)at[0], (uint64_t)(uint8_t)at[length / 2] << 8 | (uint8_t)at[length - 1]};
}

enum { SHORT_KEY = sizeof(ends) };

static inline uint32_t slot_hash(xy_text key) {
  const uint64_t odd = 0x9E3779B97F4A7C15U, other = 0xD1342543DE82EF95U;
  uint64_t hash = other + key.length;
  for (; key.length > SHORT_KEY; key.at += SHORT_KEY, key.length -= SHORT_KEY)
    hash = xy_fold(word_at(key.at) ^ odd, word_at(key.at + 8) ^ hash);
  ends rest = ends_of(key);
  return (uint32_t)xy_fold(xy_fold(rest.first ^ odd, rest.last ^ hash), other);
}

uint32_t xy_table_hash(xy_text key) {
  return slot_hash(key);
}

static inline bool is_same(xy_text a, xy_text b) {
  if (a.length != b.length || a.length > SHORT_KEY)
    return xy_text_equal(a, b);
  ends left = ends_of(a), right = ends_of(b);
  return ((left.first ^ right.first) | (left.last ^ right.last)) == 0;
}

/* The bits of a slot that hold a number. The others hold as much of its key's hash, so that a probe
 * passes over most other keys without the cache misses of reading them. */
static uint32_t number_bits(const xy_table *table) {
  return (uint32_t)(table->slot_count - 1);
}

/* The slot that holds the key, or else the empty one where it belongs. */
static inline uint32_t *probe(const xy_table *table, xy_text key, uint32_t hash) {
  uint32_t mask = number_bits(table);
  for (uint32_t i = hash;; i++) {
    uint32_t *slot = &table->slots[i & mask];
    if (*slot == 0 ||
        ((*slot ^ hash) <= mask && is_same(xy_table_key(table, (*slot & mask) - 1), key)))
      return slot;
  }
}

uint32_t xy_table_find(const xy_table *table, xy_text key) {
  if (table->slot_count == 0)
    return XY_NONE;
  return (*probe(table, key, slot_hash(key)) & number_bits(table)) - 1;
}

/* The slots must be empty. */
static void fill_slots(xy_table *table) {
  uint32_t mask = number_bits(table), *slots = table->slots;
  for (uint32_t number = 0; number < table->entries.count; number++) {
    uint32_t hash = table->entries.at[number].hash, i = hash;
    while (slots[i & mask])
      i++;
    slots[i & mask] = (hash & ~mask) | (number + 1);
  }
}

static void rehash(xy_table *table, size_t slot_count) {
  uint32_t *slots = XY_NEW(table->keys.pool, uint32_t, slot_count);
  xy_release(table->slots);
  table->slots = slots;
  table->slot_count = slot_count;
  fill_slots(table);
}

void xy_table_reserve(xy_table *table, uint32_t count) {
  size_t slot_count = XY_MAX(16, table->slot_count);
  while (slot_count < 2 * (size_t)count)
    slot_count *= 2;
  if (slot_count > table->slot_count)
    rehash(table, slot_count);
}

/* The bytes that a key takes, with the NULs after it. */
static inline size_t span_of(size_t length) {
  return length + sizeof(uint32_t) - length % sizeof(uint32_t);
}

XY_APART static uint32_t append(xy_table *table, xy_text key, uint32_t hash, uint32_t *slot) {
  xy_table_entry entry = {table->keys.length, (uint32_t)key.length, hash};
  xy_put(&table->keys, key);
  memset(table->keys.at + table->keys.length, 0, sizeof(uint32_t));
  table->keys.length = entry.offset + span_of(key.length);
  XY_PUSH(table->keys.pool, table->entries, entry);
  *slot = (hash & ~number_bits(table)) | table->entries.count;
  return table->entries.count - 1;
}

static inline uint32_t add(xy_table *table, xy_text key, uint32_t hash, bool *is_new) {
  if (XY_UNLIKELY(2 * (size_t)table->entries.count >= table->slot_count))
    xy_table_reserve(table, table->entries.count + 1);
  uint32_t *slot = probe(table, key, hash);
  if (is_new)
    *is_new = *slot == 0;
  return *slot ? (*slot & number_bits(table)) - 1 : append(table, key, hash, slot);
}

uint32_t xy_table_add(xy_table *table, xy_text key, bool *is_new) {
  return add(table, key, slot_hash(key), is_new);
}

uint32_t xy_table_add_hashed(xy_table *table, xy_text key, uint32_t hash, bool *is_new) {
  return add(table, key, hash, is_new);
}

void xy_table_retain(xy_table *table, const uint64_t *counts) {
  if (table->entries.count == 0)
    return;
  uint32_t kept = 0;
  for (uint32_t number = 0; number < table->entries.count; number++) {
    table->entries.at[kept] = table->entries.at[number];
    kept += counts[number] > 0;
  }
  table->entries.count = kept;
  table->keys.length = 0;
  XY_EACH (entry, table->entries) {
    memmove(table->keys.at + table->keys.length, table->keys.at + entry->offset,
            span_of(entry->length));
    entry->offset = table->keys.length;
    table->keys.length += span_of(entry->length);
  }
  memset(table->slots, 0, table->slot_count * sizeof *table->slots);
  fill_slots(table);
}

/* No probe for an earlier key passes over the slot of a later one. */
void xy_table_truncate(xy_table *table, uint32_t count) {
  for (; table->entries.count > count; table->entries.count--) {
    const xy_table_entry *last = &XY_LAST(table->entries);
    *probe(table, xy_table_key(table, table->entries.count - 1), last->hash) = 0;
    table->keys.length = last->offset;
  }
}

void xy_table_clear(xy_table *table) {
  /* After one large use, many small ones must not each pay to wipe its slots. */
  bool is_oversized = table->slot_count > 64 + 16 * (size_t)table->entries.count;
  table->keys.length = 0;
  table->entries.count = 0;
  if (is_oversized)
    rehash(table, 16);
  else if (table->slots)
    memset(table->slots, 0, table->slot_count * sizeof *table->slots);
}

void xy_table_free(xy_table *table) {
  xy_release(table->keys.at);
  xy_release(table->entries.at);
  xy_release(table->slots);
  *table = xy_table_in(table->keys.pool);
}

void xy_table_indices(const xy_table *table, uint32_t number, xy_pool *pool, xy_indices *indices) {
  xy_text key = xy_table_key(table, number);
  indices->count = (uint32_t)(key.length / sizeof(uint32_t));
  XY_RESERVE(pool, *indices, indices->count);
  if (key.length)
    memcpy(indices->at, key.at, key.length);
}

int xy_compare_indices(const void *a, const void *b) {
  uint32_t left = *(const uint32_t *)a, right = *(const uint32_t *)b;
  return (left > right) - (left < right);
}

void xy_indices_normalize(xy_indices *indices) {
  if (indices->count < 2)
    return;
  qsort(indices->at, indices->count, sizeof *indices->at, xy_compare_indices);
  uint32_t kept = 1;
  for (uint32_t i = 1; i < indices->count; i++)
    if (indices->at[i] != indices->at[kept - 1])
      indices->at[kept++] = indices->at[i];
  indices->count = kept;
}

bool xy_indices_contain(const xy_indices *indices, uint32_t index) {
  XY_EACH (member, *indices)
    if (*member == index)
      return true;
  return false;
}
