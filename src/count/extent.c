/* Finds the fewest and the most elements that a tree of each family (system.h) can have, and drops
 * the families that have no trees. */
#include "count/system.h"

static uint64_t least_via(const xy_system *system, uint32_t user, uint32_t member) {
  const xy_family *families = system->families.at;
  const uint32_t *parts = xy_members_of(system, user).at;
  if (families[user].kind == XY_PAIR)
    return xy_sum(families[parts[0]].least, families[parts[1]].least);
  return xy_sum(families[member].least, families[user].kind == XY_TAGGED);
}

static void find_least(xy_pool *pool, xy_system *system) {
  xy_family *families = system->families.at;
  xy_indices *users = XY_NEW(pool, xy_indices, system->families.count), improved = {0};
  for (uint32_t number = 0; number < system->families.count; number++) {
    xy_indices members = xy_members_of(system, number);
    for (uint32_t i = 0; i < members.count; i++)
      XY_PUSH(pool, users[members.at[i]], number);
    families[number].least = families[number].is_final ? 0 : XY_INFINITE;
    if (families[number].is_final)
      XY_PUSH(pool, improved, number);
  }
  for (uint32_t next = 0; next < improved.count; next++) {
    uint32_t member = improved.at[next];
    XY_EACH (user, users[member]) {
      uint64_t least = least_via(system, *user, member);
      if (least < families[*user].least) {
        families[*user].least = least;
        XY_PUSH(pool, improved, *user);
      }
    }
  }
}

static void drop_empty_members(xy_system *system, uint32_t number) {
  xy_family *own = &system->families.at[number];
  xy_indices members = xy_members_of(system, number);
  own->count = 0;
  for (uint32_t i = 0; i < members.count; i++)
    if (own->least != XY_INFINITE && system->families.at[members.at[i]].least != XY_INFINITE)
      members.at[own->count++] = members.at[i];
}

/* Depth first, so that a member that is still open closes a cycle, and has no largest tree. */
static void find_most(xy_pool *pool, xy_pool *scratch, xy_system *system) {
  xy_family *families = system->families.at;
  uint32_t *visited = XY_NEW(scratch, uint32_t, system->families.count); /* members, plus 1 */
  xy_indices path = {0};
  XY_EACH (family, system->families)
    family->most = XY_INFINITE;
  XY_PUSH(scratch, path, system->start);
  visited[system->start] = 1;
  while (path.count > 0) {
    uint32_t number = XY_LAST(path);
    xy_indices members = xy_members_of(system, number);
    if (visited[number] <= members.count) {
      uint32_t member = members.at[visited[number]++ - 1];
      if (visited[member] == 0) {
        visited[member] = 1;
        XY_PUSH(scratch, path, member);
      }
      continue;
    }
    uint64_t most = 0;
    for (uint32_t i = 0; i < members.count; i++) {
      uint64_t part = families[members.at[i]].most;
      most = families[number].kind == XY_PAIR ? xy_sum(most, part) : XY_MAX(most, part);
    }
    families[number].most = xy_sum(most, families[number].kind == XY_TAGGED);
    XY_PUSH(pool, system->live, number);
    path.count--;
  }
}

void xy_system_trim(xy_pool *pool, xy_system *system) {
  xy_pool *scratch = xy_pool_new(pool);
  find_least(scratch, system);
  for (uint32_t number = 0; number < system->families.count; number++)
    drop_empty_members(system, number);
  find_most(pool, scratch, system);
  xy_pool_free(scratch);
}

static uint32_t smallest_member(void *self, uint32_t number) {
  const xy_system *system = self;
  xy_indices members = xy_members_of(system, number);
  XY_EACH (member, members)
    if (system->families.at[*member].least == system->families.at[number].least)
      return *member;
  return XY_NONE;
}

bool xy_system_smallest(const xy_system *system, uint64_t most, xy_tree *tree) {
  return xy_system_derive(system, system->start, smallest_member, (void *)system, most, tree);
}
