/* Evaluates learned formulas, each compiled when it is first needed. */
#pragma once

#include "relation/relations.h"
#include "xpath/xpath.h"

typedef struct xy_formula_cache xy_formula_cache;

xy_formula_cache *xy_formula_cache_new(xy_pool *pool, xy_xpath_scope scope,
                                       xy_evaluator *evaluator);
/* How many levels above a leaf's element it reads; XY_NONE if that is not known. */
uint32_t xy_formula_levels(xy_formula_cache *cache, const xy_learned_formula *formula,
                           bool is_attribute);
/* False if it has nothing to say of that leaf. The value is a number. */
bool xy_formula_value(xy_formula_cache *cache, const xy_learned_formula *formula, const xy_dom *dom,
                      uint32_t leaf, xy_atom *value);
