#include "domain/enumerator.h"

#include "base/limits.h"
#include "domain/dfa.h"

enum { LENGTHS_DRAWN = 12, FIRST_REACH = 16, FAIR_SHARE = 20 };

/* One DFA state's part of the table. For each of `width` lengths from `low` on, table[offset +
 * length - low] counts the strings of that length that lead to a final state. */
typedef struct {
  uint32_t first_edge, edge_count;
  uint32_t low, width, offset;
} band;

struct xy_enumerator {
  xy_pool *pool;
  band *bands;
  xy_term_dfa_edge *edges;
  uint64_t *table;
  xy_indices lengths; /* those within bounds that some string has */
  uint64_t size;
  bool is_printable;
};

/* How many strings of one length lead from a state to a final one. */
static uint64_t ways(const xy_enumerator *s, uint32_t state, uint32_t length) {
  const band *b = &s->bands[state];
  return length - b->low < b->width ? s->table[b->offset + length - b->low] : 0;
}

static uint32_t width_of(const xy_dfa_state *state, uint32_t horizon) {
  uint32_t high = XY_MIN(state->farthest, horizon - state->depth);
  return state->depth <= horizon && state->nearest <= high ? high - state->nearest + 1 : 0;
}

static uint64_t table_size(const xy_term_dfa *dfa, uint32_t horizon) {
  uint64_t size = 0;
  XY_EACH (state, dfa->states)
    size += width_of(state, horizon);
  return size;
}

static void lay_out(xy_enumerator *s, const xy_term_dfa *dfa, uint32_t horizon) {
  s->bands = xy_resize(s->pool, s->bands, dfa->states.count, sizeof *s->bands);
  uint32_t offset = 0;
  for (uint32_t i = 0; i < dfa->states.count; offset += s->bands[i++].width) {
    const xy_dfa_state *p = &dfa->states.at[i];
    s->bands[i] = (band){p->first_edge, p->edge_count, p->nearest, width_of(p, horizon), offset};
  }
  s->table = xy_resize(s->pool, s->table, offset, sizeof *s->table);
  xy_release(s->edges);
  s->edges = xy_copy(s->pool, dfa->edges.at, dfa->edges.count, sizeof *s->edges);
}

/* Fills the table in order of length, visiting only the states whose bands include that length. */
static void count_ways(xy_enumerator *s, const xy_term_dfa *dfa, const xy_terms *terms) {
  const xy_indices *waiting = &dfa->by_nearest;
  xy_indices active = {0};
  for (uint32_t length = 0, next = 0; active.count > 0 || next < waiting->count; length++) {
    for (; next < waiting->count && s->bands[waiting->at[next]].low == length; next++)
      XY_PUSH(s->pool, active, waiting->at[next]);
    uint32_t kept = 0;
    XY_EACH (state, active) {
      const band *b = &s->bands[*state];
      if (length - b->low >= b->width)
        continue;
      uint64_t count = length == 0 && xy_term_is_final(terms, dfa->states.at[*state].term);
      for (uint32_t i = 0; length > 0 && i < b->edge_count; i++) {
        const xy_term_dfa_edge *edge = &s->edges[b->first_edge + i];
        count = xy_sum(count, xy_product(edge->chars->size, ways(s, edge->target, length - 1)));
      }
      s->table[b->offset + length - b->low] = count;
      active.at[kept++] = *state;
    }
    active.count = kept;
  }
  xy_release(active.at);
}

static void find_lengths(xy_enumerator *s, uint32_t shortest, uint32_t horizon) {
  s->size = s->lengths.count = 0;
  for (uint32_t length = shortest; length <= horizon; length++) {
    if (ways(s, 0, length) > 0)
      XY_PUSH(s->pool, s->lengths, length);
    s->size = xy_sum(s->size, ways(s, 0, length));
  }
}

/* Counts ever longer strings, doubling the range of lengths until it has all the strings or
 * XY_COUNTLESS of them. False when a limit stops it first. */
static bool count_strings(xy_enumerator *s, xy_term_dfa *dfa, const xy_terms *terms,
                          uint32_t shortest, uint64_t longest) {
  for (uint64_t reach = FIRST_REACH; shortest + reach <= XY_MAX_PATTERN_TABLE; reach *= 2) {
    uint32_t wanted = (uint32_t)XY_MIN(shortest + reach, longest);
    uint32_t horizon = xy_term_dfa_explore(dfa, wanted);
    if (table_size(dfa, horizon) > XY_MAX_PATTERN_TABLE)
      return false;
    lay_out(s, dfa, horizon);
    count_ways(s, dfa, terms);
    find_lengths(s, shortest, horizon);
    const xy_dfa_state *start = dfa->states.at;
    if (start->nearest == XY_NONE || start->farthest <= horizon || horizon == longest ||
        s->size >= XY_COUNTLESS)
      return true;
    if (horizon < wanted || (s->size > 0 && reach >= XY_MAX_SPELLING_REACH))
      return false;
  }
  return false;
}

xy_enumerator *xy_enumerator_new(xy_pool *parent, xy_terms *terms, xy_term term, uint64_t shortest,
                                 uint64_t longest) {
  xy_pool *pool = xy_pool_new(parent), *scratch = xy_pool_new(pool);
  xy_enumerator *s = XY_NEW(pool, xy_enumerator, 1);
  *s = (xy_enumerator){pool, .is_printable = true};
  xy_term_dfa *dfa = xy_term_dfa_new(pool, scratch, terms, term);
  bool is_whole = shortest > longest ||
                  count_strings(s, dfa, terms, (uint32_t)XY_MIN(shortest, XY_NONE), longest);
  XY_EACH (edge, dfa->edges)
    s->is_printable &= edge->chars->is_printable;
  xy_pool_free(scratch);
  if (is_whole || s->size > 0)
    return s;
  xy_pool_free(pool);
  return NULL;
}

void xy_enumerator_free(xy_enumerator *s) {
  xy_pool_free(s ? s->pool : NULL);
}

uint64_t xy_enumerator_size(const xy_enumerator *s) {
  return s->size < XY_COUNTLESS ? s->size : XY_INFINITE;
}

bool xy_enumerator_is_printable(const xy_enumerator *s) {
  return s->is_printable;
}

static void put_nth_of_length(const xy_enumerator *s, uint32_t left, uint64_t number,
                              xy_buffer *out) {
  for (uint32_t state = 0; left-- > 0;) {
    const xy_term_dfa_edge *edge = &s->edges[s->bands[state].first_edge];
    uint64_t each = ways(s, edge->target, left);
    while (each == 0 || number >= xy_product(edge->chars->size, each)) {
      number -= edge->chars->size * each;
      each = ways(s, (++edge)->target, left);
    }
    xy_put_char(out, xy_charset_nth(edge->chars->chars, (uint32_t)(number / each)));
    number %= each;
    state = edge->target;
  }
}

void xy_enumerator_put_nth(const xy_enumerator *s, uint64_t number, xy_buffer *out) {
  const uint32_t *length = s->lengths.at;
  for (; number >= ways(s, 0, *length); length++)
    number -= ways(s, 0, *length);
  put_nth_of_length(s, *length, number, out);
}

static void put_appealing(const xy_enumerator *s, uint32_t left, xy_rng *rng, xy_buffer *out) {
  for (uint32_t state = 0; left-- > 0;) {
    const xy_term_dfa_edge *first = &s->edges[s->bands[state].first_edge], *chosen = first;
    double total = 0;
    for (const xy_term_dfa_edge *edge = first; edge < first + s->bands[state].edge_count; edge++) {
      if (ways(s, edge->target, left) == 0)
        continue;
      double appeal = edge->chars->appeal;
      total += appeal;
      chosen = total == appeal || xy_random_unit(rng) * total < appeal ? edge : chosen;
    }
    uint32_t index = (uint32_t)xy_random_below(rng, chosen->chars->plainest_size);
    xy_put_char(out, xy_charset_nth(chosen->chars->plainest, index));
    state = chosen->target;
  }
}

/* The weight of a length is its number of strings, up to `most`. The empty string makes a poor
 * example, so it is drawn only when there is no other. */
static uint32_t draw_length(const xy_enumerator *s, xy_rng *rng, uint64_t most) {
  uint32_t first = s->lengths.count > 1 && s->lengths.at[0] == 0;
  const uint32_t *length = s->lengths.at + first;
  uint64_t total = 0;
  for (uint32_t i = 0; i < XY_MIN(s->lengths.count - first, LENGTHS_DRAWN); i++)
    total += XY_MIN(ways(s, 0, length[i]), most);
  for (uint64_t lot = xy_random_below(rng, total); lot >= XY_MIN(ways(s, 0, *length), most);
       length++)
    lot -= XY_MIN(ways(s, 0, *length), most);
  return *length;
}

void xy_enumerator_put_random(const xy_enumerator *s, xy_rng *rng, xy_buffer *out) {
  put_appealing(s, draw_length(s, rng, 1), rng, out);
}

void xy_enumerator_put_even(const xy_enumerator *s, xy_rng *rng, xy_buffer *out) {
  uint32_t length = draw_length(s, rng, FAIR_SHARE);
  if (ways(s, 0, length) == XY_INFINITE)
    put_appealing(s, length, rng, out);
  else
    put_nth_of_length(s, length, xy_random_below(rng, ways(s, 0, length)), out);
}
