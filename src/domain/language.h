/* Turns datatypes and their facets into a term (regex/term.h) for the texts that they accept:
 * xs:boolean becomes true|false|1|0. The term errs on the side that xy_rigour chooses. */
#pragma once

#include "domain/demand.h"

typedef enum {
  /* Only spellings that every validator accepts. The exception is the bounds of a duration, which
   * an automaton can only approximate. */
  XY_STRICTLY,
  /* Too many spellings rather than too few: bounds are ignored, except those of decimals. */
  XY_LOOSELY,
} xy_rigour;

/* The term omits the length facets of strings. The caller gets those from xy_demand_lengths and
 * passes them to the enumerator. */
xy_term xy_language_of(xy_domain_builder *builder, const xy_demand *demand, xy_rigour rigour);
/* May the XY_STRICTLY term match texts that the type refuses? True if it has a bounded duration. */
bool xy_language_is_unsound(const xy_datatype *type);

/* From `min` to `max` items, with one space between. */
xy_term xy_language_list(xy_domain_builder *builder, xy_term item, uint64_t min, uint64_t max);
