/* Writes down the ways of each tip, with their bags. What the column repeats is kept with its
 * count. The rest will only be imitated, so a few of those are enough; and of any that must be
 * withheld, their traits. */
#include <stdlib.h>

#include "model/values/traits.h"
#include "relation/mine/state.h"

enum { RARE_BYTES = 96 << 10, FEWEST_RARE = 8, ENOUGH = 8, REDACTED_SUPPORT = 5 };

/* The residues of all the cases that go one way, in any tip. */
typedef struct {
  xy_held_bag *all;
  xy_secrecy secrecy;
  bool is_categorical;
  bool keeps_phrases; /* that it has once, if it has few */
  bool drops_rare;
} way_values;

typedef struct {
  xy_study *study;
  xy_table ways;
  XY_VECTOR(way_values) by_way;
  double rare_share;
  uint32_t *followers; /* for each case: see find_followers */
  xy_bag fresh, copied;
} describer;

static bool is_whole(const way_values *own, uint32_t number) {
  return own->is_categorical || (own->keeps_phrases ? xy_is_kept_whole(&own->all->bag, number)
                                                    : own->all->bag.counts.at[number] > 1);
}

static void add_counts(xy_pool *pool, json_t *json, const char *key, const xy_bag *bag) {
  json_t *counts = xy_bag_size(bag) ? xy_json_set(pool, json, key, json_object()) : NULL;
  for (uint32_t i = 0; i < xy_bag_size(bag); i++)
    xy_json_set(pool, counts, xy_bag_key(bag, i).at, json_integer((json_int_t)bag->counts.at[i]));
}

static void add_rare(xy_study *study, json_t *json, const xy_bag *rare, double share) {
  uint32_t count = xy_bag_size(rare),
           kept = XY_MIN(count, XY_MAX(FEWEST_RARE, (uint32_t)(share * count)));
  json_t *list = xy_json_set(study->pool, json, "rare", json_array());
  for (uint32_t i = 0; i < kept; i++)
    xy_json_append(study->pool, list, xy_json_of_text(xy_bag_key(rare, xy_spread(i, kept, count))));
}

static bool is_lone_quantity(const xy_study *study, xy_text text) {
  xy_quantity own;
  return xy_quantity_of(text, study->miner->forest->is_day_first, &own) && xy_stands_alone(&own);
}

/* A category that is too rare in this tip would be no category if it were imitated. So it is only
 * counted, as one that the column has `elsewhere`. */
static void describe_bag(xy_study *study, const way_values *own, const xy_held_bag *residues,
                         double share, json_t *json) {
  xy_bag known = xy_bag_in(study->pool), rare = known, traits = known;
  xy_held_bag withheld = xy_held_bag_in(study->pool, own->secrecy.subjects);
  uint64_t imitated = 0, elsewhere = 0;
  for (uint32_t i = 0; i < xy_bag_size(&residues->bag); i++) {
    xy_text residue = xy_bag_key(&residues->bag, i);
    uint64_t count = residues->bag.counts.at[i];
    uint32_t number = xy_table_find(&own->all->bag.keys, residue);
    bool may_keep = study->is_presence || xy_may_keep(&own->secrecy, own->all, number);
    if (may_keep && !is_whole(own, number)) {
      xy_bag_add(&rare, residue, count);
      imitated += count;
    } else if (may_keep && xy_is_common(&own->secrecy, residues, i)) {
      xy_bag_add(&known, residue, count);
    } else if (may_keep ? study->is_presence || study->has_few || !is_lone_quantity(study, residue)
                        : own->drops_rare && xy_is_rare_category(&own->secrecy, own->all, number)) {
      elsewhere += count;
    } else {
      xy_held_bag_take(&withheld, residues, i);
      imitated += count;
    }
  }
  if (imitated > 0)
    xy_json_set(study->pool, json, "imitated", json_integer((json_int_t)imitated));
  if (elsewhere > 0)
    xy_json_set(study->pool, json, "elsewhere", json_integer((json_int_t)elsewhere));
  add_counts(study->pool, json, "values", &known);
  if (xy_bag_size(&rare) > 0)
    add_rare(study, json, &rare, share);
  if (xy_bag_size(&withheld.bag) > 0)
    xy_traits_add(&traits, &withheld, &own->secrecy);
  add_counts(study->pool, json, "traits", &traits);
  xy_bag_free(&known);
  xy_bag_free(&rare);
  xy_bag_free(&traits);
  xy_held_bag_free(&withheld);
}

/* Steps, ratios and distances are no values of the column. Those of a redacted one may stay if they
 * are common. */
static xy_secrecy secrecy_of_steps(const xy_study *study) {
  const xy_secrecy *own = &study->secrecy;
  return (xy_secrecy){XY_MAX(own->support, own->is_redacted ? REDACTED_SUPPORT : 1),
                      .subjects = own->subjects};
}

/* Fresh values are judged among all the column's: a name that is fresh once may recur often. */
static void gather_ways(describer *d) {
  xy_study *study = d->study;
  uint32_t wholes = xy_relations_among(&study->rule, XY_EQUALS, XY_MULTIPLIES);
  XY_EACH (own, study->cases) {
    uint32_t number = xy_table_add(&d->ways, XY_KEY(own->uses), NULL);
    if (number == d->by_way.count) {
      xy_held_bag empty = xy_held_bag_in(study->pool, study->secrecy.subjects);
      XY_PUSH(
          study->pool, d->by_way,
          (way_values){own->uses ? xy_copy(study->pool, &empty, 1, sizeof empty) : &study->values,
                       .secrecy = own->uses & wholes ? secrecy_of_steps(study) : study->secrecy});
    }
    if (own->uses && number < d->by_way.count)
      xy_held_bag_add(d->by_way.at[number].all, own->residue, 1, XY_SUBJECT(own->subject));
  }
  double bytes = 1;
  XY_EACH (way, d->by_way) {
    const xy_bag *bag = &way->all->bag;
    way->is_categorical = study->is_presence || xy_is_categorical(bag);
    way->keeps_phrases = way->all == &study->values || study->cases.count < XY_FEW_CASES;
    way->drops_rare = xy_drops_rare(&way->secrecy, way->all);
    for (uint32_t i = 0; i < xy_bag_size(bag); i++)
      bytes += bag->counts.at[i] == 1 ? 4 + (double)xy_bag_key(bag, i).length : 0;
  }
  d->rare_share = fmin(RARE_BYTES / bytes, 1);
}

static const xy_relation *own_relation(const xy_study *study, uint32_t uses) {
  const xy_relation *first = uses ? &study->rule.relations.at[__builtin_ctz(uses)] : NULL;
  return first && xy_gives_all(first->kind) && first->from.neighbour.column == study->rule.column
             ? first
             : NULL;
}

/* Has a walk stayed near its start? Whole numbers are taken for counters, whose start matters. */
static bool is_near_start(const xy_study *study, const xy_case *start, const xy_case *own) {
  xy_quantity from, to;
  bool is_day_first = study->miner->forest->is_day_first;
  return xy_quantity_of(start->value, is_day_first, &from) &&
         xy_quantity_of(own->value, is_day_first, &to) &&
         fabs(to.size - from.size) < 0.5 * (study->rule.high - study->rule.low) &&
         (to.layout || to.number.scale > 0);
}

/* The first point of a track decides where all the others lie, but the skeleton has decided how
 * many they are. For the points to come out spread as the corpus's are, a fresh value must be as
 * likely as all that came of it. So it counts once for each copy, and with all the steps that
 * followed it. */
static void find_followers(describer *d) {
  xy_study *study = d->study;
  d->followers = XY_NEW(study->pool, uint32_t, study->cases.count);
  d->fresh = d->copied = xy_bag_in(study->pool);
  for (uint32_t i = 0, start = 0; i < study->cases.count; i++) {
    const xy_case *own = &study->cases.at[i];
    const xy_relation *relation = own_relation(study, own->uses);
    start = own->uses ? start : i;
    if (!own->uses || (relation && relation->kind < XY_STEPS))
      xy_bag_add(own->uses ? &d->copied : &d->fresh, own->value, 1);
    else if (relation)
      d->followers[start] = i - start;
  }
}

typedef struct {
  xy_held_bag residues, values;
  xy_indices styles;
  uint32_t count, shortest, longest;
} tip_way;

static void add_case(const describer *d, uint32_t number, tip_way *way) {
  const xy_case *own = &d->study->cases.at[number];
  uint32_t style = xy_style_of(own->value);
  uint64_t fresh = own->uses ? 0 : xy_bag_count(&d->fresh, own->value);
  uint64_t copies = fresh == 0 ? 0 : xy_bag_count(&d->copied, own->value) / fresh;
  xy_held_bag_add(&way->residues, own->residue, 1 + copies, XY_SUBJECT(own->subject));
  for (uint32_t i = 1; !own->uses && i <= d->followers[number]; i++)
    if (is_near_start(d->study, own, own + i))
      xy_held_bag_add(&way->residues, own[i].value, 1, XY_SUBJECT(own[i].subject));
  if (own->uses)
    xy_held_bag_add(&way->values, own->value, 1, XY_SUBJECT(own->subject));
  if (!xy_indices_contain(&way->styles, style))
    XY_PUSH(d->study->pool, way->styles, style);
  uint32_t length = xy_characters_in(own->value);
  way->shortest = way->count == 0 ? length : XY_MIN(way->shortest, length);
  way->longest = XY_MAX(way->longest, length);
  way->count++;
}

/* A category that is carried on may come to a tip that never had it. And a word out of made-up
 * prose is mostly no good for a column whose values nearly all repeat, as the names of speakers do.
 */
static bool keeps_to_known(const xy_study *study, const tip_way *own, uint32_t uses) {
  if (own_relation(study, uses))
    return study->has_few && own->count >= ENOUGH * xy_bag_size(&own->values.bag);
  bool takes_word = false;
  for (; uses; uses &= uses - 1) {
    xy_cut cut = study->rule.relations.at[__builtin_ctz(uses)].from.cut;
    takes_word |= cut.kind == XY_CUT_WORD || (cut.kind == XY_CUT_FIELD && cut.separator == ' ');
  }
  uint32_t singles = 0;
  for (uint32_t i = 0; takes_word && i < xy_bag_size(&own->values.bag); i++)
    singles += xy_bag_count(&study->values.bag, xy_bag_key(&own->values.bag, i)) == 1;
  return takes_word && 5 * singles <= own->count;
}

/* Will a good share of its values be stand-ins, which may be like nothing that the corpus had? */
static bool has_withheld(const xy_study *study, const tip_way *own) {
  uint64_t withheld = 0;
  for (uint32_t i = 0; i < xy_bag_size(&own->values.bag); i++) {
    uint32_t number = xy_table_find(&study->values.bag.keys, xy_bag_key(&own->values.bag, i));
    withheld +=
        xy_may_keep(&study->secrecy, &study->values, number) ? 0 : own->values.bag.counts.at[i];
  }
  return 20 * withheld > own->count;
}

/* Only where the cases are enough to show that another value would be odd. */
static void describe_likeness(xy_study *study, const tip_way *own, uint32_t uses, json_t *way) {
  xy_pool *pool = study->pool;
  if (!(uses & (xy_relations_among(&study->rule, XY_EQUALS, XY_REFERS) |
                xy_relations_among(&study->rule, XY_CONTAINS, XY_CONTAINS))) ||
      has_withheld(study, own))
    return;
  if (keeps_to_known(study, own, uses)) {
    describe_bag(study,
                 &(way_values){&study->values, study->secrecy, .is_categorical = study->has_few},
                 &own->values, 0, xy_json_set(pool, way, "among", json_object()));
    return;
  }
  if (own->count < ENOUGH * own->styles.count)
    return;
  json_t *styles = xy_json_set(pool, way, "styles", json_array());
  XY_EACH (style, own->styles)
    xy_json_append(pool, styles, json_integer(*style));
  if (study->is_quantity)
    return;
  /* With room for what so few cases would not have shown. */
  uint32_t room = 2 * (own->longest - own->shortest) / own->count;
  xy_json_set(pool, way, "shortest", json_integer(own->shortest - XY_MIN(room, own->shortest)));
  xy_json_set(pool, way, "longest", json_integer(own->longest + room));
}

static void describe_way(describer *d, uint32_t number, const tip_way *own, bool needs_bag,
                         json_t *ways) {
  xy_pool *pool = d->study->pool;
  json_t *way = xy_json_append(pool, ways, json_pack("{si}", "count", (int)own->count));
  uint32_t uses;
  memcpy(&uses, xy_table_key(&d->ways, number).at, sizeof uses);
  json_t *list = uses ? xy_json_set(pool, way, "uses", json_array()) : NULL;
  for (uint32_t i = 0; i < XY_MOST_RELATIONS; i++) {
    if (!(uses >> i & 1))
      continue;
    xy_json_append(pool, list, json_integer(i));
    xy_relation_kind kind = d->study->rule.relations.at[i].kind;
    needs_bag = !xy_needs_no_bag(kind);
  }
  describe_likeness(d->study, own, uses, way);
  if (!needs_bag)
    return;
  const way_values *values = &d->by_way.at[number];
  describe_bag(d->study, values, &own->residues, d->rare_share, way);
  /* Steps that are too rare in one tip may be common among all. */
  if (uses && !json_object_get(way, "values") && !json_object_get(way, "rare") &&
      !json_object_get(way, "traits")) {
    json_object_del(way, "imitated");
    json_object_del(way, "elsewhere");
    describe_bag(d->study, values, values->all, d->rare_share, way);
  }
}

void xy_describe_tips(xy_study *study, const xy_grown_tree *tree, json_t *nodes) {
  describer d = {study, .ways = xy_table_in(study->pool)};
  gather_ways(&d);
  find_followers(&d);
  xy_held_bag empty = xy_held_bag_in(study->pool, study->secrecy.subjects);
  tip_way *all = XY_NEW(study->pool, tip_way, d.by_way.count);
  /* Values that are all fresh, in one tip, are those of the model's own sample. But a rule with no
   * relations is there for its values alone. */
  bool needs_bags = tree->nodes.count > 1 || d.by_way.count > 1 || study->rule.relations.count == 0;
  XY_EACH (node, tree->nodes) {
    if (node->probe)
      continue;
    for (uint32_t way = 0; way < d.by_way.count; way++)
      all[way] = (tip_way){empty, .values = empty};
    for (const uint32_t *own = tree->order + node->first; own < tree->order + node->end; own++)
      add_case(&d, *own, &all[xy_table_find(&d.ways, XY_KEY(study->cases.at[*own].uses))]);
    json_t *tip = json_array_get(nodes, (size_t)(node - tree->nodes.at));
    json_t *ways = xy_json_set(study->pool, tip, "ways", json_array());
    for (uint32_t way = 0; way < d.by_way.count; way++) {
      if (all[way].count > 0)
        describe_way(&d, way, &all[way], needs_bags, ways);
      xy_held_bag_free(&all[way].residues);
      xy_held_bag_free(&all[way].values);
    }
  }
}

void xy_describe_spans(xy_study *study, uint32_t number, json_t *relation) {
  xy_held_bag steps = xy_held_bag_in(study->pool, study->secrecy.subjects);
  xy_buffer *step = &study->miner->text;
  XY_EACH (own, study->cases) {
    xy_quantity from, to;
    xy_exact length;
    step->length = 0;
    if (!(own->uses >> number & 1) || !xy_span_of(own->value, &from, &to) ||
        !xy_exact_add(to.number, xy_exact_negate(from.number), &length))
      continue;
    xy_put_exact(step, length, 0);
    xy_held_bag_add(&steps, xy_buffer_text(step), 1, XY_SUBJECT(own->subject));
  }
  describe_bag(study,
               &(way_values){&steps, secrecy_of_steps(study),
                             .is_categorical = xy_is_categorical(&steps.bag)},
               &steps, 1, xy_json_set(study->pool, relation, "steps", json_object()));
}
