/* Checks a document's XSD identity constraints (xs:key, xs:unique, xs:keyref) as it is read. It
 * keeps their rows (rows.h) until the outermost scope ends. */
#pragma once

#include "constraint/breach.h"
#include "constraint/link.h"
#include "trace/trace.h"

typedef struct xy_identity_checker xy_identity_checker;

xy_identity_checker *xy_identity_checker_new(xy_pool *pool, const xy_schema *schema,
                                             const xy_link_listener *listener);
/* Makes it record each violation in `breaches` and go on, instead of failing. */
void xy_identity_checker_tolerate(xy_identity_checker *checker, xy_breaches *breaches);
bool xy_identity_checker_take(xy_identity_checker *checker, xy_step *step, xy_error *error);
void xy_identity_checker_take_stray(xy_identity_checker *checker, const xy_stray *stray);
