/* Terms are found by walking around some rows, and are then evaluated as XPath on all. So a formula
 * means in a generated document what it meant here. */
#include "relation/mine/terms.h"

#include <stdarg.h>

#include "xpath/xpath.h"

enum { MOST_ROWS = 120, FEWEST_ROWS = 4, ROW_NODES = 100000, WALKED_ROWS = 40, MOST_PATHS = 400 };
enum { MOST_DOWN = 4, WALKED_REPEATS = 3, FEW_KINDS = 4, MOST_GROUPS = 24, MOST_FACTORS = 4 };

typedef struct {
  bool is_numeric;
  uint32_t distinct; /* up to more than MOST_GROUPS */
} column_facts;

struct xy_term_survey {
  xy_miner *miner;
  xy_pool *pool;
  column_facts *columns;
  xy_bag elements;  /* by name */
  xy_table repeats; /* a parent's name and that of a child that one has twice in a row */
  xy_evaluator *evaluator;
};

static double number_in(xy_text text) {
  xy_exact number;
  return xy_exact_parse(xy_text_trim(text), &number) ? xy_exact_real(number) : NAN;
}

xy_term_survey *xy_term_survey_new(xy_miner *miner, xy_pool *pool) {
  const xy_forest *forest = miner->forest;
  uint32_t count = xy_table_count(&forest->columns->keys);
  xy_term_survey *s = XY_NEW(pool, xy_term_survey, 1);
  *s = (xy_term_survey){miner,
                        pool,
                        XY_NEW(pool, column_facts, count),
                        xy_bag_in(pool),
                        xy_table_in(pool),
                        xy_evaluator_new(pool, XY_XPATH_1_EXACT)};
  xy_table seen = xy_table_in(pool);
  for (uint32_t column = 0; column < count; column++, xy_table_clear(&seen)) {
    const xy_column_history *own = xy_forest_column(forest, column);
    uint32_t numbers = 0;
    for (uint32_t i = 0; i < own->values.count; i++) {
      numbers += isnan(number_in(xy_earlier_text(own, i))) ? 0 : 1;
      if (xy_table_count(&seen) <= MOST_GROUPS)
        xy_table_add(&seen, xy_earlier_text(own, i), NULL);
    }
    s->columns[column] = (column_facts){numbers >= 0.9 * own->values.count &&
                                            !xy_column_at(forest->columns, column).is_presence,
                                        xy_table_count(&seen)};
  }
  XY_EACH (level, forest->levels) {
    xy_bag_add(&s->elements, XY_KEY(level->name), 1);
    uint32_t key[] = {level->depth ? forest->levels.at[level->parent].name : 0, level->name};
    if (level->position > 1)
      xy_table_add(&s->repeats, XY_KEY(key), NULL);
  }
  return s;
}

bool xy_may_have_formula(const xy_term_survey *s, uint32_t column) {
  return s->columns[column].is_numeric && s->columns[column].distinct >= 3;
}

bool xy_is_usual(const xy_term_survey *s, uint32_t number) {
  xy_column column = xy_column_at(s->miner->forest->columns, number);
  uint32_t owner = column.is_attribute ? column.element : column.parent;
  return xy_forest_column(s->miner->forest, number)->values.count >=
         0.7 * (double)xy_bag_count(&s->elements, XY_KEY(owner));
}

/* A leaf, and the path to it from some element. */
typedef struct {
  const char *path;
  uint32_t node, down;
} found_leaf;

typedef XY_VECTOR(found_leaf) found_leaves;

typedef struct {
  xy_term_survey *survey;
  xy_term_table *table;
  xy_pool *pool;
  const xy_dom_node *nodes;
  xy_table paths;
  XY_VECTOR(xy_table_term) wanted; /* with XY_ONE or XY_SUM_OF or XY_COUNT_OF, and no values */
  const char *to_element;          /* from the leaf's own node, with a slash at the end */
  found_leaves own_keys;           /* near the leaf, from its element's parent */
  uint32_t up;
} walker;

XY_PRINTF(2) static const char *spell(walker *w, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  json_t *text = xy_json_own(w->pool, json_vsprintf(format, arguments));
  va_end(arguments);
  return json_string_value(text);
}

static const char *name_at(const walker *w, uint32_t node) {
  return xy_word(w->survey->miner->forest->columns, w->nodes[node].local);
}

static bool repeats(const walker *w, uint32_t element) {
  uint32_t key[] = {w->nodes[w->nodes[element].parent].local, w->nodes[element].local};
  return xy_table_find(&w->survey->repeats, XY_KEY(key)) != XY_NONE;
}

static const column_facts *facts_of(const walker *w, const found_leaf *leaf) {
  return &w->survey->columns[w->nodes[leaf->node].tag];
}

static const char *joined(walker *w, const char *path, const char *mark, const char *name) {
  return spell(w, "%s%s%s%s", path, *path && *name ? "/" : "", mark, name);
}

static void list_leaves(walker *w, uint32_t element, found_leaf at, found_leaves *leaves) {
  for (uint32_t node = element + 1, last = 0; node < w->nodes[element].end;
       last = w->nodes[node].local, node = w->nodes[node].end) {
    if (w->nodes[node].kind != XY_ELEMENT_NODE)
      XY_PUSH(w->pool, *leaves,
              (found_leaf){xy_is_in_tag(&w->nodes[node]) ? joined(w, at.path, "@", name_at(w, node))
                                                         : at.path,
                           node, at.down});
    else if (at.down + 1 < MOST_DOWN && (w->nodes[node].local != last || !repeats(w, node)))
      list_leaves(w, node,
                  (found_leaf){joined(w, at.path, "", name_at(w, node)), .down = at.down + 1},
                  leaves);
  }
}

static void want(walker *w, const char *path, xy_term_use use, uint32_t column, double cost) {
  bool is_new;
  xy_table_add(&w->paths, xy_text_of(spell(w, "%d%s", use, path)), &is_new);
  if (is_new && column != w->table->column && w->wanted.count < MOST_PATHS)
    XY_PUSH(w->pool, w->wanted, (xy_table_term){path, use, column, w->up, .cost = cost});
}

typedef XY_VECTOR(const char *) predicates;

/* A repeated element may count only if it is of some kind, or only if it is in the leaf's group. */
static void list_predicates(walker *w, found_leaves leaves, predicates *kinds, predicates *groups) {
  XY_PUSH(w->pool, *kinds, "");
  XY_PUSH(w->pool, *groups, "");
  XY_EACH (leaf, leaves) {
    const column_facts *facts = facts_of(w, leaf);
    const xy_dom_node *own = &w->nodes[leaf->node];
    if (facts->distinct < 2 || facts->distinct > MOST_GROUPS || !*leaf->path)
      continue;
    bool is_kind = leaf->down + xy_is_in_tag(own) == 1 && facts->distinct <= FEW_KINDS &&
                   !strchr(own->value.at, '\'') &&
                   xy_may_name(w->survey->miner, own->tag, own->value);
    for (unsigned is_not = 0; is_kind && is_not <= (facts->distinct > 2); is_not++)
      XY_PUSH(w->pool, *kinds,
              spell(w, "[%s %s= '%s']", leaf->path, is_not ? "!" : "", own->value.at));
    XY_EACH (key, w->own_keys) {
      const xy_dom_node *other = &w->nodes[key->node];
      if (other->local != own->local || other->tag == w->table->column ||
          (own->kind == XY_TEXT_NODE &&
           w->nodes[other->parent].local != w->nodes[own->parent].local))
        continue;
      XY_PUSH(w->pool, *groups,
              spell(w,
                    facts->is_numeric ? "[sum(%s) = sum(current()/%s../%s)]"
                                      : "[%s = current()/%s../%s]",
                    leaf->path, w->to_element, key->path));
    }
  }
}

static void walk_repeated(walker *w, uint32_t element, const char *path) {
  found_leaves leaves = {0}, factors = {0};
  predicates kinds = {0}, groups = {0};
  list_leaves(w, element, (found_leaf){.path = ""}, &leaves);
  list_predicates(w, leaves, &kinds, &groups);
  XY_EACH (kind, kinds)
    want(w, spell(w, "%s%s", path, *kind), XY_COUNT_OF, XY_NONE, **kind != 0);
  XY_EACH (leaf, leaves) {
    uint32_t column = w->nodes[leaf->node].tag;
    if (!facts_of(w, leaf)->is_numeric)
      continue;
    for (uint32_t g = 0; g < (leaf->down <= 1 ? groups.count : 1); g++)
      for (uint32_t k = 0; k < (leaf->down <= 1 ? kinds.count : 1); k++)
        want(w, joined(w, spell(w, "%s%s%s", path, kinds.at[k], groups.at[g]), "", leaf->path),
             XY_SUM_OF, column, (k > 0) + (g > 0));
    if (leaf->down > 1 || !*leaf->path || factors.count == MOST_FACTORS)
      continue;
    XY_EACH (factor, factors)
      want(w,
           spell(w, "for $each in %s return $each/%s * $each/%s", path, factor->path, leaf->path),
           XY_SUM_OF, column, 3);
    XY_PUSH(w->pool, factors, *leaf);
  }
}

/* Passes over the children named `skipped`, among which the leaf itself stands. */
static void walk(walker *w, uint32_t element, const char *path, uint32_t skipped, uint32_t down) {
  for (uint32_t node = element + 1; node < w->nodes[element].end; node = w->nodes[node].end) {
    const xy_dom_node *own = &w->nodes[node];
    const xy_level *level =
        &w->survey->miner->forest->levels.at[own->tag * (own->kind == XY_ELEMENT_NODE)];
    if (own->kind != XY_ELEMENT_NODE && w->survey->columns[own->tag].is_numeric)
      want(w,
           xy_is_in_tag(own) ? joined(w, path, "@", name_at(w, node))
           : *path           ? path
                             : ".",
           XY_ONE, own->tag, 0);
    if (own->kind != XY_ELEMENT_NODE || own->local == skipped || level->position > WALKED_REPEATS)
      continue;
    if (repeats(w, node))
      walk_repeated(w, node, joined(w, path, "", name_at(w, node)));
    else if (down < MOST_DOWN)
      walk(w, node, joined(w, path, "", name_at(w, node)), XY_NONE, down + 1);
  }
}

/* As in a running balance. The element that repeats is the leaf's, or the parent of that. */
static void want_previous(walker *w, uint32_t leaf) {
  uint32_t element = w->nodes[leaf].parent;
  bool is_attribute = xy_is_in_tag(&w->nodes[leaf]);
  uint32_t row = is_attribute ? element : w->nodes[element].parent;
  if (w->up++ == !is_attribute && row != 0 && repeats(w, row))
    want(w,
         spell(w, "../preceding-sibling::%s[1]/%s%s", name_at(w, row), is_attribute ? "@" : "",
               name_at(w, is_attribute ? leaf : element)),
         XY_ONE, XY_NONE, 1);
  w->up--;
}

static void walk_around(walker *w, const xy_earlier *row, uint32_t up) {
  uint32_t leaf = (uint32_t)row->serial, element = w->nodes[leaf].parent, branch = XY_NONE;
  const char *path = xy_is_in_tag(&w->nodes[leaf]) ? ".." : "";
  w->to_element = *path ? "../" : "";
  w->own_keys.count = 0;
  if (up > 1 && repeats(w, w->nodes[element].parent))
    list_leaves(w, w->nodes[element].parent, (found_leaf){"", .down = 1}, &w->own_keys);
  for (uint32_t level = 0; level < up; level++) {
    branch = w->nodes[element].local;
    element = w->nodes[element].parent;
    path = joined(w, path, "", "..");
  }
  w->up = up;
  walk(w, element, path, branch, 0);
  want_previous(w, leaf);
}

static double number_of(const xy_dom *dom, xy_atom item) {
  if (item.type != XY_A_NODE)
    return xy_is_numeric(item) ? xy_real_of(item) : NAN;
  return number_in(dom->nodes.at[dom->nodes.at[item.node].end - 1].value);
}

static void fill_row(const xy_dom *dom, xy_sequence items, uint32_t row, xy_table_term *term) {
  double value = term->use == XY_COUNT_OF ? items.count : 0;
  for (uint32_t i = 0; term->use != XY_COUNT_OF && i < items.count; i++) {
    double own = number_of(dom, items.at[i]);
    value = i == 0                     ? own
            : term->use == XY_SUM_OF   ? value + own
            : term->use == XY_LEAST_OF ? fmin(value, own)
            : term->use == XY_MOST_OF  ? fmax(value, own)
                                       : value;
  }
  term->values[row] = value;
  term->is_missing[row] = items.count == 0 && term->use != XY_COUNT_OF;
  term->is_ever_missing |= term->is_missing[row];
}

/* Is it the previous sibling's value, and mostly the same step away? That is for a rule to say. */
static bool is_counted_from(const xy_term_table *t, const xy_table_term *term) {
  for (uint32_t row = 0; term->use == XY_ONE && term->column == XY_NONE && row < t->row_count;
       row++) {
    uint32_t same = 0;
    for (uint32_t i = 0; i < t->row_count; i++)
      same += t->values[i] - term->values[i] == t->values[row] - term->values[row];
    if (2 * same > t->row_count)
      return true;
  }
  return false;
}

/* A plain sum comes with the first, the least and the most of its numbers. */
static void evaluate(walker *w, xy_table_term wanted, xy_table *seen) {
  xy_term_table *t = w->table;
  const xy_dom *dom = w->survey->miner->forest->dom;
  xy_error unused;
  xy_xpath_scope scope = {dom->names, XY_XPATH_1_EXACT, .is_loose = true};
  const xy_expression *path = xy_xpath_compile(w->pool, &scope, xy_text_of(wanted.path), &unused);
  xy_table_term all[] = {wanted, wanted, wanted, wanted};
  uint32_t count = !path ? 0 : wanted.use == XY_SUM_OF && wanted.cost == 0 ? XY_COUNT(all) : 1;
  for (uint32_t k = 0; k < count; k++) {
    all[k].use = (xy_term_use[]){wanted.use, XY_FIRST_OF, XY_LEAST_OF, XY_MOST_OF}[k];
    all[k].cost += 0.5 * (k > 0);
    all[k].values = XY_NEW(t->pool, double, t->row_count);
    all[k].is_missing = XY_NEW(t->pool, bool, t->row_count);
  }
  for (uint32_t row = 0; count > 0 && row < t->row_count; row++) {
    uint32_t node = (uint32_t)t->rows[row]->serial;
    xy_sequence items;
    xy_atom context =
        xy_node_atom(dom, xy_is_in_tag(&w->nodes[node]) ? node : w->nodes[node].parent);
    if (!xy_evaluate(w->survey->evaluator, path, context, &items, &unused))
      return;
    for (uint32_t k = 0; k < count; k++)
      fill_row(dom, items, row, &all[k]);
  }
  for (uint32_t k = 0; k < count; k++) {
    bool is_new;
    uint64_t key[] = {
        xy_hash((xy_text){(const char *)all[k].values, t->row_count * sizeof(double)}),
        wanted.column};
    xy_table_add(seen, XY_KEY(key), &is_new);
    all[k].path = xy_string_copy(t->pool, wanted.path);
    if (is_new && !is_counted_from(t, &all[k]))
      XY_PUSH(t->pool, t->terms, all[k]);
  }
}

/* The nats that it takes to find a row's number among the others'; infinite if none has it. */
static double rarity(const double *numbers, uint32_t count, uint32_t row) {
  double equal = 0;
  for (uint32_t i = 0; i < count; i++)
    equal += numbers[i] == numbers[row];
  return equal > 1 ? log(count / equal) : INFINITY;
}

/* A number is no surprise if other rows have it, if it has few digits, or if it is the usual step
 * from the one before, as a counter's is. */
static void measure_rows(xy_term_table *t, const xy_column_history *column) {
  uint32_t scales[XY_QUOTIENT_DECIMALS + 1] = {0}, so_far = 0;
  double steps[MOST_ROWS];
  for (uint32_t row = 0; row < t->row_count; row++) {
    uint32_t index = (uint32_t)(t->rows[row] - column->values.at);
    xy_exact number;
    xy_exact_parse(xy_text_trim(xy_earlier_text(column, index)), &number);
    scales[XY_MIN(number.scale, XY_QUOTIENT_DECIMALS)]++;
    while (number.units != 0 && number.units % 10 == 0)
      number.units /= 10;
    t->surprises[row] = log(1 + fabs((double)number.units));
    steps[row] = index > 0 ? t->values[row] - number_in(xy_earlier_text(column, index - 1)) : NAN;
  }
  for (uint32_t row = 0; row < t->row_count; row++)
    t->surprises[row] = fmin(t->surprises[row], fmin(rarity(t->values, t->row_count, row),
                                                     rarity(steps, t->row_count, row)));
  for (; (so_far += scales[t->decimals]) < 0.95 * t->row_count;)
    t->decimals++;
}

static bool choose_rows(xy_term_table *t, const xy_forest *forest, uint32_t up) {
  const xy_column_history *column = xy_forest_column(forest, t->column);
  XY_VECTOR(const xy_earlier *) fit = {0};
  double nodes = 0;
  for (uint32_t i = 0; i < column->values.count; i++) {
    xy_viewpoint view = xy_forest_view(forest, &column->values.at[i]);
    uint32_t size = xy_forest_size(forest, xy_level_above(&view, up));
    if (size > XY_LARGEST_HELD || isnan(number_in(xy_earlier_text(column, i))))
      continue;
    XY_PUSH(t->pool, fit, &column->values.at[i]);
    nodes += size;
  }
  if (fit.count < FEWEST_ROWS || 2 * fit.count < column->values.count)
    return false;
  t->row_count = XY_MIN(XY_MIN(fit.count, MOST_ROWS), (uint32_t)(ROW_NODES * (fit.count / nodes)));
  t->rows = XY_NEW(t->pool, const xy_earlier *, t->row_count);
  t->values = XY_NEW(t->pool, double, t->row_count);
  t->surprises = XY_NEW(t->pool, double, t->row_count);
  for (uint32_t row = 0; row < t->row_count; row++) {
    t->rows[row] = fit.at[xy_spread(row, t->row_count, fit.count)];
    t->values[row] = number_in(forest->dom->nodes.at[t->rows[row]->serial].value);
  }
  measure_rows(t, column);
  return true;
}

xy_term_table *xy_term_table_new(xy_term_survey *s, uint32_t column, uint32_t up) {
  xy_pool *pool = xy_pool_new(s->pool);
  xy_term_table *t = XY_NEW(pool, xy_term_table, 1);
  *t = (xy_term_table){pool, .column = column};
  if (!choose_rows(t, s->miner->forest, up)) {
    xy_pool_free(pool);
    return NULL;
  }
  walker w = {s, t, xy_pool_new(pool), .nodes = s->miner->forest->dom->nodes.at};
  w.paths = xy_table_in(w.pool);
  uint32_t walked = XY_MIN(t->row_count, WALKED_ROWS);
  for (uint32_t level = 0; level <= up; level++)
    for (uint32_t i = 0; i < walked; i++)
      walk_around(&w, t->rows[xy_spread(i, walked, t->row_count)], level);
  xy_table seen = xy_table_in(w.pool);
  XY_EACH (wanted, w.wanted)
    evaluate(&w, *wanted, &seen);
  xy_pool_free(w.pool);
  return t;
}
