#include "generate/value/dist.h"

#include "base/digits.h"
#include "generate/value/zipf.h"

bool xy_draw_by_writing(xy_dist *self, xy_draw *draw) {
  xy_buffer_end_at(draw->out, self->write(self, draw, xy_buffer_room(draw->out, self->widest)));
  return true;
}

void xy_entries_add(xy_entries *entries, xy_text value, double weight, xy_escaping escaping) {
  xy_pool *pool = entries->bytes.pool;
  size_t start = (size_t)(xy_buffer_room(&entries->bytes, 0) - entries->bytes.at);
  xy_put_escaped(&entries->bytes, value, escaping);
  if (entries->bytes.length >= XY_NONE)
    xy_pool_exhausted(pool);
  XY_PUSH(pool, entries->extents,
          (xy_extent){(uint32_t)start, (uint32_t)(entries->bytes.length - start)});
  XY_PUSH(pool, entries->weights, weight);
  entries->widest = XY_MAX(entries->widest, entries->bytes.length - start);
}

xy_extent_table xy_extent_table_new(xy_pool *pool, const char *bytes, const xy_extent *extents,
                                    const double *weights, uint32_t count) {
  xy_alias *columns = XY_NEW(pool, xy_alias, count);
  count = xy_alias_fill(pool, columns, weights, count);
  xy_extent_column *extent_columns = XY_NEW(pool, xy_extent_column, count);
  for (uint32_t i = 0; i < count; i++)
    extent_columns[i] = (xy_extent_column){
        columns[i].threshold, {extents[columns[i].outcome[0]], extents[columns[i].outcome[1]]}};
  xy_release(columns);
  return (xy_extent_table){bytes, extent_columns, count};
}

typedef struct {
  xy_dist dist;
  xy_entries entries;
  xy_extent_table extents;
  xy_alias *columns; /* made when a number is first drawn */
  xy_table distinct; /* made for the first weighing */
  XY_VECTOR(double) totals;
} table;

static void put_entry(xy_dist *self, uint64_t number, xy_buffer *out) {
  xy_text value = xy_entries_value(&((const table *)self)->entries, number);
  xy_put_padded(out, value.at, value.length);
}

static uint64_t draw_entry(xy_dist *self, xy_rng *rng) {
  table *t = (table *)self;
  if (XY_UNLIKELY(!t->columns)) {
    xy_pool *pool = t->entries.bytes.pool;
    xy_alias *columns = XY_NEW(pool, xy_alias, self->odds.size);
    xy_alias_fill(pool, columns, self->odds.weights, (uint32_t)self->odds.size);
    t->columns = columns;
  }
  return xy_alias_draw(t->columns, t->extents.count, rng);
}

static char *write_entry(xy_dist *self, xy_draw *draw, char *at) {
  const xy_extent_table *extents = &((const table *)self)->extents;
  xy_extent drawn = xy_extent_table_draw(extents, &draw->rng);
  return xy_write_block(at, extents->bytes + drawn.start, drawn.length, XY_PADDING);
}

static double weigh_entry(xy_dist *self, xy_text value) {
  table *t = (table *)self;
  for (uint32_t i = t->totals.count ? (uint32_t)self->odds.size : 0; i < self->odds.size; i++) {
    uint32_t number = xy_table_add(&t->distinct, xy_entries_value(&t->entries, i), NULL);
    XY_COVER(t->distinct.keys.pool, t->totals, number);
    t->totals.at[number] += self->odds.weights[i];
  }
  uint32_t number = xy_table_find(&t->distinct, value);
  return number == XY_NONE ? 0 : t->totals.at[number];
}

xy_dist *xy_dist_table(xy_entries *entries) {
  xy_pool *pool = entries->bytes.pool;
  table *t = XY_NEW(pool, table, 1);
  uint32_t count = entries->weights.count;
  const double *weights = entries->weights.at;
  *t = (table){{xy_draw_by_writing,
                write_entry,
                entries->widest,
                {count, .weights = weights},
                put_entry,
                weigh_entry},
               *entries,
               xy_extent_table_new(pool, entries->bytes.at, entries->extents.at, weights, count),
               .distinct = xy_table_in(pool)};
  return &t->dist;
}

const xy_entries *xy_dist_entries(const xy_dist *dist) {
  return dist->write == write_entry ? &((const table *)dist)->entries : NULL;
}

const xy_extent_table *xy_dist_extents(const xy_dist *dist) {
  return dist->write == write_entry ? &((const table *)dist)->extents : NULL;
}

typedef struct {
  xy_dist dist;
  int64_t low;
  unsigned decimals;
  xy_quick_zipf zipf;
  xy_buffer scratch;
} range;

static char *write_in_range(const range *r, uint64_t number, char *at) {
  uint64_t value = (uint64_t)r->low + number, size = value > INT64_MAX ? -value : value;
  *at = '-';
  at += value > INT64_MAX;
  return r->decimals ? xy_write_decimal(at, size, 1, r->decimals) : xy_write_number(at, size, 1);
}

static void put_in_range(xy_dist *self, uint64_t number, xy_buffer *out) {
  xy_buffer_end_at(out, write_in_range((range *)self, number, xy_buffer_room(out, self->widest)));
}

static uint64_t draw_rank(xy_dist *self, xy_rng *rng) {
  return xy_quick_zipf_draw(&((range *)self)->zipf, rng);
}

static char *write_from_range(xy_dist *self, xy_draw *draw, char *at) {
  return write_in_range((range *)self, draw_rank(self, &draw->rng), at);
}

/* Reads the digits, and then sees whether the range would have spelled them so. */
static double weigh_in_range(xy_dist *self, xy_text value) {
  range *r = (range *)self;
  uint64_t number = 0;
  for (size_t i = 0; i < value.length; i++)
    number = xy_is_digit(value.at[i]) ? 10 * number + (uint64_t)(value.at[i] - '0') : number;
  number = (value.length && value.at[0] == '-' ? -number : number) - (uint64_t)r->low;
  r->scratch.length = 0;
  put_in_range(self, number, &r->scratch);
  bool is_in = number < self->odds.size && xy_text_equal(xy_buffer_text(&r->scratch), value);
  return is_in ? xy_zipf_weight(self->odds.law, number) : 0;
}

xy_dist *xy_dist_range(xy_pool *pool, int64_t low, uint64_t size, xy_zipf_law law,
                       unsigned decimals) {
  range *r = XY_NEW(pool, range, 1);
  *r = (range){{xy_draw_by_writing, write_from_range, XY_MOST_DIGITS + 2 + (size_t)decimals,
                .odds = {size, NULL, law}, put_in_range, weigh_in_range},
               low,
               decimals,
               xy_quick_zipf_over(pool, size, law),
               {.pool = pool}};
  return &r->dist;
}

bool xy_dist_is_numbered(const xy_dist *dist) {
  return dist->write == write_entry || dist->write == write_from_range;
}

uint64_t xy_dist_draw_number(xy_dist *dist, xy_rng *rng) {
  return dist->write == write_entry ? draw_entry(dist, rng) : draw_rank(dist, rng);
}

typedef struct {
  xy_dist dist;
  xy_domain *domain;
  xy_escaping escaping;
} plausible;

static bool draw_plausible(xy_dist *self, xy_draw *draw) {
  const plausible *p = (const plausible *)self;
  size_t start = draw->out->length;
  xy_domain_put_random(p->domain, &draw->rng, draw->out);
  xy_escape_tail(draw->out, start, p->escaping);
  return true;
}

static void put_in_domain(xy_dist *self, uint64_t number, xy_buffer *out) {
  xy_domain_put_nth(((plausible *)self)->domain, number, out);
}

static double weigh_in_domain(xy_dist *self, xy_text value) {
  return xy_domain_contains(((plausible *)self)->domain, value, NULL);
}

xy_dist *xy_dist_plausible(xy_pool *pool, xy_domain *domain, xy_escaping escaping) {
  plausible *p = XY_NEW(pool, plausible, 1);
  xy_odds odds = {.size = XY_MIN(xy_domain_size(domain), XY_COUNTLESS)};
  *p = (plausible){
      {draw_plausible, .odds = odds, put_in_domain, .weigh = weigh_in_domain}, domain, escaping};
  return &p->dist;
}
