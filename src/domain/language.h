/* The spellings that datatypes accept, as terms. */
#pragma once

#include "domain/demand.h"

typedef enum {
  /* Only spellings that every validator accepts. The bounds of a duration, which no automaton can
   * test, are the one thing that it only comes near. */
  XY_STRICTLY,
  /* All that are accepted, and more: bounds are left out but for those of decimals. */
  XY_LOOSELY,
} xy_rigour;

/* Leaves the lengths that xy_demand_lengths gives for text to the speller. */
xy_term xy_language_of(xy_domain_builder *survey, const xy_demand *demand, xy_rigour rigour);
/* Does the strict language of a type have spellings that the type refuses? */
bool xy_language_is_unsound(const xy_datatype *type);

/* From `min` to `max` items, with one space between. */
xy_term xy_language_list(xy_domain_builder *survey, xy_term item, uint64_t min, uint64_t max);
