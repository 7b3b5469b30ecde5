/* Most steps have no alternative. A stride is an edge together with the steps that must follow it,
 * so that one draw takes them all: a choice, say, and then a child's text and end, and the next
 * child's too. */
#pragma once

#include "generate/skeleton/chain.h"

enum { XY_STRIDE_STEPS = 16, XY_STRIDE_DEPTH = 4, XY_STRIDE_LEAVES = 4 };

/* A move is an edge, or with this bit the whole stride that begins with the edge. */
#define XY_STRIDE_BIT 0x80000000U

/* What taking a stride does to a skeleton. */
typedef struct {
  xy_fork ahead;                   /* where it ends, unless it closes its first element */
  uint32_t nodes[XY_STRIDE_DEPTH]; /* where it leaves that element, and those it has opened */
  uint32_t bins[XY_STRIDE_LEAVES]; /* of its leaves */
  int16_t descent;
  uint8_t count; /* of steps; 0 until it is made */
  uint8_t leaves, elements;
} xy_stride;

/* May expand nodes, and so move the chain's tables. */
xy_stride xy_stride_from(xy_chain *chain, uint32_t edge);

/* Writes out the steps of a move, whose stride must have been made. Returns how many they are. */
uint32_t xy_steps_of_move(const xy_chain *chain, const xy_stride *strides, uint32_t move,
                          uint32_t steps[XY_STRIDE_STEPS]);
