/* Intersects two states of a grammar (grammar.h) by the product construction: a pair of states
 * reads a tree with both at once. To find the trees that can be derived in two ways, a state is
 * paired with itself, and the pair "owes" a difference: among the descendants or the later
 * siblings, the two must take different moves. */
#include "base/limits.h"
#include "count/grammar.h"

typedef struct {
  uint32_t a, b, owes;
} pair;

typedef struct {
  xy_grammar *grammar;
  xy_table pairs;
  uint32_t start; /* the state of the first pair */
} multiplier;

static uint32_t state_of(multiplier *m, pair key) {
  if (key.a == XY_CHILDLESS && key.b == XY_CHILDLESS && !key.owes)
    return XY_CHILDLESS;
  return m->start + xy_table_add(&m->pairs, XY_KEY(key), NULL);
}

static void add_move(multiplier *m, xy_move a, xy_move b, bool owes_below, bool owes_after) {
  xy_move both = {a.symbol, .type = XY_NONE};
  both.content = state_of(m, (pair){a.content, b.content, owes_below});
  both.to = state_of(m, (pair){a.to, b.to, owes_after});
  XY_PUSH(m->grammar->pool, m->grammar->moves, both);
}

/* Returns the work done. Moves go by number, since adding one can shift them all. */
static uint64_t expand(multiplier *m, pair own, uint64_t most_work) {
  xy_grammar *grammar = m->grammar;
  xy_grammar_state from = grammar->states.at[own.a];
  uint64_t work = from.count;
  for (uint32_t i = from.first; i < from.first + from.count && work <= most_work; i++) {
    xy_moves others = xy_moves_on(grammar, own.b, grammar->moves.at[i].symbol);
    uint32_t first = (uint32_t)(others.at - grammar->moves.at);
    for (uint32_t j = first; j < first + others.count; j++) {
      bool still_owes = own.owes && i == j;
      add_move(m, grammar->moves.at[i], grammar->moves.at[j], still_owes, false);
      if (still_owes)
        add_move(m, grammar->moves.at[i], grammar->moves.at[j], false, true);
    }
    work += others.count;
  }
  xy_grammar_add_state(grammar, !own.owes && from.is_final && grammar->states.at[own.b].is_final);
  return work;
}

static uint32_t multiply(xy_grammar *grammar, pair first, uint32_t budget) {
  xy_pool *pool = xy_pool_new(grammar->pool);
  multiplier m = {grammar, xy_table_in(pool), grammar->states.count};
  uint32_t start = state_of(&m, first);
  uint64_t work = 0, most_work = (uint64_t)budget * XY_WORK_FOR_EACH_STATE;
  for (uint32_t next = 0; start != XY_NONE && next < xy_table_count(&m.pairs); next++) {
    pair own;
    memcpy(&own, xy_table_key(&m.pairs, next).at, sizeof own);
    work += expand(&m, own, most_work - work);
    if (xy_table_count(&m.pairs) > budget || work > most_work) {
      xy_grammar_truncate(grammar, m.start);
      start = XY_NONE;
    }
  }
  xy_pool_free(pool);
  return start;
}

uint32_t xy_intersect(xy_grammar *grammar, uint32_t a, uint32_t b, uint32_t budget) {
  return multiply(grammar, (pair){a, b, false}, budget);
}

uint32_t xy_ambiguities(xy_grammar *grammar, uint32_t start, uint32_t budget) {
  return multiply(grammar, (pair){start, start, true}, budget);
}
