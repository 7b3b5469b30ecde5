/* A domain is the set of values that one or more datatypes all accept. This is the folder's main
 * interface: test a text, count the values, get the nth, or draw one at random.
 *
 * For example, xs:integer from 1 to 3 gives a domain of size 3. It counts values, not spellings: 1
 * and 01 are one. */
#pragma once

#include "datatype/datatype.h"
#include "domain/enumerator.h"

typedef struct xy_domain xy_domain;

/* Copies the list, which must not be empty. */
xy_domain *xy_domain_new(xy_pool *pool, const xy_datatypes *types, xy_escapes *escapes,
                         xy_error *error);

static inline xy_domain *xy_domain_of(xy_pool *pool, const xy_datatype *type, xy_escapes *escapes,
                                      xy_error *error) {
  return xy_domain_new(pool, &(xy_datatypes){&type, 1, 1}, escapes, error);
}

/* The values of a domain that one more type accepts. */
xy_domain *xy_domain_narrow(const xy_domain *domain, const xy_datatype *type, xy_escapes *escapes,
                            xy_error *error);
/* Facets may leave a datatype no values, or none that can be drawn. */
bool xy_datatype_has_values(const xy_datatype *type, xy_escapes *escapes);

/* Is the text a value of the domain as it stands, with no white space that a type would change? */
bool xy_domain_contains(xy_domain *domain, xy_text text, xy_error *error);
/* Does it hold every text? */
bool xy_domain_is_free(const xy_domain *domain);
/* Is one of its types an enumeration or a boolean? */
bool xy_domain_is_listed(const xy_domain *domain);
/* XY_INFINITE stands for any size that no document could use up. */
uint64_t xy_domain_size(const xy_domain *domain);
/* Different numbers below the size give different values. Low numbers give the plainest. */
void xy_domain_put_nth(xy_domain *domain, uint64_t number, xy_buffer *out);
/* A plausible value of a domain that is not empty. */
void xy_domain_put_random(xy_domain *domain, xy_rng *rng, xy_buffer *out);
