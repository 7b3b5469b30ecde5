#include "relation/excerpts.h"

#include <stdlib.h>

#include "base/limits.h"

enum { EVENT_WEIGHT = 8, EXCERPT_WEIGHT = 64 };

static int compare(uint64_t a, uint64_t b) {
  return (a > b) - (a < b);
}

static int by_place(const void *left, const void *right) {
  const xy_excerpt *a = left, *b = right;
  return a->document != b->document ? compare(a->document, b->document)
                                    : compare(a->number, b->number);
}

static int by_priority(const void *left, const void *right) {
  const xy_excerpt *a = left, *b = right;
  return a->priority != b->priority ? compare(a->priority, b->priority) : by_place(a, b);
}

static void sort(xy_excerpts *sample, int (*order)(const void *, const void *)) {
  if (sample->all.count > 1)
    qsort(sample->all.at, sample->all.count, sizeof *sample->all.at, order);
}

static void trim(xy_excerpts *sample) {
  sort(sample, by_priority);
  xy_excerpt *kept = sample->all.at;
  sample->weight = 0;
  XY_EACH (own, sample->all) {
    bool is_copy = kept > sample->all.at && by_priority(kept - 1, own) == 0;
    if (!is_copy && sample->weight + own->weight > XY_MAX_EXCERPT_WEIGHT)
      sample->cutoff = XY_MIN(sample->cutoff, own->priority);
    if (is_copy)
      kept[-1].copies = xy_sum(kept[-1].copies, own->copies);
    if (is_copy || own->priority >= sample->cutoff) {
      xy_release((char *)own->events.at);
      continue;
    }
    sample->weight += own->weight;
    *kept++ = *own;
  }
  sample->all.count = (uint32_t)(kept - sample->all.at);
}

void xy_excerpts_add(xy_excerpts *sample, xy_excerpt excerpt) {
  if (excerpt.priority >= sample->cutoff)
    return;
  if (excerpt.weight == 0) {
    excerpt.weight = EXCERPT_WEIGHT + excerpt.events.length;
    for (size_t i = 0; i < excerpt.events.length; i++)
      excerpt.weight += (unsigned char)excerpt.events.at[i] <= XY_LINE_EVENT ? EVENT_WEIGHT : 0;
  }
  excerpt.events.at = xy_text_copy(sample->pool, excerpt.events);
  XY_PUSH(sample->pool, sample->all, excerpt);
  if ((sample->weight += excerpt.weight) > XY_MAX_EXCERPT_WEIGHT + XY_MAX_EXCERPT_WEIGHT / 4)
    trim(sample);
}

void xy_excerpts_merge(xy_excerpts *into, const xy_excerpts *from) {
  into->cutoff = XY_MIN(into->cutoff, from->cutoff);
  XY_EACH (excerpt, from->all)
    xy_excerpts_add(into, *excerpt);
}

void xy_excerpts_settle(xy_excerpts *sample) {
  trim(sample);
  sort(sample, by_place);
}

void xy_excerpts_clear(xy_excerpts *sample) {
  XY_EACH (excerpt, sample->all)
    xy_release((char *)excerpt->events.at);
  sample->all.count = 0;
  sample->weight = 0;
  sample->cutoff = INT64_MAX;
}

json_t *xy_excerpts_json(const xy_excerpts *sample) {
  json_t *json = json_pack("{sI s[]}", "cutoff", (json_int_t)sample->cutoff, "excerpts");
  XY_EACH (own, sample->all)
    xy_json_append(sample->pool, json_object_get(json, "excerpts"),
                   json_pack("[IIIIo]", (json_int_t)own->priority, (json_int_t)own->document,
                             (json_int_t)own->number, (json_int_t)XY_MIN(own->copies, INT64_MAX),
                             xy_json_of_text(own->events)));
  return json;
}

bool xy_excerpts_read(xy_excerpts *sample, const json_t *json, xy_error *error) {
  const json_t *rows = json_object_get(json, "excerpts");
  bool ok = xy_json_count(json_object_get(json, "cutoff"), &sample->cutoff);
  for (size_t i = 0; ok && i < json_array_size(rows); i++) {
    const json_t *row = json_array_get(rows, i);
    xy_excerpt own = {.events = xy_json_text(json_array_get(row, 4))};
    uint64_t *fields[] = {&own.priority, &own.document, &own.number, &own.copies};
    for (size_t k = 0; k < XY_COUNT(fields); k++)
      ok = ok && xy_json_count(json_array_get(row, k), fields[k]);
    if ((ok = ok && own.events.at))
      xy_excerpts_add(sample, own);
  }
  return ok || xy_fail(error, "its sample is malformed");
}
