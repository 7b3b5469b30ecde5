/* The rules of the game, and the search for its winner. Each player has a stack of components
 * (graph.h): Generator the source's, and Repairer the target's. Generator pops its top, or replaces
 * it by the two ends, children and later siblings, of an edge that leaves it. Whenever that top has
 * a cycle, Repairer must push and pop until its own top "covers" it: accepts all that the cycle can
 * repeat (xy_covers in arena.h).
 *
 * A cycle is "vertical" if it goes down the tree, as when <x> may hold <x>. Its end tags are then
 * still to come, so what Generator pushes from there must be answered within the covering
 * component. That rule is the "separator", and it splits the game in two.
 *
 * Repairer can go round a vertical cycle at will, and each round leaves something on its stack.
 * More on the stack never hurts, so one item, a "supply", stands for any number of rounds. That
 * leaves a finite game without cycles, which is searched depth first. */
#include "repair/game.h"

typedef enum { BARREN, LEADS, COVERS } prospect;

struct xy_game {
  xy_game_arena *arena;
  const xy_graph *source, *target;
  uint8_t **prospects; /* for each component of the source, and of the target; made on demand */
  xy_table positions;
  XY_VECTOR(xy_game_outcome) outcomes;
  xy_indices frontier;
  uint32_t *stamps, stamp; /* for each node of the target */
};

typedef struct {
  uint32_t generator, repairer;
  uint32_t is_confined; /* Repairer may not pop its top */
} position;

static const xy_game_outcome WON = {XY_NONE, XY_NONE};

static bool is_won(xy_game_outcome outcome) {
  return outcome.homeless == XY_NONE;
}

xy_game *xy_game_new(xy_game_arena *arena) {
  xy_game *game = XY_NEW(arena->pool, xy_game, 1);
  *game = (xy_game){arena,
                    &arena->source,
                    &arena->target,
                    XY_NEW(arena->pool, uint8_t *, arena->source.components.count),
                    xy_table_in(arena->pool),
                    .stamps = XY_NEW(arena->pool, uint32_t, arena->target.nodes.count)};
  return game;
}

static const xy_graph_edge *first_in_cycle(const xy_graph *graph, uint32_t node) {
  xy_edges edges = xy_edges_of(graph, node);
  XY_EACH (edge, edges)
    if (xy_is_in_cycle(graph, edge))
      return edge;
  return NULL;
}

static uint64_t weigh_child(void *self, const xy_graph_edge *child, const xy_graph_edge *kept) {
  xy_game *game = self;
  if (xy_includes(game->arena, child->down, kept->down))
    return 0;
  uint32_t source = xy_stack_push(game->arena, child->down, XY_NONE);
  return is_won(xy_game_play(game, source, xy_stack_push(game->arena, kept->down, XY_NONE)))
             ? 1
             : XY_INFINITE;
}

bool xy_game_wins_in_step(xy_game *game, uint32_t source, uint32_t target) {
  return xy_weigh_in_step(game->arena, source, target, weigh_child, game) < XY_INFINITE;
}

/* `edge`, the node's first in a cycle, rules out most candidates before they are remembered. */
static bool is_covered_by(xy_game *game, uint32_t node, const xy_graph_edge *edge,
                          uint32_t candidate) {
  const xy_graph_component *component = &game->target->components.at[candidate];
  if (edge && !component->is_cyclic)
    return false;
  XY_EACH (other, component->nodes)
    if (xy_spend(game->arena, 1) &&
        (edge ? xy_partner(game->target, *other, edge->letter) != NULL
              : xy_start_of(game->target, game->target->nodes.at[*other].type) == *other) &&
        (xy_covers(game->arena, node, *other) || xy_game_wins_in_step(game, node, *other)))
      return true;
  return false;
}

uint32_t xy_game_uncovered(xy_game *game) {
  xy_indices cyclic = {0};
  for (uint32_t y = 0; y < game->target->components.count; y++)
    if (game->target->components.at[y].is_cyclic)
      XY_PUSH(game->arena->pool, cyclic, y);
  for (uint32_t x = 0; x < game->source->components.count; x++) {
    uint32_t node = game->source->components.at[x].nodes.at[0];
    const xy_graph_edge *edge = first_in_cycle(game->source, node);
    bool is_covered = !edge || game->source->nodes.at[node].is_roster;
    for (uint32_t i = 0; !is_covered && i < cyclic.count; i++)
      is_covered = is_covered_by(game, node, edge, cyclic.at[i]);
    if (!is_covered)
      return x;
  }
  return XY_NONE;
}

static const uint8_t *prospects_of(xy_game *game, uint32_t x) {
  const xy_graph *target = game->target;
  if (game->prospects[x])
    return game->prospects[x];
  uint8_t *row = XY_NEW(game->arena->pool, uint8_t, target->components.count);
  uint32_t node = game->source->components.at[x].nodes.at[0];
  const xy_graph_edge *first = first_in_cycle(game->source, node);
  xy_spend(game->arena, target->components.count + target->edges.count / 4);
  for (uint32_t y = 0; y < target->components.count; y++) {
    row[y] = is_covered_by(game, node, first, y) ? COVERS : BARREN;
    XY_EACH (own, target->components.at[y].nodes) {
      xy_edges edges = xy_edges_of(target, *own);
      for (const xy_graph_edge *edge = edges.at; !row[y] && edge < edges.at + edges.count; edge++)
        if (row[xy_component_of(target, edge->down)] || row[xy_component_of(target, edge->next)])
          row[y] = LEADS;
    }
  }
  return game->prospects[x] = row;
}

/* A bounded part of the document can always be deleted, and so is no part of the game. */
static uint32_t owe(xy_game *game, uint32_t node, uint32_t stack) {
  uint32_t x = xy_component_of(game->source, node);
  return game->source->components.at[x].is_finite ? stack : xy_stack_push(game->arena, x, stack);
}

static uint32_t offer(xy_game *game, uint32_t node, uint32_t stack) {
  return xy_stack_push(game->arena, xy_component_of(game->target, node), stack);
}

/* Supplies are numbered after the components. */
static bool is_supply(const xy_game *game, uint32_t item) {
  return item >= game->target->components.count;
}

static uint32_t supply(xy_game *game, uint32_t y, uint32_t stack) {
  uint32_t item = game->target->components.count + y;
  bool has_one = stack != XY_NONE && xy_stack_at(game->arena, stack).top == item;
  return game->target->components.at[y].is_vertical && !has_one
             ? xy_stack_push(game->arena, item, stack)
             : stack;
}

static xy_game_outcome solve(xy_game *game, position here);

static xy_game_outcome play(xy_game *game, uint32_t generator, uint32_t repairer) {
  return solve(game, (position){generator, repairer, false});
}

/* An edge of the node, under whatever name, that takes the children as they are. */
static const xy_graph_edge *find_roomy(xy_game *game, uint32_t node, const xy_graph_edge *edge) {
  xy_edges edges = xy_edges_of(game->target, node);
  XY_EACH (other, edges)
    if (xy_includes(game->arena, edge->down, other->down))
      return other;
  return NULL;
}

/* The nearest edge, at or after a component and among the same siblings, that reads the element
 * under its name or, for a rename, takes its children as they are. */
static const xy_graph_edge *find_seat(xy_game *game, uint32_t y, const xy_graph_edge *edge,
                                      bool is_rename) {
  xy_indices *frontier = &game->frontier;
  frontier->count = 0;
  game->stamp++;
  XY_EACH (node, game->target->components.at[y].nodes)
    XY_PUSH(game->arena->pool, *frontier, *node);
  xy_spend(game->arena, frontier->count);
  for (uint32_t i = 0; i < frontier->count; i++) {
    const xy_graph_edge *seat = is_rename ? find_roomy(game, frontier->at[i], edge)
                                          : xy_partner(game->target, frontier->at[i], edge->letter);
    xy_edges edges = xy_edges_of(game->target, frontier->at[i]);
    if (seat || !xy_spend(game->arena, edges.count))
      return seat;
    XY_EACH (other, edges) {
      if (game->stamps[other->next] != game->stamp)
        XY_PUSH(game->arena->pool, *frontier, other->next);
      game->stamps[other->next] = game->stamp;
    }
  }
  return NULL;
}

/* Most of two versions of a schema is alike. Keeping an element makes its children a game of their
 * own, which is far smaller, and the same wherever the element stands. */
static bool wins_by_keeping(xy_game *game, const xy_graph_edge *edge, uint32_t rest,
                            uint32_t repairer, bool is_rename) {
  for (xy_stack own = {.below = repairer}; own.below != XY_NONE;) {
    own = xy_stack_at(game->arena, own.below);
    const xy_graph_edge *kept =
        is_supply(game, own.top) ? NULL : find_seat(game, own.top, edge, is_rename);
    if (kept)
      return (xy_includes(game->arena, edge->down, kept->down) ||
              is_won(
                  play(game, owe(game, edge->down, XY_NONE), offer(game, kept->down, XY_NONE)))) &&
             is_won(play(game, owe(game, edge->next, rest), offer(game, kept->next, own.below)));
  }
  return false;
}

/* Generator's turn. */
static xy_game_outcome leave(xy_game *game, uint32_t x, uint32_t rest, uint32_t repairer) {
  const xy_graph *source = game->source;
  xy_game_outcome outcome = play(game, rest, repairer);
  XY_EACH (node, source->components.at[x].nodes) {
    xy_edges edges = xy_edges_of(source, *node);
    for (const xy_graph_edge *edge = edges.at; is_won(outcome) && edge < edges.at + edges.count;
         edge++) {
      if (xy_is_in_cycle(source, edge))
        continue;
      uint32_t generator = owe(game, edge->down, owe(game, edge->next, rest));
      if (generator == rest || wins_by_keeping(game, edge, rest, repairer, false))
        continue;
      bool is_finite = owe(game, edge->down, XY_NONE) == XY_NONE;
      if (is_finite || !wins_by_keeping(game, edge, rest, repairer, true))
        outcome = play(game, generator, repairer);
    }
  }
  return outcome;
}

static xy_game_outcome settle(xy_game *game, xy_stack generator, uint32_t y, uint32_t below) {
  bool is_vertical = game->source->components.at[generator.top].is_vertical;
  xy_game_outcome outcome =
      is_vertical
          ? leave(game, generator.top, XY_NONE, xy_stack_push(game->arena, y, XY_NONE))
          : leave(game, generator.top, generator.below, xy_stack_push(game->arena, y, below));
  if (is_vertical && is_won(outcome))
    outcome = play(game, generator.below, below);
  if (!is_won(outcome) && outcome.after == XY_NONE)
    outcome.after = generator.top;
  return outcome;
}

/* Keeps the first loss that came of some place, which says more than finding none. */
static void try_within(xy_game *game, uint32_t generator, uint32_t repairer,
                       xy_game_outcome *best) {
  xy_game_outcome outcome = solve(game, (position){generator, repairer, true});
  *best = is_won(outcome) || best->after == XY_NONE ? outcome : *best;
}

/* Repairer's turn, within its top. */
static xy_game_outcome place(xy_game *game, position here) {
  const xy_graph *target = game->target;
  xy_stack generator = xy_stack_at(game->arena, here.generator);
  xy_stack repairer = xy_stack_at(game->arena, here.repairer);
  const uint8_t *prospects = prospects_of(game, generator.top);
  uint32_t y = repairer.top % target->components.count;
  uint32_t below = supply(game, y, repairer.below);
  bool is_own = !is_supply(game, repairer.top);
  xy_game_outcome best = {generator.top, XY_NONE};
  if (is_own && prospects[y] == COVERS) {
    best = settle(game, generator, y, below);
    /* With no separator, whatever Repairer could do now it can still do later. */
    if (!game->source->components.at[generator.top].is_vertical)
      return best;
  }
  XY_EACH (node, target->components.at[y].nodes) {
    xy_edges edges = xy_edges_of(target, *node);
    XY_EACH (edge, edges) {
      uint32_t down = xy_component_of(target, edge->down),
               next = xy_component_of(target, edge->next);
      if (!is_won(best) && is_own && down != y && prospects[down])
        try_within(game, here.generator, offer(game, edge->down, offer(game, edge->next, below)),
                   &best);
      if (!is_won(best) && (is_own ? next != y : down == y) && prospects[next])
        try_within(game, here.generator, offer(game, edge->next, below), &best);
    }
    if (is_won(best) || !xy_spend(game->arena, edges.count))
      break;
  }
  return best;
}

static xy_game_outcome move(xy_game *game, position here) {
  xy_stack generator = xy_stack_at(game->arena, here.generator);
  if (here.is_confined)
    return place(game, here);
  if (!game->source->components.at[generator.top].is_cyclic)
    return leave(game, generator.top, generator.below, here.repairer);
  xy_game_outcome best = {generator.top, XY_NONE};
  for (uint32_t stack = here.repairer; stack != XY_NONE && !is_won(best);
       stack = xy_stack_at(game->arena, stack).below)
    try_within(game, here.generator, stack, &best);
  return best;
}

static xy_game_outcome solve(xy_game *game, position here) {
  if (here.generator == XY_NONE)
    return WON;
  bool is_new;
  uint32_t number = xy_table_add(&game->positions, XY_KEY(here), &is_new);
  xy_spend(game->arena, is_new ? XY_MEMORY_STEPS : 1);
  if (is_new)
    XY_PUSH(game->arena->pool, game->outcomes, (xy_game_outcome){0, XY_NONE});
  if (is_new && xy_descend(game->arena)) {
    xy_game_outcome outcome = move(game, here);
    game->outcomes.at[number] = outcome;
    game->arena->depth--;
  }
  return game->outcomes.at[number];
}

static uint32_t components_of(xy_game *game, uint32_t stack,
                              uint32_t (*push)(xy_game *game, uint32_t node, uint32_t stack)) {
  if (stack == XY_NONE || !xy_descend(game->arena))
    return XY_NONE;
  xy_stack own = xy_stack_at(game->arena, stack);
  uint32_t below = components_of(game, own.below, push);
  game->arena->depth--;
  return push(game, own.top, below);
}

xy_game_outcome xy_game_play(xy_game *game, uint32_t source, uint32_t target) {
  uint32_t generator = components_of(game, source, owe);
  return play(game, generator, components_of(game, target, offer));
}
