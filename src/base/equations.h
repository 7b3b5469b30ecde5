/* Systems x = F(x), where each component of F is a sum of terms of degree 2 at most, with no
 * negative coefficient. The least solution is what a recursive random process gives: a probability
 * of ending, or an expected count. */
#pragma once

#include "base/pool.h"

typedef struct {
  uint32_t variable;
  uint32_t factors[2]; /* variables, or XY_NONE */
  double coefficient;
} xy_monomial;

/* Empty when all but the pool is zero. */
typedef struct {
  xy_pool *pool;
  XY_VECTOR(xy_monomial) terms;
} xy_equations;

static inline void xy_equations_add(xy_equations *system, uint32_t variable, double coefficient,
                                    uint32_t a, uint32_t b) {
  if (coefficient > 0)
    XY_PUSH(system->pool, system->terms, (xy_monomial){variable, {a, b}, coefficient});
}

/* The least solution, in the system's pool, with INFINITY where there is no finite one. Empties the
 * system. */
double *xy_equations_solve(xy_equations *system, uint32_t variable_count);
