/* The values that a leaf is likely to have, for offering to a person. */
#pragma once

#include "base/bag.h"
#include "generate/generator.h"

/* Fills the bag with the corpus's values and their counts, and then with a count of 0 the other
 * values of a small domain, or else some plain ones: at least `wanted` in all, if the domain has so
 * many. */
bool xy_lexicon_of(xy_generator *generator, uint32_t source, uint32_t wanted, xy_bag *values,
                   xy_error *error);
/* Adds the values that a datatype, or one within it, lists: the members of an enumeration, or true
 * and false. */
void xy_add_listed_values(const xy_datatype *type, xy_bag *values);
/* Those, or else one plausible value if it has any. */
void xy_add_plain_values(const xy_datatype *type, xy_escapes *escapes, xy_bag *values);
