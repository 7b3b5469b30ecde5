#include "generate/keys/pick.h"

#include <math.h>

/* Zipf's law is slow to invert, so up to this many keys get a table. */
enum { FEW_KEYS = 32 };

/* The sum of the law's weights up to `count`, its tail taken as an integral. */
static double harmonic(double count, xy_zipf_law law) {
  enum { EXACT = 64 };
  double total = 0, rise = 1 - law.exponent;
  for (unsigned rank = 0; rank < EXACT && rank + 1 <= count; rank++)
    total += xy_zipf_weight(law, rank);
  if (count > EXACT)
    total += (pow(count + law.shift + 0.5, rise) - pow(EXACT + law.shift + 0.5, rise)) / rise;
  return total;
}

/* The exponent at which two references agree `ratio` times as often as even ones would. */
static double exponent_for(double keys, double ratio) {
  double low = 0, high = 4.3; /* no midpoint is 1/2 or 1, where the integral is singular */
  for (unsigned round = 0; round < 20; round++) {
    double middle = (low + high) / 2;
    xy_zipf_law law = {middle, 0}, squared = {2 * middle, 0};
    bool is_too_even = keys * harmonic(keys, squared) < ratio * pow(harmonic(keys, law), 2);
    *(is_too_even ? &low : &high) = middle;
  }
  return low;
}

static xy_key_habit learn_habit(const xy_link *link) {
  xy_key_habit habit = {link->to, .weight = (double)link->uses};
  double pairs = (double)link->pairs, even = (double)link->even_pairs / XY_PAIR_PARTS;
  /* A departure from even picking counts only when chance would hardly give it. */
  if (pairs > even + 3 * sqrt(2 * even) && even > 0)
    habit.law.exponent = exponent_for(round((double)link->keys / habit.weight), pairs / even);
  habit.is_sparing = even > 6 && pairs < even / 4;
  return habit;
}

xy_key_habits *xy_key_habits_of(xy_pool *pool, const xy_model *model, xy_leaf_id reference,
                                const xy_rule *rule, bool must_differ) {
  xy_key_habits *habits = XY_NEW(pool, xy_key_habits, 1);
  habits->salt = xy_hash(XY_KEY(reference));
  XY_EACH (link, model->links)
    if (link->from.type == reference.type && link->from.leaf == reference.leaf && link->uses > 0)
      XY_PUSH(pool, habits->each, learn_habit(link));
  XY_PUSH(pool, habits->each, (xy_key_habit){{XY_NONE, XY_NONE}, .weight = 1});
  XY_EACH (habit, habits->each) {
    if (rule && (!rule->dist || rule->law.exponent > 0))
      *habit = (xy_key_habit){habit->kind, habit->weight, .law = rule->law};
    habit->is_sparing |= must_differ && habit->law.exponent == 0;
  }
  return habits;
}

uint32_t xy_habit_for(const xy_key_habits *habits, xy_leaf_id kind) {
  uint32_t number = 0;
  while (number < xy_any_kind(habits) && (habits->each.at[number].kind.type != kind.type ||
                                          habits->each.at[number].kind.leaf != kind.leaf))
    number++;
  return number;
}

xy_key_picker xy_key_picker_new(xy_pool *pool, const xy_key_habits *habits) {
  return (xy_key_picker){habits, XY_NEW(pool, xy_key_group, habits->each.count),
                         .weights = XY_NEW(pool, double, habits->each.count)};
}

static void weigh_ranks(xy_pool *pool, xy_key_group *group, xy_zipf_law law) {
  if (group->count > FEW_KEYS || law.exponent == 0) {
    group->column_count = 0;
    group->zipf = xy_zipf_over(0, group->count, law);
  } else if (group->column_count != group->count) {
    double weights[FEW_KEYS];
    for (uint32_t rank = 0; rank < group->count; rank++)
      weights[rank] = xy_zipf_weight(law, rank);
    xy_release(group->columns);
    group->columns = NULL;
    group->columns = XY_NEW(pool, xy_alias, group->count);
    group->column_count = xy_alias_fill(pool, group->columns, weights, (uint32_t)group->count);
  }
}

void xy_key_picker_start(xy_key_picker *picker, xy_pool *pool, uint64_t seed) {
  uint32_t any = xy_any_kind(picker->habits), present = 0;
  picker->seed = xy_mix(seed, picker->habits->salt);
  for (uint32_t number = 0; number <= any; number++) {
    const xy_key_habit *habit = &picker->habits->each.at[number];
    xy_key_group *group = &picker->groups[number];
    bool has_chance = number == any ? present == 0 : group->count > 0;
    picker->weights[number] = has_chance ? habit->weight : 0;
    group->uses = 0;
    if (!has_chance)
      continue;
    picker->only = present++ == 0 ? number : XY_NONE;
    if (group->count > 0)
      weigh_ranks(pool, group, habit->law);
  }
}

double xy_key_weight(const xy_key_picker *picker, uint32_t habit, uint64_t rank) {
  xy_zipf_law law = picker->habits->each.at[habit].law;
  double count = (double)picker->groups[habit].count;
  /* The integral in `harmonic` is singular at 1. */
  xy_zipf_law near = {law.exponent + (law.exponent == 1) * 1e-6, law.shift};
  double total = law.exponent == 0 ? count : harmonic(count, near);
  return picker->weights[habit] * xy_zipf_weight(law, rank) / total;
}
