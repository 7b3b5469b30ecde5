/* Which leaves an identity constraint might take as fields, going by names alone. */
#pragma once

#include "constraint/constraints.h"

typedef enum { XY_NO_FIELD, XY_KEY_FIELD, XY_KEYREF_FIELD } xy_field_use;

/* XY_KEYREF_FIELD if any keyref might, and else XY_KEY_FIELD if any key or unique might. */
xy_field_use xy_field_use_of(const xy_schema *schema, xy_leaf_id leaf);
/* Might a key, an inclusion or an identity constraint have a say in its value? */
bool xy_is_constrained(const xy_constraints *constraints, xy_leaf_id leaf);
/* Might an element of this name be a row of an identity constraint, or one of its fields? */
bool xy_may_be_selected(const xy_schema *schema, uint32_t label);
