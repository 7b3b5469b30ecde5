#include "constraint/continuation/cache.h"

#include "constraint/continuation/barrier.h"
#include "schema/cost.h"

enum { MOST_WITNESSES = 8, MOST_PUMPINGS = 6, MOST_REMEMBERED = 1 << 18, FEWEST_ROUNDS = 3 };

/* The leaves and elements that a flow adds. In a network that ignores depth, `height` and
 * `recursions` together bound the levels that it needs. */
typedef struct {
  uint64_t *leaves; /* NULL for no flow */
  uint64_t elements, height, recursions;
  bool is_known;
} yield;

typedef struct {
  yield base;
  bool ignores_depth;
  bool *is_visited; /* for each junction */
  yield *pumps;     /* for each bound */
  /* For each counter of each open element: how many more laps of its repeat in progress this
   * witness can account for. */
  XY_VECTOR(xy_laps) laps;
} witness;

typedef struct {
  witness *witnesses[MOST_WITNESSES];
  uint32_t count;           /* of all it has had; the newest replace the oldest */
  uint32_t too_large_count; /* solver calls made because a witness had too many elements */
} witness_list;

struct xy_solver_cache {
  xy_pool *pool, *memory; /* the second is dropped when it has grown too large */
  xy_constraints *constraints;
  xy_outlooks *outlooks;
  xy_solver *solver;
  signed char *is_recursive; /* for each place: 1, -1, or 0 until it is known */
  bool *needs_count;         /* for each set: does its count matter, beyond being 0 or not? */

  xy_barriers *barriers;
  xy_table opening_keys, counter_keys,
      refusals; /* keyed by the open elements; plus counters; plus tallies */
  XY_VECTOR(witness_list) witness_lists;
  XY_VECTOR(witness *) latest; /* for each of `counter_keys`: a list is too short for one per lap */
  uint32_t witness_count;
  xy_counts refused_up_to; /* for each refusal, the most elements that do not suffice */

  const xy_openings *openings; /* of the question in hand */
  uint64_t headroom;
  xy_tally *trial;
  xy_buffer key;
};

static void forget(xy_solver_cache *cache) {
  xy_pool_free(cache->memory);
  cache->memory = xy_pool_new(cache->pool);
  cache->barriers = xy_barriers_new(cache->memory, cache->constraints, cache->solver);
  cache->opening_keys = cache->counter_keys = cache->refusals = xy_table_in(cache->memory);
  memset(&cache->witness_lists, 0, sizeof cache->witness_lists);
  memset(&cache->latest, 0, sizeof cache->latest);
  cache->witness_count = 0;
  cache->refused_up_to = (xy_counts){0};
}

xy_solver_cache *xy_solver_cache_new(xy_pool *pool, xy_constraints *c, xy_outlooks *outlooks) {
  xy_solver_cache *cache = XY_NEW(pool, xy_solver_cache, 1);
  *cache = (xy_solver_cache){pool, NULL, c, outlooks, xy_solver_new(pool), .key = {.pool = pool}};
  cache->is_recursive = XY_NEW(pool, signed char, c->places.count);
  cache->needs_count = XY_NEW(pool, bool, c->sets.count);
  cache->trial = XY_NEW(pool, xy_tally, c->sets.count);
  XY_EACH (bound, c->bounds)
    if (c->sets.at[bound->lower].is_key)
      cache->needs_count[bound->lower] = cache->needs_count[bound->upper] = true;
  forget(cache);
  return cache;
}

uint64_t xy_solver_cache_solver_calls(const xy_solver_cache *cache) {
  return xy_solver_calls(cache->solver);
}

static bool is_recursive(xy_solver_cache *cache, uint32_t place) {
  if (cache->is_recursive[place])
    return cache->is_recursive[place] > 0;
  bool *is_below = XY_NEW(cache->pool, bool, cache->constraints->places.count);
  xy_indices pending = {0};
  for (XY_PUSH(cache->pool, pending, place); pending.count > 0;) {
    const xy_indices *children =
        &cache->constraints->places.at[pending.at[--pending.count]].children;
    XY_EACH (child, *children) {
      if (!is_below[*child])
        XY_PUSH(cache->pool, pending, *child);
      is_below[*child] = true;
    }
  }
  cache->is_recursive[place] = is_below[place] ? 1 : -1;
  xy_release(is_below);
  xy_release(pending.at);
  return cache->is_recursive[place] > 0;
}

static yield measure(xy_solver_cache *cache, const xy_flow_network *network, const uint64_t *flow) {
  yield made = {flow ? XY_NEW(cache->memory, uint64_t, cache->constraints->sets.count) : NULL,
                .is_known = true};
  for (uint32_t i = 0; flow && i < network->pipes.count; i++) {
    const xy_pipe *pipe = &network->pipes.at[i];
    made.elements = xy_sum(made.elements, xy_product(flow[i], pipe->elements));
    if (pipe->class != XY_NONE)
      XY_EACH (set, cache->constraints->classes.at[pipe->class].sets)
        made.leaves[*set] += flow[i];
    if (!network->ignores_depth || pipe->child == XY_NONE || flow[i] == 0)
      continue;
    made.height++;
    if (is_recursive(cache, network->junctions.at[pipe->child].place))
      made.recursions = xy_sum(made.recursions, flow[i]);
  }
  return made;
}

static bool build(xy_solver_cache *cache, xy_flow_network *network, bool ignores_depth,
                  xy_error *error) {
  *network = (xy_flow_network){xy_pool_new(cache->pool), cache->constraints, cache->openings,
                               .ignores_depth = ignores_depth};
  return xy_flow_network_build(network, cache->outlooks, error);
}

static yield measure_pump(xy_solver_cache *cache, const xy_flow_network *network,
                          const uint64_t *flow, const xy_bound *bound) {
  yield pump = measure(cache, network, flow);
  if (pump.leaves)
    xy_barriers_note_rate(
        cache->barriers, (uint32_t)(bound - cache->constraints->bounds.at),
        (xy_rate){pump.elements, pump.leaves[bound->upper] - pump.leaves[bound->lower]});
  return pump;
}

static const yield *pump_for(xy_solver_cache *cache, witness *w, const xy_bound *bound,
                             xy_error *error) {
  yield *pump = &w->pumps[bound - cache->constraints->bounds.at];
  if (pump->is_known)
    return pump;
  xy_flow_network network;
  uint64_t *flow;
  bool ok = build(cache, &network, w->ignores_depth, error) &&
            xy_solve_pump(cache->solver, &network, w->is_visited, NULL, *bound, &flow, error);
  if (ok)
    *pump = measure_pump(cache, &network, flow, bound);
  xy_pool_free(network.pool);
  return ok ? pump : NULL;
}

static void add_yield(xy_solver_cache *cache, yield *total, const yield *part, uint64_t rounds) {
  for (uint32_t set = 0; set < cache->constraints->sets.count; set++)
    cache->trial[set].leaves =
        xy_sum(cache->trial[set].leaves, xy_product(rounds, part->leaves[set]));
  total->elements = xy_sum(total->elements, xy_product(rounds, part->elements));
  total->height = xy_sum(total->height + part->height, xy_product(rounds, part->recursions));
}

static bool fits_counters(const xy_solver_cache *cache, const witness *w) {
  const xy_laps *taken = w->laps.at;
  XY_EACH (opening, *cache->openings) {
    for (uint32_t k = 0; k < opening->outlook->automaton->counters.count; k++, taken++) {
      xy_laps left = xy_laps_left(cache->openings, opening->outlook, w->ignores_depth, k);
      if (taken->most < left.fewest || taken->fewest > left.most)
        return false;
    }
  }
  return true;
}

/* Applies a witness to the tallies, with pumps for the bounds that stay broken. Sets `elements`
 * to the size of the result, or to XY_INFINITE when it is not valid or is too deep. */
static bool apply_witness(xy_solver_cache *cache, witness *w, const xy_tally *tallies,
                          uint64_t *elements, xy_error *error) {
  const xy_constraints *c = cache->constraints;
  memcpy(cache->trial, tallies, c->sets.count * sizeof *tallies);
  yield total = {0};
  add_yield(cache, &total, &w->base, 1);
  *elements = XY_INFINITE;
  if (!fits_counters(cache, w))
    return true;
  const xy_bound *bound;
  for (unsigned pumpings = 0; (bound = xy_broken_bound(c, cache->trial)); pumpings++) {
    const xy_set *lower = &c->sets.at[bound->lower], *upper = &c->sets.at[bound->upper];
    uint64_t needed = xy_fewest_values(lower, &cache->trial[bound->lower]);
    if (pumpings == MOST_PUMPINGS || needed > upper->capacity || needed < 2)
      return true;
    const yield *pump = pump_for(cache, w, bound, error);
    if (!pump || !pump->leaves)
      return pump != NULL;
    uint64_t gain = pump->leaves[bound->upper] - pump->leaves[bound->lower];
    add_yield(cache, &total, pump,
              (needed - xy_most_values(upper, &cache->trial[bound->upper]) + gain - 1) / gain);
  }
  if (!w->ignores_depth || total.height <= cache->headroom)
    *elements = total.elements;
  return true;
}

/* How many of a flow's laps of one counter can belong to repeats already in progress, once the
 * runs that the flow starts have had theirs. False when it has too few laps for those runs. */
static bool count_laps(const xy_flow_network *network, const uint64_t *flow, uint32_t junction,
                       uint32_t index, xy_laps *left) {
  const xy_counter *counter = &xy_junction_automaton(network, junction)->counters.at[index];
  uint64_t laps = 0, runs = 0;
  for (uint32_t i = 0; i < network->pipes.count; i++) {
    bool is_lap, is_run;
    xy_pipe_laps(network, i, junction, index, &is_lap, &is_run);
    laps = xy_sum(laps, is_lap ? flow[i] : 0);
    runs = xy_sum(runs, is_run ? flow[i] : 0);
  }
  uint64_t room = counter->max == XY_UNBOUNDED ? XY_INFINITE : xy_product(runs, counter->max);
  uint64_t due = xy_product(runs, counter->min);
  *left = (xy_laps){laps - XY_MIN(laps, room), laps - XY_MIN(laps, due)};
  return laps >= due;
}

static witness *new_witness(xy_solver_cache *cache, const xy_flow_network *network,
                            const uint64_t *flow) {
  witness *w = XY_NEW(cache->memory, witness, 1);
  cache->witness_count++;
  *w = (witness){measure(cache, network, flow), network->ignores_depth,
                 XY_NEW(cache->memory, bool, network->junctions.count),
                 .pumps = XY_NEW(cache->memory, yield, cache->constraints->bounds.count)};
  for (uint32_t i = 0; i < network->pipes.count; i++)
    w->is_visited[network->pipes.at[i].from] |= flow[i] > 0;
  XY_EACH (junction, network->supplied) {
    for (uint32_t k = 0; k < xy_junction_automaton(network, *junction)->counters.count; k++) {
      XY_PUSH(cache->memory, w->laps, (xy_laps){0});
      count_laps(network, flow, *junction, k, &XY_LAST(w->laps));
    }
  }
  return w;
}

/* Does the flow respect the counters of the repeats that it starts? Those already in progress
 * are checked by fits_counters. */
static bool keeps_counters(const xy_flow_network *network, const uint64_t *flow) {
  for (uint32_t i = 0; i < network->junctions.count; i++) {
    const xy_junction *junction = &network->junctions.at[i];
    if (junction->state != 0 && !xy_indices_contain(&network->supplied, i))
      continue;
    xy_laps left;
    for (uint32_t k = 0; k < xy_junction_automaton(network, i)->counters.count; k++)
      if (!count_laps(network, flow, i, k, &left) || (!junction->is_apart && left.fewest > 0))
        return false;
  }
  return true;
}

/* Subtracts from the flow as many rounds of a pump as leave every used pipe in use, so that it
 * stays connected. Returns that pump, or NULL. This only improves the cache, so a solver that
 * gives up is no error. */
static const uint64_t *subtract_pump(xy_solver_cache *cache, const xy_flow_network *network,
                                     const witness *w, uint64_t *flow, xy_bound bound) {
  bool *is_shut = XY_NEW(network->pool, bool, network->pipes.count);
  for (uint32_t i = 0; i < network->pipes.count; i++)
    is_shut[i] = flow[i] < FEWEST_ROUNDS;
  uint64_t *pump, rounds = XY_INFINITE;
  xy_error ignored;
  if (!xy_solve_pump(cache->solver, network, w->is_visited, is_shut, bound, &pump, &ignored) ||
      !pump)
    return NULL;
  for (uint32_t i = 0; i < network->pipes.count; i++)
    if (pump[i] > 0)
      rounds = XY_MIN(rounds, (flow[i] - 1) / pump[i]);
  for (uint32_t i = 0; i < network->pipes.count; i++)
    flow[i] -= rounds * pump[i];
  return pump;
}

static void store_witness(witness_list *known, witness *w) {
  known->witnesses[known->count++ % MOST_WITNESSES] = w;
}

/* A witness that just fits the limit on elements is too large one step later. So this stores a
 * copy with its loops taken out and kept as pumps, which can be repeated as often as a later
 * question needs. */
static void store_without_loops(xy_solver_cache *cache, witness_list *known,
                                const xy_flow_network *network, const witness *w, uint64_t *flow) {
  const xy_constraints *c = cache->constraints;
  yield *pumps = NULL;
  XY_EACH (bound, c->bounds) {
    bool is_pumped =
        c->sets.at[bound->lower].is_key &&
        w->base.leaves[bound->upper] >= xy_sum(w->base.leaves[bound->lower], FEWEST_ROUNDS);
    const uint64_t *pump = is_pumped ? subtract_pump(cache, network, w, flow, *bound) : NULL;
    if (!pump)
      continue;
    pumps = pumps ? pumps : XY_NEW(cache->memory, yield, c->bounds.count);
    pumps[bound - c->bounds.at] = measure_pump(cache, network, pump, bound);
  }
  if (!pumps || !keeps_counters(network, flow))
    return;
  witness *lean = new_witness(cache, network, flow);
  lean->pumps = pumps;
  store_witness(known, lean);
}

static bool is_within_depth(const xy_solver_cache *cache, const witness *w) {
  return !w->ignores_depth || xy_sum(w->base.height, w->base.recursions) <= cache->headroom;
}

typedef struct {
  witness_list *known;
  const xy_tally *tallies;
  uint64_t most;
  bool is_tight;    /* a witness would have served, but for its size */
  witness *found;   /* NULL for a "no" */
  uint64_t refused; /* after a "no", the most elements that are known not to suffice */
} question;

static bool complete(xy_solver_cache *cache, const xy_flow_network *network, question *q,
                     uint64_t most, uint64_t **flow, xy_error *error) {
  if (!xy_solve_completion(cache->solver, network, q->tallies, most, flow, error))
    return false;
  q->found = *flow ? new_witness(cache, network, *flow) : NULL;
  q->refused = most;
  if (!q->found)
    xy_barriers_learn(cache->barriers, network, q->tallies, most);
  return true;
}

static bool solve(xy_solver_cache *cache, bool ignores_depth, question *q, xy_error *error) {
  xy_flow_network network;
  uint64_t *flow;
  bool ok = build(cache, &network, ignores_depth, error) &&
            complete(cache, &network, q, XY_INFINITE, &flow, error);
  if (ok && q->found && q->found->base.elements > q->most)
    ok = complete(cache, &network, q, q->most, &flow, error);
  if (ok && q->found && is_within_depth(cache, q->found)) {
    store_witness(q->known, q->found);
    /* Only the 1st, 2nd, 4th, ... time, so that it cannot double the solver calls where it does
     * not help. */
    q->known->too_large_count += q->is_tight;
    if (q->is_tight && (q->known->too_large_count & (q->known->too_large_count - 1)) == 0)
      store_without_loops(cache, q->known, &network, q->found, flow);
  }
  xy_pool_free(network.pool);
  return ok;
}

/* Starts `key`, and finds the witnesses for the open elements. Those that differ only in their
 * counters have the same network, and so share witnesses. */
static witness_list *find_witness_list(xy_solver_cache *cache) {
  uint32_t ample = xy_ample_depth(cache->constraints->schema);
  cache->headroom = XY_INFINITE;
  cache->key.length = 0;
  XY_EACH (opening, *cache->openings) {
    uint32_t levels = opening->outlook->levels;
    xy_junction start = {opening->outlook->place, opening->outlook->state, levels, false};
    xy_put(&cache->key, XY_KEY(start));
    xy_put(&cache->key, XY_KEY(opening->count));
    if (levels != XY_ANY_DEPTH)
      cache->headroom = XY_MIN(cache->headroom, levels - XY_MIN(levels, ample));
  }
  uint32_t number = xy_table_add(&cache->opening_keys, xy_buffer_text(&cache->key), NULL);
  XY_COVER(cache->memory, cache->witness_lists, number);
  return &cache->witness_lists.at[number];
}

/* When no domain can run out, only the differences between counts matter: 7 Heads and 5 Names
 * get the same answer as 3 and 1. Returns how much can be taken off all counts without leaving a
 * set empty. */
static uint64_t common_excess(const xy_solver_cache *cache, const xy_tally *tallies) {
  uint64_t least = XY_INFINITE;
  for (uint32_t set = 0; set < cache->constraints->sets.count; set++) {
    if (!cache->needs_count[set])
      continue;
    bool is_bounded = cache->constraints->sets.at[set].capacity != XY_INFINITE;
    least = XY_MIN(least, is_bounded ? 0 : tallies[set].leaves - tallies[set].repeated);
  }
  return least - (least > 0);
}

/* Extends `key` by the counters, and finds the latest witness for exactly those. */
static witness **find_latest(xy_solver_cache *cache) {
  XY_EACH (opening, *cache->openings)
    xy_put(&cache->key, XY_KEY(opening->outlook->number));
  uint32_t number = xy_table_add(&cache->counter_keys, xy_buffer_text(&cache->key), NULL);
  XY_COVER(cache->memory, cache->latest, number);
  return &cache->latest.at[number];
}

/* Extends `key` further, by as much of the tallies as can change the answer. */
static void describe_tallies(xy_solver_cache *cache, const xy_tally *tallies) {
  uint64_t excess = common_excess(cache, tallies);
  bool is_annotated = false;
  for (uint32_t set = 0; set < cache->constraints->sets.count; set++)
    is_annotated |= tallies[set].fresh > 0;
  for (uint32_t set = 0; set < cache->constraints->sets.count; set++) {
    xy_tally tally = tallies[set];
    if (!is_annotated)
      tally.leaves = cache->needs_count[set] ? tally.leaves - excess : tally.leaves > 0;
    if (cache->constraints->sets.at[set].is_counted)
      xy_put(&cache->key, XY_KEY(tally));
  }
}

/* Sets `elements` if the stored witness answers the question, and else makes it XY_INFINITE. */
static bool try_witness(xy_solver_cache *cache, question *q, witness *w, uint64_t *elements,
                        xy_error *error) {
  uint64_t needed;
  if (!apply_witness(cache, w, q->tallies, &needed, error))
    return false;
  q->is_tight |= needed != XY_INFINITE && needed > q->most;
  *elements = needed <= q->most ? needed : XY_INFINITE;
  return true;
}

static bool is_refused(xy_solver_cache *cache, const question *q) {
  describe_tallies(cache, q->tallies);
  uint32_t refusal = xy_table_find(&cache->refusals, xy_buffer_text(&cache->key));
  return (refusal != XY_NONE && q->most <= cache->refused_up_to.at[refusal]) ||
         xy_barriers_refuse(cache->barriers, cache->openings, q->tallies, q->most);
}

bool xy_solver_cache_ask(xy_solver_cache *cache, const xy_openings *openings,
                         const xy_tally *tallies, uint64_t most, uint64_t *elements,
                         xy_error *error) {
  if (cache->witness_count + cache->latest.count + cache->refused_up_to.count > MOST_REMEMBERED)
    forget(cache);
  cache->openings = openings;
  witness_list *known = find_witness_list(cache);
  question q = {known, tallies, .most = most};
  *elements = XY_INFINITE;
  for (uint32_t i = known->count; i-- > known->count - XY_MIN(known->count, MOST_WITNESSES);) {
    if (!try_witness(cache, &q, known->witnesses[i % MOST_WITNESSES], elements, error))
      return false;
    if (*elements != XY_INFINITE)
      return true;
  }
  witness **latest = find_latest(cache);
  if (*latest && !try_witness(cache, &q, *latest, elements, error))
    return false;
  if (*elements != XY_INFINITE || is_refused(cache, &q))
    return true;

  /* The network needs a copy of each state for each depth, so first try without the depth limit. */
  if (!solve(cache, cache->headroom > 0, &q, error) ||
      (q.found && !is_within_depth(cache, q.found) && !solve(cache, false, &q, error)))
    return false;
  if (q.found) {
    *latest = q.found;
    *elements = q.found->base.elements;
    return true;
  }
  uint32_t refusal = xy_table_add(&cache->refusals, xy_buffer_text(&cache->key), NULL);
  XY_COVER(cache->memory, cache->refused_up_to, refusal);
  cache->refused_up_to.at[refusal] = q.refused;
  return true;
}
