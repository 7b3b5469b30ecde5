/* What is drawn in place of values that learning withheld (model/values/secrecy.h). */
#pragma once

#include "generate/value/guess.h"

/* The values of one leaf, in one domain. */
typedef struct {
  xy_pool *pool;
  const xy_model *model;
  const xy_guesser *guesser; /* or NULL */
  xy_summary_key key;
  xy_domain *domain;
} xy_withheld_leaf;

bool xy_has_scripted_stand_ins(const xy_model *model, xy_summary_key key);
/* The leaf's stand-ins if a script named some. Else a guess (guess.h), if `traits` have lost their
 * words or their numbers. Else, and wherever the guess fails, `imitation`: that is the traits' own,
 * and may be NULL. Values are unescaped, and perhaps outside the domain. */
xy_dist *xy_dist_stand_in(const xy_withheld_leaf *leaf, const xy_bag *traits, xy_dist *imitation);
