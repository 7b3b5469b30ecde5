/* The functions on numbers, dates and durations. */
#include <math.h>
#include <time.h>

#include "datatype/calendar.h"
#include "xpath/functions.h"

static bool number(xy_call *call) {
  xy_atom atom = xy_double_atom(NAN);
  return (xy_argument(call, 0).count == 0 || xy_single(call->e, xy_argument(call, 0), &atom)) &&
         xy_push(call->e, xy_atom_number(atom, call->e->dialect == XY_XPATH_1_EXACT));
}

static bool gives_nothing(const xy_call *call) {
  return xy_argument(call, 0).count == 0 && !xy_is_version_1(call->e);
}

static bool absolute(xy_call *call) {
  xy_atom atom;
  if (!xy_number_argument(call, 0, &atom))
    return false;
  if (atom.type == XY_A_DOUBLE)
    atom.real = fabs(atom.real);
  else if (atom.units < 0)
    atom.units = -atom.units;
  return gives_nothing(call) || xy_push(call->e, atom);
}

static double round_real(double real, int decimals, xy_rounding_mode mode) {
  xy_exact exact;
  if (mode == XY_FLOOR || mode == XY_CEILING)
    return mode == XY_FLOOR ? floor(real) : ceil(real);
  if (mode == XY_HALF_UP && decimals == 0)
    return copysign(floor(real) + (real - floor(real) >= 0.5), real);
  return xy_exact_of_real(real, &exact)
             ? copysign(xy_exact_real(xy_exact_round(exact, decimals, mode)), real)
             : real;
}

static bool round_number(xy_call *call) {
  xy_atom atom, precision = xy_integer_atom(0);
  if (!xy_number_argument(call, 0, &atom) ||
      (call->count > 1 && !xy_number_argument(call, 1, &precision)))
    return false;
  int decimals = (int)fmax(fmin(xy_real_of(precision), 100), -100);
  xy_rounding_mode mode = (xy_rounding_mode)xy_variant(call);
  return gives_nothing(call) ||
         xy_push(call->e,
                 atom.type == XY_A_DOUBLE
                     ? xy_double_atom(round_real(atom.real, decimals, mode))
                     : xy_exact_atom(atom.type, xy_exact_round(xy_exact_of(atom), decimals, mode)));
}

enum { SUM, AVERAGE, LEAST = XY_IF_LESS << 2, MOST = XY_IF_GREATER << 2 };

static bool fold(xy_call *call, xy_atom *total, xy_atom next) {
  if (xy_variant(call) <= AVERAGE)
    return xy_calculate(call->e, XY_PLUS, *total, next, total);
  bool beats;
  if (!xy_compare_atoms(call->e, (unsigned)xy_variant(call) >> 2, next, *total, &beats))
    return false;
  *total = beats || (next.type == XY_A_DOUBLE && isnan(next.real)) ? next : *total;
  return true;
}

static bool aggregate(xy_call *call) {
  xy_evaluator *e = call->e;
  uint32_t count = xy_argument(call, 0).count;
  xy_atom total = xy_integer_atom(0);
  for (uint32_t i = 0; i < count; i++) {
    xy_atom next = xy_item_of(call, 0, i);
    bool is_word = next.type == XY_A_STRING && xy_variant(call) > AVERAGE;
    if (!xy_atomize(e, &next) || (!is_word && !xy_to_operand(e, &next)) ||
        (i > 0 && !fold(call, &total, next)))
      return false;
    total = i == 0 ? next : total;
  }
  if (count == 0 && call->count > 1)
    return xy_argument(call, 1).count == 0 ||
           (xy_single(e, xy_argument(call, 1), &total) && xy_push(e, total));
  if (count == 0 && xy_variant(call) != SUM)
    return true;
  return (xy_variant(call) != AVERAGE ||
          xy_calculate(e, XY_DIV, total, xy_integer_atom(count), &total)) &&
         xy_push(e, total);
}

/* The variant of a function such as month-from-date: a type, and one of its six fields. */
#define PART(type, field) ((type) << 3 | (field))

static bool part_of_time(xy_call *call) {
  xy_atom atom;
  xy_atom_type type = (xy_atom_type)(xy_variant(call) >> 3);
  int field = xy_variant(call) & 7;
  if (xy_argument(call, 0).count == 0)
    return true;
  if (!xy_single(call->e, xy_argument(call, 0), &atom))
    return false;
  if (type >= XY_A_DAY_TIME_DURATION && atom.type >= XY_A_DAY_TIME_DURATION && atom.type != type)
    return xy_push(call->e, xy_integer_atom(0));
  if (!xy_convert(call->e, &atom, type))
    return false;
  xy_exact size = xy_exact_of(atom), whole = xy_exact_round(size, 0, XY_TOWARDS_ZERO);
  int64_t all = (int64_t)whole.units;
  int64_t fields[] = {all / 12,        all % 12,      all / XY_DAY_SECONDS,
                      all / 3600 % 24, all / 60 % 60, all % 60};
  if (xy_is_instant(atom))
    xy_instant_fields(atom, fields);
  if (field < 5)
    return xy_push(call->e, xy_integer_atom(fields[field]));
  xy_exact_add(size, (xy_exact){fields[field] - all, 0}, &size);
  return xy_push(call->e, xy_exact_atom(XY_A_DECIMAL, size));
}

/* The same throughout a run. */
static bool now(xy_call *call) {
  xy_evaluator *e = call->e;
  e->now = e->now ? e->now : time(NULL) + xy_day_number(1970, 1, 1) * XY_DAY_SECONDS;
  xy_atom instant = xy_exact_atom(XY_A_DATE_TIME, (xy_exact){e->now, 0});
  return xy_convert(e, &instant, (xy_atom_type)xy_variant(call)) && xy_push(e, instant);
}

const xy_function xy_number_functions[] = {
    {"current-dateTime", 0, 0, now, 0, XY_A_DATE_TIME},
    {"current-date", 0, 0, now, 0, XY_A_DATE},
    {"current-time", 0, 0, now, 0, XY_A_TIME},
    {"number", 0, 1, number, XY_TAKES_CONTEXT, 0},
    {"abs", 1, 1, absolute, 0, 0},
    {"floor", 1, 1, round_number, 0, XY_FLOOR},
    {"ceiling", 1, 1, round_number, 0, XY_CEILING},
    {"round", 1, 2, round_number, 0, XY_HALF_UP},
    {"round-half-to-even", 1, 2, round_number, 0, XY_HALF_EVEN},
    {"sum", 1, 2, aggregate, 0, SUM},
    {"avg", 1, 1, aggregate, 0, AVERAGE},
    {"min", 1, 1, aggregate, 0, LEAST},
    {"max", 1, 1, aggregate, 0, MOST},
    {"year-from-date", 1, 1, part_of_time, 0, PART(XY_A_DATE, 0)},
    {"month-from-date", 1, 1, part_of_time, 0, PART(XY_A_DATE, 1)},
    {"day-from-date", 1, 1, part_of_time, 0, PART(XY_A_DATE, 2)},
    {"year-from-dateTime", 1, 1, part_of_time, 0, PART(XY_A_DATE_TIME, 0)},
    {"month-from-dateTime", 1, 1, part_of_time, 0, PART(XY_A_DATE_TIME, 1)},
    {"day-from-dateTime", 1, 1, part_of_time, 0, PART(XY_A_DATE_TIME, 2)},
    {"hours-from-dateTime", 1, 1, part_of_time, 0, PART(XY_A_DATE_TIME, 3)},
    {"minutes-from-dateTime", 1, 1, part_of_time, 0, PART(XY_A_DATE_TIME, 4)},
    {"seconds-from-dateTime", 1, 1, part_of_time, 0, PART(XY_A_DATE_TIME, 5)},
    {"hours-from-time", 1, 1, part_of_time, 0, PART(XY_A_TIME, 3)},
    {"minutes-from-time", 1, 1, part_of_time, 0, PART(XY_A_TIME, 4)},
    {"seconds-from-time", 1, 1, part_of_time, 0, PART(XY_A_TIME, 5)},
    {"years-from-duration", 1, 1, part_of_time, 0, PART(XY_A_YEAR_MONTH_DURATION, 0)},
    {"months-from-duration", 1, 1, part_of_time, 0, PART(XY_A_YEAR_MONTH_DURATION, 1)},
    {"days-from-duration", 1, 1, part_of_time, 0, PART(XY_A_DAY_TIME_DURATION, 2)},
    {"hours-from-duration", 1, 1, part_of_time, 0, PART(XY_A_DAY_TIME_DURATION, 3)},
    {"minutes-from-duration", 1, 1, part_of_time, 0, PART(XY_A_DAY_TIME_DURATION, 4)},
    {"seconds-from-duration", 1, 1, part_of_time, 0, PART(XY_A_DAY_TIME_DURATION, 5)},
    {0},
};
