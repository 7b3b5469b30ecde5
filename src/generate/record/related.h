/* The pass that gives the fields of identity constraints their first values by the model's
 * relations, so that keys count upwards and references stay in their scope. The pass that follows
 * changes only those that break a constraint. Leaves that the record does not hold have no values
 * yet, so a rule goes without them. */
#pragma once

#include "generate/record/pass.h"
#include "generate/related/relater.h"

xy_pass *xy_related_values_pass(xy_record *record, xy_related *related);
/* Call it before each document, with the seed that the holder will get. */
void xy_related_values_seed(xy_pass *pass, uint64_t seed);
