/* Collects the constraint violations (breaches) of one document, so that checking can go on past
 * the first. All are counted, and those on the earliest lines are kept. */
#pragma once

#include "base/buffer.h"
#include "base/limits.h"

typedef struct {
  int line;
  xy_error error;
} xy_breach;

/* Set the first three. */
typedef struct {
  xy_pool *pool;
  uint32_t most;    /* to keep */
  bool are_allowed; /* they do not make the document fail */
  uint64_t count;
  bool are_all;                  /* the document was read to its end */
  XY_VECTOR(xy_breach) earliest; /* by line */
} xy_breaches;

/* Records a breach and returns true, to go on. Returns false when `breaches` is NULL: the caller
 * then fails with the error. */
bool xy_tolerate(xy_breaches *breaches, int line, const xy_error *error);
