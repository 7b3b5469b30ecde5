/* All that the documents of one request share. */
#pragma once

#include "generate/chain.h"
#include "generate/dist.h"
#include "generate/naming.h"
#include "generate/natural.h"
#include "generate/stride.h"

/* A script's values for the leaves that a path names. */
typedef struct {
  const char *path;
  xy_dist *dist;      /* unescaped; NULL for a reference that has only an exponent */
  double exponent;    /* if it follows Zipf's law */
  const char *origin; /* the script, for messages */
} xy_rule;

typedef struct {
  const char *root;    /* NULL for the corpus's roots, or else the schema's obvious one */
  bool has_any_root;   /* every global element may be the root */
  json_t *constraints; /* as xy_constraints_new takes them, or NULL */
  xy_order order;      /* of walks that test continuations */
  xy_fit_options fit;
  bool is_compact;
  double elements; /* about how many a document is to be stretched to, or 0 */
  xy_annotating annotating;
  const xy_rule *rules; /* with different paths; they must outlive the generator */
  uint32_t rule_count;
} xy_generator_options;

typedef struct xy_quirks xy_quirks;

typedef struct {
  xy_pool *pool;
  xy_chain chain;
  xy_generator_options options;
  const xy_naming *naming;
  xy_naturals *naturals;
  xy_quirks *quirks;               /* or NULL */
  bool has_functions, needs_trail; /* only the first may change a document */
  xy_limits limits;
  xy_continuation *test; /* use xy_generator_test */
  uint64_t smallest;     /* the fewest elements that a document can have within the depth limit */
  uint64_t mends;        /* the faults mended in the documents so far */
  uint64_t vain_work;    /* what mending spent on the last skeleton, if that got no values */
  XY_VECTOR(xy_stride) strides; /* for each edge */
  XY_VECTOR(bool) has_values;   /* for each type: xy_skeleton_follow has found that it can */
} xy_generator;

xy_generator *xy_generator_new(xy_pool *pool, const xy_model *model,
                               const xy_generator_options *options, xy_error *error);
/* The continuation test, made on first use. NULL when no skeleton can be invalid. */
xy_continuation *xy_generator_test(xy_generator *generator);
/* Decides whether any document satisfies the constraints within the limits. A no is an XY_INVALID
 * error that names the constraints in conflict. With identities, only a no is sure. */
bool xy_generator_check(xy_generator *generator, xy_error *error);
/* The part of that which needs no solver: see constraint/identity/refute.h. */
bool xy_generator_check_identities(xy_generator *generator, xy_error *error);

uint32_t xy_generator_least_depth(const xy_generator *generator);
/* There are no limits at first. This sets them, before the first document. Fails when no document
 * is within them. */
bool xy_generator_limit(xy_generator *generator, xy_limits limits, xy_error *error);
