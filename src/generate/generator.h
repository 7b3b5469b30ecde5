/* A generator joins the three stages of making a document: the factory that draws its skeleton, the
 * passes that settle the values that must agree, and the writer. */
#pragma once

#include "generate/keys/kinds.h"
#include "generate/passes.h"

typedef struct {
  xy_factory_options skeletons;
  xy_rule *rules; /* with different paths; they must outlive the generator */
  uint32_t rule_count;
  bool is_compact;
  bool verifies; /* see record/verify.h */
} xy_generator_options;

typedef struct {
  xy_skeleton_factory *factory;
  xy_chain *chain; /* the factory's */
  xy_values values;
  xy_style style;
  xy_kind_test *kinds;
  xy_passes *passes;
  xy_writer *writer;
} xy_generator;

xy_generator *xy_generator_new(xy_pool *pool, const xy_model *model,
                               const xy_generator_options *options, xy_error *error);
/* Gives values to a finished skeleton from its factory, and writes it: see xy_writer_write. An
 * XY_INVALID error means that nothing was written, and that another skeleton might do. */
bool xy_generator_write(xy_generator *generator, xy_skeleton *skeleton, uint64_t seed,
                        xy_output *output, xy_text *text, xy_error *error);
