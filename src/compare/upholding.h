/* How often the relations of one corpus hold in a sample of another. */
#pragma once

#include "relation/forest.h"

/* An object that `pool` owns. For the `id` of each formula and relation, it has how many values
 * that `held` of and spoke `of`. One that takes steps also has how many were `rising` and
 * `falling`, and counts for the first few different `steps`. The forest must have the relations'
 * columns. */
json_t *xy_upholding(xy_pool *pool, const xy_relations *relations, const xy_forest *forest);
