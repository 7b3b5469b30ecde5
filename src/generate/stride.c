#include "generate/stride.h"

/* The edge that a node always takes, or XY_NONE. A node that cannot be expanded is left for the
 * skeleton to report, if it gets there. */
static uint32_t forced_edge(xy_chain *chain, uint32_t number) {
  xy_error unused;
  if (!xy_chain_expand(chain, number, &unused))
    return XY_NONE;
  const xy_node *node = &chain->nodes.at[number];
  return node->is_plain && node->column_count == 1
             ? chain->columns.at[node->first_column].outcome[0]
             : XY_NONE;
}

xy_stride xy_stride_from(xy_chain *chain, uint32_t edge) {
  xy_stride stride = {0};
  while (edge != XY_NONE && stride.descent + chain->edges.at[edge].descent < XY_STRIDE_DEPTH) {
    xy_edge taken = chain->edges.at[edge];
    stride.steps[stride.count++] = edge;
    stride.nodes[stride.descent] = taken.next;
    stride.descent += taken.descent;
    if (taken.descent > 0)
      stride.nodes[stride.descent] = taken.child;
    if (taken.bin >= XY_FIRST_SOURCE_BIN)
      stride.bins[stride.leaves++] = taken.bin;
    else if (taken.bin == XY_ELEMENT_BIN)
      stride.elements++;
    if (stride.descent < 0 || stride.count == XY_STRIDE_STEPS || stride.leaves == XY_STRIDE_LEAVES)
      break;
    edge = forced_edge(chain, stride.nodes[stride.descent]);
  }
  return stride;
}
