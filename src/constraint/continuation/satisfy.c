#include "constraint/continuation/satisfy.h"

static bool has_root(xy_walk *walk, bool *is_found, xy_error *error) {
  *is_found = false;
  if (!xy_walk_start(walk, 0, error))
    return false;
  const xy_automaton *document = xy_walk_frame(walk)->automaton;
  for (uint32_t i = 0; !*is_found && i < document->states.at[0].count; i++)
    if (!xy_walk_allows(walk, &document->transitions.at[i], is_found, error))
      return false;
  return true;
}

/* Drops each bound in turn, for good if the rest still conflict. */
static bool narrow(xy_pool *pool, const xy_walk *model, xy_constraints *fewer, xy_error *error) {
  for (uint32_t i = fewer->bounds.count; i-- > 0;) {
    xy_bound dropped = fewer->bounds.at[i];
    fewer->bounds.at[i] = fewer->bounds.at[--fewer->bounds.count];
    xy_walk walk = {xy_pool_new(pool), fewer, .limits = model->limits, .roots = model->roots};
    walk.test = xy_continuation_new(walk.pool, fewer);
    bool is_needed, ok = has_root(&walk, &is_needed, error);
    xy_pool_free(walk.pool);
    if (!ok)
      return false;
    if (is_needed) {
      fewer->bounds.at[fewer->bounds.count++] = fewer->bounds.at[i];
      fewer->bounds.at[i] = dropped;
    }
  }
  return true;
}

bool xy_is_satisfiable(xy_walk *walk, bool *is_satisfiable, xy_buffer *conflict, xy_error *error) {
  if (!has_root(walk, is_satisfiable, error))
    return false;
  xy_constraints *constraints = walk->constraints;
  if (*is_satisfiable || constraints->bounds.count == 0)
    return true;
  xy_pool *pool = xy_pool_new(walk->pool);
  __typeof__(constraints->bounds) all = constraints->bounds;
  constraints->bounds.at = xy_copy(walk->pool, all.at, all.count, sizeof *all.at);
  bool ok = narrow(pool, walk, constraints, error);
  for (uint32_t i = 0; ok && i < constraints->bounds.count; i++) {
    xy_put_string(conflict, i > 0 ? "; " : "");
    xy_put_demand(conflict, constraints, &constraints->bounds.at[i]);
  }
  constraints->bounds = all;
  xy_pool_free(pool);
  return ok;
}
