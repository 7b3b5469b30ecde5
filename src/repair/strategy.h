/* The table that drives a streaming repair, once game.h has found that there is one. For a position
 * and the next start tag it gives a reply: what to insert first, and whether to keep, rename or
 * delete the element. It also knows the most edits that it makes in any document.
 *
 * A position says where the input and the output stand within one element that is kept. It is two
 * stacks of graph nodes (graph.h), the source schema's and the target's. Each deleted element that
 * is still open deepens the source's stack, and each inserted one the target's. XY_NONE is the
 * position in which the rest of the element needs no edit. */
#pragma once

#include "repair/game.h"

typedef struct {
  enum { XY_INSERT_WHOLE, XY_INSERT_START, XY_INSERT_END } kind;
  uint32_t type;
} xy_insertion;

/* To a start tag. */
typedef struct {
  uint32_t first, count; /* of the insertions that come before it */
  bool is_deleted;
  uint32_t type;        /* that it is given; XY_NONE if the tag stays as it is */
  uint32_t inner, next; /* the positions in and after it. A deleted element has only `next` */
} xy_reply;

typedef struct xy_strategy xy_strategy;

/* For a game that Repairer wins. It is of no use if the arena is then spent. */
xy_strategy *xy_strategy_new(xy_game_arena *arena, xy_game *game);
uint64_t xy_strategy_bound(const xy_strategy *strategy);

uint32_t xy_strategy_start(const xy_strategy *strategy);
/* The source's stack, with an opaque top's roster in its place. */
xy_stack xy_strategy_source(const xy_strategy *strategy, uint32_t position);
/* For an edge of that stack's top. */
const xy_reply *xy_strategy_reply(const xy_strategy *strategy, uint32_t position, uint32_t edge);
const xy_insertion *xy_strategy_insertions(const xy_strategy *strategy, const xy_reply *reply);
/* The position after the end tag of a deleted element. */
uint32_t xy_strategy_resume(const xy_strategy *strategy, uint32_t position);
