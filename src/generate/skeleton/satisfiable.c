#include "generate/skeleton/satisfiable.h"

#include "constraint/continuation/satisfy.h"
#include "constraint/identity/refute.h"
#include "datatype/role.h"

bool xy_factory_check_identities(xy_skeleton_factory *factory, xy_error *error) {
  const xy_chain *chain = &factory->chain;
  const xy_automaton *document = chain->schema->types.at[chain->schema->document].automaton;
  xy_indices roots = {0};
  for (uint32_t i = 0; i < document->states.at[0].count; i++)
    if (chain->roots[i])
      XY_PUSH(factory->pool, roots, document->transitions.at[i].child);
  bool ok = xy_identities_may_hold(chain->schema, &roots, error);
  xy_release(roots.at);
  return ok || xy_within(error, "no document can satisfy the constraints: ");
}

/* Does the datatype allow uses of ID or IDREF that xylem never writes? See ground_for_doubt. */
static bool has_unwritten_role(const xy_datatype *type) {
  return (type->roles & XY_LINKING_ROLES) &&
         (xy_mixes_roles(type) || (type->is_list && type->min_length == 0));
}

static bool has_id_in_wildcard(const xy_schema *schema) {
  bool is_open = false, has_id = false;
  XY_EACH (type, schema->types)
    is_open |= type->any_attribute && type->any_attribute->processing != XY_UNCHECKED;
  XY_EACH (attribute, schema->attributes)
    has_id |= xy_may_have_role(attribute->datatype, XY_ID);
  return is_open && has_id;
}

/* Why a conflict may not be real: something valid that xylem never writes might resolve it. NULL
 * if there is no such thing. */
static const char *ground_for_doubt(const xy_schema *schema) {
  if (xy_schema_has_leaf(schema, has_unwritten_role))
    return "of a union with an ID or IDREF xylem writes only one kind of member, and it leaves no "
           "list of them empty";
  return has_id_in_wildcard(schema) ? "xylem puts no ID in an anyAttribute unless a corpus had one"
                                    : NULL;
}

bool xy_factory_check(xy_skeleton_factory *factory, xy_error *error) {
  const xy_chain *chain = &factory->chain;
  if (!xy_factory_check_identities(factory, error))
    return false;
  xy_walk walk = {xy_pool_new(factory->pool), chain->constraints, .limits = XY_NO_LIMITS,
                  .roots = chain->roots, .test = xy_factory_test(factory)};
  xy_buffer conflict = {.pool = walk.pool};
  bool is_satisfiable, ok = xy_is_satisfiable(&walk, &is_satisfiable, &conflict, error);
  if (ok && !is_satisfiable)
    ok = xy_invalid(error, "no document can satisfy the constraints: %s",
                    xy_buffer_string(&conflict));
  walk.limits = factory->limits;
  ok = ok && xy_is_satisfiable(&walk, &is_satisfiable, &conflict, error);
  if (ok && !is_satisfiable)
    ok = xy_invalid(error,
                    "no document within the limits can satisfy the constraints: %s; raise "
                    "--max-nodes or --max-depth",
                    xy_buffer_string(&conflict));
  const char *doubt = conflict.length > 0 ? ground_for_doubt(chain->schema) : NULL;
  if (doubt)
    ok = xy_fail(error, "could not tell whether any document can satisfy the constraints: %s; %s",
                 xy_buffer_string(&conflict), doubt);
  xy_pool_free(walk.pool);
  return ok;
}
