/* A DTD's text can be any word. Before a sum of such leaves can be mended, they must be numbers. */
#include "xpath/mend/state.h"

enum { MOST_TRIED = 200 };

static double fit_leaves(xy_examiner *m, const xy_expression *x, const xy_focus *focus,
                         xy_atom_type wanted) {
  static const char *const patterns[] = {[XY_A_BOOLEAN] = "true|false",
                                         "[1-9][0-9]?",
                                         "[1-9][0-9]?",
                                         "[1-9][0-9]?",
                                         "20[0-3][0-9]-0[1-9]-1[0-9]",
                                         "1[0-9]:[0-5]0:00",
                                         "20[0-3][0-9]-0[1-9]-1[0-9]T12:00:00",
                                         "P[1-9]D",
                                         "P[1-9]M"};
  xy_span nodes;
  xy_try_value(m, x, focus, &nodes);
  double count = 0;
  for (uint32_t i = 0; i < XY_MIN(nodes.count, MOST_TRIED); i++) {
    xy_atom node = m->e->items.at[nodes.first + i], own = node;
    if (node.type != XY_A_NODE || !xy_atomize(m->e, &own) || xy_atom_cast(&own, wanted))
      continue;
    xy_offer(m, XY_MATCH_IT, node, xy_string_atom(xy_text_of(patterns[wanted])));
    count++;
  }
  return count;
}

static bool gives_number(const xy_expression *x) {
  x = xy_unwrapped(x);
  return x->kind == XY_LITERAL
             ? xy_is_numeric(x->literal)
             : x->kind == XY_ARITHMETIC || xy_is_call_of(x, " number sum avg count round abs ") ||
                   (x->kind == XY_CAST && x->variant >= XY_AN_INTEGER && x->variant <= XY_A_DOUBLE);
}

/* The type that it takes its operands for. XY_AN_UNTYPED stands for any. */
static xy_atom_type type_of_operands(const xy_expression *x, xy_atom_type wanted) {
  if (x->kind == XY_CAST)
    return x->variant;
  if (x->kind == XY_GENERAL_COMPARISON)
    return gives_number(x->operands.at[0]) || gives_number(x->operands.at[1]) ? XY_A_DOUBLE
                                                                              : XY_AN_UNTYPED;
  if (x->kind == XY_LIST || xy_is_call_of(x, " normalize-space string data exactly-one "))
    return wanted;
  return gives_number(x) && !xy_is_call_of(x, " count ") ? XY_A_DOUBLE : XY_AN_UNTYPED;
}

static double fit(xy_examiner *m, const xy_expression *x, const xy_focus *focus,
                  xy_atom_type wanted) {
  double count = 0;
  xy_inside inside;
  xy_variable_view outside;
  if (x->kind == XY_VARIABLE && xy_go_to_source(m, x, &outside)) {
    count =
        xy_fit_types(&outside.examiner, outside.source->expression, &outside.source->focus, wanted);
    xy_come_back(m, &outside);
    return count;
  }
  if (xy_is_selection(x) || x->kind == XY_CONTEXT || x->kind == XY_VARIABLE)
    return wanted > XY_A_STRING ? fit_leaves(m, x, focus, wanted) : 0;
  if (xy_go_inside(m, x, focus, &inside))
    return xy_fit_types(&inside.examiner, inside.body, &inside.focus, wanted);
  if (x->kind == XY_PATH) {
    xy_span starts;
    xy_try_value(m, x->operands.at[0], focus, &starts);
    for (uint32_t i = 0; i < XY_MIN(starts.count, MOST_TRIED); i++)
      count +=
          xy_fit_types(m, x->operands.at[1],
                       &(xy_focus){m->e->items.at[starts.first + i], i + 1, starts.count}, wanted);
    return count;
  }
  for (uint32_t i = 0; i < (x->kind == XY_FILTER ? 1 : x->operands.count); i++)
    count += xy_fit_types(m, x->operands.at[i], focus, type_of_operands(x, wanted));
  return count;
}

double xy_fit_types(xy_examiner *m, const xy_expression *x, const xy_focus *focus,
                    xy_atom_type wanted) {
  xy_evaluator_state before = xy_state_of(m->e);
  double count = xy_go_deeper(m) ? fit(m, x, focus, wanted) : 0;
  m->depth--;
  xy_go_back_to(m->e, &before);
  return count;
}
