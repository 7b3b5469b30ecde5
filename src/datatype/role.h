/* An ID, an IDREF or an ENTITY is a name with a role in the document. In a union, the member that
 * takes a value decides its role, so one type can mix several. A skeleton is counted before it has
 * values, so xylem reads all the roles of a type but writes only one: that of its `base`. */
#pragma once

#include "datatype/datatype.h"

enum { XY_LINKING_ROLES = 1 << XY_ID | 1 << XY_IDREF };

/* XY_OTHER_BASE stands for no role. */
static inline xy_base xy_role_written(const xy_datatype *type) {
  return type->base < XY_ID ? XY_OTHER_BASE : type->base;
}

static inline bool xy_may_have_role(const xy_datatype *type, xy_base role) {
  return type->roles >> role & 1;
}

static inline bool xy_mixes_roles(const xy_datatype *type) {
  return type->roles & (type->roles - 1);
}

/* The words of a value that is normalized and valid. */
typedef struct {
  const xy_datatype *type;
  xy_text rest;
} xy_role_reader;

/* Takes the next word and its role. False when none is left. */
bool xy_next_role(xy_role_reader *roll, xy_text *word, xy_base *role);

/* Would the earlier member of a union give some values another role than the union writes? */
static inline bool xy_may_usurp(const xy_datatype *type, const xy_datatype *earlier) {
  return earlier->roles != 1U << xy_role_written(type);
}
/* Has each word of a valid value the role that its type writes? `error` may be NULL. */
bool xy_keeps_role(const xy_datatype *type, xy_text value, xy_error *error);
