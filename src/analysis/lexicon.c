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

void xy_add_listed_values(const xy_datatype *type, xy_bag *values) {
  for (uint32_t i = 0; type->values && i < xy_table_count(&type->values->spellings); i++)
    xy_bag_add(values, xy_table_key(&type->values->spellings, i), 0);
  if (type->kind == XY_BOOLEAN && !type->values && !type->patterns) {
    xy_bag_add(values, XY_TEXT("false"), 0);
    xy_bag_add(values, XY_TEXT("true"), 0);
  }
  XY_EACH (member, type->members)
    if (!type->values)
      xy_add_listed_values(*member, values);
}

/* A union that has no end of values may still list some, such as "unbounded". */
static void add_listed(const xy_datatype *type, xy_domain *domain, xy_bag *values) {
  xy_bag listed = xy_bag_in(values->keys.keys.pool);
  xy_add_listed_values(type, &listed);
  for (uint32_t i = 0; i < xy_bag_size(&listed); i++)
    if (xy_domain_contains(domain, xy_bag_key(&listed, i), NULL))
      xy_bag_add(values, xy_bag_key(&listed, i), 0);
}

void xy_add_plain_values(const xy_datatype *type, xy_escapes *escapes, xy_bag *values) {
  xy_error unused;
  xy_buffer value = {.pool = values->keys.keys.pool};
  xy_domain *domain = xy_domain_of(value.pool, type, escapes, &unused);
  if (!domain || xy_domain_size(domain) == 0)
    return;
  add_listed(type, domain, values);
  xy_domain_put_random(domain, &(xy_rng){1}, &value);
  if (xy_bag_size(values) == 0)
    xy_bag_add(values, xy_buffer_text(&value), 0);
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
  if (xy_domain_size(domain) > SMALL_DOMAIN)
    add_listed(constraints->classes.at[own.class].datatype, domain, values);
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
