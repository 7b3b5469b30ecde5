/* The markup of a stretch of a skeleton, with a hole for each value. */
#pragma once

#include "generate/generator.h"

typedef struct {
  uint32_t offset;  /* in the markup */
  uint32_t setting; /* see xy_setting_of */
} xy_hole;

/* A source, and for a text whether a child comes before it and after it. A hole's setting has it
 * that none comes after. */
static inline uint32_t xy_setting_of(uint32_t source, xy_piece piece) {
  return source * XY_PIECES + piece;
}

/* Its user takes markup and holes off it, and sets `depth` to 0 when a document starts. */
typedef struct {
  xy_buffer markup;
  XY_VECTOR(xy_hole) holes;
  uint32_t depth; /* how many elements are open */
} xy_mould;

xy_mould *xy_mould_new(xy_generator *generator);
/* Appends the markup and holes of some moves: see stride.h. */
void xy_mould_add(xy_mould *mould, const uint32_t *moves, uint32_t count);
