/* Chooses the reply to each start tag. The game (game.h) works on whole components, and tells from
 * which positions the rest can be repaired, but not what is cheap. So this works on single nodes,
 * and asks the game only whether a reply is "safe": whether it leads to such a position.
 *
 * An element is kept as it is whenever that is safe. Otherwise the reply is the one that leaves the
 * fewest edits at worst, found by iterative deepening. When that search has used its share of the
 * budget, it is the safe reply with the fewest edits now.
 *
 * A reply to an edge on a cycle of the source must reach a node of the target that accepts all that
 * the cycle can repeat, and from then on such edges are copied. So edits lie on no cycle, and the
 * worst case is a longest path. */
#include "repair/strategy.h"

#include <stdlib.h>

#include "base/heap.h"
#include "base/suggest.h"
#include "schema/cost.h"

/* The most edits from a position or a turn, or until that is known a lower bound. */
typedef struct {
  uint64_t edits;
  bool is_known;
} worth;

typedef struct {
  uint32_t source, target; /* stacks */
  uint32_t resumed, stamp;
  worth worth;
} position;

typedef struct {
  xy_reply reply;
  worth worth;
} turn;

struct xy_strategy {
  xy_game_arena *arena;
  xy_game *game;
  const xy_graph *source, *target;
  xy_table position_keys, turn_keys;
  XY_VECTOR(position) positions;
  XY_VECTOR(turn) turns;
  XY_VECTOR(xy_insertion) insertions;
  uint32_t start, stamp;
  uint64_t bound, patience; /* the arena's steps after which it stops comparing futures */
};

/* A stack that insertions reach. */
typedef struct {
  uint32_t stack, previous;
  xy_insertion insertion;
  uint64_t cost;
} route;

typedef struct {
  uint32_t route;
  const xy_graph_edge *edge; /* of the target; NULL deletes */
  uint64_t cost;             /* of the insertions and of the tag itself */
  uint64_t priority, rank;
} option;

/* For the best reply within a bound. */
typedef struct {
  xy_pool *pool;
  uint32_t rest; /* the source's stack, below its top */
  const xy_graph_edge *edge;
  bool is_hasty;
  uint64_t bound, next_bound;
  XY_VECTOR(route) routes;
  xy_heap heap;
  XY_VECTOR(option) options;
  uint32_t tried; /* of the options */
  const option *best;
} search;

static bool is_hasty(const xy_strategy *s) {
  return s->arena->steps > s->patience;
}

static uint32_t position_of(xy_strategy *s, uint32_t source, uint32_t target) {
  xy_stack from = xy_stack_at(s->arena, source), to = xy_stack_at(s->arena, target);
  if (from.below == XY_NONE && to.below == XY_NONE && xy_includes(s->arena, from.top, to.top))
    return XY_NONE;
  bool is_new;
  uint32_t key[] = {source, target}, number = xy_table_add(&s->position_keys, XY_KEY(key), &is_new);
  if (is_new) {
    XY_PUSH(s->arena->pool, s->positions, (position){source, target, .resumed = XY_NONE});
    xy_spend(s->arena, XY_MEMORY_STEPS);
  }
  return number;
}

static uint32_t turn_of(xy_strategy *s, uint32_t here, const xy_graph_edge *edge) {
  bool is_new;
  uint32_t key[] = {here, (uint32_t)(edge - s->source->edges.at)};
  uint32_t number = xy_table_add(&s->turn_keys, XY_KEY(key), &is_new);
  XY_COVER(s->arena->pool, s->turns, number);
  xy_spend(s->arena, is_new ? XY_MEMORY_STEPS : 1);
  return number;
}

/* What follows when an edge is answered from a stack by `kept`, or with NULL is deleted. */
static xy_reply follow(xy_strategy *s, const xy_graph_edge *edge, uint32_t rest, uint32_t stack,
                       const xy_graph_edge *kept) {
  xy_game_arena *arena = s->arena;
  rest = xy_stack_push(arena, edge->next, rest);
  if (!kept)
    return (xy_reply){.is_deleted = true,
                      .inner = XY_NONE,
                      .next = position_of(s, xy_stack_push(arena, edge->down, rest), stack)};
  uint32_t down = xy_stack_push(arena, edge->down, XY_NONE);
  uint32_t inner = position_of(s, down, xy_stack_push(arena, kept->down, XY_NONE));
  bool is_same = kept == xy_partner(s->target, kept->from, edge->letter) &&
                 (kept->label == XY_NONE || xy_same_instance(edge->letter, kept->letter));
  stack = xy_stack_push(arena, kept->next, xy_stack_at(arena, stack).below);
  return (xy_reply){
      .type = is_same ? XY_NONE : kept->type, .inner = inner, .next = position_of(s, rest, stack)};
}

static bool is_won(xy_strategy *s, uint32_t here) {
  return here == XY_NONE ||
         xy_game_play(s->game, s->positions.at[here].source, s->positions.at[here].target)
                 .homeless == XY_NONE;
}

/* An edit on a cycle must not come round again. Nor does one that is left for later, while the
 * target moves on to another component by itself. */
static bool makes_headway(xy_strategy *s, const xy_graph_edge *edge, const xy_graph_edge *kept,
                          bool is_direct) {
  bool goes_down = xy_stays(s->source, edge->from, edge->down);
  bool goes_on = xy_stays(s->source, edge->from, edge->next);
  if (s->source->nodes.at[edge->down].is_opaque &&
      !(kept && (xy_includes(s->arena, edge->down, kept->down) ||
                 xy_game_wins_in_step(s->game, edge->down, kept->down))))
    return false;
  if (!kept)
    return !goes_down && !goes_on;
  return (!goes_down || xy_covers(s->arena, edge->down, kept->down) ||
          (is_direct && !xy_stays(s->target, kept->from, kept->down))) &&
         (!goes_on || xy_covers(s->arena, edge->next, kept->next) ||
          (is_direct && !xy_stays(s->target, kept->from, kept->next)));
}

/* Among replies of equal cost. A name that only the target has is likely the element's new name,
 * and the likeliest has as many elements after it. Any other name would pass it off as something
 * else. */
static uint64_t rank_of(const xy_strategy *s, const xy_graph_edge *edge,
                        const xy_graph_edge *kept) {
  enum { KEPT, RETYPED, NEWLY_NAMED, DELETED, DISGUISED };
  if (!kept || kept == xy_partner(s->target, kept->from, edge->letter))
    return (uint64_t)(kept ? KEPT : DELETED) << 48;
  const xy_schema *source = s->source->schema, *target = s->target->schema;
  const xy_type *from = &source->types.at[edge->type], *to = &target->types.at[kept->type];
  size_t distance = xy_edit_distance(source->names.labels.at[from->label].local,
                                     target->names.labels.at[to->label].local);
  bool is_new = xy_letter_of(target, kept->type, source).label == XY_NONE && !to->wildcard;
  uint64_t kind = kept->label == edge->letter.label && !to->wildcard      ? RETYPED
                  : distance == 0 || (is_new && !from->text == !to->text) ? NEWLY_NAMED
                                                                          : DISGUISED;
  uint32_t own = s->source->nodes.at[edge->next].count,
           other = s->target->nodes.at[kept->next].count;
  uint64_t shift = distance == 0 ? 0 : XY_MAX(own, other) - XY_MIN(own, other);
  return kind << 48 | shift << 16 | distance << 1 | (to->origin != kept->type);
}

static uint64_t appraise(xy_strategy *s, uint32_t here, uint64_t limit);

/* Like the others that take a limit, it is exact up to that, and beyond it a lower bound. */
static uint64_t appraise_reply(xy_strategy *s, xy_reply reply, uint64_t cost, uint64_t limit) {
  if (cost <= limit)
    cost = xy_sum(cost, appraise(s, reply.inner, limit - cost));
  return cost <= limit ? xy_sum(cost, appraise(s, reply.next, limit - cost)) : cost;
}

static bool is_interrupted(const xy_strategy *s, const search *h) {
  return xy_is_spent(s->arena) || (!h->is_hasty && is_hasty(s));
}

static void consider(xy_strategy *s, search *h, option own) {
  if (own.cost > h->bound) {
    h->next_bound = XY_MIN(h->next_bound, own.cost);
    return;
  }
  own.rank = rank_of(s, h->edge, own.edge);
  own.priority = h->is_hasty ? own.cost : 0;
  XY_PUSH(h->pool, h->options, own);
}

static bool is_good(xy_strategy *s, search *h, option own) {
  if (!makes_headway(s, h->edge, own.edge, own.route == 0))
    return false;
  xy_reply reply = follow(s, h->edge, h->rest, h->routes.at[own.route].stack, own.edge);
  if (!is_won(s, reply.next) || !is_won(s, reply.inner))
    return false;
  uint64_t total = h->is_hasty ? own.cost : appraise_reply(s, reply, own.cost, h->bound);
  if (total > h->bound)
    h->next_bound = XY_MIN(h->next_bound, total);
  return total <= h->bound;
}

static int compare_options(const void *left, const void *right) {
  const option *a = left, *b = right;
  const uint64_t keys[][2] = {{a->priority, b->priority},
                              {a->rank, b->rank},
                              {a->route, b->route},
                              {(uintptr_t)a->edge, (uintptr_t)b->edge}};
  for (size_t i = 0; i < XY_COUNT(keys); i++)
    if (keys[i][0] != keys[i][1])
      return keys[i][0] < keys[i][1] ? -1 : 1;
  return 0;
}

/* No reply does better than the bound, so the first that keeps to it is the best, and the games of
 * the others need never be played. Those that cost `ceiling` or more are left for later. */
static void choose(xy_strategy *s, search *h, uint64_t ceiling) {
  if (h->tried < h->options.count)
    qsort(h->options.at + h->tried, h->options.count - h->tried, sizeof(option), compare_options);
  for (; !h->best && h->tried < h->options.count && !is_interrupted(s, h); h->tried++) {
    const option *own = &h->options.at[h->tried];
    if (own->cost >= ceiling)
      return;
    h->best = is_good(s, h, *own) ? own : NULL;
  }
}

static void extend(search *h, uint64_t cost, route own) {
  own.cost = cost;
  xy_heap_push(h->pool, &h->heap, -(double)cost, h->routes.count);
  XY_PUSH(h->pool, h->routes, own);
}

static void visit(xy_strategy *s, search *h, uint32_t number, uint64_t cost) {
  xy_game_arena *arena = s->arena;
  xy_stack stack = xy_stack_at(arena, h->routes.at[number].stack);
  const xy_graph_edge *partner = xy_partner(s->target, stack.top, h->edge->letter);
  xy_edges edges = xy_edges_of(s->target, stack.top);
  xy_spend(arena, XY_MEMORY_STEPS * edges.count / 2);
  if (number == 0)
    consider(s, h, (option){number, NULL, .cost = 1});
  XY_EACH (edge, edges) {
    bool is_namesake =
        edge == partner || (edge->label != XY_NONE && edge->label == h->edge->letter.label);
    consider(s, h, (option){number, edge, .cost = xy_sum(cost, !is_namesake)});
    uint32_t next = xy_stack_push(arena, edge->next, stack.below);
    extend(h, xy_sum(cost, xy_type_cost(s->target->schema, edge->type, XY_ANY_DEPTH)),
           (route){next, number, .insertion = {XY_INSERT_WHOLE, edge->type}});
    if (s->target->nodes.at[edge->down].count > 0)
      extend(h, xy_sum(cost, 1),
             (route){xy_stack_push(arena, edge->down, next), number,
                     .insertion = {XY_INSERT_START, edge->type}});
  }
  if (stack.below != XY_NONE)
    extend(h, xy_sum(cost, s->target->nodes.at[stack.top].rest),
           (route){stack.below, number, .insertion = {XY_INSERT_END, XY_NONE}});
}

/* Dijkstra's algorithm over the insertions. */
static void explore(xy_strategy *s, search *h, uint32_t stack) {
  xy_table seen = xy_table_in(h->pool);
  extend(h, 0, (route){stack, .previous = XY_NONE});
  for (uint64_t cost = 0; h->heap.count > 0 && !is_interrupted(s, h);) {
    uint32_t number = xy_heap_pop(&h->heap).item;
    route first = h->routes.at[number];
    bool is_new;
    xy_table_add(&seen, XY_KEY(first.stack), &is_new);
    if (!is_new)
      continue;
    if (h->is_hasty && first.cost > cost)
      choose(s, h, first.cost);
    cost = first.cost;
    if (h->best || cost > h->bound) {
      h->next_bound = XY_MIN(h->next_bound, cost);
      break;
    }
    visit(s, h, number, cost);
  }
  if (!h->best)
    choose(s, h, XY_INFINITE);
}

static xy_reply adopt(xy_strategy *s, const search *h) {
  xy_reply reply = follow(s, h->edge, h->rest, h->routes.at[h->best->route].stack, h->best->edge);
  reply.first = s->insertions.count;
  for (uint32_t i = h->best->route; i != 0; i = h->routes.at[i].previous, reply.count++)
    XY_PUSH(s->arena->pool, s->insertions, (xy_insertion){0});
  for (uint32_t i = h->best->route, slot = s->insertions.count; i != 0;
       i = h->routes.at[i].previous)
    s->insertions.at[--slot] = h->routes.at[i].insertion;
  return reply;
}

/* One round of deepening. It settles the turn, or raises its lower bound, or is interrupted. */
static void deepen(xy_strategy *s, position here, const xy_graph_edge *edge, uint32_t number) {
  search h = {xy_pool_new(s->arena->pool),
              xy_stack_at(s->arena, here.source).below,
              edge,
              is_hasty(s),
              is_hasty(s) ? XY_INFINITE - 1 : s->turns.at[number].worth.edits,
              .next_bound = XY_INFINITE};
  explore(s, &h, here.target);
  turn own = {.worth = {h.next_bound, h.next_bound == XY_INFINITE}};
  bool is_sound = !is_interrupted(s, &h);
  if (is_sound && h.best) {
    own.reply = adopt(s, &h);
    own.worth = (worth){appraise_reply(s, own.reply, h.best->cost, XY_INFINITE), true};
  }
  if (is_sound)
    s->turns.at[number] = own;
  xy_pool_free(h.pool);
}

static uint64_t appraise_turn(xy_strategy *s, uint32_t here, const xy_graph_edge *edge,
                              uint64_t limit) {
  uint32_t number = turn_of(s, here, edge);
  position own = s->positions.at[here];
  if (s->turns.at[number].worth.is_known || s->turns.at[number].worth.edits > limit)
    return s->turns.at[number].worth.edits;
  const xy_graph_edge *kept =
      xy_partner(s->target, xy_stack_at(s->arena, own.target).top, edge->letter);
  /* One whose xsi:type is gone cannot stay as it is, and another type may suit its children. */
  bool is_retyped = kept && kept->label != XY_NONE && kept->letter.like != edge->letter.like;
  if (kept && !is_retyped && makes_headway(s, edge, kept, true)) {
    xy_reply reply = follow(s, edge, xy_stack_at(s->arena, own.source).below, own.target, kept);
    if (is_won(s, reply.next) && is_won(s, reply.inner)) {
      uint64_t edits = appraise_reply(s, reply, 0, limit);
      s->turns.at[number] = (turn){reply, {edits, edits <= limit}};
      return edits;
    }
  }
  while (!s->turns.at[number].worth.is_known && s->turns.at[number].worth.edits <= limit &&
         !xy_is_spent(s->arena))
    deepen(s, own, edge, number);
  return s->turns.at[number].worth.edits;
}

static uint64_t appraise_end(xy_strategy *s, uint32_t here, uint64_t limit) {
  position own = s->positions.at[here];
  uint32_t rest = xy_stack_at(s->arena, own.source).below;
  if (rest != XY_NONE) {
    uint32_t resumed = position_of(s, rest, own.target);
    s->positions.at[here].resumed = resumed;
    return appraise(s, resumed, limit);
  }
  uint64_t edits = 0;
  for (xy_stack stack = {.below = own.target}; stack.below != XY_NONE;) {
    stack = xy_stack_at(s->arena, stack.below);
    edits = xy_sum(edits, s->target->nodes.at[stack.top].rest);
  }
  return edits;
}

static void reach(xy_strategy *s, uint32_t here, uint32_t stamp, xy_indices *circuit) {
  if (here == XY_NONE || s->positions.at[here].stamp == stamp)
    return;
  s->positions.at[here].stamp = stamp;
  XY_PUSH(s->arena->pool, *circuit, here);
}

typedef struct {
  xy_strategy *strategy;
  uint32_t here;
  uint64_t limit;
} lockstep;

/* A child of an opaque node is kept, and the position stays. */
static uint64_t appraise_child(void *self, const xy_graph_edge *child, const xy_graph_edge *kept) {
  const lockstep *own = self;
  xy_strategy *s = own->strategy;
  uint32_t down = xy_stack_push(s->arena, child->down, XY_NONE);
  uint32_t inner = position_of(s, down, xy_stack_push(s->arena, kept->down, XY_NONE));
  uint32_t number = turn_of(s, own->here, child);
  s->turns.at[number].reply = (xy_reply){.type = XY_NONE, .inner = inner, .next = own->here};
  return appraise(s, inner, own->limit);
}

/* The worst of Generator's moves. Those round a covered cycle are free, and only add to `circuit`.
 * Going down one is a choice only the first time, while the stacks have more to offer. */
static uint64_t appraise_moves(xy_strategy *s, uint32_t here, uint64_t limit, xy_indices *circuit) {
  position own = s->positions.at[here];
  xy_stack from = xy_stack_at(s->arena, own.source), to = xy_stack_at(s->arena, own.target);
  if (s->source->nodes.at[from.top].is_opaque)
    return xy_weigh_in_step(s->arena, from.top, to.top, appraise_child,
                            &(lockstep){s, here, limit});
  bool is_covered = xy_covers(s->arena, from.top, to.top);
  bool is_bare = from.below == XY_NONE && to.below == XY_NONE;
  uint64_t worst = s->source->nodes.at[from.top].is_final ? appraise_end(s, here, limit) : 0;
  xy_edges edges = xy_edges_of(s->source, from.top);
  for (const xy_graph_edge *edge = edges.at; worst <= limit && edge < edges.at + edges.count;
       edge++) {
    if (is_covered && (xy_stays(s->source, from.top, edge->next) ||
                       (is_bare && xy_stays(s->source, from.top, edge->down)))) {
      const xy_graph_edge *kept = xy_partner(s->target, to.top, edge->letter);
      xy_reply reply = follow(s, edge, from.below, own.target, kept);
      uint32_t number = turn_of(s, here, edge);
      s->turns.at[number].reply = reply;
      reach(s, reply.inner, own.stamp, circuit);
      reach(s, reply.next, own.stamp, circuit);
    } else {
      uint64_t edits = appraise_turn(s, here, edge, limit);
      worst = XY_MAX(worst, edits);
    }
  }
  return worst;
}

static uint64_t appraise(xy_strategy *s, uint32_t here, uint64_t limit) {
  if (here == XY_NONE)
    return 0;
  if (s->positions.at[here].worth.is_known || s->positions.at[here].worth.edits > limit)
    return s->positions.at[here].worth.edits;
  if (!xy_descend(s->arena))
    return XY_INFINITE;
  xy_indices circuit = {0};
  uint64_t worst = 0;
  reach(s, here, ++s->stamp, &circuit);
  for (uint32_t i = 0; i < circuit.count && worst <= limit && !xy_is_spent(s->arena); i++) {
    uint64_t edits = appraise_moves(s, circuit.at[i], limit, &circuit);
    worst = XY_MAX(worst, edits);
  }
  xy_release(circuit.at);
  s->arena->depth--;
  s->positions.at[here].worth = (worth){worst, worst <= limit};
  return worst;
}

xy_strategy *xy_strategy_new(xy_game_arena *arena, xy_game *game) {
  xy_strategy *s = XY_NEW(arena->pool, xy_strategy, 1);
  *s = (xy_strategy){arena,
                     game,
                     &arena->source,
                     &arena->target,
                     xy_table_in(arena->pool),
                     xy_table_in(arena->pool),
                     .patience = arena->steps + (arena->budget - arena->steps) / 4};
  uint32_t document = xy_stack_push(arena, 0, XY_NONE);
  s->start = position_of(s, document, document);
  s->bound = appraise(s, s->start, XY_INFINITE);
  return s;
}

uint64_t xy_strategy_bound(const xy_strategy *s) {
  return s->bound;
}

uint32_t xy_strategy_start(const xy_strategy *s) {
  return s->start;
}

xy_stack xy_strategy_source(const xy_strategy *s, uint32_t here) {
  xy_stack stack = xy_stack_at(s->arena, s->positions.at[here].source);
  if (s->source->nodes.at[stack.top].is_opaque)
    stack.top = xy_roster_of(s->source, stack.top);
  return stack;
}

const xy_reply *xy_strategy_reply(const xy_strategy *s, uint32_t here, uint32_t edge) {
  uint32_t key[] = {here, edge};
  return &s->turns.at[xy_table_find(&s->turn_keys, XY_KEY(key))].reply;
}

const xy_insertion *xy_strategy_insertions(const xy_strategy *s, const xy_reply *reply) {
  return s->insertions.at + reply->first;
}

uint32_t xy_strategy_resume(const xy_strategy *s, uint32_t here) {
  return s->positions.at[here].resumed;
}
