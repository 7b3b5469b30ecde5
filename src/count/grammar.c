#include "count/grammar.h"

#include <stdlib.h>

xy_grammar *xy_grammar_new(xy_pool *pool) {
  xy_grammar *grammar = XY_NEW(pool, xy_grammar, 1);
  *grammar = (xy_grammar){pool, .symbol_keys = xy_table_in(pool)};
  XY_RESERVE(pool, grammar->moves, 1);
  xy_grammar_add_state(grammar, true);
  return grammar;
}

static int compare_moves(const void *left, const void *right) {
  const xy_move *a = left, *b = right;
  if (a->symbol != b->symbol)
    return a->symbol < b->symbol ? -1 : 1;
  if (a->content != b->content)
    return a->content < b->content ? -1 : 1;
  if (a->to != b->to)
    return a->to < b->to ? -1 : 1;
  return (a->type > b->type) - (a->type < b->type);
}

static uint32_t moves_in_states(const xy_grammar *grammar) {
  return grammar->states.count ? XY_LAST(grammar->states).first + XY_LAST(grammar->states).count
                               : 0;
}

void xy_grammar_add_state(xy_grammar *grammar, bool is_final) {
  uint32_t first = moves_in_states(grammar), count = grammar->moves.count - first;
  qsort(grammar->moves.at + first, count, sizeof(xy_move), compare_moves);
  XY_PUSH(grammar->pool, grammar->states, (xy_grammar_state){first, count, is_final});
}

uint32_t xy_unite(xy_grammar *grammar, uint32_t a, uint32_t b) {
  xy_grammar_state both[] = {grammar->states.at[a], grammar->states.at[b]};
  for (size_t side = 0; side < XY_COUNT(both); side++) {
    for (uint32_t i = 0; i < both[side].count; i++) {
      xy_move move = grammar->moves.at[both[side].first + i];
      XY_PUSH(grammar->pool, grammar->moves, move);
    }
  }
  xy_grammar_add_state(grammar, both[0].is_final || both[1].is_final);
  return grammar->states.count - 1;
}

void xy_grammar_truncate(xy_grammar *grammar, uint32_t state_count) {
  grammar->states.count = state_count;
  grammar->moves.count = moves_in_states(grammar);
}

xy_moves xy_moves_of(const xy_grammar *grammar, uint32_t state) {
  const xy_grammar_state *own = &grammar->states.at[state];
  return (xy_moves){grammar->moves.at + own->first, own->count};
}

xy_moves xy_moves_on(const xy_grammar *grammar, uint32_t state, uint32_t symbol) {
  xy_moves all = xy_moves_of(grammar, state);
  uint32_t low = 0, high = all.count;
  while (low < high) {
    uint32_t middle = low + (high - low) / 2;
    if (all.at[middle].symbol < symbol)
      low = middle + 1;
    else
      high = middle;
  }
  while (high < all.count && all.at[high].symbol == symbol)
    high++;
  return (xy_moves){all.at + low, high - low};
}

bool xy_is_restrained(const xy_grammar *grammar, uint32_t start) {
  xy_pool *pool = xy_pool_new(grammar->pool);
  bool *is_seen = XY_NEW(pool, bool, grammar->states.count), is_restrained = true;
  xy_indices pending = {0};
  XY_PUSH(pool, pending, start);
  while (is_restrained && pending.count > 0) {
    uint32_t state = pending.at[--pending.count];
    xy_moves moves = is_seen[state] ? (xy_moves){0} : xy_moves_of(grammar, state);
    is_seen[state] = true;
    XY_EACH (move, moves) {
      is_restrained &= move == moves.at || move[-1].symbol != move->symbol;
      XY_PUSH(pool, pending, move->content);
      XY_PUSH(pool, pending, move->to);
    }
  }
  xy_pool_free(pool);
  return is_restrained;
}
