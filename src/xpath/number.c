#include "xpath/number.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { DIGITS = 36, WORD_DIGITS = 18 };

static xy_long power_of_ten(int exponent) {
  static const int64_t small[] = {1, 10, 100, 1000, 10000, 100000, 1000000, 10000000, 100000000};
  xy_long power = small[exponent % 8];
  for (int i = exponent / 8; i > 0; i--)
    power *= small[8];
  return power;
}

static bool fits(xy_long units) {
  const xy_long word = 1000000000000000000;
  return units < word * word && units > -word * word;
}

static bool multiply(xy_long a, xy_long b, xy_units *product) {
  xy_long whole;
  bool overflows = __builtin_mul_overflow(a, b, &whole);
  *product = whole;
  return !overflows && fits(whole);
}

static xy_exact trimmed(xy_exact number) {
  for (; number.scale > 0 && number.units % 10 == 0; number.scale--)
    number.units /= 10;
  return number;
}

static bool align(xy_exact *a, xy_exact *b) {
  if (a->scale == b->scale)
    return true;
  xy_exact *coarser = a->scale < b->scale ? a : b;
  int scale = XY_MAX(a->scale, b->scale), shift = scale - coarser->scale;
  coarser->scale = scale;
  return multiply(coarser->units, power_of_ten(shift), &coarser->units);
}

bool xy_exact_parse(xy_text text, xy_exact *number) {
  bool is_negative = xy_take(&text, '-'), has_digits = false, has_point = false;
  if (!is_negative)
    xy_take(&text, '+');
  *number = (xy_exact){0};
  for (const char *at = text.at; at < text.at + text.length; at++) {
    if (*at == '.' && !has_point) {
      has_point = true;
      continue;
    }
    number->units = number->units * 10 + (*at - '0');
    number->scale += has_point;
    has_digits = true;
    if (!xy_is_digit(*at) || !fits(number->units) || number->scale > DIGITS)
      return false;
  }
  number->units = is_negative ? -number->units : number->units;
  return has_digits;
}

bool xy_exact_of_real(double real, xy_exact *number) {
  char digits[32];
  for (int precision = 14; isfinite(real) && precision <= 16; precision++) {
    snprintf(digits, sizeof digits, "%.*e", precision, real);
    if (strtod(digits, NULL) != real)
      continue;
    const char *exponent = strchr(digits, 'e');
    xy_exact_parse((xy_text){digits, (size_t)(exponent - digits)}, number);
    int scale = number->scale - (int)strtol(exponent + 1, NULL, 10);
    *number = trimmed((xy_exact){number->units, XY_MAX(scale, 0)});
    return number->scale <= DIGITS && scale >= -DIGITS &&
           multiply(number->units, power_of_ten(XY_MAX(-scale, 0)), &number->units);
  }
  return false;
}

/* Writes the digits backwards from `end`, and returns their start. */
static char *write_digits(char *end, xy_long units, int fewest) {
  char *at = end;
  for (; units > UINT64_MAX; units /= 10)
    *--at = (char)('0' + units % 10);
  for (uint64_t rest = (uint64_t)units; rest > 0 || end - at < fewest; rest /= 10)
    *--at = (char)('0' + rest % 10);
  return at;
}

double xy_exact_real(xy_exact number) {
  const xy_long most_whole = (xy_long)1 << 53;
  if (number.units < most_whole && number.units > -most_whole && number.scale <= WORD_DIGITS)
    return (double)(int64_t)number.units / (double)(int64_t)power_of_ten(number.scale);
  char text[2 * DIGITS], *end = text + DIGITS + 4;
  snprintf(end, (size_t)(text + sizeof text - end), "e-%d", number.scale);
  double size = strtod(write_digits(end, number.units < 0 ? -number.units : number.units, 1), NULL);
  return number.units < 0 ? -size : size;
}

void xy_put_exact(xy_buffer *out, xy_exact number, int decimals) {
  char text[DIGITS + 4] = {0}, *end = text + sizeof text, *point = end - number.scale;
  char *start =
      write_digits(end, number.units < 0 ? -number.units : number.units, number.scale + 1);
  while (end > point && end[-1] == '0')
    end--;
  if (number.units < 0)
    xy_put_byte(out, '-');
  xy_put_bytes(out, start, (size_t)(point - start));
  if (end > point || decimals > 0)
    xy_put_byte(out, '.');
  xy_put_bytes(out, point, (size_t)(end - point));
  for (ptrdiff_t written = end - point; written < decimals; written++)
    xy_put_byte(out, '0');
}

int xy_exact_compare(xy_exact a, xy_exact b) {
  int larger = a.scale < b.scale ? (a.units > 0 ? 1 : -1) : (b.units > 0 ? -1 : 1);
  return align(&a, &b) ? (a.units > b.units) - (a.units < b.units) : larger;
}

bool xy_exact_add(xy_exact a, xy_exact b, xy_exact *sum) {
  if (!align(&a, &b))
    return false;
  *sum = (xy_exact){a.units + b.units, a.scale};
  return fits(sum->units);
}

bool xy_exact_multiply(xy_exact a, xy_exact b, xy_exact *product) {
  if (a.scale + b.scale > WORD_DIGITS) {
    a = trimmed(a);
    b = trimmed(b);
  }
  product->scale = a.scale + b.scale;
  return multiply(a.units, b.units, &product->units) && product->scale <= DIGITS;
}

bool xy_exact_divide_whole(xy_exact a, xy_exact b, xy_exact *quotient, xy_exact *remainder) {
  if (!align(&a, &b))
    return false;
  *quotient = (xy_exact){a.units / b.units, 0};
  *remainder = (xy_exact){a.units % b.units, a.scale};
  return true;
}

/* Long division, which goes on while there is a remainder and room. */
bool xy_exact_divide(xy_exact a, xy_exact b, xy_exact *quotient) {
  if (!align(&a, &b))
    return false;
  xy_long divisor = b.units < 0 ? -b.units : b.units, rest = a.units < 0 ? -a.units : a.units;
  *quotient = (xy_exact){rest / divisor, 0};
  for (rest %= divisor;
       rest > 0 && quotient->scale < XY_QUOTIENT_DECIMALS && fits(quotient->units * 10 + 10);
       quotient->scale++) {
    quotient->units = quotient->units * 10 + rest * 10 / divisor;
    rest = rest * 10 % divisor;
  }
  quotient->units += 2 * rest > divisor;
  quotient->units = (a.units < 0) != (b.units < 0) ? -quotient->units : quotient->units;
  return true;
}

static bool goes_up(xy_rounding_mode mode, xy_long floor, xy_long rest, xy_long unit) {
  bool is_negative = floor < 0;
  if (mode <= XY_TOWARDS_ZERO)
    return rest > 0 && (mode == XY_CEILING || (mode == XY_TOWARDS_ZERO && is_negative));
  if (2 * rest != unit)
    return 2 * rest > unit;
  return mode == XY_HALF_UP || (mode == XY_HALF_AWAY ? !is_negative : floor % 2 != 0);
}

xy_exact xy_exact_round(xy_exact number, int decimals, xy_rounding_mode mode) {
  if (decimals >= number.scale)
    return number;
  decimals = XY_MAX(decimals, number.scale - DIGITS - 1);
  xy_long unit = power_of_ten(number.scale - decimals), rest = number.units % unit;
  xy_long floor = number.units / unit - (rest < 0);
  floor += goes_up(mode, floor, rest < 0 ? rest + unit : rest, unit);
  return (xy_exact){floor * power_of_ten(XY_MAX(-decimals, 0)), XY_MAX(decimals, 0)};
}
