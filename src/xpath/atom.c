#include "xpath/atom.h"

#include <math.h>
#include <stdlib.h>

#include "datatype/calendar.h"

const char *const xy_atom_type_names[] = {
    "node",   "untypedAtomic", "string", "boolean",  "integer",         "decimal",
    "double", "date",          "time",   "dateTime", "dayTimeDuration", "yearMonthDuration",
    NULL};

enum { YEAR, MONTH, DAY, HOUR, MINUTE, SECOND, MOST_FRACTION_DIGITS = 12 };

static const char *layout_of(unsigned type) {
  return type == XY_A_DATE ? "YYYY-MM-DD" : type == XY_A_TIME ? "hh:mm:ss" : "YYYY-MM-DDThh:mm:ss";
}

static int zone_seconds(xy_atom instant) {
  return instant.zone == XY_NO_ZONE ? 0 : 60 * instant.zone;
}

static int64_t local_seconds(xy_atom instant) {
  return (int64_t)xy_exact_round(xy_exact_of(instant), 0, XY_FLOOR).units + zone_seconds(instant);
}

static int64_t time_of_day(int64_t seconds) {
  return (seconds % XY_DAY_SECONDS + XY_DAY_SECONDS) % XY_DAY_SECONDS;
}

static xy_atom moved_by(xy_atom instant, int64_t seconds) {
  xy_exact sum = xy_exact_of(instant);
  xy_exact_add(sum, (xy_exact){seconds, 0}, &sum);
  instant.units = sum.units;
  return instant;
}

void xy_instant_fields(xy_atom instant, int64_t fields[6]) {
  int64_t seconds = local_seconds(instant), time = time_of_day(seconds);
  int64_t day = (seconds - time) / XY_DAY_SECONDS, year = day * 400 / 146097 + 1;
  unsigned month = 12;
  while (year > 0 && xy_day_number(year, 1, 1) > day)
    year--;
  year = XY_MAX(year, 0);
  while (month > 1 && xy_day_number(year, month, 1) > day)
    month--;
  int64_t all[] = {year,        month,          day - xy_day_number(year, month, 1) + 1,
                   time / 3600, time / 60 % 60, time % 60};
  memcpy(fields, all, sizeof all);
}

xy_atom xy_add_months(xy_atom instant, int64_t months) {
  int64_t fields[6];
  xy_instant_fields(instant, fields);
  int64_t total = XY_MAX(12 * fields[YEAR] + fields[MONTH] - 1 + months, 0), year = total / 12;
  unsigned month = (unsigned)(total % 12) + 1, day = (unsigned)fields[DAY];
  int64_t days = xy_day_number(year, month, XY_MIN(day, xy_days_in_month(year, month))) -
                 xy_day_number(fields[YEAR], (unsigned)fields[MONTH], day);
  return moved_by(instant, days * XY_DAY_SECONDS);
}

/* The point and the digits after it, if the size of the number has any. */
static void put_fraction(xy_buffer *out, xy_exact size) {
  xy_exact fraction = size;
  xy_exact_add(size, xy_exact_negate(xy_exact_round(size, 0, XY_FLOOR)), &fraction);
  size_t start = out->length;
  xy_put_exact(out, fraction, 0);
  xy_splice(out, start, start + 1, XY_TEXT(""));
}

static void put_instant(xy_buffer *out, xy_atom instant) {
  int64_t f[6];
  xy_instant_fields(instant, f);
  if (instant.type != XY_A_TIME)
    xy_put_format(out, "%04lld-%02d-%02d%s", (long long)f[YEAR], (int)f[MONTH], (int)f[DAY],
                  instant.type == XY_A_DATE ? "" : "T");
  if (instant.type != XY_A_DATE) {
    xy_put_format(out, "%02d:%02d:%02d", (int)f[HOUR], (int)f[MINUTE], (int)f[SECOND]);
    put_fraction(out, xy_exact_of(instant));
  }
  if (instant.zone == 0)
    xy_put_byte(out, 'Z');
  else if (instant.zone != XY_NO_ZONE)
    xy_put_format(out, "%c%02d:%02d", instant.zone < 0 ? '-' : '+', abs(instant.zone) / 60,
                  abs(instant.zone) % 60);
}

static void put_duration(xy_buffer *out, xy_atom atom) {
  xy_exact size = atom.units < 0 ? xy_exact_negate(xy_exact_of(atom)) : xy_exact_of(atom);
  xy_buffer fraction = {.pool = out->pool};
  put_fraction(&fraction, size);
  xy_duration duration = {
      atom.units < 0, .fraction = xy_text_after(xy_buffer_text(&fraction), fraction.length > 0)};
  *(atom.type == XY_A_YEAR_MONTH_DURATION ? &duration.months : &duration.seconds) =
      xy_exact_round(size, 0, XY_FLOOR).units;
  if (atom.type == XY_A_YEAR_MONTH_DURATION && atom.units == 0)
    xy_put_string(out, "P0M");
  else
    xy_put_duration(out, &duration);
  xy_release(fraction.at);
}

static void put_double(xy_buffer *out, double real, bool is_version_1) {
  double size = fabs(real);
  if (isnan(real)) {
    xy_put_string(out, "NaN");
  } else if (isinf(real) || real == 0) {
    xy_put_string(out, signbit(real) && (real != 0 || !is_version_1) ? "-" : "");
    xy_put_string(out, real == 0 ? "0" : is_version_1 ? "Infinity" : "INF");
  } else if (is_version_1 || (size >= 1e-6 && size < 1e6)) {
    xy_put_real_shifted(out, real, false, 0);
  } else {
    int exponent = (int)floor(log10(size));
    size_t start = out->length;
    xy_put_real_shifted(out, real, false, -exponent);
    xy_put_format(out, "%sE%d", memchr(out->at + start, '.', out->length - start) ? "" : ".0",
                  exponent);
  }
}

void xy_put_atom(xy_buffer *out, xy_atom atom, bool is_version_1) {
  if (xy_is_textual(atom))
    xy_put(out, atom.text);
  else if (atom.type == XY_A_BOOLEAN)
    xy_put_string(out, atom.truth ? "true" : "false");
  else if (xy_is_exact(atom))
    xy_put_exact(out, xy_exact_of(atom), 0);
  else if (atom.type == XY_A_DOUBLE)
    put_double(out, atom.real, is_version_1);
  else if (xy_is_instant(atom))
    put_instant(out, atom);
  else
    put_duration(out, atom);
}

/* Years and durations are kept small enough that their seconds fit in 64 bits. */
static bool with_fraction(xy_long whole, xy_text digits, xy_atom_type type, xy_atom *atom) {
  const xy_long most = (xy_long)1 << 53;
  if (whole >= most || whole <= -most)
    return false;
  xy_exact number = {whole, 0};
  for (; number.scale < (int)XY_MIN(digits.length, MOST_FRACTION_DIGITS); number.scale++)
    number.units = number.units * 10 + (digits.at[number.scale] - '0');
  *atom = xy_exact_atom(type, number);
  return true;
}

static bool parse_instant(xy_text text, xy_atom_type type, xy_atom *atom) {
  xy_instant instant;
  if (!xy_instant_parse(layout_of(type), text, &instant) ||
      !with_fraction(instant.seconds, instant.fraction, type, atom))
    return false;
  atom->zone = (int16_t)(instant.has_zone ? instant.zone / 60 : XY_NO_ZONE);
  return true;
}

static bool parse_duration(xy_text text, xy_atom_type type, xy_atom *atom) {
  xy_duration own;
  bool is_months = type == XY_A_YEAR_MONTH_DURATION;
  if (!xy_duration_parse(text, &own) || (is_months ? own.seconds : own.months) != 0 ||
      !with_fraction(is_months ? own.months : own.seconds, own.fraction, type, atom))
    return false;
  atom->units = own.is_negative ? -atom->units : atom->units;
  return true;
}

static bool parse(xy_text text, xy_atom_type type, xy_atom *atom) {
  xy_exact number;
  bool is_decimal = type >= XY_AN_INTEGER && type <= XY_A_DOUBLE && xy_exact_parse(text, &number);
  switch (type) {
  case XY_A_BOOLEAN:
    *atom =
        xy_boolean_atom(xy_text_equal(text, XY_TEXT("true")) || xy_text_equal(text, XY_TEXT("1")));
    return atom->truth || xy_text_equal(text, XY_TEXT("false")) ||
           xy_text_equal(text, XY_TEXT("0"));
  case XY_AN_INTEGER:
  case XY_A_DECIMAL:
    *atom = is_decimal ? xy_exact_atom(type, number) : *atom;
    return is_decimal && (type == XY_A_DECIMAL || !memchr(text.at, '.', text.length));
  case XY_A_DOUBLE:
    *atom = xy_double_atom(is_decimal ? xy_exact_real(number) : 0);
    return atom->real != 0 || xy_real_parse(text, false, &atom->real);
  case XY_A_DAY_TIME_DURATION:
  case XY_A_YEAR_MONTH_DURATION:
    return parse_duration(text, type, atom);
  default:
    return parse_instant(text, type, atom);
  }
}

static bool cast_number(xy_atom *atom, xy_atom_type type) {
  *atom = atom->type == XY_A_BOOLEAN ? xy_integer_atom(atom->truth) : *atom;
  xy_exact number = xy_exact_of(*atom);
  if (type == XY_A_DOUBLE)
    *atom = xy_double_atom(xy_real_of(*atom));
  else if (type == XY_A_BOOLEAN)
    *atom = xy_boolean_atom(fabs(xy_real_of(*atom)) > 0);
  else if (type > XY_A_DOUBLE ||
           (atom->type == XY_A_DOUBLE && !xy_exact_of_real(atom->real, &number)))
    return false;
  else
    *atom = xy_exact_atom(type, type == XY_A_DECIMAL ? number
                                                     : xy_exact_round(number, 0, XY_TOWARDS_ZERO));
  return true;
}

static bool cast_instant(xy_atom *atom, xy_atom_type type) {
  int64_t seconds = local_seconds(*atom), midnight = seconds - time_of_day(seconds);
  if (atom->type == XY_A_DATE_TIME && type == XY_A_DATE)
    *atom = (xy_atom){.zone = atom->zone, .units = midnight - zone_seconds(*atom)};
  else if (atom->type == XY_A_DATE_TIME && type == XY_A_TIME)
    *atom = moved_by(*atom, xy_day_number(1972, 1, 1) * XY_DAY_SECONDS - midnight);
  else if (atom->type != XY_A_DATE || type != XY_A_DATE_TIME)
    return false;
  atom->type = (unsigned char)type;
  return true;
}

bool xy_atom_cast(xy_atom *atom, xy_atom_type type) {
  xy_atom result = *atom;
  bool ok = atom->type == type          ? true
            : xy_is_textual(*atom)      ? parse(xy_text_trim(atom->text), type, &result)
            : atom->type <= XY_A_DOUBLE ? cast_number(&result, type)
                                        : xy_is_instant(*atom) && cast_instant(&result, type);
  *atom = ok ? result : *atom;
  return ok;
}

xy_atom xy_atom_number(xy_atom atom, bool is_exact) {
  if (is_exact && (xy_is_numeric(atom) || xy_atom_cast(&atom, XY_A_DECIMAL)))
    return atom;
  return xy_atom_cast(&atom, XY_A_DOUBLE) ? atom : xy_double_atom(NAN);
}

int xy_atom_compare(xy_atom a, xy_atom b) {
  if (xy_is_textual(a) && xy_is_textual(b)) {
    int order = xy_text_compare(a.text, b.text);
    return (order > 0) - (order < 0);
  }
  if (xy_is_numeric(a) && xy_is_numeric(b) && !(xy_is_exact(a) && xy_is_exact(b))) {
    double x = xy_real_of(a), y = xy_real_of(b);
    return isunordered(x, y) ? XY_UNORDERED : (x > y) - (x < y);
  }
  if (a.type != b.type && !(xy_is_exact(a) && xy_is_exact(b)))
    return XY_INCOMPARABLE;
  return a.type == XY_A_BOOLEAN ? a.truth - b.truth
                                : xy_exact_compare(xy_exact_of(a), xy_exact_of(b));
}
