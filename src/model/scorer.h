/* Scores a document as it is read: how likely a model is to generate its structure. */
#pragma once

#include "constraint/check/feasible.h"
#include "model/fit.h"
#include "trace/reader.h"

typedef struct {
  double log2_likelihood; /* -INFINITY when the model never does what the document does */
  double log2_marks;      /* of its old and new marks, by the model's odds */
  uint64_t elements;
  int impossible_line;        /* where it first did so, or 0 */
  int impossible_mark_line;   /* the same for its marks */
  const xy_read_marks *marks; /* NULL unless the generator annotates */
  uint64_t skeleton;          /* a hash of its steps */
  struct {
    double probability;
    uint32_t type;
    const xy_transition *transition; /* NULL if it had no choice */
    int line;
  } rarest; /* of its choices */
} xy_score;

typedef struct xy_scorer xy_scorer;

/* Listens to the reader. */
xy_scorer *xy_scorer_new(xy_pool *pool, const xy_model *model, xy_reader *reader,
                         const xy_assumed_generator *generator, xy_fit_options options);
/* Of the last document read. */
const xy_score *xy_scorer_score(const xy_scorer *scorer);
