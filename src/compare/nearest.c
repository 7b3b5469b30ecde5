#include "compare/nearest.h"

#include <math.h>
#include <stdlib.h>

#include "base/random.h"
#include "relation/quantity.h"

enum { MOST_GENERATED = 2000, MOST_STEPS = 1500000000 };

typedef struct {
  uint32_t column, hash;
  float rank; /* NAN for what is no number */
} field;

typedef XY_VECTOR(field) record;
typedef XY_VECTOR(record) records;
typedef XY_VECTOR(double) sizes;

static int by_size(const void *left, const void *right) {
  double a = *(const double *)left, b = *(const double *)right;
  return (a > b) - (a < b);
}

static double size_of(const xy_forest *forest, xy_text value) {
  xy_quantity own;
  return xy_quantity_of(value, forest->is_day_first, &own) && xy_stands_alone(&own) ? own.size
                                                                                    : NAN;
}

/* For each column, in order. */
static sizes *real_sizes(xy_pool *pool, const xy_forest *forest) {
  sizes *all = XY_NEW(pool, sizes, xy_table_count(&forest->columns->keys));
  XY_EACH (node, forest->dom->nodes) {
    double size = node->value.length > 0 ? size_of(forest, node->value) : NAN;
    if (!isnan(size))
      XY_PUSH(pool, all[node->tag], size);
  }
  for (uint32_t column = 0; column < xy_table_count(&forest->columns->keys); column++)
    if (all[column].count > 1)
      qsort(all[column].at, all[column].count, sizeof(double), by_size);
  return all;
}

static float rank_of(sizes all, double size) {
  uint32_t low = 0;
  for (uint32_t high = all.count; low < high;) {
    uint32_t middle = low + (high - low) / 2;
    if (all.at[middle] < size)
      low = middle + 1;
    else
      high = middle;
  }
  return isnan(size) || all.count == 0 ? NAN : (float)low / (float)all.count;
}

static record record_at(xy_pool *pool, const xy_forest *forest, uint32_t element, const sizes *real,
                        uint32_t *last_in) {
  const xy_dom_node *nodes = forest->dom->nodes.at;
  record made = {0};
  for (const xy_dom_node *own = &nodes[element]; own < &nodes[nodes[element].end]; own++) {
    if (own->kind == XY_ELEMENT_NODE || last_in[own->tag] == element)
      continue;
    last_in[own->tag] = element;
    XY_PUSH(pool, made,
            (field){own->tag, xy_table_hash(own->value),
                    rank_of(real[own->tag], size_of(forest, own->value))});
  }
  if (made.count > 1)
    qsort(made.at, made.count, sizeof(field), xy_compare_indices);
  return made;
}

/* In random order, so that any number of the first are a sample. */
static records records_of(xy_pool *pool, const xy_forest *forest, uint32_t name,
                          const sizes *real) {
  xy_indices elements = {0};
  XY_EACH (level, forest->levels)
    if (level->name == name && level->node != XY_NONE && level->depth > 0)
      XY_PUSH(pool, elements, level->node);
  xy_shuffle(&(xy_rng){0}, elements);
  uint32_t *last_in = XY_NEW(pool, uint32_t, xy_table_count(&forest->columns->keys));
  records all = {0};
  XY_EACH (element, elements)
    XY_PUSH(pool, all, record_at(pool, forest, *element, real, last_in));
  return all;
}

/* It may stop once it has passed `enough`. */
static float distance(record a, record b, float enough) {
  float sum = 0;
  uint32_t i = 0, k = 0;
  while (i < a.count && k < b.count && sum <= enough) {
    const field *own = &a.at[i], *other = &b.at[k];
    float gap = own->column == other->column ? fabsf(own->rank - other->rank) : NAN;
    sum += !isnan(gap) ? gap : (float)(own->column != other->column || own->hash != other->hash);
    i += own->column <= other->column;
    k += other->column <= own->column;
  }
  return sum <= enough ? sum + (float)(a.count - i + b.count - k) : sum;
}

static float least_distance(record own, records others, uint32_t count) {
  float least = INFINITY;
  for (uint32_t i = 0; i < count; i++)
    least = fminf(least, distance(own, others.at[i], least));
  return least;
}

xy_nearness xy_nearness_of(xy_pool *pool, uint32_t name, const xy_forest *learned,
                           const xy_forest *holdout, const xy_forest *generated) {
  const sizes *real = real_sizes(pool, learned);
  records first = records_of(pool, learned, name, real),
          second = records_of(pool, holdout, name, real),
          made = records_of(pool, generated, name, real);
  xy_nearness nearness = {.real = XY_MIN(first.count, second.count)};
  uint64_t steps = 0;
  for (uint32_t i = 0;
       nearness.real > 0 && i < XY_MIN(made.count, MOST_GENERATED) && steps < MOST_STEPS; i++) {
    float near = least_distance(made.at[i], first, nearness.real),
          other = least_distance(made.at[i], second, nearness.real);
    nearness.share += near < other ? 1 : near == other ? 0.5 : 0;
    nearness.generated++;
    steps += (uint64_t)2 * nearness.real * made.at[i].count;
  }
  nearness.share /= XY_MAX(nearness.generated, 1);
  return nearness;
}
