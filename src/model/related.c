/* A model's relations, and the sample that they come from. Samples add up, but relations do not:
 * those of each corpus stay apart, as a rule set for its share of the documents. */
#include "base/limits.h"
#include "model/model.h"

void xy_model_start_sample(xy_model *model) {
  xy_excerpts empty = xy_excerpts_in(xy_pool_new(model->pool));
  model->sample = xy_copy(empty.pool, &empty, 1, sizeof empty);
}

static json_int_t documents_of(const json_t *set) {
  return json_integer_value(json_object_get(set, "documents"));
}

static void add_set(xy_model *model, json_t *set) {
  if (!model->relations)
    model->relations = xy_json_own(model->pool, json_array());
  xy_json_append(model->pool, model->relations, json_incref(set));
  size_t count = json_array_size(model->relations), least = 0;
  for (size_t i = 1; i < count; i++)
    if (documents_of(json_array_get(model->relations, i)) <
        documents_of(json_array_get(model->relations, least)))
      least = i;
  if (count > XY_MAX_RELATED_CORPORA)
    json_array_remove(model->relations, least);
}

void xy_model_mine(xy_model *model, const xy_mining *mining) {
  if (!model->sample)
    return;
  xy_excerpts_settle(model->sample);
  if (model->sampled > 0)
    add_set(model, xy_mine(model->sample->pool, model->sample, model->sampled, mining));
  xy_pool_free(model->sample->pool);
  model->sample = NULL;
  model->sampled = 0;
}

/* Documents that were learned without relations get a rule set with no rules, or their values would
 * be lost wherever another set has a rule. */
static void add_empty_set(xy_model *into, uint64_t documents) {
  if (documents > 0)
    add_set(into, xy_json_own(into->pool, json_pack("{sI}", "documents", (json_int_t)documents)));
}

void xy_model_add_relations(xy_model *into, const xy_model *from) {
  bool had_any = into->relations || into->sample, has_any = from->relations || from->sample;
  if (had_any != has_any)
    add_empty_set(into, has_any ? into->documents : from->documents);
  for (size_t i = 0; i < json_array_size(from->relations); i++)
    add_set(into, json_array_get(from->relations, i));
  if (!from->sample)
    return;
  if (!into->sample)
    xy_model_start_sample(into);
  xy_excerpts_merge(into->sample, from->sample);
  into->sampled += from->sampled;
}
