#include "relation/formula.h"

#include <math.h>

typedef struct {
  const xy_expression *when, *value; /* NULL if they do not compile, as after a careless edit */
  uint32_t levels;
} compiled;

struct xy_formula_cache {
  xy_xpath_scope scope;
  xy_evaluator *evaluator;
  xy_table addresses;
  XY_VECTOR(compiled) all;
};

xy_formula_cache *xy_formula_cache_new(xy_pool *pool, xy_xpath_scope scope,
                                       xy_evaluator *evaluator) {
  xy_formula_cache cache = {scope, evaluator, .addresses = xy_table_in(pool)};
  return xy_copy(pool, &cache, 1, sizeof cache);
}

static compiled compile(xy_formula_cache *cache, const xy_learned_formula *formula) {
  xy_pool *pool = cache->addresses.keys.pool;
  bool is_new;
  uint32_t number = xy_table_add(&cache->addresses, XY_KEY(formula), &is_new);
  if (!is_new)
    return cache->all.at[number];
  xy_error unused;
  compiled made = {xy_xpath_compile(pool, &cache->scope,
                                    xy_text_of(formula->when ? formula->when : "1"), &unused),
                   xy_xpath_compile(pool, &cache->scope, xy_text_of(formula->xpath), &unused),
                   XY_NONE};
  if (made.when && made.value)
    made.levels = XY_MAX(xy_reach_of(pool, made.when).levels, xy_reach_of(pool, made.value).levels);
  XY_PUSH(pool, cache->all, made);
  return made;
}

uint32_t xy_formula_levels(xy_formula_cache *cache, const xy_learned_formula *formula,
                           bool is_attribute) {
  uint32_t levels = compile(cache, formula).levels;
  return levels - (is_attribute && levels > 0 && levels != XY_NONE);
}

bool xy_formula_value(xy_formula_cache *cache, const xy_learned_formula *formula, const xy_dom *dom,
                      uint32_t leaf, xy_atom *value) {
  compiled own = compile(cache, formula);
  const xy_dom_node *node = &dom->nodes.at[leaf];
  xy_atom context = xy_node_atom(dom, xy_is_in_tag(node) ? leaf : node->parent);
  xy_error unused;
  bool applies;
  if (own.levels == XY_NONE ||
      !xy_evaluate_test(cache->evaluator, own.when, context, &applies, &unused) || !applies ||
      !xy_evaluate_atom(cache->evaluator, own.value, context, value, &unused))
    return false;
  *value = xy_atom_number(*value, true);
  return isfinite(xy_real_of(*value));
}
