/* Picks one spelling for each value, so that counting strings counts values.
 *
 * A value has many spellings: 1, 01, +1 and 1.0. A form is a term (regex/term.h) that matches at
 * most one of them, such as "no plus sign, no leading zeros, two decimal places". */
#pragma once

#include "domain/demand.h"

/* The plainest form of a type: for a decimal, no plus sign and no needless zeros. */
xy_term xy_canonical_form(xy_domain_builder *builder, const xy_datatype *type);
/* Adds to `forms` those that a spelling suggests, such as two decimal places for 1.50. */
void xy_forms_like(xy_domain_builder *builder, const xy_datatype *type, xy_text spelling,
                   xy_indices *forms);

/* Patterns for the values that random draws should prefer, such as the years 2020 to 2025. The best
 * is first, and NULL ends the list. */
const char *const *xy_patterns_to_draw(xy_kind kind);
/* A pattern for the values that should get the lowest numbers, such as unsigned integers, or
 * NULL. */
const char *xy_pattern_to_number_first(xy_kind kind);
