#include "analysis/situation.h"

/* A bound's two numbers: the values that its lower set needs, or MET once nothing can break it, and
 * the leaves that its upper set has. */
enum { NEEDED, AT_HAND, FOR_EACH_BOUND };
#define MET XY_NONE

/* So that a loop with no way out is not followed for ever. */
enum { MOST_FORCED_STEPS = 64 };

static xy_chain *chain_of(const xy_situations *all) {
  return all->explorer.generator->chain;
}

static const xy_automaton *automaton_of(const xy_situations *all, const xy_configuration *own) {
  return xy_type_at(chain_of(all), own->node)->automaton;
}

static uint32_t transition_of(const xy_situations *all, const xy_configuration *own,
                              const xy_explored_move *move) {
  return xy_transition_number(automaton_of(all, own),
                              chain_of(all)->origins.at[move->edge].transition);
}

xy_situations *xy_situations_new(xy_pool *pool, xy_generator *generator) {
  xy_situations *all = XY_NEW(pool, xy_situations, 1);
  *all = (xy_situations){{pool, .generator = generator},
                         xy_outlooks_new(pool, generator->chain->constraints),
                         XY_NEW(pool, double *, generator->chain->schema->types.count),
                         .move_count = 1};
  xy_explorer_start(&all->explorer);
  return all;
}

static void reweigh(const xy_situations *all, xy_configuration *own) {
  const double *weights = all->weights[automaton_of(all, own)->type];
  if (!weights)
    return;
  double total = 0;
  XY_EACH (move, own->moves)
    total += weights[transition_of(all, own, move)];
  XY_EACH (move, own->moves)
    move->probability =
        total > 0 ? weights[transition_of(all, own, move)] / total : move->probability;
}

void xy_situations_reweigh(xy_situations *all) {
  XY_EACH (own, all->explorer.configurations)
    if (own->moves.count > 0)
      reweigh(all, own);
}

static const bool *reach_of(const xy_situations *all, uint32_t configuration) {
  const xy_configuration *own = &all->explorer.configurations.at[configuration];
  return xy_state_reaches(all->outlooks, automaton_of(all, own),
                          xy_site_of(chain_of(all), own->node)->place,
                          chain_of(all)->spots.at[own->node].state);
}

/* An element that can add no counted leaf is left out. */
static bool push(xy_situations *all, xy_situation *situation, uint32_t number, xy_error *error) {
  if (number == XY_NONE)
    return true;
  XY_COVER(all->explorer.pool, all->first_moves, number);
  if (all->first_moves.at[number] == 0) {
    if (!xy_explorer_expand(&all->explorer, number, error))
      return false;
    reweigh(all, &all->explorer.configurations.at[number]);
    all->first_moves.at[number] = all->move_count;
    all->move_count += all->explorer.configurations.at[number].moves.count;
  }
  if (reach_of(all, number))
    XY_PUSH(all->explorer.pool, *situation, number);
  return true;
}

static bool can_add(const xy_situations *all, const xy_situation *situation, uint32_t set) {
  uint32_t first = FOR_EACH_BOUND * chain_of(all)->constraints->bounds.count;
  for (uint32_t i = situation->count; i-- > first;)
    if (reach_of(all, situation->at[i])[set])
      return true;
  return false;
}

/* Also forgets whatever can no longer matter, so that more situations are equal. */
static xy_outcome judge(const xy_situations *all, xy_situation *situation) {
  const xy_constraints *c = chain_of(all)->constraints;
  xy_outcome outcome = XY_ACCEPTED;
  uint32_t *own = situation->at;
  for (const xy_bound *bound = c->bounds.at; bound < c->bounds.at + c->bounds.count;
       bound++, own += FOR_EACH_BOUND) {
    if (own[NEEDED] == MET)
      continue;
    uint64_t capacity = c->sets.at[bound->upper].capacity;
    own[AT_HAND] = (uint32_t)XY_MIN(own[AT_HAND], capacity);
    if (own[NEEDED] > own[AT_HAND] &&
        (own[NEEDED] > capacity || !can_add(all, situation, bound->upper)))
      return XY_REJECTED;
    bool is_met =
        own[NEEDED] <= own[AT_HAND] && ((!c->sets.at[bound->lower].is_key && own[AT_HAND] > 0) ||
                                        !can_add(all, situation, bound->lower));
    uint32_t matched = capacity == XY_INFINITE ? XY_MIN(own[NEEDED], own[AT_HAND]) : 0;
    own[NEEDED] = is_met ? MET : own[NEEDED] - matched;
    own[AT_HAND] = is_met ? 0 : own[AT_HAND] - matched;
    outcome = is_met ? outcome : XY_UNDECIDED;
  }
  return outcome;
}

static void count_leaf(const xy_situations *all, xy_situation *situation, uint32_t source) {
  const xy_constraints *c = chain_of(all)->constraints;
  const xy_indices *sets = &c->classes.at[chain_of(all)->sources.at[source].class].sets;
  for (uint32_t i = 0; i < c->bounds.count; i++) {
    uint32_t *own = situation->at + (size_t)FOR_EACH_BOUND * i, lower = c->bounds.at[i].lower;
    if (own[NEEDED] == MET)
      continue;
    if (xy_indices_contain(sets, lower))
      own[NEEDED] = c->sets.at[lower].is_key ? own[NEEDED] + 1 : 1;
    own[AT_HAND] += xy_indices_contain(sets, c->bounds.at[i].upper);
  }
}

static bool step(xy_situations *all, xy_situation *situation, uint32_t index, xy_outcome *outcome,
                 xy_error *error) {
  xy_explored_move move =
      all->explorer.configurations.at[situation->at[--situation->count]].moves.at[index];
  uint32_t bin = chain_of(all)->edges.at[move.edge].bin;
  if (bin >= XY_FIRST_SOURCE_BIN)
    count_leaf(all, situation, bin - XY_FIRST_SOURCE_BIN);
  if (!push(all, situation, move.next, error) || !push(all, situation, move.child, error))
    return false;
  *outcome = judge(all, situation);
  return true;
}

static bool take_forced(xy_situations *all, xy_situation *situation, xy_outcome *outcome,
                        xy_error *error) {
  for (unsigned i = 0; i < MOST_FORCED_STEPS && *outcome == XY_UNDECIDED &&
                       all->explorer.configurations.at[XY_LAST(*situation)].moves.count == 1;
       i++)
    if (!step(all, situation, 0, outcome, error))
      return false;
  return true;
}

bool xy_situation_start(xy_situations *all, xy_situation *situation, xy_outcome *outcome,
                        xy_error *error) {
  situation->count = 0;
  *outcome = XY_ACCEPTED;
  if (chain_of(all)->constraints->bounds.count == 0)
    return true;
  while (situation->count < FOR_EACH_BOUND * chain_of(all)->constraints->bounds.count)
    XY_PUSH(all->explorer.pool, *situation, 0);
  if (!push(all, situation, 0, error))
    return false;
  *outcome = judge(all, situation);
  return take_forced(all, situation, outcome, error);
}

bool xy_situation_take(xy_situations *all, xy_situation *situation, uint32_t move,
                       xy_outcome *outcome, xy_error *error) {
  return step(all, situation, move, outcome, error) && take_forced(all, situation, outcome, error);
}

double *xy_move_probabilities(const xy_situations *all, xy_pool *pool) {
  double *probabilities = XY_NEW(pool, double, all->move_count);
  for (uint32_t number = 0; number < all->first_moves.count; number++) {
    const xy_configuration *own = &all->explorer.configurations.at[number];
    for (uint32_t i = 0; i < own->moves.count; i++)
      probabilities[xy_move_number(all, number, i)] = own->moves.at[i].probability;
  }
  return probabilities;
}

double **xy_acceptance_slopes(const xy_situations *all, xy_pool *pool, const double *uses) {
  double **slopes = XY_NEW(pool, double *, chain_of(all)->schema->types.count);
  for (uint32_t number = 0; number < all->first_moves.count; number++) {
    const xy_configuration *own = &all->explorer.configurations.at[number];
    if (own->moves.count < 2)
      continue;
    const xy_automaton *automaton = automaton_of(all, own);
    if (!slopes[automaton->type])
      slopes[automaton->type] = XY_NEW(pool, double, automaton->transitions.count);
    const double *own_uses = uses + xy_move_number(all, number, 0);
    double total = 0;
    for (uint32_t i = 0; i < own->moves.count; i++)
      total += own_uses[i];
    for (uint32_t i = 0; i < own->moves.count; i++)
      slopes[automaton->type][transition_of(all, own, &own->moves.at[i])] +=
          own_uses[i] - total * own->moves.at[i].probability;
  }
  return slopes;
}
