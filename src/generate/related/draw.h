/* Draws one leaf's value by its column's rule. A value is good until the relater's next draw. */
#pragma once

#include "generate/related/relater.h"

typedef struct {
  xy_viewpoint view;
  const xy_column_rule *rule;
  const xy_leaf_values *values;
  xy_dist *plain;  /* what it would be drawn from without relations */
  uint64_t seed;   /* with the same one, and the same past, the value is the same */
  xy_error *error; /* as in xy_draw */
} xy_related_leaf;

/* Always within the leaf's domain. It meets the rule's conditions unless no value seems to. Its
 * `at` is NULL if a script has failed. */
xy_text xy_draw_related(xy_relater *relater, const xy_related_leaf *leaf);

/* For a reference, which must name a key: the nearby value that the rule has it repeat, or NULL.
 * Which key of the whole document it names is for generate/keys/pick.h to say. */
const xy_earlier *xy_draw_nearby_key(xy_relater *relater, const xy_related_leaf *leaf,
                                     xy_text *value);
