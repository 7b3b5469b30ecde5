/* First values, and script functions that read the values before their own.
 *
 * A function must see the values that are written. Most are called by the writer, which has just
 * written them. But one that fills a key or a reference is called during the passes, and what it
 * reads may be missing then, or change later. Suppose that <code> is a key made from <to>, and <to>
 * a reference: keys are chosen before references, so in the first round the function finds no <to>.
 *
 * So each call notes what it was shown. If that is out of date when the passes end, they run again
 * in a revising round. There every leaf keeps its former value if it can, but for those whose
 * function would now see something else. A function that fails on what it was shown is postponed:
 * for one round its leaves get learned values, so that the rest of the record can settle. */
#pragma once

#include "generate/record/pass.h"

/* Has a source whose rule needs a context get that from the record. Call it before making `checked`
 * or `first` from its values. The record must hold all leaves that are not mixed text. */
void xy_record_give_context(xy_record *record, xy_held_source *source);

/* The value that a leaf should keep from the round before if it can, or XY_NONE. False only on an
 * error. */
bool xy_record_former(xy_record *record, uint32_t leaf, uint32_t *text);

/* For a pass that has called a leaf's function too early: the next call has the same ordinal. */
void xy_record_take_back_call(xy_record *record, uint32_t leaf);

/* Must run before all others: readies the calls for a round. */
xy_pass *xy_prepare_calls_pass(xy_record *record);
/* Gives its first value to each leaf whose source has `first`, and that has none yet. */
xy_pass *xy_first_values_pass(xy_record *record);
/* Must run after all that change values: asks for a revising round if one is needed. */
xy_pass *xy_revise_calls_pass(xy_record *record);

/* For when a pass has failed. If a function may be to blame that was shown unsettled values,
 * postpones it, asks for another round and returns true. */
bool xy_record_postpone(xy_record *record, const xy_error *error);
