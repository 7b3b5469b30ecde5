/* Finds the attributes whose default differs between the old schema (the source) and the new one
 * (the target). If format defaults to "paper" in the source, and to something else or nothing in
 * the target, then <book/> keeps its meaning only if the repair writes out format="paper". */
#pragma once

#include "schema/schema.h"

/* For each label of the target, a type of the source with that name whose defaults the target
 * changes. NULL if there is none, or if the name does not settle the defaults. */
const xy_type **xy_changed_defaults(xy_pool *pool, const xy_schema *source,
                                    const xy_schema *target);

/* The attribute of the target's type that no longer has the source's default, or NULL. */
const xy_attribute *xy_heir_of(const xy_schema *source, const xy_attribute *attribute,
                               const xy_schema *target, const xy_type *type);
