#include "analysis/lexicon.h"

#include "generate/value/candidates.h"
#include "generate/value/leaf.h"

enum { SMALL_DOMAIN = 1000, MOST_ATTEMPTS = 64 };

static void add_learned(const xy_summary *summary, xy_domain *domain, xy_bag *values) {
  for (uint32_t i = 0; summary && i < xy_bag_size(&summary->sample.values); i++) {
    xy_text value = xy_bag_key(&summary->sample.values, i);
    if (xy_domain_contains(domain, value, NULL))
      xy_bag_add(values, value, summary->sample.values.counts.at[i]);
  }
}

static void add_all(xy_domain *domain, xy_bag *values) {
  xy_buffer value = {.pool = values->keys.keys.pool};
  for (uint64_t i = 0; i < xy_domain_size(domain); i++, value.length = 0) {
    xy_domain_put_nth(domain, i, &value);
    xy_bag_add(values, xy_buffer_text(&value), 0);
  }
}

static bool add_drawn(xy_leaf_values *own_values, uint32_t wanted, xy_bag *values,
                      xy_error *error) {
  xy_pool *pool = values->keys.keys.pool;
  xy_draw draw = {.out = &(xy_buffer){.pool = pool}, .error = error};
  xy_candidates candidates = {.values = own_values};
  uint64_t attempts = MOST_ATTEMPTS + 4 * (uint64_t)wanted;
  for (uint64_t attempt = 0; xy_bag_size(values) < wanted && attempt < attempts; attempt++) {
    draw.out->length = 0;
    if (!xy_candidates_offer(&candidates, pool, attempt, &draw))
      return candidates.is_spent;
    xy_bag_add(values, xy_buffer_text(draw.out), 0);
  }
  return true;
}

bool xy_lexicon_of(xy_generator *generator, uint32_t source, uint32_t wanted, xy_bag *values,
                   xy_error *error) {
  xy_constraints *constraints = generator->chain->constraints;
  xy_source own = generator->chain->sources.at[source];
  xy_domain *domain = xy_class_domain(constraints, &constraints->classes.at[own.class], error);
  if (!domain)
    return false;
  add_learned(xy_model_find_summary(generator->chain->model, own.summary), domain, values);
  bool is_small = xy_domain_size(domain) <= SMALL_DOMAIN,
       has_enough = xy_bag_size(values) >= wanted;
  if (is_small && (!has_enough || xy_domain_is_listed(domain)))
    add_all(domain, values);
  if (is_small || has_enough)
    return true;
  /* Only now is it worth building the leaf's distribution. */
  xy_leaf_values own_values;
  return xy_leaf_values_open(&own_values, &generator->values, source, XY_RAW, error) &&
         add_drawn(&own_values, wanted, values, error);
}
