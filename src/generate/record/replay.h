/* Hands generated steps and values to a sink, as reading their XML would, without writing or
 * parsing any. So whatever can judge a file can judge them. */
#pragma once

#include "generate/skeleton/chain.h"
#include "trace/trace.h"

typedef struct xy_replayer xy_replayer;

/* For one document. A step's `line` counts the elements so far. */
xy_replayer *xy_replayer_new(xy_pool *pool, const xy_chain *chain, xy_sink sink);
/* `values` has one for each leaf among the steps. */
bool xy_replay(xy_replayer *replayer, const uint32_t *steps, uint32_t count, const xy_text *values,
               xy_error *error);
