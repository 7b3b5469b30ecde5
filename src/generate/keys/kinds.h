/* Has each IDREF, and each leaf under a `subset`, a key of a kind that its like named in the
 * corpus?
 *
 * An XMark skeleton with bidders and items but no people is valid, since a bidder may name any ID.
 * But it makes no sense, so the generator draws another. (A keyref's keys depend on its scope, so
 * identity/keyref.c sees to those.) */
#pragma once

#include "generate/keys/pick.h"
#include "generate/skeleton/skeleton.h"

typedef struct xy_kind_test xy_kind_test;

xy_kind_test *xy_kind_test_new(const xy_chain *chain);
/* Tests a finished skeleton. One whose elements were given passes. */
bool xy_lacks_kind_of_key(xy_kind_test *test, const xy_skeleton *skeleton);

/* The habits of one of the chain's sources, if the test applies to it; else NULL. */
const xy_key_habits *xy_tested_habits(xy_kind_test *test, uint32_t source);
