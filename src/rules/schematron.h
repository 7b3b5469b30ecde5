/* Checks a document against Schematron rules. lua/xylem/rules/ reads their files, and leaves here
 * only flat lists: rules in the order of their patterns, each with a run of assertions. */
#pragma once

#include "rules/library.h"
#include "xpath/mend/mend.h"

typedef struct {
  const xy_expression *test;
  bool is_report; /* it is broken if the test holds */
  bool is_fatal;
} xy_assertion;

/* Within a pattern, a node is tested only by the first rule that matches it. */
typedef struct {
  const xy_expression *context;
  xy_dialect dialect;
  uint32_t pattern;
  uint32_t first, end; /* its assertions */
} xy_context_rule;

typedef struct {
  uint32_t rule, node;
  uint32_t assertion;  /* that is broken; XY_NONE only tells that the rule has matched */
  const char *problem; /* XPath's error, if the test could not be evaluated; or NULL */
} xy_finding;

typedef struct {
  xy_pool *pool;
  xy_evaluator *evaluator;
  xy_library *library;
  XY_VECTOR(xy_context_rule) rules;
  XY_VECTOR(xy_assertion) assertions;

  xy_dom *dom; /* the document in hand */
  XY_VECTOR(xy_finding) findings;
  uint64_t matches; /* how many nodes a rule was for */
  xy_arena problems;
  xy_indices matched, rule_of; /* some nodes; and for each node, 0 or its rule from 1 */
  xy_indices own_names;        /* for xy_schematron_copy */
} xy_schematron;

xy_schematron *xy_schematron_new(xy_pool *pool, const xy_catalog *catalog);

typedef enum { XY_FATAL_FINDINGS, XY_ALL_FINDINGS, XY_FINDINGS_AND_MATCHES } xy_finding_kinds;

/* Fills in `findings` for `dom`, by pattern and then in document order. If it fails, the last of
 * them tells which rule did. */
bool xy_schematron_check(xy_schematron *s, xy_finding_kinds kinds, xy_error *error);
/* As xy_examine. The mends include those that do away with the node or its parent. */
double xy_schematron_examine(xy_schematron *s, const xy_finding *finding, xy_mends *mends);

/* The opposite: how far one assertion is from being broken at any node, and what might break it.
 * That may be to add a node for its rule. */
double xy_schematron_examine_breaking(xy_schematron *s, uint32_t assertion, xy_mends *mends);

/* Makes `dom` a copy of a tree that has names of its own. The nodes keep their numbers, and share
 * their texts. Without `has_spaces` the tree's prefixes and xmlns attributes are plain names, and
 * are resolved here. Give `is_new` unless the tree is the one that was last copied. */
void xy_schematron_copy(xy_schematron *s, const xy_dom *tree, bool has_spaces, bool is_new);

/* Of the mend that draws a rule's own element again. */
#define XY_REDRAWING_COST 6.0
