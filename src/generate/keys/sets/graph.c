#include "generate/keys/sets/graph.h"

static bool is_narrower(const xy_set *lower, const xy_set *upper) {
  XY_EACH (type, lower->types) {
    bool is_shared = xy_datatype_is_free(*type);
    XY_EACH (other, upper->types)
      is_shared |= *other == *type;
    if (!is_shared)
      return true;
  }
  return false;
}

/* Does one more set of a class, or its datatype, narrow what the class can give to `set`? */
static bool complicates(const xy_constraints *c, const xy_class *class, uint32_t set,
                        uint32_t other) {
  if (other == set)
    return xy_datatype_is_restricted(class->datatype);
  return c->sets.at[other].domain ||
         (set != c->idrefs && other != c->idrefs && c->sets.at[other].is_linked);
}

static bool is_hard(const xy_constraints *c, uint32_t number) {
  const xy_set *set = &c->sets.at[number];
  XY_EACH (parent, set->parents)
    if (set->parents.count > 1 || xy_indices_contain(&c->sets.at[*parent].above, number) ||
        is_narrower(set, &c->sets.at[*parent]))
      return true;
  XY_EACH (class, c->classes)
    XY_EACH (other, class->sets)
      if (set->parents.count > 0 && xy_indices_contain(&class->sets, number) &&
          complicates(c, class, number, *other))
        return true;
  return false;
}

xy_set_graph xy_set_graph_of(xy_pool *pool, const xy_constraints *c) {
  xy_set_graph graph = {XY_NEW(pool, uint32_t, c->sets.count), XY_NEW(pool, bool, c->sets.count)};
  for (uint32_t set = 0; set < c->sets.count; set++)
    graph.is_tangled[set] = is_hard(c, set);
  /* In a cycle the levels would climb for ever, but there any order will do. */
  for (uint32_t round = 0; round < c->sets.count; round++) {
    bool changed = false;
    for (uint32_t set = 0; set < c->sets.count; set++) {
      XY_EACH (parent, c->sets.at[set].parents) {
        changed |= graph.levels[set] <= graph.levels[*parent] ||
                   graph.is_tangled[set] != graph.is_tangled[*parent];
        graph.levels[set] = XY_MAX(graph.levels[set], graph.levels[*parent] + 1);
        graph.is_tangled[set] = graph.is_tangled[*parent] |= graph.is_tangled[set];
      }
    }
    if (!changed)
      break;
  }
  return graph;
}
