#include "model/file/packed.h"

#define PUT(parcel, value) xy_put_bytes(parcel, &(value), sizeof(value))
#define TAKE(parcel, value) take(parcel, &(value), sizeof(value))

static void put_number(xy_buffer *parcel, uint64_t number) {
  PUT(parcel, number);
}

/* Past the end of the parcel all is zero, which ends every list. */
static void take(xy_text *parcel, void *into, size_t size) {
  if (size > parcel->length) {
    memset(into, 0, size);
    return;
  }
  memcpy(into, parcel->at, size);
  *parcel = xy_text_after(*parcel, size);
}

static uint64_t take_number(xy_text *parcel) {
  uint64_t number;
  TAKE(parcel, number);
  return number;
}

/* Its three arrays, whole. */
static void put_bag(xy_buffer *parcel, const xy_bag *bag) {
  put_number(parcel, xy_bag_size(bag));
  put_number(parcel, bag->keys.keys.length);
  xy_put(parcel, xy_buffer_text(&bag->keys.keys));
  xy_put(parcel, XY_KEY_OF(bag->keys.entries));
  xy_put(parcel, XY_KEY_OF(bag->counts));
}

/* The bag must be empty. */
static void take_bag(xy_text *parcel, xy_bag *bag) {
  xy_table *table = &bag->keys;
  uint32_t count = (uint32_t)take_number(parcel);
  size_t bytes = take_number(parcel);
  if (count == 0 || XY_MAX(count, bytes) > parcel->length)
    return;
  take(parcel, xy_buffer_room(&table->keys, bytes), bytes);
  table->keys.length = bytes;
  XY_COVER(table->keys.pool, table->entries, count - 1);
  take(parcel, table->entries.at, count * sizeof *table->entries.at);
  XY_COVER(table->keys.pool, bag->counts, count - 1);
  take(parcel, bag->counts.at, count * sizeof *bag->counts.at);
  XY_EACH (entry, table->entries)
    if (entry->offset >= bytes || entry->length >= bytes - entry->offset)
      *entry = (xy_table_entry){0};
  xy_table_reserve(table, count);
}

/* Samples are most of a parcel. Growing it to their size would copy them again and again. */
static size_t rough_size(const xy_model *model) {
  size_t bytes = 0;
  XY_EACH (summary, model->summaries) {
    const xy_bag *values = &summary->sample.values;
    bytes += values->keys.keys.length +
             xy_bag_size(values) * (sizeof(xy_table_entry) + sizeof(uint64_t));
  }
  return bytes + bytes / 4;
}

void xy_model_pack(const xy_model *model, xy_buffer *parcel) {
  xy_buffer_room(parcel, rough_size(model));
  PUT(parcel, model->documents);
  PUT(parcel, model->elements);
  PUT(parcel, model->largest);
  PUT(parcel, model->deepest);
  for (uint32_t type = 0; type < model->schema->types.count; type++) {
    PUT(parcel, model->levels[type]);
    put_number(parcel, model->taken[type] != NULL);
    if (model->taken[type])
      xy_put_bytes(parcel, model->taken[type],
                   model->schema->types.at[type].automaton->transitions.count * sizeof(uint64_t));
  }
  const xy_bag *bags[] = {&model->steps, &model->choices, &model->marks, &model->doctypes,
                          &model->habits};
  for (size_t i = 0; i < XY_COUNT(bags); i++)
    put_bag(parcel, bags[i]);
  put_number(parcel, model->links.count);
  XY_EACH (link, model->links)
    PUT(parcel, *link);
  put_number(parcel, model->summaries.count);
  XY_EACH (summary, model->summaries) {
    PUT(parcel, summary->key);
    PUT(parcel, summary->sample.total);
    PUT(parcel, summary->sample.level);
    put_bag(parcel, &summary->sample.values);
    put_bag(parcel, &summary->sample.traits);
  }
}

bool xy_model_unpack(xy_model *model, xy_text whole, xy_error *error) {
  xy_text *parcel = &whole;
  TAKE(parcel, model->documents);
  TAKE(parcel, model->elements);
  TAKE(parcel, model->largest);
  TAKE(parcel, model->deepest);
  for (uint32_t type = 0; type < model->schema->types.count; type++) {
    TAKE(parcel, model->levels[type]);
    if (!take_number(parcel))
      continue;
    const xy_automaton *automaton = xy_automaton_of(model->schema, type, error);
    if (!automaton)
      return false;
    take(parcel, xy_model_taken(model, automaton), automaton->transitions.count * sizeof(uint64_t));
  }
  xy_bag *bags[] = {&model->steps, &model->choices, &model->marks, &model->doctypes,
                    &model->habits};
  for (size_t i = 0; i < XY_COUNT(bags); i++)
    take_bag(parcel, bags[i]);
  for (uint64_t left = take_number(parcel); left > 0; left--) {
    xy_link link;
    TAKE(parcel, link);
    xy_model_add_link(model, &link);
  }
  for (uint64_t left = take_number(parcel); left > 0; left--) {
    xy_summary_key key;
    TAKE(parcel, key);
    xy_sample *sample = &xy_model_summary(model, key)->sample;
    TAKE(parcel, sample->total);
    TAKE(parcel, sample->level);
    take_bag(parcel, &sample->values);
    take_bag(parcel, &sample->traits);
  }
  return true;
}
