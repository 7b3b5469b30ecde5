/* The nodes along each axis. */
#include "xpath/evaluate.h"

typedef struct {
  xy_evaluator *e;
  const xy_dom *dom;
  const xy_node_test *test;
  uint32_t room; /* for more nodes; 0 after an error too */
  bool has_failed;
} collector;

static inline bool passes(const xy_node_test *test, const xy_dom *dom, const xy_dom_node *node) {
  if ((test->local != node->local && test->local != XY_NONE) ||
      (test->kind != node->kind && test->kind != XY_NONE))
    return false;
  const xy_dom_name *name = &dom->names->all.at[node->name];
  return (test->space == XY_NONE ? name->space != test->other_than : name->space == test->space) &&
         (!test->prefix || xy_starts_with(name->shown, test->prefix));
}

bool xy_passes_test(const xy_node_test *test, xy_atom node) {
  return passes(test, node.dom, &node.dom->nodes.at[node.node]);
}

static inline void offer(collector *c, uint32_t number) {
  const xy_dom_node *node = &c->dom->nodes.at[number];
  if (!passes(c->test, c->dom, node))
    return;
  if (node->kind == XY_TEXT_NODE && !xy_dom_settle(c->dom, number, c->e->error)) {
    c->has_failed = true;
    c->room = 0;
  } else if (node->kind != XY_TEXT_NODE || node->value.length > 0) {
    xy_push(c->e, xy_node_atom(c->dom, number));
    c->room--;
  }
}

/* Each of these returns how many nodes it looked at. */

static uint32_t offer_siblings(collector *c, uint32_t first, uint32_t end) {
  uint32_t count = 0;
  for (uint32_t node = first; node < end && c->room; node = c->dom->nodes.at[node].end, count++)
    offer(c, node);
  return count;
}

static uint32_t offer_range(collector *c, uint32_t first, uint32_t end) {
  uint32_t node = first;
  for (; node < end && c->room; node++)
    if (!xy_is_in_tag(&c->dom->nodes.at[node]))
      offer(c, node);
  return node - first;
}

/* Rules ask for //name hundreds of times, and mostly for names that a document lacks. So one in
 * focus has its nodes listed by name. */
static uint32_t first_named(const xy_evaluator *e, uint32_t local) {
  return local < e->first_named.count ? e->first_named.at[local] : 0;
}

bool xy_lacks_name(const xy_evaluator *e, const xy_expression *step, xy_atom from) {
  const xy_node_test *test = &step->test;
  return from.dom == e->document && test->local != XY_NONE && first_named(e, test->local) == 0 &&
         (test->kind == XY_ELEMENT_NODE || test->kind == XY_ATTRIBUTE_NODE);
}

static uint32_t offer_descendants(collector *c, uint32_t from) {
  const xy_evaluator *e = c->e;
  if (from != 0 || c->dom != e->document || c->test->kind != XY_ELEMENT_NODE ||
      c->test->local == XY_NONE)
    return offer_range(c, from + 1, c->dom->nodes.at[from].end);
  uint32_t count = 0, node = first_named(e, c->test->local);
  for (; node != 0 && c->room; node = e->next_named.at[node], count++)
    offer(c, node);
  return count;
}

void xy_evaluator_focus_on(xy_evaluator *e, const xy_dom *document) {
  e->document = document;
  e->epoch++;
  XY_COVER(e->pool, e->first_named, xy_table_count(&document->names->words));
  XY_COVER(e->pool, e->next_named, document->nodes.count);
  memset(e->first_named.at, 0, e->first_named.count * sizeof *e->first_named.at);
  for (uint32_t node = document->nodes.count; --node > 0;) {
    if (document->nodes.at[node].local == XY_EMPTY_WORD)
      continue;
    uint32_t *first = &e->first_named.at[document->nodes.at[node].local];
    e->next_named.at[node] = *first;
    *first = node;
  }
}

static uint32_t offer_tag(collector *c, uint32_t element, xy_node_kind kind) {
  uint32_t end = xy_dom_first_child(c->dom, element);
  for (uint32_t node = element + 1; node < end && c->room; node++)
    if (c->dom->nodes.at[node].kind == kind)
      offer(c, node);
  return end - element;
}

/* A declaration hides those of its prefix further out, and xmlns="" only does that. */
static uint32_t offer_namespaces(collector *c, uint32_t element) {
  const xy_dom_node *nodes = c->dom->nodes.at;
  xy_indices prefixes = {0};
  uint32_t count = 0;
  for (uint32_t at = element; nodes[at].kind == XY_ELEMENT_NODE; at = nodes[at].parent) {
    for (uint32_t node = at + 1; node < nodes[at].end && nodes[node].kind == XY_NAMESPACE_NODE;
         node++) {
      if (c->room && nodes[node].value.length > 0 &&
          !xy_indices_contain(&prefixes, nodes[node].local))
        offer(c, node);
      XY_PUSH(c->e->pool, prefixes, nodes[node].local);
    }
    count += 1 + prefixes.count;
  }
  xy_release(prefixes.at);
  return count;
}

static uint32_t offer_ancestors(collector *c, uint32_t node) {
  uint32_t count = 0;
  for (; node != XY_NONE && c->room; node = c->dom->nodes.at[node].parent, count++)
    offer(c, node);
  return count;
}

static uint32_t offer_preceding_siblings(collector *c, uint32_t node) {
  uint32_t count = 0;
  for (; c->room && (node = xy_dom_previous_sibling(c->dom, node)) != XY_NONE; count++)
    offer(c, node);
  return count;
}

static uint32_t offer_preceding(collector *c, uint32_t from) {
  uint32_t node = from;
  while (node > 0 && c->room)
    if (c->dom->nodes.at[--node].end <= from && !xy_is_in_tag(&c->dom->nodes.at[node]))
      offer(c, node);
  return from - node;
}

static uint32_t offer_axis(collector *c, xy_axis axis, uint32_t from) {
  const xy_dom_node *nodes = c->dom->nodes.at, *own = &nodes[from];
  bool has_siblings = from > 0 && !xy_is_in_tag(own);
  if (axis == XY_SELF || axis == XY_DESCENDANT_OR_SELF)
    offer(c, from);
  switch (axis) {
  case XY_CHILD:
    return offer_siblings(c, xy_dom_first_child(c->dom, from), own->end);
  case XY_ATTRIBUTE_AXIS:
    return offer_tag(c, from, XY_ATTRIBUTE_NODE);
  case XY_NAMESPACE_AXIS:
    return offer_namespaces(c, from);
  case XY_DESCENDANT:
  case XY_DESCENDANT_OR_SELF:
    return offer_descendants(c, from);
  case XY_FOLLOWING_SIBLING:
    return has_siblings ? offer_siblings(c, own->end, nodes[own->parent].end) : 0;
  case XY_FOLLOWING:
    return offer_range(c, own->end, nodes[0].end);
  case XY_PARENT:
    return from > 0 ? offer_siblings(c, own->parent, own->parent + 1) : 0;
  case XY_ANCESTOR:
  case XY_ANCESTOR_OR_SELF:
    return offer_ancestors(c, axis == XY_ANCESTOR ? own->parent : from);
  case XY_PRECEDING_SIBLING:
    return has_siblings ? offer_preceding_siblings(c, from) : 0;
  case XY_PRECEDING:
    return offer_preceding(c, from);
  default:
    return 1;
  }
}

bool xy_push_axis(xy_evaluator *e, const xy_expression *step, xy_atom from, uint32_t most) {
  if (xy_lacks_name(e, step, from))
    return true;
  collector c = {e, from.dom, &step->test, .room = most};
  e->work += offer_axis(&c, step->variant, from.node);
  return !c.has_failed;
}
