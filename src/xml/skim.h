/* Passes quickly over the elements of a draft that completing has no need to read. A draft is not
 * well-formed as a whole, so libxml2 cannot do that. */
#pragma once

#include "base/buffer.h"

/* Offsets in the text. */
typedef struct {
  size_t name_end, content, content_end, end;
} xy_skimmed;

/* Finds the parts of the element that starts at an offset. False unless all its tags are whole and
 * nest; `open` then has the offsets of the elements that the fault lies in. */
bool xy_skim_element(xy_text text, size_t start, xy_skimmed *found, xy_pool *pool, xy_counts *open);
/* False if no element or attribute in the text has that local name. */
bool xy_may_have_name(xy_text text, xy_text name);
