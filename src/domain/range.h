/* The spellings that lie within a type's bounds, as terms.
 *
 * Once its exponent or its time zone is fixed, a spelling compares with a bound digit by digit. So
 * a range is the union of one term for each of a few such suffixes. */
#pragma once

#include "domain/demand.h"

/* It holds other strings too, but no other decimals. */
xy_term xy_range_of_decimals(xy_domain_builder *survey, const xy_datatype *type);
/* Each is given the spellings without a suffix. */
xy_term xy_range_of_reals(xy_domain_builder *survey, const xy_datatype *type, xy_term mantissas);
xy_term xy_range_of_instants(xy_domain_builder *survey, const xy_datatype *type, xy_term locals);

/* Durations compare field by field only while none is over its unit, as in PT36H. So this is a
 * guide to where the values lie, and no test. */
xy_term xy_range_of_durations(xy_domain_builder *survey, const xy_datatype *type);

/* Narrows a closed interval to the bounds of a float or double. False when nothing is left. */
bool xy_range_narrow(const xy_datatype *type, double *low, double *high);
/* The exponent or the time zone that ends a spelling of a kind, or nothing. */
xy_text xy_suffix_of(xy_kind kind, xy_text spelling);
/* The power of ten that a suffix such as "E-3" stands for. */
int xy_suffix_exponent(xy_text suffix);
