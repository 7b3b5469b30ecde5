#include "generate/skeleton/prior.h"

#include "domain/domain.h"
#include "schema/cost.h"

/* How many elements a transition adds to the smallest completion. */
static uint64_t excess_of(xy_schema *schema, xy_automaton *automaton,
                          const xy_transition *transition) {
  if (transition->kind != XY_ELEMENT)
    return 0;
  const uint64_t *rest = xy_state_costs(schema, automaton, XY_ANY_DEPTH);
  uint64_t cost = xy_sum(xy_transition_cost(schema, automaton, transition, XY_ANY_DEPTH),
                         rest[transition->target]);
  return cost - rest[transition->source];
}

uint32_t xy_detour_tiers(xy_schema *schema, xy_automaton *automaton,
                         const xy_transition *transition) {
  return (uint32_t)XY_MIN(excess_of(schema, automaton, transition), 2);
}

static bool is_barren(xy_schema *schema, const xy_datatype *datatype) {
  return xy_datatype_is_restricted(datatype) && !xy_datatype_has_values(datatype, &schema->escapes);
}

bool xy_needs_barren_leaf(xy_schema *schema, const xy_type *type) {
  XY_EACH (attribute, type->attributes)
    if (attribute->is_required && is_barren(schema, attribute->datatype))
      return true;
  return type->content == XY_SIMPLE && is_barren(schema, type->text);
}

static double leaf_probability(xy_schema *schema, const xy_type *type, uint32_t leaf) {
  if (leaf == type->attributes.count)
    return 0.8;
  const xy_attribute *attribute = &type->attributes.at[leaf];
  const char *name = xy_label_name(schema, attribute->label);
  if (xy_is_declaration(name))
    return attribute->default_value && *attribute->default_value;
  if (is_barren(schema, attribute->datatype) ||
      (attribute->datatype->base == XY_ENTITY && !xy_schema_has_unparsed_entities(schema)))
    return 0;
  return attribute->datatype->base == XY_ID ? 0.5 : XY_MIN(0.5, 1.5 / type->attributes.count);
}

/* Excludes the global elements that a lax wildcard lets in: all of them are valid there, but
 * hardly any belongs. */
static void exclude_lax_matches(const xy_schema *schema, const xy_transition *transitions,
                                uint32_t count, bool *is_excluded) {
  for (const xy_transition *open = transitions; open < transitions + count; open++) {
    bool is_wildcard = open->kind == XY_ELEMENT && schema->types.at[open->child].wildcard;
    for (uint32_t i = 0; is_wildcard && i < count; i++)
      is_excluded[i] |= transitions[i].kind == XY_ELEMENT &&
                        transitions[i].target == open->target &&
                        xy_lax_admits(schema, open->child, transitions[i].child);
  }
}

/* Is it the cheapest way to repeat a particle whose minOccurs may not be reached yet? When the
 * counter forbids moving on, that must win over the other detours. */
static bool may_be_required(const xy_schema *schema, const xy_automaton *automaton,
                            const xy_transition *transition, uint64_t excess) {
  for (uint32_t i = 0; i < transition->action_count; i++) {
    xy_action action = automaton->actions.at[transition->first_action + i];
    const xy_counter *counter = &automaton->counters.at[action.counter];
    if (action.verb == XY_REPEAT && counter->min > 0 &&
        excess <= xy_lap_cost(schema, counter->particle, XY_ANY_DEPTH))
      return true;
  }
  return false;
}

static void weigh_children(xy_schema *schema, xy_automaton *automaton, const xy_state *state,
                           uint32_t tier, double *weights) {
  static const double least_direct[XY_LAST_TIER + 1] = {0.15, 0.35, 0.5, 0.6, 0.7, 0.8, 0.9, 1};
  const xy_transition *transitions = &automaton->transitions.at[state->first];
  bool *is_excluded = XY_NEW(schema->pool, bool, state->count);
  exclude_lax_matches(schema, transitions, state->count, is_excluded);
  bool is_below_root = automaton->type != schema->document;
  uint32_t detours = 0, directs = 0;
  for (uint32_t i = 0; i < state->count; i++) {
    if (!is_excluded[i] && is_below_root && transitions[i].kind == XY_ELEMENT)
      is_excluded[i] = xy_needs_barren_leaf(schema, &schema->types.at[transitions[i].child]);
    if (!is_excluded[i])
      ++*(xy_detour_tiers(schema, automaton, &transitions[i]) ? &detours : &directs);
  }
  double direct = directs ? XY_MAX(least_direct[tier], 0.5 * directs / (directs + detours)) : 0;
  for (uint32_t i = 0; i < state->count; i++) {
    uint64_t excess = excess_of(schema, automaton, &transitions[i]);
    if (is_excluded[i])
      weights[i] = directs + detours == 0;
    else if (excess == 0)
      weights[i] = direct / directs;
    else if (direct == 1 && may_be_required(schema, automaton, &transitions[i], excess))
      weights[i] = 1e-9;
    else
      weights[i] = (1 - direct) / detours;
  }
  xy_release(is_excluded);
}

void xy_prior_weights(xy_schema *schema, xy_automaton *automaton, uint32_t number, uint32_t tier,
                      double *weights) {
  const xy_state *state = &automaton->states.at[number];
  const xy_transition *transitions = &automaton->transitions.at[state->first];
  weights[0] = 1;
  if (state->count == 1)
    return;
  if (!xy_is_leaf(transitions)) {
    weigh_children(schema, automaton, state, tier, weights);
    return;
  }
  weights[0] = leaf_probability(schema, &schema->types.at[automaton->type], transitions->leaf);
  weights[1] = 1 - weights[0];
}
