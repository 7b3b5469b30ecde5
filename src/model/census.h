/* Counts how often each transition is taken in each context (context.h), while a corpus is read.
 *
 * A situation is a type, a state and a context, such as "in an <order> under <shop>, after two
 * <line>s". Each has a row of counters, one for each transition. A counter links to the
 * situation that follows, here "after three <line>s". Rows and links are made when first needed,
 * so the usual step is an increment and an array look-up, with no hashing. The typer does that
 * itself, through an xy_board. */
#pragma once

#include "model/model.h"
#include "trace/board.h"

typedef struct xy_census xy_census;

xy_census *xy_census_new(xy_pool *pool, xy_model *model);
xy_board *xy_census_board(xy_census *census);
/* The label of the root of the document that has just been read. */
uint32_t xy_census_root(const xy_census *census);
/* Call it after each document. A valid one is added to the counts and to the model's corpus
 * sizes; an invalid one leaves no trace. */
void xy_census_end_document(xy_census *census, bool is_valid);
/* Moves the counts into the model: by transition, and if it is refined, by context too. */
void xy_census_report(xy_census *census);
