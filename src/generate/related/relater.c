#include "generate/related/relater.h"

#include "generate/skeleton/dtd_prefixes.h"
#include "generate/value/imitate.h"
#include "generate/value/recipe.h"
#include "generate/value/stand_in.h"
#include "relation/recorder.h"
#include "schema/qname.h"

xy_related *xy_related_new(xy_pool *pool, const xy_model *model, xy_dom_names *names,
                           const json_t *dropped, xy_error *error) {
  xy_related related = {pool, model->schema,
                        xy_relations_read(pool, model->relations, names, dropped, error),
                        .bags = xy_table_in(pool)};
  return related.relations ? xy_copy(pool, &related, 1, sizeof related) : NULL;
}

uint32_t xy_related_word(xy_related *related, uint32_t label) {
  XY_COVER(related->pool, related->words, label);
  if (related->words.at[label] == XY_EMPTY_WORD)
    related->words.at[label] = xy_word_of(&related->relations->columns,
                                          xy_text_of(xy_column_word(related->schema, label)));
  return related->words.at[label];
}

static void read_counts(json_t *counts, xy_bag *bag) {
  const char *key;
  const json_t *value;
  json_object_foreach (counts, key, value)
    if (json_integer_value(value) > 0)
      xy_bag_add(bag, xy_text_of(key), (uint64_t)json_integer_value(value));
}

static xy_dist *stand_in_for(const xy_leaf_values *leaf, xy_pool *pool, const xy_bag *traits,
                             xy_dist *imitation) {
  xy_withheld_leaf own = {pool, leaf->all->chain->model, leaf->all->guesser, leaf->summary,
                          leaf->domain};
  return xy_bag_size(traits) > 0 ? xy_dist_stand_in(&own, traits, imitation) : imitation;
}

static xy_dist *dist_of_bag(xy_pool *pool, json_t *json, bool is_imitable,
                            const xy_leaf_values *leaf) {
  xy_pool *scratch = xy_pool_new(pool);
  xy_bag known = xy_bag_in(scratch), rare = known, traits = known;
  const json_t *list = json_object_get(json, "rare");
  read_counts(json_object_get(json, "values"), &known);
  read_counts(json_object_get(json, "traits"), &traits);
  for (size_t i = 0, count = xy_json_is_strings(list) ? json_array_size(list) : 0; i < count; i++)
    xy_bag_add(is_imitable ? &rare : &known, xy_json_text(json_array_get(list, i)), 1);
  xy_entries entries = {.bytes = {.pool = pool}};
  double weights[2] = {0};
  for (uint32_t i = 0; i < xy_bag_size(&known); i++) {
    xy_entries_add(&entries, xy_bag_key(&known, i), (double)known.counts.at[i], XY_RAW);
    weights[0] += (double)known.counts.at[i];
  }
  xy_dist *parts[] = {weights[0] > 0 ? xy_dist_table(&entries) : NULL,
                      is_imitable ? xy_dist_like(pool, &rare, &traits, XY_RAW, &weights[1]) : NULL};
  parts[1] = leaf ? stand_in_for(leaf, pool, &traits, parts[1]) : parts[1];
  xy_pool_free(scratch);
  weights[1] = xy_json_number(json, "imitated");
  return parts[0] && parts[1] ? xy_dist_mixture(pool, parts, weights, 2) : parts[!parts[0]];
}

xy_dist *xy_related_bag(xy_related *related, json_t *bag, const xy_leaf_values *leaf) {
  bool is_imitable = !leaf || leaf->is_imitable;
  bool has_stand_ins = leaf && xy_withholds(leaf->all->chain->model);
  uintptr_t key[] = {(uintptr_t)bag | is_imitable, has_stand_ins ? (uintptr_t)leaf->dist : 0};
  bool is_new;
  uint32_t number = xy_table_add(&related->bags, XY_KEY(key), &is_new);
  XY_COVER(related->pool, related->dists, number);
  if (is_new)
    related->dists.at[number] =
        dist_of_bag(related->pool, bag, is_imitable, has_stand_ins ? leaf : NULL);
  return related->dists.at[number];
}

xy_relater *xy_relater_new(xy_related *related, const xy_dom *dom) {
  xy_buffer empty = {.pool = related->pool};
  xy_relater made = {related, dom,  .history.pool = related->pool, .room = empty, empty,
                     empty,   empty};
  return xy_copy(related->pool, &made, 1, sizeof made);
}

void xy_relater_start(xy_relater *r, uint64_t seed) {
  xy_rng rng = {xy_mix(seed, 5)};
  double so_far = 0;
  XY_EACH (set, r->related->relations->sets)
    if (xy_random_unit(&rng) * (so_far += set->documents) < set->documents)
      r->set = set;
  xy_history_rewind(&r->history, 0);
  r->levels.count = 0;
  xy_levels_open(&r->levels, r->related->pool, XY_NONE, XY_EMPTY_WORD, 0);
  r->serial = 1;
}

bool xy_may_relate(const xy_leaf_values *values) {
  const xy_schema *schema = values->all->chain->schema;
  const xy_type *type = &schema->types.at[values->summary.type];
  uint32_t label = xy_leaf_label(type, values->summary.leaf);
  return !values->rule && values->datatype->base != XY_ENTITY &&
         !xy_datatype_has_qnames(values->datatype) &&
         (label == XY_NONE ? !type->fixed : !xy_is_declaration(xy_label_name(schema, label)));
}
