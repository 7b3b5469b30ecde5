#include "repair/verdict.h"

#include <inttypes.h>

static bool is_exact(const xy_game_arena *arena) {
  return !arena->source.has_opaque && !arena->target.has_opaque;
}

/* Gives the reason too, where that can be trusted. */
static bool loses(xy_game_arena *arena, xy_game *game, xy_buffer *reason) {
  if (xy_includes(arena, 0, 0))
    return false;
  uint32_t uncovered = xy_game_uncovered(game), document = xy_stack_push(arena, 0, XY_NONE);
  xy_game_outcome outcome = {uncovered, XY_NONE};
  if (uncovered == XY_NONE)
    outcome = xy_game_play(game, document, document);
  if (outcome.homeless == XY_NONE || xy_is_spent(arena) || !is_exact(arena))
    return outcome.homeless != XY_NONE;
  if (uncovered != XY_NONE)
    xy_put_uncovered(reason, arena, uncovered);
  else
    xy_put_loss(reason, arena, outcome);
  return true;
}

static void put_opaque(xy_buffer *out, const xy_graph *graph) {
  enum { MOST_LISTED = 4 };
  xy_indices labels = {0};
  XY_EACH (node, graph->nodes)
    if (node->is_opaque)
      XY_PUSH(out->pool, labels, graph->schema->types.at[node->type].label);
  xy_indices_normalize(&labels);
  uint32_t listed = XY_MIN(labels.count, MOST_LISTED), count = listed + (labels.count > listed);
  xy_put_string(out, "the counts or all-groups of ");
  for (uint32_t i = 0; i < count; i++) {
    xy_put_separator(out, i, count, "and");
    if (i < listed)
      xy_put_format(out, "<%s>", xy_label_name(graph->schema, labels.at[i]));
    else
      xy_put_format(out, "%u more", labels.count - listed);
  }
  xy_put_string(out, " are too large to write out as states (limit game-size), and no repair was "
                     "found that leaves their children in place");
}

static void put_doubt(xy_buffer *out, const xy_game_arena *arena) {
  const xy_graph *graph = arena->source.has_opaque ? &arena->source : &arena->target;
  if (arena->is_too_deep)
    xy_put_format(out, "a play runs to over %d moves (limit game-size)", XY_MAX_GAME_DEPTH);
  else if (xy_is_spent(arena))
    xy_put_format(out, "the game takes over %" PRIu64 " steps (limit game-size); raise --budget",
                  arena->budget);
  else if (graph->has_opaque)
    put_opaque(out, graph);
  else
    xy_put_string(out, "the edits are too many to count (limit game-size)");
}

static bool build(xy_game_arena *arena, xy_graph *graph, xy_language side, const xy_graph *target,
                  xy_error *error) {
  enum { EDGE_STEPS = XY_MEMORY_STEPS / 2 };
  if (!xy_graph_build(graph, arena->pool, side, target, arena->budget / EDGE_STEPS, error))
    return xy_within(error, "in the %s schema, ", target ? "old" : "new");
  xy_spend(arena, (uint64_t)graph->edges.count * EDGE_STEPS);
  return true;
}

static bool set_up(xy_game_arena *arena, xy_language source, xy_language target, xy_error *error) {
  arena->pairs = xy_table_in(arena->pool);
  arena->stacks = xy_table_in(arena->pool);
  return build(arena, &arena->target, target, NULL, error) &&
         build(arena, &arena->source, source, &arena->target, error);
}

/* Opaque nodes prove no loss. But Repairer has lost if it loses on fewer of the source's documents,
 * and with more of the target's to choose from. */
static bool loses_roughly(xy_game_arena *arena, xy_language source, xy_language target,
                          xy_buffer *reason) {
  xy_game_arena rough = {xy_pool_new(arena->pool), .steps = arena->steps, .budget = arena->budget};
  xy_error unused;
  source.is_rough = target.is_rough = true;
  bool is_lost = set_up(&rough, source, target, &unused) && !xy_is_spent(&rough) &&
                 is_exact(&rough) && loses(&rough, xy_game_new(&rough), reason) &&
                 !xy_is_spent(&rough);
  arena->steps = rough.steps;
  xy_pool_free(rough.pool);
  return is_lost;
}

xy_verdict *xy_verdict_new(xy_pool *pool, xy_language source, xy_language target, uint64_t budget,
                           xy_error *error) {
  xy_verdict *verdict = XY_NEW(pool, xy_verdict, 1);
  xy_game_arena *arena = &verdict->arena;
  *arena = (xy_game_arena){pool, .budget = budget};
  if (!set_up(arena, source, target, error))
    return NULL;
  xy_buffer reason = {.pool = pool};
  xy_game *game = xy_is_spent(arena) ? NULL : xy_game_new(arena);
  bool is_lost = game && loses(arena, game, &reason);
  if (!is_lost && !xy_is_spent(arena))
    verdict->strategy = xy_strategy_new(arena, game);
  bool is_won = verdict->strategy && xy_strategy_bound(verdict->strategy) < XY_INFINITE;
  if (!is_won && !xy_is_spent(arena) && !is_exact(arena))
    is_lost = loses_roughly(arena, source, target, &reason);
  if (xy_is_spent(arena) || (!is_won && !is_lost)) {
    verdict->answer = XY_UNDECIDED;
    reason.length = 0;
    put_doubt(&reason, arena);
  } else {
    verdict->answer = is_won ? XY_REPAIRABLE : XY_IRREPARABLE;
  }
  verdict->reason = xy_buffer_string(&reason);
  return verdict;
}
