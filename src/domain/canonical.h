/* A value has many spellings: 1, 01, +1 and 1.0. A shape is a term with at most one of them, so
 * that counting its strings counts values. */
#pragma once

#include "domain/demand.h"

/* The plainest shape of a type. */
xy_term xy_shape_canonical(xy_domain_builder *survey, const xy_datatype *type);
/* Adds the shapes that a spelling suggests, such as two decimal places for 1.50. */
void xy_shapes_like(xy_domain_builder *survey, const xy_datatype *type, xy_text spelling,
                    xy_indices *shapes);

/* Patterns for the spellings of a kind that are best drawn, from the best down, ending in NULL. */
const char *const *xy_shape_wishes(xy_kind kind);
/* A pattern for the spellings that are best numbered first, or NULL. */
const char *xy_shape_foremost(xy_kind kind);
