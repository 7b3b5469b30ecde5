#include "analysis/survey.h"

#include <math.h>

#include "base/equations.h"
#include "model/context.h"

typedef struct {
  xy_pool *pool;
  const xy_machine *machine;
  const xy_model *model;
  xy_indices *configurations; /* for each type */
  uint32_t *places;           /* of each configuration among its type's */
  uint64_t *recurring;        /* for each type: see find_recurring */
} surveyor;

/* One of a type's children or leaves. */
typedef struct {
  xy_transition_kind kind;
  uint32_t number; /* a type or a leaf */
} part;

static part part_of(const xy_transition *transition) {
  return (part){transition->kind,
                transition->kind == XY_ELEMENT ? transition->child : transition->leaf};
}

static bool is_part(const xy_transition *transition, part wanted) {
  return transition->kind == wanted.kind && part_of(transition).number == wanted.number;
}

static void set_number(xy_pool *pool, json_t *object, const char *key, double value) {
  if (isfinite(value))
    xy_json_set(pool, object, key, json_real(value));
}

static void set_count(xy_pool *pool, json_t *object, const char *key, uint64_t value) {
  xy_json_set(pool, object, key, json_integer((json_int_t)XY_MIN(value, INT64_MAX)));
}

/* For each type, the children that one element can have twice, as bits that several may share. Any
 * other child is as likely as it is frequent, which saves solving for each member of an all-group.
 */
static uint64_t *find_recurring(xy_pool *pool, const xy_machine *m, uint32_t type_count) {
  uint64_t *recurring = XY_NEW(pool, uint64_t, type_count);
  uint64_t *earlier = XY_NEW(pool, uint64_t, m->explorer.configurations.count);
  for (bool has_grown = true; has_grown;) {
    has_grown = false;
    for (uint32_t number = 0; number < m->explorer.configurations.count; number++) {
      XY_EACH (move, m->explorer.configurations.at[number].moves) {
        if (move->next == XY_NONE)
          continue;
        uint64_t own = move->child == XY_NONE ? 0 : xy_child_bit(xy_move_transition(m, move));
        if (earlier[number] & own)
          recurring[xy_configuration_type(m, number)] |= own;
        has_grown |= ((earlier[number] | own) & ~earlier[move->next]) != 0;
        earlier[move->next] |= earlier[number] | own;
      }
    }
  }
  return recurring;
}

/* How many elements begin in a configuration. */
static double starts_in(const xy_machine *m, uint32_t number) {
  return m->explorer.configurations.at[number].is_start ? m->visits[number] : 0;
}

static double elements_of(const surveyor *s, uint32_t type) {
  double elements = 0;
  XY_EACH (number, s->configurations[type])
    elements += starts_in(s->machine, *number);
  return elements;
}

/* How many of the type's elements have the part at least once. */
static double elements_with(const surveyor *s, uint32_t type, part wanted) {
  const xy_machine *m = s->machine;
  xy_equations system = {.pool = xy_pool_new(s->pool)};
  XY_EACH (number, s->configurations[type]) {
    XY_EACH (move, m->explorer.configurations.at[*number].moves) {
      bool is_wanted = is_part(xy_move_transition(m, move), wanted);
      if (is_wanted || move->next != XY_NONE)
        xy_equations_add(&system, s->places[*number], move->probability,
                         is_wanted ? XY_NONE : s->places[move->next], XY_NONE);
    }
  }
  const double *chances = xy_equations_solve(&system, s->configurations[type].count);
  double elements = 0;
  XY_EACH (number, s->configurations[type])
    elements += starts_in(m, *number) * fmin(chances[s->places[*number]], 1);
  xy_pool_free(system.pool);
  return elements;
}

static bool can_recur(const surveyor *s, uint32_t type, const xy_transition *transition) {
  if (transition->kind == XY_ELEMENT)
    return s->recurring[type] & xy_child_bit(transition);
  return transition->kind == XY_TEXT && s->model->schema->types.at[type].content == XY_MIXED;
}

/* `flows` says how often a document takes each of the type's transitions. */
static void describe_part(const surveyor *s, uint32_t type, part wanted, const double *flows,
                          json_t *entry) {
  const xy_automaton *automaton = s->model->schema->types.at[type].automaton;
  uint64_t count = 0;
  double flow = 0, elements = elements_of(s, type);
  bool recurs = false;
  for (uint32_t i = 0; i < automaton->transitions.count; i++) {
    if (!is_part(&automaton->transitions.at[i], wanted))
      continue;
    count += s->model->taken[type] ? s->model->taken[type][i] : 0;
    flow += flows[i];
    recurs |= can_recur(s, type, &automaton->transitions.at[i]);
  }
  double holders = recurs && flow > 0 ? elements_with(s, type, wanted) : flow;
  set_count(s->pool, entry, "count", count);
  set_number(s->pool, entry, "expected", flow / elements);
  set_number(s->pool, entry, "probability", fmin(holders / elements, 1));
}

/* Pooled over parents and pieces, with counts scaled back to the corpus's. */
static void add_values(const surveyor *s, uint32_t type, uint32_t leaf, json_t *entry) {
  const xy_type *own = &s->model->schema->types.at[type];
  xy_json_set(s->pool, entry, "datatype", json_string(xy_leaf_datatype(own, leaf)->name));
  json_t *values = xy_json_set(s->pool, entry, "sample", json_object());
  XY_EACH (summary, s->model->summaries) {
    if (summary->key.type != type || XY_MIN(summary->key.leaf, own->attributes.count) != leaf)
      continue;
    const xy_bag *bag = &summary->sample.values;
    if (summary->sample.level > 0 || xy_bag_size(&summary->sample.traits) > 0)
      xy_json_set(s->pool, entry, "partial", json_true());
    for (uint32_t i = 0; i < xy_bag_size(bag); i++) {
      const char *value = xy_bag_key(bag, i).at;
      set_number(s->pool, values, value,
                 json_number_value(json_object_get(values, value)) +
                     ldexp((double)bag->counts.at[i], (int)summary->sample.level));
    }
  }
}

static void add_children(const surveyor *s, uint32_t type, const double *flows, json_t *list) {
  const xy_schema *schema = s->model->schema;
  xy_table seen = xy_table_in(s->pool);
  XY_EACH (transition, schema->types.at[type].automaton->transitions) {
    bool is_new = false;
    if (transition->kind == XY_ELEMENT)
      xy_table_add(&seen, XY_KEY(transition->child), &is_new);
    if (!is_new)
      continue;
    json_t *entry = xy_json_append(s->pool, list, json_object());
    describe_part(s, type, part_of(transition), flows, entry);
    xy_json_set(s->pool, entry, "name", json_string(xy_label_name(schema, transition->label)));
    xy_json_set(s->pool, entry, "type", json_string(schema->types.at[transition->child].name));
    if (schema->types.at[transition->child].wildcard)
      xy_json_set(s->pool, entry, "wildcard", json_true());
  }
  xy_table_free(&seen);
}

static void add_transitions(const surveyor *s, const xy_automaton *automaton, const double *flows,
                            json_t *list) {
  xy_buffer name = {.pool = s->pool};
  XY_EACH (state, automaton->states) {
    double total = 0;
    for (uint32_t i = state->first; i < state->first + state->count; i++)
      total += flows[i];
    for (uint32_t i = state->first; i < state->first + state->count; i++) {
      const xy_transition *transition = &automaton->transitions.at[i];
      if (flows[i] == 0)
        continue;
      name.length = 0;
      xy_put_transition(&name, s->model->schema, transition);
      json_t *entry = xy_json_append(
          s->pool, list,
          json_pack("{si ss}", "from", (int)transition->source, "on", xy_buffer_string(&name)));
      if (transition->kind != XY_END)
        set_count(s->pool, entry, "to", transition->target);
      set_number(s->pool, entry, "p", flows[i] / total);
    }
  }
  xy_release(name.at);
}

static void add_leaves(const surveyor *s, uint32_t type, const double *flows, json_t *element) {
  const xy_schema *schema = s->model->schema;
  json_t *attributes = xy_json_set(s->pool, element, "attributes", json_array());
  for (uint32_t leaf = 0; leaf < xy_leaf_count(&schema->types.at[type]); leaf++) {
    uint32_t label = xy_leaf_label(&schema->types.at[type], leaf);
    bool is_text = label == XY_NONE;
    json_t *entry = is_text ? xy_json_set(s->pool, element, "text", json_object())
                            : xy_json_append(s->pool, attributes, json_object());
    describe_part(s, type, (part){is_text ? XY_TEXT : XY_ATTRIBUTE, leaf}, flows, entry);
    if (!is_text)
      xy_json_set(s->pool, entry, "name", json_string(xy_label_name(schema, label)));
    add_values(s, type, leaf, entry);
  }
}

static void describe_type(const surveyor *s, uint32_t number, json_t *entry) {
  const xy_schema *schema = s->model->schema;
  const xy_type *type = &schema->types.at[number];
  double *flows = XY_NEW(s->pool, double, type->automaton->transitions.count);
  XY_EACH (own, s->configurations[number])
    XY_EACH (move, s->machine->explorer.configurations.at[*own].moves)
      flows[xy_transition_number(type->automaton, xy_move_transition(s->machine, move))] +=
          s->machine->visits[*own] * move->probability;
  xy_json_set(s->pool, entry, "name", json_string(xy_label_name(schema, type->label)));
  xy_json_set(s->pool, entry, "type", json_string(type->name));
  set_count(s->pool, entry, "count", xy_model_occurrences(s->model, number));
  set_number(s->pool, entry, "expected",
             isinf(s->machine->elements) ? INFINITY : elements_of(s, number));
  add_children(s, number, flows, xy_json_set(s->pool, entry, "children", json_array()));
  add_transitions(s, type->automaton, flows,
                  xy_json_set(s->pool, entry, "transitions", json_array()));
  add_leaves(s, number, flows, entry);
  xy_release(flows);
}

/* The names that the schema declares and that no type of the corpus has. */
static void add_unused(const surveyor *s, json_t *list) {
  const xy_schema *schema = s->model->schema;
  bool *is_accounted = XY_NEW(s->pool, bool, schema->names.labels.count);
  for (uint32_t type = 0; type < schema->document; type++)
    is_accounted[schema->types.at[type].label] |= s->model->taken[type] != NULL;
  for (uint32_t number = 0; s->model->documents > 0 && number < schema->document; number++) {
    const xy_type *type = &schema->types.at[number];
    if (type->is_template || type->is_abstract || type->wildcard || is_accounted[type->label])
      continue;
    is_accounted[type->label] = true;
    xy_json_append(s->pool, list, json_string(xy_label_name(schema, type->label)));
  }
}

json_t *xy_survey(xy_pool *pool, const xy_machine *m) {
  const xy_model *model = m->explorer.generator->chain->model;
  surveyor s = {pool,
                m,
                model,
                XY_NEW(pool, xy_indices, model->schema->types.count),
                XY_NEW(pool, uint32_t, m->explorer.configurations.count),
                find_recurring(pool, m, model->schema->types.count)};
  for (uint32_t number = 0; number < m->explorer.configurations.count; number++) {
    xy_indices *own = &s.configurations[xy_configuration_type(m, number)];
    s.places[number] = own->count;
    XY_PUSH(pool, *own, number);
  }
  json_t *survey =
      xy_json_own(pool, json_pack("{sb sb}", "exact", xy_machine_is_whole(m), "constrained",
                                  xy_machine_is_shifted(m) && isfinite(m->elements)));
  set_number(pool, survey, "termination_probability", m->endings[0]);
  set_number(pool, survey, "expected_elements", m->elements);
  json_t *types = xy_json_set(pool, survey, "types", json_array());
  for (uint32_t type = 0; type < model->schema->types.count; type++)
    if (model->schema->types.at[type].automaton && elements_of(&s, type) > 0)
      describe_type(&s, type, xy_json_append(pool, types, json_object()));
  add_unused(&s, xy_json_set(pool, survey, "unused", json_array()));
  return survey;
}
