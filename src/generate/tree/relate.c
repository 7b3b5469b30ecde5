/* Takes the relater through the tree in document order, and gives leaves their values on the way.
 *
 * A leaf draws from a stream of its own. So the held element can be gone through again once a
 * script has computed or set some of its values, and only the leaves that depend on those will
 * change. */
#include "generate/related/draw.h"
#include "generate/tree/state.h"

struct xy_relating {
  xy_relater *relater;
  xy_indices open;   /* the `id` of each open element */
  uint32_t next;     /* the first node that has not been gone through */
  uint64_t seed;     /* of the batch */
  uint32_t first_id; /* the `id` of its held element, or 0 */
  xy_indices totals; /* its leaves that have a learned formula */
  bool is_first_time;
  bool lacked_value; /* a rule may have needed one that a script computes */
  bool was_read;     /* by a function, so that nothing may change */

  /* As things were before the held element. */
  uint64_t serial;
  xy_level parent;
};

struct xy_relating *xy_relating_new(xy_holder *h) {
  if (!h->options->related)
    return NULL;
  struct xy_relating *r = XY_NEW(h->pool, struct xy_relating, 1);
  r->relater = xy_relater_new(h->options->related, h->tree.dom);
  return r;
}

void xy_relate_start(xy_holder *h, uint64_t seed) {
  struct xy_relating *r = h->relating;
  if (!r)
    return;
  xy_relater_start(r->relater, seed);
  r->open.count = 0;
  r->next = 1;
}

void xy_relate_pruned(xy_holder *h) {
  if (h->relating)
    h->relating->next = h->tree.dom->nodes.count;
}

static inline void close_down_to(struct xy_relating *r, const xy_dom_node *parent) {
  for (; r->open.count > 0 && XY_LAST(r->open) != parent->id; r->open.count--)
    xy_relater_close(r->relater);
}

static void go_back(xy_holder *h) {
  struct xy_relating *r = h->relating;
  const xy_dom_node *nodes = h->tree.dom->nodes.at;
  close_down_to(r, &nodes[nodes[h->held].parent]);
  xy_history_rewind(&r->relater->history, r->serial);
  r->relater->serial = r->serial;
  XY_LAST(r->relater->levels) = r->parent;
  r->next = h->held;
  r->totals.count = 0;
  r->is_first_time = false;
}

void xy_relate_begin(xy_holder *h, bool is_again) {
  struct xy_relating *r = h->relating;
  if (!r)
    return;
  r->seed = h->draw.rng.state;
  r->first_id = h->held == XY_NONE ? 0 : h->tree.dom->nodes.at[h->held].id;
  r->lacked_value = r->was_read = h->has_values = false;
  if (is_again) {
    go_back(h);
    return;
  }
  r->totals.count = 0;
  r->is_first_time = true;
  if (h->held == XY_NONE)
    return;
  close_down_to(r, &h->tree.dom->nodes.at[h->tree.dom->nodes.at[h->held].parent]);
  r->serial = r->relater->serial;
  r->parent = XY_LAST(r->relater->levels);
}

static bool open_element(xy_holder *h, uint32_t node, xy_error *error) {
  struct xy_relating *r = h->relating;
  xy_level *level = xy_relater_open(r->relater, h->tree.dom->nodes.at[node].local);
  level->node = h->held == XY_NONE ? XY_NONE : node;
  const xy_rule_set *set = r->relater->set;
  bool ok = h->held == XY_NONE || level->name >= set->presences.count ||
            set->presences.at[level->name].count == 0 ||
            xy_reshape(h, r->relater, node, r->is_first_time, error);
  XY_PUSH(h->pool, r->open, h->tree.dom->nodes.at[node].id);
  return ok;
}

static inline uint32_t column_of(xy_holder *h, uint32_t node, xy_tree_source *source) {
  const xy_relater *relater = h->relating->relater;
  const xy_dom_node *own = &h->tree.dom->nodes.at[node];
  uint32_t parent = (&XY_LAST(relater->levels))[-1].name;
  if (XY_UNLIKELY(source->parent != parent)) {
    source->parent = parent;
    source->column = xy_relater_column(relater, own->local, own->kind == XY_ATTRIBUTE_NODE);
  }
  return xy_piece_at(h, node) == XY_ONLY_PIECE ? source->column : XY_NONE;
}

static bool draw_by_rule(xy_holder *h, uint32_t node, const xy_tree_source *source,
                         const xy_column_rule *rule, xy_error *error) {
  struct xy_relating *r = h->relating;
  xy_related_leaf leaf = {xy_relater_view(r->relater),
                          rule,
                          &source->values,
                          source->dists[XY_ONLY_PIECE],
                          xy_mix(r->seed, h->tree.dom->nodes.at[node].id - r->first_id),
                          error};
  xy_text value = source->may_relate ? xy_draw_related(r->relater, &leaf) : XY_TEXT("");
  const xy_earlier *key = source->may_relate ? NULL : xy_draw_nearby_key(r->relater, &leaf, &value);
  if (value.at && (source->may_relate || (key && key->is_id)))
    xy_dom_set(h->tree.dom, node, value);
  return value.at != NULL;
}

static bool take_leaf(xy_holder *h, uint32_t node, uint32_t number, xy_error *error) {
  struct xy_relating *r = h->relating;
  xy_tree_source *source = xy_tree_source_of(h, number, error);
  if (!source)
    return false;
  uint32_t column = column_of(h, node, source);
  xy_column_use use = xy_use_of(r->relater->set, column);
  xy_dom_node *own = &h->tree.dom->nodes.at[node];
  bool is_free = source->may_relate && !own->is_pinned;
  bool is_ruled = use.rule && (is_free || (source->may_name_any_id && !own->is_pinned));
  if (is_ruled ? !draw_by_rule(h, node, source, use.rule, error)
               : is_free && !h->has_values && !xy_draw_leaf(h, node, source))
    return false;
  if (is_free && use.formula && h->held != XY_NONE)
    XY_PUSH(h->pool, r->totals, node);
  own->stamp = is_free ? UINT32_MAX : own->stamp;
  bool is_unknown = !h->has_values && h->tree.chain->sources.at[number].formula != XY_NONE;
  r->lacked_value |= is_unknown && use.look_back > 0;
  xy_relater_note(
      r->relater, column,
      (xy_earlier){.is_unknown = is_unknown, .is_id = source->is_id || source->is_idref},
      own->value);
  return true;
}

bool xy_relate_up_to(xy_holder *h, uint32_t end, xy_error *error) {
  struct xy_relating *r = h->relating;
  const xy_dom *dom = h->tree.dom;
  for (; r && r->next < XY_MIN(end, dom->nodes.count); r->next++) {
    const xy_dom_node *own = &dom->nodes.at[r->next];
    close_down_to(r, &dom->nodes.at[own->parent]);
    uint32_t source = xy_source_of_node(&h->tree, r->next);
    if (own->kind == XY_ELEMENT_NODE ? !open_element(h, r->next, error)
                                     : source != XY_NONE && !take_leaf(h, r->next, source, error))
      return false;
  }
  return true;
}

void xy_relate_pin_around(xy_holder *h, uint32_t leaf) {
  struct xy_relating *r = h->relating;
  if (!r)
    return;
  xy_dom_node *nodes = h->tree.dom->nodes.at;
  uint32_t element = nodes[leaf].parent;
  uint32_t scope = nodes[leaf].kind == XY_TEXT_NODE ? nodes[element].parent : element;
  r->was_read = true;
  for (uint32_t i = r->totals.count; i-- > 0 && r->totals.at[i] > scope;) {
    xy_dom_node *total = &nodes[r->totals.at[i]];
    total->is_pinned |= total->parent == scope || nodes[total->parent].parent == scope;
  }
}

void xy_relate_end(xy_holder *h) {
  struct xy_relating *r = h->relating;
  if (!r)
    return;
  xy_dom *dom = h->tree.dom;
  h->has_values = true;
  dom->stamp += r->totals.count > 0 || !r->is_first_time;
  XY_EACH (total, r->totals)
    dom->nodes.at[*total].stamp = dom->nodes.at[*total].is_pinned ? UINT32_MAX : 0;
}

bool xy_relate_again(xy_holder *h, xy_error *error) {
  struct xy_relating *r = h->relating;
  if (!r || r->was_read || !(r->lacked_value || xy_has_changes(h)))
    return true;
  go_back(h);
  bool ok = xy_relate_up_to(h, XY_NONE, error);
  xy_relate_end(h);
  return ok;
}

const xy_learned_formula *xy_learned_formula_at(const xy_holder *h, uint32_t node) {
  if (!h->relating || !h->has_values)
    return NULL;
  const xy_relater *relater = h->relating->relater;
  const xy_columns *columns = &relater->related->relations->columns;
  return xy_use_of(relater->set, xy_columns_find(columns, xy_column_of_leaf(h->tree.dom, node)))
      .formula;
}
