/* What the leaves of one source (see xy_source) draw their values from: a script's distribution,
 * or else the learned one, or else a guess. A script's values are checked here against the leaf's
 * domain. */
#pragma once

#include "generate/skeleton/chain.h"
#include "generate/value/guess.h"
#include "generate/value/learned.h"

/* A script's values for the leaves that a path names. */
typedef struct {
  const char *path;
  xy_dist *dist;      /* unescaped; NULL for xylem.dist.keys, which has only a law */
  xy_zipf_law law;    /* if it follows one */
  const char *origin; /* the script, for messages */

  /* If the values are the cells of a file: its name, the column's, and the line of the value in
   * hand, or 0. A table has a line for each value, and a function returns one after its value. */
  const char *file, *column;
  uint32_t line;
  xy_indices lines;

  bool is_function;
  bool needs_context;   /* it is a function that may ask about its leaf: see context.h */
  uint64_t calls;       /* of the function, in this document */
  bool has_read_values; /* in its last call the function looked at the values before its own */
} xy_rule;

/* Where all the values of one generator come from. */
typedef struct {
  const xy_chain *chain;
  xy_learned_values *learned;
  xy_rule *rules; /* numbered as the chain's `uses.values` are */
  uint32_t rule_count;
  bool has_functions, needs_context; /* of some rule, or the guesser */
  bool rules_need_context;
  const xy_guesser *guesser; /* or NULL */
} xy_values;

/* The values of one source. */
typedef struct {
  xy_dist *dist;
  xy_dist *pieces[XY_PIECES]; /* see xy_dist_learned */
  const xy_datatype *datatype;
  xy_domain *domain;
  const char *name; /* of the leaf */
  xy_rule *rule;    /* or NULL */
  const xy_values *all;
  xy_summary_key summary;
  uint32_t class;
  xy_dist *variants; /* use xy_leaf_values_variants */
  bool knows_variants;
  bool is_imitable;   /* values may be made up for it */
  bool has_stand_ins; /* a script named those when it was redacted */
  bool may_repeat; /* only a "new" mark, not a constraint, wants it to differ: see candidates.c */
} xy_leaf_values;

/* Fills in `values` for one of the chain's sources. `escaping` applies to learned values only. */
bool xy_leaf_values_open(xy_leaf_values *values, const xy_values *all, uint32_t source,
                         xy_escaping escaping, xy_error *error);
/* Switches from the script's distribution to the learned one, unescaped. */
void xy_leaf_values_drop_rule(xy_leaf_values *values);
/* Tests a text that XML allows against the leaf's domain. The message starts "the value". */
bool xy_leaf_values_admit(const xy_leaf_values *values, xy_text value, xy_error *error);
/* Tests a value that the script gave. Learned ones are always within the domain. */
bool xy_leaf_values_check(const xy_leaf_values *values, xy_text value, xy_error *error);
/* Fails when the script gave xylem.dist.keys, which picks among other leaves' values and has
 * none of its own. */
bool xy_leaf_values_has_own(const xy_leaf_values *values, xy_error *error);
/* Returns `values->dist`, or if that is a script's, a distribution that also tests and escapes
 * its values. NULL on an error. */
xy_dist *xy_leaf_values_checked(const xy_leaf_values *values, xy_escaping escaping,
                                xy_error *error);
/* What `may_repeat` is to be, in a document that has marks. */
bool xy_may_repeat(const xy_leaf_values *values);
/* See xy_dist_variants. */
xy_dist *xy_leaf_values_variants(xy_leaf_values *values);

static inline bool xy_is_scripted(const xy_leaf_values *values) {
  return values->rule && values->rule->dist;
}

/* Puts the names of the script and the leaf before the error's message. Returns false. */
static inline bool xy_leaf_values_blame(const xy_leaf_values *values, xy_error *error) {
  const xy_rule *rule = values->rule;
  if (rule->line > 0)
    xy_error_prefix(error, "%s:%u: column %s: ", rule->file, rule->line, rule->column);
  return xy_within(error, "%s: %s: ", rule->origin, values->name);
}
