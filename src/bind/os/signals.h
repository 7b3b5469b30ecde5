/* Ends child processes when a signal ends their parent, so that none is left running. */
#pragma once

#include <sys/types.h>

#include "base/pool.h"

/* Until the result is released, an ending signal first ends this child and waits for it. */
void *xy_guard_child(xy_pool *pool, pid_t child);
/* For a new child: forgets what is its parent's to clear up, and traps signals for itself. */
void xy_signals_start_child(void);
