/* Check digits. Spaces and hyphens between the digits are passed over. */
#pragma once

#include "base/text.h"

typedef enum {
  XY_IBAN,  /* ISO 7064 mod 97-10, in the third and fourth places */
  XY_LUHN,  /* cards, and many national numbers */
  XY_GTIN,  /* EAN, UPC, GLN and ISBN-13 */
  XY_ISBN,  /* ISBN-10 and ISSN: weights that fall to 1, mod 11 */
  XY_ORCID, /* ISO 7064 mod 11-2; also ISNI */
  XY_CHECKSUMS
} xy_checksum;

/* Ends in NULL. */
extern const char *const xy_checksum_names[];

typedef struct {
  size_t offset, length;
  char text[2];
} xy_check_digits;

/* Where a value's check digits stand, and what they should be. A value may have words before its
 * number, as a URL does. False if it has no number of that shape. */
bool xy_check_digits_of(xy_checksum checksum, xy_text value, xy_check_digits *digits);

static inline bool xy_has_check_digits(xy_text value, const xy_check_digits *digits) {
  return memcmp(value.at + digits->offset, digits->text, digits->length) == 0;
}
