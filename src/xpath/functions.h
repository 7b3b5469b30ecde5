/* XPath's library. Each file that has functions lists them in a table. */
#pragma once

#include "xpath/evaluate.h"

/* A call under way. Its arguments are evaluated, and it pushes its result. */
typedef struct {
  xy_evaluator *e;
  const xy_focus *focus;
  const xy_expression *expression;
  uint32_t first, count; /* in the evaluator's `arguments` */
} xy_call;

enum {
  XY_TAKES_CONTEXT = 1, /* with no arguments it has "." for its first */
  XY_GIVES_BOOLEAN = 2,
  XY_USES_POSITION = 4,
  XY_READS_ANYWHERE = 8, /* in the document */
  XY_GIVES_CURRENT = 16,
  XY_TAKES_PATTERN = 32, /* as its second argument */
  XY_READS_FILES = 64,
};

typedef struct xy_function {
  const char *name;
  uint32_t fewest, most; /* arguments */
  bool (*call)(xy_call *call);
  unsigned traits;
  int variant; /* tells apart the functions that share `call` */
} xy_function;

/* Each ends in a function with no name. */
extern const xy_function xy_node_functions[], xy_string_functions[], xy_number_functions[],
    xy_sequence_functions[], xy_pattern_functions[];

/* The message suggests another name. */
const xy_function *xy_function_named(const char *name, xy_error *error);

static inline int xy_variant(const xy_call *call) {
  return call->expression->function->variant;
}

static inline xy_span xy_argument(const xy_call *call, uint32_t number) {
  return call->e->arguments.at[call->first + number];
}

static inline xy_atom xy_item_of(const xy_call *call, uint32_t argument, uint32_t number) {
  return call->e->items.at[xy_argument(call, argument).first + number];
}

/* An argument that is empty gives "", or NaN. */
bool xy_text_argument(xy_call *call, uint32_t number, xy_text *text);
bool xy_number_argument(xy_call *call, uint32_t number, xy_atom *atom);

/* From the start and length that substring() takes: how many items to skip, and the last to keep.
 */
bool xy_range_arguments(xy_call *call, double *skipped, double *last);

static inline bool xy_give_text(xy_call *call, xy_text text) {
  return xy_push(call->e, xy_string_atom(text));
}

static inline bool xy_give_truth(xy_call *call, bool truth) {
  return xy_push(call->e, xy_boolean_atom(truth));
}
