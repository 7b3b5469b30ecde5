/* Keeps the numbers short when trees are counted only in order to draw one. Exact counts have
 * digits in proportion to the trees' size, but exactly uniform draws of one size do not need them.
 *
 * A tree of n elements is given the weight x^n, with x chosen so that the sums of weights hardly
 * grow with n. The sums are kept in fixed point, rounded up. A sum is then a little more than its
 * parts, and a draw that lands in the excess is given up. So every tree of the size comes up with
 * the same chance, whatever x is: its weight over the rounded total. */
#pragma once

#include <flint/fmpz.h>
#include <stdint.h>

enum { XY_TOLL_PLACES = 32 };

/* When it is zeroed nothing is rounded, and weights are counts. */
typedef struct {
  unsigned places; /* bits after the point */
  ulong toll;      /* x, with XY_TOLL_PLACES. An XY_REST pays it for its first element */
} xy_rounding;

/* For weights that now gain `growth` bits with each element. It rounds only if the counts of the
 * largest size would be much the longer. */
xy_rounding xy_rounding_adjusted(xy_rounding rounding, double growth, uint32_t largest,
                                 unsigned places);

/* Each turns a sum, of members or of splits, into the family's weight. The empty sequence's is a
 * count. */
void xy_round_rest(xy_rounding rounding, fmpz_t sum, uint32_t size);
void xy_round_pair(xy_rounding rounding, fmpz_t sum);
