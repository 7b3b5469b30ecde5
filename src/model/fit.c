#include "model/fit.h"

#include <math.h>

#include "model/recursion.h"
#include "model/split.h"

const char *const xy_treatment_names[] = {"weights", "binary", "binary-end-first", "sets", NULL};

/* The steps of one state that had one feasible set. */
typedef struct {
  bool *is_feasible;
  double *taken;
  double total;
  uint32_t size;
} group;

typedef struct {
  uint32_t count;          /* of its transitions */
  XY_VECTOR(group) groups; /* the first has them all feasible */
  double *weights;
  double *odds; /* of saying yes to each, in a binary treatment */
  bool is_set;  /* by hand, so that neither counts nor contexts have a say */
} fitted_state;

typedef struct {
  xy_indices choices, steps; /* the model's, of this type */
  xy_splits *splits;         /* NULL when it has no steps */
  fitted_state *states;
  double *probabilities;
} fitted_type;

struct xy_fit {
  xy_pool *pool;
  const xy_model *model;
  bool is_tested;
  xy_treatment treatment;
  double smoothing;
  fitted_type *types;
  xy_cycle **cycles; /* for each type */
  xy_indices key;
};

xy_fit *xy_fit_new(xy_pool *pool, const xy_model *model, xy_fit_options options) {
  xy_fit *fit = XY_NEW(pool, xy_fit, 1);
  *fit = (xy_fit){pool,
                  model,
                  options.is_tested,
                  options.is_tested ? options.treatment : XY_WEIGHTS,
                  options.smoothing,
                  .types = XY_NEW(pool, fitted_type, model->schema->types.count),
                  .cycles = xy_cycles_find(pool, model, options.smoothing > 0)};
  for (uint32_t i = 0; i < xy_bag_size(&model->choices); i++) {
    xy_table_indices(&model->choices.keys, i, pool, &fit->key);
    XY_PUSH(pool, fit->types[fit->key.at[XY_CHOICE_TYPE]].choices, i);
  }
  for (uint32_t i = 0; i < xy_bag_size(&model->steps); i++) {
    fitted_type *type = &fit->types[xy_counted_step_at(model, i).step.type];
    XY_PUSH(pool, type->steps, i);
  }
  return fit;
}

/* Scales the feasible entries to a sum of 1, evenly when they are all 0, and zeroes the rest. */
static bool normalize(double *weights, const bool *is_feasible, uint32_t count) {
  double total = 0, feasible = 0;
  for (uint32_t i = 0; i < count; i++) {
    total += is_feasible[i] ? weights[i] : 0;
    feasible += is_feasible[i];
  }
  for (uint32_t i = 0; i < count; i++)
    weights[i] = !is_feasible[i] ? 0 : total > 0 ? weights[i] / total : 1 / feasible;
  return total > 0;
}

static group *find_group(const fitted_state *state, const bool *is_feasible) {
  XY_EACH (g, state->groups)
    if (memcmp(g->is_feasible, is_feasible, state->count) == 0)
      return g;
  return NULL;
}

static group *group_for(xy_pool *pool, fitted_state *state, bool *is_feasible) {
  group *found = find_group(state, is_feasible);
  if (found)
    return found;
  group made = {is_feasible, .taken = XY_NEW(pool, double, state->count)};
  for (uint32_t i = 0; i < state->count; i++)
    made.size += is_feasible[i];
  XY_PUSH(pool, state->groups, made);
  return &XY_LAST(state->groups);
}

static void gather(xy_fit *fit, const xy_automaton *automaton, fitted_state *states) {
  const uint64_t *taken = fit->model->taken[automaton->type];
  for (uint32_t q = 0; q < automaton->states.count; q++) {
    states[q].count = automaton->states.at[q].count;
    bool *all = memset(XY_NEW(fit->pool, bool, states[q].count), true, states[q].count);
    group *whole = group_for(fit->pool, &states[q], all);
    for (uint32_t i = 0; taken && i < states[q].count; i++)
      whole->taken[i] = (double)taken[automaton->states.at[q].first + i];
  }
  XY_EACH (number, fit->types[automaton->type].choices) {
    xy_table_indices(&fit->model->choices.keys, *number, fit->pool, &fit->key);
    uint32_t q = fit->key.at[XY_CHOICE_STATE], index = fit->key.at[XY_CHOICE_TAKEN];
    if (!fit->is_tested && !automaton->states.at[q].is_counted)
      continue;
    bool *is_feasible = XY_NEW(fit->pool, bool, states[q].count);
    for (uint32_t i = XY_CHOICE_FEASIBLE; i < fit->key.count; i++)
      is_feasible[fit->key.at[i]] = true;
    double count =
        XY_MIN((double)fit->model->choices.counts.at[*number], states[q].groups.at[0].taken[index]);
    states[q].groups.at[0].taken[index] -= count;
    group_for(fit->pool, &states[q], is_feasible)->taken[index] += count;
  }
  for (uint32_t q = 0; q < automaton->states.count; q++)
    XY_EACH (g, states[q].groups)
      for (uint32_t i = 0; g->size > 1 && i < states[q].count; i++)
        g->total += g->taken[i];
}

/* One round of minorize-maximize for Luce's choice model: a weight becomes its wins over the
 * chances that it had. Returns how far the weights moved. */
static double improve(fitted_state *state, const double *wins, double *next) {
  memset(next, 0, state->count * sizeof *next);
  XY_EACH (g, state->groups) {
    double mass = 0;
    for (uint32_t i = 0; i < state->count; i++)
      mass += g->is_feasible[i] ? state->weights[i] : 0;
    for (uint32_t i = 0; g->total > 0 && i < state->count; i++)
      next[i] += g->is_feasible[i] ? g->total / mass : 0;
  }
  for (uint32_t i = 0; i < state->count; i++)
    next[i] = wins[i] > 0 ? wins[i] / next[i] : 0;
  normalize(next, state->groups.at[0].is_feasible, state->count);
  double moved = 0;
  for (uint32_t i = 0; i < state->count; i++) {
    moved += fabs(next[i] - state->weights[i]);
    state->weights[i] = next[i];
  }
  return moved;
}

static void fit_weights(xy_pool *pool, fitted_state *state, const xy_transition *transitions) {
  enum { MOST_WORK = 4000000, MOST_ROUNDS = 5000 };
  double *wins = XY_NEW(pool, double, 2 * (size_t)state->count);
  XY_EACH (g, state->groups)
    for (uint32_t i = 0; g->total > 0 && i < state->count; i++)
      wins[i] += g->taken[i];
  state->weights = xy_copy(pool, wins, state->count, sizeof *wins);
  if (!normalize(state->weights, state->groups.at[0].is_feasible, state->count)) {
    for (uint32_t i = 0; i < state->count; i++)
      state->weights[i] = XY_MAX(transitions[i].probability, 0);
    normalize(state->weights, state->groups.at[0].is_feasible, state->count);
  } else if (state->groups.count > 1) {
    uint64_t rounds = 20 + MOST_WORK / ((uint64_t)state->groups.count * state->count);
    for (rounds = XY_MIN(rounds, MOST_ROUNDS); rounds > 0; rounds--)
      if (improve(state, wins, wins + state->count) < 1e-14)
        break;
  }
  xy_release(wins);
}

static void smooth(const xy_fit *fit, fitted_state *state) {
  double total = 0;
  XY_EACH (g, state->groups)
    total += g->total;
  for (uint32_t i = 0; total > 0 && fit->smoothing > 0 && i < state->count; i++)
    state->weights[i] =
        (state->weights[i] * total + fit->smoothing / state->count) / (total + fit->smoothing);
}

/* The transition that a binary treatment asks about at some turn. */
static uint32_t asked(const xy_fit *fit, const fitted_state *state, uint32_t turn) {
  return fit->treatment == XY_BINARY_END_FIRST ? (turn + state->count - 1) % state->count : turn;
}

static void fit_odds(const xy_fit *fit, fitted_state *state) {
  double *chances = XY_NEW(fit->pool, double, state->count);
  state->odds = XY_NEW(fit->pool, double, state->count);
  XY_EACH (g, state->groups) {
    double undecided = g->total;
    for (uint32_t turn = 0, left = g->size; left > 1; turn++) {
      uint32_t i = asked(fit, state, turn);
      if (!g->is_feasible[i])
        continue;
      state->odds[i] += g->taken[i];
      chances[i] += undecided;
      undecided -= g->taken[i];
      left--;
    }
  }
  /* A question that never came up is answered as the weights would. */
  double later = 0;
  for (uint32_t turn = state->count; turn-- > 0;) {
    uint32_t i = asked(fit, state, turn);
    later += state->weights[i];
    state->odds[i] = chances[i] > 0 ? state->odds[i] / chances[i]
                     : later > 0    ? state->weights[i] / later
                                    : 0.5;
  }
  xy_release(chances);
}

static void share_out(const xy_fit *fit, const fitted_state *state, const bool *is_feasible,
                      double *shares) {
  const group *seen = fit->treatment == XY_SETS ? find_group(state, is_feasible) : NULL;
  memcpy(shares, seen && seen->total > 0 ? seen->taken : state->weights,
         state->count * sizeof *shares);
  double undecided = 1;
  uint32_t last = XY_NONE;
  for (uint32_t turn = 0; state->odds && turn < state->count; turn++) {
    uint32_t i = asked(fit, state, turn);
    shares[i] = is_feasible[i] ? undecided * state->odds[i] : 0;
    undecided -= shares[i];
    last = is_feasible[i] ? i : last;
  }
  if (last != XY_NONE)
    shares[last] += undecided;
  normalize(shares, is_feasible, state->count);
}

const double *xy_fit_weights(xy_fit *fit, const xy_automaton *automaton) {
  fitted_type *type = &fit->types[automaton->type];
  if (type->probabilities)
    return type->probabilities;
  double *probabilities = XY_NEW(fit->pool, double, automaton->transitions.count);
  type->states = XY_NEW(fit->pool, fitted_state, automaton->states.count);
  gather(fit, automaton, type->states);
  for (uint32_t q = 0; q < automaton->states.count; q++) {
    fitted_state *state = &type->states[q];
    uint32_t first = automaton->states.at[q].first;
    const double *by_hand = xy_set_probabilities_of(fit->model, automaton, q);
    if (by_hand) {
      state->is_set = true;
      state->groups.count = 1;
      state->groups.at[0].total = 0;
      state->weights = xy_copy(fit->pool, by_hand, state->count, sizeof *by_hand);
      share_out(fit, state, state->groups.at[0].is_feasible, probabilities + first);
      continue;
    }
    fit_weights(fit->pool, state, automaton->transitions.at + first);
    smooth(fit, state);
    if (fit->treatment == XY_BINARY || fit->treatment == XY_BINARY_END_FIRST)
      fit_odds(fit, state);
    share_out(fit, state, state->groups.at[0].is_feasible, probabilities + first);
  }
  if (type->steps.count > 0)
    type->splits = xy_splits_new(fit->pool, fit->model, automaton, &type->steps);
  return type->probabilities = probabilities;
}

/* Follows the context down a state's tree of questions (split.h). At each branch the parent's
 * probabilities act as a prior worth `lean` steps. After a long path little is left of the
 * state's own `weights`, so they are mixed in once more at the end. */
static void descend(const xy_fit *fit, const xy_splits *splits, uint32_t number,
                    const xy_context *context, const double *weights, double *shares,
                    uint32_t count) {
  const double lean = 0.1 + fit->smoothing, last_lean = 0.02 + fit->smoothing;
  const xy_branch *branch = &splits->branches.at[number];
  while (branch->no) {
    branch = &splits->branches.at[branch->no + xy_answer(branch->question, context)];
    for (uint32_t i = 0; i < count; i++)
      shares[i] *= lean / (branch->total + lean);
    XY_EACH (tally, branch->tallies)
      shares[tally->index] += tally->count / (branch->total + lean);
  }
  for (uint32_t i = 0; i < count; i++)
    shares[i] = (shares[i] * branch->total + weights[i] * last_lean) / (branch->total + last_lean);
}

static void share_in_context(const xy_fit *fit, const xy_automaton *automaton, uint32_t number,
                             const xy_context *context, const bool *is_feasible, double *shares) {
  const fitted_type *type = &fit->types[automaton->type];
  const fitted_state *state = &type->states[number];
  const double *weights = type->probabilities + automaton->states.at[number].first;
  /* Counts by context ignore what was feasible, so using them would undo Algorithm 2. */
  bool is_split = !state->is_set && type->splits && type->splits->branches.at[number].no &&
                  (state->groups.count == 1 || automaton->states.at[number].is_counted);
  if (is_feasible && !is_split) {
    share_out(fit, state, is_feasible, shares);
    return;
  }
  memcpy(shares, weights, state->count * sizeof *shares);
  if (is_split)
    descend(fit, type->splits, number, context, weights, shares, state->count);
  if (is_feasible)
    normalize(shares, is_feasible, state->count);
}

static xy_context remember(void *self, const xy_automaton *automaton, uint32_t state,
                           xy_context context) {
  const xy_splits *splits = ((const xy_fit *)self)->types[automaton->type].splits;
  return splits ? xy_context_within(context, &splits->interests[state]) : xy_context_under(XY_NONE);
}

/* Algorithm 2's weights mean nothing apart from the constraints, so where those ruled a transition
 * out, a cycle's size is worked out from how often each was taken. */
static void weigh_unconstrained(void *self, const xy_automaton *automaton, uint32_t number,
                                const xy_context *context, double *shares) {
  const xy_fit *fit = self;
  const xy_state *state = &automaton->states.at[number];
  share_in_context(fit, automaton, number, context, NULL, shares);
  if (fit->types[automaton->type].states[number].groups.count > 1 && !state->is_counted)
    for (uint32_t i = 0; i < state->count; i++)
      shares[i] = (double)fit->model->taken[automaton->type][state->first + i];
}

/* The one of a cycle's types that has been split most, or NULL if none is. */
static fitted_type *most_split(xy_fit *fit, const xy_cycle *cycle) {
  fitted_type *found = NULL;
  uint32_t most = 0;
  XY_EACH (number, cycle->types) {
    fitted_type *type = &fit->types[*number];
    uint32_t roots = fit->model->schema->types.at[*number].automaton->states.count;
    if (type->splits && type->splits->branches.count - roots > most) {
      most = type->splits->branches.count - roots;
      found = type;
    }
  }
  return found;
}

/* Finds the cycle's factor (recursion.h). If it needs more than a slight correction, its
 * contexts describe it badly: with a factor alone most documents would be tiny, and a few huge.
 * So types lose their splits until a slight one will do, the most split first, and twice as many
 * in each round. */
static void correct_cycle(xy_fit *fit, xy_cycle *cycle) {
  XY_EACH (type, cycle->types) {
    xy_fit_weights(fit, fit->model->schema->types.at[*type].automaton);
    if (fit->model->set_probabilities && fit->model->set_probabilities[*type])
      cycle->factor = 1;
  }
  if (cycle->factor == 1)
    return;
  xy_estimator estimator = {weigh_unconstrained, remember, fit};
  for (uint32_t batch = 1; most_split(fit, cycle); batch *= 2) {
    cycle->factor = xy_cycle_factor(fit->pool, fit->model, cycle, &estimator, true);
    if (cycle->factor > 0)
      return;
    for (uint32_t i = 0; i < batch && most_split(fit, cycle); i++)
      most_split(fit, cycle)->splits = NULL;
  }
  double factor = xy_cycle_factor(fit->pool, fit->model, cycle, &estimator, false);
  cycle->factor = factor > 0 ? factor : 1;
}

/* Fits a type, and returns its cycle or NULL. */
static const xy_cycle *prepare(xy_fit *fit, const xy_automaton *automaton) {
  xy_cycle *cycle = fit->cycles[automaton->type];
  xy_fit_weights(fit, automaton);
  if (cycle && cycle->factor == 0)
    correct_cycle(fit, cycle);
  return cycle;
}

void xy_fit_shares(xy_fit *fit, const xy_automaton *automaton, uint32_t number,
                   const xy_context *context, const bool *is_feasible, double *shares) {
  const xy_cycle *cycle = prepare(fit, automaton);
  share_in_context(fit, automaton, number, context, is_feasible, shares);
  if (!cycle || cycle->factor == 1)
    return;
  const xy_state *state = &automaton->states.at[number];
  const xy_transition *options = automaton->transitions.at + state->first;
  double total = 0;
  for (uint32_t i = 0; i < state->count; i++) {
    bool recurs = options[i].kind == XY_ELEMENT && fit->cycles[options[i].child] == cycle;
    total += shares[i] *= recurs ? cycle->factor : 1;
  }
  for (uint32_t i = 0; i < state->count; i++)
    shares[i] /= total;
}

xy_context xy_fit_remember(xy_fit *fit, const xy_automaton *automaton, uint32_t state,
                           xy_context context) {
  prepare(fit, automaton);
  return remember(fit, automaton, state, context);
}
