#include "model/file/packed.h"

#define PUT(packed, value) xy_put_bytes(packed, &(value), sizeof(value))
#define TAKE(packed, value) take(packed, &(value), sizeof(value))

static void put_number(xy_buffer *packed, uint64_t number) {
  PUT(packed, number);
}

/* Reading past the end gives zeros, which end every list. */
static void take(xy_text *packed, void *into, size_t size) {
  if (size > packed->length) {
    memset(into, 0, size);
    return;
  }
  memcpy(into, packed->at, size);
  *packed = xy_text_after(*packed, size);
}

static uint64_t take_number(xy_text *packed) {
  uint64_t number;
  TAKE(packed, number);
  return number;
}

/* Copies the bag's keys, entries and counts as they lie in memory. */
static void put_bag(xy_buffer *packed, const xy_bag *bag) {
  put_number(packed, xy_bag_size(bag));
  put_number(packed, bag->keys.keys.length);
  xy_put(packed, xy_buffer_text(&bag->keys.keys));
  xy_put(packed, XY_KEY_OF(bag->keys.entries));
  xy_put(packed, XY_KEY_OF(bag->counts));
}

/* The bag must be empty. */
static void take_bag(xy_text *packed, xy_bag *bag) {
  xy_table *table = &bag->keys;
  uint32_t count = (uint32_t)take_number(packed);
  size_t bytes = take_number(packed);
  if (count == 0 || XY_MAX(count, bytes) > packed->length)
    return;
  take(packed, xy_buffer_room(&table->keys, bytes), bytes);
  table->keys.length = bytes;
  XY_COVER(table->keys.pool, table->entries, count - 1);
  take(packed, table->entries.at, count * sizeof *table->entries.at);
  XY_COVER(table->keys.pool, bag->counts, count - 1);
  take(packed, bag->counts.at, count * sizeof *bag->counts.at);
  XY_EACH (entry, table->entries)
    if (entry->offset >= bytes || entry->length >= bytes - entry->offset)
      *entry = (xy_table_entry){0};
  xy_table_reserve(table, count);
}

/* Estimates the packed size, which is mostly samples, so that the buffer need not grow many
 * times. */
static size_t rough_size(const xy_model *model) {
  size_t bytes = 0;
  XY_EACH (summary, model->summaries) {
    const xy_bag *values = &summary->sample.values;
    bytes += values->keys.keys.length +
             xy_bag_size(values) * (sizeof(xy_table_entry) + sizeof(uint64_t));
  }
  return bytes + bytes / 4;
}

static void put_holders(xy_buffer *packed, const xy_holders *holders) {
  put_number(packed, holders->sets.count);
  XY_EACH (set, holders->sets) {
    PUT(packed, set->count);
    xy_put(packed, XY_KEY_OF(*set));
  }
}

static void take_holders(xy_text *packed, xy_holders *holders) {
  uint64_t keys = take_number(packed);
  for (uint32_t key = 0, count, subject; key < keys && packed->length > 0; key++) {
    for (TAKE(packed, count); count > 0 && packed->length > 0; count--) {
      TAKE(packed, subject);
      xy_holders_add(holders, key, XY_SUBJECT(subject));
    }
  }
}

static void put_sample(xy_buffer *packed, const xy_model *model) {
  xy_excerpts_settle(model->sample);
  PUT(packed, model->sampled);
  PUT(packed, model->sample->cutoff);
  put_number(packed, model->sample->all.count);
  XY_EACH (excerpt, model->sample->all) {
    PUT(packed, *excerpt);
    xy_put(packed, excerpt->events);
  }
}

static void take_sample(xy_text *packed, xy_model *model) {
  TAKE(packed, model->sampled);
  TAKE(packed, model->sample->cutoff);
  for (uint64_t left = take_number(packed); left > 0 && packed->length > 0; left--) {
    xy_excerpt excerpt;
    TAKE(packed, excerpt);
    excerpt.events = (xy_text){packed->at, XY_MIN(excerpt.events.length, packed->length)};
    *packed = xy_text_after(*packed, excerpt.events.length);
    xy_excerpts_add(model->sample, excerpt);
  }
}

void xy_model_pack(const xy_model *model, xy_buffer *packed) {
  xy_buffer_room(packed, rough_size(model));
  PUT(packed, model->documents);
  PUT(packed, model->subjects);
  PUT(packed, model->elements);
  PUT(packed, model->largest);
  PUT(packed, model->deepest);
  for (uint32_t type = 0; type < model->schema->types.count; type++) {
    PUT(packed, model->levels[type]);
    put_number(packed, model->taken[type] != NULL);
    if (model->taken[type])
      xy_put_bytes(packed, model->taken[type],
                   model->schema->types.at[type].automaton->transitions.count * sizeof(uint64_t));
  }
  const xy_bag *bags[] = {&model->steps, &model->choices, &model->marks, &model->doctypes,
                          &model->habits};
  for (size_t i = 0; i < XY_COUNT(bags); i++)
    put_bag(packed, bags[i]);
  put_number(packed, model->links.count);
  XY_EACH (link, model->links)
    PUT(packed, *link);
  put_number(packed, model->summaries.count);
  XY_EACH (summary, model->summaries) {
    PUT(packed, summary->key);
    PUT(packed, summary->sample.total);
    PUT(packed, summary->sample.level);
    put_bag(packed, &summary->sample.values);
    put_holders(packed, &summary->sample.holders);
    put_bag(packed, &summary->sample.traits);
  }
  if (model->sample)
    put_sample(packed, model);
}

bool xy_model_unpack(xy_model *model, xy_text whole, xy_error *error) {
  xy_text *packed = &whole;
  TAKE(packed, model->documents);
  TAKE(packed, model->subjects);
  TAKE(packed, model->elements);
  TAKE(packed, model->largest);
  TAKE(packed, model->deepest);
  for (uint32_t type = 0; type < model->schema->types.count; type++) {
    TAKE(packed, model->levels[type]);
    if (!take_number(packed))
      continue;
    const xy_automaton *automaton = xy_automaton_of(model->schema, type, error);
    if (!automaton)
      return false;
    take(packed, xy_model_taken(model, automaton), automaton->transitions.count * sizeof(uint64_t));
  }
  xy_bag *bags[] = {&model->steps, &model->choices, &model->marks, &model->doctypes,
                    &model->habits};
  for (size_t i = 0; i < XY_COUNT(bags); i++)
    take_bag(packed, bags[i]);
  for (uint64_t left = take_number(packed); left > 0; left--) {
    xy_link link;
    TAKE(packed, link);
    xy_model_add_link(model, &link);
  }
  for (uint64_t left = take_number(packed); left > 0; left--) {
    xy_summary_key key;
    TAKE(packed, key);
    xy_sample *sample = &xy_model_summary(model, key)->sample;
    TAKE(packed, sample->total);
    TAKE(packed, sample->level);
    take_bag(packed, &sample->values);
    take_holders(packed, &sample->holders);
    take_bag(packed, &sample->traits);
  }
  if (model->sample)
    take_sample(packed, model);
  return true;
}
