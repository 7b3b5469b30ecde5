#include <math.h>

#include "analysis/acceptance.h"
#include "base/equations.h"
#include "base/heap.h"
#include "base/limits.h"

/* States are numbered as in `keys`, whose first two stand for the outcomes. */
enum { ACCEPTED, REJECTED };

typedef struct {
  uint32_t from, to, move;
} arc;

struct xy_situation_chain {
  xy_situations *situations;
  xy_table keys;
  XY_VECTOR(bool) is_expanded;
  XY_VECTOR(arc) arcs;
  uint32_t start; /* XY_NONE at first */
  xy_situation situation;
};

xy_situation_chain *xy_situation_chain_new(xy_situations *situations) {
  xy_pool *pool = situations->explorer.pool;
  xy_situation_chain *chain = XY_NEW(pool, xy_situation_chain, 1);
  *chain = (xy_situation_chain){situations, xy_table_in(pool), .start = XY_NONE};
  for (uint32_t outcome = ACCEPTED; outcome <= REJECTED; outcome++) {
    xy_table_add(&chain->keys, XY_KEY(outcome), NULL);
    XY_PUSH(pool, chain->is_expanded, true);
  }
  return chain;
}

static uint32_t state_of(xy_situation_chain *chain, xy_outcome outcome) {
  if (outcome != XY_UNDECIDED)
    return outcome == XY_ACCEPTED ? ACCEPTED : REJECTED;
  uint32_t state = xy_table_add(&chain->keys, XY_KEY_OF(chain->situation), NULL);
  XY_COVER(chain->situations->explorer.pool, chain->is_expanded, state);
  return state;
}

static bool expand(xy_situation_chain *chain, xy_heap_entry state, xy_pool *scratch, xy_heap *heap,
                   xy_error *error) {
  xy_situations *all = chain->situations;
  chain->is_expanded.at[state.item] = true;
  for (uint32_t i = 0, count = 1; i < count; i++) {
    xy_table_indices(&chain->keys, state.item, all->explorer.pool, &chain->situation);
    uint32_t configuration = XY_LAST(chain->situation);
    count = all->explorer.configurations.at[configuration].moves.count;
    double probability = all->explorer.configurations.at[configuration].moves.at[i].probability;
    xy_outcome outcome;
    if (!xy_situation_take(all, &chain->situation, i, &outcome, error))
      return false;
    arc made = {state.item, state_of(chain, outcome), xy_move_number(all, configuration, i)};
    XY_PUSH(all->explorer.pool, chain->arcs, made);
    if (!chain->is_expanded.at[made.to])
      xy_heap_push(scratch, heap, state.priority * probability, made.to);
  }
  return true;
}

static bool has_room(const xy_situation_chain *chain) {
  return chain->arcs.count < XY_MAX_SITUATION_ARCS &&
         chain->keys.keys.length < XY_MAX_SITUATION_BYTES;
}

/* Expands the states that are visited more than `least` times, as far as can be told. */
static bool grow(xy_situation_chain *chain, const double *visits, double least, xy_pool *scratch,
                 xy_error *error) {
  xy_heap heap = {0};
  for (uint32_t state = 0; state < chain->is_expanded.count; state++)
    if (!chain->is_expanded.at[state])
      xy_heap_push(scratch, &heap, visits[state], state);
  while (heap.count > 0 && heap.at[0].priority > least && has_room(chain)) {
    xy_heap_entry state = xy_heap_pop(&heap);
    if (!chain->is_expanded.at[state.item] && !expand(chain, state, scratch, &heap, error))
      return false;
  }
  return true;
}

/* Forwards: how often each state is visited. Backwards: its chance of being accepted. */
static double *solve(const xy_situation_chain *chain, xy_pool *pool, const double *probabilities,
                     bool is_forwards) {
  xy_equations system = {.pool = pool};
  xy_equations_add(&system, is_forwards ? chain->start : ACCEPTED, 1, XY_NONE, XY_NONE);
  XY_EACH (own, chain->arcs)
    xy_equations_add(&system, is_forwards ? own->to : own->from, probabilities[own->move],
                     is_forwards ? own->from : own->to, XY_NONE);
  return xy_equations_solve(&system, chain->is_expanded.count);
}

static xy_acceptance acceptance_from(const xy_situation_chain *chain, xy_pool *pool,
                                     const double *probabilities, const double *visits) {
  const double *chances = solve(chain, pool, probabilities, false);
  double *uses = XY_NEW(pool, double, chain->situations->move_count);
  XY_EACH (own, chain->arcs)
    if (chances[own->to] > 0 && visits[own->from] > 0)
      uses[own->move] +=
          visits[own->from] * probabilities[own->move] * chances[own->to] / visits[ACCEPTED];
  return (xy_acceptance){fmin(visits[ACCEPTED], 1),
                         .slopes = xy_acceptance_slopes(chain->situations, pool, uses)};
}

bool xy_acceptance_solve(xy_situation_chain *chain, xy_pool *pool, xy_acceptance *result,
                         bool *is_solved, xy_error *error) {
  enum { MOST_ROUNDS = 40 };
  xy_outcome outcome;
  if (!xy_situation_start(chain->situations, &chain->situation, &outcome, error))
    return false;
  chain->start = state_of(chain, outcome);
  *is_solved = false;
  double least = 1e-10;
  for (unsigned round = 0; round < MOST_ROUNDS; round++) {
    xy_pool *scratch = xy_pool_new(pool);
    const double *probabilities = xy_move_probabilities(chain->situations, scratch);
    const double *visits = solve(chain, scratch, probabilities, true);
    double left_out = 0;
    for (uint32_t state = 0; state < chain->is_expanded.count; state++)
      left_out += chain->is_expanded.at[state] ? 0 : visits[state];
    *is_solved = left_out <= 1e-9 * visits[ACCEPTED] && isfinite(visits[ACCEPTED]);
    if (*is_solved)
      *result = acceptance_from(chain, pool, probabilities, visits);
    bool goes_on = !*is_solved && has_room(chain) && isfinite(left_out);
    bool ok = !goes_on || grow(chain, visits, least, scratch, error);
    xy_pool_free(scratch);
    if (!ok || !goes_on)
      return ok;
    least /= 100;
  }
  return true;
}
