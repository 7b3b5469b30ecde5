#include <math.h>

#include "xpath/mend/state.h"

enum { MOST_TRIED = 6 };

/* About the most changes that it could take to bring it about from nothing. */
static double size_of(const xy_expression *x) {
  double size =
      x->kind == XY_STEP || x->kind == XY_GENERAL_COMPARISON || x->kind == XY_VALUE_COMPARISON;
  XY_EACH (operand, x->operands)
    size += size_of(*operand);
  return size;
}

static double offer_addition(xy_examiner *m, const xy_expression *step, xy_atom parent) {
  bool is_attribute = step->variant == XY_ATTRIBUTE_AXIS;
  if (step->test.local == XY_NONE ||
      (!is_attribute && step->variant != XY_CHILD && step->variant != XY_DESCENDANT) ||
      (parent.node == 0 && step->variant != XY_DESCENDANT))
    return XY_FAR;
  xy_buffer *name = xy_start_text(m->e);
  xy_put_string(name, is_attribute ? "@" : "");
  xy_put(name, xy_table_key(&parent.dom->names->words, step->test.local));
  uint32_t first = xy_mend_count(m);
  xy_offer(m, step->variant == XY_DESCENDANT ? XY_ADD_BELOW_IT : XY_ADD_TO_IT, parent,
           xy_string_atom(xy_buffer_text(name)));
  xy_charge(m, first, 0.5 * size_of(step));
  return size_of(step);
}

/* Has one of some items pass the predicates that it now fails. */
static double pass_predicates(xy_examiner *m, xy_span items, xy_expression *const *predicates,
                              uint32_t count) {
  xy_some_items some = xy_some_of(m, items, count > 0 ? MOST_TRIED : 0);
  double least = XY_FAR;
  for (uint32_t i = 0; i < some.count; i++) {
    xy_focus focus = xy_focus_at(m, some, i);
    uint32_t first = xy_mend_count(m);
    double distance = 0;
    for (uint32_t k = 0; k < count; k++)
      distance += xy_distance(m, predicates[k], &focus, true);
    xy_charge(m, first, 0.5 * distance);
    least = distance > 0 ? fmin(least, distance) : least;
  }
  return least;
}

static double more_from_step(xy_examiner *m, const xy_expression *step, xy_atom from) {
  uint32_t first = m->e->items.count;
  if (from.type != XY_A_NODE || !xy_push_axis(m->e, step, from, UINT32_MAX))
    return XY_FAR;
  double changing =
      pass_predicates(m, xy_since(m->e, first), step->operands.at, step->operands.count);
  return fmin(changing, offer_addition(m, step, from));
}

static double more_from_path(xy_examiner *m, const xy_expression *x, const xy_focus *focus) {
  xy_span starts;
  xy_try_value(m, x->operands.at[0], focus, &starts);
  xy_some_items some = xy_some_of(m, starts, MOST_TRIED);
  double least = XY_FAR, rest = size_of(x->operands.at[1]);
  for (uint32_t i = 0; i < some.count; i++) {
    xy_focus start = xy_focus_at(m, some, i);
    least = fmin(least, xy_select_more(m, x->operands.at[1], &start));
  }
  uint32_t first = xy_mend_count(m);
  least = fmin(least, xy_select_more(m, x->operands.at[0], focus) + rest);
  xy_charge(m, first, starts.count > 0 ? 2 + rest : 0);
  return least;
}

static double more_from(xy_examiner *m, const xy_expression *x, const xy_focus *focus) {
  xy_span value;
  if (x->kind == XY_STEP)
    return more_from_step(m, x, focus->item);
  if (x->kind == XY_PATH)
    return more_from_path(m, x, focus);
  xy_inside inside;
  if (xy_stands_for_body(x) && xy_go_inside(m, x, focus, &inside))
    return xy_select_more(&inside.examiner, inside.body, &inside.focus);
  if (xy_is_call_of(x, " index-of "))
    return 1 + xy_solve_as_one_of(m, x->operands.at[1], x->operands.at[0], focus);
  if (x->kind == XY_FILTER) {
    xy_try_value(m, x->operands.at[0], focus, &value);
    double changing = pass_predicates(m, value, x->operands.at + 1, 1);
    return fmin(changing, xy_select_more(m, x->operands.at[0], focus) + size_of(x->operands.at[1]));
  }
  double least = XY_FAR;
  bool takes_any = x->kind == XY_LIST || x->kind == XY_UNION;
  XY_EACH (operand, x->operands) {
    if (takes_any || (xy_try_value(m, *operand, focus, &value) && value.count == 0))
      least = fmin(least, xy_select_more(m, *operand, focus));
    if (x->kind == XY_FOR || x->kind == XY_LET || x->kind == XY_SOME || x->kind == XY_EVERY)
      break;
  }
  return least;
}

double xy_select_more(xy_examiner *m, const xy_expression *x, const xy_focus *focus) {
  xy_evaluator_state before = xy_state_of(m->e);
  double distance = xy_go_deeper(m) ? more_from(m, x, focus) : XY_FAR;
  m->depth--;
  xy_go_back_to(m->e, &before);
  return distance;
}

/* Takes away one item that `x` gave, or has it fail a predicate of its last step. */
static void lose_item(xy_examiner *m, const xy_expression *x, const xy_focus *item) {
  for (x = xy_unwrapped(x); x->kind == XY_PATH;)
    x = xy_unwrapped(x->operands.at[1]);
  uint32_t first = xy_mend_count(m);
  for (uint32_t i = x->kind == XY_FILTER;
       (x->kind == XY_FILTER || x->kind == XY_STEP) && i < x->operands.count; i++)
    xy_distance(m, x->operands.at[i], item, false);
  xy_charge(m, first, 1);
  if (x->kind != XY_STEP || x->variant < XY_PARENT || x->variant > XY_ANCESTOR_OR_SELF)
    xy_offer(m, XY_REMOVE_IT, item->item, xy_boolean_atom(false));
}

static void fewer_from(xy_examiner *m, const xy_expression *x, const xy_focus *focus) {
  xy_span value, reached;
  xy_inside inside;
  if (xy_stands_for_body(x) && xy_go_inside(m, x, focus, &inside)) {
    xy_select_fewer(&inside.examiner, inside.body, &inside.focus);
    return;
  }
  if (x->kind == XY_CAST || x->kind == XY_CALL || x->kind == XY_LIST || x->kind == XY_UNION) {
    XY_EACH (operand, x->operands)
      xy_select_fewer(m, *operand, focus);
    return;
  }
  const xy_expression *source = x->kind == XY_PATH ? x->operands.at[0] : x;
  xy_try_value(m, source, focus, &value);
  xy_some_items all = xy_some_of(m, value, value.count > 0 ? value.count - 1 : 0);
  for (uint32_t i = 0, tried = 0; i < value.count && tried < MOST_TRIED; i++) {
    xy_focus item = xy_focus_at(m, all, i);
    if (x->kind == XY_PATH && xy_try_value(m, x->operands.at[1], &item, &reached) &&
        reached.count == 0)
      continue;
    if (x->kind == XY_PATH)
      xy_select_fewer(m, x->operands.at[1], &item);
    uint32_t first = xy_mend_count(m);
    lose_item(m, source, &item);
    xy_charge(m, first, x->kind == XY_PATH ? 2 : 0);
    tried++;
  }
}

void xy_select_fewer(xy_examiner *m, const xy_expression *x, const xy_focus *focus) {
  xy_evaluator_state before = xy_state_of(m->e);
  if (xy_go_deeper(m) && m->mends)
    fewer_from(m, x, focus);
  m->depth--;
  xy_go_back_to(m->e, &before);
}
