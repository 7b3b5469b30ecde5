/* A demand lists the conditions that a generated value must meet: mainly, the datatypes that must
 * all accept it. value_set.h finds the values that meet one. */
#pragma once

#include "datatype/datatype.h"
#include "domain/enumerator.h"

typedef struct {
  xy_pool *pool;
  xy_datatypes types;  /* all must accept it. The first, the lead, decides which values are equal */
  xy_datatypes rivals; /* none may accept it: earlier members of a union */
  bool is_item;        /* it is an item of a list, and so must be one word */
  bool is_wary;        /* also avoid what some validator refuses: see disputed.h */
  xy_buffer scratch;
} xy_demand;

/* Does the text meet the demand as it stands, with no white space that a type would change? `error`
 * may be NULL. */
bool xy_demand_allows(xy_demand *demand, xy_text text, xy_error *error);
/* Adds a type, unless it is there already or accepts any text. It becomes the lead if it is more
 * specific, as a number is than a string. */
void xy_demand_add(xy_demand *demand, const xy_datatype *type);
/* A copy without the type `left_out`, which may be NULL. */
xy_demand *xy_demand_without(const xy_demand *demand, const xy_datatype *left_out);
/* Are there no patterns and no rivals, and is each type of the lead's kind or a plain string? */
bool xy_demand_is_simple(const xy_demand *demand);
/* The least and greatest length that the types of one kind allow. Strings, URIs, QNames and
 * NOTATIONs count as one kind. */
void xy_demand_lengths(const xy_demand *demand, xy_kind kind, uint64_t *min, uint64_t *max);

static inline const xy_datatype *xy_demand_lead(const xy_demand *demand) {
  return demand->types.at[0];
}

/* The temporary state for building the value set of one domain. */
typedef struct {
  xy_pool *scratch;
  xy_terms *terms;
  xy_escapes *escapes;
  xy_table exemplars;  /* sample words that fit the patterns, to copy zones and exponents from */
  bool has_overflowed; /* some search has met the limit pattern-size, and found nothing */
  const char *pattern; /* the pattern last parsed, to name in that error; or NULL */
} xy_domain_builder;

/* Parses a pattern of xylem's own, given as for printf. It must be well formed. */
XY_PRINTF(2) xy_term xy_builtin_term(xy_domain_builder *builder, const char *format, ...);
