#include "relation/mine/mine.h"

#include "base/heap.h"
#include "relation/mine/state.h"

enum {
  MOST_CASES = 25000,
  MOST_PRESENCE_CASES = 5000,
  FEWEST_EACH_WAY = 4,
  FEWEST_CONSTANT = 10,
  FEW_VALUES = 40,
  LARGEST_REDRAWN = 60,
  SMALL_TREE = 7
};

/* Counts the elements that have each child and attribute, as presence columns. */
static void count_parts(const xy_forest *forest, const xy_level *level, xy_bag *parts) {
  const xy_dom_node *nodes = forest->dom->nodes.at;
  for (uint32_t node = level->node + 1; node < nodes[level->node].end; node = nodes[node].end) {
    xy_column column = {forest->levels.at[level->parent].name, level->name, nodes[node].local,
                        xy_is_in_tag(&nodes[node]), true};
    if (nodes[node].kind != XY_TEXT_NODE &&
        xy_find_named(forest->dom, level->node, column.name, column.is_attribute) == node)
      xy_bag_add(parts, XY_KEY(column), 1);
  }
}

/* For the optional parts of elements that are always small. */
static void add_presence_columns(xy_miner *miner) {
  xy_forest *forest = miner->forest;
  xy_pool *scratch = xy_pool_new(miner->pool);
  xy_table kinds = xy_table_in(scratch);
  xy_bag parts = xy_bag_in(scratch);
  XY_VECTOR(struct {
    xy_indices levels;
    bool is_large;
  }) elements = {0};
  XY_EACH (level, forest->levels) {
    if (level->depth < 2)
      continue;
    uint32_t key[] = {forest->levels.at[level->parent].name, level->name};
    uint32_t kind = xy_table_add(&kinds, XY_KEY(key), NULL), size = xy_forest_size(forest, level);
    XY_COVER(scratch, elements, kind);
    elements.at[kind].is_large |= size != XY_NONE && size > LARGEST_REDRAWN;
    if (size > LARGEST_REDRAWN)
      continue;
    XY_PUSH(scratch, elements.at[kind].levels, (uint32_t)(level - forest->levels.at));
    count_parts(forest, level, &parts);
  }
  for (uint32_t i = 0; elements.at && i < xy_bag_size(&parts); i++) {
    xy_column column;
    memcpy(&column, xy_bag_key(&parts, i).at, sizeof column);
    uint32_t key[] = {column.parent, column.element}, kind = xy_table_find(&kinds, XY_KEY(key));
    xy_indices levels = elements.at[kind].levels;
    uint64_t count = parts.counts.at[i];
    if (!elements.at[kind].is_large && count >= FEWEST_EACH_WAY &&
        count + FEWEST_EACH_WAY <= levels.count)
      xy_forest_add_presence(forest, xy_columns_add(forest->columns, column), &levels);
  }
  xy_pool_free(scratch);
}

/* `path` has the latest copy at each depth, which the next case often lies in too. */
static uint32_t copy_level(xy_study *study, const xy_level *level, xy_indices *path) {
  if (level->depth < path->count) {
    const xy_level *known = &study->levels.at[path->at[level->depth]];
    if (known->serial == level->serial)
      return path->at[level->depth];
  }
  xy_level copy = *level;
  if (level->depth > 0)
    copy.parent = copy_level(study, &study->miner->forest->levels.at[level->parent], path);
  path->count = level->depth;
  XY_PUSH(study->pool, *path, study->levels.count);
  XY_PUSH(study->pool, study->levels, copy);
  return XY_LAST(*path);
}

static void gather_cases(xy_study *study) {
  const xy_forest *forest = study->miner->forest;
  uint32_t count = study->history->values.count, quantities = 0;
  const xy_level *document = NULL;
  xy_indices path = {0};
  uint32_t taken = XY_MIN(count, study->is_presence ? MOST_PRESENCE_CASES : MOST_CASES);
  for (uint32_t i = 0; i < taken; i++) {
    uint32_t index = xy_spread(i, taken, count);
    if (!xy_has_its_past(forest, study->rule.column, index))
      continue;
    xy_text value = xy_earlier_text(study->history, index);
    xy_quantity unused;
    xy_viewpoint view = xy_forest_view(forest, &study->history->values.at[index]);
    study->documents += xy_level_above(&view, XY_NONE) != document;
    document = xy_level_above(&view, XY_NONE);
    uint32_t subject = study->miner->subjects.at[study->history->values.at[index].level];
    XY_PUSH(study->pool, study->cases,
            (xy_case){index, 0, value, value, study->documents, subject,
                      copy_level(study, view.own, &path)});
    xy_held_bag_add(&study->values, value, 1, XY_SUBJECT(subject));
    quantities += xy_quantity_of(value, forest->is_day_first, &unused);
  }
  study->has_few = xy_bag_size(&study->values.bag) <= XY_MIN(FEW_VALUES, study->cases.count / 4);
  study->is_quantity = !study->is_presence && 2 * quantities > study->cases.count;
}

/* Drawing an element again is worth it only where a few questions all but settle the matter. */
static bool settles_presence(const xy_study *study, const xy_grown_tree *tree) {
  double entropy = 0;
  XY_EACH (count, study->values.bag.counts)
    entropy -= (double)*count * log((double)*count / study->cases.count);
  return tree->nodes.count > 1 && tree->nodes.count <= SMALL_TREE &&
         tree->evidence >= 0.6 * entropy;
}

/* Without a rule, an attribute is drawn from its values under all parents. */
static bool has_other_parents(const xy_study *study) {
  const xy_columns *columns = study->miner->forest->columns;
  xy_column own = xy_column_at(columns, study->rule.column);
  for (uint32_t i = 0; own.is_attribute && i < xy_table_count(&columns->keys); i++) {
    xy_column other = xy_column_at(columns, i);
    if (other.is_attribute && !other.is_presence && other.name == own.name &&
        other.element == own.element && other.parent != own.parent)
      return true;
  }
  return false;
}

static void study_column(xy_miner *miner, uint32_t column, json_t *rules) {
  xy_pool *pool = xy_pool_new(miner->pool);
  xy_study study = {miner,
                    pool,
                    xy_forest_column(miner->forest, column),
                    .values = xy_held_bag_in(pool, miner->mining->secrecy.subjects),
                    .secrecy = xy_secrecy_of(miner, column),
                    .is_presence = xy_column_at(miner->forest->columns, column).is_presence,
                    .rule.column = column,
                    .rng = {column},
                    .texts.pool = pool};
  gather_cases(&study);
  if (study.cases.count > 0) {
    bool varies = xy_bag_size(&study.values.bag) > 1;
    if (varies || study.cases.count < FEWEST_CONSTANT)
      xy_find_suspects(&study);
    if (!study.is_presence)
      xy_choose_relations(&study);
    xy_grown_tree tree = xy_grow_tree(&study, varies ? xy_probes_for(&study) : (xy_probes){0});
    if (study.is_presence
            ? settles_presence(&study, &tree)
            : tree.nodes.count > 1 || study.rule.relations.count > 0 ||
                  (!varies && study.cases.count >= FEWEST_CONSTANT && has_other_parents(&study))) {
      xy_json_append(pool, rules, xy_describe_rule(&study, &tree));
      if (study.is_presence)
        xy_hold(miner, xy_view_of(&study, study.cases.at).own);
    }
  }
  xy_pool_free(pool);
}

/* In the order of the documents, since a look-up builds on what is known of its key. But the small
 * ones last, so that they can borrow. */
static void study_columns(xy_miner *miner, json_t *rules) {
  xy_heap waiting = {0};
  for (uint32_t column = 0; column < miner->forest->history.columns.count; column++)
    if (!miner->needs_no_rule[column])
      xy_heap_push(miner->pool, &waiting,
                   XY_MIN(xy_forest_column(miner->forest, column)->values.count, XY_FEW_CASES),
                   column);
  while (waiting.count > 0)
    study_column(miner, xy_heap_pop(&waiting).item, rules);
}

json_t *xy_mine(xy_pool *owner, const xy_excerpts *sample, uint64_t documents,
                const xy_mining *mining) {
  xy_pool *pool = xy_pool_new(owner);
  xy_columns columns = {xy_dom_names_new(pool), xy_table_in(pool)};
  xy_miner miner = {pool,
                    xy_forest_new(pool, &columns),
                    mining,
                    .held = xy_table_in(pool),
                    .usual = xy_table_in(pool),
                    .room.pool = pool,
                    .text.pool = pool};
  xy_plant(&miner, sample);
  add_presence_columns(&miner);
  xy_find_equal_leaves(&miner);
  miner.is_computed = XY_NEW(pool, bool, xy_table_count(&columns.keys));
  miner.needs_no_rule = XY_NEW(pool, bool, xy_table_count(&columns.keys));
  size_t count = xy_table_count(&columns.keys);
  miner.keys = XY_NEW(pool, xy_operand, count);
  for (size_t column = 0; column < count; column++)
    miner.keys[column].neighbour.column = XY_NONE;
  json_t *set = xy_json_own(
      owner, json_pack("{sI sb s[] s[] s[]}", "documents", (json_int_t)documents, "day_first",
                       miner.forest->is_day_first, "held", "formulas", "rules"));
  xy_find_formulas(&miner, json_object_get(set, "formulas"));
  study_columns(&miner, json_object_get(set, "rules"));
  for (uint32_t i = 0; i < xy_table_count(&miner.held); i++)
    xy_json_append(pool, json_object_get(set, "held"),
                   xy_json_of_text(xy_table_key(&miner.held, i)));
  xy_pool_free(pool);
  return set;
}
