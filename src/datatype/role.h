/* The role of a value is whether it is an ID, an IDREF, an ENTITY or none of them.
 *
 * In a union, the first member that accepts a value decides its role: in a union of integer and
 * IDREF, "7" has none and "a7" is an IDREF. xylem reads all the roles of a type, but generates only
 * that of its `base`, because it counts a skeleton's IDs and references before it draws values. */
#pragma once

#include "datatype/datatype.h"

enum { XY_LINKING_ROLES = 1 << XY_ID | 1 << XY_IDREF };

/* The role of the values that xylem generates for a type. XY_OTHER_BASE stands for no role. */
static inline xy_base xy_role_written(const xy_datatype *type) {
  return type->base < XY_ID ? XY_OTHER_BASE : type->base;
}

static inline bool xy_may_have_role(const xy_datatype *type, xy_base role) {
  return type->roles >> role & 1;
}

static inline bool xy_mixes_roles(const xy_datatype *type) {
  return type->roles & (type->roles - 1);
}

/* Iterates over the words of a value, which must be normalized and valid. */
typedef struct {
  const xy_datatype *type;
  xy_text rest;
} xy_role_reader;

/* Takes the next word and its role. False when none is left. */
bool xy_next_role(xy_role_reader *reader, xy_text *word, xy_base *role);

/* Could `earlier`, a member of the union `type`, accept a value meant for a later member and give
 * it a role other than xy_role_written(type)? */
static inline bool xy_may_usurp(const xy_datatype *type, const xy_datatype *earlier) {
  return earlier->roles != 1U << xy_role_written(type);
}
/* Has each word of a valid value the role xy_role_written(type)? `error` may be NULL. */
bool xy_keeps_role(const xy_datatype *type, xy_text value, xy_error *error);
