#include <math.h>

#include "datatype/calendar.h"
#include "xpath/mend/state.h"

enum { MOST_TRIED = 4, ALL_OUTCOMES = XY_IF_LESS | XY_IF_EQUAL | XY_IF_GREATER };

/* For a test that one change to a leaf can mend, once the leaf is there. */
static double one_change(double to_leaf) {
  return to_leaf >= XY_FAR ? XY_FAR : 1 + to_leaf;
}

/* A mend costs more by how far its own alternative has to go. */
static double as_alternative(xy_examiner *m, uint32_t first, double distance) {
  xy_charge(m, first, distance - 1);
  return distance;
}

static double junction(xy_examiner *m, const xy_expression *x, const xy_focus *focus, bool wanted) {
  bool needs_all = (x->kind == XY_AND) == wanted;
  double total = needs_all ? 0 : XY_FAR;
  XY_EACH (operand, x->operands) {
    uint32_t first = xy_mend_count(m);
    double own = xy_distance(m, *operand, focus, wanted);
    bool is_charged = xy_unwrapped(*operand)->kind == x->kind;
    total = needs_all ? total + own : fmin(total, is_charged ? own : as_alternative(m, first, own));
  }
  return total;
}

static double conditional(xy_examiner *m, const xy_expression *x, const xy_focus *focus,
                          bool wanted) {
  xy_examiner quiet = {m->e, .depth = m->depth};
  bool is_then = xy_distance(&quiet, x->operands.at[0], focus, true) == 0;
  double staying = xy_distance(m, x->operands.at[is_then ? 1 : 2], focus, wanted);
  uint32_t first = xy_mend_count(m);
  double leaving = xy_distance(m, x->operands.at[0], focus, !is_then) +
                   xy_distance(&quiet, x->operands.at[is_then ? 2 : 1], focus, wanted);
  return fmin(staying, as_alternative(m, first, leaving + 1));
}

/* some and every. */
static double quantified(xy_examiner *m, const xy_expression *x, const xy_focus *focus,
                         bool wanted) {
  xy_inside inside;
  if (!xy_go_inside(m, x, focus, &inside))
    return XY_FAR;
  xy_span over = XY_LAST(m->e->variables);
  bool needs_all = (x->kind == XY_EVERY) == wanted;
  xy_some_items some = xy_some_of(m, over, needs_all ? over.count : MOST_TRIED);
  double total = needs_all ? 0 : XY_FAR;
  for (uint32_t i = 0; i < some.count; i++) {
    xy_bind_item(m, some, i);
    double own = xy_distance(&inside.examiner, inside.body, focus, wanted);
    total = needs_all ? total + own : fmin(total, own);
  }
  m->e->variables.count--;
  uint32_t first = xy_mend_count(m);
  if (needs_all)
    xy_select_fewer(m, x->operands.at[0], focus);
  else
    total = fmin(total, 3 + xy_select_more(m, x->operands.at[0], focus));
  xy_charge(m, first, over.count > 0 ? 3 : 0);
  return total;
}

static double existence(xy_examiner *m, const xy_expression *x, const xy_focus *focus,
                        bool wanted) {
  xy_span value;
  if (wanted)
    return xy_select_more(m, x, focus);
  xy_try_value(m, x, focus, &value);
  xy_select_fewer(m, x, focus);
  return value.count;
}

/* Of a side that counts nodes. `outcomes` are those that will do, with this side on the left. */
static double counting(xy_examiner *m, const xy_expression *nodes, const xy_focus *focus,
                       unsigned outcomes, double bound) {
  xy_span value;
  xy_try_value(m, nodes, focus, &value);
  double gap = fabs(value.count - bound) + !(outcomes & XY_IF_EQUAL);
  if (value.count < bound || (value.count == bound && (outcomes & XY_IF_GREATER)))
    return fmin(xy_select_more(m, nodes, focus) + 8 * (gap - 1), XY_FAR * gap);
  xy_select_fewer(m, nodes, focus);
  return gap;
}

/* The count of nodes in an expression, or in one of the terms that it adds up. */
static double counting_within(xy_examiner *m, const xy_expression *x, const xy_focus *focus,
                              unsigned outcomes, double change) {
  x = xy_unwrapped(x);
  xy_atom own;
  if (xy_is_call_of(x, " count ") && xy_try_atom(m, x, focus, &own))
    return xy_real_of(own) + change < 0
               ? 100 * XY_FAR
               : counting(m, x->operands.at[0], focus, outcomes, xy_real_of(own) + change);
  double least = 100 * XY_FAR;
  for (uint32_t i = 0; x->kind == XY_ARITHMETIC && x->variant == XY_PLUS && i < 2; i++)
    least = fmin(least, counting_within(m, x->operands.at[i], focus, outcomes, change));
  return least;
}

static bool has_count(const xy_expression *x) {
  x = xy_unwrapped(x);
  return xy_is_call_of(x, " count ") ||
         (x->kind == XY_ARITHMETIC && x->variant == XY_PLUS &&
          (has_count(x->operands.at[0]) || has_count(x->operands.at[1])));
}

/* Offers values a step past a bound: 1 and 0.01, or a day. */
static double pass_bound(xy_examiner *m, const xy_expression *x, const xy_focus *focus,
                         xy_atom bound, bool goes_up) {
  if (xy_is_textual(bound) && !xy_atom_cast(&bound, XY_A_DECIMAL))
    xy_atom_cast(&bound, XY_A_DATE);
  double least = XY_FAR;
  for (int scale = 0; scale <= (xy_is_numeric(bound) ? 2 : 0); scale += 2) {
    xy_atom step = xy_is_instant(bound)
                       ? xy_exact_atom(XY_A_DAY_TIME_DURATION, (xy_exact){XY_DAY_SECONDS, 0})
                       : xy_exact_atom(XY_A_DECIMAL, (xy_exact){1, scale});
    xy_goal goal = {.action = XY_SET_IT};
    if ((xy_is_numeric(bound) || xy_is_instant(bound)) &&
        xy_calculate(m->e, goes_up ? XY_PLUS : XY_MINUS, bound, step, &goal.value))
      least = fmin(least, xy_solve_at_cost(m, x, focus, goal, 2 + 0.25 * scale));
  }
  return least;
}

/* Changes `x`, so that it compares with `other` in one of some ways. */
static double compare_side(xy_examiner *m, const xy_expression *x, const xy_expression *other,
                           const xy_focus *focus, unsigned outcomes) {
  xy_span values;
  xy_try_value(m, other, focus, &values);
  xy_some_items some = xy_some_of(m, values, 2);
  bool is_equation = outcomes == XY_IF_EQUAL, is_to_constant = xy_is_constant(m, other);
  double least = XY_FAR;
  for (uint32_t i = 0; i < some.count; i++) {
    xy_atom bound = xy_focus_at(m, some, i).item, own;
    if (!xy_atomize(m->e, &bound))
      continue;
    double change =
        has_count(x) && xy_try_atom(m, x, focus, &own)
            ? xy_real_of(xy_atom_number(bound, false)) - xy_real_of(xy_atom_number(own, false))
            : NAN;
    if (isfinite(change))
      return counting_within(m, x, focus, outcomes, change);
    if ((outcomes & XY_IF_EQUAL) || !is_to_constant)
      least = fmin(least, xy_solve_at_cost(m, x, focus, (xy_goal){XY_SET_IT, bound, !is_equation},
                                           is_equation ? 0 : 1));
    if (!(outcomes & XY_IF_EQUAL))
      least = fmin(least, pass_bound(m, x, focus, bound, outcomes & XY_IF_GREATER));
  }
  /* A value of the model's own is more lifelike than a bound, or than any code of a list. */
  if (values.count > 1 || (values.count == 1 && !is_equation))
    least = fmin(least, xy_solve_at_cost(m, x, focus, XY_ANY_OTHER,
                                         is_equation      ? -0.5
                                         : is_to_constant ? 0
                                                          : 1.5));
  return one_change(least);
}

static double comparison(xy_examiner *m, const xy_expression *x, const xy_focus *focus,
                         bool wanted) {
  unsigned outcomes = (wanted ? x->variant : ~x->variant) & ALL_OUTCOMES;
  unsigned mirrored = (outcomes & XY_IF_EQUAL) | (outcomes & XY_IF_LESS ? XY_IF_GREATER : 0) |
                      (outcomes & XY_IF_GREATER ? XY_IF_LESS : 0);
  const xy_expression *a = x->operands.at[0], *b = x->operands.at[1];
  double misfits = xy_fit_types(m, x, focus, XY_AN_UNTYPED);
  double least = compare_side(m, a, b, focus, outcomes);
  uint32_t first = xy_mend_count(m);
  double other = compare_side(m, b, a, focus, mirrored);
  xy_charge(m, first, has_count(b) ? 2 : 0.5);
  least = has_count(a) && other >= XY_FAR ? least : fmin(least, other);
  xy_span value;
  first = xy_mend_count(m);
  bool has_error = !xy_try_value(m, x, focus, &value);
  XY_EACH (side, x->operands) {
    if (has_error || (!wanted && xy_is_selection(*side)))
      xy_select_fewer(m, *side, focus);
    else if (wanted && xy_try_value(m, *side, focus, &value) && value.count == 0 && least >= XY_FAR)
      least = fmin(least, 2 + xy_select_more(m, *side, focus));
  }
  xy_charge(m, first, 2);
  return misfits > 0 ? XY_FAR + misfits : least;
}

/* contains(' EUR USD ', concat(' ', ., ' ')) is how rules have a list of codes. */
static double one_of_codes(xy_examiner *m, const xy_expression *x, const xy_focus *focus,
                           xy_text codes) {
  xy_text chosen = XY_TEXT("");
  uint64_t count = 0;
  for (xy_text rest = codes, word; xy_text_next_word(&rest, &word) && (m->mends || count == 0);)
    chosen = ++count == 1 || xy_random_below(&m->mends->rng, count) == 0 ? word : chosen;
  if (xy_is_call_of(xy_unwrapped(x), " concat ")) {
    xy_put_format(xy_start_text(m->e), " %.*s ", (int)chosen.length, chosen.at);
    chosen = xy_end_text(m->e);
  }
  return xy_solve_at_cost(m, x, focus, (xy_goal){XY_SET_IT, .value = xy_string_atom(chosen)}, 1);
}

/* contains, starts-with, ends-with and matches. */
static double searching(xy_examiner *m, const xy_expression *x, const xy_focus *focus,
                        bool wanted) {
  xy_text whole = xy_try_text(m, x->operands.at[0], focus),
          part = xy_try_text(m, x->operands.at[1], focus);
  double least = xy_solve_at_cost(m, x, focus, XY_ANY_OTHER, -0.5);
  if (xy_is_call_of(x, " matches "))
    return one_change(
        wanted ? xy_solve_at_cost(m, x->operands.at[0], focus,
                                  (xy_goal){XY_MATCH_IT, .value = xy_string_atom(part)}, 1)
               : least);
  if (wanted && xy_is_call_of(x, " contains ") && x->operands.at[1]->kind != XY_LITERAL)
    least = fmin(least, one_of_codes(m, x->operands.at[1], focus, whole));
  const char *found = wanted ? NULL : xy_text_find(whole, part);
  size_t place = found                               ? (size_t)(found - whole.at)
                 : xy_is_call_of(x, " starts-with ") ? 0
                                                     : whole.length;
  xy_buffer *out = xy_start_text(m->e);
  xy_put(out, whole);
  bool is_overwritten = wanted && xy_is_call_of(x, " starts-with ") &&
                        whole.length > 2 * part.length && !(whole.at[part.length] & 0x80);
  xy_splice(out, place, place + (found || is_overwritten ? part.length : 0),
            wanted ? part : XY_TEXT(""));
  xy_goal goal = {XY_SET_IT, .value = xy_string_atom(xy_end_text(m->e))};
  return one_change(fmin(least, xy_solve_at_cost(m, x->operands.at[0], focus, goal, 1.5)));
}

static double castable(xy_examiner *m, const xy_expression *x, const xy_focus *focus, bool wanted) {
  if (wanted)
    xy_fit_types(m, x->operands.at[0], focus, x->variant);
  return one_change(xy_solve_at_cost(m, x->operands.at[0], focus, XY_ANY_OTHER, -0.5));
}

/* As in price/(amount > 0). */
static double at_end_of_path(xy_examiner *m, const xy_expression *x, const xy_focus *focus,
                             bool wanted) {
  xy_span starts;
  xy_try_value(m, x->operands.at[0], focus, &starts);
  if (starts.count != 1)
    return existence(m, starts.count == 0 ? x : x->operands.at[0], focus, starts.count == 0);
  return xy_distance(m, x->operands.at[1], &(xy_focus){m->e->items.at[starts.first], 1, 1}, wanted);
}

static double of_call(xy_examiner *m, const xy_expression *x, const xy_focus *focus, bool wanted) {
  bool is_negated = xy_is_call_of(x, " not empty ");
  if (xy_is_call_of(x, " not boolean exactly-one "))
    return xy_distance(m, x->operands.at[0], focus, wanted != is_negated);
  if (xy_is_call_of(x, " exists empty count "))
    return existence(m, x->operands.at[0], focus, wanted != is_negated);
  if (xy_is_call_of(x, " index-of "))
    return existence(m, x, focus, wanted);
  if (xy_is_call_of(x, " contains starts-with ends-with matches "))
    return searching(m, x, focus, wanted);
  return one_change(xy_solve(m, x, focus, XY_ANY_OTHER));
}

/* Of a test that is known not to give what is wanted. */
static double distance_of(xy_examiner *m, const xy_expression *x, const xy_focus *focus,
                          bool wanted) {
  if (xy_is_selection(x))
    return existence(m, x, focus, wanted);
  xy_inside inside;
  if (xy_stands_for_body(x) && xy_go_inside(m, x, focus, &inside))
    return xy_distance(&inside.examiner, inside.body, &inside.focus, wanted);
  switch (x->kind) {
  case XY_AND:
  case XY_OR:
    return junction(m, x, focus, wanted);
  case XY_IF:
    return conditional(m, x, focus, wanted);
  case XY_SOME:
  case XY_EVERY:
    return quantified(m, x, focus, wanted);
  case XY_CAST:
    return x->variant == XY_A_BOOLEAN && !xy_is_selection(x->operands.at[0])
               ? xy_distance(m, x->operands.at[0], focus, wanted)
               : one_change(xy_solve(m, x, focus, XY_ANY_OTHER));
  case XY_GENERAL_COMPARISON:
  case XY_VALUE_COMPARISON:
    return comparison(m, x, focus, wanted);
  case XY_CASTABLE:
    return castable(m, x, focus, wanted);
  case XY_PATH:
    return at_end_of_path(m, x, focus, wanted);
  case XY_CALL:
    return of_call(m, x, focus, wanted);
  default:
    return one_change(xy_solve(m, x, focus, XY_ANY_OTHER));
  }
}

double xy_distance(xy_examiner *m, const xy_expression *x, const xy_focus *focus, bool wanted) {
  xy_evaluator_state before = xy_state_of(m->e);
  xy_span value;
  bool truth, holds = xy_try_value(m, x, focus, &value) && xy_truth_of(m->e, value, &truth) &&
                      truth == wanted;
  double distance = !xy_go_deeper(m) ? XY_FAR
                    : holds          ? 0
                                     : fmax(distance_of(m, xy_unwrapped(x), focus, wanted), 1);
  m->depth--;
  xy_go_back_to(m->e, &before);
  return distance;
}
