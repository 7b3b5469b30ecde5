/* Constructors of datatypes: built-in types, lists, unions and restrictions. Each result lives in
 * `pool`. */
#pragma once

#include "datatype/datatype.h"

/* The name may have the prefix "xs:". */
const xy_datatype *xy_datatype_builtin(xy_pool *pool, const char *name, xy_error *error);
const xy_datatype *xy_datatype_list(xy_pool *pool, const xy_datatype *item, xy_error *error);
/* Keeps `members` without copying it. It must not be empty. */
const xy_datatype *xy_datatype_union(xy_pool *pool, xy_datatypes members);
/* Applies the facets that a description has. If it has none, the result is `base`. */
const xy_datatype *xy_datatype_restrict(xy_pool *pool, const xy_datatype *base,
                                        const json_t *description, xy_escapes *escapes,
                                        xy_error *error);

/* A copy, with a workspace of its own, to add facets to. */
xy_datatype *xy_datatype_copy(xy_pool *pool, const xy_datatype *type);
/* Adds a bound: a lower one if `side` is 1, and an upper one if -1. False when the text is no value
 * of the type's kind, but the bound is added even then. */
bool xy_datatype_bound(xy_pool *pool, xy_datatype *type, int side, bool is_inclusive, xy_text text);
