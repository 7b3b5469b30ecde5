#include "generate/value/learned.h"

#include "generate/skeleton/dtd_prefixes.h"
#include "generate/value/entities.h"
#include "generate/value/imitate.h"
#include "generate/value/recipe.h"
#include "model/values/traits.h"
#include "schema/qname.h"

struct xy_learned_values {
  xy_pool *pool;
  const xy_model *model;
  xy_table keys;
  XY_VECTOR(xy_dist *) dists;
};

xy_learned_values *xy_learned_values_new(xy_pool *pool, const xy_model *model) {
  return xy_copy(pool, &(xy_learned_values){pool, model, .keys = xy_table_in(pool)}, 1,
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
    b->imitation->draw(b->imitation, draw);
    if (xy_domain_contains(b->domain, (xy_text){out->at + start, out->length - start}, NULL)) {
      xy_escape_tail(out, start, b->escaping);
      return true;
    }
  }
  return b->known->draw(b->known, draw);
}

/* A few odd values among many repeats are rare categories, not a sign that values are new. */
static bool is_categorical(const xy_bag *values) {
  uint64_t total = 0, singles = 0;
  XY_EACH (count, values->counts) {
    total += *count;
    singles += *count == 1;
  }
  return 50 * singles <= total && xy_bag_size(values) <= 256;
}

static bool is_phrase(xy_text value) {
  enum { LEAST_WORDS = 3 };
  unsigned words = 0;
  for (xy_text word; words < LEAST_WORDS && xy_text_next_word(&value, &word);)
    words += !xy_is_digit(word.at[word.length / 2]);
  return words == LEAST_WORDS;
}

/* Adds to `list` the values to be drawn as they are, and to `rare` those to be imitated. Words
 * shuffled from a handful of phrases would only be those phrases garbled, so a small sample
 * keeps them whole. */
static void divide(const xy_bag *values, bool is_closed, known_values *list, xy_bag *rare) {
  enum { SMALL = 50 };
  is_closed |= is_categorical(values);
  for (uint32_t i = 0; i < xy_bag_size(values); i++) {
    xy_text value = xy_bag_key(values, i);
    if (is_closed || values->counts.at[i] > 1 || (xy_bag_size(values) < SMALL && is_phrase(value)))
      add_if_valid(list, value, (double)values->counts.at[i]);
    else
      xy_bag_add(rare, value, 1);
  }
}

/* 0 for Latin, and else about the Unicode block of the first other letter. */
static uint32_t script_of(xy_text value) {
  enum { GREEK = 0x370, LATIN_AND_SYMBOLS = 0x1E00, EAST_ASIAN = 0x2E80 };
  while (value.length > 0) {
    if (!(value.at[0] & 0x80)) {
      value = xy_text_after(value, 1);
      continue;
    }
    uint32_t c = xy_text_next_char(&value);
    if (c >= GREEK && (c < LATIN_AND_SYMBOLS || c >= EAST_ASIAN))
      return c < EAST_ASIAN ? c >> 7 : c | 0x3FFF;
  }
  return 0;
}

/* Each writing system is imitated by itself, so that no value is half Greek and half Korean. */
static xy_dist *imitate(xy_pool *pool, const xy_bag *rare, const xy_bag *stored_traits,
                        xy_escaping escaping, double *total) {
  xy_pool *scratch = rare->keys.keys.pool;
  xy_table scripts = xy_table_in(scratch);
  XY_VECTOR(xy_bag) groups = {0};
  uint32_t script = 0;
  xy_table_add(&scripts, XY_KEY(script), NULL);
  XY_PUSH(scratch, groups, xy_bag_in(scratch));
  for (uint32_t i = 0; i < xy_bag_size(rare); i++) {
    script = script_of(xy_bag_key(rare, i));
    uint32_t group = xy_table_add(&scripts, XY_KEY(script), NULL);
    if (group == groups.count)
      XY_PUSH(scratch, groups, xy_bag_in(scratch));
    xy_bag_add(&groups.at[group], xy_bag_key(rare, i), 1);
  }
  xy_dist **parts = XY_NEW(scratch, xy_dist *, groups.count);
  double *weights = XY_NEW(scratch, double, groups.count);
  uint32_t count = 0;
  XY_EACH (group, groups) {
    xy_bag traits = xy_bag_in(scratch);
    if (group == groups.at)
      xy_bag_merge(&traits, stored_traits);
    xy_traits_add(&traits, group, 1);
    parts[count] = xy_dist_imitation(pool, &traits, false, escaping, &weights[count]);
    *total += weights[count];
    count += parts[count] != NULL;
  }
  return count > 1 ? xy_dist_mixture(pool, parts, weights, count) : parts[0];
}

/* Must the leaf's values name something that exists, such as an entity, a namespace or a
 * language? Then they cannot be imitated. */
static bool is_closed(const xy_schema *schema, xy_summary_key key) {
  const xy_type *type = &schema->types.at[key.type];
  const xy_datatype *datatype = xy_leaf_datatype(type, key.leaf);
  uint32_t label = xy_leaf_label(type, key.leaf);
  const char *name = label == XY_NONE ? "" : xy_label_name(schema, label);
  return datatype->base == XY_ENTITY || xy_datatype_has_qnames(datatype) ||
         xy_is_declaration(name) || strcmp(name, "xml:lang") == 0;
}

static xy_dist *dist_from_summary(xy_pool *pool, const xy_model *model, xy_summary_key key,
                                  xy_domain *domain, xy_escaping escaping) {
  known_values list = {{.bytes = {.pool = pool}}, domain, escaping};
  blend b = {{.draw = draw_blend}, .domain = domain, .escaping = escaping};
  bool is_free = xy_domain_is_free(domain);
  const xy_summary *summary = xy_model_find_summary(model, key);
  double known = 0, novel = 0;
  if (summary) {
    xy_bag rare = xy_bag_in(xy_pool_new(pool));
    bool is_imitable = !is_closed(model->schema, key) && !xy_domain_is_listed(domain);
    divide(&summary->sample.values, !is_imitable, &list, &rare);
    if (is_imitable)
      b.imitation =
          imitate(pool, &rare, &summary->sample.traits, is_free ? escaping : XY_RAW, &novel);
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
  b.novelty = novel / (novel + known);
  return xy_copy(pool, &b, 1, sizeof b);
}

static xy_dist *shared_dist(xy_learned_values *learned, xy_summary_key key, xy_domain *domain,
                            xy_escaping escaping) {
  uintptr_t identity[] = {(uintptr_t)xy_model_find_summary(learned->model, key), key.type, key.leaf,
                          (uintptr_t)domain, escaping};
  uint32_t number = xy_table_add(&learned->keys, XY_KEY(identity), NULL);
  XY_COVER(learned->pool, learned->dists, number);
  if (!learned->dists.at[number])
    learned->dists.at[number] =
        dist_from_summary(learned->pool, learned->model, key, domain, escaping);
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

/* xmllint wants a fixed text spelt as the schema's file has it, prefix and white space included. An
 * empty element means the same to every validator. */
static bool is_best_left_empty(xy_pool *pool, const xy_type *type, uint32_t leaf) {
  if (!type->fixed || !xy_is_simple_text(type, leaf))
    return false;
  xy_text stated = xy_text_of(type->default_text);
  return xy_holds_qnames(type->text, stated) ||
         !xy_text_equal(stated,
                        xy_datatype_normalize(type->text, stated, &(xy_buffer){.pool = pool}));
}

xy_dist *xy_dist_learned(xy_learned_values *learned, xy_summary_key key, xy_domain *domain,
                         xy_escaping escaping, xy_dist *pieces[XY_PIECES]) {
  xy_pool *pool = learned->pool;
  const xy_type *type = &learned->model->schema->types.at[key.type];
  if (escaping != XY_RAW && is_best_left_empty(pool, type, key.leaf)) {
    xy_entries nothing = {.bytes = {.pool = pool}};
    xy_entries_add(&nothing, XY_TEXT(""), 1, escaping);
    return xy_dist_table(&nothing);
  }
  return xy_is_mixed_text(type, key.leaf) ? mixed_text(learned, key, domain, escaping, pieces)
                                          : shared_dist(learned, key, domain, escaping);
}

xy_dist *xy_dist_variants(xy_pool *pool, const xy_model *model, xy_summary_key key) {
  const xy_summary *summary = xy_model_find_summary(model, key);
  if (!summary || is_closed(model->schema, key))
    return NULL;
  xy_bag traits = xy_bag_in(xy_pool_new(pool));
  xy_bag_merge(&traits, &summary->sample.traits);
  xy_traits_add(&traits, &summary->sample.values, 1);
  double unused;
  xy_dist *variants = xy_dist_imitation(pool, &traits, true, XY_RAW, &unused);
  xy_pool_free(traits.keys.keys.pool);
  return variants;
}
