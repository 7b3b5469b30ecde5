/* Decides which columns are computed, and from what.
 *
 * The sample shows only that `gross = net + tax`, which is as true of `tax = gross - net`. One of
 * the three must be computed and the others drawn, and no column may depend on itself. So the
 * columns take turns: near terms before far ones, sums before differences, and later columns before
 * earlier ones. A column that has an alternative then gives up its formula to one that has none. */
#include "base/heap.h"
#include "relation/mine/search.h"

enum { LEVELS = 4 };
#define NEARLY_ALWAYS 0.9
#define MOSTLY 0.7

typedef struct {
  xy_term_table *tables[LEVELS]; /* NULL where no formula is to be had */
  xy_found_formula formula;
  uint32_t level;
  xy_indices reads; /* columns */
} candidate;

typedef struct {
  xy_miner *miner;
  xy_pool *pool;
  xy_term_survey *survey;
  candidate *all; /* by column */
  xy_indices order;
} finder;

static bool depends_on(const finder *f, uint32_t column, uint32_t other) {
  XY_EACH (read, f->all[column].reads)
    if (depends_on(f, *read, other))
      return true;
  return column == other;
}

static xy_found_formula search(finder *f, uint32_t column, uint32_t level, double least,
                               const xy_indices *barred) {
  const xy_term_table *table = f->all[column].tables[level];
  if (!table)
    return (xy_found_formula){0};
  bool *is_allowed = XY_NEW(f->pool, bool, table->terms.count);
  for (uint32_t i = 0; i < table->terms.count; i++) {
    uint32_t read = table->terms.at[i].column;
    is_allowed[i] =
        read == XY_NONE || !(depends_on(f, read, column) || xy_indices_contain(barred, read));
  }
  xy_found_formula found = xy_search_formula(table, is_allowed, f->miner->is_computed, least);
  xy_release(is_allowed);
  return found;
}

static uint32_t terms_of(const xy_found_formula *formula, const xy_table_term **terms) {
  uint32_t count = 0;
  const xy_table_term *first[] = {formula->first, formula->factor, formula->divisor};
  for (size_t i = 0; i < XY_COUNT(first); i++)
    if (first[i])
      terms[count++] = first[i];
  for (uint32_t i = 0; i < formula->addend_count; i++)
    terms[count++] = formula->addends[i].term;
  return count;
}

static void adopt(finder *f, uint32_t column, uint32_t level, xy_found_formula formula) {
  candidate *own = &f->all[column];
  const xy_table_term *terms[3 + XY_MOST_ADDENDS];
  own->formula = formula;
  own->level = level;
  own->reads = (xy_indices){0};
  for (uint32_t i = 0, count = terms_of(&formula, terms); i < count; i++)
    if (terms[i]->column != XY_NONE)
      XY_PUSH(f->pool, own->reads, terms[i]->column);
  f->miner->is_computed[column] = true;
}

static bool is_difference(const xy_found_formula *formula) {
  bool only_takes = formula->addend_count > 0 && !formula->factor;
  for (uint32_t i = 0; i < formula->addend_count; i++)
    only_takes &= formula->addends[i].sign < 0;
  return only_takes;
}

static void take_turns(finder *f, uint32_t level, double least, bool takes_differences) {
  XY_EACH (column, f->order) {
    if (f->miner->is_computed[*column])
      continue;
    xy_found_formula found = search(f, *column, level, least, &(xy_indices){0});
    if (found.first && (takes_differences || !is_difference(&found)))
      adopt(f, *column, level, found);
  }
}

static bool adopt_any(finder *f, uint32_t column, const xy_indices *barred) {
  for (uint32_t level = 0; level < LEVELS; level++) {
    xy_found_formula found = search(f, column, level, NEARLY_ALWAYS, barred);
    if (found.first) {
      adopt(f, column, level, found);
      return true;
    }
  }
  return false;
}

/* With `gross = due + paid` and `gross = net + tax`, both hold only if `due` takes the first. */
static void try_handing_over(finder *f, uint32_t column) {
  candidate before = f->all[column];
  if (before.reads.count < 2 || !adopt_any(f, column, &before.reads))
    return;
  XY_EACH (other, f->order)
    if (xy_indices_contain(&before.reads, *other) && !f->miner->is_computed[*other] &&
        xy_is_usual(f->survey, *other) && adopt_any(f, *other, &(xy_indices){0}))
      return;
  f->all[column] = before;
}

/* Keeps the tables that have any formula at all. */
static void make_tables(finder *f, uint32_t column, const bool *all_true) {
  for (uint32_t level = 0; level < LEVELS; level++) {
    xy_term_table *table = xy_term_table_new(f->survey, column, level);
    if (!table)
      return;
    bool has_more = table->terms.count > 0 && XY_LAST(table->terms).up >= level;
    bool *is_allowed =
        memset(XY_NEW(table->pool, bool, table->terms.count), true, table->terms.count);
    if (has_more && xy_search_formula(table, is_allowed, all_true, MOSTLY).first)
      f->all[column].tables[level] = table;
    else
      xy_pool_free(table->pool);
  }
}

/* A leaf that is often missing could not hold the others to its formula, so those come last. */
static void put_in_order(finder *f, uint32_t count) {
  const xy_forest *forest = f->miner->forest;
  bool *all_true = memset(XY_NEW(f->pool, bool, count), true, count);
  xy_heap waiting = {0};
  for (uint32_t column = 0; column < count; column++) {
    if (!xy_may_have_formula(f->survey, column))
      continue;
    make_tables(f, column, all_true);
    const xy_column_history *own = xy_forest_column(forest, column);
    double lateness = 0;
    XY_EACH (leaf, own->values) {
      xy_viewpoint view = xy_forest_view(forest, leaf);
      lateness += (double)(leaf->serial - xy_level_above(&view, 1)->serial) / own->values.count;
    }
    xy_heap_push(f->pool, &waiting, xy_is_usual(f->survey, column) - 1 / (1 + lateness), column);
  }
  while (waiting.count > 0) {
    uint32_t column = xy_heap_pop(&waiting).item;
    XY_PUSH(f->pool, f->order, column);
  }
}

static void describe(finder *f, uint32_t column, json_t *formulas) {
  const xy_found_formula *formula = &f->all[column].formula;
  const xy_term_table *table = f->all[column].tables[f->all[column].level];
  json_t *json = xy_json_append(f->pool, formulas, xy_column_json(f->miner, column, "formula"));
  xy_buffer text = {.pool = f->pool};
  f->miner->needs_no_rule[column] = formula->of >= 0.95 * table->row_count;
  xy_put_formula(&text, table, formula);
  xy_json_set(f->pool, json, "xpath", xy_json_of_text(xy_buffer_text(&text)));
  if (formula->needs_first && formula->first->use != XY_COUNT_OF) {
    const char *test = xy_starts_with(formula->first->path, "for ") ? "exists(%s)" : "%s";
    xy_json_set(f->pool, json, "when", json_sprintf(test, formula->first->path));
  }
  xy_json_set(f->pool, json, "decimals", json_integer(table->decimals));
  xy_json_set(f->pool, json, "held", json_integer(formula->held));
  xy_json_set(f->pool, json, "of", json_integer(formula->of));
  const xy_table_term *terms[3 + XY_MOST_ADDENDS];
  uint32_t up = 0;
  for (uint32_t i = 0, count = terms_of(formula, terms); i < count; i++)
    up = XY_MAX(up, terms[i]->up);
  for (uint32_t row = 0; row < table->row_count; row++) {
    xy_viewpoint view = xy_forest_view(f->miner->forest, table->rows[row]);
    xy_hold(f->miner, xy_level_above(&view, up));
  }
}

void xy_find_formulas(xy_miner *miner, json_t *formulas) {
  xy_pool *pool = xy_pool_new(miner->pool);
  uint32_t count = xy_table_count(&miner->forest->columns->keys);
  finder f = {miner, pool, xy_term_survey_new(miner, pool), .all = XY_NEW(pool, candidate, count)};
  put_in_order(&f, count);
  for (unsigned is_lenient = 0; is_lenient < 2; is_lenient++)
    for (uint32_t level = 0; level < LEVELS; level++)
      for (unsigned takes_differences = 0; takes_differences < 2; takes_differences++)
        take_turns(&f, level, is_lenient ? MOSTLY : NEARLY_ALWAYS, takes_differences);
  XY_EACH (column, f.order)
    try_handing_over(&f, *column);
  for (uint32_t column = 0; column < count; column++)
    if (miner->is_computed[column])
      describe(&f, column, formulas);
  xy_pool_free(pool);
}
