#include "generate/generator.h"

#include "generate/value/early.h"

static xy_paths *paths_of_rules(xy_pool *pool, xy_schema *schema, xy_values *values,
                                xy_error *error) {
  xy_paths *paths = xy_paths_new(pool, schema);
  for (uint32_t i = 0, number; i < values->rule_count; i++) {
    const xy_rule *rule = &values->rules[i];
    if (!xy_paths_add(paths, rule->path, &number, error) ||
        (number != i && !xy_fail(error, "'%s' is given twice", rule->path))) {
      xy_error_prefix(error, "%s: ", rule->origin);
      return NULL;
    }
    values->has_functions |= rule->is_function;
    values->needs_context |= rule->needs_context;
  }
  return paths;
}

xy_generator *xy_generator_new(xy_pool *pool, const xy_model *model,
                               const xy_generator_options *options, xy_error *error) {
  xy_generator *g = XY_NEW(pool, xy_generator, 1);
  g->values = (xy_values){NULL, xy_learned_values_new(pool, model), options->rules,
                          .rule_count = options->rule_count};
  g->style = (xy_style){xy_prefixes_new(pool, model), options->is_compact};
  xy_paths *paths = paths_of_rules(pool, model->schema, &g->values, error);
  g->factory = paths ? xy_factory_new(pool, model, &options->skeletons, paths, error) : NULL;
  if (!g->factory)
    return NULL;
  g->values.chain = g->chain = &g->factory->chain;
  g->kinds = xy_kind_test_new(g->chain);
  g->passes = xy_passes_new(g->factory, &g->values, options->verifies);
  g->writer = xy_writer_new(g->factory, &g->values, g->style, xy_passes_opener(g->passes));
  return g;
}

/* Limits, constraints and scripts can force a transition that the chain gives no chance. If even
 * the root's is one, no skeleton can do better. */
static bool check_prefixes(void *self, const uint32_t *steps, uint32_t count, xy_error *error) {
  xy_chain *chain = self;
  for (uint32_t i = 0; i < count; i++) {
    const char *prefix = xy_chain_unbound_prefix(chain, steps[i]);
    if (!prefix)
      continue;
    bool is_root =
        xy_site_of(chain, chain->origins.at[steps[i]].node)->type == chain->schema->document;
    xy_error_set(
        error, is_root ? XY_FAILED : XY_INVALID,
        "%s a name with the prefix '%s' where the schema lets nothing declare it; give the "
        "root an attribute xmlns:%s",
        is_root ? "every document has" : "there is", prefix, prefix);
    return false;
  }
  return true;
}

bool xy_generator_write(xy_generator *g, xy_skeleton *skeleton, uint64_t seed, xy_output *output,
                        xy_text *text, xy_error *error) {
  if (!xy_skeleton_is_valid(skeleton, error))
    return xy_within(error, "the strategy returned a skeleton that is not valid: ");
  if (g->factory->options.annotating) {
    if (!xy_early_values_finish(skeleton, error))
      return false;
    xy_skeleton_fix_wishes(skeleton);
  }
  for (xy_rule *rule = g->values.rules; rule < g->values.rules + g->values.rule_count; rule++) {
    rule->calls = 0;
    rule->has_read_values = false;
  }
  return xy_passes_run(g->passes, skeleton, seed, error) &&
         (!g->chain->has_unbound_prefix ||
          xy_skeleton_visit(skeleton, check_prefixes, g->chain, error)) &&
         xy_writer_write(g->writer, skeleton, seed, output, text, error);
}
