/* What the writer and the reader of model files share. */
#pragma once

#define XY_MODEL_FORMAT "xylem-model"

enum { XY_MODEL_VERSION = 1 };
