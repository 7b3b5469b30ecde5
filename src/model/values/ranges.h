/* Cuts the numbers of one slot of a form (form.h) into ranges of about equal count, so that numbers
 * drawn from them follow the distribution. */
#pragma once

#include "model/values/secrecy.h"

typedef struct {
  uint64_t number, count;
  xy_indices subjects;
} xy_point;

typedef struct {
  XY_VECTOR(xy_point) points; /* each number once */
  bool is_moment;
  bool is_identifier; /* its numbers name something, and a narrow range would let them be guessed */
  uint64_t ceiling;   /* the largest number that the slot can spell */
} xy_slot_numbers;

typedef struct {
  uint64_t low, high, step, count;
} xy_number_range;

typedef XY_VECTOR(xy_number_range) xy_number_ranges;

/* Sorts the points. Under a secrecy that hides rare values, a range ends on round numbers that are
 * not among them. Each range then has enough subjects, and so have the numbers from each end of the
 * whole outwards; with too few in all there is no range. */
xy_number_ranges xy_ranges_of(xy_pool *pool, xy_slot_numbers *numbers, const xy_secrecy *secrecy);
