/* The state that is shared while two schemas are compared for verdict.h: the graph of each
 * (graph.h), the comparisons made so far, and a budget of work. Here a "step" is a unit of that
 * work.
 *
 * The source is the old schema, which documents come from. The target is the new one, which they
 * must be made valid for. "Which DTDs are streaming bounded repairable?" (Bourhis, Puppis and
 * Riveros) calls the source the "restriction", since it restricts which documents can come. */
#pragma once

#include "base/limits.h"
#include "base/table.h"
#include "repair/graph.h"

/* Where two nodes that read the same elements part ways. */
typedef struct {
  uint32_t source, target; /* nodes */
  uint32_t edge;           /* of the source's, which the target lacks; XY_NONE for its end */
  uint32_t parent;         /* the source's type of the element that they are in */
  bool is_capped;          /* the target has the edge, but only so many times */
} xy_mismatch;

typedef struct {
  xy_pool *pool;
  xy_graph source, target;
  uint64_t steps, budget;
  unsigned depth;
  bool is_too_deep;

  xy_table pairs; /* of nodes that have been compared */
  XY_VECTOR(struct xy_comparison) comparisons;
  xy_indices queue;
  xy_mismatch mismatch; /* of the last comparison that failed */

  xy_table stacks;
} xy_game_arena;

/* The steps that it costs to remember something. Most others cost one. */
enum { XY_MEMORY_STEPS = 16 };

/* Once it is spent every test fails, and no answer is to be trusted. */
static inline bool xy_is_spent(const xy_game_arena *arena) {
  return arena->steps > arena->budget || arena->is_too_deep;
}

static inline bool xy_spend(xy_game_arena *arena, uint64_t steps) {
  arena->steps += steps;
  return !xy_is_spent(arena);
}

/* Guards a recursion. If it succeeds, the caller lowers `depth` again. */
static inline bool xy_descend(xy_game_arena *arena) {
  arena->is_too_deep |= arena->depth == XY_MAX_GAME_DEPTH;
  arena->depth += !xy_is_spent(arena);
  return !xy_is_spent(arena);
}

/* Equal stacks have one number. XY_NONE is the empty one. */
typedef struct {
  uint32_t top, below;
} xy_stack;

static inline uint32_t xy_stack_push(xy_game_arena *arena, uint32_t top, uint32_t below) {
  bool is_new;
  xy_stack stack = {top, below};
  uint32_t number = xy_table_add(&arena->stacks, XY_KEY(stack), &is_new);
  arena->steps += is_new ? XY_MEMORY_STEPS : 1;
  return number;
}

static inline xy_stack xy_stack_at(const xy_game_arena *arena, uint32_t number) {
  xy_stack stack;
  memcpy(&stack, xy_table_key(&arena->stacks, number).at, sizeof stack);
  return stack;
}

/* inclusion.c. Does the target's node accept every forest that the source's does? */
bool xy_includes(xy_game_arena *arena, uint32_t source, uint32_t target);
/* Can the target's node, without leaving its component, read every context that the source's can
 * read without leaving its own? False unless the source's is on a cycle. */
bool xy_covers(xy_game_arena *arena, uint32_t source, uint32_t target);

/* subsume.c. Tests from the content models alone that one type allows all the sequences of children
 * that another does, and may miss that it does. Appends the pairs of their children's types. */
bool xy_subsumes(xy_game_arena *arena, uint32_t source, uint32_t target, xy_indices *children);

/* The most that the children of an opaque node can weigh, if the target's node takes them all under
 * their own names; otherwise XY_INFINITE. Each child is then a game of its own. */
typedef uint64_t (*xy_scale)(void *self, const xy_graph_edge *child, const xy_graph_edge *kept);
uint64_t xy_weigh_in_step(xy_game_arena *arena, uint32_t source, uint32_t target, xy_scale scale,
                          void *self);
