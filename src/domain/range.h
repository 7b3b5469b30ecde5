/* Turns bounds such as minInclusive into terms (regex/term.h): a two-digit number of at least 25 is
 * 2[5-9]|[3-9][0-9].
 *
 * A spelling can be compared with a bound digit by digit only once its suffix, an exponent or a
 * time zone, is fixed. So a range is the union of one term for each of a few suffixes. */
#pragma once

#include "domain/demand.h"

/* Matches the decimals within the bounds and no others, but also some strings that are not
 * decimals. */
xy_term xy_range_of_decimals(xy_domain_builder *builder, const xy_datatype *type);
/* `mantissas` and `locals` are terms for the spellings without an exponent or a time zone. */
xy_term xy_range_of_reals(xy_domain_builder *builder, const xy_datatype *type, xy_term mantissas);
xy_term xy_range_of_instants(xy_domain_builder *builder, const xy_datatype *type, xy_term locals);

/* Only an approximation, so its strings must be tested. It compares field by field, which goes
 * wrong when a field exceeds the next unit, as in PT36H. */
xy_term xy_range_of_durations(xy_domain_builder *builder, const xy_datatype *type);

/* Narrows a closed interval to the bounds of a float or double. False when nothing is left. */
bool xy_range_narrow(const xy_datatype *type, double *low, double *high);
/* The exponent or the time zone that ends a spelling, such as "E-3" or "+01:00", or an empty
 * text. */
xy_text xy_suffix_of(xy_kind kind, xy_text spelling);
/* The power of ten that a suffix such as "E-3" stands for. */
int xy_suffix_exponent(xy_text suffix);
