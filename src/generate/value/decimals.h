/* How many decimals a leaf's numbers are written with. */
#pragma once

#include "model/model.h"

typedef struct {
  int least; /* with zeros added if need be */
  int most;
} xy_decimals;

/* As nearly all of the corpus's have, within what the datatype allows. */
xy_decimals xy_decimals_of(const xy_model *model, xy_summary_key key, const xy_datatype *datatype);
