/* Excerpts as trees, with the history of all their values: what mining and scoring read.
 *
 * Excerpts that follow each other in a document make one tree. After a gap comes a new one, which
 * starts with the elements that were already open. A node's serial number is its index. */
#pragma once

#include "relation/excerpts.h"
#include "relation/formula.h"

typedef struct {
  xy_pool *pool;
  /* An element's `tag` is its level, and its `id` its line if that is known. A leaf's `tag` is its
   * column. */
  xy_dom *dom;
  xy_columns *columns;
  xy_levels levels;
  xy_history history;
  xy_indices late_starts; /* the levels of the documents whose beginning is missing */
  bool is_day_first;

  uint32_t open; /* a level */
  xy_excerpt last;
} xy_forest;

xy_forest *xy_forest_new(xy_pool *pool, xy_columns *columns);
void xy_forest_add(xy_forest *forest, const xy_excerpt *excerpt);
/* Call it after the last excerpt. */
void xy_forest_end(xy_forest *forest);
/* Adds the values of a column that tells whether a child or an attribute is there. */
void xy_forest_add_presence(xy_forest *forest, uint32_t column, const xy_indices *levels);

static inline const xy_column_history *xy_forest_column(const xy_forest *forest, uint32_t column) {
  static const xy_column_history none;
  return column < forest->history.columns.count ? &forest->history.columns.at[column] : &none;
}

static inline xy_viewpoint xy_forest_view(const xy_forest *forest, const xy_earlier *leaf) {
  return (xy_viewpoint){&forest->history, forest->levels.at, &forest->levels.at[leaf->level],
                        leaf->serial,     forest->dom,       forest->is_day_first};
}

/* Is all that a value can depend on at hand? Not for a column's first after a gap. */
bool xy_has_its_past(const xy_forest *forest, uint32_t column, uint32_t index);

/* How many nodes an element has, or XY_NONE if some are missing. */
static inline uint32_t xy_forest_size(const xy_forest *forest, const xy_level *level) {
  return level->node == XY_NONE ? XY_NONE : forest->dom->nodes.at[level->node].end - level->node;
}

/* Evaluates formulas on forests whose columns have these names. */
xy_formula_cache *xy_forest_formulas(xy_pool *pool, xy_dom_names *names);
/* Is a value what a formula gave, but for its rounding? */
bool xy_meets_formula(const xy_learned_formula *formula, xy_text value, xy_atom wanted);
/* As xy_formula_value, but also false if the forest lacks some of what the formula reads. */
bool xy_forest_formula_value(const xy_forest *forest, xy_formula_cache *cache,
                             const xy_learned_formula *formula, const xy_earlier *leaf,
                             xy_atom *value);
