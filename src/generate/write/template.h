/* The markup of a batch of a skeleton's steps, with a hole for each value: <a id="_"><b>_</b>. */
#pragma once

#include "generate/skeleton/factory.h"
#include "generate/write/markup.h"

typedef struct {
  uint32_t offset; /* in the markup */
  uint32_t kind;   /* see xy_hole_kind */
} xy_hole;

/* Mixed text has four distributions: with a child before it or not, and after it or not. So a kind
 * of hole is a source and one of those four. A hole starts as "none after"; the writer corrects
 * that when it sees the next tag. */
static inline uint32_t xy_hole_kind(uint32_t source, xy_piece piece) {
  return source * XY_PIECES + piece;
}

/* The caller removes the markup and holes that it has written, and sets `depth` to 0 when a
 * document starts. */
typedef struct {
  xy_buffer markup;
  XY_VECTOR(xy_hole) holes;
  uint32_t depth; /* how many elements are open */
} xy_template;

xy_template *xy_template_new(xy_skeleton_factory *factory, xy_style style);
/* Appends the markup and holes of some moves: see stride.h. */
void xy_template_add(xy_template *template, const uint32_t *moves, uint32_t count);
