/* Most steps have no alternative. A stride is an edge together with the steps that must follow
 * it, so that one draw takes them all. In the content model (id, name, note?), where each child
 * holds a text, the stride of the edge that opens id has six steps:
 *
 *   <id>  text  </id>  <name>  text  </name>
 *
 * It stops there because note is a choice. A stride also stops when it closes the element that
 * it began in, at a node that has no xy_fork, and at the limits below. */
#pragma once

#include "generate/skeleton/chain.h"

enum { XY_STRIDE_STEPS = 16, XY_STRIDE_DEPTH = 4, XY_STRIDE_LEAVES = 4 };

/* A move is an edge, or with this bit the whole stride that begins with the edge. */
#define XY_STRIDE_BIT 0x80000000U

/* What taking a stride does to a skeleton. */
typedef struct {
  xy_fork ahead;                   /* of its last node; 0 if it closes the element it began in */
  uint32_t nodes[XY_STRIDE_DEPTH]; /* the new node of that element, and of each it leaves open */
  uint32_t bins[XY_STRIDE_LEAVES]; /* of its leaves */
  int16_t descent;                 /* its change of depth */
  uint8_t count;                   /* of steps; 0 until it is made */
  uint8_t leaves, elements;
} xy_stride;

/* May expand nodes, and so move the chain's tables. */
xy_stride xy_stride_from(xy_chain *chain, uint32_t edge);

/* Writes out the steps of a move, whose stride must have been made. Returns how many they are. */
uint32_t xy_steps_of_move(const xy_chain *chain, const xy_stride *strides, uint32_t move,
                          uint32_t steps[XY_STRIDE_STEPS]);
