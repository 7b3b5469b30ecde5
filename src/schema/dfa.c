/* Makes a content model's automaton (nfa.h) deterministic by the subset construction, and minimal
 * by Moore's algorithm. Both treat a child's type together with its actions on counters as one
 * symbol, so neither changes what the counters mean. */
#include "schema/nfa.h"

#include <stdlib.h>

#include "base/limits.h"

/* One way out of a subset. */
typedef struct {
  uint32_t rank;   /* of the type in the content model */
  uint32_t effort; /* how many actions: the innermost repeat has the fewest */
  xy_dfa_edge edge;
} move;

typedef struct {
  xy_pool *pool;
  const xy_nfa *nfa;
  xy_dfa *dfa;
  xy_indices *edges_from;
  uint32_t *ranks; /* for each entry of the NFA's `types` */
  xy_table subsets;
  xy_indices members;
  XY_VECTOR(move) moves;
  uint64_t work;
} determinizer;

static int compare_moves(const void *left, const void *right) {
  const move *a = left, *b = right;
  if (a->rank != b->rank)
    return a->rank < b->rank ? -1 : 1;
  if (a->effort != b->effort)
    return a->effort < b->effort ? -1 : 1;
  return (a->edge.actions > b->edge.actions) - (a->edge.actions < b->edge.actions);
}

static void gather_moves(determinizer *d, uint32_t state) {
  XY_EACH (number, d->edges_from[state]) {
    const xy_nfa_edge *edge = &d->nfa->edges.at[*number];
    move next = {XY_NONE,
                 (uint32_t)xy_table_key(&d->nfa->actions, edge->actions).length,
                 {XY_NONE, edge->actions, edge->to, edge->probability}};
    if (edge->type_count == 0)
      XY_PUSH(d->pool, d->moves, next);
    for (uint32_t i = edge->first_type; i < edge->first_type + edge->type_count; i++) {
      next.rank = d->ranks[i];
      next.edge.type = d->nfa->types.at[i];
      XY_PUSH(d->pool, d->moves, next);
    }
  }
}

static bool expand(determinizer *d, uint32_t subset, xy_error *error) {
  xy_table_indices(&d->subsets, subset, d->pool, &d->members);
  d->moves.count = 0;
  XY_EACH (member, d->members)
    gather_moves(d, *member);
  if (d->moves.count)
    qsort(d->moves.at, d->moves.count, sizeof(move), compare_moves);
  for (uint32_t i = 0; i < d->moves.count;) {
    const move *first = &d->moves.at[i];
    d->dfa->is_ambiguous |= i > 0 && first[-1].rank == first->rank;
    d->members.count = 0;
    for (; i < d->moves.count && compare_moves(first, &d->moves.at[i]) == 0; i++)
      XY_PUSH(d->pool, d->members, d->moves.at[i].edge.to);
    xy_dfa_edge edge = first->edge;
    if (d->members.count > 1 && edge.probability >= 0)
      return xy_fail(error, "an automaton that states probabilities must be deterministic");
    xy_indices_normalize(&d->members);
    if (edge.type != XY_NONE)
      edge.to = xy_table_add(&d->subsets, XY_KEY_OF(d->members), NULL);
    XY_PUSH(d->pool, d->dfa->edges, edge);
  }
  XY_PUSH(d->pool, d->dfa->starts, d->dfa->edges.count);
  d->work += d->moves.count;
  return (xy_table_count(&d->subsets) <= XY_MAX_STATES && d->work <= XY_MAX_TRANSITIONS) ||
         xy_automaton_too_large(error);
}

bool xy_dfa_determinize(xy_pool *pool, const xy_nfa *nfa, xy_dfa *dfa, xy_error *error) {
  *dfa = (xy_dfa){0};
  determinizer d = {pool, nfa, dfa, .subsets = xy_table_in(pool)};
  d.edges_from = XY_NEW(pool, xy_indices, nfa->state_count);
  for (uint32_t i = 0; i < nfa->edges.count; i++)
    XY_PUSH(pool, d.edges_from[nfa->edges.at[i].from], i);
  xy_table ranks = xy_table_in(pool);
  d.ranks = XY_NEW(pool, uint32_t, nfa->types.count);
  for (uint32_t i = 0; i < nfa->types.count; i++)
    d.ranks[i] = xy_table_add(&ranks, XY_KEY(nfa->types.at[i]), NULL);

  uint32_t start = 0;
  xy_table_add(&d.subsets, XY_KEY(start), NULL);
  XY_PUSH(pool, dfa->starts, 0);
  for (uint32_t subset = 0; subset < xy_table_count(&d.subsets); subset++)
    if (!expand(&d, subset, error))
      return false;
  return true;
}

/* Splits blocks by where their states' edges lead. Returns the number of blocks. */
static uint32_t refine(xy_pool *parent, const xy_dfa *dfa, uint32_t *blocks) {
  xy_pool *pool = xy_pool_new(parent);
  uint32_t state_count = dfa->starts.count - 1;
  const uint32_t *old = xy_copy(pool, blocks, state_count, sizeof *blocks);
  xy_table signatures = xy_table_in(pool);
  xy_indices signature = {0};
  for (uint32_t state = 0; state < state_count; state++) {
    signature.count = 0;
    for (uint32_t i = dfa->starts.at[state]; i < dfa->starts.at[state + 1]; i++) {
      const xy_dfa_edge *edge = &dfa->edges.at[i];
      XY_PUSH(pool, signature, edge->type);
      XY_PUSH(pool, signature, edge->actions);
      XY_PUSH(pool, signature, edge->type == XY_NONE ? 0 : old[edge->to]);
    }
    blocks[state] = xy_table_add(&signatures, XY_KEY_OF(signature), NULL);
  }
  uint32_t block_count = xy_table_count(&signatures);
  xy_pool_free(pool);
  return block_count;
}

xy_dfa xy_dfa_minimize(xy_pool *pool, const xy_dfa *dfa) {
  uint32_t state_count = dfa->starts.count - 1, *blocks = XY_NEW(pool, uint32_t, state_count);
  for (uint32_t before = 0, after = 1; before != after;) {
    before = after;
    after = refine(pool, dfa, blocks);
  }
  /* Blocks are numbered by their first state, so they keep the subsets' breadth-first order. */
  xy_dfa minimal = {.is_ambiguous = dfa->is_ambiguous};
  XY_PUSH(pool, minimal.starts, 0);
  for (uint32_t state = 0; state < state_count; state++) {
    if (blocks[state] != minimal.starts.count - 1)
      continue;
    for (uint32_t i = dfa->starts.at[state]; i < dfa->starts.at[state + 1]; i++) {
      xy_dfa_edge edge = dfa->edges.at[i];
      edge.to = edge.type == XY_NONE ? XY_NONE : blocks[edge.to];
      XY_PUSH(pool, minimal.edges, edge);
    }
    XY_PUSH(pool, minimal.starts, minimal.edges.count);
  }
  return minimal;
}
