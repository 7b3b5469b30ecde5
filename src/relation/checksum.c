#include "relation/checksum.h"

enum { SHORTEST = 7, LONGEST = 34, SHORTEST_IBAN = 14 };

const char *const xy_checksum_names[] = {"IBAN", "Luhn", "GTIN", "ISBN", "ORCID", NULL};

static bool is_capital(char c) {
  return c >= 'A' && c <= 'Z';
}

static bool iban_digits(xy_text value, xy_check_digits *digits) {
  if (value.length < SHORTEST_IBAN || !is_capital(value.at[0]) || !is_capital(value.at[1]) ||
      !xy_is_digit(value.at[2]) || !xy_is_digit(value.at[3]))
    return false;
  unsigned rest = 0;
  for (size_t i = 4; i < value.length + 2; i++) {
    char c = value.at[i % value.length];
    if (xy_is_digit(c))
      rest = (10 * rest + (unsigned)(c - '0')) % 97;
    else if (is_capital(c))
      rest = (100 * rest + (unsigned)(c - 'A') + 10) % 97;
    else if (c != ' ')
      return false;
  }
  unsigned check = 98 - 100 * rest % 97;
  *digits = (xy_check_digits){2, 2, {(char)('0' + check / 10), (char)('0' + check % 10)}};
  return true;
}

/* What a digit adds to the sum. `place` counts from the right, the check digit's being 0. */
static unsigned weigh(xy_checksum checksum, unsigned digit, unsigned place) {
  switch (checksum) {
  case XY_LUHN:
    return place % 2 ? 2 * digit - (digit > 4 ? 9 : 0) : digit;
  case XY_GTIN:
    return place % 2 ? 3 * digit : digit;
  case XY_ISBN:
    return (place + 1) * digit;
  default:
    return (1U << place % 10) * digit; /* 2 to the 10th is 1, mod 11 */
  }
}

bool xy_check_digits_of(xy_checksum checksum, xy_text value, xy_check_digits *digits) {
  if (checksum == XY_IBAN)
    return iban_digits(value, digits);
  unsigned modulus = checksum >= XY_ISBN ? 11 : 10, sum = 0, place = 1;
  size_t last = value.length - 1;
  if (value.length == 0 ||
      !(xy_is_digit(value.at[last]) || (modulus == 11 && value.at[last] == 'X')))
    return false;
  for (size_t i = last; i-- > 0 && place <= LONGEST;) {
    if (xy_is_digit(value.at[i]))
      sum += weigh(checksum, (unsigned)(value.at[i] - '0'), place++);
    else if (value.at[i] != ' ' && value.at[i] != '-')
      break;
  }
  unsigned check = (modulus + (checksum == XY_ORCID) - sum % modulus) % modulus;
  *digits = (xy_check_digits){last, 1, {"0123456789X"[check]}};
  return place >= SHORTEST && place <= LONGEST;
}
