/* Counts steps by their contexts. The situations that documents have been in form an automaton,
 * built as they are met, so that a step costs no hashing. */
#pragma once

#include "model/model.h"
#include "trace/board.h"

typedef struct xy_census xy_census;

xy_census *xy_census_new(xy_pool *pool, xy_model *model);
xy_board *xy_census_board(xy_census *census);
/* The label of the root of the document that has just been read. */
uint32_t xy_census_root(const xy_census *census);
/* Adds a valid document to the facts of the model's corpus. */
void xy_census_end_document(xy_census *census, bool is_valid);
/* Moves the counts into the model: by transition, and if it is refined, by context too. */
void xy_census_report(xy_census *census);
