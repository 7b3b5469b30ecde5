/* How a reference picks a key. IDREFs, a script's `subset` and xs:keyref all ask here.
 *
 * The kind of a key is the leaf of the schema that it stands in: in XMark person/@id is one kind of
 * ID and item/@id another. A reference first picks a kind, as often as the corpus's did, and then a
 * key of that kind by its rank in the document: by Zipf's law if the corpus's favoured some keys,
 * in a shuffled order if they seldom named one twice, and else evenly. */
#pragma once

#include "generate/value/leaf.h"
#include "generate/value/zipf.h"

/* How the references of one leaf pick among the keys of one kind. */
typedef struct {
  xy_leaf_id kind;
  double weight;
  xy_zipf_law law;
  bool is_sparing; /* they name every key once before any twice */
} xy_key_habit;

typedef struct {
  /* One for each kind that the corpus's references named. After those comes one for all keys,
   * whatever their kind, which serves when none of those is there. */
  XY_VECTOR(xy_key_habit) each;
  uint64_t salt; /* so that different leaves go through the keys in different orders */
} xy_key_habits;

/* As learned, unless a script gives a law. `must_differ` says that the references are
 * themselves a key. */
xy_key_habits *xy_key_habits_of(xy_pool *pool, const xy_model *model, xy_leaf_id reference,
                                const xy_rule *rule, bool must_differ);

/* The number of the last habit, which is also how many come before it. */
static inline uint32_t xy_any_kind(const xy_key_habits *habits) {
  return habits->each.count - 1;
}

/* The number of the habit for a kind, or else xy_any_kind. */
uint32_t xy_habit_for(const xy_key_habits *habits, xy_leaf_id kind);

/* The keys that one habit picks among. */
typedef struct {
  uint64_t count; /* the picker's user sets it */
  uint64_t uses;
  xy_zipf zipf;
  xy_alias *columns; /* the same law as a table, for few keys */
  uint32_t column_count;
} xy_key_group;

/* Picks from one table of keys, such as those of one document or one scope. */
typedef struct {
  const xy_key_habits *habits;
  xy_key_group *groups; /* for each habit */
  double *weights;
  uint32_t only; /* the one habit that has a chance, or XY_NONE if several have */
  uint64_t seed;
} xy_key_picker;

xy_key_picker xy_key_picker_new(xy_pool *pool, const xy_key_habits *habits);
/* Call it when each group's `count` is set, and again whenever they change. */
void xy_key_picker_start(xy_key_picker *picker, xy_pool *pool, uint64_t seed);

/* The chance that a pick is this key, but for a common factor. */
double xy_key_weight(const xy_key_picker *picker, uint32_t habit, uint64_t rank);

/* A key, as its rank from 0 among those of a habit. */
typedef struct {
  uint32_t habit;
  uint64_t rank;
  bool is_untried; /* the picker is sure that it has not picked this key before */
} xy_picked_key;

/* The table must have some key. */
static inline xy_picked_key xy_pick_key(xy_key_picker *picker, xy_rng *rng) {
  xy_picked_key key = {.habit = picker->only};
  if (key.habit == XY_NONE)
    key.habit = xy_random_weighted(rng, picker->weights, xy_any_kind(picker->habits));
  xy_key_group *group = &picker->groups[key.habit];
  if (picker->habits->each.at[key.habit].is_sparing) {
    key.is_untried = group->uses < group->count;
    key.rank = xy_permute(group->uses++ % group->count, group->count, picker->seed);
  } else if (group->column_count > 0) {
    key.rank = xy_alias_draw(group->columns, group->column_count, rng);
  } else {
    key.rank = xy_zipf_draw(&group->zipf, rng);
  }
  return key;
}

/* Under an inclusion, a script's distribution on the included leaf draws first, and its value is
 * pushed up into a key: section 6.1 of the paper. Two kinds do not: a function that has been
 * reading other values, which may be keys, and a range under Zipf's law, which ranks them. */
static inline bool xy_pushes_values_up(const xy_leaf_values *reference) {
  const xy_rule *rule = reference->rule;
  return xy_is_scripted(reference) && !rule->has_read_values &&
         (rule->law.exponent == 0 || rule->dist->odds.weights);
}

/* May a value be pushed up into a key? A script's key takes only those that it could have drawn. */
static inline bool xy_takes_pushed_value(const xy_leaf_values *key, xy_text value) {
  return !xy_is_scripted(key) || (key->dist->weigh && key->dist->weigh(key->dist, value) > 0);
}

/* How often a reference draws from its script for a value that names a key, before it takes any
 * key. `misses` is how many references running have drawn in vain. */
static inline unsigned xy_script_tries(unsigned misses) {
  enum { USUAL = 200, HOPELESS = 1, PATIENCE = 8 };
  return misses < PATIENCE ? USUAL : HOPELESS;
}
