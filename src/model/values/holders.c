#include "model/values/holders.h"

bool xy_subjects_add(xy_pool *pool, xy_indices *set, uint32_t subject, uint32_t enough) {
  if (set->count < enough && subject != 0 && !xy_indices_contain(set, subject))
    XY_PUSH(pool, *set, subject);
  return set->count >= enough;
}

bool xy_subjects_unite(xy_pool *pool, xy_indices *set, xy_indices others, uint32_t enough) {
  for (uint32_t i = 0; i < others.count && set->count < enough; i++)
    xy_subjects_add(pool, set, others.at[i], enough);
  return set->count >= enough;
}

void xy_holders_add(xy_holders *holders, uint32_t key, xy_indices subjects) {
  XY_COVER(holders->pool, holders->sets, key);
  xy_subjects_unite(holders->pool, &holders->sets.at[key], subjects, holders->enough);
}

void xy_holders_retain(xy_holders *holders, xy_counts counts) {
  uint32_t kept = 0;
  for (uint32_t i = 0; i < holders->sets.count; i++) {
    xy_indices set = holders->sets.at[i];
    holders->sets.at[i] = (xy_indices){0};
    if (i < counts.count && counts.at[i] > 0)
      holders->sets.at[kept++] = set;
    else
      xy_release(set.at);
  }
  holders->sets.count = kept;
}

void xy_holders_free(xy_holders *holders) {
  xy_holders_retain(holders, (xy_counts){0});
  xy_release(holders->sets.at);
  *holders = (xy_holders){holders->pool, .enough = holders->enough};
}
