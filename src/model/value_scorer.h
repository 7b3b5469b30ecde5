/* Scores a document's values as it is read: the bits that it takes to write them down, given the
 * model's relations. docs/relations.md says how. */
#pragma once

#include "model/model.h"
#include "trace/reader.h"

typedef struct {
  double bits;
  uint64_t values;
  uint64_t breaches;  /* values that break a relation which the corpus all but always keeps */
  const char *broken; /* the `id` of the surest of those, or NULL */
  uint32_t line;      /* where it first is */
  double sureness;
} xy_value_score;

typedef struct xy_value_scorer xy_value_scorer;

/* Listens to the reader. The model must have relations. `dropped` is as for xy_relations_read. */
xy_value_scorer *xy_value_scorer_new(xy_pool *pool, const xy_model *model, xy_reader *reader,
                                     const json_t *dropped, xy_error *error);
/* Call it once after each valid document. */
xy_value_score xy_value_scorer_finish(xy_value_scorer *scorer);
