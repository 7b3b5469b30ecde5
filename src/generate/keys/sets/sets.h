/* The pass that meets keys and inclusions over whole sets of leaves: a script's `unique` and
 * `subset`, and IDs that need a table. It also follows marks. Where the validity graph says that a
 * skeleton can have values, this finds them.
 *
 * Sets are filled from the top: one that is included in no other draws its own values, and the rest
 * pick among their parents' (reference.h). Two kinds of value go the other way, and come first:
 * those that a script gives an included leaf (push.h), and those that tangled sets must share
 * (shared.h). */
#pragma once

#include "generate/record/pass.h"

typedef struct xy_sets xy_sets;

/* Without `fills_ids` it leaves IDs and IDREFs alone. With `follows_marks` it fills every leaf. */
xy_sets *xy_sets_new(xy_record *record, bool fills_ids, bool follows_marks);
xy_pass *xy_sets_pass(xy_sets *sets);
/* For a source that the pass has been asked whether it needs: does it choose its values, and does
 * it pick them among those of another set? */
bool xy_sets_fills(const xy_sets *sets, uint32_t source);
bool xy_sets_is_included(const xy_sets *sets, uint32_t source);
/* Draws evenly among the IDs that it last chose, and numbers them. */
xy_dist *xy_sets_any_id(xy_sets *sets);
