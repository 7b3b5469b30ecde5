/* A model file may have been edited, so nothing in it is taken on trust. */
#include "relation/relations.h"

#include <math.h>

const char *const xy_relation_names[] = {
    "differs", "at-least",   "at-most",  "equals", "recurs",   "looks-up", "refers",
    "steps",   "multiplies", "contains", "spans",  "checksum", NULL};
const char *const xy_feature_names[] = {"value", "some", "position", "name", "shape", NULL};

typedef struct {
  xy_pool *pool;
  xy_relations *all;
  xy_rule_set *set;
  const json_t *dropped;
  xy_error *error;
} reader;

static bool read_choice(reader *r, const json_t *object, const char *key, const char *const *names,
                        unsigned *choice) {
  const char *name = xy_json_string(object, key, names[0]);
  for (*choice = 0; names[*choice]; ++*choice)
    if (strcmp(names[*choice], name) == 0)
      return true;
  return xy_fail(r->error, "a relation has the unknown %s '%s'", key, name);
}

static int decimals_at(const json_t *object) {
  return (int)fmin(fmax(xy_json_number(object, "decimals"), 0), 18);
}

static uint32_t index_at(const json_t *object, const char *key) {
  uint64_t index;
  return xy_json_count(json_object_get(object, key), &index) ? (uint32_t)XY_MIN(index, XY_NONE)
                                                             : XY_NONE;
}

static bool is_dropped(const reader *r, const json_t *object) {
  return json_object_get(r->dropped, xy_json_string(object, "id", "")) != NULL;
}

static xy_column_use *read_column(reader *r, const json_t *object, uint32_t *column) {
  const char *name = xy_json_string(object, "column", "");
  if ((*column = xy_columns_parse(&r->all->columns, name)) == XY_NONE) {
    xy_error_set(r->error, XY_FAILED, "a relation is of '%s', which is no column", name);
    return NULL;
  }
  XY_COVER(r->pool, r->set->uses, *column);
  return &r->set->uses.at[*column];
}

/* The latest value that suits an operand may lie behind some at other depths. */
enum { LOOK_BACK_FOR_LATEST = 128 };

static bool read_operand(reader *r, const json_t *from, bool needs_all, xy_operand *operand) {
  xy_column_use *use = read_column(r, from, &operand->neighbour.column);
  unsigned cut, casing;
  if (!use || !read_choice(r, from, "cut", xy_cut_names, &cut) ||
      !read_choice(r, from, "case", xy_casing_names, &casing))
    return false;
  use->look_back = XY_MAX(use->look_back, needs_all ? XY_MAX_LOOK_BACK : LOOK_BACK_FOR_LATEST);
  operand->neighbour.up = index_at(from, "up");
  operand->neighbour.down = index_at(from, "down");
  operand->cut = (xy_cut){(unsigned char)cut, *xy_json_string(from, "separator", " "),
                          (signed char)json_integer_value(json_object_get(from, "index")),
                          (unsigned char)casing};
  return !(operand->cut.separator & 0x80) || xy_fail(r->error, "a separator is not ASCII");
}

static double *read_words(reader *r, const json_t *words) {
  double *counts = XY_NEW(r->pool, double, XY_WORD_SHAPES);
  for (size_t i = 0; i < XY_WORD_SHAPES; i++)
    counts[i] = json_number_value(json_array_get(words, i));
  return counts;
}

static bool reads_all(xy_relation_kind kind) {
  return kind == XY_DIFFERS || (kind >= XY_RECURS && kind <= XY_REFERS);
}

static bool read_relation(reader *r, json_t *json, xy_column_rule *rule) {
  unsigned kind, checksum;
  xy_operand from = {0}, key = {0}, keys = {0};
  if (!read_choice(r, json, "kind", xy_relation_names, &kind) ||
      !read_choice(r, json, "checksum", xy_checksum_names, &checksum) ||
      (xy_has_operand(kind) &&
       !read_operand(r, json_object_get(json, "from"), reads_all(kind), &from)) ||
      (kind == XY_LOOKS_UP && !(read_operand(r, json_object_get(json, "key"), false, &key) &&
                                read_operand(r, json_object_get(json, "keys"), true, &keys))))
    return false;
  bool names_all = xy_json_flag(json, "names_all");
  if (names_all)
    r->set->uses.at[rule->column].look_back = XY_MAX_LOOK_BACK;
  XY_PUSH(r->pool, rule->relations,
          (xy_relation){kind, from, key, keys.neighbour.column, names_all, checksum,
                        decimals_at(json), xy_json_flag(json, "keeps_decimals"),
                        from.cut.kind == XY_CUT_WORD ? read_words(r, json_object_get(json, "words"))
                                                     : NULL,
                        is_dropped(r, json), json, json_object_get(json, "steps")});
  rule->dropped |= (uint32_t)XY_LAST(rule->relations).is_dropped << (rule->relations.count - 1);
  return rule->relations.count <= XY_MOST_RELATIONS ||
         xy_fail(r->error, "a column has too many relations");
}

static bool read_feature(reader *r, const json_t *json, xy_column_rule *rule) {
  unsigned kind;
  if (!read_choice(r, json, "kind", xy_feature_names, &kind))
    return false;
  const char *name = xy_json_string(json, "name", "");
  xy_feature feature = {kind,
                        {.neighbour.up = index_at(json, "up")},
                        xy_word_of(&r->all->columns, xy_text_of(name + (*name == '@'))),
                        *name == '@'};
  if (kind <= XY_ANY_OF_THEM &&
      !read_operand(r, json_object_get(json, "from"), kind == XY_ANY_OF_THEM, &feature.from))
    return false;
  XY_PUSH(r->pool, rule->features, feature);
  return true;
}

static double share_elsewhere(json_t *bag) {
  double elsewhere = xy_json_number(bag, "elsewhere"),
         total = elsewhere + xy_json_number(bag, "imitated");
  json_t *values = elsewhere > 0 ? json_object_get(bag, "values") : NULL, *count;
  const char *value;
  json_object_foreach (values, value, count)
    total += json_number_value(count);
  return elsewhere > 0 ? elsewhere / total : 0;
}

static xy_table *read_known(reader *r, json_t *bag) {
  xy_table known = xy_table_in(r->pool);
  const char *value;
  const json_t *unused;
  json_object_foreach (json_object_get(bag, "values"), value, unused)
    xy_table_add(&known, xy_text_of(value), NULL);
  return xy_copy(r->pool, &known, 1, sizeof known);
}

/* All but its `uses`. */
static xy_way read_way(reader *r, json_t *json) {
  const json_t *styles = json_object_get(json, "styles"), *values = json_object_get(json, "values");
  xy_way way = {.count = xy_json_number(json, "count"),
                json,
                share_elsewhere(json),
                .shortest = xy_json_number(json, "shortest"),
                xy_json_number(json, "longest"),
                json_object_get(json, "among"),
                .present = xy_json_number(values, "1"),
                xy_json_number(values, "0")};
  way.known = way.among ? read_known(r, way.among) : NULL;
  for (size_t i = 0; i < json_array_size(styles); i++)
    XY_PUSH(r->pool, way.styles, (uint32_t)json_integer_value(json_array_get(styles, i)));
  return way;
}

static bool read_ways(reader *r, const json_t *ways, const xy_column_rule *rule, xy_decision *tip) {
  for (size_t i = 0; i < json_array_size(ways); i++) {
    json_t *json = json_array_get(ways, i);
    xy_way way = read_way(r, json);
    const json_t *uses = json_object_get(json, "uses");
    for (size_t k = 0; k < json_array_size(uses); k++) {
      uint64_t relation;
      if (!xy_json_count(json_array_get(uses, k), &relation) || relation >= rule->relations.count)
        return xy_fail(r->error, "a way uses a relation that is missing");
      way.uses |= 1U << relation;
    }
    if (!(way.count > 0))
      return xy_fail(r->error, "a way has no count");
    tip->count += way.count;
    XY_PUSH(r->pool, tip->ways, way);
  }
  return true;
}

/* From the last node, since each needs the counts of those below it. */
static bool read_tree(reader *r, const json_t *nodes, xy_column_rule *rule) {
  uint32_t count = (uint32_t)json_array_size(nodes);
  if (count == 0)
    return xy_fail(r->error, "a rule has no tree");
  XY_COVER(r->pool, rule->tree, count - 1);
  for (uint32_t i = count; i-- > 0;) {
    const json_t *json = json_array_get(nodes, i), *text = json_object_get(json, "is");
    xy_decision *own = &rule->tree.at[i];
    if (!json_object_get(json, "no")) {
      if (!read_ways(r, json_object_get(json, "ways"), rule, own))
        return false;
      continue;
    }
    *own = (xy_decision){json_is_string(text)             ? XY_IF_IT_IS
                         : json_object_get(json, "below") ? XY_IF_BELOW
                                                          : XY_IF_THERE,
                         index_at(json, "feature"), index_at(json, "no"),
                         json_is_string(text) ? xy_json_text(text) : XY_TEXT(""),
                         .bound = xy_json_number(json, "below")};
    if (own->feature >= rule->features.count || own->no <= i || own->no >= count)
      return xy_fail(r->error, "a question leads nowhere");
    own->count = own[1].count + rule->tree.at[own->no].count;
  }
  return true;
}

static bool read_rule(reader *r, const json_t *json) {
  xy_column_rule *rule = XY_NEW(r->pool, xy_column_rule, 1);
  const json_t *relations = json_object_get(json, "relations");
  const json_t *features = json_object_get(json, "features");
  *rule = (xy_column_rule){.low = xy_json_number(json, "low"),
                           .high = xy_json_number(json, "high"),
                           .id = xy_json_string(json, "id", ""),
                           .ignores_answers = is_dropped(r, json)};
  xy_column_use *use = read_column(r, json, &rule->column);
  if (!use)
    return false;
  use->rule = rule;
  xy_column column = xy_column_at(&r->all->columns, rule->column);
  if (column.is_presence) {
    XY_COVER(r->pool, r->set->presences, column.element);
    XY_PUSH(r->pool, r->set->presences.at[column.element], rule->column);
  }
  bool ok = true;
  for (size_t i = 0; ok && i < json_array_size(relations); i++)
    ok = read_relation(r, json_array_get(relations, i), rule);
  for (size_t i = 0; ok && i < json_array_size(features); i++)
    ok = read_feature(r, json_array_get(features, i), rule);
  return ok && read_tree(r, json_object_get(json, "tree"), rule);
}

static bool read_formula(reader *r, const json_t *json) {
  xy_learned_formula formula = {0,
                                xy_json_string(json, "xpath", ""),
                                xy_json_string(json, "when", NULL),
                                xy_json_number(json, "held"),
                                xy_json_number(json, "of"),
                                decimals_at(json),
                                xy_json_string(json, "id", "")};
  xy_column_use *use = read_column(r, json, &formula.column);
  if (use && !is_dropped(r, json))
    use->formula = xy_copy(r->pool, &formula, 1, sizeof formula);
  return use != NULL;
}

static bool read_set(reader *r, json_t *json) {
  const json_t *rules = json_object_get(json, "rules"), *held = json_object_get(json, "held");
  const json_t *formulas = json_object_get(json, "formulas");
  XY_PUSH(r->pool, r->all->sets,
          (xy_rule_set){xy_json_number(json, "documents"),
                        .is_day_first = xy_json_flag(json, "day_first")});
  r->set = &XY_LAST(r->all->sets);
  bool ok = xy_json_check(json, "documents:n day_first:b held:a rules:a formulas:a", r->error);
  for (size_t i = 0; ok && i < json_array_size(rules); i++)
    ok = read_rule(r, json_array_get(rules, i));
  for (size_t i = 0; ok && i < json_array_size(formulas); i++)
    ok = read_formula(r, json_array_get(formulas, i));
  for (size_t i = 0; ok && xy_json_is_strings(held) && i < json_array_size(held); i++)
    XY_PUSH(r->pool, r->all->held,
            xy_word_of(&r->all->columns, xy_json_text(json_array_get(held, i))));
  return ok && (r->set->documents > 0 || xy_fail(r->error, "some relations are of no documents"));
}

xy_relations *xy_relations_read(xy_pool *pool, json_t *json, xy_dom_names *names,
                                const json_t *dropped, xy_error *error) {
  reader r = {pool, XY_NEW(pool, xy_relations, 1), .dropped = dropped, .error = error};
  r.all->columns = (xy_columns){names, xy_table_in(pool)};
  for (size_t i = 0; i < json_array_size(json); i++)
    if (!read_set(&r, json_array_get(json, i)))
      return NULL;
  return r.all;
}
