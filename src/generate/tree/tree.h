/* A skeleton's steps as a tree that XPath can read, and such a tree as steps again. A node's `tag`
 * is the edge that made it. */
#pragma once

#include "generate/skeleton/chain.h"
#include "xpath/dom.h"

typedef struct {
  xy_chain *chain;
  xy_dom *dom;
  xy_indices names; /* for each label, a number in the tree's names, or 0 until it is needed */
} xy_held_tree;

/* Adds the node that a step makes, or closes the open element. Returns a leaf's node, or XY_NONE.
 */
uint32_t xy_tree_follow(xy_held_tree *tree, uint32_t edge);

/* XY_NONE for a node that is no leaf of the schema, such as an xsi:type. */
static inline uint32_t xy_source_of_node(const xy_held_tree *tree, uint32_t node) {
  uint32_t edge = tree->dom->nodes.at[node].tag;
  uint32_t bin = edge == XY_NONE ? XY_OTHER_BIN : tree->chain->edges.at[edge].bin;
  return bin >= XY_FIRST_SOURCE_BIN ? bin - XY_FIRST_SOURCE_BIN : XY_NONE;
}

static inline const xy_transition *xy_transition_of_node(const xy_held_tree *tree, uint32_t node) {
  return tree->chain->origins.at[tree->dom->nodes.at[node].tag].transition;
}

/* Where an element stands in its content model, as its children are gone through. */
typedef struct {
  uint32_t node; /* of the chain */
  xy_indices counters;
} xy_cursor;

/* At the start of an element. `counters` may hold memory from an earlier use. */
bool xy_cursor_start(xy_cursor *cursor, const xy_held_tree *tree, uint32_t element,
                     xy_error *error);
/* The edge of that kind, and for an element of that type, if the cursor can take one; else XY_NONE.
 */
uint32_t xy_cursor_find(const xy_cursor *cursor, const xy_chain *chain, xy_transition_kind kind,
                        uint32_t type);
bool xy_cursor_take(xy_cursor *cursor, xy_chain *chain, uint32_t edge, xy_error *error);
/* Passes the attributes or the text that come next, as if they were there. */
bool xy_cursor_pass_leaves(xy_cursor *cursor, xy_chain *chain, xy_error *error);

/* Appends the steps of an element whose parts may have changed, and the nodes of its leaves. If
 * they break its type or a descendant's, an XY_INVALID error says how. */
bool xy_tree_thread(const xy_held_tree *tree, uint32_t element, xy_indices *steps,
                    xy_indices *leaves, xy_error *error);
