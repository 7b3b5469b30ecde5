/* Takes out of a model what its `min_support`, `min_subjects` and `redacted` keep from it: see
 * docs/privacy.md. */
#pragma once

#include "model/model.h"

/* Fails if a redacted path names no leaf. */
bool xy_check_redacted(const xy_model *model, xy_error *error);
/* The last step of learning. It also mines the sample, which has the values as they were.
 * `stand_ins` is NULL, or has for some of the redacted paths an object of values and counts. */
bool xy_model_withhold(xy_model *model, const json_t *stand_ins, xy_error *error);
