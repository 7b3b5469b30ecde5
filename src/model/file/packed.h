/* A model's counts as they lie in memory, to hand to a forked process that has the same schema.
 * The model file would take as long to write and read as a job's share of the corpus. */
#pragma once

#include "model/model.h"

void xy_model_pack(const xy_model *model, xy_buffer *parcel);
/* Into a model of no documents, made as the packed one was. */
bool xy_model_unpack(xy_model *model, xy_text parcel, xy_error *error);
