#include "model/census.h"

#include "base/limits.h"

typedef struct {
  xy_context context;
  uint32_t type, state;
} situation;

typedef struct {
  unsigned level;
  uint32_t count; /* of situations worth counting, at that level */
} detail;

struct xy_census {
  xy_board board; /* first, so that a callback finds the census with it */
  xy_pool *pool;
  xy_model *model;
  xy_table situations;
  xy_indices rows; /* for each situation */
  xy_indices touched;
  XY_VECTOR(xy_board_cell) cells;
  xy_indices options; /* for each cell, its transition's place in its state */
  xy_table far_keys;  /* a row and an option, for each of `far_cells` */
  xy_indices far_cells;
  xy_counts totals; /* for each cell, in the valid documents so far */
  detail *details;  /* for each type */
  /* What the document being read has added, to be taken back if it is invalid: */
  uint32_t old_cell_count;
  XY_VECTOR(xy_board_link) new_links;
  XY_VECTOR(detail) old_details; /* for each new situation, its type's before it */
  uint16_t runs[XY_LONGEST_RUN + 1], positions[XY_LAST_POSITION + 1];
};

static situation situation_of(const xy_census *c, uint32_t cell) {
  situation found;
  memcpy(&found, xy_table_key(&c->situations, c->cells.at[cell].situation).at, sizeof found);
  return found;
}

static const xy_automaton *automaton_of(const xy_census *c, uint32_t type) {
  return c->model->schema->types.at[type].automaton;
}

/* Has the state several transitions, or could it gain some by a merge with a model that has
 * other guests (schema/guest.h)? */
static bool is_worth_counting(const xy_census *c, const xy_automaton *automaton, uint32_t number) {
  const xy_state *state = &automaton->states.at[number];
  return state->count > 1 || (c->model->schema->names.has_spaces &&
                              automaton->transitions.at[state->first].kind == XY_ELEMENT);
}

static uint32_t add_cell(xy_census *c, uint32_t situation_number, const xy_transition *transition) {
  XY_PUSH(c->pool, c->cells,
          (xy_board_cell){.situation = situation_number & INT32_MAX,
                          .opens = transition->kind == XY_ELEMENT});
  XY_PUSH(c->pool, c->options, transition->option);
  XY_RESERVE(c->pool, c->touched, c->cells.count);
  c->board.cells = c->cells.at;
  c->board.touched = c->touched.at;
  return c->cells.count - 1;
}

static uint32_t far_cell(xy_board *board, uint32_t row, const xy_transition *transition) {
  xy_census *c = (xy_census *)board;
  uint32_t key[] = {row, transition->option};
  uint32_t number = xy_table_add(&c->far_keys, XY_KEY(key), NULL);
  if (number == c->far_cells.count) {
    uint32_t cell = add_cell(c, c->cells.at[row].situation, transition);
    XY_PUSH(c->pool, c->far_cells, cell);
  }
  return c->far_cells.at[number];
}

/* Finds or adds a situation's row. When a type has too many, later ones get coarser contexts;
 * the earlier ones stay, and are coarsened by xy_census_report. */
static uint32_t row_of(xy_census *c, uint32_t type, uint32_t state, xy_context context) {
  detail *own = &c->details[type];
  situation key = {xy_context_coarsened(context, own->level), type, state};
  bool is_new;
  uint32_t number = xy_table_add(&c->situations, XY_KEY(key), &is_new);
  if (!is_new)
    return c->rows.at[number];
  XY_PUSH(c->pool, c->rows, c->cells.count);
  const xy_automaton *automaton = automaton_of(c, type);
  const xy_transition *options = automaton->transitions.at + automaton->states.at[state].first;
  for (uint32_t i = 0; i < XY_MIN(automaton->states.at[state].count, XY_ROW_WIDTH); i++)
    add_cell(c, number, &options[i]);
  XY_PUSH(c->pool, c->old_details, *own);
  own->count += is_worth_counting(c, automaton, state);
  if (own->count > XY_MAX_CONTEXTS && own->level < XY_COARSEST)
    *own = (detail){own->level + 1, 0};
  return XY_LAST(c->rows);
}

static uint32_t link_to(xy_census *c, xy_board_link link, uint32_t row) {
  XY_PUSH(c->pool, c->new_links, link);
  return c->cells.at[link.cell].links[link.link] = row;
}

static uint32_t follow(xy_board *board, xy_board_link link, const xy_transition *transition,
                       const xy_peg *peg) {
  xy_census *c = (xy_census *)board;
  situation at = situation_of(c, link.cell);
  xy_context context = xy_context_after(at.context, automaton_of(c, at.type), transition);
  context.run = xy_count_of(peg->run);
  context.position = xy_count_of(peg->position);
  return link_to(c, link, row_of(c, at.type, transition->target, context));
}

static uint32_t start(xy_board *board, uint32_t opener, uint32_t type, uint32_t parent) {
  xy_census *c = (xy_census *)board;
  if (automaton_of(c, type)->transitions.count == 0)
    return 0; /* the schema allows no document, so no step will be taken */
  uint32_t row = row_of(c, type, 0, xy_context_under(parent));
  return opener == XY_NONE ? row : link_to(c, (xy_board_link){opener, XY_CHILD_LINK}, row);
}

static uint32_t leap(xy_board *board, uint32_t row, uint32_t state) {
  situation at = situation_of((xy_census *)board, row);
  return row_of((xy_census *)board, at.type, state, at.context);
}

static void list_ticks(uint16_t *ticks, uint32_t most) {
  for (uint32_t count = 0; count <= most; count++) {
    uint32_t next = XY_MIN(count + 1, most);
    ticks[count] = (uint16_t)(2 * next + (xy_band_of(next) == next));
  }
}

xy_census *xy_census_new(xy_pool *pool, xy_model *model) {
  const xy_schema *schema = model->schema;
  xy_census *c = XY_NEW(pool, xy_census, 1);
  *c = (xy_census){{follow, start, leap, far_cell, .runs = c->runs, .positions = c->positions},
                   pool,
                   model,
                   xy_table_in(pool),
                   .far_keys = xy_table_in(pool),
                   .old_cell_count = 1,
                   .details = XY_NEW(pool, detail, schema->types.count)};
  list_ticks(c->runs, XY_LONGEST_RUN);
  list_ticks(c->positions, XY_LAST_POSITION);
  XY_PUSH(pool, c->cells, (xy_board_cell){0}); /* so that no row is 0 */
  XY_PUSH(pool, c->options, 0);
  for (uint32_t type = 0; !model->is_refined && type < schema->types.count; type++)
    c->details[type].level = XY_COARSEST;
  return c;
}

xy_board *xy_census_board(xy_census *c) {
  return &c->board;
}

static xy_counted_step step_of(const xy_census *c, uint32_t cell) {
  situation at = situation_of(c, cell);
  uint32_t first = automaton_of(c, at.type)->states.at[at.state].first;
  return (xy_counted_step){at.context, {at.type, first + c->options.at[cell]}};
}

uint32_t xy_census_root(const xy_census *c) {
  xy_step_id first = step_of(c, c->touched.at[0]).step;
  return automaton_of(c, first.type)->transitions.at[first.transition].label;
}

/* Removes the situations and links that an invalid document added, which could otherwise push a
 * type to a coarser level. */
static void take_back(xy_census *c) {
  XY_EACH (link, c->new_links)
    c->cells.at[link->cell].links[link->link] = 0;
  for (; c->old_details.count > 0; c->old_details.count--, c->rows.count--)
    c->details[situation_of(c, XY_LAST(c->rows)).type] = XY_LAST(c->old_details);
  c->cells.count = c->options.count = c->old_cell_count;
  while (c->far_cells.count > 0 && XY_LAST(c->far_cells) >= c->cells.count)
    c->far_cells.count--;
  xy_table_truncate(&c->far_keys, c->far_cells.count);
  xy_table_truncate(&c->situations, c->rows.count);
}

void xy_census_end_document(xy_census *c, bool is_valid) {
  XY_COVER(c->pool, c->totals, c->cells.count - 1);
  uint64_t elements = 0;
  c->touched.count = c->board.touched_count;
  XY_EACH (number, c->touched) {
    xy_board_cell *cell = &c->cells.at[*number];
    c->totals.at[*number] += is_valid ? cell->count : 0;
    elements += cell->opens * cell->count;
    cell->count = 0;
  }
  xy_model *model = c->model;
  if (is_valid) {
    model->documents++;
    model->elements += elements;
    model->largest = XY_MAX(model->largest, elements);
    model->deepest = XY_MAX(model->deepest, c->board.deepest);
  } else {
    take_back(c);
  }
  c->new_links.count = c->old_details.count = 0;
  c->old_cell_count = c->cells.count;
  c->board.touched_count = c->board.deepest = 0;
}

void xy_census_report(xy_census *c) {
  xy_model *model = c->model;
  for (uint32_t type = 0; model->is_refined && type < model->schema->types.count; type++)
    model->levels[type] = XY_MAX(model->levels[type], c->details[type].level);
  for (uint32_t number = 1; number < c->totals.count; number++) {
    uint64_t total = c->totals.at[number];
    if (total == 0)
      continue;
    xy_counted_step counted = step_of(c, number);
    const xy_automaton *automaton = automaton_of(c, counted.step.type);
    xy_model_taken(model, automaton)[counted.step.transition] += total;
    if (model->is_refined && is_worth_counting(c, automaton, situation_of(c, number).state))
      xy_bag_add(&model->steps, XY_KEY(counted), total);
    c->totals.at[number] = 0;
  }
  xy_model_bound_contexts(model);
}
