/* Exact decimals of up to 36 digits, so that 0.1 + 0.2 is 0.3 and money adds up. Each operation
 * returns false if its result would need more, and the caller then turns to doubles. */
#pragma once

#include "datatype/datetime.h"

typedef xy_long xy_units __attribute__((aligned(8)));

/* The number units / 10^scale. 12.50 may be {1250, 2} or {125, 1}. */
typedef struct {
  xy_units units;
  int scale;
} xy_exact;

/* A quotient has so many decimals, if it does not end sooner. */
enum { XY_QUOTIENT_DECIMALS = 18 };

/* As XSD spells a decimal. The scale is the number of decimals in the text. */
bool xy_exact_parse(xy_text text, xy_exact *number);
/* The decimal that is shortest among those that read back as the double. */
bool xy_exact_of_real(double real, xy_exact *number);
double xy_exact_real(xy_exact number);
/* With no more decimals than it needs, but at least `decimals`. */
void xy_put_exact(xy_buffer *out, xy_exact number, int decimals);

int xy_exact_compare(xy_exact a, xy_exact b);
bool xy_exact_add(xy_exact a, xy_exact b, xy_exact *sum);
bool xy_exact_multiply(xy_exact a, xy_exact b, xy_exact *product);
/* These two need a divisor other than 0. The second rounds towards 0. */
bool xy_exact_divide(xy_exact a, xy_exact b, xy_exact *quotient);
bool xy_exact_divide_whole(xy_exact a, xy_exact b, xy_exact *quotient, xy_exact *remainder);

typedef enum {
  XY_FLOOR,
  XY_CEILING,
  XY_TOWARDS_ZERO,
  XY_HALF_UP, /* -2.5 gives -2 */
  XY_HALF_AWAY,
  XY_HALF_EVEN,
} xy_rounding_mode;

/* `decimals` may be negative: -2 rounds to hundreds. */
xy_exact xy_exact_round(xy_exact number, int decimals, xy_rounding_mode mode);

static inline xy_exact xy_exact_negate(xy_exact number) {
  return (xy_exact){-number.units, number.scale};
}
