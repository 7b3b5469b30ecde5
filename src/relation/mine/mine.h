/* Finds the relations (relation/relations.h) of a sample.
 *
 * Each column is looked at by itself, in these stages:
 *
 *   neighbours.c   which earlier values might have a say
 *   choose.c       its relations, the best first; evidence.c weighs each
 *   borrow.c       or, if it is small, those of other columns of its name
 *   probes.c       what a tree could ask, and classes.c what it should tell apart
 *   tree.c         the tree
 *   describe.c     the rule as JSON, and bags.c the values at its tips
 *
 * subjects.c tells whose each value is, and what must be withheld. formulas.c comes before all
 * that, since a rule must not read a value that is computed later.
 *
 * Everything must pay for itself. Evidence is in nats: the log of how much likelier the sample is
 * with a relation than with the same values paired at random. It must exceed what it takes to name
 * the relation among all that were tried. */
#pragma once

#include "model/values/secrecy.h"
#include "relation/excerpts.h"

/* What the rules must not give away. */
typedef struct {
  xy_secrecy secrecy;
  const char *subject;      /* the name of the elements that are subjects; NULL if documents are */
  const xy_table *redacted; /* the names of such columns, or NULL */
  xy_table *secrets;        /* those of `secrecy`, to which their values are added */
} xy_mining;

/* Returns a rule set, which `pool` owns. The sample must be settled. */
json_t *xy_mine(xy_pool *pool, const xy_excerpts *sample, uint64_t documents,
                const xy_mining *mining);
