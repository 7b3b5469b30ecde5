#include "generate/value/without_replacement.h"

#include <math.h>
#include <stdlib.h>

typedef struct {
  double time;
  uint64_t number;
} entry;

struct xy_urn {
  xy_odds odds;
  xy_rng rng;
  uint64_t taken;
  XY_VECTOR(entry) entries; /* in the order of drawing, if `is_sorted` */
  bool is_sorted;
  xy_table used; /* the numbers given by draw_from_tail, which include all below `taken` */
};

static int compare_entries(const void *a, const void *b) {
  const entry *left = a, *right = b;
  if (left->time != right->time)
    return left->time < right->time ? -1 : 1;
  return left->number < right->number ? -1 : 1;
}

/* Gives each number a random time, exponential at the rate of its weight, and sorts by that. The
 * order is that of draws without replacement (Efraimidis and Spirakis). */
static void sort_entries(xy_pool *pool, xy_urn *urn) {
  const xy_odds *odds = &urn->odds;
  for (uint64_t n = 0; n < odds->size; n++) {
    double log_weight = odds->weights ? log(odds->weights[n])
                                      : -odds->law.exponent * log((double)n + 1 + odds->law.shift);
    double time = log(-log1p(-xy_random_unit(&urn->rng))) - log_weight;
    if (log_weight > -INFINITY)
      XY_PUSH(pool, urn->entries, (entry){time, n});
  }
  if (urn->entries.count)
    qsort(urn->entries.at, urn->entries.count, sizeof(entry), compare_entries);
  urn->is_sorted = true;
}

xy_urn *xy_urn_new(xy_pool *pool, xy_odds odds, xy_rng *rng) {
  enum { FEW = 64 };
  xy_urn *urn = XY_NEW(pool, xy_urn, 1);
  *urn = (xy_urn){odds, {xy_random(rng)}, .used = xy_table_in(pool)};
  if (odds.weights || odds.size <= FEW)
    sort_entries(pool, urn);
  return urn;
}

/* For Zipf's law on too many numbers to sort: draws from the lowest unused number up, until it
 * gets one that is unused. */
static uint64_t draw_from_tail(xy_urn *urn) {
  uint64_t number;
  xy_zipf tail = xy_zipf_over(urn->taken, urn->odds.size, urn->odds.law);
  for (bool is_new = false; !is_new; xy_table_add(&urn->used, XY_KEY(number), &is_new))
    number = xy_zipf_draw(&tail, &urn->rng);
  while (xy_table_find(&urn->used, XY_KEY(urn->taken)) != XY_NONE)
    urn->taken++;
  return number;
}

bool xy_urn_draw(xy_urn *urn, uint64_t *number) {
  if (urn->taken == (urn->is_sorted ? urn->entries.count : urn->odds.size))
    return false;
  if (urn->is_sorted)
    *number = urn->entries.at[urn->taken++].number;
  else if (urn->odds.law.exponent > 0)
    *number = draw_from_tail(urn);
  else
    *number = xy_permute(urn->taken++, urn->odds.size, urn->rng.state);
  return true;
}
