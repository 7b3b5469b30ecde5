#include "generate/generator.h"

#include <inttypes.h>

#include "constraint/continuation/satisfy.h"
#include "constraint/identity/refute.h"
#include "datatype/role.h"
#include "generate/quirk.h"
#include "schema/cost.h"
#include "schema/root.h"

static const bool *choose_roots(xy_pool *pool, const xy_model *model,
                                const xy_generator_options *options, xy_error *error) {
  xy_schema *schema = model->schema;
  const xy_automaton *document = xy_automaton_of(schema, schema->document, error);
  const char *name = options->root;
  const uint64_t *taken = name ? NULL : model->taken[schema->document];
  uint32_t label = XY_NONE;
  if (!document || (!taken && !options->has_any_root && !xy_root_find(schema, name, &label, error)))
    return NULL;
  bool *roots = XY_NEW(pool, bool, document->states.at[0].count);
  for (uint32_t i = 0; i < document->states.at[0].count; i++)
    roots[i] =
        taken ? taken[i] > 0 : label == XY_NONE || document->transitions.at[i].label == label;
  return roots;
}

static uint64_t smallest_document(const xy_chain *chain, uint32_t depth) {
  const xy_automaton *document = chain->schema->types.at[chain->schema->document].automaton;
  uint64_t smallest = XY_INFINITE;
  for (uint32_t i = 0; i < document->states.at[0].count; i++)
    if (chain->roots[i])
      smallest =
          XY_MIN(smallest, xy_type_cost(chain->schema, document->transitions.at[i].child, depth));
  return smallest;
}

uint32_t xy_generator_least_depth(const xy_generator *generator) {
  uint32_t least = 1;
  while (smallest_document(&generator->chain, least) == XY_INFINITE)
    least++;
  return least;
}

bool xy_generator_limit(xy_generator *generator, xy_limits limits, xy_error *error) {
  const xy_chain *chain = &generator->chain;
  generator->limits = limits;
  generator->smallest = smallest_document(chain, limits.depth);
  if (smallest_document(chain, XY_ANY_DEPTH) == XY_INFINITE)
    return xy_invalid(error, "no document is finite: each requires an element that is not "
                             "declared, or one that must contain itself");
  if (generator->smallest == XY_INFINITE)
    return xy_invalid(error,
                      "every document is at least %u deep, and the limit is %u; raise --max-depth",
                      xy_generator_least_depth(generator), limits.depth);
  return generator->smallest <= limits.nodes ||
         xy_invalid(error,
                    "every document has at least %" PRIu64 " elements, and the limit is %" PRIu64
                    "; raise --max-nodes",
                    generator->smallest, limits.nodes);
}

static bool add_rules(xy_generator *generator, xy_error *error) {
  xy_chain *chain = &generator->chain;
  chain->rules = xy_paths_new(chain->pool, chain->schema);
  for (uint32_t i = 0, number; i < generator->options.rule_count; i++) {
    const xy_rule *rule = &generator->options.rules[i];
    if (!xy_paths_add(chain->rules, rule->path, &number, error) ||
        (number != i && !xy_fail(error, "'%s' is given twice", rule->path)))
      return xy_within(error, "%s: ", rule->origin);
    generator->has_functions |= rule->dist && rule->dist->is_function;
    generator->needs_trail |= rule->dist && rule->dist->needs_trail;
  }
  return true;
}

xy_generator *xy_generator_new(xy_pool *pool, const xy_model *model,
                               const xy_generator_options *options, xy_error *error) {
  xy_generator *generator = XY_NEW(pool, xy_generator, 1);
  *generator = (xy_generator){pool, {pool, model->schema, .model = model}, .options = *options};
  xy_chain *chain = &generator->chain;
  generator->naming = xy_naming_new(pool, model);
  generator->naturals = xy_naturals_new(pool, model);
  if (model->documents == 0 && model->schema->names.has_spaces)
    generator->quirks = xy_quirks_new(pool, model->schema);
  chain->is_smoothed = options->fit.smoothing > 0;
  chain->prefixes = xy_dtd_prefixes_new(pool, model, chain->is_smoothed);
  for (unsigned is_tested = 0; is_tested < 2; is_tested++)
    chain->fits[is_tested] = xy_fit_new(
        pool, model, (xy_fit_options){is_tested, options->fit.treatment, options->fit.smoothing});
  chain->constraints = xy_constraints_new(pool, model->schema, options->constraints, error);
  chain->roots = chain->constraints ? choose_roots(pool, model, options, error) : NULL;
  if (!chain->roots || !add_rules(generator, error))
    return NULL;
  if (options->elements > 0 &&
      !(chain->spine = xy_spine_new(pool, model, chain->roots, options->elements, error)))
    return NULL;
  xy_chain_start(chain);
  return xy_generator_limit(generator, XY_NO_LIMITS, error) ? generator : NULL;
}

xy_continuation *xy_generator_test(xy_generator *generator) {
  if (!generator->test && generator->chain.constraints->bounds.count > 0)
    generator->test = xy_continuation_new(generator->pool, generator->chain.constraints);
  return generator->test;
}

bool xy_generator_check_identities(xy_generator *generator, xy_error *error) {
  const xy_chain *chain = &generator->chain;
  const xy_automaton *document = chain->schema->types.at[chain->schema->document].automaton;
  xy_indices roots = {0};
  for (uint32_t i = 0; i < document->states.at[0].count; i++)
    if (chain->roots[i])
      XY_PUSH(generator->pool, roots, document->transitions.at[i].child);
  bool ok = xy_identities_may_hold(chain->schema, &roots, error);
  xy_release(roots.at);
  return ok || xy_within(error, "no document can satisfy the constraints: ");
}

/* Has it values that bear on IDs in another way than those that xylem writes? */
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

/* What xylem never writes, but might resolve a conflict; or NULL. */
static const char *ground_for_doubt(const xy_schema *schema) {
  if (xy_schema_has_leaf(schema, has_unwritten_role))
    return "of a union with an ID or IDREF xylem writes only one kind of member, and it leaves no "
           "list of them empty";
  return has_id_in_wildcard(schema) ? "xylem puts no ID in an anyAttribute unless a corpus had one"
                                    : NULL;
}

bool xy_generator_check(xy_generator *generator, xy_error *error) {
  const xy_chain *chain = &generator->chain;
  if (!xy_generator_check_identities(generator, error))
    return false;
  xy_walk walk = {xy_pool_new(generator->pool), chain->constraints, .limits = XY_NO_LIMITS,
                  .roots = chain->roots, .test = xy_generator_test(generator)};
  xy_buffer conflict = {.pool = walk.pool};
  bool is_satisfiable, ok = xy_is_satisfiable(&walk, &is_satisfiable, &conflict, error);
  if (ok && !is_satisfiable)
    ok = xy_invalid(error, "no document can satisfy the constraints: %s",
                    xy_buffer_string(&conflict));
  walk.limits = generator->limits;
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
