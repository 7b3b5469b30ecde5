/* The value sets that are a table of values, or that combine other sets. */
#include "domain/value_set.h"

#include "base/limits.h"

typedef struct {
  xy_value_set set;
  xy_demand *demand;
  xy_table keys, spellings;
  xy_buffer key;
} table;

static void put_entry(xy_value_set *self, uint64_t number, xy_buffer *out) {
  xy_put(out, xy_table_key(&((table *)self)->spellings, (uint32_t)number));
}

static void put_any_entry(xy_value_set *self, xy_rng *rng, xy_buffer *out) {
  put_entry(self, xy_random_below(rng, self->size), out);
}

xy_value_set *xy_value_set_table(xy_demand *demand) {
  xy_pool *pool = demand->pool;
  table *t = XY_NEW(pool, table, 1);
  *t = (table){
      {0, put_entry, put_any_entry}, demand, xy_table_in(pool), xy_table_in(pool), {.pool = pool}};
  return &t->set;
}

bool xy_value_set_offer(xy_value_set *self, xy_text spelling) {
  table *t = (table *)self;
  if (!xy_demand_allows(t->demand, spelling, NULL))
    return false;
  bool is_new;
  t->key.length = 0;
  xy_datatype_put_key(xy_demand_lead(t->demand), spelling, &t->key);
  xy_table_add(&t->keys, xy_buffer_text(&t->key), &is_new);
  if (is_new)
    self->size = xy_table_add(&t->spellings, spelling, NULL) + 1;
  return true;
}

void xy_value_set_offer_all(xy_value_set *self, xy_value_set *set) {
  xy_buffer spelling = {.pool = ((table *)self)->demand->pool};
  for (uint64_t i = 0; i < XY_MIN(set->size, XY_MAX_VALUE_SEARCH); i++, spelling.length = 0) {
    set->put_nth(set, i, &spelling);
    xy_value_set_offer(self, xy_buffer_text(&spelling));
  }
  xy_release(spelling.at);
}

typedef struct {
  xy_value_set set;
  xy_value_set *first, *second;
} chain;

static void put_in_chain(xy_value_set *self, uint64_t number, xy_buffer *out) {
  const chain *c = (chain *)self;
  if (number < c->first->size)
    c->first->put_nth(c->first, number, out);
  else
    c->second->put_nth(c->second, number - c->first->size, out);
}

static void put_any_of_first(xy_value_set *self, xy_rng *rng, xy_buffer *out) {
  xy_value_set *first = ((chain *)self)->first;
  first->put_random(first, rng, out);
}

xy_value_set *xy_value_set_chain(xy_pool *pool, xy_value_set *first, xy_value_set *second) {
  if (first->size == 0 || second->size == 0)
    return first->size ? first : second;
  chain *c = XY_NEW(pool, chain, 1);
  uint64_t size = xy_value_set_size_of(xy_sum(first->size, second->size));
  *c = (chain){{size, put_in_chain, put_any_of_first}, first, second};
  return &c->set;
}

typedef struct {
  xy_value_set set;
  xy_value_set *numbered, **drawn;
  uint32_t count;
} drawing;

static void put_numbered(xy_value_set *self, uint64_t number, xy_buffer *out) {
  xy_value_set *numbered = ((drawing *)self)->numbered;
  numbered->put_nth(numbered, number, out);
}

static void put_drawn(xy_value_set *self, xy_rng *rng, xy_buffer *out) {
  const drawing *d = (drawing *)self;
  xy_value_set *chosen = d->drawn[d->count > 1 ? xy_random_below(rng, d->count) : 0];
  chosen->put_random(chosen, rng, out);
}

xy_value_set *xy_value_set_drawing(xy_pool *pool, xy_value_set *numbered,
                                   xy_value_set *const *drawn, uint32_t count) {
  drawing *d = XY_NEW(pool, drawing, 1);
  *d = (drawing){{numbered->size, put_numbered, put_drawn},
                 numbered,
                 xy_copy(pool, drawn, count, sizeof *drawn),
                 count};
  return &d->set;
}
