/* What the writer and the reader of model files share. */
#pragma once

#define XY_MODEL_FORMAT "xylem-model"

/* A model that uses nothing of version 2 is written as version 1, for older releases to read. */
enum { XY_MODEL_VERSION = 2 };
