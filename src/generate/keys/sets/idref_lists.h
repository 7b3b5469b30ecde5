/* Lists of IDREFs that have facets, such as a least length of 3, which one ID alone need not meet.
 */
#pragma once

#include "generate/keys/sets/columns.h"

static inline bool xy_is_restricted_idrefs(const xy_datatype *datatype) {
  return datatype->base == XY_IDREF && datatype->members.count > 0 &&
         xy_datatype_is_restricted(datatype);
}

/* Fills the leaf from the IDs so far, or leaves it vacant. `known` is a value that another leaf of
 * its source has, or XY_NONE. False only on an error. */
bool xy_idref_list_fill(xy_set_columns *columns, uint32_t leaf, uint32_t known);
/* Would the ID fit the leaf, if repeated as often as its shortest list has items? */
bool xy_idref_list_suits(xy_set_columns *columns, uint32_t leaf, uint32_t id);
