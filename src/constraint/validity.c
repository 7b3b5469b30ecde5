#include "constraint/validity.h"

#include <inttypes.h>

/* The sets that contain every leaf of this one, as "Name" contains those of "Emp/Name". This set
 * is then included in each of them, and is a key if one of them is. */
static xy_indices find_wider(const xy_constraints *c, uint32_t set) {
  xy_indices wider = {0};
  bool is_first = true;
  XY_EACH (class, c->classes) {
    if (!xy_indices_contain(&class->sets, set))
      continue;
    uint32_t kept = 0;
    for (uint32_t i = 0; is_first && i < class->sets.count; i++)
      XY_PUSH(c->pool, wider, class->sets.at[i]);
    XY_EACH (other, wider)
      if (xy_indices_contain(&class->sets, *other))
        wider.at[kept++] = *other;
    wider.count = kept;
    is_first = false;
  }
  return wider;
}

static void add_above(xy_pool *pool, xy_set *set, const xy_indices *others) {
  XY_EACH (other, *others)
    if (!xy_indices_contain(&set->above, *other))
      XY_PUSH(pool, set->above, *other);
}

static void close_inclusions(xy_constraints *c) {
  for (uint32_t number = 0; number < c->sets.count; number++)
    c->sets.at[number].wider = find_wider(c, number);
  for (uint32_t number = 0; number < c->sets.count; number++) {
    xy_set *set = &c->sets.at[number];
    XY_EACH (parent, set->parents)
      c->sets.at[*parent].is_offered = true;
    XY_EACH (other, set->wider)
      set->is_key |=
          c->sets.at[*other].is_key && (set->is_identity || !c->sets.at[*other].is_identity);
    XY_PUSH(c->pool, set->above, number);
    for (uint32_t i = 0; i < set->above.count; i++) {
      add_above(c->pool, set, &c->sets.at[set->above.at[i]].parents);
      add_above(c->pool, set, &c->sets.at[set->above.at[i]].wider);
    }
  }
  XY_EACH (set, c->sets) {
    /* Wider sets hold a set's values by having its leaves, so those bounds cannot break. */
    XY_EACH (upper, set->above)
      if (set->wider.count > 0 && !xy_indices_contain(&set->wider, *upper))
        XY_PUSH(c->pool, c->bounds, (xy_bound){set->above.at[0], *upper});
  }
}

/* The datatype that all leaves of a set have, or NULL. */
static const xy_datatype *common_datatype(const xy_constraints *c, uint32_t set) {
  const xy_datatype *common = NULL;
  XY_EACH (class, c->classes) {
    if (!xy_indices_contain(&class->sets, set))
      continue;
    if (common && common != class->datatype)
      return NULL;
    common = class->datatype;
  }
  return common;
}

/* A set draws from the intersection of the domains above it. */
static void gather_types(xy_constraints *c, xy_set *set) {
  XY_EACH (upper, set->above) {
    const xy_set *other = &c->sets.at[*upper];
    const xy_datatype *common = other->path == XY_NONE ? NULL : common_datatype(c, *upper);
    if (other->domain)
      XY_PUSH(c->pool, set->types, other->domain);
    if (common)
      XY_PUSH(c->pool, set->types, common);
  }
}

static bool measure(xy_constraints *c, uint32_t number, xy_error *error) {
  xy_set *set = &c->sets.at[number];
  /* Its classes' domains may overlap, so their sum is only an upper bound. */
  XY_EACH (class, c->classes) {
    if (!xy_indices_contain(&class->sets, number))
      continue;
    if (!xy_class_domain(c, class, error))
      return xy_within(error, "the domain of %s: ", set->name);
    set->capacity = xy_sum(set->capacity, xy_domain_size(class->domain));
  }
  xy_domain *shared =
      set->types.count ? xy_domain_new(c->pool, &set->types, &c->schema->escapes, error) : NULL;
  if (shared)
    set->capacity = XY_MIN(set->capacity, xy_domain_size(shared));
  return shared || set->types.count == 0;
}

bool xy_validity_build(xy_constraints *c, xy_error *error) {
  close_inclusions(c);
  XY_EACH (set, c->sets)
    gather_types(c, set);
  for (uint32_t number = 0; number < c->sets.count; number++) {
    if (!measure(c, number, error))
      return false;
    const xy_set *set = &c->sets.at[number];
    if (set->capacity == 0 || (set->is_key && set->capacity != XY_INFINITE))
      XY_PUSH(c->pool, c->bounds, (xy_bound){number, number});
  }
  XY_EACH (bound, c->bounds)
    c->sets.at[bound->lower].is_counted = c->sets.at[bound->upper].is_counted = true;
  return true;
}

const xy_bound *xy_broken_bound(const xy_constraints *c, const xy_tally *tallies) {
  XY_EACH (bound, c->bounds)
    if (xy_is_broken(c, bound, tallies))
      return bound;
  return NULL;
}

bool xy_is_settled(const xy_constraints *c, const xy_tally *tallies) {
  XY_EACH (bound, c->bounds)
    if (c->sets.at[bound->lower].is_key ||
        XY_MAX(tallies[bound->lower].fresh, 1) >
            xy_most_values(&c->sets.at[bound->upper], &tallies[bound->upper]))
      return false;
  return true;
}

static void put_counted(xy_buffer *out, uint64_t count, const char *one, const char *many) {
  if (count == 0)
    xy_put_format(out, "no %s", one);
  else
    xy_put_format(out, "%" PRIu64 " %s", count, count == 1 ? one : many);
}

/* The sets on the way up from `lower` to `upper`, as in "a Head, and so a Name". */
static void put_route(xy_buffer *out, const xy_constraints *c, const xy_bound *bound) {
  xy_indices visited = {0};
  for (uint32_t at = bound->lower, next; at != bound->upper; at = next) {
    XY_PUSH(out->pool, visited, at);
    const xy_indices *parents = &c->sets.at[at].parents;
    next = bound->upper;
    for (uint32_t i = 0; i < parents->count && !xy_indices_contain(parents, bound->upper); i++)
      if (!xy_indices_contain(&visited, parents->at[i]) &&
          xy_indices_contain(&c->sets.at[parents->at[i]].above, bound->upper))
        next = parents->at[i];
    xy_put_format(out, "%ssome %s", at == bound->lower ? "" : ", and so ", c->sets.at[next].name);
  }
  xy_release(visited.at);
}

/* Why a set can have no value at all: the domains of the sets that would hold it do not meet. */
static void put_clash(xy_buffer *out, const xy_constraints *c, const xy_set *set) {
  xy_indices narrowing = {0};
  XY_EACH (upper, set->above) {
    const xy_datatype *common = common_datatype(c, *upper);
    if (c->sets.at[*upper].domain || (common && !xy_datatype_is_free(common)))
      XY_PUSH(out->pool, narrowing, *upper);
  }
  if (narrowing.count < 2) {
    xy_put_format(out, "no value fits both the type and the domain of %s",
                  narrowing.count ? c->sets.at[narrowing.at[0]].name : set->name);
  } else {
    xy_put_string(out, "the domains of ");
    for (uint32_t i = 0; i < narrowing.count; i++) {
      xy_put_separator(out, i, narrowing.count, "and");
      xy_put_string(out, c->sets.at[narrowing.at[i]].name);
    }
    xy_put_string(out, " have no value in common");
  }
  xy_release(narrowing.at);
}

void xy_put_breach(xy_buffer *out, const xy_constraints *c, const xy_bound *bound,
                   const xy_tally *tallies) {
  const xy_set *lower = &c->sets.at[bound->lower], *upper = &c->sets.at[bound->upper];
  uint64_t needed = xy_fewest_values(lower, &tallies[bound->lower]);
  if (needed > 1)
    xy_put_format(out, "%" PRIu64 " %s leaves must differ%s", needed, lower->name,
                  lower == upper ? "" : " and each be ");
  else
    xy_put_format(out, "one %s leaf must %s", lower->name, lower == upper ? "have a value" : "be ");
  put_route(out, c, bound);
  if (upper->capacity == 0) {
    xy_put_string(out, ", but ");
    put_clash(out, c, upper);
  } else if (needed > upper->capacity) {
    xy_put_format(out, ", but %s domain has ", lower != upper ? "that" : "their");
    put_counted(out, upper->capacity, "value", "values");
  } else {
    xy_put_string(out, ", but the document has ");
    put_counted(out, xy_most_values(upper, &tallies[bound->upper]), upper->name, upper->name);
  }
}

void xy_put_demand(xy_buffer *out, const xy_constraints *c, const xy_bound *bound) {
  const xy_set *lower = &c->sets.at[bound->lower], *upper = &c->sets.at[bound->upper];
  const char *own = lower->is_key ? "differ" : lower == upper ? "have a value" : "";
  xy_put_format(out, "every %s must %s", lower->name, own);
  if (lower != upper) {
    xy_put_string(out, lower->is_key ? " and be " : "be ");
    put_route(out, c, bound);
  }
  if (upper->capacity == 0) {
    xy_put_string(out, ", but ");
    put_clash(out, c, upper);
  } else if (upper->capacity != XY_INFINITE) {
    xy_put_string(out, ", in a domain of ");
    put_counted(out, upper->capacity, "value", "values");
  }
}
