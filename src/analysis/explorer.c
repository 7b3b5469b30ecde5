#include "analysis/explorer.h"

#include "schema/cost.h"

/* A repeat with room for more laps is taken to have no bound, unless all moves are kept. */
enum { ROOMY = 100000 };

static uint32_t configuration_at(xy_explorer *e, uint32_t node, bool is_start) {
  XY_PUSH(e->pool, e->after, node);
  uint32_t number = xy_table_add(&e->keys, XY_KEY_OF(e->after), NULL);
  if (number == e->configurations.count)
    XY_PUSH(e->pool, e->configurations, (xy_configuration){node, .is_start = is_start});
  return number;
}

/* A start has a mark in place of its counters, since its automaton may not be compiled yet. */
static uint32_t start_at(xy_explorer *e, uint32_t node) {
  e->after.count = 0;
  XY_PUSH(e->pool, e->after, XY_NONE);
  return configuration_at(e, node, true);
}

void xy_explorer_start(xy_explorer *e) {
  e->keys = xy_table_in(e->pool);
  start_at(e, 0);
}

static xy_automaton *load_counters(xy_explorer *e, uint32_t number) {
  const xy_configuration *own = &e->configurations.at[number];
  xy_automaton *automaton = xy_type_at(e->generator->chain, own->node)->automaton;
  xy_table_indices(&e->keys, number, e->pool, &e->counters);
  if (own->is_start)
    e->counters.count = 0;
  while (e->counters.count < automaton->counters.count)
    XY_PUSH(e->pool, e->counters, 0);
  return automaton;
}

static uint32_t successor(xy_explorer *e, const xy_automaton *automaton, uint32_t edge) {
  const xy_chain *chain = e->generator->chain;
  e->after.count = 0;
  for (uint32_t i = 0; i < automaton->counters.count; i++)
    XY_PUSH(e->pool, e->after, e->counters.at[i]);
  xy_counters_update(automaton, chain->origins.at[edge].transition, e->after.at);
  for (uint32_t i = 0; i < automaton->counters.count; i++)
    if (automaton->counters.at[i].max > ROOMY && !e->keeps_all)
      e->after.at[i] = XY_MIN(e->after.at[i], XY_MAX(automaton->counters.at[i].min, 1));
  return configuration_at(e, chain->edges.at[edge].next, false);
}

bool xy_explorer_expand(xy_explorer *e, uint32_t number, xy_error *error) {
  xy_chain *chain = e->generator->chain;
  xy_configuration own = e->configurations.at[number];
  if (own.moves.count > 0)
    return true;
  if (!xy_chain_expand(chain, own.node, error))
    return false;
  const xy_automaton *automaton = load_counters(e, number);
  uint32_t first = chain->nodes.at[own.node].first_edge,
           end = first + automaton->states.at[chain->spots.at[own.node].state].count;
  double total = 0, allowed = 0;
  for (uint32_t edge = first; edge < end; edge++) {
    bool is_allowed =
        xy_counters_allow(automaton, chain->origins.at[edge].transition, e->counters.at);
    total += is_allowed ? chain->origins.at[edge].probability : 0;
    allowed += is_allowed;
  }
  for (uint32_t edge = first; edge < end; edge++) {
    const xy_edge_origin *origin = &chain->origins.at[edge];
    xy_explored_move move = {edge, XY_NONE, XY_NONE,
                             total > 0 ? origin->probability / total : 1 / allowed};
    if ((move.probability == 0 && !e->keeps_all) ||
        !xy_counters_allow(automaton, origin->transition, e->counters.at))
      continue;
    if (origin->transition->kind != XY_END)
      move.next = successor(e, automaton, edge);
    if (origin->transition->kind == XY_ELEMENT)
      move.child = start_at(e, chain->edges.at[edge].child);
    XY_PUSH(e->pool, own.moves, move);
  }
  e->configurations.at[number] = own;
  return true;
}

uint64_t xy_explorer_owed(xy_explorer *e, uint32_t number) {
  const xy_chain *chain = e->generator->chain;
  xy_automaton *automaton = load_counters(e, number);
  return xy_rest_cost(chain->schema, automaton,
                      chain->spots.at[e->configurations.at[number].node].state, e->counters.at,
                      XY_ANY_DEPTH);
}
