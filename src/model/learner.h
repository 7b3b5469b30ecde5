/* Learns a model from documents: counts their transitions, records which alternatives were
 * feasible (check/feasible.h), and samples their values. */
#pragma once

#include "constraint/check/feasible.h"
#include "model/model.h"
#include "trace/reader.h"

typedef struct xy_learner xy_learner;

/* Sets the `board` and `take_value` of the reader's typer, so a reader can have only one
 * learner. It may add a sink after the reader's others, and listens to `checker` unless that is
 * NULL. */
xy_learner *xy_learner_new(xy_pool *pool, xy_model *model, xy_reader *reader,
                           const xy_assumed_generator *generator, xy_checker *checker);
/* Adds a document to the model whole, or on failure not at all. */
bool xy_learner_add(xy_learner *learner, const char *path, xy_error *error);
/* Where the last document went beyond the generator's limits, or 0. */
int xy_learner_line_beyond_limits(const xy_learner *learner);
/* Call it after the last document: until then the model lacks their contexts. */
void xy_learner_finish(xy_learner *learner);
