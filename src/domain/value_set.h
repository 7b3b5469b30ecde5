/* A value set holds distinct values that meet a demand (demand.h). It has a size, and can write its
 * nth value or a random one. It need not hold every such value, and its random draws need not be
 * among the numbered values.
 *
 * Each implementation is a struct that starts with an xy_value_set, and lives in the demand's
 * pool. */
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

/* The entry point: chooses among the constructors below. */
xy_value_set *xy_value_set_for(xy_domain_builder *builder, xy_demand *demand);

/* From the automaton of the spellings, for any demand. */
xy_value_set *xy_value_set_from_automaton(xy_domain_builder *builder, xy_demand *demand);
/* Without an automaton, for a demand of their kind that xy_demand_is_simple. NULL when the method
 * does not apply or finds no values. */
xy_value_set *xy_value_set_of_words(xy_demand *demand);
xy_value_set *xy_value_set_of_octets(xy_demand *demand);
xy_value_set *xy_value_set_of_reals(xy_demand *demand);
xy_value_set *xy_value_set_of_durations(xy_demand *demand);

/* An explicit list of values, empty at first. */
xy_value_set *xy_value_set_table(xy_demand *demand);
/* Returns whether the spelling meets the table's demand. If so, adds it unless the table has an
 * equal value. */
bool xy_value_set_offer(xy_value_set *table, xy_text spelling);
/* Offers each value of `set` to the table, up to the limit value-search. */
void xy_value_set_offer_all(xy_value_set *table, xy_value_set *set);

/* Numbers the values of `first` and then those of `second`; they must share none. Draws only from
 * `first`, unless that is empty. */
xy_value_set *xy_value_set_chain(xy_pool *pool, xy_value_set *first, xy_value_set *second);
/* Takes its size and numbering from `numbered`, but draws from one of the `count` sets in `drawn`,
 * none of which may be empty. */
xy_value_set *xy_value_set_drawing(xy_pool *pool, xy_value_set *numbered,
                                   xy_value_set *const *drawn, uint32_t count);
/* Numbers as `set` does, but draws words, small numbers or recent dates if enough of those meet the
 * demand. */
xy_value_set *xy_value_set_plausible(xy_demand *demand, xy_value_set *set);
/* Numbers as `set` does. If xmllint wrongly refuses some of a sample but not all, draws only from
 * those that it accepts. */
xy_value_set *xy_value_set_for_xmllint(xy_domain_builder *builder, xy_demand *demand,
                                       xy_value_set *set);
