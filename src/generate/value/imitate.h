/* New values that have the traits of a corpus's. */
#pragma once

#include "base/bag.h"
#include "generate/value/dist.h"

/* `weight` is set to how many values the traits stand for; with none the result is NULL. When
 * `is_wide`, a number can be any of its width, which gives a key room. */
xy_dist *xy_dist_imitation(xy_pool *pool, const xy_bag *traits, bool is_wide, xy_escaping escaping,
                           double *weight);
