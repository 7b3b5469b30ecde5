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

bool xy_is_barren(xy_schema *schema, const xy_datatype *datatype) {
  return xy_datatype_is_restricted(datatype) && !xy_datatype_has_values(datatype, &schema->escapes);
}

bool xy_needs_barren_leaf(xy_schema *schema, const xy_type *type) {
  XY_EACH (attribute, type->attributes)
    if (attribute->is_required && xy_is_barren(schema, attribute->datatype))
      return true;
  return type->content == XY_SIMPLE && xy_is_barren(schema, type->text);
}

static double leaf_probability(xy_schema *schema, const xy_type *type, uint32_t leaf) {
  if (leaf == type->attributes.count)
    return 0.8;
  const xy_attribute *attribute = &type->attributes.at[leaf];
  const char *name = xy_label_name(schema, attribute->label);
  if (xy_is_declaration(name))
    return attribute->default_value && *attribute->default_value;
  if (xy_is_barren(schema, attribute->datatype) ||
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

enum { NO_TEXT = 8 }; /* as a number of levels: none is within reach */

static unsigned char levels_in_particle(const xy_schema *schema, const xy_particle *particle,
                                        const unsigned char *of_particles,
                                        const unsigned char *of_types) {
  unsigned char least = particle->kind == XY_REFERENCE ? of_types[particle->type] : NO_TEXT;
  bool is_wildcard = particle->kind == XY_CHOICE && particle->type != XY_NONE;
  for (uint32_t i = particle->first; !is_wildcard && i < particle->first + particle->count; i++) {
    if (particle->kind != XY_GRAPH)
      least = XY_MIN(least, of_particles[schema->members.at[i]]);
    else if (schema->arcs.at[i].type != XY_NONE)
      least = XY_MIN(least, of_types[schema->arcs.at[i].type]);
  }
  return least;
}

/* For each type, how many levels below it there can first be text. Filler does not count. */
static unsigned char *find_levels_to_text(xy_pool *pool, const xy_schema *schema) {
  unsigned char *of_types = XY_NEW(pool, unsigned char, schema->types.count);
  unsigned char *of_particles = XY_NEW(pool, unsigned char, schema->particles.count);
  memset(of_particles, NO_TEXT, schema->particles.count);
  for (unsigned round = 0; round < NO_TEXT; round++) {
    for (uint32_t i = 0; i < schema->types.count; i++) {
      const xy_type *type = &schema->types.at[i];
      unsigned below = XY_MIN(of_particles[type->particle] + 1U, NO_TEXT);
      of_types[i] = type->wildcard ? NO_TEXT : type->text ? 0 : (unsigned char)below;
    }
    for (uint32_t i = 0; i < schema->particles.count; i++)
      of_particles[i] =
          levels_in_particle(schema, &schema->particles.at[i], of_particles, of_types);
  }
  xy_release(of_particles);
  return of_types;
}

typedef enum { DIRECT, DETOUR, NEEDLESS_TYPE, EXCLUDED } option_kind;

typedef struct {
  option_kind kind;
  uint64_t excess;
  unsigned levels; /* to text */
  uint32_t origin; /* of a NEEDLESS_TYPE: the option of the same element without an xsi:type */
} option;

static option *classify(const xy_prior *prior, xy_automaton *automaton, const xy_state *state) {
  xy_schema *schema = prior->schema;
  const xy_transition *transitions = &automaton->transitions.at[state->first];
  option *options = XY_NEW(prior->pool, option, state->count);
  bool *is_excluded = XY_NEW(prior->pool, bool, state->count);
  exclude_lax_matches(schema, transitions, state->count, is_excluded);
  for (uint32_t i = 0, origin = 0; i < state->count; i++) {
    const xy_type *child =
        transitions[i].kind == XY_ELEMENT ? &schema->types.at[transitions[i].child] : NULL;
    origin = child && child->origin == transitions[i].child ? i : origin;
    uint64_t excess = excess_of(schema, automaton, &transitions[i]);
    options[i] = (option){excess ? DETOUR : DIRECT, excess, NO_TEXT, origin};
    if (is_excluded[i] ||
        (child && automaton->type != schema->document && xy_needs_barren_leaf(schema, child)))
      options[i].kind = EXCLUDED;
    else if (child && xy_names_its_template(schema, child) &&
             transitions[origin].child == child->origin && options[origin].kind != EXCLUDED &&
             options[origin].excess <= excess)
      options[i].kind = NEEDLESS_TYPE;
    else if (child)
      options[i].levels = prior->levels_to_text[transitions[i].child];
  }
  xy_release(is_excluded);
  return options;
}

static uint32_t count_kind(const option *options, uint32_t count, option_kind kind) {
  uint32_t found = 0;
  for (uint32_t i = 0; i < count; i++)
    found += options[i].kind == kind;
  return found;
}

/* Divides `total` among the options of one kind. */
static void share_out(const option *options, uint32_t count, option_kind kind, double total,
                      double *weights) {
  uint32_t all = count_kind(options, count, kind), near = 0;
  unsigned least = NO_TEXT;
  for (uint32_t i = 0; i < count; i++) {
    if (options[i].kind == kind && options[i].levels <= least) {
      near = options[i].levels < least ? 1 : near + 1;
      least = options[i].levels;
    }
  }
  for (uint32_t i = 0; i < count; i++)
    if (options[i].kind == kind)
      weights[i] = total / (2 * near >= all              ? all
                            : options[i].levels == least ? 2 * near
                                                         : 2 * (all - near));
}

/* The xsi:types of an element that needs none take a tenth of its weight. */
static void weigh_needless_types(const option *options, uint32_t count, uint32_t tier,
                                 double *weights) {
  for (uint32_t first = 0, end; first < count; first = end) {
    uint32_t origin = options[first].origin, types = 0;
    for (end = first; end < count && options[end].origin == origin; end++)
      types += options[end].kind == NEEDLESS_TYPE;
    double total = tier < XY_LAST_TIER && types > 0 ? weights[origin] / 10 : 0;
    weights[origin] -= total;
    for (uint32_t i = first; i < end; i++)
      weights[i] = options[i].kind == NEEDLESS_TYPE ? total / types : weights[i];
  }
}

static void weigh_children(xy_prior *prior, xy_automaton *automaton, const xy_state *state,
                           uint32_t tier, bool is_empty, double *weights) {
  static const double least_direct[XY_LAST_TIER + 1] = {0.15, 0.35, 0.5, 0.6, 0.7, 0.8, 0.9, 1};
  const xy_transition *transitions = &automaton->transitions.at[state->first];
  if (!prior->levels_to_text)
    prior->levels_to_text = find_levels_to_text(prior->pool, prior->schema);
  option *options = classify(prior, automaton, state);
  uint32_t count = state->count, directs = count_kind(options, count, DIRECT),
           detours = count_kind(options, count, DETOUR);
  double direct = directs ? XY_MAX(least_direct[tier], 0.5 * directs / (directs + detours)) : 0;
  unsigned levels = prior->levels_to_text[automaton->type];
  if (is_empty && transitions[count - 1].kind == XY_END && levels > 0 && levels < NO_TEXT)
    direct *= direct;
  for (uint32_t i = 0; i < count; i++)
    weights[i] = directs + detours == 0;
  share_out(options, count, DIRECT, direct, weights);
  share_out(options, count, DETOUR, 1 - direct, weights);
  for (uint32_t i = 0; direct == 1 && i < count; i++)
    if (options[i].kind == DETOUR &&
        may_be_required(prior->schema, automaton, &transitions[i], options[i].excess))
      weights[i] = 1e-9;
  weigh_needless_types(options, count, tier, weights);
  xy_release(options);
}

void xy_prior_weights(xy_prior *prior, xy_automaton *automaton, uint32_t number, uint32_t tier,
                      bool is_empty, double *weights) {
  xy_schema *schema = prior->schema;
  const xy_state *state = &automaton->states.at[number];
  const xy_transition *transitions = &automaton->transitions.at[state->first];
  weights[0] = 1;
  if (state->count == 1)
    return;
  if (!xy_is_leaf(transitions)) {
    weigh_children(prior, automaton, state, tier, is_empty, weights);
    return;
  }
  weights[0] = leaf_probability(schema, &schema->types.at[automaton->type], transitions->leaf);
  weights[1] = 1 - weights[0];
}
