/* A sink that writes a document down as excerpts (excerpts.h). It leaves out a value that is very
 * long, and the text of an element that also has children. */
#pragma once

#include "relation/excerpts.h"
#include "trace/trace.h"

typedef struct {
  size_t first_bytes, later_bytes; /* about the sizes of a document's excerpts */
  bool has_lines;
  /* Is handed each, with `document` a hash of all up to its end. The events last for the call. */
  void (*take)(void *self, xy_excerpt excerpt);
  void *self;
} xy_recording;

xy_sink xy_recorder_sink(xy_pool *pool, const xy_schema *schema, xy_recording recording);

/* The name that a column has for a label. */
static inline const char *xy_column_word(const xy_schema *schema, uint32_t label) {
  const xy_label *own = &schema->names.labels.at[label];
  return schema->names.has_spaces ? own->local : own->shown;
}
