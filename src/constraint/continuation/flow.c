#include "constraint/continuation/flow.h"

#include "base/limits.h"
#include "schema/cost.h"

static uint32_t junction_at(xy_flow_network *network, xy_junction junction) {
  bool is_new;
  uint32_t number = xy_table_add(&network->junction_keys, XY_KEY(junction), &is_new);
  if (is_new)
    XY_PUSH(network->pool, network->junctions, junction);
  return number;
}

static bool is_counted(const xy_constraints *c, const xy_class *class) {
  XY_EACH (set, class->sets)
    if (c->sets.at[*set].is_counted)
      return true;
  return false;
}

/* Fills in a pipe whose `from` and `transition` are set. Its `elements` are XY_INFINITE when the
 * transition cannot fit in the depth limit. */
static bool pipe_for(xy_flow_network *network, xy_outlooks *outlooks, xy_pipe *pipe,
                     xy_error *error) {
  xy_constraints *c = network->constraints;
  const xy_transition *t = pipe->transition;
  xy_junction at = network->junctions.at[pipe->from];
  xy_automaton *automaton = xy_junction_automaton(network, pipe->from);
  if (t->kind == XY_END)
    return true;
  uint64_t rest = xy_state_costs(c->schema, automaton, at.levels)[t->target];
  uint64_t cost = t->kind == XY_ELEMENT ? xy_type_cost(c->schema, t->child, at.levels) : 0;
  if (xy_sum(rest, cost) == XY_INFINITE) {
    pipe->elements = XY_INFINITE;
    return true;
  }
  if (xy_is_leaf(t) && is_counted(c, xy_class_of(c, at.place, t->leaf)))
    pipe->class = c->places.at[at.place].classes[t->leaf];
  uint32_t place = t->kind == XY_ELEMENT ? xy_place_child(c, at.place, t->child) : XY_NONE;
  if (place != XY_NONE && xy_place_is_relevant(outlooks, place)) {
    if (!xy_automaton_of(c->schema, t->child, error))
      return false;
    pipe->child = junction_at(network, (xy_junction){place, 0, xy_levels_within(at.levels), false});
    cost = 1;
  }
  /* Counters need the flow through their whole automaton. */
  if (automaton->counters.count > 0 || xy_state_reaches(outlooks, automaton, at.place, t->target))
    pipe->to = junction_at(network, (xy_junction){at.place, t->target, at.levels, at.is_apart});
  pipe->elements = pipe->to == XY_NONE ? cost + rest : cost;
  return true;
}

/* Of pipes that differ only in cost, keeps the cheapest. Drops a loop that adds no counted leaf. */
static void add_pipe(xy_flow_network *network, uint32_t first, xy_pipe pipe) {
  bool is_plain = pipe.transition->action_count == 0;
  if (is_plain && pipe.to == pipe.from && pipe.child == XY_NONE && pipe.class == XY_NONE)
    return;
  for (uint32_t i = first; is_plain && i < network->pipes.count; i++) {
    xy_pipe *twin = &network->pipes.at[i];
    if (twin->to == pipe.to && twin->child == pipe.child && twin->class == pipe.class &&
        twin->transition->action_count == 0) {
      twin->elements = XY_MIN(twin->elements, pipe.elements);
      return;
    }
  }
  XY_PUSH(network->pool, network->pipes, pipe);
}

bool xy_flow_network_build(xy_flow_network *network, xy_outlooks *outlooks, xy_error *error) {
  network->junction_keys = xy_table_in(network->pool);
  XY_EACH (opening, *network->openings) {
    const xy_outlook *at = opening->outlook;
    uint32_t levels = network->ignores_depth ? XY_ANY_DEPTH : at->levels;
    bool is_apart = at->automaton->counters.count > 0;
    uint32_t junction = junction_at(network, (xy_junction){at->place, at->state, levels, is_apart});
    XY_PUSH(network->pool, network->supplied, junction);
  }
  for (uint32_t from = 0; from < network->junctions.count; from++) {
    const xy_automaton *automaton = xy_junction_automaton(network, from);
    const xy_state *state = &automaton->states.at[network->junctions.at[from].state];
    for (uint32_t i = state->first, first = network->pipes.count; i < state->first + state->count;
         i++) {
      xy_pipe pipe = {from, XY_NONE, XY_NONE, XY_NONE, 0, &automaton->transitions.at[i]};
      if (!pipe_for(network, outlooks, &pipe, error))
        return false;
      if (pipe.elements != XY_INFINITE)
        add_pipe(network, first, pipe);
    }
    if (network->pipes.count > XY_MAX_SOLVER_VARIABLES)
      return xy_fail(error,
                     "the continuation test needs over %d variables here (limit solver-size)",
                     XY_MAX_SOLVER_VARIABLES);
  }
  return true;
}

xy_laps xy_laps_left(const xy_openings *openings, const xy_outlook *member, bool ignores_depth,
                     uint32_t index) {
  const xy_counter *counter = &member->automaton->counters.at[index];
  xy_laps left = {0};
  XY_EACH (open, *openings) {
    const xy_outlook *at = open->outlook;
    if (at->place != member->place || (!ignores_depth && at->levels != member->levels) ||
        at->counters[counter->gate] == 0)
      continue;
    left.fewest += open->count * (counter->min - XY_MIN(counter->min, at->counters[index]));
    left.most += open->count * (counter->max - at->counters[index]);
  }
  return left;
}

void xy_pipe_laps(const xy_flow_network *network, uint32_t pipe, uint32_t junction,
                  uint32_t counter, bool *is_lap, bool *is_run) {
  const xy_automaton *automaton = xy_junction_automaton(network, junction);
  const xy_transition *t = network->pipes.at[pipe].transition;
  xy_junction own = network->junctions.at[junction];
  xy_junction from = network->junctions.at[network->pipes.at[pipe].from];
  *is_lap = *is_run = false;
  if (from.place != own.place || from.levels != own.levels || from.is_apart != own.is_apart)
    return;
  for (uint32_t k = t->first_action; k < t->first_action + t->action_count; k++) {
    xy_action action = automaton->actions.at[k];
    *is_lap |= action.verb != XY_LEAVE && action.counter == counter;
    *is_run |= action.verb == XY_ENTER && action.counter == automaton->counters.at[counter].gate;
  }
}

void xy_flow_network_spread(const xy_flow_network *network, const uint64_t *flow,
                            bool *is_reached) {
  for (bool changed = true; changed;) {
    changed = false;
    for (uint32_t i = 0; i < network->pipes.count; i++) {
      const xy_pipe *pipe = &network->pipes.at[i];
      uint32_t fed[] = {pipe->to, pipe->child};
      for (size_t k = 0; flow[i] > 0 && is_reached[pipe->from] && k < XY_COUNT(fed); k++) {
        if (fed[k] != XY_NONE && !is_reached[fed[k]])
          changed = is_reached[fed[k]] = true;
      }
    }
  }
}
