/* Decides whether every document of an old schema (the source) can be made valid for a new one (the
 * target) while it is read once from start to end, with a number of edits that does not grow with
 * the document. An edit inserts, deletes or renames one element.
 *
 * From r(a*) to r(b, a*) the answer is yes: insert one <b>. From r(a*) to r(b*) it is no: every <a>
 * needs an edit. A yes comes with a strategy that makes the edits, and a no with a reason. The
 * answer is "undecided" when a limit is reached. */
#pragma once

#include "repair/strategy.h"

typedef struct {
  enum { XY_REPAIRABLE, XY_IRREPARABLE, XY_UNDECIDED } answer;
  xy_game_arena arena;
  xy_strategy *strategy; /* of a yes */
  const char *reason;    /* of the others */
} xy_verdict;

/* Fails only if a schema cannot be read with. The result lives in `pool`. */
xy_verdict *xy_verdict_new(xy_pool *pool, xy_language source, xy_language target, uint64_t budget,
                           xy_error *error);

/* reason.c. Why Repairer has lost, in terms of elements. */
void xy_put_uncovered(xy_buffer *out, xy_game_arena *arena, uint32_t component);
void xy_put_loss(xy_buffer *out, const xy_game_arena *arena, xy_game_outcome outcome);
