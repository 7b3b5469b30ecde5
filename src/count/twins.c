/* Finds "twins": families (system.h) that have the same number of trees of every size, so that only
 * one of them need be counted. There are many, since schemas repeat themselves and names do not
 * matter: (a*) and (b*) are twins if a and b are both empty. They are found as in minimizing an
 * automaton: blocks of families are split until those in each block have their members in the same
 * blocks. */
#include <stdlib.h>

#include "count/system.h"

/* A long chain could take a round for each link. Past this, none are shared. */
enum { MOST_ROUNDS = 64 };

/* Returns the number of blocks. Neither a sum nor a product minds the order of its members. */
static uint32_t refine(xy_pool *pool, const xy_system *system, const uint32_t *blocks,
                       uint32_t *finer) {
  xy_pool *scratch = xy_pool_new(pool);
  xy_table keys = xy_table_in(scratch);
  xy_indices key = {0};
  XY_EACH (family, system->live) {
    xy_indices members = xy_members_of(system, *family);
    key.count = 0;
    XY_PUSH(scratch, key, blocks[*family]);
    XY_EACH (member, members)
      XY_PUSH(scratch, key, blocks[*member]);
    qsort(key.at + 1, members.count, sizeof *key.at, xy_compare_indices);
    finer[*family] = xy_table_add(&keys, XY_KEY_OF(key), NULL);
  }
  uint32_t count = xy_table_count(&keys);
  xy_pool_free(scratch);
  return count;
}

/* NULL if they do not settle. */
static const uint32_t *find_blocks(xy_pool *pool, const xy_system *system) {
  uint32_t *blocks = XY_NEW(pool, uint32_t, system->families.count);
  uint32_t *finer = XY_NEW(pool, uint32_t, system->families.count);
  xy_table keys = xy_table_in(pool);
  XY_EACH (family, system->live) {
    const xy_family *own = &system->families.at[*family];
    uint64_t key[] = {own->kind, own->is_final, own->unordered, own->least, own->most};
    blocks[*family] = xy_table_add(&keys, XY_KEY(key), NULL);
  }
  uint32_t count = xy_table_count(&keys);
  for (unsigned round = 0; round < MOST_ROUNDS; round++) {
    uint32_t before = count;
    count = refine(pool, system, blocks, finer);
    if (count == before)
      return blocks;
    memcpy(blocks, finer, system->families.count * sizeof *blocks);
  }
  return NULL;
}

uint32_t *xy_system_twins(xy_pool *pool, const xy_system *system) {
  xy_pool *scratch = xy_pool_new(pool);
  const uint32_t *blocks = find_blocks(scratch, system);
  uint32_t *twins = XY_NEW(pool, uint32_t, system->families.count);
  uint32_t *leaders = XY_NEW(scratch, uint32_t, system->families.count);
  for (uint32_t i = 0; blocks && i < system->live.count; i++)
    leaders[blocks[system->live.at[i]]] = system->live.at[i];
  XY_EACH (family, system->live)
    twins[*family] = blocks ? leaders[blocks[*family]] : *family;
  xy_pool_free(scratch);
  return twins;
}
