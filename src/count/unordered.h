/* Counts the contents of an all-group (xs:all) without its full automaton, which has 2^n states for
 * n members. The group accepts every order of whatever it accepts. So it is enough to read the
 * members sorted by name, and to count each sequence of k children k! times: in (a & b & c), "a b
 * c" stands for 6 orders. */
#pragma once

#include "schema/unfold.h"

/* The automaton of the sorted words. False unless the type's content is one all-group whose members
 * each have a name of their own, and occur at most once. */
bool xy_unfold_sorted(xy_pool *pool, const xy_schema *schema, uint32_t type, xy_unfolded *unfolded);
