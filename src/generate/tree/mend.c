#include "generate/tree/mend.h"

#include "generate/skeleton/splice.h"
#include "generate/tree/edit.h"
#include "generate/tree/insert.h"
#include "generate/tree/state.h"

enum { MOST_REMOVED_LEVELS = 3 };

bool xy_holder_has_spaces(const xy_holder *holder) {
  return holder->scope.has_spaces;
}

/* The nodes' texts stay where they are until the document is written. */
static void copy_nodes(xy_pool *pool, xy_dom *to, const xy_dom *from) {
  XY_RESERVE(pool, to->nodes, from->nodes.count);
  memcpy(to->nodes.at, from->nodes.at, from->nodes.count * sizeof *from->nodes.at);
  to->nodes.count = from->nodes.count;
  to->next_id = from->next_id;
  to->stamp = from->stamp;
}

void xy_undo_mend(xy_holder *h) {
  copy_nodes(h->pool, h->tree.dom, &h->unmended);
}

static bool has_children(const xy_dom *dom, uint32_t element) {
  for (uint32_t node = element + 1; node < dom->nodes.at[element].end; node++)
    if (dom->nodes.at[node].kind == XY_ELEMENT_NODE)
      return true;
  return false;
}

/* XY_NONE if the node is no leaf and has no text of its own, or the script computes that. */
static uint32_t leaf_of(xy_holder *h, uint32_t node, xy_error *error) {
  if (h->tree.dom->nodes.at[node].kind == XY_ELEMENT_NODE &&
      (has_children(h->tree.dom, node) || !xy_only_text(h, node, &node, error)))
    return XY_NONE;
  uint32_t source = xy_source_of_node(&h->tree, node);
  return source == XY_NONE || h->tree.chain->sources.at[source].formula != XY_NONE ? XY_NONE : node;
}

static bool redraw(xy_holder *h, uint32_t node, xy_error *error) {
  xy_dom *dom = h->tree.dom;
  uint32_t leaf = leaf_of(h, node, error);
  if (leaf != XY_NONE)
    return xy_fill_added_leaf(h, leaf, error) &&
           xy_edit_set(h, leaf, XY_TEXT("."), xy_string_atom(dom->nodes.at[leaf].value), "", error);
  xy_indices steps = {0};
  bool ok = dom->nodes.at[node].kind == XY_ELEMENT_NODE && node != h->held &&
            xy_skeleton_draw_element(h->skeleton, dom->nodes.at[node].tag, xy_random(&h->draw.rng),
                                     h->scratch, &steps, error) &&
            xy_note_change(h, "", true, error) && xy_replace_element(h, node, steps, error);
  xy_release(steps.at);
  return ok;
}

static uint32_t pick_parent_below(xy_holder *h, uint32_t top, const char *name) {
  const xy_dom_node *nodes = h->tree.dom->nodes.at;
  uint32_t chosen = top, count = 0;
  for (uint32_t node = top; node < nodes[top].end; node++)
    if (nodes[node].kind == XY_ELEMENT_NODE && xy_may_have_child(h, node, name) &&
        xy_random_below(&h->draw.rng, ++count) == 0)
      chosen = node;
  return chosen;
}

static bool change(xy_holder *h, const xy_mend *mend, uint32_t node, xy_error *error) {
  switch (mend->action) {
  case XY_SET_IT:
    return (node = leaf_of(h, node, error)) != XY_NONE &&
           xy_edit_set(h, node, XY_TEXT("."), mend->value, "", error);
  case XY_REDRAW_IT:
    return redraw(h, node, error);
  case XY_ADD_TO_IT:
  case XY_ADD_BELOW_IT:
    node = mend->action == XY_ADD_TO_IT ? node : pick_parent_below(h, node, mend->value.text.at);
    return xy_add_part(h, node, mend->value.text.at, "", &node, error);
  default:
    return mend->action == XY_REMOVE_IT && xy_edit_remove(h, node, "", error);
  }
}

static bool is_within_limits(const xy_holder *h) {
  xy_limits limits = xy_skeleton_factory_of(h->skeleton)->limits;
  uint64_t elements = 0;
  int64_t depth = 0;
  XY_EACH (step, h->steps) {
    int descent = h->tree.chain->edges.at[*step].descent;
    elements += descent > 0;
    if ((depth += descent) > limits.depth || elements > limits.nodes)
      return false;
  }
  return true;
}

/* The steps and leaves are found anew before the document is written, so here they are spare room.
 */
static bool is_sound(xy_holder *h, xy_error *error) {
  h->steps.count = h->leaves.count = 0;
  return xy_tree_thread(&h->tree, h->held, &h->steps, &h->leaves, error) && is_within_limits(h) &&
         xy_settle_from(h->tree.dom, h->held, error) && xy_relate_again(h, error) &&
         xy_settle_from(h->tree.dom, h->held, error);
}

/* A removal is of the ancestor `up` levels above its node. */
static bool change_all(xy_holder *h, const xy_mend *mends, uint32_t count, uint32_t up,
                       xy_error *error) {
  const xy_dom *dom = h->tree.dom;
  bool has_changed = false;
  for (uint32_t i = 0, guess = mends->node; i < count; i++) {
    uint32_t node = xy_dom_find(dom, mends[i].node, guess);
    guess = node == XY_NONE ? guess : node;
    for (uint32_t k = 0; k < up && mends[i].action == XY_REMOVE_IT && node != XY_NONE; k++)
      node = dom->nodes.at[node].parent;
    has_changed |= node != XY_NONE && change(h, &mends[i], node, error);
  }
  return has_changed;
}

bool xy_apply_mends(xy_holder *h, const xy_mend *mends, uint32_t count, uint64_t seed) {
  xy_error unused;
  copy_nodes(h->pool, &h->unmended, h->tree.dom);
  h->is_reshaped = h->is_mended = true;
  for (uint32_t up = 0; count > 0 && up < (mends->action == XY_REMOVE_IT ? MOST_REMOVED_LEVELS : 1);
       up++) {
    h->draw.rng = (xy_rng){seed};
    if (change_all(h, mends, count, up, &unused) && is_sound(h, &unused))
      return true;
    xy_undo_mend(h);
  }
  return false;
}
