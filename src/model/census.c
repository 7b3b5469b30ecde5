#include "model/census.h"

#include "base/limits.h"

typedef struct {
  xy_context context;
  uint32_t type, state;
} situation;

/* A transition in a situation. */
typedef struct {
  uint64_t pending; /* in the document being read */
  uint32_t next[4]; /* by whether the run and the position change band; 0 until known */
  uint32_t child;   /* likewise */
  uint32_t situation : 31, opens : 1;
} cell;

/* An open element. Its situation has a cell for each transition of the state. */
typedef struct {
  uint32_t first_cell; /* 0 until known */
  uint32_t opener;     /* the cell of the step that opened it */
  uint32_t type, last;
  uint16_t run, position;
} frame;

typedef struct {
  unsigned level;
  uint32_t count; /* of situations worth counting, at that level */
} detail;

struct xy_census {
  xy_pool *pool;
  xy_model *model;
  xy_table situations;
  xy_indices first_cells, touched;
  XY_VECTOR(cell) cells;
  xy_counts totals;        /* for each cell, in the valid documents so far */
  XY_VECTOR(frame) frames; /* by depth */
  detail *details;         /* for each type */
  uint32_t depth, deepest; /* in the document being read */
};

static frame document_frame(const xy_schema *schema) {
  return (frame){.type = schema->document, .last = XY_NONE};
}

xy_census *xy_census_new(xy_pool *pool, xy_model *model) {
  const xy_schema *schema = model->schema;
  xy_census *c = XY_NEW(pool, xy_census, 1);
  *c = (xy_census){pool, model, xy_table_in(pool),
                   .details = XY_NEW(pool, detail, schema->types.count)};
  XY_PUSH(pool, c->cells, (cell){0});
  XY_PUSH(pool, c->frames, document_frame(schema));
  for (uint32_t type = 0; !model->is_refined && type < schema->types.count; type++)
    c->details[type].level = XY_COARSEST;
  return c;
}

static situation situation_of(const xy_census *c, uint32_t number) {
  situation found;
  memcpy(&found, xy_table_key(&c->situations, c->cells.at[number].situation).at, sizeof found);
  return found;
}

/* Has the state a choice, or could a guest of another model's give it one? */
static bool is_worth_counting(const xy_census *c, const xy_automaton *automaton, uint32_t number) {
  const xy_state *state = &automaton->states.at[number];
  return state->count > 1 || (c->model->schema->names.has_spaces &&
                              automaton->transitions.at[state->first].kind == XY_ELEMENT);
}

/* Situations of a finer level stay, and are coarsened when they are reported. */
static uint32_t first_cell_of(xy_census *c, const xy_automaton *automaton, uint32_t state,
                              xy_context context) {
  detail *own = &c->details[automaton->type];
  situation key = {xy_context_coarsened(context, own->level), automaton->type, state};
  bool is_new;
  uint32_t number = xy_table_add(&c->situations, XY_KEY(key), &is_new);
  if (!is_new)
    return c->first_cells.at[number];
  XY_PUSH(c->pool, c->first_cells, c->cells.count);
  const xy_transition *options = automaton->transitions.at + automaton->states.at[state].first;
  for (uint32_t i = 0; i < automaton->states.at[state].count; i++)
    XY_PUSH(c->pool, c->cells,
            (cell){.situation = number & INT32_MAX, .opens = options[i].kind == XY_ELEMENT});
  XY_RESERVE(c->pool, c->touched, c->cells.count);
  own->count += is_worth_counting(c, automaton, state);
  if (own->count > XY_MAX_CONTEXTS && own->level < XY_COARSEST)
    *own = (detail){own->level + 1, 0};
  return XY_LAST(c->first_cells);
}

static const xy_automaton *automaton_of(const xy_census *c, const frame *own) {
  return c->model->schema->types.at[own->type].automaton;
}

XY_RARE static void follow(xy_census *c, const frame *own, const xy_transition *transition,
                           uint32_t number, unsigned way) {
  const xy_automaton *automaton = automaton_of(c, own);
  xy_context context = xy_context_after(situation_of(c, number).context, automaton, transition);
  context.run = own->run;
  context.position = own->position;
  uint32_t next = first_cell_of(c, automaton, transition->target, context);
  c->cells.at[number].next[way] = next;
}

static inline unsigned count_up(uint16_t *count, uint16_t most) {
  *count = (uint16_t)(*count + (*count < most));
  return xy_starts_band(*count);
}

/* A stranger's first situation is not its edge's. One with xsi:nil leaps to its end, from a state
 * that has none. */
XY_RARE static void find_situation(xy_census *c, frame *own, const xy_jotted_step *step) {
  const xy_automaton *automaton = automaton_of(c, own);
  if (!own->first_cell) {
    uint32_t parent =
        own - c->frames.at > 1 ? c->model->schema->types.at[own[-1].type].label : XY_NONE;
    own->first_cell = first_cell_of(c, automaton, 0, xy_context_under(parent));
    if (!step->is_astray)
      c->cells.at[own->opener].child = own->first_cell;
  }
  if (step->is_astray)
    own->first_cell = first_cell_of(c, automaton, step->transition->source,
                                    situation_of(c, own->first_cell).context);
}

/* Whether a cell is new to the document cannot be predicted, so no branch asks. */
void xy_census_take(xy_census *c, const xy_jotted_step *steps, uint32_t count) {
  XY_COVER(c->pool, c->frames, c->depth + count);
  frame *own = c->frames.at + c->depth, *deepest = c->frames.at + c->deepest;
  for (const xy_jotted_step *step = steps; step < steps + count; step++) {
    const xy_transition *transition = step->transition;
    if (XY_UNLIKELY(!own->first_cell || step->is_astray))
      find_situation(c, own, step);
    uint32_t number = own->first_cell + transition->option;
    c->touched.at[c->touched.count] = number;
    c->touched.count += c->cells.at[number].pending++ == 0;
    if (transition->kind == XY_END) {
      own -= own > c->frames.at;
      continue;
    }
    unsigned way = 0;
    if (transition->kind == XY_ELEMENT) {
      own->run = transition->label == own->last ? own->run : 0;
      own->last = transition->label;
      way = count_up(&own->run, XY_LONGEST_RUN) + 2 * count_up(&own->position, XY_LAST_POSITION);
    }
    if (XY_UNLIKELY(!c->cells.at[number].next[way]))
      follow(c, own, transition, number, way);
    own->first_cell = c->cells.at[number].next[way];
    if (transition->kind == XY_ELEMENT) {
      /* It arrives while the child is counted. */
      __builtin_prefetch(&c->cells.at[own->first_cell]);
      uint32_t first = step->is_astray ? 0 : c->cells.at[number].child;
      *++own = (frame){first, number, step->child, XY_NONE, 0, 0};
      deepest = XY_MAX(deepest, own);
    }
  }
  c->depth = (uint32_t)(own - c->frames.at);
  c->deepest = (uint32_t)(deepest - c->frames.at);
}

static xy_counted_step step_of(const xy_census *c, uint32_t number) {
  situation at = situation_of(c, number);
  uint32_t first = c->model->schema->types.at[at.type].automaton->states.at[at.state].first;
  return (xy_counted_step){
      at.context, {at.type, first + number - c->first_cells.at[c->cells.at[number].situation]}};
}

void xy_census_end_document(xy_census *c, bool is_valid) {
  XY_COVER(c->pool, c->totals, c->cells.count - 1);
  uint64_t elements = 0;
  XY_EACH (number, c->touched) {
    cell *own = &c->cells.at[*number];
    c->totals.at[*number] += is_valid ? own->pending : 0;
    elements += own->opens * own->pending;
    own->pending = 0;
  }
  xy_model *model = c->model;
  if (is_valid) {
    model->documents++;
    model->elements += elements;
    model->largest = XY_MAX(model->largest, elements);
    model->deepest = XY_MAX(model->deepest, c->deepest);
  }
  c->touched.count = c->depth = c->deepest = 0;
  c->frames.at[0] = document_frame(model->schema);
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
    const xy_automaton *automaton = model->schema->types.at[counted.step.type].automaton;
    xy_model_taken(model, automaton)[counted.step.transition] += total;
    if (model->is_refined && is_worth_counting(c, automaton, situation_of(c, number).state))
      xy_bag_add(&model->steps, XY_KEY(counted), total);
    c->totals.at[number] = 0;
  }
  xy_model_bound_contexts(model);
}
