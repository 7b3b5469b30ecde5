#include "generate/value/learned.h"

#include "generate/skeleton/dtd_prefixes.h"
#include "generate/value/entities.h"
#include "generate/value/imitate.h"
#include "generate/value/recipe.h"
#include "generate/value/stand_in.h"
#include "model/values/traits.h"
#include "schema/qname.h"

struct xy_learned_values {
  xy_pool *pool;
  const xy_model *model;
  const xy_guesser *guesser;
  xy_table keys;
  XY_VECTOR(xy_dist *) dists;
};

xy_learned_values *xy_learned_values_new(xy_pool *pool, const xy_model *model,
                                         const xy_guesser *guesser) {
  return xy_copy(pool, &(xy_learned_values){pool, model, guesser, .keys = xy_table_in(pool)}, 1,
                 sizeof(xy_learned_values));
}

typedef struct {
  xy_entries entries;
  xy_domain *domain;
  xy_escaping escaping;
} known_values;

static void add_if_valid(known_values *list, xy_text value, double weight) {
  if (xy_domain_contains(list->domain, value, NULL))
    xy_entries_add(&list->entries, value, weight, list->escaping);
}

static void add_entity_names(known_values *list, xy_schema *schema, const xy_datatype *datatype) {
  const char *name;
  json_t *entities = json_object_get(schema->description, "entities"), *entity;
  json_object_foreach (entities, name, entity)
    if (json_is_object(entity))
      add_if_valid(list, xy_text_of(name), 1);
  if (list->entries.weights.count == 0)
    add_if_valid(list, xy_invent_entities(list->entries.bytes.pool, schema, datatype), 1);
}

/* XML itself gives some attributes a meaning that filler would break. */
static void add_conventional(known_values *list, const xy_schema *schema,
                             const xy_attribute *attribute) {
  const char *name = xy_label_name(schema, attribute->label), *stated = attribute->default_value;
  if (xy_is_declaration(name))
    add_if_valid(
        list, xy_text_of(stated ? stated : xy_usual_namespace(list->entries.bytes.pool, name)), 1);
  else if (strcmp(name, "xml:lang") == 0)
    add_if_valid(list, xy_text_of(stated ? stated : "en"), 1);
  else if (strcmp(name, "xml:space") == 0)
    add_if_valid(list, xy_text_of(stated ? stated : "default"), 1);
}

/* Draws an imitation with some chance, and otherwise, or when none fits the domain, a known value.
 */
typedef struct {
  xy_dist dist;
  xy_dist *known, *imitation;
  double novelty;
  xy_domain *domain;
  xy_escaping escaping;
} blend;

static bool draw_blend(xy_dist *self, xy_draw *draw) {
  enum { TRIES = 8 };
  const blend *b = (const blend *)self;
  if (xy_random_unit(&draw->rng) >= b->novelty)
    return b->known->draw(b->known, draw);
  xy_buffer *out = draw->out;
  size_t start = (size_t)(xy_buffer_room(out, 0) - out->at);
  for (unsigned i = 0; i < TRIES; i++, out->length = start) {
    if (!b->imitation->draw(b->imitation, draw))
      return false;
    if (xy_domain_contains(b->domain, (xy_text){out->at + start, out->length - start}, NULL)) {
      xy_escape_tail(out, start, b->escaping);
      return true;
    }
  }
  return b->known->draw(b->known, draw);
}

/* Adds to `list` the values to be drawn as they are, and to `rare` those to be imitated. */
static void divide(const xy_bag *values, bool is_closed, known_values *list, xy_bag *rare) {
  is_closed |= xy_is_categorical(values);
  for (uint32_t i = 0; i < xy_bag_size(values); i++) {
    if (is_closed || xy_is_kept_whole(values, i))
      add_if_valid(list, xy_bag_key(values, i), (double)values->counts.at[i]);
    else
      xy_bag_add(rare, xy_bag_key(values, i), 1);
  }
}

bool xy_names_something(const xy_schema *schema, xy_summary_key key) {
  const xy_type *type = &schema->types.at[key.type];
  const xy_datatype *datatype = xy_leaf_datatype(type, key.leaf);
  uint32_t label = xy_leaf_label(type, key.leaf);
  const char *name = label == XY_NONE ? "" : xy_label_name(schema, label);
  return datatype->base == XY_ENTITY || xy_datatype_has_qnames(datatype) ||
         xy_is_declaration(name) || strcmp(name, "xml:lang") == 0;
}

static xy_dist *dist_from_summary(const xy_learned_values *learned, xy_summary_key key,
                                  xy_domain *domain, xy_escaping escaping) {
  xy_pool *pool = learned->pool;
  const xy_model *model = learned->model;
  known_values list = {{.bytes = {.pool = pool}}, domain, escaping};
  blend b = {{.draw = draw_blend}, .domain = domain, .escaping = escaping};
  const xy_summary *summary = xy_model_find_summary(model, key);
  bool has_withheld = summary && xy_bag_size(&summary->sample.traits) > 0;
  bool is_free = xy_domain_is_free(domain) && !has_withheld;
  double known = 0, novel = 0;
  if (summary) {
    xy_bag rare = xy_bag_in(xy_pool_new(pool));
    bool is_imitable = !xy_names_something(model->schema, key) && !xy_domain_is_listed(domain);
    divide(&summary->sample.values, !is_imitable, &list, &rare);
    if (is_imitable)
      b.imitation =
          xy_dist_like(pool, &rare, &summary->sample.traits, is_free ? escaping : XY_RAW, &novel);
    if (has_withheld && !xy_names_something(model->schema, key))
      b.imitation =
          xy_dist_stand_in(&(xy_withheld_leaf){pool, model, learned->guesser, key, domain},
                           &summary->sample.traits, b.imitation);
    xy_pool_free(rare.keys.keys.pool);
  }
  XY_EACH (weight, list.entries.weights)
    known += *weight;
  const xy_type *type = &model->schema->types.at[key.type];
  const xy_datatype *datatype = xy_leaf_datatype(type, key.leaf);
  if (list.entries.weights.count == 0 && datatype->base == XY_ENTITY)
    add_entity_names(&list, model->schema, datatype);
  else if (list.entries.weights.count == 0 && key.leaf < type->attributes.count)
    add_conventional(&list, model->schema, &type->attributes.at[key.leaf]);
  b.known = list.entries.weights.count ? xy_dist_table(&list.entries)
                                       : xy_dist_plausible(pool, domain, escaping);
  if (!b.imitation)
    return b.known;
  if (is_free)
    return xy_dist_mixture(pool, (xy_dist *[]){b.imitation, b.known}, (double[]){novel, known}, 2);
  b.novelty = known > 0 ? novel / (novel + known) : 1;
  return xy_copy(pool, &b, 1, sizeof b);
}

static xy_dist *shared_dist(xy_learned_values *learned, xy_summary_key key, xy_domain *domain,
                            xy_escaping escaping) {
  uintptr_t identity[] = {(uintptr_t)xy_model_find_summary(learned->model, key), key.type, key.leaf,
                          (uintptr_t)domain, escaping};
  uint32_t number = xy_table_add(&learned->keys, XY_KEY(identity), NULL);
  XY_COVER(learned->pool, learned->dists, number);
  if (!learned->dists.at[number])
    learned->dists.at[number] = dist_from_summary(learned, key, domain, escaping);
  return learned->dists.at[number];
}

/* Sets `pieces`, and returns their mixture. That is for a text whose position among the children
 * is unknown, or is one at which the corpus has no text. */
static xy_dist *mixed_text(xy_learned_values *learned, xy_summary_key key, xy_domain *domain,
                           xy_escaping escaping, xy_dist *pieces[XY_PIECES]) {
  xy_pool *pool = learned->pool;
  xy_dist *parts[XY_PIECES];
  double weights[XY_PIECES];
  uint32_t count = 0;
  for (uint32_t piece = 0; piece < XY_PIECES; piece++) {
    xy_summary_key own = {key.parent, key.type, key.leaf + piece};
    const xy_summary *summary = xy_model_find_summary(learned->model, own);
    if (!summary)
      continue;
    parts[count] = pieces[piece] = shared_dist(learned, own, domain, escaping);
    weights[count++] = summary->key.parent == key.parent ? (double)summary->sample.total : 0;
  }
  if (count == 0)
    return shared_dist(learned, key, domain, escaping);
  return xy_dist_mixture(pool, parts, weights, count);
}

xy_dist *xy_dist_left_empty(xy_pool *pool, const xy_type *type, uint32_t leaf) {
  if (!type->fixed || !xy_is_simple_text(type, leaf))
    return NULL;
  xy_text stated = xy_text_of(type->default_text);
  if (!xy_holds_qnames(type->text, stated) &&
      xy_text_equal(stated, xy_datatype_normalize(type->text, stated, &(xy_buffer){.pool = pool})))
    return NULL;
  xy_entries nothing = {.bytes = {.pool = pool}};
  xy_entries_add(&nothing, XY_TEXT(""), 1, XY_RAW);
  return xy_dist_table(&nothing);
}

xy_dist *xy_dist_learned(xy_learned_values *learned, xy_summary_key key, xy_domain *domain,
                         xy_escaping escaping, xy_dist *pieces[XY_PIECES]) {
  const xy_type *type = &learned->model->schema->types.at[key.type];
  return xy_is_mixed_text(type, key.leaf) ? mixed_text(learned, key, domain, escaping, pieces)
                                          : shared_dist(learned, key, domain, escaping);
}

xy_dist *xy_dist_variants(xy_pool *pool, const xy_model *model, xy_summary_key key) {
  const xy_summary *summary = xy_model_find_summary(model, key);
  if (!summary || xy_names_something(model->schema, key))
    return NULL;
  xy_bag traits = xy_bag_in(xy_pool_new(pool));
  xy_bag_merge(&traits, &summary->sample.traits);
  xy_traits_add(&traits, &(xy_held_bag){.bag = summary->sample.values}, &XY_NO_SECRECY);
  double unused;
  xy_dist *variants = xy_dist_imitation(pool, &traits, true, XY_RAW, &unused);
  xy_pool_free(traits.keys.keys.pool);
  return variants;
}
