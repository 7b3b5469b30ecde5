/* Makes up values that look like a corpus's, from their traits (model/values/traits.h):
 * "INV-0042" and "INV-0077" may give "INV-0058". */
#pragma once

#include "base/bag.h"
#include "generate/value/dist.h"

/* `weight` is set to how many values the traits stand for; with none the result is NULL. With
 * `is_wide`, a number can be any with as many digits, which gives a key more distinct values. */
xy_dist *xy_dist_imitation(xy_pool *pool, const xy_bag *traits, bool is_wide, xy_escaping escaping,
                           double *weight);
/* The same for some values, and the traits of others. It adds to `weight`, and takes scratch memory
 * from the pool of the values. */
xy_dist *xy_dist_like(xy_pool *pool, const xy_bag *rare, const xy_bag *stored_traits,
                      xy_escaping escaping, double *weight);
