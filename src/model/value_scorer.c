/* A value that a bag has costs by its count. One that it lacks costs an escape, as likely as the
 * bag has distinct values (after Witten and Bell), and then what the next bag asks: first the
 * way's, then the column's, and last so much for each character. */
#include "model/value_scorer.h"

#include <math.h>

#include "model/values/form.h"
#include "relation/forest.h"
#include "relation/meaning.h"
#include "relation/recorder.h"

enum { EXCERPT_BYTES = 256 << 10, FEWEST_FOR_CERTAIN = 10 };
#define NEARLY_ALWAYS 0.9

typedef struct {
  const xy_bag *values;
  double total;
} column_sample;

struct xy_value_scorer {
  xy_pool *pool;
  xy_relations *relations;
  xy_formula_cache *formulas;
  xy_table sample_keys; /* columns; one of attributes has no parent */
  XY_VECTOR(column_sample) samples;
  xy_forest *forest;      /* the part of the document that is yet to be scored, or NULL */
  xy_value_score *scores; /* under each rule set */
  xy_buffer room, residue;
};

/* The leaf in hand. */
typedef struct {
  xy_value_scorer *s;
  xy_value_score *score;
  xy_viewpoint view;
  xy_text value;
  double plain_bits;
} scored_leaf;

static double spelling_bits(xy_text text) {
  double bits = 4;
  for (size_t i = 0; i < text.length; i++)
    bits += xy_is_digit(text.at[i]) ? 3.6 : xy_is_word_byte(text.at[i]) ? 5 : 6;
  return bits;
}

static double blended_bits(double count, double total, double escapes, double otherwise) {
  return count > 0 ? -log2((count + escapes * exp2(-otherwise)) / (total + escapes))
                   : otherwise + log2((total + escapes) / escapes);
}

static double plain_bits(const xy_value_scorer *s, uint32_t number, xy_text value) {
  xy_column column = xy_column_at(&s->relations->columns, number);
  column.parent = column.is_attribute ? XY_EMPTY_WORD : column.parent;
  uint32_t found = xy_table_find(&s->sample_keys, XY_KEY(column));
  const column_sample *own = found == XY_NONE ? NULL : &s->samples.at[found];
  return !own ? spelling_bits(value)
              : blended_bits((double)xy_bag_count(own->values, value), own->total,
                             xy_bag_size(own->values) + 0.5, spelling_bits(value));
}

static void note_breach(const scored_leaf *leaf, const char *id, double held, double of) {
  double sureness = (held + 0.5) / (of + 1);
  if (sureness < NEARLY_ALWAYS)
    return;
  leaf->score->breaches++;
  uint32_t line = leaf->view.dom->nodes.at[leaf->view.own->serial].id;
  const xy_value_score *best = leaf->score;
  if (sureness != best->sureness ? sureness < best->sureness
      : line != best->line       ? line > best->line
                                 : strcmp(id, best->broken) >= 0)
    return;
  leaf->score->broken = id;
  leaf->score->sureness = sureness;
  leaf->score->line = line;
}

static double bag_bits(const scored_leaf *leaf, const xy_column_rule *rule, const xy_way *way,
                       double otherwise) {
  json_t *values = json_object_get(way->bag, "values"), *each;
  const char *key;
  double imitated = xy_json_number(way->bag, "imitated") + xy_json_number(way->bag, "elsewhere"),
         total = 0;
  json_object_foreach (values, key, each)
    total += json_number_value(each);
  double count = xy_json_number(values, xy_buffer_string(&leaf->s->residue));
  bool is_unheard_of = count == 0 && total > 0 && imitated == 0 &&
                       way->count >= FEWEST_FOR_CERTAIN * (double)json_object_size(values);
  const xy_relation *used = way->uses ? &rule->relations.at[__builtin_ctz(way->uses)] : NULL;
  if (is_unheard_of && (used ? json_object_size(values) == 1 : rule->tree.count > 1))
    note_breach(leaf, used ? xy_json_string(used->json, "id", "") : rule->id, way->count,
                way->count);
  return blended_bits(count, total, imitated + 0.5 * (double)json_object_size(values) + 0.5,
                      otherwise);
}

/* What it takes to tell which value a way gives, beyond its bag. */
static double choice_bits(const scored_leaf *leaf, const xy_relation *relation) {
  uint32_t found[XY_MOST_LOOKED_UP];
  xy_window window;
  switch (relation->kind) {
  case XY_LOOKS_UP:
    return log2(xy_look_up(&leaf->view, relation, found));
  case XY_REFERS:
    window = xy_whole_window_of(&leaf->view, relation->from.neighbour);
    return log2(window.end - window.first);
  case XY_CONTAINS:
    return relation->from.cut.kind == XY_CUT_WORD ? 2 : 0;
  default:
    return relation->kind == XY_SPANS ? 4 : 0;
  }
}

/* A relation that is broken where the corpus also breaks it, as in a second currency, is no breach.
 */
static double breach_bits(const scored_leaf *leaf, const xy_column_rule *rule, bool has_way) {
  double bits = 0;
  XY_EACH (own, rule->relations) {
    bool is_condition = xy_is_condition(own->kind);
    if (own->is_dropped || (has_way && !is_condition) ||
        xy_holds(&leaf->view, own, leaf->value, &leaf->s->room) != XY_NO)
      continue;
    double held = xy_json_number(own->json, "held"),
           of = fmax(xy_json_number(own->json, "of"), held);
    bits += is_condition ? log2((of + 1) / (of - held + 0.5)) : 0;
    note_breach(leaf, xy_json_string(own->json, "id", ""), held, of);
  }
  return bits;
}

static double rule_bits(const scored_leaf *leaf, const xy_column_rule *rule) {
  xy_value_scorer *s = leaf->s;
  const xy_decision *tip = xy_tip_for(&leaf->view, rule, NULL, &s->room);
  uint32_t uses = xy_relations_used(&leaf->view, rule, leaf->value, &s->residue, &s->room);
  const xy_way *way = NULL;
  XY_EACH (own, tip->ways)
    way = own->uses == uses ? own : way;
  if (rule->ignores_answers && uses == 0)
    return leaf->plain_bits + breach_bits(leaf, rule, true);
  double bits =
      breach_bits(leaf, rule, way != NULL) + log2((tip->count + 0.5) / (way ? way->count : 0.5));
  if (!way)
    return bits + leaf->plain_bits;
  bool needs_bag = true;
  for (uint32_t rest = uses; rest; rest &= rest - 1) {
    const xy_relation *own = &rule->relations.at[__builtin_ctz(rest)];
    bits += choice_bits(leaf, own);
    needs_bag = !xy_needs_no_bag(own->kind);
  }
  double otherwise = uses ? spelling_bits(xy_buffer_text(&s->residue)) : leaf->plain_bits;
  return bits + (needs_bag ? bag_bits(leaf, rule, way, otherwise) : 0);
}

static double leaf_bits(const scored_leaf *leaf, xy_column_use use, const xy_earlier *place) {
  const xy_learned_formula *formula = use.formula;
  xy_atom wanted;
  if (!formula ||
      !xy_forest_formula_value(leaf->s->forest, leaf->s->formulas, formula, place, &wanted))
    return use.rule ? rule_bits(leaf, use.rule) : leaf->plain_bits;
  double of = fmax(formula->of, formula->held),
         sureness = (fmax(formula->held, 0) + 0.5) / (fmax(of, 0) + 1);
  if (xy_meets_formula(formula, leaf->value, wanted))
    return -log2(sureness);
  note_breach(leaf, formula->id, formula->held, of);
  return leaf->plain_bits - log2(1 - sureness);
}

/* Columns are numbered as they are first met. Sums of these are exact, and so are the same in any
 * order. */
static double rounded(double bits) {
  return ldexp(round(ldexp(bits, 20)), -20);
}

static void score_forest(xy_value_scorer *s) {
  xy_forest *forest = s->forest;
  xy_forest_end(forest);
  for (uint32_t column = 0; column < forest->history.columns.count; column++) {
    const xy_column_history *own = xy_forest_column(forest, column);
    for (uint32_t i = 0; i < own->values.count; i++) {
      scored_leaf leaf = {s, s->scores, xy_forest_view(forest, &own->values.at[i]),
                          .value = xy_earlier_text(own, i)};
      leaf.plain_bits = plain_bits(s, column, leaf.value);
      bool has_past = xy_has_its_past(forest, column, i);
      XY_EACH (set, s->relations->sets) {
        leaf.view.is_day_first = set->is_day_first;
        leaf.score->bits +=
            rounded(has_past ? leaf_bits(&leaf, xy_use_of(set, column), &own->values.at[i])
                             : leaf.plain_bits);
        leaf.score++->values++;
      }
    }
  }
}

static void drop_forest(xy_value_scorer *s) {
  xy_pool_free(s->forest ? s->forest->pool : NULL);
  s->forest = NULL;
}

static void take_excerpt(void *self, xy_excerpt excerpt) {
  xy_value_scorer *s = self;
  bool is_full = s->forest && s->forest->dom->nodes.count > XY_MAX_RELATED_NODES;
  if (excerpt.number == 0)
    memset(s->scores, 0, s->relations->sets.count * sizeof *s->scores);
  else if (is_full)
    score_forest(s);
  if (excerpt.number == 0 || is_full)
    drop_forest(s);
  if (!s->forest)
    s->forest = xy_forest_new(xy_pool_new(s->pool), &s->relations->columns);
  excerpt.document = 0;
  xy_forest_add(s->forest, &excerpt);
}

xy_value_score xy_value_scorer_finish(xy_value_scorer *s) {
  score_forest(s);
  drop_forest(s);
  double documents = 0;
  XY_EACH (set, s->relations->sets)
    documents += set->documents;
  xy_value_score best = {.bits = INFINITY};
  for (uint32_t i = 0; i < s->relations->sets.count; i++) {
    s->scores[i].bits += log2(documents / s->relations->sets.at[i].documents);
    best = s->scores[i].bits < best.bits ? s->scores[i] : best;
  }
  return best;
}

static uint32_t word_of(xy_value_scorer *s, const xy_schema *schema, uint32_t label) {
  return label == XY_NONE
             ? XY_EMPTY_WORD
             : xy_word_of(&s->relations->columns, xy_text_of(xy_column_word(schema, label)));
}

/* Where several types have a column's names, the one with most values stands for all. */
static void index_samples(xy_value_scorer *s, const xy_model *model) {
  XY_EACH (summary, model->summaries) {
    const xy_type *type = &model->schema->types.at[summary->key.type];
    uint32_t attribute = xy_leaf_label(type, summary->key.leaf);
    xy_column column = {word_of(s, model->schema, summary->key.parent),
                        word_of(s, model->schema, type->label),
                        word_of(s, model->schema, attribute), .is_attribute = attribute != XY_NONE};
    if (summary->key.leaf > type->attributes.count)
      continue;
    column_sample own = {.values = &summary->sample.values};
    XY_EACH (count, own.values->counts)
      own.total += (double)*count;
    uint32_t number = xy_table_add(&s->sample_keys, XY_KEY(column), NULL);
    XY_COVER(s->pool, s->samples, number);
    s->samples.at[number] = own.total >= s->samples.at[number].total ? own : s->samples.at[number];
  }
}

xy_value_scorer *xy_value_scorer_new(xy_pool *pool, const xy_model *model, xy_reader *reader,
                                     const json_t *dropped, xy_error *error) {
  xy_dom_names *names = xy_dom_names_new(pool);
  xy_relations *relations = xy_relations_read(pool, model->relations, names, dropped, error);
  if (!relations)
    return NULL;
  xy_value_scorer *s = XY_NEW(pool, xy_value_scorer, 1);
  *s = (xy_value_scorer){pool,
                         relations,
                         xy_forest_formulas(pool, names),
                         xy_table_in(pool),
                         .scores = XY_NEW(pool, xy_value_score, relations->sets.count),
                         .room.pool = pool,
                         .residue.pool = pool};
  index_samples(s, model);
  xy_recording recording = {EXCERPT_BYTES, EXCERPT_BYTES, true, take_excerpt, s};
  xy_reader_add_sink(reader, xy_recorder_sink(pool, model->schema, recording));
  return s;
}
