/* A fund holds different values that meet a demand, and numbers and draws them. Each kind of demand
 * has its own way to one, and all live in the demand's pool. */
#pragma once

#include "domain/demand.h"

typedef struct xy_value_set xy_value_set;

struct xy_value_set {
  uint64_t size; /* XY_INFINITE from XY_COUNTLESS up */
  void (*put_nth)(xy_value_set *self, uint64_t number, xy_buffer *out);
  void (*put_random)(xy_value_set *self, xy_rng *rng, xy_buffer *out);
};

static inline uint64_t xy_value_set_size_of(uint64_t count) {
  return count < XY_COUNTLESS ? count : XY_INFINITE;
}

/* Chooses among the ways below. */
xy_value_set *xy_value_set_for(xy_domain_builder *survey, xy_demand *demand);

/* From the automaton of the spellings, for any demand. */
xy_value_set *xy_value_set_from_automaton(xy_domain_builder *survey, xy_demand *demand);
/* By arithmetic, for a simple demand of their kind. NULL when that finds no values. */
xy_value_set *xy_value_set_of_words(xy_demand *demand);
xy_value_set *xy_value_set_of_octets(xy_demand *demand);
xy_value_set *xy_value_set_of_reals(xy_demand *demand);
xy_value_set *xy_value_set_of_durations(xy_demand *demand);

/* Values in a table, empty at first. */
xy_value_set *xy_value_set_table(xy_demand *demand);
/* Adds a spelling to a table, if it meets the demand and its value is new. */
bool xy_value_set_offer(xy_value_set *table, xy_text spelling);
/* Offers the values of a fund, up to the limit value-search. */
void xy_value_set_offer_all(xy_value_set *table, xy_value_set *fund);

/* Numbers the values of one fund and then those of another, which must differ from them. */
xy_value_set *xy_value_set_chain(xy_pool *pool, xy_value_set *first, xy_value_set *second);
/* Numbers the values of a fund, and draws from one of `count` others, none of them empty. */
xy_value_set *xy_value_set_drawing(xy_pool *pool, xy_value_set *numbered,
                                   xy_value_set *const *drawn, uint32_t count);
/* Draws what is typical of the demand's kind, where that meets the demand often enough. */
xy_value_set *xy_value_set_plausible(xy_demand *demand, xy_value_set *fund);
/* Draws only what xmllint agrees to match the demand's patterns, where that is not all. */
xy_value_set *xy_value_set_for_xmllint(xy_domain_builder *survey, xy_demand *demand,
                                       xy_value_set *fund);
