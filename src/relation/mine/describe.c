/* Writes a column's rule as JSON: see docs/model-file.md. */
#include <stdlib.h>

#include "relation/mine/state.h"

json_t *xy_column_json(xy_miner *miner, uint32_t column, const char *kind) {
  xy_buffer *name = &miner->text;
  name->length = 0;
  xy_put_column(name, miner->forest->columns, column);
  size_t length = name->length;
  xy_put_format(name, ":%s", kind ? kind : "");
  return json_pack("{ss% ss*}", "column", name->at, length, "id",
                   kind ? xy_buffer_string(name) : NULL);
}

static void set_integer(xy_study *study, json_t *json, const char *key, int64_t value) {
  xy_json_set(study->pool, json, key, json_integer(value));
}

static void put_steps_down(xy_buffer *out, const xy_forest *forest, const xy_level *level,
                           const xy_level *top) {
  if (level == top)
    return;
  put_steps_down(out, forest, &forest->levels.at[level->parent], top);
  xy_put_format(out, "%s/", xy_word(forest->columns, level->name));
}

static bool is_within(const xy_forest *forest, const xy_level *level, const xy_level *ancestor) {
  while (level->depth > ancestor->depth)
    level = &forest->levels.at[level->parent];
  return level == ancestor;
}

/* The way from one leaf's element to another, with a slash after each step. */
static void put_way(xy_buffer *out, const xy_forest *forest, const xy_viewpoint *view,
                    const xy_level *source) {
  const xy_level *branch = NULL, *common = view->own;
  for (; !is_within(forest, source, common); common = &view->levels[common->parent])
    branch = common;
  const xy_level *top = source;
  while (branch && top->depth > branch->depth)
    top = &view->levels[top->parent];
  bool is_sibling = branch && top != common && top->name == branch->name;
  for (uint32_t depth = view->own->depth; depth > common->depth + is_sibling; depth--)
    xy_put_string(out, "../");
  if (is_sibling)
    xy_put_format(out, "preceding-sibling::%s[1]/", xy_word(forest->columns, top->name));
  put_steps_down(out, forest, source, is_sibling ? top : common);
}

/* XPath to a neighbour, for people to read. It is the way there from the first case that has one.
 */
static void put_path(xy_buffer *out, xy_study *study, xy_neighbour neighbour) {
  const xy_forest *forest = study->miner->forest;
  xy_column own = xy_column_at(forest->columns, study->rule.column);
  xy_column column = xy_column_at(forest->columns, neighbour.column);
  xy_put_string(out, own.is_attribute && !own.is_presence ? "../" : "");
  XY_EACH (example, study->cases) {
    xy_viewpoint view = xy_forest_view(forest, &study->history->values.at[example->index]);
    uint32_t index = xy_latest(&view, neighbour);
    if (index == XY_NONE)
      continue;
    const xy_level *source =
        &view.levels[xy_forest_column(forest, neighbour.column)->values.at[index].level];
    bool is_ancestor = is_within(forest, view.own, source);
    if (neighbour.up != XY_NONE)
      put_way(out, forest, &view, source);
    else
      xy_put_format(out, "%s::%s[1]/",
                    source == view.own ? "self"
                    : is_ancestor      ? "ancestor"
                                       : "preceding",
                    xy_word(forest->columns, column.element));
    break;
  }
  if (column.name != XY_EMPTY_WORD)
    xy_put_format(out, "%s%s", column.is_attribute ? "@" : "",
                  xy_word(forest->columns, column.name));
  else if (out->length > 0)
    out->length--;
}

static void add_operand(xy_study *study, json_t *owner, const char *key,
                        const xy_operand *operand) {
  xy_pool *pool = study->pool;
  json_t *json =
      xy_json_set(pool, owner, key, xy_column_json(study->miner, operand->neighbour.column, NULL));
  if (operand->neighbour.up != XY_NONE) {
    set_integer(study, json, "up", operand->neighbour.up);
    set_integer(study, json, "down", operand->neighbour.down);
  }
  xy_buffer path = {.pool = pool};
  put_path(&path, study, operand->neighbour);
  xy_json_set(pool, json, "path", xy_json_of_text(xy_buffer_text(&path)));
  if (operand->cut.kind != XY_UNCUT)
    xy_json_set(pool, json, "cut", json_string(xy_cut_names[operand->cut.kind]));
  if (operand->cut.kind == XY_CUT_FIELD)
    xy_json_set(pool, json, "separator", json_stringn(&operand->cut.separator, 1));
  if (operand->cut.index != 0)
    set_integer(study, json, "index", operand->cut.index);
  if (operand->cut.casing != XY_SAME_CASE)
    xy_json_set(pool, json, "case", json_string(xy_casing_names[operand->cut.casing]));
}

/* As the points of a track do, though other tracks have more or fewer. */
static bool keeps_decimals(xy_study *study, const xy_relation *relation) {
  uint32_t same = 0, all = 0;
  XY_EACH (own, study->cases) {
    xy_viewpoint view = xy_view_of(study, own);
    xy_quantity from, to;
    if (!xy_operand_quantity(&view, &relation->from, &study->miner->room, &from) ||
        !xy_quantity_of(own->value, view.is_day_first, &to))
      continue;
    same += abs(from.number.scale - to.number.scale) <= (to.number.scale > 2);
    all++;
  }
  return relation->from.neighbour.column == study->rule.column && same >= 0.8 * all;
}

static void add_word_shapes(xy_study *study, uint32_t number, json_t *json) {
  const xy_operand *from = &study->rule.relations.at[number].from;
  json_int_t counts[XY_WORD_SHAPES] = {0};
  XY_EACH (own, study->cases) {
    xy_viewpoint view = xy_view_of(study, own);
    xy_text source;
    if (own->uses >> number & 1 &&
        xy_operand_text(&view, from, &study->miner->room, &source) == XY_YES &&
        (source = xy_find_part(from->cut, source, own->value)).length > 0)
      counts[xy_word_shape(source)]++;
  }
  json_t *list = xy_json_set(study->pool, json, "words", json_array());
  for (size_t i = 0; i < XY_WORD_SHAPES; i++)
    xy_json_append(study->pool, list, json_integer(counts[i]));
}

/* What only some kinds of relation have. */
static void add_details(xy_study *study, uint32_t number, json_t *json) {
  xy_pool *pool = study->pool;
  const xy_relation *own = &study->rule.relations.at[number];
  if (own->kind == XY_LOOKS_UP) {
    add_operand(study, json, "key", &own->key);
    add_operand(study, json, "keys", &(xy_operand){.neighbour = {own->keys, XY_NONE, 0}});
  }
  if (own->names_all)
    xy_json_set(pool, json, "names_all", json_true());
  xy_quantity example;
  if (own->kind == XY_STEPS &&
      xy_quantity_of(study->cases.at->value, study->miner->forest->is_day_first, &example) &&
      example.layout)
    xy_json_set(pool, json, "unit", json_string(strchr(example.layout, 'h') ? "seconds" : "days"));
  if (own->kind == XY_MULTIPLIES)
    set_integer(study, json, "decimals", own->decimals);
  if (own->kind == XY_CHECKS)
    xy_json_set(pool, json, "checksum", json_string(xy_checksum_names[own->checksum]));
  if (own->kind == XY_SPANS)
    xy_describe_spans(study, number, json);
  if (own->kind == XY_STEPS && keeps_decimals(study, own))
    xy_json_set(pool, json, "keeps_decimals", json_true());
  if (own->from.cut.kind == XY_CUT_WORD)
    add_word_shapes(study, number, json);
}

static void add_relation(xy_study *study, uint32_t number, json_t *relations) {
  xy_pool *pool = study->pool;
  const xy_relation *own = &study->rule.relations.at[number];
  uint32_t namesakes = 0;
  for (uint32_t i = 0; i < number; i++)
    namesakes += study->rule.relations.at[i].kind == own->kind;
  xy_buffer name = {.pool = pool};
  xy_put_string(&name, xy_relation_names[own->kind]);
  if (namesakes > 0)
    xy_put_format(&name, "-%u", namesakes + 1);
  json_t *json = xy_json_append(
      pool, relations, xy_column_json(study->miner, study->rule.column, xy_buffer_string(&name)));
  json_object_del(json, "column");
  xy_json_set(pool, json, "kind", json_string(xy_relation_names[own->kind]));
  set_integer(study, json, "held", (int64_t)study->records[number].held);
  set_integer(study, json, "of", (int64_t)study->records[number].of);
  if (xy_has_operand(own->kind))
    add_operand(study, json, "from", &own->from);
  add_details(study, number, json);
}

static void add_feature(xy_study *study, const xy_feature *feature, json_t *features) {
  json_t *json = xy_json_append(study->pool, features,
                                json_pack("{ss}", "kind", xy_feature_names[feature->kind]));
  if (feature->kind <= XY_ANY_OF_THEM) {
    add_operand(study, json, "from", &feature->from);
    return;
  }
  set_integer(study, json, "up", feature->from.neighbour.up);
  if (feature->kind != XY_ITS_SHAPE)
    return;
  xy_json_set(study->pool, json, "name",
              json_sprintf("%s%s", feature->is_attribute ? "@" : "",
                           xy_word(study->miner->forest->columns, feature->name)));
  XY_EACH (own, study->cases) {
    xy_viewpoint view = xy_view_of(study, own);
    const xy_level *level = xy_level_above(&view, feature->from.neighbour.up);
    if (xy_forest_size(study->miner->forest, level) <= XY_LARGEST_HELD)
      xy_hold(study->miner, level);
  }
}

static void add_question(xy_study *study, const xy_grown_node *node, xy_table *numbers,
                         json_t *features, json_t *json) {
  const xy_feature *feature = &node->probe->feature;
  uint32_t key[] = {feature->kind, feature->name, feature->is_attribute,
                    (uint32_t)xy_hash(XY_KEY(feature->from))};
  bool is_new;
  set_integer(study, json, "feature", xy_table_add(numbers, XY_KEY(key), &is_new));
  if (is_new)
    add_feature(study, feature, features);
  if (node->probe->is_of_times)
    xy_json_set(study->pool, json, "is_time", json_true());
  if (node->probe->bounds)
    xy_json_set(study->pool, json, "below", json_real(node->probe->bounds[node->code]));
  else if (node->code != XY_MISSING)
    xy_json_set(study->pool, json, "is", xy_json_of_text(node->probe->texts[node->code]));
  set_integer(study, json, "no", node->no);
}

/* The size that enough subjects reach, going from one end of a ranking of cases. */
static double inner_end(const xy_study *study, xy_ranking sizes, bool is_top) {
  xy_indices subjects = {0};
  uint32_t enough = study->secrecy.subjects;
  for (uint32_t i = 0; i < sizes.count; i++) {
    const xy_ranked *own = &sizes.at[is_top ? sizes.count - 1 - i : i];
    if (enough <= 1 ||
        xy_subjects_add(study->pool, &subjects, study->cases.at[own->number].subject, enough))
      return own->key;
  }
  return NAN;
}

/* Its ends are round, so that they are nobody's values. */
static void add_range(xy_study *study, json_t *json) {
  xy_ranking sizes = {0};
  for (uint32_t i = 0; i < study->cases.count; i++) {
    xy_quantity own;
    xy_text value = study->cases.at[i].value;
    if (xy_quantity_of(value, study->miner->forest->is_day_first, &own) &&
        !xy_is_secret(&study->secrecy, value))
      XY_PUSH(study->pool, sizes, (xy_ranked){own.size, i});
  }
  xy_sort_ranking(sizes);
  double low = inner_end(study, sizes, false), high = inner_end(study, sizes, true);
  xy_release(sizes.at);
  if (!(low < high))
    return;
  double unit = pow(10, floor(log10(high - low)) - !xy_hides_rare(&study->secrecy));
  study->rule.low = floor(low / unit) * unit;
  study->rule.high = ceil(high / unit) * unit;
  xy_json_set(study->pool, json, "low", json_real(study->rule.low));
  xy_json_set(study->pool, json, "high", json_real(study->rule.high));
}

static void add_rule_parts(xy_study *study, const xy_grown_tree *tree, json_t *json) {
  xy_pool *pool = study->pool;
  json_t *relations = xy_json_set(pool, json, "relations", json_array());
  json_t *features = xy_json_set(pool, json, "features", json_array());
  json_t *nodes = xy_json_set(pool, json, "tree", json_array());
  for (uint32_t i = 0; i < study->rule.relations.count; i++)
    add_relation(study, i, relations);
  if (xy_relations_among(&study->rule, XY_STEPS, XY_MULTIPLIES))
    add_range(study, json);
  xy_table numbers = xy_table_in(pool);
  XY_EACH (node, tree->nodes) {
    json_t *own = xy_json_append(pool, nodes, json_object());
    if (node->probe)
      add_question(study, node, &numbers, features, own);
  }
  xy_describe_tips(study, tree, nodes);
}

json_t *xy_describe_rule(xy_study *study, const xy_grown_tree *tree) {
  json_t *json =
      xy_json_own(study->pool, xy_column_json(study->miner, study->rule.column, "depends"));
  add_rule_parts(study, tree, json);
  return json_incref(json);
}
