/* Packs a model's counts into bytes as they lie in memory, to send between forked processes that
 * have the same schema. Writing and reading a model file instead would take as long as learning
 * a job's share of the corpus. */
#pragma once

#include "model/model.h"

void xy_model_pack(const xy_model *model, xy_buffer *packed);
/* `model` must be empty, and have the schema and options of the one that was packed. */
bool xy_model_unpack(xy_model *model, xy_text packed, xy_error *error);
