/* Tests a document's identity constraints. It holds their rows until the outermost scope ends. */
#pragma once

#include "constraint/breach.h"
#include "constraint/link.h"
#include "trace/trace.h"

typedef struct xy_identity_checker xy_identity_checker;

xy_identity_checker *xy_identity_checker_new(xy_pool *pool, const xy_schema *schema,
                                             const xy_link_listener *listener);
void xy_identity_checker_tolerate(xy_identity_checker *referee, xy_breaches *breaches);
bool xy_identity_checker_take(xy_identity_checker *referee, xy_step *step, xy_error *error);
void xy_identity_checker_take_stray(xy_identity_checker *referee, const xy_stray *stray);
