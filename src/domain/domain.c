#include "domain/domain.h"

#include "domain/value_set.h"

struct xy_domain {
  xy_demand demand;
  xy_value_set *value_set;
};

static bool refuse_size(const xy_domain_builder *s, xy_error *error) {
  return s->pattern ? xy_regex_overflows(s->pattern, error)
                    : xy_fail(error, "its values are too long to draw (limit pattern-size)");
}

/* Avoids the values that some validator refuses (disputed.h), unless that leaves none. */
static xy_value_set *find_values(xy_pool *pool, const xy_datatypes *types, xy_escapes *escapes,
                                 xy_error *error) {
  xy_demand *demand = xy_demand_without(&(xy_demand){pool, .types = *types, .is_wary = true}, NULL);
  xy_pool *scratch = xy_pool_new(pool);
  xy_domain_builder s = {scratch, xy_terms_new(scratch), escapes,
                         .exemplars = xy_table_in(scratch)};
  xy_value_set *value_set = xy_value_set_for(&s, demand);
  if (value_set->size == 0 && !s.has_overflowed) {
    demand->is_wary = false;
    value_set = xy_value_set_for(&s, demand);
  }
  bool ok = value_set->size > 0 || !s.has_overflowed || refuse_size(&s, error);
  xy_pool_free(scratch);
  return ok ? value_set : NULL;
}

xy_domain *xy_domain_new(xy_pool *pool, const xy_datatypes *types, xy_escapes *escapes,
                         xy_error *error) {
  xy_domain *domain = XY_NEW(pool, xy_domain, 1);
  domain->demand = (xy_demand){pool, .scratch = {.pool = pool}};
  XY_EACH (type, *types)
    xy_demand_add(&domain->demand, *type);
  types = &domain->demand.types;
  /* Many leaves have the same single datatype, so the value set is cached in that type. */
  xy_workspace *cache = types->count == 1 ? types->at[0]->workspace : NULL;
  if (cache && !cache->value_set)
    cache->value_set = find_values(cache->key.pool, types, escapes, error);
  domain->value_set = cache ? cache->value_set : find_values(pool, types, escapes, error);
  return domain->value_set ? domain : NULL;
}

xy_domain *xy_domain_narrow(const xy_domain *domain, const xy_datatype *type, xy_escapes *escapes,
                            xy_error *error) {
  xy_demand *demand = xy_demand_without(&domain->demand, NULL);
  xy_demand_add(demand, type);
  return xy_domain_new(demand->pool, &demand->types, escapes, error);
}

bool xy_datatype_has_values(const xy_datatype *type, xy_escapes *escapes) {
  xy_error unused;
  xy_pool *pool = xy_pool_new(type->workspace->key.pool);
  xy_domain *domain = xy_domain_of(pool, type, escapes, &unused);
  bool has_values = domain && xy_domain_size(domain) > 0;
  xy_pool_free(pool);
  return has_values;
}

bool xy_domain_contains(xy_domain *domain, xy_text text, xy_error *error) {
  return xy_demand_allows(&domain->demand, text, error);
}

bool xy_domain_is_free(const xy_domain *domain) {
  return xy_datatype_is_free(xy_demand_lead(&domain->demand));
}

bool xy_domain_is_listed(const xy_domain *domain) {
  XY_EACH (type, domain->demand.types)
    if ((*type)->values || (*type)->kind == XY_BOOLEAN)
      return true;
  return false;
}

uint64_t xy_domain_size(const xy_domain *domain) {
  return domain->value_set->size;
}

void xy_domain_put_nth(xy_domain *domain, uint64_t number, xy_buffer *out) {
  domain->value_set->put_nth(domain->value_set, number, out);
}

void xy_domain_put_random(xy_domain *domain, xy_rng *rng, xy_buffer *out) {
  domain->value_set->put_random(domain->value_set, rng, out);
}
