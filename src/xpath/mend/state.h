/* What the files of this folder share. They leave what they evaluate on the evaluator's stack, for
 * xy_distance to drop. */
#pragma once

#include "xpath/functions.h"
#include "xpath/mend/mend.h"

/* The distance of what no change is known to bring about. */
#define XY_FAR 50.0

/* Where a variable in sight has its value from. */
typedef struct xy_variable_source {
  uint32_t slot;                   /* among the evaluator's variables */
  const xy_expression *expression; /* NULL if it is one of that expression's several items */
  xy_focus focus;
  uint32_t frame, visible; /* the evaluator's frame there, and how many variables it had */
  const struct xy_variable_source *outer;
} xy_variable_source;

typedef struct {
  xy_evaluator *e;
  xy_mends *mends; /* or NULL */
  uint32_t depth;
  const xy_variable_source *sources;
} xy_examiner;

/* Adds to `depth`, and tells whether that and the work done still allow a look. */
static inline bool xy_go_deeper(xy_examiner *m) {
  enum { MOST_DEPTH = 200, WORK = 1000 };
  return m->depth++ < MOST_DEPTH && xy_spend(m->e, WORK);
}

/* False, and empty, if XPath has an error there. */
bool xy_try_value(xy_examiner *m, const xy_expression *x, const xy_focus *focus, xy_span *value);
/* The first item, atomized. False if there is none. */
bool xy_try_atom(xy_examiner *m, const xy_expression *x, const xy_focus *focus, xy_atom *atom);
/* The same as a text, which is empty if there is none. */
xy_text xy_try_text(xy_examiner *m, const xy_expression *x, const xy_focus *focus);

void xy_offer(xy_examiner *m, xy_mend_action action, xy_atom node, xy_atom value);

static inline uint32_t xy_mend_count(const xy_examiner *m) {
  return m->mends ? m->mends->all.count : 0;
}

/* Adds to the cost of the mends from `first` on. */
void xy_charge(xy_examiner *m, uint32_t first, double cost);

/* Item `i` of at most `most` that stand for all of a value. While mends are sought, they are a
 * random run of them. */
typedef struct {
  xy_span all;
  uint32_t start, count;
} xy_some_items;

xy_some_items xy_some_of(xy_examiner *m, xy_span value, uint32_t most);

static inline xy_focus xy_focus_at(const xy_examiner *m, xy_some_items some, uint32_t i) {
  uint32_t index = (some.start + i) % some.all.count;
  return (xy_focus){m->e->items.at[some.all.first + index], index + 1, some.all.count};
}

static inline const xy_expression *xy_unwrapped(const xy_expression *x) {
  while (x->kind == XY_LIST && x->operands.count == 1)
    x = x->operands.at[0];
  return x;
}

/* Is it a call of one of some functions? Each name has a space on both sides. */
bool xy_is_call_of(const xy_expression *x, const char *names);
/* Can it give only nodes? */
bool xy_is_selection(const xy_expression *x);

/* Is it a literal, or a parameter that is given one? */
bool xy_is_constant(const xy_examiner *m, const xy_expression *x);

/* The expression that a variable has its value from, with the later variables out of sight. */
typedef struct {
  const xy_variable_source *source;
  xy_examiner examiner;
  xy_span *hidden;
  uint32_t hidden_count;
} xy_variable_view;

/* False if that is not known. Otherwise call xy_come_back, and then xy_go_back_to. */
bool xy_go_to_source(xy_examiner *m, const xy_expression *variable, xy_variable_view *view);
void xy_come_back(xy_examiner *m, const xy_variable_view *view);

enum { XY_MOST_BOUND = 6 };

/* A body with its variables bound, and the examiner and focus to look at it with. */
typedef struct {
  const xy_expression *body;
  xy_examiner examiner;
  xy_focus focus;
  xy_variable_source sources[XY_MOST_BOUND];
} xy_inside;

/* For `let`, a definition, or a loop, which gets all its items at once until xy_bind_item picks
 * one. False for any other. Call xy_go_back_to afterwards. */
bool xy_go_inside(xy_examiner *m, const xy_expression *x, const xy_focus *focus, xy_inside *inside);

static inline void xy_bind_item(xy_examiner *m, xy_some_items some, uint32_t i) {
  XY_LAST(m->e->variables) = (xy_span){some.all.first + xy_focus_at(m, some, i).position - 1, 1};
}

/* Is its value that of its body? */
static inline bool xy_stands_for_body(const xy_expression *x) {
  return x->kind == XY_LET || x->kind == XY_DEFINED;
}

/* types.c: how many leaves an expression takes for a number, date or the like, although they are
 * not. */
double xy_fit_types(xy_examiner *m, const xy_expression *x, const xy_focus *focus,
                    xy_atom_type wanted);

/* truth.c */
double xy_distance(xy_examiner *m, const xy_expression *x, const xy_focus *focus, bool wanted);

/* nodes.c. The first returns the distance to one more item. */
double xy_select_more(xy_examiner *m, const xy_expression *x, const xy_focus *focus);
void xy_select_fewer(xy_examiner *m, const xy_expression *x, const xy_focus *focus);

/* values.c */
typedef struct {
  xy_mend_action action; /* XY_SET_IT, XY_MATCH_IT, or XY_REDRAW_IT for any other value */
  xy_atom value;
  bool
      is_rough; /* a constant that is added is a tolerance, as in `a - 1 < b`, and is passed over */
} xy_goal;

#define XY_ANY_OTHER ((xy_goal){XY_REDRAW_IT, .value.type = XY_A_BOOLEAN})

/* Returns the distance to there being a leaf to change: 0 if there is one. */
double xy_solve(xy_examiner *m, const xy_expression *x, const xy_focus *focus, xy_goal goal);
double xy_solve_at_cost(xy_examiner *m, const xy_expression *x, const xy_focus *focus, xy_goal goal,
                        double cost);
/* For any of the items of `list`. */
double xy_solve_as_one_of(xy_examiner *m, const xy_expression *x, const xy_expression *list,
                          const xy_focus *focus);
