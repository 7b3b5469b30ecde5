/* Computes what a model is expected to generate for each type, as the JSON behind `xylem explain`.
 * docs/explain.md gives the keys. */
#pragma once

#include "analysis/machine.h"

/* It belongs to `pool`. A number that is infinite is left out. */
json_t *xy_survey(xy_pool *pool, const xy_machine *machine);
