/* Finds the rules for each place in a document, and refuses those that the schema forbids. */
#include <inttypes.h>
#include <math.h>

#include "generate/skeleton/quota.h"
#include "schema/cost.h"

enum { FIRST_DRAWS = 2000 };

struct xy_occurrences {
  xy_table places;
  XY_VECTOR(xy_quota *) quotas;
};

xy_quota *xy_quota_at(const xy_occurrences *all, uint32_t type, uint32_t path_state) {
  uint32_t key[] = {type, path_state}, number = xy_table_find(&all->places, XY_KEY(key));
  return number == XY_NONE ? NULL : all->quotas.at[number];
}

/* One place, while its quota is being made. */
typedef struct {
  xy_schema *schema;
  xy_paths *paths;
  const xy_occurrence *rules;
  uint32_t count;
  const xy_model *model;
  bool *is_in_corpus; /* for each rule: has the corpus what it names? */
  const xy_path_place *place;
} maker;

/* The rule with the longest path that names a child or attribute, or NULL. */
static const xy_occurrence *rule_for(const maker *m, uint32_t label, bool is_attribute) {
  uint32_t state = is_attribute ? m->place->state : xy_paths_step(m->paths, m->place->state, label);
  const xy_occurrence *best = NULL;
  for (const xy_occurrence *rule = m->rules; rule < m->rules + m->count; rule++)
    if (xy_paths_match(m->paths, state, is_attribute ? label : XY_NONE, rule->number) &&
        (!best ||
         xy_paths_length(m->paths, rule->number) >= xy_paths_length(m->paths, best->number)))
      best = rule;
  return best;
}

/* The fewest and the most children of a particle that a rule names. For a graph, a guess. */
static xy_share bounds_of(const maker *m, const xy_occurrence *rule, const xy_particle *particle) {
  xy_share all = {rule, particle->kind == XY_CHOICE && particle->count > 0 ? XY_INFINITE : 0,
                  particle->kind == XY_GRAPH ? XY_INFINITE : 0};
  if (particle->kind == XY_REFERENCE) {
    const xy_type *child = &m->schema->types.at[particle->type];
    all.most = rule_for(m, child->label, false) == rule || child->wildcard;
    all.least = all.most && !child->wildcard;
  }
  for (uint32_t i = 0;
       particle->kind != XY_REFERENCE && particle->kind != XY_GRAPH && i < particle->count; i++) {
    xy_share own = bounds_of(m, rule, xy_member_of(m->schema, particle, i));
    all.least =
        particle->kind == XY_CHOICE ? XY_MIN(all.least, own.least) : xy_sum(all.least, own.least);
    all.most =
        particle->kind == XY_CHOICE ? XY_MAX(all.most, own.most) : xy_sum(all.most, own.most);
  }
  return (xy_share){
      rule, xy_product(all.least, particle->min),
      xy_product(all.most, particle->max == XY_UNBOUNDED ? XY_INFINITE : particle->max)};
}

static bool add_share(const maker *m, xy_quota *q, const xy_occurrence *rule,
                      const xy_transition *transition, xy_error *error) {
  const xy_type *type = &m->schema->types.at[m->place->type];
  xy_share allowed = transition->kind == XY_ELEMENT
                         ? bounds_of(m, rule, &m->schema->particles.at[type->particle])
                         : (xy_share){rule, type->attributes.at[transition->leaf].is_required, 1};
  XY_PUSH(q->pool, q->shares,
          (xy_share){rule, XY_MAX(allowed.least, rule->least), XY_MIN(allowed.most, rule->most)});
  if (q->shares.count > XY_MOST_QUOTA_RULES)
    return xy_fail(error,
                   "%s: occurs: over %d rules name the parts of one element (limit occurs-rules)",
                   rule->origin, XY_MOST_QUOTA_RULES);
  bool is_too_few = rule->most < allowed.least;
  return XY_LAST(q->shares).least <= XY_LAST(q->shares).most ||
         xy_fail(error, "%s: occurs: %s: the schema %s %" PRIu64 " in each <%s>", rule->origin,
                 rule->path, is_too_few ? "requires at least" : "allows at most",
                 is_too_few ? allowed.least : allowed.most, xy_label_name(m->schema, type->label));
}

/* Does a particle name a child outside its wildcards? */
static bool declares(const xy_schema *schema, const xy_particle *particle, uint32_t label) {
  if (particle->kind == XY_REFERENCE)
    return schema->types.at[particle->type].label == label &&
           !xy_origin_of(schema, &schema->types.at[particle->type])->wildcard;
  bool is_wildcard = particle->kind == XY_CHOICE && particle->type != XY_NONE;
  for (uint32_t i = 0; particle->kind != XY_GRAPH && !is_wildcard && i < particle->count; i++)
    if (declares(schema, xy_member_of(schema, particle, i), label))
      return true;
  return particle->kind == XY_GRAPH;
}

/* How many children or attributes like that of a transition the corpus has in its type. */
static uint64_t count_in_corpus(const xy_model *model, const xy_automaton *automaton,
                                const xy_transition *like) {
  const uint64_t *taken = model->taken[automaton->type];
  uint64_t count = 0;
  for (uint32_t i = 0; taken && i < automaton->transitions.count; i++)
    if (automaton->transitions.at[i].kind == like->kind &&
        automaton->transitions.at[i].label == like->label)
      count += taken[i];
  return count;
}

/* `note = 1` is not meant for each wildcard that would take a note, nor for the many elements of a
 * large schema in which the corpus has none. `order/note = 1` is meant for each order. */
static const xy_occurrence *rule_of_transition(const maker *m, const xy_automaton *automaton,
                                               const xy_transition *transition) {
  bool is_child = transition->kind == XY_ELEMENT;
  const xy_occurrence *rule = is_child || transition->kind == XY_ATTRIBUTE
                                  ? rule_for(m, transition->label, !is_child)
                                  : NULL;
  if (!rule || xy_paths_length(m->paths, rule->number) > 1)
    return rule;
  if (m->is_in_corpus[rule - m->rules] && rule->most > 0)
    return count_in_corpus(m->model, automaton, transition) > 0 ? rule : NULL;
  const xy_particle *content =
      &m->schema->particles.at[m->schema->types.at[m->place->type].particle];
  return !is_child || declares(m->schema, content, transition->label) ? rule : NULL;
}

static bool find_shares(const maker *m, xy_quota *q, xy_error *error) {
  const xy_automaton *automaton = q->automaton;
  q->share_of = XY_NEW(q->pool, uint32_t, automaton->transitions.count);
  XY_EACH (transition, automaton->transitions) {
    const xy_occurrence *rule = rule_of_transition(m, automaton, transition);
    uint32_t number = 0;
    while (number < q->shares.count && q->shares.at[number].rule != rule)
      number++;
    if (rule && number == q->shares.count && !add_share(m, q, rule, transition, error))
      return false;
    q->share_of[xy_transition_number(automaton, transition)] = rule ? number : XY_NONE;
  }
  return true;
}

static void look_ahead(xy_quota *q) {
  const xy_automaton *automaton = q->automaton;
  q->ahead = XY_NEW(q->pool, uint32_t, automaton->states.count);
  for (bool has_grown = true; has_grown;) {
    has_grown = false;
    for (uint32_t i = automaton->transitions.count; i-- > 0;) {
      const xy_transition *own = &automaton->transitions.at[i];
      uint32_t more = (own->kind == XY_END ? 0 : q->ahead[own->target]) |
                      (q->share_of[i] == XY_NONE ? 0 : 1U << q->share_of[i]);
      has_grown |= (more & ~q->ahead[own->source]) != 0;
      q->ahead[own->source] |= more;
    }
  }
  q->large = 1;
  XY_EACH (counter, automaton->counters)
    q->large = XY_MIN(xy_product(q->large, XY_MAX(counter->min, 1)), XY_MOST_SEARCHED);
  q->large = 2 * q->large + XY_QUOTA_PERIOD;
}

static bool find_witness(const maker *m, xy_quota *q, xy_error *error) {
  xy_rng rng = {0};
  q->witness = XY_NEW(q->pool, uint64_t, q->shares.count);
  for (unsigned i = 0; i < FIRST_DRAWS; i++)
    if (xy_quota_try(q, q->witness, &rng))
      return true;
  xy_buffer names = {.pool = q->pool};
  for (uint32_t i = 0; i < q->shares.count; i++) {
    xy_put_separator(&names, i, q->shares.count, "and");
    xy_put_string(&names, q->shares.at[i].rule->path);
  }
  return xy_fail(error, "%s: occurs: the schema allows no <%s> with such counts of %s",
                 q->shares.at->rule->origin, xy_type_label(m->schema, m->place->type),
                 xy_buffer_string(&names));
}

static bool has_rule(const maker *m, const xy_path_places *places) {
  const xy_type *type = &m->schema->types.at[m->place->type];
  XY_EACH (attribute, type->attributes)
    if (rule_for(m, attribute->label, true))
      return true;
  XY_EACH (child, m->place->children)
    if (rule_for(m, m->schema->types.at[places->at[*child].type].label, false))
      return true;
  return false;
}

/* A rule can lead an element to a state that the corpus never reached, where the model would give
 * even odds to all that the schema allows. So for the transitions of those states this notes the
 * share of the corpus's elements that have such a child. The others get -1. */
static void note_presence(const maker *m, xy_quota *q) {
  const xy_automaton *automaton = q->automaton;
  const uint64_t *taken = m->model->taken[automaton->type];
  double elements = (double)count_in_corpus(m->model, automaton,
                                            &(xy_transition){.kind = XY_END, .label = XY_NONE});
  if (elements == 0)
    return;
  q->presence = XY_NEW(q->pool, double, automaton->transitions.count);
  XY_EACH (state, automaton->states) {
    bool is_known =
        xy_is_leaf(&automaton->transitions.at[state->first]) || m->model->set_probabilities;
    for (uint32_t i = state->first; i < state->first + state->count; i++)
      is_known |= taken[i] > 0;
    for (uint32_t i = state->first; i < state->first + state->count; i++) {
      const xy_transition *own = &automaton->transitions.at[i];
      double each = is_known ? 0 : (double)count_in_corpus(m->model, automaton, own) / elements;
      q->presence[i] = is_known                     ? -1
                       : own->target == own->source ? each / (1 + each)
                                                    : fmin(each, 1);
    }
  }
}

static void note_rules_in_corpus(const maker *m) {
  const uint64_t *taken = m->model->taken[m->place->type];
  const xy_automaton *automaton = m->schema->types.at[m->place->type].automaton;
  for (uint32_t i = 0; taken && i < automaton->transitions.count; i++) {
    const xy_transition *own = &automaton->transitions.at[i];
    bool is_named = taken[i] > 0 && (own->kind == XY_ELEMENT || own->kind == XY_ATTRIBUTE);
    const xy_occurrence *rule =
        is_named ? rule_for(m, own->label, own->kind == XY_ATTRIBUTE) : NULL;
    if (rule)
      m->is_in_corpus[rule - m->rules] = true;
  }
}

static bool make_quota(const maker *m, xy_quota *q, xy_error *error) {
  if (!find_shares(m, q, error))
    return false;
  if (q->shares.count == 0)
    return true;
  look_ahead(q);
  note_presence(m, q);
  return find_witness(m, q, error);
}

static bool names_child(const maker *m, const xy_path_places *places, const xy_path_place *parent,
                        const xy_occurrence *rule) {
  XY_EACH (child, parent->children)
    if (xy_paths_match(m->paths, places->at[*child].state, XY_NONE, rule->number))
      return true;
  return false;
}

/* A rule that also names elements below the root is meant for those. */
static bool check_root(const maker *m, const xy_path_places *places, const xy_occurrence *rule,
                       xy_error *error) {
  bool is_met = rule->counts.count == 0 && rule->least <= 1 && rule->most >= 1;
  XY_EACH (count, rule->counts)
    is_met |= *count == 1;
  if (is_met || !names_child(m, places, places->at, rule))
    return true;
  for (uint32_t i = 1; i < places->count; i++)
    if (names_child(m, places, &places->at[i], rule))
      return true;
  return xy_fail(error, "%s: occurs: %s: a document has one root; ask for more documents with -n",
                 rule->origin, rule->path);
}

xy_occurrences *xy_occurrences_new(xy_pool *pool, const xy_model *model, xy_paths *paths,
                                   const xy_occurrence *rules, uint32_t count,
                                   const xy_path_places *places, xy_error *error) {
  xy_occurrences *all = XY_NEW(pool, xy_occurrences, 1);
  all->places = xy_table_in(pool);
  maker m = {model->schema, paths, rules, count, model, .is_in_corpus = XY_NEW(pool, bool, count)};
  for (uint32_t i = 0; i < count; i++)
    if (!check_root(&m, places, &rules[i], error))
      return NULL;
  for (m.place = places->at + 1; m.place < places->at + places->count; m.place++)
    note_rules_in_corpus(&m);
  for (const xy_path_place *place = places->at + 1; place < places->at + places->count; place++) {
    m.place = place;
    if (!has_rule(&m, places))
      continue;
    xy_quota *q = XY_NEW(pool, xy_quota, 1);
    *q = (xy_quota){pool, xy_automaton_of(model->schema, place->type, error),
                    .searched = xy_table_in(pool), .known = xy_table_in(pool)};
    if (!q->automaton)
      return NULL;
    if (!make_quota(&m, q, error)) {
      const xy_occurrence *rule = XY_LAST(q->shares).rule;
      if (model->documents == 0 || model->taken[place->type] ||
          xy_paths_length(paths, rule->number) > 1)
        return NULL;
      q->forbidden = rule;
      q->shares.count = 0;
    }
    uint32_t key[] = {place->type, place->state};
    xy_table_add(&all->places, XY_KEY(key), NULL);
    XY_PUSH(pool, all->quotas, q->shares.count > 0 || q->forbidden ? q : NULL);
  }
  return all;
}
