/* Parses, compares and writes decimals of any size, and XSD's floats and doubles. A decimal is not
 * converted to binary: it points to the digits in its text. */
#pragma once

#include "base/buffer.h"

/* Without leading and trailing zeros: 007.50 is {"7", "5"}. Zero has no digits, and is never
 * negative. */
typedef struct {
  bool is_negative;
  xy_text whole, fraction;
} xy_decimal;

/* The xy_take functions advance `rest` past what they read. */
bool xy_take(xy_text *rest, char wanted);
xy_text xy_take_digits(xy_text *rest);
/* The digits after a point, less trailing zeros. False when a point has no digit after it. */
bool xy_take_fraction(xy_text *rest, xy_text *fraction);

bool xy_decimal_parse(xy_text text, xy_decimal *decimal);
/* -1, 0 or 1. */
int xy_decimal_compare(const xy_decimal *a, const xy_decimal *b);
/* The canonical spelling of the number times ten to the power of `shift`. */
void xy_decimal_put(xy_buffer *out, const xy_decimal *decimal, int shift);

/* Reads XSD's float or double. With `real` NULL it checks the spelling alone. */
bool xy_real_parse(xy_text text, bool is_single, double *real);
/* Both write a finite number in the fewest digits that read back as it. The first uses an exponent
 * if the number is very large or small. The second never does, and multiplies by ten to the power
 * of `shift`. */
void xy_put_real(xy_buffer *out, double real, bool is_single);
void xy_put_real_shifted(xy_buffer *out, double real, bool is_single, int shift);
