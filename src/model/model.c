#include "model/model.h"

#include <stdlib.h>

#include "base/limits.h"
#include "schema/cost.h"

const char *const xy_piece_names[] = {"only", "first", "last", "middle", NULL};

xy_model *xy_model_new(xy_pool *pool, xy_schema *schema) {
  xy_model *model = XY_NEW(pool, xy_model, 1);
  *model = (xy_model){pool,
                      schema,
                      .taken = XY_NEW(pool, uint64_t *, schema->types.count),
                      .steps = xy_bag_in(pool),
                      .levels = XY_NEW(pool, unsigned, schema->types.count),
                      .choices = xy_bag_in(pool),
                      .marks = xy_bag_in(pool),
                      .link_keys = xy_table_in(pool),
                      .min_support = 1,
                      .min_subjects = 1,
                      .summary_keys = xy_table_in(pool),
                      .doctypes = xy_bag_in(pool),
                      .habits = xy_bag_in(pool)};
  return model;
}

uint64_t *xy_model_taken(xy_model *model, const xy_automaton *automaton) {
  uint64_t **taken = &model->taken[automaton->type];
  if (!*taken)
    *taken = XY_NEW(model->pool, uint64_t, automaton->transitions.count);
  return *taken;
}

void xy_model_set_probability(xy_model *model, const xy_automaton *automaton, uint32_t transition,
                              double probability) {
  if (!model->set_probabilities)
    model->set_probabilities = XY_NEW(model->pool, double *, model->schema->types.count);
  double **own = &model->set_probabilities[automaton->type];
  if (!*own) {
    *own = XY_NEW(model->pool, double, automaton->transitions.count);
    for (uint32_t i = 0; i < automaton->transitions.count; i++)
      (*own)[i] = -1;
  }
  const xy_state *state = &automaton->states.at[automaton->transitions.at[transition].source];
  for (uint32_t i = state->first; i < state->first + state->count; i++)
    (*own)[i] = i == transition ? probability : XY_MAX((*own)[i], 0);
}

/* Coarsens the counted contexts to their types' levels, then raises the level of each type that
 * still has too many. Returns whether any rose. */
static bool coarsen(xy_model *model) {
  xy_pool *pool = xy_pool_new(model->pool);
  uint32_t *sizes = XY_NEW(pool, uint32_t, model->schema->types.count);
  xy_table situations = xy_table_in(pool);
  xy_bag steps = xy_bag_in(model->pool);
  for (uint32_t i = 0; i < xy_bag_size(&model->steps); i++) {
    xy_counted_step counted = xy_counted_step_at(model, i);
    xy_step_id *step = &counted.step;
    counted.context = xy_context_coarsened(counted.context, model->levels[step->type]);
    xy_bag_add(&steps, XY_KEY(counted), model->steps.counts.at[i]);
    step->transition =
        model->schema->types.at[step->type].automaton->transitions.at[step->transition].source;
    bool is_new;
    xy_table_add(&situations, XY_KEY(counted), &is_new);
    sizes[step->type] += is_new;
  }
  xy_bag_free(&model->steps);
  model->steps = steps;
  bool has_risen = false;
  for (uint32_t type = 0; type < model->schema->types.count; type++) {
    bool rises = sizes[type] > XY_MAX_CONTEXTS && model->levels[type] < XY_COARSEST;
    model->levels[type] += rises;
    has_risen |= rises;
  }
  xy_pool_free(pool);
  return has_risen;
}

void xy_model_bound_contexts(xy_model *model) {
  while (coarsen(model))
    continue;
}

void xy_model_sort_contexts(xy_model *model) {
  typedef struct {
    xy_counted_step counted;
    uint64_t count;
  } row;
  uint32_t count = xy_bag_size(&model->steps);
  row *rows = XY_NEW(model->pool, row, count);
  for (uint32_t i = 0; i < count; i++)
    rows[i] = (row){xy_counted_step_at(model, i), model->steps.counts.at[i]};
  qsort(rows, count, sizeof *rows, xy_compare_counted_steps);
  xy_bag_clear(&model->steps);
  for (uint32_t i = 0; i < count; i++)
    xy_bag_add(&model->steps, XY_KEY(rows[i].counted), rows[i].count);
  xy_release(rows);
}

bool xy_model_may_indent(const xy_model *model, uint32_t number) {
  const xy_type *type = &model->schema->types.at[number];
  if (type->content != XY_MIXED || !model->taken[number] ||
      !xy_origin_of(model->schema, type)->wildcard)
    return type->content == XY_ELEMENTS;
  for (uint32_t i = 0; i < type->automaton->transitions.count; i++)
    if (type->automaton->transitions.at[i].kind == XY_TEXT && model->taken[number][i] > 0)
      return false;
  return true;
}

uint64_t xy_model_occurrences(const xy_model *model, uint32_t type) {
  const xy_automaton *automaton = model->schema->types.at[type].automaton;
  uint64_t count = 0;
  for (uint32_t i = 0; model->taken[type] && i < automaton->transitions.count; i++)
    count += automaton->transitions.at[i].kind == XY_END ? model->taken[type][i] : 0;
  return count;
}

/* How many children of one type an element has, on average. */
typedef struct {
  uint32_t parent, child;
  double count;
} mean_count;

typedef XY_VECTOR(mean_count) mean_counts;

static void add_mean_counts(xy_pool *pool, const xy_model *model, uint32_t type, mean_counts *all,
                            double *size) {
  const xy_automaton *automaton = model->schema->types.at[type].automaton;
  const uint64_t *taken = model->taken[type];
  double elements = (double)xy_model_occurrences(model, type);
  *size = elements > 0 ? 1 : (double)xy_type_cost(model->schema, type, XY_ANY_DEPTH);
  for (uint32_t i = 0; taken && elements > 0 && i < automaton->transitions.count; i++)
    if (automaton->transitions.at[i].kind == XY_ELEMENT && taken[i] > 0)
      XY_PUSH(pool, *all,
              (mean_count){type, automaton->transitions.at[i].child, (double)taken[i] / elements});
}

double *xy_model_mean_sizes(xy_pool *pool, const xy_model *model) {
  enum { SWEEPS = 200 };
  double *sizes = XY_NEW(pool, double, model->schema->types.count);
  mean_counts all = {0};
  for (uint32_t type = 0; type < model->schema->types.count; type++)
    add_mean_counts(pool, model, type, &all, &sizes[type]);
  for (unsigned sweep = 0; sweep < SWEEPS; sweep++) {
    for (uint32_t i = 0; i < all.count;) {
      uint32_t parent = all.at[i].parent;
      double size = 1;
      for (; i < all.count && all.at[i].parent == parent; i++)
        size += all.at[i].count * sizes[all.at[i].child];
      sizes[parent] = size;
    }
  }
  xy_release(all.at);
  return sizes;
}

void xy_model_add_link(xy_model *model, const xy_link *link) {
  xy_leaf_id ends[] = {link->from, link->to};
  bool is_new;
  uint32_t number = xy_table_add(&model->link_keys, XY_KEY(ends), &is_new);
  if (is_new)
    XY_PUSH(model->pool, model->links, (xy_link){.from = link->from, .to = link->to});
  xy_link *total = &model->links.at[number];
  total->uses += link->uses;
  total->keys += link->keys;
  total->pairs += link->pairs;
  total->even_pairs += link->even_pairs;
}

double xy_model_chance_of_new(const xy_model *model, xy_step_id step, double smoothing) {
  xy_counted_mark fresh = {step, XY_NEW_VALUE}, repeated = {step, XY_OLD_VALUE};
  double news = (double)xy_bag_count(&model->marks, XY_KEY(fresh)) + smoothing / 2;
  double olds = (double)xy_bag_count(&model->marks, XY_KEY(repeated)) + smoothing / 2;
  return news + olds > 0 ? news / (news + olds) : 0.5;
}

xy_summary_key xy_summary_key_of(const xy_schema *schema, uint32_t parent, uint32_t type,
                                 uint32_t leaf) {
  const xy_type *owner = &schema->types.at[type];
  bool has_parent = xy_is_mixed_text(owner, leaf) ||
                    (xy_is_simple_text(owner, leaf) && owner->text->base != XY_ID &&
                     owner->text->base != XY_IDREF);
  return (xy_summary_key){has_parent ? parent : XY_NONE, type, leaf};
}

/* Mixed text next to a child gets a smaller sample: there are many such samples, and each costs
 * the generator time. */
static size_t room_for(const xy_schema *schema, xy_summary_key key) {
  enum { PIECE_SHARE = 8 };
  bool is_beside_child = key.leaf > schema->types.at[key.type].attributes.count;
  return is_beside_child ? XY_MAX_SAMPLE_BYTES / PIECE_SHARE : XY_MAX_SAMPLE_BYTES;
}

xy_summary *xy_model_summary(xy_model *model, xy_summary_key key) {
  bool is_new;
  uint32_t number = xy_table_add(&model->summary_keys, XY_KEY(key), &is_new);
  if (is_new)
    XY_PUSH(model->pool, model->summaries,
            (xy_summary){
                key, xy_sample_in(model->pool, room_for(model->schema, key), model->min_subjects)});
  return &model->summaries.at[number];
}

const xy_summary *xy_model_find_summary(const xy_model *model, xy_summary_key key) {
  uint32_t number = xy_table_find(&model->summary_keys, XY_KEY(key));
  if (number != XY_NONE)
    return &model->summaries.at[number];
  const xy_summary *best = NULL;
  for (uint32_t i = 0; model->taken[key.type] && i < model->summaries.count; i++) {
    const xy_summary *other = &model->summaries.at[i];
    if (other->key.type == key.type && other->key.leaf == key.leaf &&
        (!best || other->sample.total > best->sample.total))
      best = other;
  }
  return best;
}

void xy_model_count_doctype(xy_model *model, xy_text doctype, uint64_t count) {
  if (xy_bag_size(&model->doctypes) < XY_MAX_DOCTYPES ||
      xy_bag_count(&model->doctypes, doctype) > 0)
    xy_bag_add(&model->doctypes, doctype, count);
}

void xy_model_count_habit(xy_model *model, xy_text habit, uint64_t count) {
  if (xy_bag_size(&model->habits) < XY_MAX_HABITS || xy_bag_count(&model->habits, habit) > 0)
    xy_bag_add(&model->habits, habit, count);
}
