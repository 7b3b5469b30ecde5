/* The inside of the evaluator, for the files of this folder and of mend/.
 *
 * Values live on one stack. Evaluating an expression pushes its items, so a caller notes the
 * stack's height first. The stack moves as it grows, and reading a node's text may make it grow, so
 * items are passed by value and never by address. */
#pragma once

#include "regex/search.h"
#include "xpath/syntax.h"

/* Some items on the stack. */
typedef struct {
  uint32_t first, count;
} xy_span;

typedef struct {
  xy_atom item;
  uint32_t position, size;
} xy_focus;

struct xy_evaluator {
  xy_pool *pool;
  xy_dialect dialect;
  XY_VECTOR(xy_atom) items;
  XY_VECTOR(xy_span) variables, arguments;
  uint32_t frame;  /* in `variables`: where those of the expression in hand start */
  xy_atom current; /* its context, for current() */
  xy_arena texts;
  xy_buffer buffer; /* for a text in the making; nothing may be evaluated meanwhile */
  uint32_t depth;
  uint64_t work;
  xy_error *error;
  bool is_matching; /* a predicate's error only means that it does not hold */

  const xy_dom *document;             /* in focus, or NULL */
  uint64_t epoch;                     /* counts those */
  xy_indices first_named, next_named; /* its nodes, listed by local name; 0 ends a list */
  xy_document_loader loader;
  int64_t now; /* in seconds, or 0 until it is asked for */

  xy_escapes escapes;
  xy_table patterns; /* with their flags */
  XY_VECTOR(xy_search *) searches;
  xy_pool *search_pool;
};

/* What must be put back after an evaluation within another, or after an error. */
typedef struct {
  uint32_t items, variables, arguments, frame;
  xy_atom current;
  xy_error *error;
} xy_evaluator_state;

static inline xy_evaluator_state xy_state_of(const xy_evaluator *e) {
  return (xy_evaluator_state){e->items.count, e->variables.count, e->arguments.count,
                              e->frame,       e->current,         e->error};
}

static inline void xy_go_back_to(xy_evaluator *e, const xy_evaluator_state *state) {
  e->items.count = state->items;
  e->variables.count = state->variables;
  e->arguments.count = state->arguments;
  e->frame = state->frame;
  e->current = state->current;
  e->error = state->error;
}

typedef struct {
  xy_evaluator_state state;
  uint64_t work;
} xy_interruption;

/* Around a whole evaluation. The second returns `ok`. */
xy_interruption xy_begin_evaluation(xy_evaluator *e, xy_atom context, xy_error *error);
bool xy_end_evaluation(xy_evaluator *e, const xy_interruption *outer, bool ok);

static inline bool xy_is_version_1(const xy_evaluator *e) {
  return e->dialect != XY_XPATH_2;
}

static inline bool xy_push(xy_evaluator *e, xy_atom item) {
  XY_PUSH(e->pool, e->items, item);
  return true;
}

static inline xy_span xy_since(const xy_evaluator *e, uint32_t first) {
  return (xy_span){first, e->items.count - first};
}

static inline xy_buffer *xy_start_text(xy_evaluator *e) {
  e->buffer.length = 0;
  return &e->buffer;
}

/* Keeps what the buffer has. */
xy_text xy_end_text(xy_evaluator *e);
/* Counts work, and fails at the limit. */
bool xy_spend(xy_evaluator *e, uint64_t work);

bool xy_push_value(xy_evaluator *e, const xy_expression *expression, const xy_focus *focus);
/* The same, and tells where it lies. */
bool xy_push_span(xy_evaluator *e, const xy_expression *expression, const xy_focus *focus,
                  xy_span *value);
/* Drops the items from `first` up to `results`, which were needed only to make those. */
bool xy_keep_results(xy_evaluator *e, uint32_t first, uint32_t results);
/* A node gives its text, untyped. */
bool xy_atomize(xy_evaluator *e, xy_atom *item);
bool xy_text_of_item(xy_evaluator *e, xy_atom item, xy_text *text);
bool xy_truth_of(xy_evaluator *e, xy_span value, bool *truth);
/* The atom of a value that is not empty. Only 1.0 allows it to have more items. */
bool xy_single(xy_evaluator *e, xy_span value, xy_atom *atom);
/* A number from an atom, as arithmetic takes it. Dates and durations stay as they are. */
bool xy_to_operand(xy_evaluator *e, xy_atom *atom);
/* To any type. */
bool xy_convert(xy_evaluator *e, xy_atom *atom, xy_atom_type type);
/* Puts the nodes from `first` on in document order, each once. */
void xy_sort_nodes(xy_evaluator *e, uint32_t first);

/* axes.c: pushes the nodes that pass the step's test, in the axis's order, and at most `most`. */
bool xy_push_axis(xy_evaluator *e, const xy_expression *step, xy_atom from, uint32_t most);

/* Is `from` a node of the document in focus, in which no node has the step's name? */
bool xy_lacks_name(const xy_evaluator *e, const xy_expression *step, xy_atom from);
/* Would the step's test let the node pass? */
bool xy_passes_test(const xy_node_test *test, xy_atom node);

/* defined.c */
bool xy_push_defined(xy_evaluator *e, const xy_expression *use, const xy_focus *focus);

/* operators.c */
bool xy_calculate(xy_evaluator *e, xy_operator operator, xy_atom a, xy_atom b, xy_atom *result);
bool xy_compare_atoms(xy_evaluator *e, unsigned comparison, xy_atom a, xy_atom b, bool *holds);
bool xy_compare_generally(xy_evaluator *e, unsigned comparison, xy_span a, xy_span b, bool *holds);
