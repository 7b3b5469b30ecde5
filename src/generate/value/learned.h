/* The values that a leaf gets when no script says otherwise. */
#pragma once

#include "generate/value/dist.h"
#include "model/model.h"

/* Those of one model. Leaves that go by the same sample share one, and so the processor's cache. */
typedef struct xy_learned_values xy_learned_values;

xy_learned_values *xy_learned_values_new(xy_pool *pool, const xy_model *model);
/* Like the corpus's, where it has any within the domain, and else plausible ones. Values that the
 * corpus repeats are drawn as often as it has them. Those that it has only once show how often a
 * value is new, after Good and Turing, and in their place come imitations.
 *
 * For mixed text it also sets those of `pieces` that the corpus has a closer fit for: see xy_piece.
 */
xy_dist *xy_dist_learned(xy_learned_values *learned, xy_summary_key key, xy_domain *domain,
                         xy_escaping escaping, xy_dist *pieces[XY_PIECES]);
/* Values in the corpus's forms but with any numbers, unescaped and perhaps outside the domain. NULL
 * when the corpus has none, or they would name nothing. */
xy_dist *xy_dist_variants(xy_pool *pool, const xy_model *model, xy_summary_key key);
