/* Makes two choices once for each datatype: the prefix of the QNames that xylem generates, and the
 * role (ID, IDREF and so on: see datatype/role.h) of its values. Each takes the first candidate
 * that leaves the type some values. */
#pragma once

#include "datatype/datatype.h"

/* A QName is written without a prefix, unless its pattern needs one, as "p:.+" does. Returns the
 * type, or a copy with `prefix` set: to a key of `namespaces` if one fits, else to a new prefix
 * that it adds to them, and failing that to "xml". */
const xy_datatype *xy_datatype_settle_prefix(xy_pool *pool, const xy_datatype *type,
                                             json_t *namespaces, xy_escapes *escapes);
/* For a type that mixes roles: a copy that generates only one. It is the first that has values
 * among no role, ID, ENTITY and IDREF. If none has, returns the type. */
const xy_datatype *xy_datatype_settle_role(xy_pool *pool, const xy_datatype *type,
                                           xy_escapes *escapes);
