/* A factory holds what its skeletons share: the chain that they are drawn from, the limits on
 * their size, and the continuation test, which tells whether a partial skeleton can still become
 * valid. */
#pragma once

#include "generate/skeleton/stride.h"

typedef struct {
  json_t *roots;       /* names; NULL for the corpus's roots, or else the schema's obvious one */
  bool has_any_root;   /* every global element may be the root */
  json_t *constraints; /* as xy_constraints_new takes them, or NULL */
  xy_order order;      /* of walks that test continuations */
  xy_fit_options fit;
  double elements; /* about how many a document is to be stretched to, or 0 */
  xy_annotating annotating;
  bool has_fast_paths; /* false only to compare the fast paths with the plain code */
} xy_factory_options;

typedef struct {
  xy_pool *pool;
  xy_chain chain;
  xy_factory_options options;
  xy_limits limits;
  uint64_t smallest; /* the fewest elements that a document can have within the depth limit */

  /* Each of these is made on first use. */
  xy_continuation *test;        /* use xy_factory_test */
  XY_VECTOR(xy_stride) strides; /* for each edge */
  XY_VECTOR(bool) has_values; /* for each type: follow.c has found that its leaves can have some */
  struct xy_xerces_faults *xerces; /* see xerces.h; NULL if the schema has none */
  bool knows_xerces;
} xy_skeleton_factory;

/* Leaves that differ in which of a script's paths they match get different sources in the chain. */
xy_skeleton_factory *xy_factory_new(xy_pool *pool, const xy_model *model,
                                    const xy_factory_options *options, xy_paths *rules,
                                    xy_path_uses uses, xy_error *error);
/* NULL when no skeleton can be invalid. */
xy_continuation *xy_factory_test(xy_skeleton_factory *factory);

uint32_t xy_factory_least_depth(const xy_skeleton_factory *factory);
/* There are no limits at first. This sets them, before the first document. Fails when no document
 * is within them. */
bool xy_factory_limit(xy_skeleton_factory *factory, xy_limits limits, xy_error *error);
