/* Most steps have no alternative. A stride is an edge together with the steps that must follow it,
 * so that one draw takes them all: a choice, say, and then a child's text and end, and the next
 * child's too. */
#pragma once

#include "generate/chain.h"

enum { XY_STRIDE_STEPS = 16, XY_STRIDE_DEPTH = 4, XY_STRIDE_LEAVES = 8 };
_Static_assert(XY_STRIDE_LEAVES <= XY_STRIDE_STEPS, "room for its steps is room for its bins");

typedef struct {
  uint32_t steps[XY_STRIDE_STEPS];
  uint32_t nodes[XY_STRIDE_DEPTH]; /* where it leaves its first element, and those it has opened */
  uint32_t bins[XY_STRIDE_LEAVES]; /* of its leaves */
  int32_t descent;
  uint8_t count; /* 0 until it is made */
  uint8_t leaves, elements;
} xy_stride;

/* May expand nodes, and so move the chain's tables. */
xy_stride xy_stride_from(xy_chain *chain, uint32_t edge);
