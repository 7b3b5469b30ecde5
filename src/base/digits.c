#include "base/digits.h"

const char xy_digit_pairs[201] = "00010203040506070809101112131415161718192021222324"
                                 "25262728293031323334353637383940414243444546474849"
                                 "50515253545556575859606162636465666768697071727374"
                                 "75767778798081828384858687888990919293949596979899";

_Static_assert(XY_MOST_DIGITS + 3 <= (int)XY_PADDING, "a number needs no room but the padding");

char *xy_write_long_number(char *at, uint64_t number, unsigned width) {
  at = xy_write_number(at, number / 10000, width - XY_MIN(width, 4));
  xy_write_two_digits(at, (uint32_t)(number % 10000) / 100);
  xy_write_two_digits(at + 2, (uint32_t)(number % 100));
  return at + 4;
}

char *xy_write_decimal(char *at, uint64_t number, unsigned whole, unsigned decimals) {
  uint64_t unit = 1;
  for (unsigned i = 0; i < decimals; i++)
    unit = xy_product(unit, 10);
  at = xy_write_number(at, number / unit, whole);
  *at = '.';
  return decimals ? xy_write_number(at + 1, number % unit, decimals) : at;
}
