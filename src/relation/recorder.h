/* Writes a document down as excerpts (excerpts.h). It leaves out a value that is very long, and the
 * text of an element that also has children. */
#pragma once

#include "relation/excerpts.h"
#include "trace/trace.h"

/* For a sample. A document of the first size is taken whole, so that its totals can be seen.
 * Smaller excerpts then spread the sample over a large one. */
enum { XY_FIRST_EXCERPT_BYTES = 128 << 10, XY_LATER_EXCERPT_BYTES = 16 << 10 };

typedef struct {
  size_t first_bytes, later_bytes; /* about the sizes of a document's excerpts */
  bool has_lines;
  /* Is handed each, with `document` a hash of all up to its end. The events last for the call. */
  void (*take)(void *self, xy_excerpt excerpt);
  void *self;
} xy_recording;

/* A sink that records the documents of a schema. */
xy_sink xy_recorder_sink(xy_pool *pool, const xy_schema *schema, xy_recording recording);

/* Without a schema, it is told of each part. An element's name must last until it closes. */
typedef struct xy_recorder xy_recorder;

xy_recorder *xy_recorder_new(xy_pool *pool, xy_recording recording);
void xy_recorder_start(xy_recorder *recorder);
void xy_recorder_open(xy_recorder *recorder, xy_text name, int line);
void xy_recorder_attribute(xy_recorder *recorder, xy_text name, xy_text value);
void xy_recorder_text(xy_recorder *recorder, xy_text value);
void xy_recorder_close(xy_recorder *recorder);
void xy_recorder_end(xy_recorder *recorder);

/* The name that a column has for a label. */
static inline const char *xy_column_word(const xy_schema *schema, uint32_t label) {
  const xy_label *own = &schema->names.labels.at[label];
  return schema->names.has_spaces ? own->local : own->shown;
}
