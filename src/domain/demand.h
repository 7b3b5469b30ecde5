/* What the values of a domain must satisfy, and the state of working out which values do. */
#pragma once

#include "datatype/datatype.h"
#include "domain/enumerator.h"

typedef struct {
  xy_pool *pool;
  xy_datatypes types;  /* all accept a value. The first says what it means */
  xy_datatypes rivals; /* none accepts it */
  bool is_item;        /* it is one word */
  bool is_wary;        /* see dispute.h */
  xy_buffer scratch;
} xy_demand;

/* Would the text, written as it is, be read back as such a value? `error` may be NULL. */
bool xy_demand_allows(xy_demand *demand, xy_text text, xy_error *error);
/* Adds a type, unless it adds nothing. One that is not text goes first. */
void xy_demand_add(xy_demand *demand, const xy_datatype *type);
/* A copy without the type `left_out`, which may be NULL. */
xy_demand *xy_demand_without(const xy_demand *demand, const xy_datatype *left_out);
/* Is it of one kind, with no patterns or rivals? */
bool xy_demand_is_simple(const xy_demand *demand);
/* The bounds that the types of one kind put on length. */
void xy_demand_lengths(const xy_demand *demand, xy_kind kind, uint64_t *min, uint64_t *max);

static inline const xy_datatype *xy_demand_lead(const xy_demand *demand) {
  return demand->types.at[0];
}

typedef struct {
  xy_pool *scratch;
  xy_terms *terms;
  xy_escapes *escapes;
  xy_table exemplars;  /* words that the patterns allow, to take time zones and the like from */
  bool has_overflowed; /* a speller has met the limit pattern-size, and found nothing */
  const char *pattern; /* the one to blame for that */
} xy_domain_builder;

/* The term of one of our own patterns. */
XY_PRINTF(2) xy_term xy_builtin_term(xy_domain_builder *survey, const char *format, ...);
