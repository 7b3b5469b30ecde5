#include "generate/skeleton/factory.h"

#include <inttypes.h>

#include "schema/cost.h"
#include "schema/root.h"

static const bool *choose_roots(xy_pool *pool, const xy_model *model,
                                const xy_factory_options *options, xy_error *error) {
  xy_schema *schema = model->schema;
  const xy_automaton *document = xy_automaton_of(schema, schema->document, error);
  if (!document)
    return NULL;
  const uint64_t *taken = options->roots ? NULL : model->taken[schema->document];
  bool *roots = XY_NEW(pool, bool, document->states.at[0].count);
  for (size_t k = 0; k < XY_MAX(json_array_size(options->roots), 1); k++) {
    const char *name = json_string_value(json_array_get(options->roots, k));
    uint32_t label = XY_NONE;
    if (!taken && !options->has_any_root && !xy_root_find(schema, name, &label, error))
      return NULL;
    for (uint32_t i = 0; i < document->states.at[0].count; i++)
      roots[i] |=
          taken ? taken[i] > 0 : label == XY_NONE || document->transitions.at[i].label == label;
  }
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

uint32_t xy_factory_least_depth(const xy_skeleton_factory *factory) {
  uint32_t least = 1;
  while (smallest_document(&factory->chain, least) == XY_INFINITE)
    least++;
  return least;
}

bool xy_factory_limit(xy_skeleton_factory *factory, xy_limits limits, xy_error *error) {
  const xy_chain *chain = &factory->chain;
  factory->limits = limits;
  factory->smallest = smallest_document(chain, limits.depth);
  if (smallest_document(chain, XY_ANY_DEPTH) == XY_INFINITE)
    return xy_invalid(error, "no document is finite: each requires an element that is not "
                             "declared, or one that must contain itself");
  if (factory->smallest == XY_INFINITE)
    return xy_invalid(error,
                      "every document is at least %u deep, and the limit is %u; raise --max-depth",
                      xy_factory_least_depth(factory), limits.depth);
  return factory->smallest <= limits.nodes ||
         xy_invalid(error,
                    "every document has at least %" PRIu64 " elements, and the limit is %" PRIu64
                    "; raise --max-nodes",
                    factory->smallest, limits.nodes);
}

static bool heed_script(xy_chain *chain, xy_error *error) {
  const xy_path_uses *uses = &chain->uses;
  if (uses->occurrences.count == 0 && uses->subtypes.count == 0)
    return true;
  xy_pool *scratch = xy_pool_new(chain->pool);
  xy_path_places places = xy_chain_places(chain, scratch);
  chain->occurrences =
      xy_occurrences_new(chain->pool, chain->model, chain->rules, uses->occurrences.at,
                         uses->occurrences.count, &places, error);
  bool ok = chain->occurrences &&
            xy_check_subtypes((xy_subtype_rules){uses->subtypes.at, uses->subtypes.count},
                              chain->schema, chain->rules, &places, error);
  xy_pool_free(scratch);
  return ok;
}

xy_skeleton_factory *xy_factory_new(xy_pool *pool, const xy_model *model,
                                    const xy_factory_options *options, xy_paths *rules,
                                    xy_path_uses uses, xy_error *error) {
  xy_skeleton_factory *factory = XY_NEW(pool, xy_skeleton_factory, 1);
  *factory = (xy_skeleton_factory){
      pool, {pool, model->schema, model, .rules = rules, uses}, .options = *options};
  xy_chain *chain = &factory->chain;
  chain->is_smoothed = options->fit.smoothing > 0;
  chain->prefixes = xy_dtd_prefixes_new(pool, model, chain->is_smoothed);
  for (unsigned is_tested = 0; is_tested < 2; is_tested++)
    chain->fits[is_tested] = xy_fit_new(
        pool, model, (xy_fit_options){is_tested, options->fit.treatment, options->fit.smoothing});
  chain->constraints = xy_constraints_new(pool, model->schema, options->constraints, error);
  chain->roots = chain->constraints ? choose_roots(pool, model, options, error) : NULL;
  if (!chain->roots || !heed_script(chain, error))
    return NULL;
  if (options->elements > 0 &&
      !(chain->spine = xy_repeats_new(pool, model, chain->roots, options->elements,
                                      chain->uses.occurrences.count > 0 ? chain->occurrences : NULL,
                                      rules, error)))
    return NULL;
  xy_chain_start(chain);
  return xy_factory_limit(factory, XY_NO_LIMITS, error) ? factory : NULL;
}

xy_continuation *xy_factory_test(xy_skeleton_factory *factory) {
  if (!factory->test && factory->chain.constraints->bounds.count > 0)
    factory->test = xy_continuation_new(factory->pool, factory->chain.constraints);
  return factory->test;
}
