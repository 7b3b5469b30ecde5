/* Gives an included leaf one of the values that its parent set has so far. */
#pragma once

#include "generate/keys/pick.h"
#include "generate/keys/sets/columns.h"

typedef struct xy_references xy_references;

xy_references *xy_references_new(xy_set_columns *columns);
/* Call it at the start of each round. */
void xy_references_reset(xy_references *references);
const xy_key_habits *xy_reference_habits(xy_references *references, uint32_t leaf);
/* Is the value a key of a kind that such leaves named in the corpus, or has the parent none such?
 */
bool xy_is_usual_key(xy_references *references, uint32_t leaf, uint32_t parent, uint32_t value);
/* Leaves the leaf vacant when the parent has nothing for it. False only on an error. */
bool xy_reference_fill(xy_references *references, uint32_t leaf, uint32_t parent);
