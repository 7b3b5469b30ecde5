#include "generate/skeleton/chain.h"

#include "schema/cost.h"

static uint32_t node_at(xy_chain *chain, xy_spot spot) {
  bool is_new;
  uint32_t node = xy_table_add(&chain->spot_keys, XY_KEY(spot), &is_new);
  if (is_new) {
    XY_PUSH(chain->pool, chain->spots, spot);
    XY_PUSH(chain->pool, chain->nodes, (xy_node){0});
  }
  return node;
}

/* The part of a context that can still affect a draw. Only a type that the corpus had depends on
 * its context, and such a type's automaton is already compiled. */
static xy_context relevant_context(const xy_chain *chain, const xy_site *site, uint32_t state,
                                   xy_context context) {
  return chain->model->taken[site->type]
             ? xy_fit_remember(chain->fits[site->is_tested],
                               chain->schema->types.at[site->type].automaton, state, context)
             : xy_context_under(XY_NONE);
}

static uint32_t start_of(xy_chain *chain, xy_site site, uint32_t parent) {
  bool is_new;
  uint32_t number = xy_table_add(&chain->site_keys, XY_KEY(site), &is_new);
  if (is_new) {
    XY_PUSH(chain->pool, chain->sites, site);
    XY_PUSH(chain->pool, chain->quotas,
            chain->occurrences ? xy_quota_at(chain->occurrences, site.type, site.rule_state)
                               : NULL);
  }
  return node_at(chain, (xy_spot){number, 0, site.type != chain->schema->document, 0,
                                  relevant_context(chain, &site, 0, xy_context_under(parent))});
}

void xy_chain_start(xy_chain *chain) {
  chain->prior = (xy_prior){chain->pool, .schema = chain->schema};
  chain->spot_keys = chain->site_keys = chain->source_keys = xy_table_in(chain->pool);
  for (uint32_t is_tested = 0; is_tested < 2; is_tested++)
    start_of(chain,
             (xy_site){chain->schema->document, .parent = XY_NONE, .is_tested = is_tested,
                       .is_spine = chain->spine != NULL},
             XY_NONE);
}

xy_path_places xy_chain_places(const xy_chain *chain, xy_pool *pool) {
  const xy_automaton *document = chain->schema->types.at[chain->schema->document].automaton;
  xy_indices roots = {0};
  for (uint32_t i = 0; i < document->states.at[0].count; i++)
    if (chain->roots[i])
      XY_PUSH(pool, roots, document->transitions.at[i].child);
  return xy_paths_places(chain->rules, &roots, pool);
}

static uint32_t child_start(xy_chain *chain, const xy_site *site, uint32_t climb,
                            const xy_transition *transition) {
  xy_schema *schema = chain->schema;
  const xy_type *type = &schema->types.at[site->type];
  bool is_root = site->type == schema->document;
  xy_site child = {transition->child,
                   xy_place_child(chain->constraints, site->place, transition->child),
                   xy_paths_step(chain->rules, site->rule_state, transition->label),
                   .is_inline = site->is_inline || !xy_model_may_indent(chain->model, site->type),
                   .is_tested = site->is_tested};
  const xy_automaton *automaton = type->automaton;
  child.is_spine =
      site->is_spine && !xy_repeats_loops(chain->spine, automaton, site->rule_state)
                             ->is_repeated_child[xy_transition_number(automaton, transition)];
  child.parent = xy_summary_key_of(schema, is_root ? XY_NONE : type->label, child.type,
                                   schema->types.at[child.type].attributes.count)
                     .parent;
  /* A type that the corpus lacks is generated only for a constraint or by smoothing, so it gets
   * a high tier, which keeps it small. */
  uint32_t unseen_tier =
      chain->is_smoothed ? XY_MIN(XY_MAX(site->tier + 1, 5), XY_LAST_TIER) : XY_LAST_TIER;
  if (chain->model->documents > 0 && !is_root)
    child.tier = chain->model->taken[child.type] ? 0 : unseen_tier;
  else if (!is_root)
    child.tier = XY_MIN(site->tier + climb, XY_LAST_TIER);
  if (chain->prefixes)
    child.scope = xy_dtd_scope_within(chain->prefixes, site->scope, site->type);
  if (schema->types.at[child.type].wildcard)
    child.tier = XY_LAST_TIER;
  return start_of(chain, child, is_root ? XY_NONE : type->label);
}

static uint32_t source_bin(xy_chain *chain, const xy_site *site, uint32_t leaf) {
  uint32_t label = xy_leaf_label(&chain->schema->types.at[site->type], leaf);
  xy_source source = {xy_summary_key_of(chain->schema, site->parent, site->type, leaf),
                      chain->constraints->places.at[site->place].classes[leaf],
                      xy_paths_best(chain->rules, site->rule_state, label, chain->uses.values),
                      xy_paths_best(chain->rules, site->rule_state, label, chain->uses.formulas),
                      xy_paths_best(chain->rules, site->rule_state, label, chain->uses.cdata) !=
                          XY_NONE};
  bool is_new;
  uint32_t number = xy_table_add(&chain->source_keys, XY_KEY(source), &is_new);
  if (is_new)
    XY_PUSH(chain->pool, chain->sources, source);
  return XY_FIRST_SOURCE_BIN + number;
}

static xy_edge edge_for(xy_chain *chain, xy_spot spot, xy_automaton *automaton,
                        const xy_transition *transition) {
  if (transition->kind == XY_END)
    return (xy_edge){.descent = -1};
  xy_site site = chain->sites.at[spot.site];
  spot.state = transition->target;
  spot.context = relevant_context(chain, &site, spot.state,
                                  xy_context_after(spot.context, automaton, transition));
  spot.is_tag_open &= transition->kind == XY_ATTRIBUTE || transition->kind == XY_SKIP;
  if (chain->model->documents == 0)
    spot.climb = XY_MAX(spot.climb, xy_detour_tiers(chain->schema, automaton, transition));
  xy_edge edge = {.next = node_at(chain, spot)};
  if (xy_is_leaf(transition))
    edge.bin = source_bin(chain, &site, transition->leaf);
  if (transition->kind == XY_ELEMENT)
    edge =
        (xy_edge){edge.next, child_start(chain, &site, spot.climb, transition), 1, XY_ELEMENT_BIN};
  return edge;
}

static void weigh(xy_chain *chain, xy_spot spot, xy_automaton *automaton, double *weights) {
  const xy_state *state = &automaton->states.at[spot.state];
  const xy_transition *transitions = &automaton->transitions.at[state->first];
  if (chain->model->taken[automaton->type] || transitions->probability >= 0 ||
      xy_set_probabilities_of(chain->model, automaton, spot.state))
    xy_fit_shares(chain->fits[chain->sites.at[spot.site].is_tested], automaton, spot.state,
                  &spot.context, NULL, weights);
  else
    xy_prior_weights(&chain->prior, automaton, spot.state, chain->sites.at[spot.site].tier,
                     spot.is_tag_open, weights);
  if (automaton->type != chain->schema->document || spot.state != 0)
    return;
  double allowed = 0;
  for (uint32_t i = 0; i < state->count; i++)
    allowed += chain->roots[i] ? weights[i] : 0;
  for (uint32_t i = 0; i < state->count; i++)
    weights[i] = !chain->roots[i] ? 0 : allowed > 0 ? weights[i] / allowed : 1;
}

static const char *unbound_prefix(xy_chain *chain, xy_spot spot, const xy_transition *transition) {
  const xy_site *site = &chain->sites.at[spot.site];
  return chain->prefixes
             ? xy_dtd_unbound_prefix(chain->prefixes, site->scope, site->type, transition)
             : NULL;
}

const char *xy_chain_unbound_prefix(xy_chain *chain, uint32_t edge) {
  const xy_edge_origin *origin = &chain->origins.at[edge];
  return unbound_prefix(chain, chain->spots.at[origin->node], origin->transition);
}

/* Shares out the weight of the transitions that would need a prefix that is not declared. */
static void avoid_unbound_prefixes(xy_chain *chain, xy_spot spot, const xy_transition *transitions,
                                   uint32_t count, double *weights) {
  double total = 0, usable = 0;
  for (uint32_t i = 0; i < count; i++) {
    bool is_usable = !unbound_prefix(chain, spot, &transitions[i]);
    total += is_usable ? weights[i] : 0;
    usable += is_usable;
  }
  chain->has_unbound_prefix |= usable < count;
  bool is_root = chain->sites.at[spot.site].type == chain->schema->document;
  for (uint32_t i = 0; usable > 0 && usable < count && !is_root && i < count; i++)
    weights[i] = unbound_prefix(chain, spot, &transitions[i]) ? 0
                 : total > 0                                  ? weights[i] / total
                                                              : 1 / usable;
}

static void update_steepest(xy_chain *chain, xy_automaton *automaton, const xy_transition *taken) {
  if (taken->kind == XY_END)
    return;
  uint64_t owed = xy_sum(xy_transition_cost(chain->schema, automaton, taken, XY_ANY_DEPTH),
                         xy_state_costs(chain->schema, automaton, XY_ANY_DEPTH)[taken->target]);
  XY_EACH (counter, automaton->counters)
    owed = xy_sum(owed, xy_product(counter->min,
                                   xy_lap_cost(chain->schema, counter->particle, XY_ANY_DEPTH)));
  chain->steepest = XY_MAX(chain->steepest, owed);
}

bool xy_chain_expand(xy_chain *chain, uint32_t number, xy_error *error) {
  if (chain->nodes.at[number].column_count > 0)
    return true;
  xy_spot spot = chain->spots.at[number];
  xy_automaton *automaton = xy_automaton_of(chain->schema, xy_site_of(chain, number)->type, error);
  if (!automaton)
    return false;
  const xy_state *state = &automaton->states.at[spot.state];
  double *weights = XY_NEW(chain->pool, double, state->count);
  const xy_subtype_rule **broken = XY_NEW(chain->pool, const xy_subtype_rule *, state->count);
  weigh(chain, spot, automaton, weights);
  if (xy_quota_of(chain, number))
    xy_quota_guess_weights(xy_quota_of(chain, number), spot.state, weights);
  xy_weigh_subtypes((xy_subtype_rules){chain->uses.subtypes.at, chain->uses.subtypes.count},
                    chain->schema, chain->rules, chain->sites.at[spot.site].rule_state,
                    automaton->transitions.at + state->first, state->count, weights, broken);
  if (chain->prefixes)
    avoid_unbound_prefixes(chain, spot, automaton->transitions.at + state->first, state->count,
                           weights);

  xy_node node = {.first_column = chain->columns.count, .first_edge = chain->edges.count};
  for (uint32_t i = 0; i < state->count; i++) {
    const xy_transition *transition = &automaton->transitions.at[state->first + i];
    xy_edge edge = edge_for(chain, spot, automaton, transition);
    XY_PUSH(chain->pool, chain->edges, edge);
    XY_PUSH(chain->pool, chain->origins,
            (xy_edge_origin){number, transition, weights[i], broken[i]});
    if (automaton->type != chain->schema->document || spot.state != 0 || chain->roots[i])
      update_steepest(chain, automaton, transition);
  }
  XY_RESERVE(chain->pool, chain->columns, (size_t)chain->columns.count + state->count);
  xy_alias *columns = chain->columns.at + node.first_column;
  node.column_count = xy_alias_fill(chain->pool, columns, weights, state->count);
  for (uint32_t i = 0; i < node.column_count; i++) {
    columns[i].outcome[0] += node.first_edge;
    columns[i].outcome[1] += node.first_edge;
  }
  chain->columns.count += node.column_count;
  if (automaton->counters.count == 0 && automaton->type != chain->schema->document &&
      !xy_site_of(chain, number)->is_spine && !xy_binding_quota(chain, number))
    node.fork = node.first_column | (xy_fork)node.column_count << 32;
  chain->nodes.at[number] = node;
  xy_release(weights);
  xy_release((void *)broken);
  return true;
}
