/* Summarizes the values of one leaf in bounded memory, so that its datatype can be inferred: which
 * of the candidate datatypes (`tests`) accept them all, and the values themselves while they are
 * few and short. */
#pragma once

#include "base/bag.h"
#include "datatype/datatype.h"

enum { XY_PROFILE_TESTS = 64 };

/* In how many documents something occurred. */
typedef struct {
  uint32_t documents, last;
} xy_spread;

typedef struct {
  xy_datatypes tests;
  bool wants_only_list;  /* once it is varied, every test counts as failed */
  uint64_t failed;       /* a bit for each test that a value failed, */
  uint64_t blank_failed; /* and for each that "" did, which may stand for a default */
  uint64_t count, blanks;
  xy_spread spread;
  bool is_padded; /* some value has white space at an end */
  bool is_varied; /* there are too many values to list, or one is too long */
  xy_bag values;  /* but for "" */
  XY_VECTOR(xy_spread) spreads;
} xy_profile;

/* Documents count from 1. */
void xy_profile_add(xy_profile *profile, xy_text value, uint32_t document, xy_buffer *scratch);

/* Can further values tell no more than their number? */
static inline bool xy_profile_is_settled(const xy_profile *profile) {
  return profile->is_varied &&
         (uint32_t)__builtin_popcountll(profile->failed) >= profile->tests.count;
}
