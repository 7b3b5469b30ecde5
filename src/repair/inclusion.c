/* Two tests on a node of the source schema's graph and a node of the target's (graph.h).
 * xy_includes asks if the target's accepts every forest, or sequence of elements, that the source's
 * does. xy_covers asks the same of contexts. A context is a forest with one hole where more may
 * follow, such as "<a/> HOLE" or "<x>HOLE</x>"; those of a component are read without leaving it on
 * the way to the hole. Both graphs are deterministic, so both tests walk them together and look for
 * a pair of nodes that disagree.
 *
 * The contexts of a component X are among those of Y if each can be read from some node of Y. Then
 * one node of Y reads all that start from a given node of X: were there a context to stop each node
 * of Y, they could be chained into one that stops them all. So it is enough to compare pairs of
 * nodes, not sets of them. */
#include "repair/arena.h"

typedef struct {
  uint32_t source, target;
  uint32_t is_spine; /* on the path to the context's hole */
} pair;

typedef struct xy_comparison {
  enum { UNTRIED, QUEUED, HOLDS, FAILS } status;
  uint32_t cause;       /* the pair that queued it */
  xy_mismatch mismatch; /* until it fails, only `parent` */
} comparison;

static uint32_t require(xy_game_arena *arena, pair wanted, uint32_t cause, uint32_t parent) {
  bool is_new;
  uint32_t number = xy_table_add(&arena->pairs, XY_KEY(wanted), &is_new);
  xy_spend(arena, is_new ? XY_MEMORY_STEPS : 1);
  XY_COVER(arena->pool, arena->comparisons, number);
  comparison *own = &arena->comparisons.at[number];
  if (own->status == UNTRIED)
    *own = (comparison){QUEUED, cause, {.parent = parent}};
  else if (own->status == FAILS)
    own->cause = cause;
  else
    return number;
  XY_PUSH(arena->pool, arena->queue, number);
  return number;
}

static bool compare_whole(xy_game_arena *arena, pair own, uint32_t number) {
  const xy_graph *source = &arena->source, *target = &arena->target;
  uint32_t from = source->nodes.at[own.source].type, to = target->nodes.at[own.target].type;
  xy_indices children = {0};
  bool holds = xy_start_of(source, from) == own.source && xy_start_of(target, to) == own.target &&
               xy_subsumes(arena, from, to, &children);
  for (uint32_t i = 0; holds && i < children.count; i += 2)
    require(
        arena,
        (pair){xy_start_of(source, children.at[i]), xy_start_of(target, children.at[i + 1]), false},
        number, children.at[i]);
  xy_release(children.at);
  return holds;
}

static bool compare(xy_game_arena *arena, uint32_t number, xy_mismatch *mismatch) {
  const xy_graph *source = &arena->source, *target = &arena->target;
  pair own;
  memcpy(&own, xy_table_key(&arena->pairs, number).at, sizeof own);
  uint32_t parent = arena->comparisons.at[number].mismatch.parent;
  *mismatch = (xy_mismatch){own.source, own.target, XY_NONE, parent, false};
  const xy_graph_node *from = &source->nodes.at[own.source], *to = &target->nodes.at[own.target];
  if (from->is_opaque || to->is_opaque)
    return (from->is_opaque || !own.is_spine) && compare_whole(arena, own, number);
  xy_edges edges = xy_edges_of(source, own.source);
  XY_EACH (edge, edges) {
    bool goes_down = own.is_spine && xy_stays(source, own.source, edge->down);
    bool goes_on = own.is_spine && xy_stays(source, own.source, edge->next);
    if (own.is_spine && !goes_down && !goes_on)
      continue;
    const xy_graph_edge *partner = xy_partner(target, own.target, edge->letter);
    if (!partner || (goes_down && !xy_stays(target, own.target, partner->down)) ||
        (goes_on && !xy_stays(target, own.target, partner->next))) {
      mismatch->edge = (uint32_t)(edge - source->edges.at);
      mismatch->is_capped = partner != NULL;
      return false;
    }
    if (goes_down)
      require(arena, (pair){edge->down, partner->down, true}, number, edge->type);
    if (goes_on)
      require(arena, (pair){edge->next, partner->next, true}, number, parent);
    if (goes_on || !own.is_spine)
      require(arena, (pair){edge->down, partner->down, false}, number, edge->type);
    if (goes_down || !own.is_spine)
      require(arena, (pair){edge->next, partner->next, false}, number, parent);
  }
  return own.is_spine || !from->is_final || to->is_final;
}

/* If no pair that is reached fails, all hold. If one does, so do those that led to it. */
static bool holds(xy_game_arena *arena, pair wanted) {
  arena->queue.count = 0;
  require(arena, wanted, XY_NONE, arena->source.nodes.at[wanted.source].type);
  uint32_t failed = XY_NONE;
  for (uint32_t i = 0; i < arena->queue.count && failed == XY_NONE && xy_spend(arena, 1); i++) {
    uint32_t number = arena->queue.at[i];
    arena->mismatch = arena->comparisons.at[number].mismatch;
    if (arena->comparisons.at[number].status == FAILS || !compare(arena, number, &arena->mismatch))
      failed = number;
  }
  comparison *all = arena->comparisons.at;
  XY_EACH (number, arena->queue)
    if (all[*number].status == QUEUED)
      all[*number].status = failed == XY_NONE ? HOLDS : UNTRIED;
  for (uint32_t number = failed; number != XY_NONE; number = all[number].cause)
    all[number] = (comparison){FAILS, all[number].cause, arena->mismatch};
  return failed == XY_NONE && !xy_is_spent(arena);
}

bool xy_includes(xy_game_arena *arena, uint32_t source, uint32_t target) {
  return holds(arena, (pair){source, target, false});
}

bool xy_covers(xy_game_arena *arena, uint32_t source, uint32_t target) {
  return arena->source.components.at[xy_component_of(&arena->source, source)].is_cyclic &&
         holds(arena, (pair){source, target, true});
}
