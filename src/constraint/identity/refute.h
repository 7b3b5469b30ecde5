/* Proves, where counting is enough, that no document meets an identity constraint: every
 * document has one of its scopes, and every such scope has more rows than its fields have
 * values. An example is a required element with three or more children that must differ in a
 * boolean attribute. */
#pragma once

#include "schema/schema.h"

/* Fails, with an XY_INVALID error that names the identity, when it has a proof for the documents
 * whose root has one of these types. */
bool xy_identities_may_hold(xy_schema *schema, const xy_indices *roots, xy_error *error);
