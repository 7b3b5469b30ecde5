#include "constraint/projection.h"

#include "base/limits.h"

/* Writes one step of a path. False for a test such as "p:*", which a path cannot express. */
static bool put_test(xy_buffer *out, const xy_names *names, const char *mark, xy_name_test test) {
  const xy_label *label = test.label == XY_NONE ? NULL : &names->labels.at[test.label];
  if (label)
    xy_put_format(out, "/%s{%s}%s", mark, xy_space_name(names, label->space), label->local);
  else
    xy_put_format(out, "/%s*", mark);
  return label || test.space == XY_NONE;
}

static bool put_route(xy_buffer *out, const xy_names *names, const xy_route *route) {
  bool ok = !route->is_deep || route->steps.count > 0;
  xy_put_string(out, route->is_deep ? "/" : "");
  XY_EACH (step, route->steps)
    ok &= put_test(out, names, "", *step);
  return ok && (!route->has_attribute || put_test(out, names, "@", route->attribute));
}

/* The path of the identity's leaves, without the alternatives that name none; or XY_NONE. */
static uint32_t path_of(xy_constraints *c, xy_pool *scratch, const xy_identity *identity) {
  const xy_schema *schema = c->schema;
  xy_paths *trial = xy_paths_new(scratch, schema);
  xy_buffer all = {.pool = scratch}, one = {.pool = scratch};
  xy_error unused;
  uint32_t path = XY_NONE;
  XY_EACH (selector, identity->selector) {
    XY_EACH (field, identity->fields.at[0]) {
      one.length = 0;
      put_test(&one, &schema->names, "",
               (xy_name_test){.label = schema->types.at[identity->scope].label});
      if (!put_route(&one, &schema->names, selector) || !put_route(&one, &schema->names, field))
        return XY_NONE;
      if (xy_paths_add(trial, xy_buffer_string(&one), &path, &unused))
        xy_put_format(&all, "%s%s", all.length ? "|" : "", one.at);
    }
  }
  return all.length > 0 && xy_paths_add(c->paths, all.at, &path, &unused) ? path : XY_NONE;
}

static uint32_t add_set(xy_constraints *c, const xy_identity *identity) {
  xy_pool *scratch = xy_pool_new(c->pool);
  uint32_t path = identity->fields.count == 1 && c->schema->types.at[identity->scope].is_global
                      ? path_of(c, scratch, identity)
                      : XY_NONE;
  xy_pool_free(scratch);
  if (path == XY_NONE)
    return XY_NONE;
  XY_PUSH(c->pool, c->sets,
          (xy_set){identity->name, path, identity->kind != XY_KEYREF, .is_identity = true});
  return c->sets.count - 1;
}

/* Can the scope contain an element of its own type? The root's keyrefs could then name the keys
 * of that inner scope, which are not in the key's set. */
static bool contains_itself(const xy_constraints *c, uint32_t scope) {
  xy_pool *scratch = xy_pool_new(c->pool);
  xy_indices children = {0};
  xy_schema_children(c->schema, scope, scratch, &children);
  xy_indices below = xy_schema_descendants(c->schema, &children, scratch);
  bool is_found = xy_indices_contain(&below, scope);
  xy_pool_free(scratch);
  return is_found;
}

void xy_add_identity_sets(xy_constraints *c) {
  uint32_t sets[XY_MAX_PROJECTED_IDENTITIES], count = c->schema->identities.count;
  const xy_identity *identities = c->schema->identities.at;
  if (count > XY_MAX_PROJECTED_IDENTITIES)
    return;
  for (uint32_t i = 0; i < count; i++)
    sets[i] = add_set(c, &identities[i]);
  for (uint32_t i = 0; i < count; i++) {
    uint32_t key = identities[i].refer;
    if (identities[i].kind == XY_KEYREF && sets[i] != XY_NONE && sets[key] != XY_NONE &&
        identities[key].scope == identities[i].scope && !contains_itself(c, identities[i].scope))
      XY_PUSH(c->pool, c->sets.at[sets[i]].parents, sets[key]);
  }
}
