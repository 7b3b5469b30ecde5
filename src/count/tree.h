/* A tree of element names, as the samplers draw it, and its "typings": the ways to give each of its
 * elements a type of the schema. */
#pragma once

#include "base/random.h"
#include "count/grammar.h"

typedef struct {
  uint32_t symbol;
  uint32_t end; /* one past its last descendant; while it is open, its parent */
} xy_tree_node;

/* Empty when all but `pool` is zero. */
typedef struct {
  xy_pool *pool;
  XY_VECTOR(xy_tree_node) nodes; /* in document order */
  uint32_t open;
  xy_indices pending; /* for whoever is building it */
} xy_tree;

static inline void xy_tree_clear(xy_tree *tree) {
  tree->nodes.count = tree->pending.count = 0;
}

static inline uint32_t xy_tree_size(const xy_tree *tree) {
  return tree->nodes.count;
}

static inline void xy_tree_open(xy_tree *tree, uint32_t symbol) {
  XY_PUSH(tree->pool, tree->nodes, (xy_tree_node){symbol, tree->open});
  tree->open = tree->nodes.count - 1;
}

static inline void xy_tree_close(xy_tree *tree) {
  xy_tree_node *node = &tree->nodes.at[tree->open];
  tree->open = node->end;
  node->end = tree->nodes.count;
}

/* As in "r(a, b(c))". */
void xy_put_outline(xy_buffer *out, const xy_grammar *grammar, const xy_tree *tree);

/* Draws one of the typings that a schema's own state gives a tree, and an order for each unordered
 * element's children. `tags` gets a type for each start tag and XY_NONE for each end tag. Returns
 * the binary logarithm of the number of typings: minus infinity, with no tags, if there are none.
 */
double xy_tree_type(xy_pool *pool, const xy_grammar *grammar, uint32_t start, const xy_tree *tree,
                    xy_rng *rng, xy_indices *tags);
