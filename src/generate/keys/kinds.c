#include "generate/keys/kinds.h"

typedef struct {
  uint32_t source;
  const xy_key_habits *habits;
} reference;

struct xy_kind_test {
  const xy_chain *chain;
  uint32_t known; /* how many of the chain's sources have been sorted into these two: */
  XY_VECTOR(reference) references;
  xy_indices keys;
};

xy_kind_test *xy_kind_test_new(const xy_chain *chain) {
  return xy_copy(chain->pool, &(xy_kind_test){.chain = chain}, 1, sizeof(xy_kind_test));
}

static void sort_source(xy_kind_test *test, uint32_t number) {
  const xy_chain *chain = test->chain;
  const xy_source *source = &chain->sources.at[number];
  bool is_linked = false, refers = false;
  XY_EACH (number_of_set, chain->constraints->classes.at[source->class].sets) {
    const xy_set *set = &chain->constraints->sets.at[*number_of_set];
    is_linked |= set->is_linked;
    refers |= set->is_linked && set->parents.count > 0;
  }
  if (is_linked)
    XY_PUSH(chain->pool, test->keys, number);
  if (!refers)
    return;
  const xy_key_habits *habits =
      xy_key_habits_of(chain->pool, chain->model, xy_summary_leaf(source->summary), NULL, false);
  if (xy_any_kind(habits) > 0)
    XY_PUSH(chain->pool, test->references, (reference){number, habits});
}

static void sort_new_sources(xy_kind_test *test) {
  for (; test->known < test->chain->sources.count; test->known++)
    sort_source(test, test->known);
}

static bool has_key_for(const xy_kind_test *test, const xy_key_habits *habits,
                        const xy_skeleton *skeleton) {
  XY_EACH (key, test->keys) {
    xy_leaf_id kind = xy_summary_leaf(test->chain->sources.at[*key].summary);
    if (xy_habit_for(habits, kind) != xy_any_kind(habits) && xy_skeleton_leaves(skeleton, *key) > 0)
      return true;
  }
  return false;
}

bool xy_lacks_kind_of_key(xy_kind_test *test, const xy_skeleton *skeleton) {
  sort_new_sources(test);
  XY_EACH (own, test->references)
    if (xy_skeleton_leaves(skeleton, own->source) > 0 && !has_key_for(test, own->habits, skeleton))
      return !xy_skeleton_is_rigid(skeleton);
  return false;
}

const xy_key_habits *xy_tested_habits(xy_kind_test *test, uint32_t source) {
  sort_new_sources(test);
  XY_EACH (own, test->references)
    if (own->source == source)
      return own->habits;
  return NULL;
}
