/* Merges models. Their structure counts come out as one pass over all their corpora would give. */
#pragma once

#include "model/model.h"

/* Adds one that has the same schema and was learned alike. */
bool xy_model_absorb(xy_model *into, const xy_model *from, xy_error *error);
/* A new model, with a schema of its own, in `pool`. They must have been learned alike. */
xy_model *xy_models_merge(xy_pool *pool, const xy_model *const *models, uint32_t count,
                          xy_error *error);
/* A copy whose schema has these types too, which must be guests (schema/guest.h). */
xy_model *xy_model_widen(xy_pool *pool, const xy_model *model, json_t *guests, xy_error *error);
