/* Arithmetic and comparisons. */
#include <math.h>

#include "xpath/evaluate.h"

static const char *const operator_names[] = {"+", "-", "*", "div", "idiv", "mod"};

/* To XPath 2.0 the double 1.005 is the decimal 1.00499999999999989..., which rounds down. */
static void spell_closely(xy_evaluator *e, xy_atom *atom) {
  enum { DIGITS = 20, MOST_DECIMALS = 30 };
  if (!(fabs(atom->real) > 0 && fabs(atom->real) < 1e15))
    return;
  xy_buffer *text = xy_start_text(e);
  xy_put_format(text, "%.*f", (int)fmin(DIGITS - ceil(log10(fabs(atom->real))), MOST_DECIMALS),
                atom->real);
  while (text->at[text->length - 1] == '0')
    text->length--;
  *atom = xy_string_atom(xy_end_text(e));
}

bool xy_convert(xy_evaluator *e, xy_atom *atom, xy_atom_type type) {
  xy_text text;
  if (atom->type == XY_A_DOUBLE && type == XY_A_DECIMAL && !xy_is_version_1(e))
    spell_closely(e, atom);
  if (type > XY_A_STRING && xy_atom_cast(atom, type))
    return true;
  if (!xy_text_of_item(e, *atom, &text))
    return false;
  *atom = (xy_atom){(unsigned char)type, .text = text};
  return type <= XY_A_STRING ||
         xy_invalid(e->error, "\"%.*s\" is not an xs:%s", XY_SHOWN(text), xy_atom_type_names[type]);
}

bool xy_to_operand(xy_evaluator *e, xy_atom *atom) {
  if (atom->type > XY_A_DOUBLE)
    return true;
  if (xy_is_version_1(e))
    *atom = xy_atom_number(*atom, e->dialect == XY_XPATH_1_EXACT);
  if (atom->type == XY_AN_UNTYPED)
    return xy_convert(e, atom, XY_A_DOUBLE);
  return xy_is_numeric(*atom) || xy_invalid(e->error, "an xs:%s stands where a number belongs",
                                            xy_atom_type_names[atom->type]);
}

static double calculate_real(xy_operator operator, double a, double b) {
  switch (operator) {
  case XY_PLUS:
    return a + b;
  case XY_MINUS:
    return a - b;
  case XY_TIMES:
    return a * b;
  case XY_MOD:
    return fmod(a, b);
  default:
    return operator== XY_DIV ? a / b : trunc(a / b);
  }
}

static bool calculate_exact(xy_operator operator, xy_exact a, xy_exact b, xy_exact *result) {
  xy_exact other;
  switch (operator) {
  case XY_PLUS:
  case XY_MINUS:
    return xy_exact_add(a, operator== XY_PLUS ? b : xy_exact_negate(b), result);
  case XY_TIMES:
    return xy_exact_multiply(a, b, result);
  case XY_DIV:
    return b.units != 0 && xy_exact_divide(a, b, result);
  default:
    return b.units != 0 &&
           xy_exact_divide_whole(
               a, b, operator== XY_IDIV ? result : & other, operator== XY_IDIV ? &other : result);
  }
}

static bool calculate_numbers(xy_evaluator *e, xy_operator operator, xy_atom a, xy_atom b,
                              xy_atom *result) {
  xy_exact exact;
  bool are_exact = xy_is_exact(a) && xy_is_exact(b);
  if (are_exact && calculate_exact(operator, xy_exact_of(a), xy_exact_of(b), &exact)) {
    bool is_whole = operator==
        XY_IDIV ||(operator!= XY_DIV && a.type == XY_AN_INTEGER && b.type == a.type);
    *result = xy_exact_atom(is_whole ? XY_AN_INTEGER : XY_A_DECIMAL, exact);
    return true;
  }
  if (operator>= XY_DIV && xy_real_of(b) == 0 &&
      (operator== XY_IDIV ||(are_exact && !xy_is_version_1(e))))
    return xy_invalid(e->error, "division by zero");
  *result = xy_double_atom(calculate_real(operator, xy_real_of(a), xy_real_of(b)));
  return operator!= XY_IDIV || xy_convert(e, result, XY_AN_INTEGER);
}

static bool is_duration(xy_atom atom) {
  return atom.type >= XY_A_DAY_TIME_DURATION;
}

/* The type of the result, or XY_A_NODE if the operator does not apply. */
static xy_atom_type type_of_times(xy_operator operator, xy_atom a, xy_atom b) {
  if (is_duration(a) && a.type == b.type)
    return operator<= XY_MINUS ? a.type : operator== XY_DIV ? XY_A_DECIMAL : XY_A_NODE;
  if (is_duration(a) && xy_is_numeric(b))
    return operator== XY_TIMES || operator== XY_DIV ? a.type : XY_A_NODE;
  if (xy_is_instant(a) && is_duration(b))
    return operator<= XY_MINUS &&(a.type != XY_A_TIME || b.type == XY_A_DAY_TIME_DURATION)
               ? a.type
               : XY_A_NODE;
  return a.type == b.type && operator== XY_MINUS ? XY_A_DAY_TIME_DURATION : XY_A_NODE;
}

/* Dates and durations. A sum with a date is taken as a date and time, and then cut back. */
static bool calculate_times(xy_evaluator *e, xy_operator operator, xy_atom a, xy_atom b,
                            xy_atom *result) {
  const xy_exact farthest = {(xy_long)1 << 53, 0};
  xy_atom_type type = type_of_times(operator, a, b);
  if (type == XY_A_NODE)
    return xy_invalid(e->error, "there is no xs:%s %s xs:%s", xy_atom_type_names[a.type],
                      operator_names[operator], xy_atom_type_names[b.type]);
  if (b.type == XY_A_DOUBLE && !xy_convert(e, &b, XY_A_DECIMAL))
    return false;
  xy_exact exact;
  if (xy_is_instant(a) && b.type == XY_A_YEAR_MONTH_DURATION && b.units < INT32_MAX &&
      b.units > -INT32_MAX)
    exact = xy_exact_of(xy_add_months(a, (int64_t)(operator== XY_PLUS ? b.units : - b.units)));
  else if (!calculate_exact(operator, xy_exact_of(a), xy_exact_of(b), &exact))
    exact = farthest;
  if (xy_exact_compare(exact.units < 0 ? xy_exact_negate(exact) : exact, farthest) >= 0)
    return xy_invalid(e->error, "a date or duration is out of range");
  *result = xy_exact_atom(
      type, type == XY_A_YEAR_MONTH_DURATION ? xy_exact_round(exact, 0, XY_HALF_UP) : exact);
  result->zone = a.zone;
  result->type = xy_is_instant(*result) ? XY_A_DATE_TIME : result->type;
  return xy_convert(e, result, type);
}

bool xy_calculate(xy_evaluator *e, xy_operator operator, xy_atom a, xy_atom b, xy_atom *result) {
  if (xy_is_numeric(a) && xy_is_numeric(b))
    return calculate_numbers(e, operator, a, b, result);
  bool is_reversed = is_duration(b) && !is_duration(a) ? operator== XY_TIMES : operator== XY_PLUS &&
                                                                               xy_is_instant(b);
  return calculate_times(e, operator, is_reversed ? b : a, is_reversed ? a : b, result);
}

static bool is_equality(unsigned comparison) {
  return comparison == XY_IF_EQUAL || (comparison & XY_IF_UNORDERED);
}

bool xy_compare_atoms(xy_evaluator *e, unsigned comparison, xy_atom a, xy_atom b, bool *holds) {
  if (is_equality(comparison) && xy_is_textual(a) && xy_is_textual(b)) {
    *holds = xy_text_equal(a.text, b.text) == (comparison == XY_IF_EQUAL);
    return true;
  }
  int order = xy_atom_compare(a, b);
  *holds = comparison & 1U << (order + 1);
  return order != XY_INCOMPARABLE ||
         xy_invalid(e->error, "an xs:%s cannot be compared with an xs:%s",
                    xy_atom_type_names[a.type], xy_atom_type_names[b.type]);
}

/* Gives `atom` the type that a general comparison with `other` calls for. */
static bool convert(xy_evaluator *e, unsigned comparison, xy_atom *atom, xy_atom other) {
  if (xy_is_version_1(e) && atom->type <= XY_A_DOUBLE && other.type <= XY_A_DOUBLE) {
    if (!is_equality(comparison) || xy_is_numeric(other))
      *atom = xy_atom_number(*atom, e->dialect == XY_XPATH_1_EXACT);
    return true;
  }
  bool is_open = xy_is_version_1(e) ? xy_is_textual(*atom) : atom->type == XY_AN_UNTYPED;
  return !is_open || xy_is_textual(other) ||
         xy_convert(e, atom, xy_is_numeric(other) ? XY_A_DOUBLE : other.type);
}

static bool is_boolean(const xy_evaluator *e, xy_span value) {
  return value.count == 1 && e->items.at[value.first].type == XY_A_BOOLEAN;
}

static bool is_node_set(const xy_evaluator *e, xy_span value) {
  return value.count == 0 || e->items.at[value.first].type == XY_A_NODE;
}

/* In 1.0, what is compared with a boolean becomes one. But < takes a lone atom as a number. */
static bool make_boolean(xy_evaluator *e, unsigned comparison, xy_span *value) {
  bool truth;
  if (!is_equality(comparison) && !is_node_set(e, *value))
    return true;
  if (!xy_truth_of(e, *value, &truth))
    return false;
  *value = (xy_span){e->items.count, 1};
  return xy_push(e, xy_boolean_atom(truth));
}

static bool atomize_all(xy_evaluator *e, xy_span value) {
  for (uint32_t i = value.first; i < value.first + value.count; i++) {
    xy_atom item = e->items.at[i];
    if (!xy_atomize(e, &item))
      return false;
    e->items.at[i] = item;
  }
  return true;
}

bool xy_compare_generally(xy_evaluator *e, unsigned comparison, xy_span a, xy_span b, bool *holds) {
  if (xy_is_version_1(e) && is_boolean(e, a) != is_boolean(e, b) &&
      !make_boolean(e, comparison, is_boolean(e, a) ? &b : &a))
    return false;
  *holds = false;
  if (a.count > 0 && b.count > 0 && !(atomize_all(e, a) && atomize_all(e, b)))
    return false;
  for (uint32_t i = 0; i < a.count && !*holds; i++) {
    for (uint32_t k = 0; k < b.count && !*holds; k++) {
      xy_atom x = e->items.at[a.first + i], y = e->items.at[b.first + k];
      if (!convert(e, comparison, &x, y) || !convert(e, comparison, &y, x) ||
          !xy_compare_atoms(e, comparison, x, y, holds))
        return false;
    }
    if (!xy_spend(e, b.count))
      return false;
  }
  return true;
}
