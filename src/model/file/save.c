/* Writes a model as a JSON file: see docs/model-file.md. */
#include "base/file.h"
#include "model/file/format.h"
#include "model/model.h"
#include "schema/documentation.h"

static json_t *count_json(uint64_t count) {
  return json_integer((json_int_t)XY_MIN(count, INT64_MAX));
}

/* A transition goes by its number within its state, and is also named, for readers and as a check.
 */
static void add_counts(xy_pool *pool, const xy_model *model, uint32_t type, json_t *rows) {
  const xy_automaton *automaton = model->schema->types.at[type].automaton;
  xy_buffer name = {.pool = pool};
  for (uint32_t i = 0; i < automaton->transitions.count; i++) {
    const xy_transition *transition = &automaton->transitions.at[i];
    if (model->taken[type][i] == 0)
      continue;
    name.length = 0;
    xy_put_transition(&name, model->schema, transition);
    xy_json_append(pool, rows,
                   json_pack("[iisI]", (int)transition->source,
                             (int)(i - automaton->states.at[transition->source].first),
                             xy_buffer_string(&name), (json_int_t)model->taken[type][i]));
  }
}

static void add_set_probabilities(xy_pool *pool, const xy_model *model, json_t *types) {
  for (uint32_t type = 0; type < model->schema->types.count; type++) {
    const double *own = model->set_probabilities[type];
    const xy_type *owner = &model->schema->types.at[type];
    json_t *rows = own ? xy_json_set(pool, types, owner->name, json_array()) : NULL;
    for (uint32_t i = 0; own && i < owner->automaton->transitions.count; i++)
      if (own[i] >= 0)
        xy_json_append(pool, rows, json_pack("[if]", (int)i, own[i]));
  }
}

static json_t *label_json(const xy_schema *schema, uint32_t label, json_t *labels,
                          xy_table *numbers) {
  if (label == XY_NONE)
    return json_integer(0);
  bool is_new;
  uint32_t number = xy_table_add(numbers, XY_KEY(label), &is_new);
  if (is_new)
    xy_json_append(numbers->keys.pool, labels, json_string(xy_label_key(schema, label)));
  return json_integer(number + 1);
}

/* There can be a hundred thousand steps, so they are flat runs of numbers. */
static void add_contexts(xy_pool *pool, const xy_model *model, json_t *contexts) {
  const xy_schema *schema = model->schema;
  json_t *labels = xy_json_set(pool, contexts, "labels", json_array());
  json_t *types = xy_json_set(pool, contexts, "types", json_object());
  xy_table numbers = xy_table_in(pool);
  for (uint32_t i = 0; i < xy_bag_size(&model->steps); i++) {
    xy_counted_step counted = xy_counted_step_at(model, i);
    const xy_context *context = &counted.context;
    const char *name = schema->types.at[counted.step.type].name;
    json_t *entry = json_object_get(types, name);
    if (!entry)
      entry = xy_json_set(
          pool, types, name,
          json_pack("{si s[]}", "level", (int)model->levels[counted.step.type], "steps"));
    json_t *steps = json_object_get(entry, "steps");
    const uint32_t named[] = {context->parent, context->last, context->previous};
    const uint64_t plain[] = {context->run,    context->position,       context->children,
                              context->leaves, counted.step.transition, model->steps.counts.at[i]};
    for (size_t k = 0; k < XY_COUNT(named); k++)
      xy_json_append(pool, steps, label_json(schema, named[k], labels, &numbers));
    for (size_t k = 0; k < XY_COUNT(plain); k++)
      xy_json_append(pool, steps, json_integer((json_int_t)plain[k]));
  }
}

static void add_choices(xy_pool *pool, const xy_model *model, json_t *rows) {
  xy_indices key = {0};
  for (uint32_t number = 0; number < xy_bag_size(&model->choices); number++) {
    xy_table_indices(&model->choices.keys, number, pool, &key);
    json_t *row = json_pack("[sii[]I]", model->schema->types.at[key.at[XY_CHOICE_TYPE]].name,
                            (int)key.at[XY_CHOICE_STATE], (int)key.at[XY_CHOICE_TAKEN],
                            (json_int_t)model->choices.counts.at[number]);
    xy_json_append(pool, rows, row);
    for (uint32_t i = XY_CHOICE_FEASIBLE; i < key.count; i++)
      xy_json_append(pool, json_array_get(row, XY_CHOICE_FEASIBLE), count_json(key.at[i]));
  }
}

static void add_marks(xy_pool *pool, const xy_model *model, json_t *rows) {
  for (uint32_t i = 0; i < xy_bag_size(&model->marks); i++) {
    xy_counted_mark counted;
    memcpy(&counted, xy_bag_key(&model->marks, i).at, sizeof counted);
    xy_json_append(pool, rows,
                   json_pack("[sisI]", model->schema->types.at[counted.step.type].name,
                             (int)counted.step.transition, xy_mark_names[counted.mark],
                             (json_int_t)model->marks.counts.at[i]));
  }
}

static void add_bag(xy_pool *pool, json_t *object, const char *key, const xy_bag *bag) {
  json_t *counts = xy_json_set(pool, object, key, json_object());
  for (uint32_t i = 0; i < xy_bag_size(bag); i++)
    xy_json_set(pool, counts, xy_bag_key(bag, i).at, count_json(bag->counts.at[i]));
}

static void name_leaf(xy_pool *pool, const xy_schema *schema, xy_leaf_id leaf, json_t *entry) {
  const xy_type *type = &schema->types.at[leaf.type];
  uint32_t attribute = xy_leaf_label(type, leaf.leaf);
  xy_json_set(pool, entry, "type", json_string(type->name));
  if (attribute != XY_NONE)
    xy_json_set(pool, entry, "attribute", json_string(xy_label_key(schema, attribute)));
}

static void add_link(xy_pool *pool, const xy_schema *schema, const xy_link *link, json_t *entry) {
  name_leaf(pool, schema, link->from, xy_json_set(pool, entry, "from", json_object()));
  name_leaf(pool, schema, link->to, xy_json_set(pool, entry, "to", json_object()));
  xy_json_set(pool, entry, "uses", count_json(link->uses));
  xy_json_set(pool, entry, "keys", count_json(link->keys));
  xy_json_set(pool, entry, "pairs", count_json(link->pairs));
  xy_json_set(pool, entry, "even_pairs", count_json(link->even_pairs));
}

static void add_summary(xy_pool *pool, const xy_schema *schema, const xy_summary *summary,
                        json_t *entry) {
  name_leaf(pool, schema, xy_summary_leaf(summary->key), entry);
  if (summary->key.parent != XY_NONE)
    xy_json_set(pool, entry, "parent", json_string(xy_label_key(schema, summary->key.parent)));
  const xy_type *type = &schema->types.at[summary->key.type];
  if (xy_is_mixed_text(type, summary->key.leaf))
    xy_json_set(pool, entry, "piece",
                json_string(xy_piece_names[summary->key.leaf - type->attributes.count]));
  xy_json_set(pool, entry, "total", count_json(summary->sample.total));
  xy_json_set(pool, entry, "level", count_json(summary->sample.level));
  add_bag(pool, entry, "values", &summary->sample.values);
  if (xy_bag_size(&summary->sample.traits) > 0)
    add_bag(pool, entry, "traits", &summary->sample.traits);
}

static json_t *describe(xy_pool *pool, const xy_model *model) {
  const xy_schema *schema = model->schema;
  json_t *documentation = xy_json_own(pool, json_object());
  for (uint32_t type = 0; type < schema->types.count; type++)
    if (model->taken[type] || model->documents == 0)
      xy_keep_documentation(pool, schema, type, documentation);
  bool is_newer = json_object_size(documentation) > 0 || model->set_probabilities ||
                  model->relations || model->sample || model->min_subjects > 1 || model->redacted;
  json_t *file = xy_json_own(
      pool, json_pack("{ss si s{sI sI sI sI} sO sO*}", "format", XY_MODEL_FORMAT, "version",
                      is_newer ? XY_MODEL_VERSION : 1, "corpus", "documents",
                      (json_int_t)model->documents, "elements", (json_int_t)model->elements,
                      "largest", (json_int_t)model->largest, "deepest", (json_int_t)model->deepest,
                      "schema", schema->description, "constraints", model->constraints));
  if (json_object_size(documentation) > 0)
    xy_json_set(pool, file, "documentation", json_incref(documentation));
  add_bag(pool, file, "doctypes", &model->doctypes);
  add_bag(pool, file, "habits", &model->habits);
  json_t *counts = xy_json_set(pool, file, "counts", json_object());
  for (uint32_t type = 0; type < schema->types.count; type++)
    if (model->taken[type])
      add_counts(pool, model, type,
                 xy_json_set(pool, counts, schema->types.at[type].name, json_array()));
  if (model->set_probabilities)
    add_set_probabilities(pool, model, xy_json_set(pool, file, "probabilities", json_object()));
  if (model->is_refined)
    add_contexts(pool, model, xy_json_set(pool, file, "contexts", json_object()));
  xy_json_set(pool, file, "order", json_string(xy_order_names[model->order]));
  add_choices(pool, model, xy_json_set(pool, file, "choices", json_array()));
  xy_json_set(pool, file, "annotations", json_string(xy_annotating_names[model->annotating]));
  add_marks(pool, model, xy_json_set(pool, file, "marks", json_array()));
  json_t *links = xy_json_set(pool, file, "links", json_array());
  XY_EACH (link, model->links)
    add_link(pool, schema, link, xy_json_append(pool, links, json_object()));
  xy_json_set(pool, file, "min_support", count_json(model->min_support));
  if (model->min_subjects > 1)
    xy_json_set(pool, file, "min_subjects", count_json(model->min_subjects));
  if (model->redacted)
    xy_json_set(pool, file, "redacted", json_incref(model->redacted));
  json_t *leaves = xy_json_set(pool, file, "leaves", json_array());
  XY_EACH (summary, model->summaries)
    add_summary(pool, schema, summary, xy_json_append(pool, leaves, json_object()));
  if (model->relations)
    xy_json_set(pool, file, "relations", json_incref(model->relations));
  if (model->sample) {
    xy_excerpts_settle(model->sample);
    json_t *sample = xy_json_set(pool, file, "sample", xy_excerpts_json(model->sample));
    xy_json_set(pool, sample, "documents", count_json(model->sampled));
  }
  return file;
}

bool xy_model_save(xy_model *model, const char *path, xy_error *error) {
  xy_pool *pool = xy_pool_new(model->pool);
  xy_buffer text = {.pool = pool};
  xy_put_json(&text, describe(pool, model), JSON_COMPACT);
  xy_put_byte(&text, '\n');
  xy_output *output = xy_output_open(pool, path, error);
  bool ok = output && xy_output_write(output, xy_buffer_text(&text), error) &&
            xy_output_commit(output, error);
  xy_pool_free(pool);
  return ok;
}
