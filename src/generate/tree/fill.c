/* Gives the leaves of a tree their values.
 *
 * A script's function that may read other values is called after all the rest are drawn. What it is
 * shown is final: a computed value is left out if it needs one that a later call is still to give.
 */
#include "base/limits.h"
#include "generate/tree/state.h"

static const xy_source *source_at(const xy_holder *h, uint32_t node) {
  return &h->tree.chain->sources.at[xy_source_of_node(&h->tree, node)];
}

XY_RARE static xy_tree_source *open_source(xy_holder *h, uint32_t number, xy_error *error) {
  xy_tree_source *own = XY_NEW(h->pool, xy_tree_source, 1);
  if (!h->opener.open(h->opener.self, number, XY_RAW, own->dists, error) ||
      !xy_leaf_values_open(&own->values, h->values, number, XY_RAW, error))
    return NULL;
  const xy_datatype *datatype = own->values.datatype;
  xy_settling settling = h->opener.settling_of(h->opener.self, number);
  own->is_settled = settling != XY_UNSETTLED;
  own->is_called_late = !own->is_settled && h->values->needs_context &&
                        (xy_is_scripted(&own->values) ? own->values.rule->needs_context
                                                      : xy_guess_needs_context(own->values.dist));
  own->is_id = datatype->base == XY_ID;
  own->is_idref = datatype->base == XY_IDREF;
  bool is_free = h->relating && h->tree.chain->sources.at[number].formula == XY_NONE &&
                 xy_may_relate(&own->values);
  own->may_relate = is_free && !own->is_settled && !own->is_called_late;
  own->may_name_any_id = is_free && own->is_idref && settling == XY_AS_AN_ID;
  own->parent = XY_NONE;
  own->decimals = xy_decimals_of(h->tree.chain->model, own->values.summary, datatype);
  return h->sources.at[number] = own;
}

xy_tree_source *xy_tree_source_of(xy_holder *h, uint32_t number, xy_error *error) {
  XY_COVER(h->pool, h->sources, number);
  return h->sources.at[number] ? h->sources.at[number] : open_source(h, number, error);
}

xy_piece xy_piece_at(const xy_holder *h, uint32_t node) {
  const xy_dom *dom = h->tree.dom;
  const xy_dom_node *own = &dom->nodes.at[node];
  const xy_chain *chain = h->tree.chain;
  if (own->kind != XY_TEXT_NODE)
    return XY_ONLY_PIECE;
  bool is_last = node + 1 == dom->nodes.count;
  return xy_piece_of(!chain->spots.at[chain->origins.at[own->tag].node].is_tag_open,
                     is_last ? own->parent == dom->open : own[1].parent == own->parent);
}

bool xy_draw_leaf(xy_holder *h, uint32_t node, const xy_tree_source *source) {
  xy_dist *dist = source->dists[xy_piece_at(h, node)];
  h->draw.out->length = 0;
  if (!dist->draw(dist, &h->draw))
    return false;
  xy_dom_set(h->tree.dom, node, xy_buffer_text(h->draw.out));
  return true;
}

/* Gives the values that a level's names wait for, as far as they can be had. */
static void show_computed(xy_holder *h, xy_open_level *level) {
  xy_error unused;
  XY_EACH (named, level->values) {
    if (named->leaf == 0 || !xy_dom_settle(h->tree.dom, named->leaf, &unused))
      continue;
    xy_named_value_set(named, h->tree.dom->nodes.at[named->leaf].value);
    named->leaf = 0;
  }
}

static bool call_functions(xy_holder *h, xy_error *error) {
  xy_dom *dom = h->tree.dom;
  xy_leaf_context *context = &h->context;
  uint32_t leaf = 0;
  XY_EACH (step, h->steps) {
    xy_leaf_context_follow(context, *step);
    if (h->tree.chain->edges.at[*step].bin < XY_FIRST_SOURCE_BIN)
      continue;
    uint32_t node = h->leaves.at[leaf++];
    const xy_tree_source *own = h->sources.at[xy_source_of_node(&h->tree, node)];
    bool is_computed = source_at(h, node)->formula != XY_NONE;
    if (!xy_relate_up_to(h, node + !own->is_called_late, error))
      return false;
    if (own->is_called_late && !is_computed) {
      show_computed(h, &XY_LAST(context->levels));
      show_computed(h, &XY_LAST(context->levels) - context->is_simple);
      if (!xy_draw_leaf(h, node, own))
        return false;
      dom->nodes.at[node].stamp = UINT32_MAX;
      if (own->values.rule && own->values.rule->has_read_values)
        xy_relate_pin_around(h, node);
    }
    xy_named_value *named = xy_leaf_context_own(context);
    if (named) {
      xy_named_value_set(named, dom->nodes.at[node].value);
      named->has_value = !is_computed;
      named->leaf = is_computed ? node : 0;
    }
  }
  return true;
}

bool xy_fill_leaves(xy_holder *h, bool is_again, xy_error *error) {
  xy_dom *dom = h->tree.dom;
  xy_relate_begin(h, is_again);
  XY_EACH (leaf, h->leaves) {
    const xy_tree_source *own = xy_tree_source_of(h, xy_source_of_node(&h->tree, *leaf), error);
    if (!own)
      return false;
    xy_dom_node *node = &dom->nodes.at[*leaf];
    bool is_computed = source_at(h, *leaf)->formula != XY_NONE;
    node->is_id = own->is_id;
    node->is_idref = own->is_idref;
    bool waits = is_computed || own->may_relate;
    node->stamp = waits || (own->is_called_late && !is_again) ? 0 : UINT32_MAX;
    bool is_drawn = own->is_settled ? !is_again : !waits && !own->is_called_late;
    if (is_drawn && !xy_draw_leaf(h, *leaf, own))
      return false;
  }
  if ((!is_again && h->draw.context && !call_functions(h, error)) ||
      !xy_relate_up_to(h, XY_NONE, error))
    return false;
  xy_relate_end(h);
  return true;
}

void xy_fill_finish(xy_holder *h) {
  if (h->draw.context)
    show_computed(h, &XY_LAST(h->context.levels));
}

/* Opens the ancestors of a leaf, each with the simple children and attributes that stand before it.
 */
static void build_context(xy_holder *h, xy_leaf_context *context, uint32_t leaf) {
  const xy_dom *dom = h->tree.dom;
  xy_leaf_context_start(context);
  for (uint32_t node = 1; node <= leaf;) {
    const xy_dom_node *own = &dom->nodes.at[node];
    bool is_ancestor = own->end > leaf;
    if (own->tag != XY_NONE)
      xy_leaf_context_follow(context, own->tag);
    if (own->kind == XY_ELEMENT_NODE)
      XY_LAST(context->levels).number = ((uint64_t)1 << 48) + own->id;
    uint32_t text = own->kind == XY_ELEMENT_NODE ? own->end - 1 : node;
    if (!is_ancestor && text > node && dom->nodes.at[text].parent == node &&
        dom->nodes.at[text].kind == XY_TEXT_NODE)
      xy_leaf_context_follow(context, dom->nodes.at[text].tag);
    else if (own->kind == XY_ELEMENT_NODE || own->tag == XY_NONE)
      text = XY_NONE;
    xy_named_value *named = is_ancestor || text == XY_NONE ? NULL : xy_leaf_context_own(context);
    if (named && dom->nodes.at[text].tag != XY_NONE)
      xy_named_value_set(named, xy_arena_copy(&h->tree.dom->texts, dom->nodes.at[text].value));
    context->levels.count -= own->kind == XY_ELEMENT_NODE && !is_ancestor;
    node = is_ancestor ? node + 1 : own->end;
  }
}

static const xy_indices *sets_of(const xy_holder *h, uint32_t node) {
  return &h->tree.chain->constraints->classes.at[source_at(h, node)->class].sets;
}

static bool has_set_among(const xy_holder *h, uint32_t node, const xy_indices *sets) {
  XY_EACH (set, *sets_of(h, node))
    if (xy_indices_contain(sets, *set))
      return true;
  return false;
}

/* Is `other` a leaf that has its value, and is either of the node's source or in one of the sets?
 */
static bool is_peer(const xy_holder *h, uint32_t other, uint32_t node, const xy_indices *sets) {
  uint32_t source = xy_source_of_node(&h->tree, other);
  return other != node && source != XY_NONE && h->tree.dom->nodes.at[other].value.length > 0 &&
         (sets ? has_set_among(h, other, sets) : source == xy_source_of_node(&h->tree, node));
}

static bool is_taken(const xy_holder *h, uint32_t node, xy_text value) {
  for (uint32_t other = 1; other < h->tree.dom->nodes.count; other++)
    if (xy_text_equal(h->tree.dom->nodes.at[other].value, value) &&
        (is_peer(h, other, node, sets_of(h, node)) || is_peer(h, other, node, NULL)))
      return true;
  return false;
}

/* Copies a peer, each with the same chance. False if there is none. */
static bool copy_peer(xy_holder *h, uint32_t node, const xy_indices *sets, bool must_differ) {
  xy_dom_node *nodes = h->tree.dom->nodes.at;
  uint64_t seen = 0;
  for (uint32_t other = 1; other < h->tree.dom->nodes.count; other++)
    if (is_peer(h, other, node, sets) && !(must_differ && is_taken(h, node, nodes[other].value)) &&
        xy_random_below(&h->draw.rng, ++seen) == 0)
      nodes[node].value = nodes[other].value;
  return seen > 0;
}

static bool draw_unused(xy_holder *h, uint32_t node, xy_tree_source *own) {
  xy_candidates candidates = {.values = &own->values};
  for (uint64_t attempt = 0;; attempt++) {
    h->draw.out->length = 0;
    if (!xy_candidates_offer(&candidates, h->scratch, attempt, &h->draw))
      return false;
    if (!own->is_settled || attempt > XY_MAX_VALUE_TRIES ||
        !is_taken(h, node, xy_buffer_text(h->draw.out)))
      break;
  }
  xy_dom_set(h->tree.dom, node, xy_buffer_text(h->draw.out));
  return true;
}

/* A reference names what another of its kind does, or else any key in the tree. */
bool xy_fill_added_leaf(xy_holder *h, uint32_t node, xy_error *error) {
  xy_tree_source *own = xy_tree_source_of(h, xy_source_of_node(&h->tree, node), error);
  if (!own)
    return false;
  xy_dom_node *leaf = &h->tree.dom->nodes.at[node];
  leaf->is_id = own->is_id;
  leaf->is_idref = own->is_idref;
  if (source_at(h, node)->formula != XY_NONE) {
    leaf->stamp = 0;
    return true;
  }
  const xy_constraints *c = h->tree.chain->constraints;
  bool is_key = false;
  XY_EACH (set, *sets_of(h, node))
    is_key |= c->sets.at[*set].is_key;
  XY_EACH (set, *sets_of(h, node))
    if (c->sets.at[*set].parents.count > 0 &&
        ((!is_key && copy_peer(h, node, NULL, false)) ||
         copy_peer(h, node, &c->sets.at[*set].parents, is_key)))
      return true;
  xy_leaf_context context = {h->scratch, .chain = h->tree.chain};
  xy_draw outer = h->draw;
  if (own->is_called_late || (own->values.rule && own->values.rule->needs_context))
    build_context(h, &context, node);
  h->draw.context = context.levels.count > 0 ? &context : NULL;
  h->draw.error = error;
  bool ok = own->is_settled
                ? xy_leaf_values_has_own(&own->values, error) && draw_unused(h, node, own)
                : xy_draw_leaf(h, node, own);
  h->draw.context = outer.context;
  h->draw.error = outer.error;
  return ok;
}
