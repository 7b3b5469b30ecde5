#include "model/recursion.h"

#include <math.h>

#include "base/components.h"
#include "base/equations.h"
#include "base/heap.h"
#include "base/limits.h"

xy_cycle **xy_cycles_find(xy_pool *pool, const xy_model *model, bool is_smoothed) {
  uint32_t count = model->schema->types.count;
  xy_pool *scratch = xy_pool_new(pool);
  xy_indices *children = XY_NEW(scratch, xy_indices, count);
  for (uint32_t type = 0; type < count; type++) {
    const xy_automaton *automaton = model->schema->types.at[type].automaton;
    for (uint32_t i = 0; model->taken[type] && i < automaton->transitions.count; i++)
      if (automaton->transitions.at[i].kind == XY_ELEMENT && (is_smoothed || model->taken[type][i]))
        XY_PUSH(scratch, children[type], automaton->transitions.at[i].child);
  }
  const uint32_t *components = xy_components(scratch, children, count);
  xy_cycle **by_component = XY_NEW(scratch, xy_cycle *, count);
  xy_cycle **by_type = XY_NEW(pool, xy_cycle *, count);
  for (uint32_t type = 0; type < count; type++) {
    bool is_recursive = false;
    XY_EACH (child, children[type])
      is_recursive |= components[*child] == components[type];
    if (!is_recursive)
      continue;
    xy_cycle **cycle = &by_component[components[type]];
    by_type[type] = *cycle = *cycle ? *cycle : XY_NEW(pool, xy_cycle, 1);
    XY_PUSH(pool, (*cycle)->types, type);
  }
  xy_pool_free(scratch);
  return by_type;
}

/* A configuration is all that decides an element's next step. Its key is this, followed by the
 * automaton's counters. */
typedef struct {
  xy_context context;
  uint32_t type, state;
} configuration_key;

typedef struct {
  uint32_t first, count; /* its moves; none until it is expanded */
  double entries; /* the corpus's elements that begin in it, under a parent outside the cycle */
  double reach;   /* the probability of the likeliest path to it within its element */
} configuration;

typedef struct {
  uint32_t next;  /* a configuration, or XY_NONE after an end */
  uint32_t child; /* where the element that it opens begins, or XY_NONE if it opens none of the
                     cycle's */
  double weight;
} move;

/* The cycle's types as a recursive Markov chain. */
typedef struct {
  xy_pool *pool;
  const xy_model *model;
  const xy_cycle *cycle;
  const xy_estimator *estimator;
  xy_table keys;
  xy_buffer key;
  XY_VECTOR(configuration) configurations;
  XY_VECTOR(move) moves;
  xy_heap pending;
  double corpus_elements;
} cycle_chain;

static bool opens_member(const cycle_chain *c, const xy_transition *transition) {
  return transition->kind == XY_ELEMENT && xy_indices_contain(&c->cycle->types, transition->child);
}

/* `counters` is NULL at an element's start. */
static uint32_t configuration_at(cycle_chain *c, configuration_key key, const uint32_t *counters,
                                 double reach) {
  const double negligible = 1e-9;
  const xy_automaton *automaton = c->model->schema->types.at[key.type].automaton;
  key.context = c->estimator->remember(c->estimator->self, automaton, key.state, key.context);
  c->key.length = 0;
  xy_put(&c->key, XY_KEY(key));
  for (uint32_t i = 0; i < automaton->counters.count; i++)
    xy_put_bytes(&c->key, &(uint32_t){counters ? counters[i] : 0}, sizeof(uint32_t));
  uint32_t number = xy_table_add(&c->keys, xy_buffer_text(&c->key), NULL);
  XY_COVER(c->pool, c->configurations, number);
  if (reach > XY_MAX(c->configurations.at[number].reach, negligible)) {
    c->configurations.at[number].reach = reach;
    xy_heap_push(c->pool, &c->pending, reach, number);
  }
  return number;
}

static uint32_t start_of_child(cycle_chain *c, uint32_t parent, const xy_transition *transition) {
  const xy_schema *schema = c->model->schema;
  uint32_t label = parent == schema->document ? XY_NONE : schema->types.at[parent].label;
  return configuration_at(c, (configuration_key){xy_context_under(label), transition->child, 0},
                          NULL, 1);
}

static void add_entries(cycle_chain *c) {
  for (uint32_t type = 0; type < c->model->schema->types.count; type++) {
    const uint64_t *taken = c->model->taken[type];
    const xy_automaton *automaton = c->model->schema->types.at[type].automaton;
    for (uint32_t i = 0; taken && i < automaton->transitions.count; i++) {
      if (taken[i] == 0 || !opens_member(c, &automaton->transitions.at[i]))
        continue;
      uint32_t start = start_of_child(c, type, &automaton->transitions.at[i]);
      if (!xy_indices_contain(&c->cycle->types, type))
        c->configurations.at[start].entries += (double)taken[i];
      c->corpus_elements += (double)taken[i];
    }
  }
}

static void expand(cycle_chain *c, uint32_t number) {
  xy_text bytes = xy_table_key(&c->keys, number);
  configuration_key key;
  memcpy(&key, bytes.at, sizeof key);
  const xy_automaton *automaton = c->model->schema->types.at[key.type].automaton;
  const xy_state *state = &automaton->states.at[key.state];
  size_t counter_bytes = bytes.length - sizeof key;
  uint32_t *counters = xy_copy(c->pool, bytes.at + sizeof key, counter_bytes, 1);
  uint32_t *after = xy_alloc(c->pool, counter_bytes, 1);
  double *shares = XY_NEW(c->pool, double, state->count);
  c->estimator->weigh(c->estimator->self, automaton, key.state, &key.context, shares);

  /* As in a generator, the options are equally likely when the counters leave none with a chance.
   */
  const xy_transition *options = automaton->transitions.at + state->first;
  double total = 0, allowed = 0;
  for (uint32_t i = 0; i < state->count; i++) {
    bool is_allowed = xy_counters_allow(automaton, &options[i], counters);
    total += is_allowed ? shares[i] : 0;
    allowed += is_allowed;
  }
  uint32_t first = c->moves.count;
  for (uint32_t i = 0; i < state->count; i++) {
    move m = {XY_NONE, XY_NONE, total > 0 ? shares[i] / total : 1 / allowed};
    if (m.weight == 0 || !xy_counters_allow(automaton, &options[i], counters))
      continue;
    memcpy(after, counters, counter_bytes);
    xy_counters_update(automaton, &options[i], after);
    configuration_key next = {xy_context_after(key.context, automaton, &options[i]), key.type,
                              options[i].target};
    if (options[i].kind != XY_END)
      m.next = configuration_at(c, next, after, c->configurations.at[number].reach * m.weight);
    if (opens_member(c, &options[i]))
      m.child = start_of_child(c, key.type, &options[i]);
    XY_PUSH(c->pool, c->moves, m);
  }
  c->configurations.at[number].first = first;
  c->configurations.at[number].count = c->moves.count - first;
  xy_release(shares);
  xy_release(after);
  xy_release(counters);
}

/* The likeliest configurations come first. One that there is no room for ends its element. */
static void explore(cycle_chain *c) {
  add_entries(c);
  while (c->pending.count > 0 && c->moves.count < XY_MAX_CYCLE_MOVES) {
    uint32_t next = xy_heap_pop(&c->pending).item;
    if (c->configurations.at[next].count == 0)
      expand(c, next);
  }
}

static double weight_under(const move *m, double factor) {
  return m->child == XY_NONE ? m->weight : m->weight * factor;
}

/* The expected number of the cycle's elements as a multiple of the corpus's. May be INFINITY. */
static double growth_under(const cycle_chain *c, double factor) {
  xy_equations system = {.pool = xy_pool_new(c->pool)};
  for (uint32_t number = 0; number < c->configurations.count; number++) {
    const move *first = c->moves.at + c->configurations.at[number].first,
               *end = first + c->configurations.at[number].count;
    double total = 0;
    for (const move *m = first; m < end; m++)
      total += weight_under(m, factor);
    for (const move *m = first; m < end; m++) {
      double probability = weight_under(m, factor) / total;
      if (m->next != XY_NONE)
        xy_equations_add(&system, number, probability, m->next, XY_NONE);
      if (m->child != XY_NONE) {
        xy_equations_add(&system, number, probability, XY_NONE, XY_NONE);
        xy_equations_add(&system, number, probability, m->child, XY_NONE);
      }
    }
  }
  /* For each configuration, how many more of the cycle's elements its element will hold. */
  const double *to_come = xy_equations_solve(&system, c->configurations.count);
  double elements = 0;
  for (uint32_t number = 0; number < c->configurations.count; number++)
    if (c->configurations.at[number].entries > 0)
      elements += c->configurations.at[number].entries * (1 + to_come[number]);
  xy_pool_free(system.pool);
  return elements / c->corpus_elements;
}

/* Bisects the factor's logarithm. A chain that was cut short underestimates its size, and so is
 * never made to grow. */
static double find_factor(const cycle_chain *c, bool must_be_slight) {
  enum { MOST_TRIES = 50 };
  const double near_enough = 0.05, close = 0.02, slight_factor = 1.25, slight_growth = 2;
  double growth = growth_under(c, 1);
  bool is_large = growth > 1;
  if (fabs(growth - 1) <= near_enough || (!is_large && c->pending.count > 0))
    return 1;
  double bound = must_be_slight && fmax(growth, 1 / growth) > slight_growth ? slight_factor : 1e4;
  double small = is_large ? 1 / bound : 1, large = is_large ? 1 : bound;
  if ((growth_under(c, is_large ? small : large) > 1) == is_large)
    return 0;
  for (unsigned tries = 0; tries < MOST_TRIES; tries++) {
    double middle = sqrt(small * large);
    growth = growth_under(c, middle);
    if (fabs(growth - 1) <= close)
      return middle;
    *(growth < 1 ? &small : &large) = middle;
  }
  return small;
}

double xy_cycle_factor(xy_pool *pool, const xy_model *model, const xy_cycle *cycle,
                       const xy_estimator *estimator, bool must_be_slight) {
  xy_pool *scratch = xy_pool_new(pool);
  cycle_chain c = {
      scratch, model, cycle, estimator, xy_table_in(scratch), .key = {.pool = scratch}};
  explore(&c);
  double factor = find_factor(&c, must_be_slight);
  xy_pool_free(scratch);
  return factor;
}
