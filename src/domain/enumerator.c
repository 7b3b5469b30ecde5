#include "domain/enumerator.h"

#include "base/limits.h"
#include "domain/dfa.h"

enum { LENGTHS_DRAWN = 12, FIRST_REACH = 16, FAIR_SHARE = 20 };

/* The lengths that matter from one place, and where the table has the count of each. */
typedef struct {
  uint32_t first_road, road_count;
  uint32_t low, width, offset;
} band;

struct xy_enumerator {
  xy_pool *pool;
  band *bands;
  xy_road *roads;
  uint64_t *table;
  xy_indices lengths; /* those within bounds that some string has */
  uint64_t size;
  bool is_printable;
};

/* How many strings of one length lead from a place to an end. */
static uint64_t ways(const xy_enumerator *s, uint32_t place, uint32_t length) {
  const band *b = &s->bands[place];
  return length - b->low < b->width ? s->table[b->offset + length - b->low] : 0;
}

static uint32_t width_of(const xy_dfa_state *place, uint32_t horizon) {
  uint32_t high = XY_MIN(place->farthest, horizon - place->depth);
  return place->depth <= horizon && place->nearest <= high ? high - place->nearest + 1 : 0;
}

static uint64_t table_size(const xy_term_dfa *atlas, uint32_t horizon) {
  uint64_t size = 0;
  XY_EACH (place, atlas->places)
    size += width_of(place, horizon);
  return size;
}

static void lay_out(xy_enumerator *s, const xy_term_dfa *atlas, uint32_t horizon) {
  s->bands = xy_resize(s->pool, s->bands, atlas->places.count, sizeof *s->bands);
  uint32_t offset = 0;
  for (uint32_t i = 0; i < atlas->places.count; offset += s->bands[i++].width) {
    const xy_dfa_state *p = &atlas->places.at[i];
    s->bands[i] = (band){p->first_road, p->road_count, p->nearest, width_of(p, horizon), offset};
  }
  s->table = xy_resize(s->pool, s->table, offset, sizeof *s->table);
  xy_release(s->roads);
  s->roads = xy_copy(s->pool, atlas->roads.at, atlas->roads.count, sizeof *s->roads);
}

/* Goes length by length, over just the places whose bands hold it. */
static void count_ways(xy_enumerator *s, const xy_term_dfa *atlas, const xy_terms *terms) {
  const xy_indices *waiting = &atlas->by_nearest;
  xy_indices active = {0};
  for (uint32_t length = 0, next = 0; active.count > 0 || next < waiting->count; length++) {
    for (; next < waiting->count && s->bands[waiting->at[next]].low == length; next++)
      XY_PUSH(s->pool, active, waiting->at[next]);
    uint32_t kept = 0;
    XY_EACH (place, active) {
      const band *b = &s->bands[*place];
      if (length - b->low >= b->width)
        continue;
      uint64_t count = length == 0 && xy_term_is_final(terms, atlas->places.at[*place].term);
      for (uint32_t i = 0; length > 0 && i < b->road_count; i++) {
        const xy_road *road = &s->roads[b->first_road + i];
        count = xy_sum(count, xy_product(road->palette->size, ways(s, road->target, length - 1)));
      }
      s->table[b->offset + length - b->low] = count;
      active.at[kept++] = *place;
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

/* Looks twice as far each time, until it has seen enough. False when a limit stops it first. */
static bool survey(xy_enumerator *s, xy_term_dfa *atlas, const xy_terms *terms, uint32_t shortest,
                   uint64_t longest) {
  for (uint64_t reach = FIRST_REACH; shortest + reach <= XY_MAX_PATTERN_TABLE; reach *= 2) {
    uint32_t wanted = (uint32_t)XY_MIN(shortest + reach, longest);
    uint32_t horizon = xy_term_dfa_explore(atlas, wanted);
    if (table_size(atlas, horizon) > XY_MAX_PATTERN_TABLE)
      return false;
    lay_out(s, atlas, horizon);
    count_ways(s, atlas, terms);
    find_lengths(s, shortest, horizon);
    const xy_dfa_state *start = atlas->places.at;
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
  xy_term_dfa *atlas = xy_term_dfa_new(pool, scratch, terms, term);
  bool is_whole =
      shortest > longest || survey(s, atlas, terms, (uint32_t)XY_MIN(shortest, XY_NONE), longest);
  XY_EACH (road, atlas->roads)
    s->is_printable &= road->palette->is_printable;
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
  for (uint32_t place = 0; left-- > 0;) {
    const xy_road *road = &s->roads[s->bands[place].first_road];
    uint64_t each = ways(s, road->target, left);
    while (each == 0 || number >= xy_product(road->palette->size, each)) {
      number -= road->palette->size * each;
      each = ways(s, (++road)->target, left);
    }
    xy_put_char(out, xy_charset_nth(road->palette->chars, (uint32_t)(number / each)));
    number %= each;
    place = road->target;
  }
}

void xy_enumerator_put_nth(const xy_enumerator *s, uint64_t number, xy_buffer *out) {
  const uint32_t *length = s->lengths.at;
  for (; number >= ways(s, 0, *length); length++)
    number -= ways(s, 0, *length);
  put_nth_of_length(s, *length, number, out);
}

static void put_appealing(const xy_enumerator *s, uint32_t left, xy_rng *rng, xy_buffer *out) {
  for (uint32_t place = 0; left-- > 0;) {
    const xy_road *first = &s->roads[s->bands[place].first_road], *chosen = first;
    double total = 0;
    for (const xy_road *road = first; road < first + s->bands[place].road_count; road++) {
      if (ways(s, road->target, left) == 0)
        continue;
      double appeal = road->palette->appeal;
      total += appeal;
      chosen = total == appeal || xy_random_unit(rng) * total < appeal ? road : chosen;
    }
    uint32_t index = (uint32_t)xy_random_below(rng, chosen->palette->plainest_size);
    xy_put_char(out, xy_charset_nth(chosen->palette->plainest, index));
    place = chosen->target;
  }
}

/* A length weighs as much as it has strings, up to `most`. An empty value shows nothing, so it is
 * drawn only when there is no other. */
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
