/* The values that a leaf gets when no script says otherwise. */
#pragma once

#include "generate/value/guess.h"

/* The distributions made so far from one model. Leaves with the same sample, domain and escaping
 * share one, which is easier on the processor's cache. */
typedef struct xy_learned_values xy_learned_values;

xy_learned_values *xy_learned_values_new(xy_pool *pool, const xy_model *model,
                                         const xy_guesser *guesser);
/* Values like the corpus's, where it has any within the domain, and else plausible ones. Values
 * that the corpus repeats are drawn as often as it has them. Those that it has only once show
 * how often a value is new, after Good and Turing, and in their place come imitations
 * (imitate.h), or for those that were withheld, stand-ins (stand_in.h).
 *
 * For mixed text it also sets `pieces[p]` for each position p among the children (see xy_piece)
 * at which the corpus has text. */
xy_dist *xy_dist_learned(xy_learned_values *learned, xy_summary_key key, xy_domain *domain,
                         xy_escaping escaping, xy_dist *pieces[XY_PIECES]);
/* xmllint wants a fixed text spelt as the schema's file has it, prefix and white space included. An
 * empty element means the same to every validator. This gives that where it matters, or NULL. */
xy_dist *xy_dist_left_empty(xy_pool *pool, const xy_type *type, uint32_t leaf);
/* Values in the corpus's forms but with any numbers, unescaped and perhaps outside the domain.
 * NULL when the corpus has none, or when a value must name something that exists, as an entity
 * or a qualified name does. */
xy_dist *xy_dist_variants(xy_pool *pool, const xy_model *model, xy_summary_key key);
/* Must the leaf's values name something that exists, such as an entity, a namespace or a language?
 * Then they cannot be imitated. */
bool xy_names_something(const xy_schema *schema, xy_summary_key key);
