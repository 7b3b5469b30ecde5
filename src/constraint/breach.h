/* Collects the constraint violations (breaches) of one document, so that checking can go on past
 * the first. All are counted, and those on the earliest lines are kept. */
#pragma once

#include "base/buffer.h"
#include "base/limits.h"

typedef struct {
  int line;
  xy_error error;
} xy_breach;

typedef struct {
  uint64_t count;
  bool are_all;                               /* the document was read to its end */
  xy_breach earliest[XY_MAX_LISTED_BREACHES]; /* by line */
} xy_breaches;

static inline uint32_t xy_breaches_listed(const xy_breaches *breaches) {
  return (uint32_t)XY_MIN(breaches->count, XY_MAX_LISTED_BREACHES);
}

/* Records a breach and returns true, to go on. Returns false when `breaches` is NULL: the caller
 * then fails with the error. */
bool xy_tolerate(xy_breaches *breaches, int line, const xy_error *error);
