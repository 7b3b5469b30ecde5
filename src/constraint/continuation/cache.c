#include "constraint/continuation/cache.h"

#include "constraint/continuation/barrier.h"
#include "schema/cost.h"

enum { MOST_WITNESSES = 8, MOST_PUMPINGS = 6, MOST_REMEMBERED = 1 << 18, FEWEST_ROUNDS = 3 };

/* What a flow adds. In a network that ignores depth, `height` bounds the levels that it takes. */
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
  /* For each counter of each opening: what its running repeats could take. */
  XY_VECTOR(xy_laps) laps;
} witness;

typedef struct {
  witness *witnesses[MOST_WITNESSES];
  uint32_t count;    /* of all it has had; the newest replace the oldest */
  uint32_t squeezes; /* questions that went to the solver for want of a smaller one */
} dossier;

struct xy_solver_cache {
  xy_pool *pool, *memory; /* the second is dropped when it has grown too large */
  xy_constraints *constraints;
  xy_outlooks *outlooks;
  xy_solver *solver;
  signed char *is_recursive; /* for each place: 1, -1, or 0 until it is known */
  bool *is_magnitude;        /* for each set: does more matter than whether it has a leaf? */

  xy_barriers *barriers;
  xy_table signatures, stances, refusals; /* openings; with their counters; with the tallies */
  XY_VECTOR(dossier) dossiers;
  XY_VECTOR(witness *) latest; /* for each stance, since a dossier cannot hold one for each lap */
  uint32_t witness_count;
  xy_counts refused_up_to; /* for each refusal, the most elements that do not suffice */

  const xy_openings *openings; /* of the question in hand */
  uint64_t headroom;
  xy_tally *trial;
  xy_buffer key;
};

static void forget(xy_solver_cache *o) {
  xy_pool_free(o->memory);
  o->memory = xy_pool_new(o->pool);
  o->barriers = xy_barriers_new(o->memory, o->constraints, o->solver);
  o->signatures = o->stances = o->refusals = xy_table_in(o->memory);
  memset(&o->dossiers, 0, sizeof o->dossiers);
  memset(&o->latest, 0, sizeof o->latest);
  o->witness_count = 0;
  o->refused_up_to = (xy_counts){0};
}

xy_solver_cache *xy_solver_cache_new(xy_pool *pool, xy_constraints *c, xy_outlooks *outlooks) {
  xy_solver_cache *o = XY_NEW(pool, xy_solver_cache, 1);
  *o = (xy_solver_cache){pool, NULL, c, outlooks, xy_solver_new(pool), .key = {.pool = pool}};
  o->is_recursive = XY_NEW(pool, signed char, c->places.count);
  o->is_magnitude = XY_NEW(pool, bool, c->sets.count);
  o->trial = XY_NEW(pool, xy_tally, c->sets.count);
  XY_EACH (bound, c->bounds)
    if (c->sets.at[bound->lower].is_key)
      o->is_magnitude[bound->lower] = o->is_magnitude[bound->upper] = true;
  forget(o);
  return o;
}

uint64_t xy_solver_cache_solver_calls(const xy_solver_cache *oracle) {
  return xy_solver_calls(oracle->solver);
}

static bool is_recursive(xy_solver_cache *o, uint32_t place) {
  if (o->is_recursive[place])
    return o->is_recursive[place] > 0;
  bool *is_below = XY_NEW(o->pool, bool, o->constraints->places.count);
  xy_indices pending = {0};
  for (XY_PUSH(o->pool, pending, place); pending.count > 0;) {
    const xy_indices *children = &o->constraints->places.at[pending.at[--pending.count]].children;
    XY_EACH (child, *children) {
      if (!is_below[*child])
        XY_PUSH(o->pool, pending, *child);
      is_below[*child] = true;
    }
  }
  o->is_recursive[place] = is_below[place] ? 1 : -1;
  xy_release(is_below);
  xy_release(pending.at);
  return o->is_recursive[place] > 0;
}

static yield measure(xy_solver_cache *o, const xy_flow_network *network, const uint64_t *flow) {
  yield made = {flow ? XY_NEW(o->memory, uint64_t, o->constraints->sets.count) : NULL,
                .is_known = true};
  for (uint32_t i = 0; flow && i < network->pipes.count; i++) {
    const xy_pipe *pipe = &network->pipes.at[i];
    made.elements = xy_sum(made.elements, xy_product(flow[i], pipe->elements));
    if (pipe->class != XY_NONE)
      XY_EACH (set, o->constraints->classes.at[pipe->class].sets)
        made.leaves[*set] += flow[i];
    if (!network->ignores_depth || pipe->child == XY_NONE || flow[i] == 0)
      continue;
    made.height++;
    if (is_recursive(o, network->junctions.at[pipe->child].place))
      made.recursions = xy_sum(made.recursions, flow[i]);
  }
  return made;
}

static bool build(xy_solver_cache *o, xy_flow_network *network, bool ignores_depth,
                  xy_error *error) {
  *network = (xy_flow_network){xy_pool_new(o->pool), o->constraints, o->openings,
                               .ignores_depth = ignores_depth};
  return xy_flow_network_build(network, o->outlooks, error);
}

static yield measure_pump(xy_solver_cache *o, const xy_flow_network *network, const uint64_t *flow,
                          const xy_bound *bound) {
  yield pump = measure(o, network, flow);
  if (pump.leaves)
    xy_barriers_note_rate(
        o->barriers, (uint32_t)(bound - o->constraints->bounds.at),
        (xy_rate){pump.elements, pump.leaves[bound->upper] - pump.leaves[bound->lower]});
  return pump;
}

static const yield *pump_for(xy_solver_cache *o, witness *w, const xy_bound *bound,
                             xy_error *error) {
  yield *pump = &w->pumps[bound - o->constraints->bounds.at];
  if (pump->is_known)
    return pump;
  xy_flow_network network;
  uint64_t *flow;
  bool ok = build(o, &network, w->ignores_depth, error) &&
            xy_solve_pump(o->solver, &network, w->is_visited, NULL, *bound, &flow, error);
  if (ok)
    *pump = measure_pump(o, &network, flow, bound);
  xy_pool_free(network.pool);
  return ok ? pump : NULL;
}

static void add_yield(xy_solver_cache *o, yield *total, const yield *part, uint64_t rounds) {
  for (uint32_t set = 0; set < o->constraints->sets.count; set++)
    o->trial[set].leaves = xy_sum(o->trial[set].leaves, xy_product(rounds, part->leaves[set]));
  total->elements = xy_sum(total->elements, xy_product(rounds, part->elements));
  total->height = xy_sum(total->height + part->height, xy_product(rounds, part->recursions));
}

static bool fits_counters(const xy_solver_cache *o, const witness *w) {
  const xy_laps *taken = w->laps.at;
  XY_EACH (opening, *o->openings) {
    for (uint32_t k = 0; k < opening->outlook->automaton->counters.count; k++, taken++) {
      xy_laps left = xy_laps_left(o->openings, opening->outlook, w->ignores_depth, k);
      if (taken->most < left.fewest || taken->fewest > left.most)
        return false;
    }
  }
  return true;
}

/* Sets `elements` to XY_INFINITE when the witness does not serve. */
static bool consult(xy_solver_cache *o, witness *w, const xy_tally *tallies, uint64_t *elements,
                    xy_error *error) {
  const xy_constraints *c = o->constraints;
  memcpy(o->trial, tallies, c->sets.count * sizeof *tallies);
  yield total = {0};
  add_yield(o, &total, &w->base, 1);
  *elements = XY_INFINITE;
  if (!fits_counters(o, w))
    return true;
  const xy_bound *bound;
  for (unsigned pumpings = 0; (bound = xy_broken_bound(c, o->trial)); pumpings++) {
    const xy_set *lower = &c->sets.at[bound->lower], *upper = &c->sets.at[bound->upper];
    uint64_t needed = xy_fewest_values(lower, &o->trial[bound->lower]);
    if (pumpings == MOST_PUMPINGS || needed > upper->capacity || needed < 2)
      return true;
    const yield *pump = pump_for(o, w, bound, error);
    if (!pump || !pump->leaves)
      return pump != NULL;
    uint64_t gain = pump->leaves[bound->upper] - pump->leaves[bound->lower];
    add_yield(o, &total, pump,
              (needed - xy_most_values(upper, &o->trial[bound->upper]) + gain - 1) / gain);
  }
  if (!w->ignores_depth || total.height <= o->headroom)
    *elements = total.elements;
  return true;
}

/* The laps that a flow leaves to running repeats, once the runs that it starts have had theirs.
 * False when it has too few for those. */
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

static witness *new_witness(xy_solver_cache *o, const xy_flow_network *network,
                            const uint64_t *flow) {
  witness *w = XY_NEW(o->memory, witness, 1);
  o->witness_count++;
  *w = (witness){measure(o, network, flow), network->ignores_depth,
                 XY_NEW(o->memory, bool, network->junctions.count),
                 .pumps = XY_NEW(o->memory, yield, o->constraints->bounds.count)};
  for (uint32_t i = 0; i < network->pipes.count; i++)
    w->is_visited[network->pipes.at[i].from] |= flow[i] > 0;
  XY_EACH (junction, network->supplied) {
    for (uint32_t k = 0; k < xy_junction_automaton(network, *junction)->counters.count; k++) {
      XY_PUSH(o->memory, w->laps, (xy_laps){0});
      count_laps(network, flow, *junction, k, &XY_LAST(w->laps));
    }
  }
  return w;
}

/* What the open elements' running repeats can take is left to fits_counters. */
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

/* Takes from the flow as many rounds of a pump as leave every pipe in use, and so connected.
 * Returns that pump, or NULL. The question has its answer, so the solver may give up without harm.
 */
static const uint64_t *unwind(xy_solver_cache *o, const xy_flow_network *network, const witness *w,
                              uint64_t *flow, xy_bound bound) {
  bool *is_shut = XY_NEW(network->pool, bool, network->pipes.count);
  for (uint32_t i = 0; i < network->pipes.count; i++)
    is_shut[i] = flow[i] < FEWEST_ROUNDS;
  uint64_t *pump, rounds = XY_INFINITE;
  xy_error ignored;
  if (!xy_solve_pump(o->solver, network, w->is_visited, is_shut, bound, &pump, &ignored) || !pump)
    return NULL;
  for (uint32_t i = 0; i < network->pipes.count; i++)
    if (pump[i] > 0)
      rounds = XY_MIN(rounds, (flow[i] - 1) / pump[i]);
  for (uint32_t i = 0; i < network->pipes.count; i++)
    flow[i] -= rounds * pump[i];
  return pump;
}

static void file_witness(dossier *known, witness *w) {
  known->witnesses[known->count++ % MOST_WITNESSES] = w;
}

/* A witness that just fits a limit is too large one step later. Without its loops, which become its
 * pumps, it serves for as long as the walk goes round them. */
static void file_lean_witness(xy_solver_cache *o, dossier *known, const xy_flow_network *network,
                              const witness *w, uint64_t *flow) {
  const xy_constraints *c = o->constraints;
  yield *pumps = NULL;
  XY_EACH (bound, c->bounds) {
    bool is_pumped =
        c->sets.at[bound->lower].is_key &&
        w->base.leaves[bound->upper] >= xy_sum(w->base.leaves[bound->lower], FEWEST_ROUNDS);
    const uint64_t *pump = is_pumped ? unwind(o, network, w, flow, *bound) : NULL;
    if (!pump)
      continue;
    pumps = pumps ? pumps : XY_NEW(o->memory, yield, c->bounds.count);
    pumps[bound - c->bounds.at] = measure_pump(o, network, pump, bound);
  }
  if (!pumps || !keeps_counters(network, flow))
    return;
  witness *lean = new_witness(o, network, flow);
  lean->pumps = pumps;
  file_witness(known, lean);
}

static bool is_within_depth(const xy_solver_cache *o, const witness *w) {
  return !w->ignores_depth || xy_sum(w->base.height, w->base.recursions) <= o->headroom;
}

typedef struct {
  dossier *known;
  const xy_tally *tallies;
  uint64_t most;
  bool is_tight;    /* a witness would have served, but for its size */
  witness *found;   /* NULL for a "no", */
  uint64_t refused; /* and then the most elements that are known not to suffice */
} question;

static bool complete(xy_solver_cache *o, const xy_flow_network *network, question *q, uint64_t most,
                     uint64_t **flow, xy_error *error) {
  if (!xy_solve_completion(o->solver, network, q->tallies, most, flow, error))
    return false;
  q->found = *flow ? new_witness(o, network, *flow) : NULL;
  q->refused = most;
  if (!q->found)
    xy_barriers_learn(o->barriers, network, q->tallies, most);
  return true;
}

static bool solve(xy_solver_cache *o, bool ignores_depth, question *q, xy_error *error) {
  xy_flow_network network;
  uint64_t *flow;
  bool ok = build(o, &network, ignores_depth, error) &&
            complete(o, &network, q, XY_INFINITE, &flow, error);
  if (ok && q->found && q->found->base.elements > q->most)
    ok = complete(o, &network, q, q->most, &flow, error);
  if (ok && q->found && is_within_depth(o, q->found)) {
    file_witness(q->known, q->found);
    /* Where it does not help, trying ever more seldom keeps it from doubling the calls. */
    q->known->squeezes += q->is_tight;
    if (q->is_tight && (q->known->squeezes & (q->known->squeezes - 1)) == 0)
      file_lean_witness(o, q->known, &network, q->found, flow);
  }
  xy_pool_free(network.pool);
  return ok;
}

/* Openings that differ only in their counters have one network, and so share their witnesses. */
static dossier *open_dossier(xy_solver_cache *o) {
  uint32_t ample = xy_ample_depth(o->constraints->schema);
  o->headroom = XY_INFINITE;
  o->key.length = 0;
  XY_EACH (opening, *o->openings) {
    uint32_t levels = opening->outlook->levels;
    xy_junction start = {opening->outlook->place, opening->outlook->state, levels, false};
    xy_put(&o->key, XY_KEY(start));
    xy_put(&o->key, XY_KEY(opening->count));
    if (levels != XY_ANY_DEPTH)
      o->headroom = XY_MIN(o->headroom, levels - XY_MIN(levels, ample));
  }
  uint32_t number = xy_table_add(&o->signatures, xy_buffer_text(&o->key), NULL);
  XY_COVER(o->memory, o->dossiers, number);
  return &o->dossiers.at[number];
}

/* Where no domain can run out, only the differences between magnitudes matter. This is how far they
 * can all come down without leaving a set empty. */
static uint64_t common_excess(const xy_solver_cache *o, const xy_tally *tallies) {
  uint64_t least = XY_INFINITE;
  for (uint32_t set = 0; set < o->constraints->sets.count; set++) {
    if (!o->is_magnitude[set])
      continue;
    bool is_bounded = o->constraints->sets.at[set].capacity != XY_INFINITE;
    least = XY_MIN(least, is_bounded ? 0 : tallies[set].leaves - tallies[set].repeated);
  }
  return least - (least > 0);
}

/* Extends the key by the counters. */
static witness **open_stance(xy_solver_cache *o) {
  XY_EACH (opening, *o->openings)
    xy_put(&o->key, XY_KEY(opening->outlook->number));
  uint32_t number = xy_table_add(&o->stances, xy_buffer_text(&o->key), NULL);
  XY_COVER(o->memory, o->latest, number);
  return &o->latest.at[number];
}

/* Extends it again, by as much of the tallies as can change the answer. */
static void describe_tallies(xy_solver_cache *o, const xy_tally *tallies) {
  uint64_t excess = common_excess(o, tallies);
  bool is_annotated = false;
  for (uint32_t set = 0; set < o->constraints->sets.count; set++)
    is_annotated |= tallies[set].fresh > 0;
  for (uint32_t set = 0; set < o->constraints->sets.count; set++) {
    xy_tally tally = tallies[set];
    if (!is_annotated)
      tally.leaves = o->is_magnitude[set] ? tally.leaves - excess : tally.leaves > 0;
    if (o->constraints->sets.at[set].is_counted)
      xy_put(&o->key, XY_KEY(tally));
  }
}

/* Sets `elements` if a witness on file serves, and else leaves it infinite. */
static bool recall(xy_solver_cache *o, question *q, witness *w, uint64_t *elements,
                   xy_error *error) {
  uint64_t needed;
  if (!consult(o, w, q->tallies, &needed, error))
    return false;
  q->is_tight |= needed != XY_INFINITE && needed > q->most;
  *elements = needed <= q->most ? needed : XY_INFINITE;
  return true;
}

static bool is_refused(xy_solver_cache *o, const question *q) {
  describe_tallies(o, q->tallies);
  uint32_t refusal = xy_table_find(&o->refusals, xy_buffer_text(&o->key));
  return (refusal != XY_NONE && q->most <= o->refused_up_to.at[refusal]) ||
         xy_barriers_refuse(o->barriers, o->openings, q->tallies, q->most);
}

bool xy_solver_cache_ask(xy_solver_cache *o, const xy_openings *openings, const xy_tally *tallies,
                         uint64_t most, uint64_t *elements, xy_error *error) {
  if (o->witness_count + o->latest.count + o->refused_up_to.count > MOST_REMEMBERED)
    forget(o);
  o->openings = openings;
  dossier *known = open_dossier(o);
  question q = {known, tallies, .most = most};
  *elements = XY_INFINITE;
  for (uint32_t i = known->count; i-- > known->count - XY_MIN(known->count, MOST_WITNESSES);) {
    if (!recall(o, &q, known->witnesses[i % MOST_WITNESSES], elements, error))
      return false;
    if (*elements != XY_INFINITE)
      return true;
  }
  witness **latest = open_stance(o);
  if (*latest && !recall(o, &q, *latest, elements, error))
    return false;
  if (*elements != XY_INFINITE || is_refused(o, &q))
    return true;

  /* A far depth limit would multiply the network for nothing, so it is first left out. */
  if (!solve(o, o->headroom > 0, &q, error) ||
      (q.found && !is_within_depth(o, q.found) && !solve(o, false, &q, error)))
    return false;
  if (q.found) {
    *latest = q.found;
    *elements = q.found->base.elements;
    return true;
  }
  uint32_t refusal = xy_table_add(&o->refusals, xy_buffer_text(&o->key), NULL);
  XY_COVER(o->memory, o->refused_up_to, refusal);
  o->refused_up_to.at[refusal] = q.refused;
  return true;
}
