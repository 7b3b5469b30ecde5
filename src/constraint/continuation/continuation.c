#include "constraint/continuation/continuation.h"

xy_continuation *xy_continuation_new(xy_pool *pool, xy_constraints *constraints) {
  xy_continuation *test = XY_NEW(pool, xy_continuation, 1);
  test->constraints = constraints;
  test->outlooks = xy_outlooks_new(pool, constraints);
  test->cache = xy_solver_cache_new(pool, constraints, test->outlooks);
  test->trial = XY_NEW(pool, xy_tally, constraints->sets.count);
  return test;
}

void xy_prospect_clear(xy_prospect *prospect, xy_pool *pool, const xy_constraints *constraints) {
  XY_COVER(pool, prospect->cheapest, constraints->sets.count - 1);
  XY_COVER(pool, prospect->suppliers, constraints->sets.count - 1);
  memset(prospect->cheapest.at, 0, constraints->sets.count * sizeof(uint64_t));
  memset(prospect->suppliers.at, 0, constraints->sets.count * sizeof(uint64_t));
  prospect->openings.count = 0;
  prospect->rest = 0;
}

/* Adds the outlook to the sums, or subtracts it when `sign` is (uint64_t)-1. Returns its
 * position in `openings`, or where to insert it. */
static xy_opening *account(xy_prospect *prospect, const xy_outlook *outlook, uint64_t sign) {
  for (uint32_t set = 0; set < prospect->cheapest.count; set++) {
    prospect->cheapest.at[set] += sign * outlook->cheapest[set];
    prospect->suppliers.at[set] += sign * outlook->reaches[set];
  }
  prospect->rest += sign * outlook->rest;
  xy_opening *at = prospect->openings.at + prospect->openings.count;
  while (at > prospect->openings.at && at[-1].outlook->number >= outlook->number)
    at--;
  return at;
}

bool xy_prospect_add(xy_prospect *prospect, xy_pool *pool, xy_continuation *test,
                     xy_outlook *outlook, xy_error *error) {
  if (!outlook || !outlook->reaches)
    return true;
  if (!outlook->cheapest && !xy_outlook_cheapest(test->outlooks, outlook, error))
    return false;
  XY_RESERVE(pool, prospect->openings, (size_t)prospect->openings.count + 1);
  xy_opening *at = account(prospect, outlook, 1);
  xy_opening *end = prospect->openings.at + prospect->openings.count;
  if (at == end || at->outlook != outlook) {
    memmove(at + 1, at, (size_t)(end - at) * sizeof *at);
    *at = (xy_opening){outlook, 0};
    prospect->openings.count++;
  }
  at->count++;
  return true;
}

void xy_prospect_remove(xy_prospect *prospect, const xy_outlook *outlook) {
  if (!outlook || !outlook->reaches)
    return;
  xy_opening *at = account(prospect, outlook, (uint64_t)-1);
  if (--at->count == 0)
    memmove(at, at + 1,
            (size_t)(prospect->openings.at + --prospect->openings.count - at) * sizeof *at);
}

static bool is_hopeless(const xy_constraints *c, const xy_prospect *prospect,
                        const xy_tally *tallies) {
  XY_EACH (bound, c->bounds) {
    const xy_set *upper = &c->sets.at[bound->upper];
    uint64_t most = prospect->suppliers.at[bound->upper] > 0
                        ? upper->capacity
                        : xy_most_values(upper, &tallies[bound->upper]);
    if (xy_fewest_values(&c->sets.at[bound->lower], &tallies[bound->lower]) > most)
      return true;
  }
  return false;
}

/* Each opening takes at most one detour. `test->trial` must hold the tallies after the cheapest
 * way to finish. */
static bool try_detours(xy_continuation *test, const xy_prospect *prospect, uint64_t *surplus,
                        xy_error *error) {
  const xy_constraints *c = test->constraints;
  const xy_bound *bound = xy_broken_bound(c, test->trial);
  uint64_t elements = 0;
  for (uint32_t i = 0; bound && i < prospect->openings.count; i++) {
    xy_outlook *outlook = prospect->openings.at[i].outlook;
    if (!outlook->reaches[bound->upper] || bound->upper == bound->lower)
      continue;
    const xy_detour *detour = xy_outlook_detour(test->outlooks, outlook, bound->upper, error);
    if (!detour)
      return false;
    if (!detour->leaves)
      continue;
    for (uint32_t set = 0; set < c->sets.count; set++)
      test->trial[set].leaves += detour->leaves[set];
    elements = xy_sum(elements, detour->elements);
    bound = xy_broken_bound(c, test->trial);
  }
  *surplus = bound ? XY_INFINITE : elements;
  return true;
}

bool xy_continuation_test(xy_continuation *test, const xy_prospect *prospect,
                          const xy_tally *tallies, uint64_t spare, uint64_t *surplus,
                          xy_error *error) {
  const xy_constraints *c = test->constraints;
  test->effort.tests++;
  for (uint32_t set = 0; set < c->sets.count; set++) {
    test->trial[set] = tallies[set];
    test->trial[set].leaves += prospect->cheapest.at[set];
  }
  *surplus = xy_broken_bound(c, test->trial) ? XY_INFINITE : 0;
  if (*surplus == XY_INFINITE && !is_hopeless(c, prospect, tallies)) {
    if (!try_detours(test, prospect, surplus, error))
      return false;
    uint64_t elements;
    if (*surplus == XY_INFINITE || *surplus > spare) {
      bool ok = xy_solver_cache_ask(test->cache, &prospect->openings, tallies,
                                    xy_sum(prospect->rest, spare), &elements, error);
      test->effort.solver_calls = xy_solver_cache_solver_calls(test->cache);
      if (!ok)
        return false;
      *surplus = elements == XY_INFINITE ? XY_INFINITE : elements - prospect->rest;
    }
  }
  test->effort.refusals += *surplus == XY_INFINITE;
  return true;
}
