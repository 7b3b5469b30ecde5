#include <math.h>

#include "xpath/mend/state.h"

enum { MOST_TRIED = 3, LONGEST_PADDED = 1000, MOST_DECIMALS = 12 };

double xy_solve_at_cost(xy_examiner *m, const xy_expression *x, const xy_focus *focus, xy_goal goal,
                        double cost) {
  uint32_t first = xy_mend_count(m);
  double distance = xy_solve(m, x, focus, goal);
  xy_charge(m, first, cost);
  return distance;
}

static double solve_nodes(xy_examiner *m, const xy_expression *x, const xy_focus *focus,
                          xy_goal goal) {
  xy_span nodes;
  xy_try_value(m, x, focus, &nodes);
  if (nodes.count == 0)
    return xy_select_more(m, x, focus);
  xy_some_items some = xy_some_of(m, nodes, MOST_TRIED);
  for (uint32_t i = 0; i < some.count; i++)
    xy_offer(m, goal.action, xy_focus_at(m, some, i).item, goal.value);
  xy_atom first = m->e->items.at[nodes.first];
  return first.type == XY_A_NODE && first.dom == m->e->document ? 0 : XY_FAR;
}

/* As in price/round(amount). */
static double solve_path(xy_examiner *m, const xy_expression *x, const xy_focus *focus,
                         xy_goal goal) {
  xy_span starts;
  xy_try_value(m, x->operands.at[0], focus, &starts);
  xy_some_items some = xy_some_of(m, starts, MOST_TRIED);
  double least = starts.count == 0 ? xy_select_more(m, x, focus) : XY_FAR;
  for (uint32_t i = 0; i < some.count; i++) {
    xy_focus start = xy_focus_at(m, some, i);
    least = fmin(least, xy_solve(m, x->operands.at[1], &start, goal));
  }
  return least;
}

/* Exact, if it is a number. */
static bool as_operand(xy_atom *atom) {
  return atom->type > XY_A_DOUBLE || xy_atom_cast(atom, XY_A_DECIMAL);
}

static double solve_arithmetic(xy_examiner *m, const xy_expression *x, const xy_focus *focus,
                               xy_goal goal) {
  static const xy_operator inverses[] = {XY_MINUS, XY_PLUS, XY_DIV, XY_TIMES};
  double least = XY_FAR;
  for (unsigned side = 0; side < 2 && x->variant <= XY_DIV && as_operand(&goal.value); side++) {
    const xy_expression *own = x->operands.at[side], *fixed = xy_unwrapped(x->operands.at[!side]);
    xy_goal next = goal;
    xy_atom other;
    bool is_taken = side == 1 && (x->variant == XY_MINUS || x->variant == XY_DIV);
    bool is_tolerance =
        goal.is_rough && xy_is_constant(m, fixed) && x->variant <= XY_MINUS && !is_taken;
    if (!xy_try_atom(m, fixed, focus, &other))
      least = fmin(least, 1 + xy_solve(m, fixed, focus, XY_ANY_OTHER));
    else if (is_tolerance ||
             (as_operand(&other) &&
              (is_taken
                   ? xy_calculate(m->e, x->variant, other, goal.value, &next.value)
                   : xy_calculate(m->e, inverses[x->variant], goal.value, other, &next.value))))
      least =
          fmin(least, xy_solve_at_cost(m, own, focus, next, xy_is_constant(m, fixed) ? 0 : 1.5));
  }
  return least;
}

/* Adds an amount to one of the terms that `x` gives. */
static double add_to_term(xy_examiner *m, const xy_expression *x, const xy_focus *focus,
                          xy_atom amount) {
  x = xy_unwrapped(x);
  xy_span items;
  xy_inside inside;
  xy_goal goal = {.action = XY_SET_IT};
  bool is_loop = x->kind == XY_FOR && xy_go_inside(m, x, focus, &inside);
  bool has_body = is_loop || (x->kind == XY_PATH && !xy_is_selection(x));
  if (is_loop)
    items = XY_LAST(m->e->variables);
  else
    xy_try_value(m, has_body ? x->operands.at[0] : x, focus, &items);
  xy_some_items some = xy_some_of(m, items, MOST_TRIED);
  double least = XY_FAR;
  for (uint32_t i = 0; i < some.count; i++) {
    xy_focus item = xy_focus_at(m, some, i);
    const xy_expression *term = has_body ? x->operands.at[1] : &(xy_expression){.kind = XY_CONTEXT};
    if (is_loop)
      xy_bind_item(m, some, i);
    if (xy_try_atom(m, term, is_loop ? focus : &item, &goal.value) && as_operand(&goal.value) &&
        xy_calculate(m->e, XY_PLUS, goal.value, amount, &goal.value))
      least = fmin(least, xy_solve_at_cost(is_loop ? &inside.examiner : m, term,
                                           is_loop ? focus : &item, goal, 3));
  }
  return least;
}

/* For sum and avg, one of the terms takes up the difference. */
static double solve_sum(xy_examiner *m, const xy_expression *x, const xy_focus *focus,
                        xy_goal goal) {
  xy_span terms;
  xy_atom gap;
  if (xy_try_value(m, x->operands.at[0], focus, &terms) && terms.count == 0)
    return 1 + xy_select_more(m, x->operands.at[0], focus);
  xy_atom factor = xy_integer_atom(xy_is_call_of(x, " avg ") ? terms.count : 1);
  return xy_try_atom(m, x, focus, &gap) && as_operand(&gap) && as_operand(&goal.value) &&
                 xy_calculate(m->e, XY_MINUS, goal.value, gap, &gap) &&
                 xy_calculate(m->e, XY_TIMES, gap, factor, &gap)
             ? add_to_term(m, x->operands.at[0], focus,
                           xy_exact_atom(XY_A_DECIMAL, xy_exact_round(xy_exact_of(gap),
                                                                      MOST_DECIMALS, XY_HALF_UP)))
             : XY_FAR;
}

/* Moves so many characters of `rest` to the buffer. If it has too few, noughts make up for them. */
static void put_chars(xy_buffer *out, xy_text *rest, double count) {
  for (uint32_t left = (uint32_t)fmin(fmax(count, 0), LONGEST_PADDED); left > 0; left--)
    xy_put_char(out, rest->length > 0 ? xy_text_next_char(rest) : '0');
}

static double number_of(xy_atom atom) {
  return xy_real_of(xy_atom_number(atom, false));
}

/* A function of a text: that is changed only as far as it must be. */
static double solve_text(xy_examiner *m, const xy_expression *x, const xy_focus *focus,
                         xy_goal goal) {
  xy_text whole = xy_try_text(m, x->operands.at[0], focus), wanted;
  xy_text second = x->operands.count > 1 ? xy_try_text(m, x->operands.at[1], focus) : XY_TEXT("");
  if (!xy_text_of_item(m->e, goal.value, &wanted))
    return XY_FAR;
  const char *mark = xy_text_find(whole, second);
  size_t before = mark ? (size_t)(mark - whole.at) : whole.length;
  xy_buffer *out = xy_start_text(m->e);
  if (xy_is_call_of(x, " string-length ")) {
    put_chars(out, &whole, number_of(goal.value));
  } else if (xy_is_call_of(x, " substring ")) {
    put_chars(out, &whole, number_of(xy_string_atom(second)) - 1);
    xy_put(out, wanted);
    for (; wanted.length > 0 && whole.length > 0; xy_text_next_char(&wanted))
      xy_text_next_char(&whole);
    xy_put(out, x->operands.count > 2 ? whole : XY_TEXT(""));
  } else if (xy_is_call_of(x, " substring-after ")) {
    xy_put_bytes(out, whole.at, before);
    xy_put(out, wanted.length > 0 ? second : wanted);
    xy_put(out, wanted);
  } else {
    xy_put(out, wanted);
    xy_put(out, mark ? xy_text_after(whole, before) : second);
  }
  goal.value = xy_string_atom(xy_end_text(m->e));
  return xy_solve(m, x->operands.at[0], focus, goal);
}

/* The one part that is no literal gets what the literals leave. */
static double solve_concat(xy_examiner *m, const xy_expression *x, const xy_focus *focus,
                           xy_goal goal) {
  const xy_expression *open = NULL;
  xy_text wanted;
  if (!xy_text_of_item(m->e, goal.value, &wanted))
    return XY_FAR;
  XY_EACH (part, x->operands) {
    if (!open && (*part)->kind != XY_LITERAL) {
      open = *part;
      continue;
    }
    size_t length = XY_MIN(xy_try_text(m, *part, focus).length, wanted.length);
    wanted = open ? (xy_text){wanted.at, wanted.length - length} : xy_text_after(wanted, length);
  }
  goal.value = xy_string_atom(wanted);
  return open ? xy_solve(m, open, focus, goal) : XY_FAR;
}

static double solve_call(xy_examiner *m, const xy_expression *x, const xy_focus *focus,
                         xy_goal goal) {
  xy_atom own;
  if (xy_is_call_of(x, " abs ") && xy_try_atom(m, x->operands.at[0], focus, &own) &&
      number_of(own) < 0 &&
      !(as_operand(&goal.value) &&
        xy_calculate(m->e, XY_TIMES, goal.value, xy_integer_atom(-1), &goal.value)))
    return XY_FAR;
  if (xy_is_call_of(x, " abs data string number normalize-space upper-case lower-case translate "
                       "replace round floor "
                       "ceiling round-half-to-even min max exactly-one zero-or-one "))
    return xy_solve_at_cost(m, x->operands.at[0], focus, goal,
                            xy_is_call_of(x, " round min max ") ? 0.5 : 0);
  if (goal.action != XY_SET_IT)
    return xy_solve(m, x, focus, XY_ANY_OTHER);
  if (xy_is_call_of(x, " string-length substring substring-after substring-before "))
    return solve_text(m, x, focus, goal);
  return xy_is_call_of(x, " sum avg ")  ? solve_sum(m, x, focus, goal)
         : xy_is_call_of(x, " concat ") ? solve_concat(m, x, focus, goal)
                                        : xy_solve_at_cost(m, x, focus, XY_ANY_OTHER, 2);
}

static double redraw_operands(xy_examiner *m, const xy_expression *x, const xy_focus *focus) {
  bool binds = x->kind == XY_FOR || x->kind == XY_LET || x->kind == XY_SOME || x->kind == XY_EVERY;
  double least = XY_FAR;
  for (uint32_t i = 0; i < (binds ? 1 : x->operands.count); i++)
    least = fmin(least, xy_solve_at_cost(m, x->operands.at[i], focus, XY_ANY_OTHER,
                                         x->operands.count > 1 ? 0.5 : 0));
  return least;
}

/* As $rate in `every $rate in xs:decimal(percent) satisfies ...`. */
static double solve_variable(xy_examiner *m, const xy_expression *x, const xy_focus *focus,
                             xy_goal goal) {
  xy_variable_view outside;
  if (!xy_go_to_source(m, x, &outside))
    return solve_nodes(m, x, focus, goal);
  double distance =
      xy_solve(&outside.examiner, outside.source->expression, &outside.source->focus, goal);
  xy_come_back(m, &outside);
  return distance;
}

/* By the branch in force, or else by turning to the other. */
static double solve_choice(xy_examiner *m, const xy_expression *x, const xy_focus *focus,
                           xy_goal goal) {
  bool is_then =
      xy_distance(&(xy_examiner){m->e, .depth = m->depth}, x->operands.at[0], focus, true) == 0;
  double staying = xy_solve(m, x->operands.at[is_then ? 1 : 2], focus, goal);
  uint32_t first = xy_mend_count(m);
  double leaving = staying < XY_FAR ? XY_FAR : xy_distance(m, x->operands.at[0], focus, !is_then);
  xy_charge(m, first, 1);
  return fmin(staying, leaving);
}

static double solve(xy_examiner *m, const xy_expression *x, const xy_focus *focus, xy_goal goal) {
  xy_inside inside;
  if ((xy_stands_for_body(x) || x->kind == XY_FOR) && xy_go_inside(m, x, focus, &inside))
    return xy_solve(&inside.examiner, inside.body, &inside.focus, goal);
  if (xy_is_selection(x) || x->kind == XY_CONTEXT || xy_is_call_of(x, " current "))
    return solve_nodes(m, x, focus, goal);
  if (x->kind == XY_VARIABLE)
    return solve_variable(m, x, focus, goal);
  if (x->kind == XY_PATH)
    return solve_path(m, x, focus, goal);
  if (x->kind == XY_CAST)
    return xy_solve(m, x->operands.at[0], focus, goal);
  if (x->kind == XY_IF)
    return solve_choice(m, x, focus, goal);
  if (goal.action != XY_REDRAW_IT && x->kind == XY_CALL)
    return solve_call(m, x, focus, goal);
  return goal.action == XY_SET_IT && x->kind == XY_ARITHMETIC ? solve_arithmetic(m, x, focus, goal)
                                                              : redraw_operands(m, x, focus);
}

double xy_solve(xy_examiner *m, const xy_expression *x, const xy_focus *focus, xy_goal goal) {
  xy_evaluator_state before = xy_state_of(m->e);
  double distance = xy_go_deeper(m) ? solve(m, xy_unwrapped(x), focus, goal) : XY_FAR;
  m->depth--;
  xy_go_back_to(m->e, &before);
  return distance;
}

double xy_solve_as_one_of(xy_examiner *m, const xy_expression *x, const xy_expression *list,
                          const xy_focus *focus) {
  xy_span items;
  xy_try_value(m, list, focus, &items);
  if (items.count == 0)
    return XY_FAR;
  xy_goal goal = {XY_SET_IT, .value = xy_focus_at(m, xy_some_of(m, items, 1), 0).item};
  return xy_atomize(m->e, &goal.value) ? xy_solve(m, x, focus, goal) : XY_FAR;
}
