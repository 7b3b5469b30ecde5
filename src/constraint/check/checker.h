/* Tests the constraints on a document's values, the schema's identities included. It holds the
 * values of keys and inclusions until the document ends. */
#pragma once

#include "constraint/breach.h"
#include "constraint/constraints.h"
#include "constraint/link.h"
#include "trace/trace.h"

typedef struct xy_checker xy_checker;

/* NULL when there is nothing to test. */
xy_checker *xy_checker_new(xy_pool *pool, xy_constraints *constraints);
xy_sink xy_checker_sink(xy_checker *checker);

/* Makes it record each violation in `breaches` and go on, so that its sink never fails. */
void xy_checker_tolerate(xy_checker *checker, xy_breaches *breaches);

/* Makes it report each document's link statistics (link.h), by the document's end. */
void xy_checker_listen(xy_checker *checker, void (*on_link)(void *self, const xy_link *link),
                       void *self);
