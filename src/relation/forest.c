#include "relation/forest.h"

#include <math.h>
#include <stdlib.h>

xy_forest *xy_forest_new(xy_pool *pool, xy_columns *columns) {
  xy_forest *forest = XY_NEW(pool, xy_forest, 1);
  *forest = (xy_forest){pool, xy_dom_new(pool, columns->names), columns, .history.pool = pool,
                        .open = XY_NONE};
  return forest;
}

static uint32_t name_of(xy_forest *f, xy_text local) {
  xy_dom_names *names = f->dom->names;
  uint32_t key[] = {xy_word_of(f->columns, local), XY_EMPTY_WORD, XY_EMPTY_WORD};
  uint32_t name = xy_table_find(&names->keys, XY_KEY(key));
  return name != XY_NONE ? name : xy_dom_name_of(names, NULL, NULL, xy_text_copy(f->pool, local));
}

static void open_element(xy_forest *f, xy_text local, uint32_t line, bool has_start) {
  uint32_t node = xy_dom_add(f->dom, XY_ELEMENT_NODE, name_of(f, local), f->levels.count);
  f->dom->nodes.at[node].id = line;
  f->open = xy_levels_open(&f->levels, f->pool, f->open, f->dom->nodes.at[node].local, node);
  f->levels.at[f->open].node = has_start ? node : XY_NONE;
}

static void close_element(xy_forest *f) {
  xy_dom_close(f->dom);
  f->open = f->levels.at[f->open].parent;
}

static void add_leaf(xy_forest *f, uint32_t attribute, xy_text value) {
  uint32_t node = xy_dom_add(f->dom, attribute ? XY_ATTRIBUTE_NODE : XY_TEXT_NODE, attribute, 0);
  uint32_t column = xy_columns_add(f->columns, xy_column_of_leaf(f->dom, node));
  xy_dom_set(f->dom, node, value);
  f->dom->nodes.at[node].tag = column;
  xy_history_add(&f->history, column, XY_NONE,
                 (xy_earlier){node, .level = f->open, .depth = f->levels.at[f->open].depth}, value);
}

void xy_forest_end(xy_forest *f) {
  while (f->dom->open != 0) {
    f->levels.at[f->open].node = XY_NONE;
    close_element(f);
  }
  xy_dom_end_open_nodes(f->dom);
}

static xy_text take_event(xy_text *events, char *event) {
  *event = events->at[0];
  xy_text text = {events->at + 1, 0};
  while (text.length + 1 < events->length && (unsigned char)text.at[text.length] > XY_LINE_EVENT)
    text.length++;
  *events = xy_text_after(*events, text.length + 1);
  return text;
}

/* The events may come from an edited file, so one that is out of place is passed over. */
void xy_forest_add(xy_forest *f, const xy_excerpt *excerpt) {
  bool goes_on = f->open != XY_NONE && excerpt->document == f->last.document &&
                 excerpt->number == f->last.number + 1;
  f->last = *excerpt;
  if (!goes_on) {
    xy_forest_end(f);
    f->open = xy_levels_open(&f->levels, f->pool, XY_NONE, XY_EMPTY_WORD, f->dom->nodes.count);
    if (excerpt->number > 0)
      XY_PUSH(f->pool, f->late_starts, f->open);
  }
  uint32_t attribute = 0, line = 0;
  for (xy_text events = excerpt->events; events.length > 0;) {
    char event;
    xy_text text = take_event(&events, &event);
    bool is_inside = f->dom->open != 0;
    if (text.length > 0 && (event == XY_OPEN_EVENT || (event == XY_ALREADY_OPEN && !goes_on)))
      open_element(f, text, line, event == XY_OPEN_EVENT);
    else if (event == XY_CLOSE_EVENT && is_inside)
      close_element(f);
    else if (event == XY_VALUE_EVENT && is_inside)
      add_leaf(f, attribute, text);
    else if (event == XY_LINE_EVENT)
      line = (uint32_t)strtoul(text.at, NULL, 10);
    attribute = event == XY_ATTRIBUTE_EVENT ? name_of(f, text) : 0;
  }
}

void xy_forest_add_presence(xy_forest *f, uint32_t number, const xy_indices *levels) {
  xy_column column = xy_column_at(f->columns, number);
  XY_EACH (index, *levels) {
    const xy_level *level = &f->levels.at[*index];
    bool is_there = xy_find_named(f->dom, level->node, column.name, column.is_attribute) != XY_NONE;
    xy_history_add(&f->history, number, XY_NONE,
                   (xy_earlier){level->serial, .level = *index, .depth = level->depth},
                   is_there ? XY_TEXT("1") : XY_TEXT("0"));
  }
}

bool xy_has_its_past(const xy_forest *f, uint32_t column, uint32_t index) {
  const xy_earlier *leaf = &xy_forest_column(f, column)->values.at[index];
  xy_viewpoint view = xy_forest_view(f, leaf);
  const xy_level *document = xy_level_above(&view, XY_NONE);
  uint32_t number = (uint32_t)(document - f->levels.at);
  return f->late_starts.count == 0 || (index > 0 && leaf[-1].serial >= document->serial) ||
         !bsearch(&number, f->late_starts.at, f->late_starts.count, sizeof number,
                  xy_compare_indices);
}

xy_formula_cache *xy_forest_formulas(xy_pool *pool, xy_dom_names *names) {
  return xy_formula_cache_new(pool, (xy_xpath_scope){names, XY_XPATH_1_EXACT, .is_loose = true},
                              xy_evaluator_new(pool, XY_XPATH_1_EXACT));
}

bool xy_forest_formula_value(const xy_forest *f, xy_formula_cache *cache,
                             const xy_learned_formula *formula, const xy_earlier *leaf,
                             xy_atom *value) {
  xy_viewpoint view = xy_forest_view(f, leaf);
  uint32_t node = (uint32_t)leaf->serial;
  uint32_t up = xy_formula_levels(cache, formula, xy_is_in_tag(&f->dom->nodes.at[node]));
  return xy_forest_size(f, xy_level_above(&view, up)) <= XY_MAX_RELATED_NODES &&
         xy_formula_value(cache, formula, f->dom, node, value);
}

bool xy_meets_formula(const xy_learned_formula *formula, xy_text value, xy_atom wanted) {
  double error = xy_real_of(xy_atom_number(xy_string_atom(value), false)) - xy_real_of(wanted);
  return fabs(error) <= 0.5001 * pow(10, -formula->decimals);
}
