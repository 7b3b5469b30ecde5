#include "datatype/decimal.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

bool xy_take(xy_text *rest, char wanted) {
  bool is_there = rest->length > 0 && rest->at[0] == wanted;
  *rest = xy_text_after(*rest, is_there);
  return is_there;
}

xy_text xy_take_digits(xy_text *rest) {
  xy_text digits = {rest->at, 0};
  while (digits.length < rest->length && xy_is_digit(rest->at[digits.length]))
    digits.length++;
  *rest = xy_text_after(*rest, digits.length);
  return digits;
}

bool xy_take_fraction(xy_text *rest, xy_text *fraction) {
  *fraction = XY_TEXT("");
  if (!xy_take(rest, '.'))
    return true;
  *fraction = xy_take_digits(rest);
  bool has_digits = fraction->length > 0;
  while (fraction->length > 0 && fraction->at[fraction->length - 1] == '0')
    fraction->length--;
  return has_digits;
}

static bool take_sign(xy_text *rest) {
  return !xy_take(rest, '+') && xy_take(rest, '-');
}

static bool take_decimal(xy_text *rest, xy_decimal *decimal) {
  bool is_negative = take_sign(rest);
  decimal->whole = xy_take_digits(rest);
  bool has_digits = decimal->whole.length > 0 ||
                    (rest->length > 1 && rest->at[0] == '.' && xy_is_digit(rest->at[1]));
  xy_take_fraction(rest, &decimal->fraction);
  while (xy_take(&decimal->whole, '0'))
    continue;
  decimal->is_negative = is_negative && decimal->whole.length + decimal->fraction.length > 0;
  return has_digits;
}

bool xy_decimal_parse(xy_text text, xy_decimal *decimal) {
  return take_decimal(&text, decimal) && text.length == 0;
}

int xy_decimal_compare(const xy_decimal *a, const xy_decimal *b) {
  if (a->is_negative != b->is_negative)
    return a->is_negative ? -1 : 1;
  int order = (a->whole.length > b->whole.length) - (a->whole.length < b->whole.length);
  order = order ? order : xy_text_compare(a->whole, b->whole);
  order = order ? order : xy_text_compare(a->fraction, b->fraction);
  return ((order > 0) - (order < 0)) * (a->is_negative ? -1 : 1);
}

static ptrdiff_t digit_count(const xy_decimal *decimal) {
  return (ptrdiff_t)(decimal->whole.length + decimal->fraction.length);
}

/* Place 0 is the first stored digit. Places outside the stored digits are '0'. */
static char digit_at(const xy_decimal *decimal, ptrdiff_t place) {
  ptrdiff_t point = (ptrdiff_t)decimal->whole.length;
  if (place < 0 || place >= digit_count(decimal))
    return '0';
  return *(place < point ? &decimal->whole.at[place] : &decimal->fraction.at[place - point]);
}

static ptrdiff_t first_significant(const xy_decimal *decimal) {
  ptrdiff_t place = 0;
  while (place < digit_count(decimal) && digit_at(decimal, place) == '0')
    place++;
  return place;
}

void xy_decimal_put(xy_buffer *out, const xy_decimal *decimal, int shift) {
  ptrdiff_t point = digit_count(decimal) ? (ptrdiff_t)decimal->whole.length + shift : 0;
  ptrdiff_t end = digit_count(decimal);
  while (end > 0 && digit_at(decimal, end - 1) == '0')
    end--;
  if (decimal->is_negative)
    xy_put_byte(out, '-');
  for (ptrdiff_t at = XY_MIN(first_significant(decimal), point - 1); at < XY_MAX(end, point);
       at++) {
    if (at == point)
      xy_put_byte(out, '.');
    xy_put_byte(out, digit_at(decimal, at));
  }
}

/* The text for strtod has no decimal point, since that character depends on the locale. */
static double round_decimal(const xy_decimal *decimal, int64_t exponent, bool is_single) {
  enum { DECISIVE = 780 }; /* later digits only break a tie */
  char text[DECISIVE + 32] = {decimal->is_negative ? '-' : '+', '0'};
  size_t length = 2;
  ptrdiff_t place = first_significant(decimal);
  for (; place < digit_count(decimal) && length < DECISIVE; place++)
    text[length++] = digit_at(decimal, place);
  exponent += (ptrdiff_t)decimal->whole.length - place - 1;
  while (place < digit_count(decimal) && digit_at(decimal, place) == '0')
    place++;
  snprintf(text + length, sizeof text - length, "%de%lld", place < digit_count(decimal),
           (long long)exponent);
  return is_single ? strtof(text, NULL) : strtod(text, NULL);
}

static bool parse_special(xy_text text, double *real) {
  bool is_negative = xy_take(&text, '-'), is_infinite = xy_text_equal(text, XY_TEXT("INF"));
  if (real)
    *real = !is_infinite ? NAN : is_negative ? -INFINITY : INFINITY;
  return is_infinite || (!is_negative && xy_text_equal(text, XY_TEXT("NaN")));
}

bool xy_real_parse(xy_text text, bool is_single, double *real) {
  xy_decimal mantissa;
  xy_text rest = text;
  if (!take_decimal(&rest, &mantissa))
    return parse_special(text, real);
  int64_t exponent = 0;
  if (xy_take(&rest, 'E') || xy_take(&rest, 'e')) {
    int sign = take_sign(&rest) ? -1 : 1;
    xy_text digits = xy_take_digits(&rest);
    if (digits.length == 0)
      return false;
    for (size_t i = 0; i < digits.length; i++)
      exponent = XY_MIN(exponent, INT32_MAX) * 10 + (digits.at[i] - '0');
    exponent *= sign;
  }
  if (real)
    *real = round_decimal(&mantissa, exponent, is_single);
  return rest.length == 0;
}

typedef struct {
  char text[40];
  xy_decimal mantissa;
  int exponent;
} scientific;

static void shorten(scientific *s, double real, bool is_single) {
  for (int places = 0; places <= 16; places++) {
    snprintf(s->text, sizeof s->text, "%.*e", places, fabs(real));
    const char *mark = strchr(s->text, 'e');
    s->exponent = (int)strtol(mark + 1, NULL, 10);
    s->mantissa = (xy_decimal){real < 0, {s->text, real != 0}, {mark - places, (size_t)places}};
    if (round_decimal(&s->mantissa, s->exponent, is_single) == real)
      return;
  }
}

void xy_put_real(xy_buffer *out, double real, bool is_single) {
  scientific s;
  shorten(&s, real, is_single);
  bool is_extreme = s.exponent < -6 || s.exponent > 14;
  xy_decimal_put(out, &s.mantissa, is_extreme ? 0 : s.exponent);
  if (is_extreme)
    xy_put_format(out, "E%d", s.exponent);
}

void xy_put_real_shifted(xy_buffer *out, double real, bool is_single, int shift) {
  scientific s;
  shorten(&s, real, is_single);
  xy_decimal_put(out, &s.mantissa, s.exponent + shift);
}
