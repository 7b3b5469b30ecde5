/* Tries out changes to a held document, for a script that makes it pass some rules. */
#pragma once

#include "generate/tree/holder.h"
#include "xpath/mend/mend.h"

/* Makes some changes, whose nodes go by their `id`s, and has the other values follow. What it draws
 * depends on `seed` alone. False, with nothing changed, if the schema, the limits or the script's
 * `compute` allow none of them, or not the result. An element that cannot be removed by itself
 * takes its parent with it. */
bool xy_apply_mends(xy_holder *holder, const xy_mend *mends, uint32_t count, uint64_t seed);
/* Takes back the last that were applied. */
void xy_undo_mend(xy_holder *holder);
bool xy_holder_has_spaces(const xy_holder *holder);
