/* Two choices that are made once for a datatype, by trying which of them leaves it any values: the
 * prefix of its QNames, and the role of its names (see datatype/role.h). */
#pragma once

#include "datatype/datatype.h"

/* A QName is written without a prefix, unless its patterns demand one. Returns the type, or if it
 * needs a prefix a copy that has one: a key of `namespaces` where any will do, and else one that
 * this adds to them. */
const xy_datatype *xy_datatype_settle_prefix(xy_pool *pool, const xy_datatype *type,
                                             json_t *namespaces, xy_escapes *escapes);
/* For a type that mixes roles: a copy that writes the least demanding one that it has values of. */
const xy_datatype *xy_datatype_settle_role(xy_pool *pool, const xy_datatype *type,
                                           xy_escapes *escapes);
