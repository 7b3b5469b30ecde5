/* Counts the transitions of documents into a model, with what Algorithm 2 needs of the choices that
 * they had, and samples their values. */
#pragma once

#include "model/model.h"
#include "trace/reader.h"

typedef struct xy_learner xy_learner;

/* Takes the reader's one board and its values, may add a sink after its others, and listens to its
 * checker if any. */
xy_learner *xy_learner_new(xy_pool *pool, xy_model *model, xy_reader *reader,
                           xy_constraints *constraints, xy_checker *checker);
/* Adds a document to the model whole, or on failure not at all. */
bool xy_learner_add(xy_learner *learner, const char *path, xy_error *error);
/* Call it after the last document: until then the model lacks their contexts. */
void xy_learner_finish(xy_learner *learner);
