/* A bounded, uniform sample of a corpus, from which relations are mined.
 *
 * A document is cut into excerpts; a small one is a single excerpt. Each has a priority, a hash of
 * its document up to there, and the sample is those of the lowest priorities that fit. So it does
 * not depend on the order of the documents, or on how they were shared out among jobs and shards.
 */
#pragma once

#include "base/json.h"

/* An excerpt is a run of events, each one of these bytes and then its text. */
enum {
  XY_OPEN_EVENT = 1, /* a local name */
  XY_ALREADY_OPEN,   /* the same for an ancestor of the first element */
  XY_CLOSE_EVENT,
  XY_ATTRIBUTE_EVENT, /* a local name; its value follows */
  XY_VALUE_EVENT,
  XY_LINE_EVENT, /* the line of the next element */
};

typedef struct {
  uint64_t priority;
  uint64_t document, number; /* a hash of all of that, and its place in it from 0 */
  uint64_t copies;           /* equal documents are kept once */
  uint64_t weight;           /* about the memory that it takes as a tree */
  xy_text events;
} xy_excerpt;

typedef struct {
  xy_pool *pool;
  XY_VECTOR(xy_excerpt) all;
  uint64_t weight;
  uint64_t cutoff; /* the lowest priority that did not fit */
} xy_excerpts;

static inline xy_excerpts xy_excerpts_in(xy_pool *pool) {
  return (xy_excerpts){pool, .cutoff = INT64_MAX};
}

/* Keeps a copy, if it belongs in the sample. It need not have its `weight`. */
void xy_excerpts_add(xy_excerpts *sample, xy_excerpt excerpt);
void xy_excerpts_merge(xy_excerpts *into, const xy_excerpts *from);
/* Drops those that do not fit, and puts each document's in their order. */
void xy_excerpts_settle(xy_excerpts *sample);
void xy_excerpts_clear(xy_excerpts *sample);

/* For a shard's model file. The first returns a new reference. */
json_t *xy_excerpts_json(const xy_excerpts *sample);
bool xy_excerpts_read(xy_excerpts *sample, const json_t *json, xy_error *error);
