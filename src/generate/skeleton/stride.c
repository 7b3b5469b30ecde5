#include "generate/skeleton/stride.h"

static uint32_t only_edge(const xy_chain *chain, uint32_t node) {
  return chain->columns.at[chain->nodes.at[node].first_column].outcome[0];
}

/* Takes an edge at `*depth` in a stack of nodes. */
static void descend(const xy_edge *edge, uint32_t *nodes, int *depth) {
  nodes[*depth] = edge->next;
  *depth += edge->descent;
  if (edge->descent > 0)
    nodes[*depth] = edge->child;
}

xy_stride xy_stride_from(xy_chain *chain, uint32_t edge) {
  xy_stride stride = {0};
  int depth = 0;
  while (depth + chain->edges.at[edge].descent < XY_STRIDE_DEPTH) {
    uint32_t bin = chain->edges.at[edge].bin;
    descend(&chain->edges.at[edge], stride.nodes, &depth);
    stride.count++;
    if (bin == XY_ELEMENT_BIN)
      stride.elements++;
    if (bin >= XY_FIRST_SOURCE_BIN)
      stride.bins[stride.leaves++] = bin;
    /* A node that cannot be expanded is left for the skeleton to report, if it gets there. */
    xy_error unused;
    bool goes_on = depth >= 0 && xy_chain_expand(chain, stride.nodes[depth], &unused);
    stride.ahead = goes_on ? chain->nodes.at[stride.nodes[depth]].fork : 0;
    if (stride.ahead >> 32 != 1 || stride.count == XY_STRIDE_STEPS ||
        stride.leaves == XY_STRIDE_LEAVES)
      break;
    edge = only_edge(chain, stride.nodes[depth]);
  }
  stride.descent = (int16_t)depth;
  return stride;
}

uint32_t xy_steps_of_move(const xy_chain *chain, const xy_stride *strides, uint32_t move,
                          uint32_t steps[XY_STRIDE_STEPS]) {
  steps[0] = move & ~XY_STRIDE_BIT;
  uint32_t count = move & XY_STRIDE_BIT ? strides[steps[0]].count : 1, nodes[XY_STRIDE_DEPTH];
  int depth = 0;
  for (uint32_t i = 1; i < count; i++) {
    descend(&chain->edges.at[steps[i - 1]], nodes, &depth);
    steps[i] = only_edge(chain, nodes[depth]);
  }
  return count;
}
