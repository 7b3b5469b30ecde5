/* The pass that meets XSD's identity constraints: xs:key, xs:unique and xs:keyref.
 *
 * Every field already has a first value. A row that repeats another has its fields drawn again
 * (unique.h), and a reference takes the values of some key (keyref.h). Where values cannot put a
 * row right, the pass changes the skeleton next to it (remedy.h) and asks for another round.
 *
 * Its tables hold the rows of one outermost scope at a time, or of a few small ones.
 *
 * Unlike sets/sets.h this is a local search, and may fail on a skeleton that could have had values.
 */
#pragma once

#include "generate/record/pass.h"

typedef struct xy_identities xy_identities;

/* `any_id` draws and numbers the IDs of the document in hand. */
xy_identities *xy_identities_new(xy_record *record, xy_dist *any_id);
xy_pass *xy_identities_pass(xy_identities *identities);
/* For the last skeleton: the rows that took a change to it, and all the steps and changes of value
 * that were spent on it. */
uint64_t xy_identities_mends(const xy_identities *identities);
uint64_t xy_identities_work(const xy_identities *identities);
