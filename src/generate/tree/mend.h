/* Tries out changes to a held document, for a script that makes it pass some rules. */
#pragma once

#include "generate/tree/holder.h"
#include "xpath/mend/mend.h"

/* Makes a change, and has the other values follow it. What it draws depends on `seed` alone. False,
 * with nothing changed, if the schema or the script's `compute` does not allow it. An element that
 * cannot be removed by itself takes its parent with it. */
bool xy_apply_mend(xy_holder *holder, const xy_mend *mend, uint64_t seed);
/* Takes back the last one that was applied. */
void xy_undo_mend(xy_holder *holder);
bool xy_holder_has_spaces(const xy_holder *holder);
