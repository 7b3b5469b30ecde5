/* Counts steps by their contexts. The situations that documents have been in form an automaton,
 * built as they are met, so that a step costs no hashing. */
#pragma once

#include "model/model.h"
#include "trace/journal.h"

typedef struct xy_census xy_census;

xy_census *xy_census_new(xy_pool *pool, xy_model *model);
/* Takes the next steps of the document being read, from a journal. */
void xy_census_take(xy_census *census, const xy_jotted_step *steps, uint32_t count);
/* Adds a valid document to the facts of the model's corpus. */
void xy_census_end_document(xy_census *census, bool is_valid);
/* Moves the counts into the model: by transition, and if it is refined, by context too. */
void xy_census_report(xy_census *census);
