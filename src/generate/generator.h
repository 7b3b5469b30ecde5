/* A generator joins the three stages of making a document: the factory that draws its skeleton, the
 * passes that settle its keys, and the writer, which may take it by way of a holder. */
#pragma once

#include "generate/keys/kinds.h"
#include "generate/passes.h"
#include "generate/tree/holder.h"

typedef struct {
  xy_factory_options skeletons;
  xy_rule *rules; /* with different paths; they must outlive the generator */
  uint32_t rule_count;
  const xy_guesser *guesser; /* or NULL */
  xy_tree_options trees;
  xy_path_uses uses; /* only its `occurrences` and `subtypes`, which lack their numbers */
  XY_VECTOR(const char *) cdata;
  bool is_independent;  /* it leaves out the model's relations, */
  json_t *dropped;      /* or just these: see xy_relations_read */
  double numbered_from; /* see xy_passes_new */
  xy_style style;       /* but for its `prefixes`, */
  json_t *prefixes;     /* for which see xy_prefixes_new */
} xy_generator_options;

typedef struct {
  xy_skeleton_factory *factory;
  xy_chain *chain; /* the factory's */
  xy_values values;
  xy_style style;
  xy_kind_test *kinds;
  xy_passes *passes;
  xy_writer *writer;
  xy_tree_options trees;
  xy_holder *holder; /* or NULL */
} xy_generator;

xy_generator *xy_generator_new(xy_pool *pool, const xy_model *model,
                               const xy_generator_options *options, xy_error *error);
/* Gives values to a finished skeleton from its factory, and writes it: see xy_writer_write. An
 * XY_INVALID error means that nothing was written, and that another skeleton might do. */
bool xy_generator_write(xy_generator *generator, xy_skeleton *skeleton, uint64_t seed,
                        xy_output *output, xy_text *text, xy_error *error);
