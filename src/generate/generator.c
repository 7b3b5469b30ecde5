#include "generate/generator.h"

#include "generate/value/early.h"

typedef struct {
  xy_pool *pool;
  xy_paths *paths;
  const char *origin;
  xy_error *error;
} path_reader;

/* Numbers a path, and adds that to `numbers` unless it is NULL. */
static bool add_path(const path_reader *r, const char *key, const char *path, bool needs_leaf,
                     uint32_t *number, xy_indices *numbers) {
  if (!(needs_leaf ? xy_paths_add : xy_paths_add_any)(r->paths, path, number, r->error))
    return xy_within(r->error, "%s: %s%s", r->origin, key, *key ? ": " : "");
  if (numbers)
    XY_PUSH(r->pool, *numbers, *number);
  return true;
}

/* Those that must name leaves come first, since a path is tested only when it is first added. */
static bool read_paths(xy_generator *g, path_reader r, const xy_generator_options *options,
                       xy_path_uses *uses, xy_indices *edits) {
  uint32_t number;
  bool ok = true;
  for (const xy_rule *rule = g->values.rules; ok && rule < g->values.rules + g->values.rule_count;
       rule++) {
    r.origin = rule->origin;
    ok = add_path(&r, "", rule->path, true, &number, &uses->values) &&
         (number + 1 == uses->values.count ||
          xy_fail(r.error, "%s: '%s' is given twice", r.origin, rule->path));
    g->values.has_functions |= rule->is_function;
    g->values.needs_context |= g->values.rules_need_context |= rule->needs_context;
  }
  r.origin = g->trees.origin;
  XY_EACH (formula, g->trees.formulas)
    ok = ok && add_path(&r, "compute", formula->path, true, &number, &uses->formulas);
  XY_EACH (path, options->cdata)
    ok = ok && add_path(&r, "cdata", *path, true, &number, &uses->cdata);
  XY_EACH (path, g->trees.edits)
    ok = ok && add_path(&r, "edit", *path, false, &number, edits) &&
         (!strchr(*path, '@') ||
          xy_fail(r.error, "%s: edit: '%s' must name an element", r.origin, *path));
  XY_EACH (rule, uses->occurrences)
    ok = ok && add_path(&r, "occurs", rule->path, false, &rule->number, NULL);
  XY_EACH (rule, uses->subtypes)
    ok = ok && (!rule->parents || add_path(&r, "types", rule->parents, false, &rule->number, NULL));
  return ok;
}

xy_generator *xy_generator_new(xy_pool *pool, const xy_model *model,
                               const xy_generator_options *options, xy_error *error) {
  xy_generator *g = XY_NEW(pool, xy_generator, 1);
  g->values =
      (xy_values){NULL, xy_learned_values_new(pool, model, options->guesser), options->rules,
                  .rule_count = options->rule_count, .guesser = options->guesser};
  g->values.has_functions = g->values.needs_context =
      options->guesser && options->guesser->needs_context;
  g->trees = options->trees;
  g->style = options->style;
  xy_paths *paths = xy_paths_new(pool, model->schema);
  xy_path_uses uses = options->uses;
  xy_indices edits = {0};
  if (!(g->style.prefixes =
            xy_prefixes_new(pool, model, options->prefixes, g->style.location, error)) ||
      !read_paths(g, (path_reader){pool, paths, .error = error}, options, &uses, &edits) ||
      !(g->factory = xy_factory_new(pool, model, &options->skeletons, paths, uses, error)))
    return NULL;
  g->values.chain = g->chain = &g->factory->chain;
  g->kinds = xy_kind_test_new(g->chain);
  /* Marks say which values repeat, so they leave nothing for relations to say. */
  bool is_related = model->relations && !options->is_independent && !options->skeletons.annotating;
  g->trees.names = xy_dom_names_new(pool);
  if (is_related &&
      !(g->trees.related = xy_related_new(pool, model, g->trees.names, options->dropped, error)))
    return NULL;
  if (is_related && xy_table_count(&g->trees.related->relations->columns.keys) == 0)
    g->trees.related = NULL;
  g->passes = xy_passes_new(g->factory, &g->values, g->trees.related, options->numbered_from);
  xy_source_opener opener = xy_passes_opener(g->passes);
  if (!(g->writer = xy_writer_new(g->factory, &g->values, g->style, opener, error)))
    return NULL;
  if (!xy_needs_trees(&g->trees))
    return g;
  g->holder = xy_holder_new(g->factory, &g->values, g->writer, opener, &g->trees, edits, error);
  return g->holder ? g : NULL;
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
    return error->fault != XY_INVALID &&
           xy_within(error, "the strategy returned a skeleton that is not valid: ");
  if (g->factory->options.annotating) {
    if (!xy_early_values_finish(skeleton, error))
      return false;
    xy_skeleton_fix_wishes(skeleton);
  }
  for (xy_rule *rule = g->values.rules; rule < g->values.rules + g->values.rule_count; rule++) {
    rule->calls = 0;
    rule->has_read_values = false;
  }
  if (g->values.guesser)
    g->values.guesser->start_document(g->values.guesser->self);
  return xy_passes_run(g->passes, skeleton, seed, error) &&
         (!g->chain->has_unbound_prefix ||
          xy_skeleton_visit(skeleton, check_prefixes, g->chain, error)) &&
         (g->holder ? xy_holder_write(g->holder, skeleton, seed, output, text, error)
                    : xy_writer_write(g->writer, skeleton, seed, output, text, error));
}
