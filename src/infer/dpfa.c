/* Merging two states can force more merges, to keep the automaton deterministic (congruence
 * closure). Each class of merged states keeps its moves in one list, sorted by symbol. When two
 * classes are joined and both have a move on one symbol, the targets of those moves are merged in
 * turn. */
#include "infer/dpfa.h"

#include <math.h>
#include <stdlib.h>

#include "base/bag.h"

typedef struct {
  uint32_t leader, first_move;
  uint32_t number; /* in the result, or XY_NONE */
  uint64_t finals;
} class;

typedef struct {
  xy_pool *pool;
  class *classes;
  xy_counted_move *moves;
  uint32_t *next_moves;
  xy_state_pairs pending;
} merger;

static uint32_t leader_of(const merger *m, uint32_t state) {
  while (m->classes[state].leader != state)
    state = m->classes[state].leader = m->classes[m->classes[state].leader].leader;
  return state;
}

static void join_moves(merger *m, uint32_t *place, uint32_t move) {
  while (move != XY_NONE) {
    while (*place != XY_NONE && m->moves[*place].symbol < m->moves[move].symbol)
      place = &m->next_moves[*place];
    uint32_t next = m->next_moves[move];
    if (*place != XY_NONE && m->moves[*place].symbol == m->moves[move].symbol) {
      m->moves[*place].count += m->moves[move].count;
      XY_PUSH(m->pool, m->pending, (xy_state_pair){m->moves[*place].to, m->moves[move].to});
    } else {
      m->next_moves[move] = *place;
      *place = move;
    }
    move = next;
  }
}

static void close_classes(merger *m) {
  while (m->pending.count > 0) {
    xy_state_pair pair = m->pending.at[--m->pending.count];
    class *kept = &m->classes[leader_of(m, pair.first)];
    class *lost = &m->classes[leader_of(m, pair.second)];
    if (kept == lost)
      continue;
    lost->leader = kept->leader;
    kept->finals += lost->finals;
    join_moves(m, &kept->first_move, lost->first_move);
  }
}

static xy_dpfa renumber(xy_pool *pool, const merger *m) {
  xy_dpfa result = {0};
  xy_indices queue = {0};
  XY_PUSH(m->pool, queue, leader_of(m, 0));
  m->classes[queue.at[0]].number = 0;
  for (uint32_t state = 0; state < queue.count; state++) {
    const class *own = &m->classes[queue.at[state]];
    XY_PUSH(pool, result.finals, own->finals);
    XY_PUSH(pool, result.starts, result.moves.count);
    for (uint32_t i = own->first_move; i != XY_NONE; i = m->next_moves[i]) {
      class *target = &m->classes[leader_of(m, m->moves[i].to)];
      if (target->number == XY_NONE) {
        target->number = queue.count;
        XY_PUSH(m->pool, queue, target->leader);
      }
      XY_PUSH(pool, result.moves,
              (xy_counted_move){state, m->moves[i].symbol, target->number, m->moves[i].count});
    }
  }
  XY_PUSH(pool, result.starts, result.moves.count);
  return result;
}

static int compare_symbols(const void *a, const void *b) {
  uint32_t left = ((const xy_counted_move *)a)->symbol,
           right = ((const xy_counted_move *)b)->symbol;
  return (left > right) - (left < right);
}

xy_dpfa xy_dpfa_merge(xy_pool *pool, const xy_dpfa *dpfa, xy_state_pairs pairs) {
  xy_pool *scratch = xy_pool_new(pool);
  merger m = {scratch, XY_NEW(scratch, class, dpfa->finals.count),
              xy_copy(scratch, dpfa->moves.at, dpfa->moves.count, sizeof(xy_counted_move)),
              .next_moves = XY_NEW(scratch, uint32_t, dpfa->moves.count)};
  for (uint32_t state = 0; state < dpfa->finals.count; state++)
    m.classes[state] = (class){state, XY_NONE, XY_NONE, dpfa->finals.at[state]};
  if (dpfa->starts.count == 0)
    qsort(m.moves, dpfa->moves.count, sizeof(xy_counted_move), compare_symbols);
  /* Backwards, so that each goes to the head of its list. */
  for (uint32_t i = dpfa->moves.count; i-- > 0;) {
    m.next_moves[i] = XY_NONE;
    if (m.moves[i].count > 0)
      join_moves(&m, &m.classes[m.moves[i].from].first_move, i);
  }
  XY_EACH (pair, pairs)
    XY_PUSH(scratch, m.pending, *pair);
  close_classes(&m);
  xy_dpfa result = renumber(pool, &m);
  xy_pool_free(scratch);
  return result;
}

static void append(xy_pool *pool, xy_dpfa *whole, const xy_dpfa *part) {
  uint32_t offset = whole->finals.count;
  XY_EACH (count, part->finals)
    XY_PUSH(pool, whole->finals, *count);
  XY_EACH (move, part->moves)
    XY_PUSH(pool, whole->moves,
            (xy_counted_move){move->from + offset, move->symbol, move->to + offset, move->count});
}

xy_dpfa xy_dpfa_sum(xy_pool *pool, const xy_dpfa *a, const xy_dpfa *b) {
  xy_pool *scratch = xy_pool_new(pool);
  xy_dpfa both = {0};
  append(scratch, &both, a);
  append(scratch, &both, b);
  xy_state_pair starts = {0, a->finals.count};
  xy_dpfa sum = xy_dpfa_merge(pool, &both, (xy_state_pairs){&starts, 1, 1});
  xy_pool_free(scratch);
  return sum;
}

xy_counted_move *xy_dpfa_move(const xy_dpfa *dpfa, uint32_t state, uint32_t symbol) {
  uint32_t first = dpfa->starts.at[state], count = dpfa->starts.at[state + 1] - first;
  return count ? bsearch(&(xy_counted_move){.symbol = symbol}, dpfa->moves.at + first, count,
                         sizeof(xy_counted_move), compare_symbols)
               : NULL;
}

uint64_t xy_dpfa_visits(const xy_dpfa *dpfa, uint32_t state) {
  uint64_t visits = dpfa->finals.at[state];
  XY_EACH_MOVE (i, dpfa, state)
    visits += dpfa->moves.at[i].count;
  return visits;
}

bool xy_dpfa_subtract(xy_dpfa *dpfa, const xy_indices *word, uint64_t times) {
  uint32_t state = 0;
  XY_EACH (symbol, *word) {
    xy_counted_move *move = xy_dpfa_move(dpfa, state, *symbol);
    if (!move || move->count < times)
      return false;
    move->count -= times;
    state = move->to;
  }
  if (dpfa->finals.at[state] < times)
    return false;
  dpfa->finals.at[state] -= times;
  return true;
}

/* The standard universal code for integers. */
static double suci(uint64_t number) {
  double bits = log2(2.865), term = (double)number;
  while (term > 1) {
    term = log2(term);
    bits += term;
  }
  return bits;
}

static double surprise(uint64_t part, uint64_t whole) {
  return part ? log2((double)whole / (double)part) : 0;
}

/* A symbol's code stands once in a table, and once in each of its moves. */
static double alphabet_bits(xy_pool *pool, const xy_dpfa *dpfa) {
  xy_bag histogram = xy_bag_in(pool);
  XY_EACH (move, dpfa->moves)
    xy_bag_add(&histogram, XY_KEY(move->symbol), 1);
  double bits = suci(xy_bag_size(&histogram));
  XY_EACH (count, histogram.counts)
    bits +=
        log2(xy_bag_size(&histogram)) + (double)(*count + 1) * surprise(*count, dpfa->moves.count);
  xy_bag_free(&histogram);
  return bits;
}

double xy_dpfa_mdl(xy_pool *pool, const xy_dpfa *dpfa) {
  uint32_t states = dpfa->finals.count;
  double bits = suci(states) + alphabet_bits(pool, dpfa) + dpfa->moves.count * log2(states);
  for (uint32_t state = 0; state < states; state++) {
    uint64_t visits = xy_dpfa_visits(dpfa, state), finals = dpfa->finals.at[state];
    bits += suci(dpfa->starts.at[state + 1] - dpfa->starts.at[state]) +
            (double)finals * surprise(finals, visits);
    XY_EACH_MOVE (i, dpfa, state) {
      uint64_t count = dpfa->moves.at[i].count;
      bits += suci(count) + (double)count * surprise(count, visits);
    }
  }
  return bits;
}
