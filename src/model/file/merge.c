/* Two models of one schema can have different guests (schema/guest.h: names that the schema
 * allows but does not list), and so number their types, labels, leaves and transitions
 * differently. Each is carried over by name into a schema that has all the guests. */
#include "model/file/merge.h"

#include "schema/guest.h"

typedef struct {
  uint32_t type;
  uint32_t *transitions; /* NULL for a type that the corpus never had */
  uint32_t *leaves;
} type_map;

typedef struct {
  xy_pool *pool;
  xy_model *into;
  const xy_model *from;
  type_map *type_maps; /* for each of its types */
  uint32_t *labels;
} merger;

static uint32_t label_in(const merger *c, uint32_t label) {
  return label == XY_NONE ? XY_NONE : c->labels[label];
}

static const xy_automaton *automaton_in(const xy_model *model, uint32_t type) {
  return model->schema->types.at[type].automaton;
}

static uint32_t state_in(const merger *c, uint32_t type, uint32_t state) {
  uint32_t own = c->from->schema->types.at[type].attributes.count;
  const type_map *to = &c->type_maps[type];
  return state < own ? to->leaves[state]
                     : state - own + c->into->schema->types.at[to->type].attributes.count;
}

/* Guests add transitions to a state, but leave the others in their order and the states as they
 * were. */
static bool map_transitions(merger *c, uint32_t type, xy_error *error) {
  type_map *to = &c->type_maps[type];
  const xy_automaton *own = automaton_in(c->from, type),
                     *other = xy_automaton_of(c->into->schema, to->type, error);
  to->transitions = XY_NEW(c->pool, uint32_t, own->transitions.count);
  for (uint32_t i = 0, at = 0; other && i < own->transitions.count; i++) {
    const xy_transition *wanted = &own->transitions.at[i];
    uint32_t number = state_in(c, type, wanted->source),
             child = wanted->kind == XY_ELEMENT ? c->type_maps[wanted->child].type : XY_NONE;
    const xy_state *state =
        number < other->states.count ? &other->states.at[number] : &(xy_state){0};
    at = i == own->states.at[wanted->source].first ? 0 : at + 1;
    uint32_t left = state->count;
    for (; left > 0; left--, at++) {
      to->transitions[i] = state->first + at % state->count;
      const xy_transition *found = &other->transitions.at[to->transitions[i]];
      if (found->kind == wanted->kind && found->child == child)
        break;
    }
    if (left == 0)
      return xy_fail(error, "the models disagree on the type '%s'",
                     c->from->schema->types.at[type].name);
  }
  return other != NULL;
}

static bool map_schema(merger *c, xy_error *error) {
  const xy_schema *own = c->from->schema, *other = c->into->schema;
  c->labels = XY_NEW(c->pool, uint32_t, own->names.labels.count);
  for (uint32_t label = 0; label < own->names.labels.count; label++)
    c->labels[label] = xy_table_find(&other->names.keys, xy_table_key(&own->names.keys, label));
  c->type_maps = XY_NEW(c->pool, type_map, own->types.count);
  for (uint32_t number = 0; number < own->types.count; number++) {
    const xy_type *type = &own->types.at[number];
    type_map *to = &c->type_maps[number];
    to->type = number == own->document ? other->document
                                       : xy_table_find(&other->type_names, xy_text_of(type->name));
    to->leaves = XY_NEW(c->pool, uint32_t, type->attributes.count);
    for (uint32_t leaf = 0; leaf < type->attributes.count; leaf++)
      to->leaves[leaf] =
          xy_leaf_find(&other->types.at[to->type], c->labels[xy_leaf_label(type, leaf)]);
  }
  for (uint32_t type = 0; type < own->types.count; type++)
    if (c->from->taken[type] && !map_transitions(c, type, error))
      return false;
  return true;
}

static xy_context context_in(const merger *c, uint32_t type, xy_context context) {
  uint64_t leaves = context.leaves >> XY_ANY_TEXT_BIT << XY_ANY_TEXT_BIT;
  for (uint32_t leaf = 0; leaf < c->from->schema->types.at[type].attributes.count; leaf++)
    leaves |= context.leaves & xy_attribute_bit(leaf)
                  ? xy_attribute_bit(c->type_maps[type].leaves[leaf])
                  : 0;
  context.leaves = leaves;
  context.parent = label_in(c, context.parent);
  context.last = label_in(c, context.last);
  context.previous = label_in(c, context.previous);
  return context;
}

static void count_step(merger *c, xy_context context, uint32_t type, uint32_t transition,
                       uint64_t count) {
  xy_counted_step counted = {context, {type, transition}};
  if (count > 0)
    xy_bag_add(&c->into->steps, XY_KEY(counted), count);
}

/* Counts the transition `skip`, which leaves an attribute out, in each context in which the
 * type's elements began. */
static void skip_at_start(merger *c, uint32_t type, uint32_t skip) {
  const xy_schema *schema = c->from->schema;
  for (uint32_t parent = 0; parent < schema->types.count; parent++) {
    uint32_t label =
        parent == schema->document ? XY_NONE : c->labels[schema->types.at[parent].label];
    for (uint32_t i = 0;
         c->from->taken[parent] && i < automaton_in(c->from, parent)->transitions.count; i++)
      if (automaton_in(c->from, parent)->transitions.at[i].child == type)
        count_step(c, xy_context_under(label), c->type_maps[type].type, skip,
                   c->from->taken[parent][i]);
  }
}

/* Counts `skip` in each context that followed the choice about the attribute `leaf`. */
static void skip_after(merger *c, uint32_t type, uint32_t leaf, uint32_t skip) {
  const xy_automaton *own = automaton_in(c->from, type);
  for (uint32_t i = 0; i < xy_bag_size(&c->from->steps); i++) {
    xy_counted_step counted = xy_counted_step_at(c->from, i);
    const xy_transition *taken =
        counted.step.type == type ? &own->transitions.at[counted.step.transition] : NULL;
    if (taken && taken->source == leaf)
      count_step(c, context_in(c, type, xy_context_after(counted.context, own, taken)),
                 c->type_maps[type].type, skip, c->from->steps.counts.at[i]);
  }
}

/* An attribute that only another model has met is one that each of this model's elements left out.
 */
static void skip_unknown_attributes(merger *c, uint32_t type, uint64_t elements) {
  const type_map *to = &c->type_maps[type];
  const xy_type *own = &c->from->schema->types.at[type],
                *other = &c->into->schema->types.at[to->type];
  xy_indices known = {to->leaves, own->attributes.count, own->attributes.count};
  for (uint32_t leaf = 0; leaf < other->attributes.count; leaf++) {
    if (xy_indices_contain(&known, leaf) || other->attributes.at[leaf].is_required)
      continue;
    uint32_t skip = other->automaton->states.at[leaf].first + 1, before = XY_NONE;
    c->into->taken[to->type][skip] += elements;
    for (uint32_t i = 0; i < known.count; i++)
      before = known.at[i] < leaf && !own->attributes.at[i].is_required ? i : before;
    if (c->into->is_refined && before == XY_NONE)
      skip_at_start(c, type, skip);
    else if (c->into->is_refined)
      skip_after(c, type, before, skip);
  }
}

static void carry_counts(merger *c) {
  const xy_model *from = c->from;
  for (uint32_t type = 0; type < from->schema->types.count; type++) {
    if (!from->taken[type])
      continue;
    const type_map *to = &c->type_maps[type];
    const xy_automaton *own = automaton_in(from, type);
    uint64_t *taken = xy_model_taken(c->into, automaton_in(c->into, to->type));
    for (uint32_t i = 0; i < own->transitions.count; i++)
      taken[to->transitions[i]] += from->taken[type][i];
    c->into->levels[to->type] = XY_MAX(c->into->levels[to->type], from->levels[type]);
    skip_unknown_attributes(c, type, xy_model_occurrences(from, type));
  }
  for (uint32_t i = 0; i < xy_bag_size(&from->steps); i++) {
    xy_counted_step counted = xy_counted_step_at(from, i);
    const type_map *to = &c->type_maps[counted.step.type];
    count_step(c, context_in(c, counted.step.type, counted.context), to->type,
               to->transitions[counted.step.transition], from->steps.counts.at[i]);
  }
}

static void carry_choices(merger *c) {
  xy_indices key = {0};
  for (uint32_t number = 0; number < xy_bag_size(&c->from->choices); number++) {
    xy_table_indices(&c->from->choices.keys, number, c->pool, &key);
    uint32_t type = key.at[XY_CHOICE_TYPE],
             first = automaton_in(c->from, type)->states.at[key.at[XY_CHOICE_STATE]].first;
    const type_map *to = &c->type_maps[type];
    key.at[XY_CHOICE_TYPE] = to->type;
    key.at[XY_CHOICE_STATE] = state_in(c, type, key.at[XY_CHOICE_STATE]);
    for (uint32_t i = XY_CHOICE_TAKEN; i < key.count; i++)
      key.at[i] = to->transitions[first + key.at[i]] -
                  automaton_in(c->into, to->type)->states.at[key.at[XY_CHOICE_STATE]].first;
    xy_bag_add(&c->into->choices, XY_KEY_OF(key), c->from->choices.counts.at[number]);
  }
  for (uint32_t number = 0; number < xy_bag_size(&c->from->marks); number++) {
    xy_counted_mark counted;
    memcpy(&counted, xy_bag_key(&c->from->marks, number).at, sizeof counted);
    const type_map *to = &c->type_maps[counted.step.type];
    if (!to->transitions ||
        counted.step.transition >= automaton_in(c->from, counted.step.type)->transitions.count)
      continue;
    counted.step = (xy_step_id){to->type, to->transitions[counted.step.transition]};
    xy_bag_add(&c->into->marks, XY_KEY(counted), c->from->marks.counts.at[number]);
  }
}

/* Attributes are the first states and the first leaves alike. */
static xy_leaf_id leaf_in(const merger *c, xy_leaf_id leaf) {
  return (xy_leaf_id){c->type_maps[leaf.type].type, state_in(c, leaf.type, leaf.leaf)};
}

static void carry_values(merger *c) {
  xy_model *into = c->into;
  const xy_model *from = c->from;
  XY_EACH (summary, from->summaries) {
    xy_leaf_id leaf = leaf_in(c, xy_summary_leaf(summary->key));
    xy_summary_key key = {label_in(c, summary->key.parent), leaf.type, leaf.leaf};
    xy_sample_merge(&xy_model_summary(into, key)->sample, &summary->sample);
  }
  XY_EACH (link, from->links) {
    xy_link moved = *link;
    moved.from = leaf_in(c, link->from);
    moved.to = leaf_in(c, link->to);
    xy_model_add_link(into, &moved);
  }
  for (uint32_t i = 0; i < xy_bag_size(&from->doctypes); i++)
    xy_model_count_doctype(into, xy_bag_key(&from->doctypes, i), from->doctypes.counts.at[i]);
  for (uint32_t i = 0; i < xy_bag_size(&from->habits); i++)
    xy_model_count_habit(into, xy_bag_key(&from->habits, i), from->habits.counts.at[i]);
}

static bool carry(xy_model *into, const xy_model *from, xy_error *error) {
  merger c = {xy_pool_new(into->pool), .into = into, .from = from};
  bool ok = map_schema(&c, error);
  if (ok) {
    carry_counts(&c);
    carry_choices(&c);
    carry_values(&c);
  }
  xy_pool_free(c.pool);
  xy_model_add_relations(into, from);
  into->documents += from->documents;
  into->subjects += from->subjects;
  into->elements += from->elements;
  into->largest = XY_MAX(into->largest, from->largest);
  into->deepest = XY_MAX(into->deepest, from->deepest);
  into->min_support = XY_MIN(into->min_support, from->min_support);
  return ok;
}

bool xy_model_absorb(xy_model *into, const xy_model *from, xy_error *error) {
  if (!carry(into, from, error))
    return false;
  xy_model_bound_contexts(into);
  return true;
}

static const char *difference(const xy_model *a, const xy_model *b) {
  if (a->constraints != b->constraints && !json_equal(a->constraints, b->constraints))
    return "other constraints";
  if (a->redacted != b->redacted && !json_equal(a->redacted, b->redacted))
    return "another --redact";
  if (a->min_subjects != b->min_subjects)
    return "another --min-subjects";
  return a->is_refined != b->is_refined   ? "another --model"
         : a->order != b->order           ? "another --order"
         : a->annotating != b->annotating ? "another --annotate"
                                          : NULL;
}

static xy_schema *unite_schemas(xy_pool *pool, const xy_model *const *models, uint32_t count,
                                xy_error *error) {
  xy_pool *scratch = xy_pool_new(pool);
  json_t *description = models[0]->schema->description;
  for (uint32_t i = 1; description && i < count; i++) {
    const char *fault = difference(models[0], models[i]);
    description =
        fault ? NULL : xy_guests_unite(scratch, description, models[i]->schema->description);
    if (!description)
      xy_error_set(error, XY_FAILED, "model %u was learned with %s than model 1; learn them alike",
                   i + 1, fault ? fault : "another schema");
  }
  xy_schema *schema = description ? xy_schema_new(pool, description, error) : NULL;
  xy_pool_free(scratch);
  json_t *documentation = xy_json_own(pool, json_object());
  for (uint32_t i = 0; i < count; i++)
    if (models[i]->schema->documentation &&
        json_object_update(documentation, models[i]->schema->documentation) != 0)
      xy_pool_exhausted(pool);
  return xy_with_documentation(schema, documentation);
}

/* Only a lone model may have any, and so the two have the same types. */
static bool copy_set_probabilities(xy_model *into, const xy_model *from, uint32_t type,
                                   xy_error *error) {
  const xy_automaton *automaton = xy_automaton_of(into->schema, type, error);
  for (uint32_t i = 0; automaton && i < automaton->transitions.count; i++)
    if (from->set_probabilities[type][i] >= 0)
      xy_model_set_probability(into, automaton, i, from->set_probabilities[type][i]);
  return automaton != NULL;
}

static xy_model *carry_all(xy_pool *pool, xy_schema *schema, const xy_model *const *models,
                           uint32_t count, xy_error *error) {
  const xy_model *first = models[0];
  xy_model *merged = xy_model_new(pool, schema);
  merged->constraints =
      first->constraints ? xy_json_own(pool, json_incref(first->constraints)) : NULL;
  merged->is_refined = first->is_refined;
  merged->order = first->order;
  merged->annotating = first->annotating;
  merged->min_support = first->min_support;
  merged->min_subjects = first->min_subjects;
  merged->redacted = first->redacted ? xy_json_own(pool, json_incref(first->redacted)) : NULL;
  for (uint32_t i = 0; i < count; i++)
    if (!carry(merged, models[i], error))
      return NULL;
  for (uint32_t type = 0; first->set_probabilities && type < schema->types.count; type++)
    if (first->set_probabilities[type] && !copy_set_probabilities(merged, first, type, error))
      return NULL;
  xy_model_bound_contexts(merged);
  xy_model_sort_contexts(merged);
  return merged;
}

xy_model *xy_models_merge(xy_pool *pool, const xy_model *const *models, uint32_t count,
                          xy_error *error) {
  for (uint32_t i = 0; count > 1 && i < count; i++) {
    if (models[i]->set_probabilities) {
      xy_error_set(error, XY_FAILED,
                   "model %u has probabilities that were set or fitted, and only counts add up",
                   i + 1);
      return NULL;
    }
  }
  xy_schema *schema = unite_schemas(pool, models, count, error);
  return schema ? carry_all(pool, schema, models, count, error) : NULL;
}

xy_model *xy_model_widen(xy_pool *pool, const xy_model *model, json_t *guests, xy_error *error) {
  if (model->set_probabilities) {
    xy_error_set(error, XY_FAILED,
                 "a model with probabilities that were set or fitted can have no more types");
    return NULL;
  }
  json_t *description = xy_json_own(pool, json_deep_copy(model->schema->description));
  if (json_object_update(json_object_get(description, "types"), guests) != 0)
    xy_pool_exhausted(pool);
  xy_schema *schema =
      xy_with_documentation(xy_schema_new(pool, description, error), model->schema->documentation);
  return schema ? carry_all(pool, schema, &model, 1, error) : NULL;
}
