/* Writes down the ways of each tip, with their bags. What the column repeats is kept with its
 * count. The rest will only be imitated, so a few of those are enough; under a minimum support,
 * their traits. */
#include <stdlib.h>

#include "model/values/traits.h"
#include "relation/mine/state.h"

enum { RARE_BYTES = 96 << 10, FEWEST_RARE = 8 };

/* The residues of all the cases that go one way, in any tip. */
typedef struct {
  const xy_bag *all;
  bool is_categorical;
} way_values;

typedef struct {
  xy_study *study;
  xy_table ways;
  XY_VECTOR(way_values) by_way;
  double rare_share;
} describer;

static bool is_whole(const way_values *own, xy_text residue) {
  return own->is_categorical || xy_is_kept_whole(own->all, xy_table_find(&own->all->keys, residue));
}

static void add_counts(xy_pool *pool, json_t *json, const char *key, const xy_bag *bag) {
  json_t *counts = xy_bag_size(bag) ? xy_json_set(pool, json, key, json_object()) : NULL;
  for (uint32_t i = 0; i < xy_bag_size(bag); i++)
    xy_json_set(pool, counts, xy_bag_key(bag, i).at, json_integer((json_int_t)bag->counts.at[i]));
}

static void add_rare(xy_study *study, json_t *json, const xy_bag *rare, double share) {
  uint32_t count = xy_bag_size(rare), kept = XY_MIN(count, XY_MAX(FEWEST_RARE, (uint32_t)(share * count)));
  if (study->miner->support > 1) {
    xy_bag traits = xy_bag_in(study->pool);
    xy_traits_add(&traits, rare, study->miner->support);
    add_counts(study->pool, json, "traits", &traits);
    xy_bag_free(&traits);
  } else if (count > 0) {
    json_t *list = xy_json_set(study->pool, json, "rare", json_array());
    for (uint32_t i = 0; i < kept; i++)
      xy_json_append(study->pool, list, xy_json_of_text(xy_bag_key(rare, xy_spread(i, kept, count))));
  }
}

/* A category that is too rare here is left out, since an imitation of it would be no category. */
static void describe_bag(xy_study *study, const way_values *own, const xy_bag *residues, double share,
                         json_t *json) {
  xy_bag known = xy_bag_in(study->pool), rare = xy_bag_in(study->pool);
  uint64_t total = 0, support = study->miner->support;
  for (uint32_t i = 0; i < xy_bag_size(residues); i++) {
    xy_text residue = xy_bag_key(residues, i);
    uint64_t count = residues->counts.at[i];
    bool is_known = is_whole(own, residue) && xy_bag_count(own->all, residue) >= support;
    if (is_known && count < support)
      continue;
    xy_bag_add(is_known ? &known : &rare, residue, count);
    total += count;
  }
  xy_json_set(study->pool, json, "count", json_integer((json_int_t)XY_MAX(total, 1)));
  add_counts(study->pool, json, "values", &known);
  add_rare(study, json, &rare, share);
  xy_bag_free(&known);
  xy_bag_free(&rare);
}

/* Fresh values are judged among all the column's: a name that is fresh once may recur often. */
static void gather_ways(describer *d) {
  xy_study *study = d->study;
  XY_VECTOR(xy_bag *) bags = {0};
  XY_EACH (own, study->cases) {
    uint32_t number = xy_table_add(&d->ways, XY_KEY(own->uses), NULL);
    if (number == bags.count) {
      xy_bag empty = xy_bag_in(study->pool);
      XY_PUSH(study->pool, bags, own->uses ? xy_copy(study->pool, &empty, 1, sizeof empty) : &study->values);
    }
    if (own->uses)
      xy_bag_add(bags.at[number], own->residue, 1);
  }
  double bytes = 1;
  XY_EACH (bag, bags) {
    XY_PUSH(study->pool, d->by_way, (way_values){*bag, study->is_presence || xy_is_categorical(*bag)});
    for (uint32_t i = 0; i < xy_bag_size(*bag); i++)
      bytes += (*bag)->counts.at[i] == 1 ? 4 + (double)xy_bag_key(*bag, i).length : 0;
  }
  d->rare_share = fmin(RARE_BYTES / bytes, 1);
}

static void describe_way(describer *d, uint32_t number, const xy_bag *residues, bool needs_bag,
                         json_t *ways) {
  xy_pool *pool = d->study->pool;
  json_t *way = xy_json_append(pool, ways, json_object());
  uint32_t uses;
  memcpy(&uses, xy_table_key(&d->ways, number).at, sizeof uses);
  json_t *list = uses ? xy_json_set(pool, way, "uses", json_array()) : NULL;
  for (uint32_t i = 0; i < XY_MOST_RELATIONS; i++) {
    if (!(uses >> i & 1))
      continue;
    xy_json_append(pool, list, json_integer(i));
    xy_relation_kind kind = d->study->rule.relations.at[i].kind;
    needs_bag = kind != XY_EQUALS && kind != XY_REFERS;
  }
  uint64_t total = 0;
  XY_EACH (count, residues->counts)
    total += *count;
  if (needs_bag)
    describe_bag(d->study, &d->by_way.at[number], residues, d->rare_share, way);
  else
    xy_json_set(pool, way, "count", json_integer((json_int_t)total));
}

void xy_describe_tips(xy_study *study, const xy_grown_tree *tree, json_t *nodes) {
  describer d = {study, .ways = xy_table_in(study->pool)};
  gather_ways(&d);
  xy_bag *residues = XY_NEW(study->pool, xy_bag, d.by_way.count);
  /* Values that are all fresh, in one tip, are those of the model's own sample. */
  bool needs_bags = tree->nodes.count > 1 || d.by_way.count > 1;
  XY_EACH (node, tree->nodes) {
    if (node->probe)
      continue;
    for (uint32_t way = 0; way < d.by_way.count; way++)
      residues[way] = xy_bag_in(study->pool);
    for (uint32_t i = node->first; i < node->end; i++) {
      const xy_case *own = &study->cases.at[tree->order[i]];
      xy_bag_add(&residues[xy_table_find(&d.ways, XY_KEY(own->uses))], own->residue, 1);
    }
    json_t *tip = json_array_get(nodes, (size_t)(node - tree->nodes.at));
    json_t *ways = xy_json_set(study->pool, tip, "ways", json_array());
    for (uint32_t way = 0; way < d.by_way.count; way++) {
      if (xy_bag_size(&residues[way]) > 0)
        describe_way(&d, way, &residues[way], needs_bags, ways);
      xy_bag_free(&residues[way]);
    }
  }
}

void xy_describe_spans(xy_study *study, uint32_t number, json_t *relation) {
  xy_bag steps = xy_bag_in(study->pool);
  xy_buffer *step = &study->miner->text;
  XY_EACH (own, study->cases) {
    xy_quantity from, to;
    xy_exact length;
    step->length = 0;
    if (!(own->uses >> number & 1) || !xy_span_of(own->value, &from, &to) ||
        !xy_exact_add(to.number, xy_exact_negate(from.number), &length))
      continue;
    xy_put_exact(step, length, 0);
    xy_bag_add(&steps, xy_buffer_text(step), 1);
  }
  describe_bag(study, &(way_values){&steps, xy_is_categorical(&steps)}, &steps, 1,
               xy_json_set(study->pool, relation, "steps", json_object()));
}
