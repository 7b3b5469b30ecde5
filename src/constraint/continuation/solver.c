/* A flow must balance at every junction and keep within the counters' bounds. That alone allows
 * cycles that no open element leads to. So each solution is checked, and if it has such a cycle
 * the program is solved again with one more condition, a cut: any flow among those junctions
 * must be fed from outside them. */
#include "constraint/continuation/solver.h"

#include <z3.h>

#include "base/limits.h"

/* A context never frees its terms, so it is replaced after this many. */
enum { MOST_TERMS = 200000 };

struct xy_solver {
  Z3_context z3;
  Z3_solver goal;
  uint64_t terms, calls;
};

typedef XY_VECTOR(Z3_ast) terms;

typedef struct {
  const xy_flow_network *network;
  xy_pool *pool;
  Z3_context z3;
  Z3_solver goal;
  Z3_sort integer;
  bool is_supplied; /* false for a pump */
  Z3_ast *flow;
} program;

static void stop(void *memory) {
  xy_solver *solver = memory;
  if (solver->goal)
    Z3_solver_dec_ref(solver->z3, solver->goal);
  if (solver->z3)
    Z3_del_context(solver->z3);
  *solver = (xy_solver){.calls = solver->calls};
}

xy_solver *xy_solver_new(xy_pool *pool) {
  return xy_alloc_owner(pool, sizeof(xy_solver), stop);
}

uint64_t xy_solver_calls(const xy_solver *solver) {
  return solver->calls;
}

static void start(xy_solver *solver, xy_pool *pool) {
  Z3_config config = Z3_mk_config();
  solver->z3 = config ? Z3_mk_context(config) : NULL;
  Z3_del_config(config);
  if (!solver->z3)
    xy_pool_exhausted(pool);
  Z3_set_error_handler(solver->z3, NULL);
  solver->goal = Z3_mk_simple_solver(solver->z3);
  Z3_solver_inc_ref(solver->z3, solver->goal);
  Z3_params settings = Z3_mk_params(solver->z3);
  Z3_params_inc_ref(solver->z3, settings);
  Z3_params_set_uint(solver->z3, settings, Z3_mk_string_symbol(solver->z3, "rlimit"),
                     XY_MAX_SOLVER_EFFORT);
  /* Z3 would otherwise take Ctrl-C for itself, and answer "unknown". */
  Z3_params_set_bool(solver->z3, settings, Z3_mk_string_symbol(solver->z3, "ctrl_c"), false);
  Z3_solver_set_params(solver->z3, solver->goal, settings);
  Z3_params_dec_ref(solver->z3, settings);
}

static Z3_ast number(const program *p, uint64_t value) {
  return Z3_mk_unsigned_int64(p->z3, value, p->integer);
}

static Z3_ast times(const program *p, uint64_t factor, Z3_ast term) {
  return factor == 1 ? term : Z3_mk_mul(p->z3, 2, (Z3_ast[]){number(p, factor), term});
}

static Z3_ast plus(const program *p, Z3_ast term, uint64_t value) {
  return value == 0 ? term : Z3_mk_add(p->z3, 2, (Z3_ast[]){term, number(p, value)});
}

static Z3_ast sum(const program *p, const terms *parts) {
  return parts->count ? Z3_mk_add(p->z3, parts->count, parts->at) : number(p, 0);
}

static Z3_ast is_positive(const program *p, Z3_ast term) {
  return Z3_mk_ge(p->z3, term, number(p, 1));
}

static void require(const program *p, Z3_ast claim) {
  Z3_solver_assert(p->z3, p->goal, claim);
}

static void require_balance(const program *p) {
  const xy_flow_network *network = p->network;
  terms *in = XY_NEW(p->pool, terms, network->junctions.count);
  terms *out = XY_NEW(p->pool, terms, network->junctions.count);
  for (uint32_t i = 0; p->is_supplied && i < network->supplied.count; i++)
    XY_PUSH(p->pool, in[network->supplied.at[i]], number(p, network->openings->at[i].count));
  for (uint32_t i = 0; i < network->pipes.count; i++) {
    const xy_pipe *pipe = &network->pipes.at[i];
    XY_PUSH(p->pool, out[pipe->from], p->flow[i]);
    if (pipe->to != XY_NONE)
      XY_PUSH(p->pool, in[pipe->to], p->flow[i]);
    if (pipe->child != XY_NONE)
      XY_PUSH(p->pool, in[pipe->child], p->flow[i]);
  }
  for (uint32_t i = 0; i < network->junctions.count; i++)
    require(p, Z3_mk_eq(p->z3, sum(p, &in[i]), sum(p, &out[i])));
}

/* Laps can be shared out at will among the runs of a repeat, so only their totals are bounded. */
static void require_laps(const program *p, uint32_t junction, uint32_t index, xy_laps left) {
  const xy_counter *counter = &xy_junction_automaton(p->network, junction)->counters.at[index];
  terms laps = {0}, runs = {0};
  for (uint32_t i = 0; i < p->network->pipes.count; i++) {
    bool is_lap, is_run;
    xy_pipe_laps(p->network, i, junction, index, &is_lap, &is_run);
    if (is_lap)
      XY_PUSH(p->pool, laps, p->flow[i]);
    if (is_run)
      XY_PUSH(p->pool, runs, p->flow[i]);
  }
  require(p, Z3_mk_ge(p->z3, sum(p, &laps),
                      plus(p, times(p, counter->min, sum(p, &runs)), left.fewest)));
  if (counter->max != XY_UNBOUNDED)
    require(p, Z3_mk_le(p->z3, sum(p, &laps),
                        plus(p, times(p, counter->max, sum(p, &runs)), left.most)));
}

/* States the counters once for each group of junctions that differ only in state. The open
 * elements' junctions have the lowest numbers, so a group with `is_apart` is first met at one. */
static void require_counters(const program *p) {
  const xy_flow_network *network = p->network;
  const xy_outlook **opened = XY_NEW(p->pool, const xy_outlook *, network->junctions.count);
  for (uint32_t i = 0; p->is_supplied && i < network->supplied.count; i++)
    opened[network->supplied.at[i]] = network->openings->at[i].outlook;
  xy_table done = xy_table_in(p->pool);
  for (uint32_t i = 0; i < network->junctions.count; i++) {
    xy_junction element = network->junctions.at[i];
    element.state = 0;
    bool is_new;
    xy_table_add(&done, XY_KEY(element), &is_new);
    for (uint32_t k = 0; is_new && k < xy_junction_automaton(network, i)->counters.count; k++)
      require_laps(p, i, k,
                   opened[i] ? xy_laps_left(network->openings, opened[i], network->ignores_depth, k)
                             : (xy_laps){0});
  }
}

static program open_program(xy_solver *solver, const xy_flow_network *network, bool is_supplied) {
  if (solver->terms > MOST_TERMS)
    stop(solver);
  if (!solver->z3)
    start(solver, network->pool);
  solver->calls++;
  solver->terms += 100 + 4 * (uint64_t)network->pipes.count;
  program p = {network,
               network->pool,
               solver->z3,
               solver->goal,
               Z3_mk_int_sort(solver->z3),
               is_supplied,
               XY_NEW(network->pool, Z3_ast, network->pipes.count)};
  Z3_solver_pop(p.z3, p.goal, Z3_solver_get_num_scopes(p.z3, p.goal));
  Z3_solver_push(p.z3, p.goal);
  for (uint32_t i = 0; i < network->pipes.count; i++) {
    p.flow[i] = Z3_mk_const(p.z3, Z3_mk_int_symbol(p.z3, (int)i), p.integer);
    require(&p, Z3_mk_ge(p.z3, p.flow[i], number(&p, 0)));
  }
  require_balance(&p);
  require_counters(&p);
  return p;
}

static Z3_ast leaves_of(const program *p, uint32_t set) {
  terms parts = {0};
  for (uint32_t i = 0; i < p->network->pipes.count; i++) {
    uint32_t class = p->network->pipes.at[i].class;
    if (class != XY_NONE &&
        xy_indices_contain(&p->network->constraints->classes.at[class].sets, set))
      XY_PUSH(p->pool, parts, p->flow[i]);
  }
  return sum(p, &parts);
}

static void require_bound(const program *p, xy_bound bound, const xy_tally *tallies) {
  const xy_set *sets = p->network->constraints->sets.at;
  Z3_ast lower = plus(p, leaves_of(p, bound.lower), tallies[bound.lower].leaves);
  Z3_ast upper = plus(p, leaves_of(p, bound.upper),
                      tallies[bound.upper].leaves - tallies[bound.upper].repeated);
  Z3_ast needed =
      sets[bound.lower].is_key ? lower : number(p, XY_MAX(tallies[bound.lower].fresh, 1));
  Z3_ast fits[] = {Z3_mk_le(p->z3, needed, upper),
                   Z3_mk_le(p->z3, needed, number(p, sets[bound.upper].capacity))};
  Z3_ast claim = Z3_mk_and(p->z3, sets[bound.upper].capacity == XY_INFINITE ? 1 : 2, fits);
  require(p, sets[bound.lower].is_key ? claim : Z3_mk_implies(p->z3, is_positive(p, lower), claim));
}

static uint64_t *read_flow(const program *p) {
  uint64_t *flow = XY_NEW(p->pool, uint64_t, p->network->pipes.count);
  Z3_model model = Z3_solver_get_model(p->z3, p->goal);
  Z3_model_inc_ref(p->z3, model);
  for (uint32_t i = 0; i < p->network->pipes.count; i++) {
    Z3_ast value;
    if (!Z3_model_eval(p->z3, model, p->flow[i], true, &value) ||
        !Z3_get_numeral_uint64(p->z3, value, &flow[i]))
      flow[i] = XY_INFINITE;
  }
  Z3_model_dec_ref(p->z3, model);
  return flow;
}

static bool feeds(const xy_pipe *pipe, const bool *is_member) {
  return (pipe->to != XY_NONE && is_member[pipe->to]) ||
         (pipe->child != XY_NONE && is_member[pipe->child]);
}

/* Adds a cut: flow may leave the marked junctions only if some enters them from outside. None of
 * them may be a source. */
static void require_feeding(const program *p, const bool *is_member) {
  terms inside = {0}, feeding = {0};
  for (uint32_t i = 0; i < p->network->pipes.count; i++) {
    const xy_pipe *pipe = &p->network->pipes.at[i];
    if (is_member[pipe->from])
      XY_PUSH(p->pool, inside, p->flow[i]);
    else if (feeds(pipe, is_member))
      XY_PUSH(p->pool, feeding, p->flow[i]);
  }
  require(p,
          Z3_mk_implies(p->z3, is_positive(p, sum(p, &inside)), is_positive(p, sum(p, &feeding))));
}

/* Marks the junction and all from which the flow reaches it. */
static void mark_upstream(const xy_flow_network *network, const uint64_t *flow, uint32_t junction,
                          bool *is_upstream) {
  memset(is_upstream, 0, network->junctions.count * sizeof(bool));
  is_upstream[junction] = true;
  for (bool changed = true; changed;) {
    changed = false;
    for (uint32_t i = network->pipes.count; i-- > 0;) {
      const xy_pipe *pipe = &network->pipes.at[i];
      if (flow[i] > 0 && !is_upstream[pipe->from] && feeds(pipe, is_upstream))
        changed = is_upstream[pipe->from] = true;
    }
  }
}

/* Adds cuts against the parts of the flow that no source reaches; false when there are none. One
 * cut surrounds all unreached junctions, and one each unreached cycle. A single cut for all the
 * cycles would be met by feeding any one, and the solver would try every combination. */
static bool cut(const program *p, const uint64_t *flow, const bool *is_source) {
  const xy_flow_network *network = p->network;
  bool *is_reached = xy_copy(p->pool, is_source, network->junctions.count, sizeof(bool));
  bool *is_member = XY_NEW(p->pool, bool, network->junctions.count), has_strays = false;
  xy_flow_network_spread(network, flow, is_reached);
  for (uint32_t i = 0; i < network->pipes.count; i++) {
    uint32_t from = network->pipes.at[i].from;
    if (flow[i] == 0 || is_reached[from])
      continue;
    if (!has_strays) {
      for (uint32_t junction = 0; junction < network->junctions.count; junction++)
        is_member[junction] = !is_reached[junction];
      require_feeding(p, is_member);
    }
    mark_upstream(network, flow, from, is_member);
    require_feeding(p, is_member);
    has_strays = is_reached[from] = true;
    xy_flow_network_spread(network, flow, is_reached);
  }
  return has_strays;
}

static bool solve(const program *p, const bool *is_source, uint64_t **flow, xy_error *error) {
  for (unsigned cuts = 0; cuts < XY_MAX_SOLVER_CUTS; cuts++) {
    Z3_lbool verdict = Z3_solver_check(p->z3, p->goal);
    if (verdict == Z3_L_UNDEF)
      break;
    *flow = verdict == Z3_L_TRUE ? read_flow(p) : NULL;
    if (!*flow || !cut(p, *flow, is_source))
      return true;
  }
  return xy_fail(error, "the solver could not decide a continuation test (limit solver-effort)");
}

static Z3_ast elements_of(const program *p) {
  terms parts = {0};
  for (uint32_t i = 0; i < p->network->pipes.count; i++)
    if (p->network->pipes.at[i].elements > 0)
      XY_PUSH(p->pool, parts, times(p, p->network->pipes.at[i].elements, p->flow[i]));
  return sum(p, &parts);
}

static bool solve_from_openings(const program *p, uint64_t **flow, xy_error *error) {
  bool *is_source = XY_NEW(p->pool, bool, p->network->junctions.count);
  XY_EACH (junction, p->network->supplied)
    is_source[*junction] = true;
  return solve(p, is_source, flow, error);
}

bool xy_solve_completion(xy_solver *solver, const xy_flow_network *network, const xy_tally *tallies,
                         uint64_t most, uint64_t **flow, xy_error *error) {
  program p = open_program(solver, network, true);
  XY_EACH (bound, network->constraints->bounds)
    require_bound(&p, *bound, tallies);
  if (most != XY_INFINITE)
    require(&p, Z3_mk_le(p.z3, elements_of(&p), number(&p, most)));
  return solve_from_openings(&p, flow, error);
}

bool xy_solve_bargain(xy_solver *solver, const xy_flow_network *network, xy_bound bound,
                      xy_rate rate, int64_t most, uint64_t **flow, xy_error *error) {
  program p = open_program(solver, network, true);
  Z3_ast upper = bound.lower == bound.upper ? number(&p, 0) : leaves_of(&p, bound.upper);
  Z3_ast gain = Z3_mk_sub(p.z3, 2, (Z3_ast[]){upper, leaves_of(&p, bound.lower)});
  Z3_ast sides[] = {times(&p, rate.gain, elements_of(&p)), times(&p, rate.elements, gain)};
  require(&p, Z3_mk_le(p.z3, Z3_mk_sub(p.z3, 2, sides), Z3_mk_int64(p.z3, most, p.integer)));
  return solve_from_openings(&p, flow, error);
}

bool xy_solve_pump(xy_solver *solver, const xy_flow_network *network, const bool *is_visited,
                   const bool *is_shut, xy_bound bound, uint64_t **flow, xy_error *error) {
  program p = open_program(solver, network, false);
  for (uint32_t i = 0; is_shut && i < network->pipes.count; i++)
    if (is_shut[i])
      require(&p, Z3_mk_le(p.z3, p.flow[i], number(&p, 0)));
  require(&p, Z3_mk_gt(p.z3, leaves_of(&p, bound.upper), leaves_of(&p, bound.lower)));
  if (!solve(&p, is_visited, flow, error))
    return false;
  if (!*flow)
    return true;
  /* Prefer a pump that brings no other key's bound closer to breaking. A bound whose upper set
   * is this one's lower is exempt. */
  XY_EACH (other, network->constraints->bounds)
    if (network->constraints->sets.at[other->lower].is_key && other->upper != bound.lower)
      require(&p,
              Z3_mk_le(p.z3, leaves_of(&p, other->lower),
                       other->lower == other->upper ? number(&p, 0) : leaves_of(&p, other->upper)));
  uint64_t *gentle;
  if (!solve(&p, is_visited, &gentle, error))
    return false;
  *flow = gentle ? gentle : *flow;
  return true;
}
