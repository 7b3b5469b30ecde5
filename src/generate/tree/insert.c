#include "generate/tree/insert.h"

#include "base/suggest.h"
#include "generate/skeleton/splice.h"
#include "generate/tree/state.h"
#include "schema/cost.h"

static const xy_type *type_of(const xy_holder *h, uint32_t element) {
  return &h->tree.chain->schema->types.at[xy_transition_of_node(&h->tree, element)->child];
}

/* Makes the nodes of some steps, and moves them to `place`. */
static void put_steps(xy_holder *h, uint32_t element, const uint32_t *steps, uint32_t count,
                      uint32_t place) {
  xy_dom *dom = h->tree.dom;
  uint32_t first = dom->nodes.count, open = dom->open;
  dom->open = element;
  for (uint32_t i = 0; i < count; i++)
    xy_tree_follow(&h->tree, steps[i]);
  dom->open = open;
  xy_dom_move(dom, first, element, place);
}

static bool fill_from(xy_holder *h, uint32_t first, xy_error *error) {
  for (uint32_t node = first; node < h->tree.dom->nodes.at[first].end; node++)
    if (xy_source_of_node(&h->tree, node) != XY_NONE && !xy_fill_added_leaf(h, node, error))
      return false;
  return true;
}

static bool fail_on_name(const xy_holder *h, uint32_t element, const char *name,
                         xy_transition_kind kind, xy_error *error) {
  const xy_schema *schema = h->tree.chain->schema;
  xy_suggestion nearest = {.wanted = name};
  XY_EACH (own, type_of(h, element)->automaton->transitions)
    if (own->kind == kind)
      xy_suggest(&nearest, schema->names.labels.at[own->label].local);
  return xy_invalid(error, "the schema gives <%s> no %s '%s'%s%s%s",
                    xy_dom_shown(h->tree.dom, element), kind == XY_ELEMENT ? "child" : "attribute",
                    name, nearest.best ? "; did you mean '" : "", nearest.best ? nearest.best : "",
                    nearest.best ? "'?" : "");
}

/* The edge of an attribute, or with no name that of the first text. XY_NONE if there is none. */
static bool find_leaf_edge(xy_holder *h, uint32_t element, const char *name, uint32_t *edge,
                           xy_error *error) {
  xy_chain *chain = h->tree.chain;
  xy_cursor cursor = {0};
  bool ok = xy_cursor_start(&cursor, &h->tree, element, error);
  for (*edge = XY_NONE; ok && *edge == XY_NONE;) {
    uint32_t first = chain->nodes.at[cursor.node].first_edge;
    const xy_transition *own = chain->origins.at[first].transition;
    if (!xy_is_leaf(own))
      break;
    if (own->kind == XY_TEXT ? !name
                             : name && xy_names_match(&chain->schema->names, own->label, name))
      *edge = first;
    ok = xy_cursor_take(&cursor, chain, first, error);
  }
  xy_release(cursor.counters.at);
  return ok;
}

bool xy_insert_attribute(xy_holder *h, uint32_t element, const char *name, uint32_t *added,
                         xy_error *error) {
  uint32_t edge;
  if (!find_leaf_edge(h, element, name, &edge, error))
    return false;
  if (edge == XY_NONE)
    return fail_on_name(h, element, name, XY_ATTRIBUTE, error);
  const xy_transition *wanted = h->tree.chain->origins.at[edge].transition;
  uint32_t end = xy_dom_first_child(h->tree.dom, element);
  for (*added = element + 1; *added < end; ++*added)
    if (h->tree.dom->nodes.at[*added].tag != XY_NONE &&
        xy_transition_of_node(&h->tree, *added) == wanted)
      return true;
  put_steps(h, element, &edge, 1, end);
  return fill_from(h, end, error);
}

bool xy_only_text(xy_holder *h, uint32_t element, uint32_t *text, xy_error *error) {
  xy_dom *dom = h->tree.dom;
  uint32_t edge;
  *text = xy_dom_first_child(dom, element);
  if (*text + 1 == dom->nodes.at[element].end && dom->nodes.at[*text].kind == XY_TEXT_NODE)
    return true;
  if (!find_leaf_edge(h, element, NULL, &edge, error))
    return false;
  if (edge == XY_NONE)
    return xy_invalid(error, "the schema gives <%s> no text", xy_dom_shown(dom, element));
  while (*text < dom->nodes.at[element].end)
    xy_dom_remove(dom, *text);
  put_steps(h, element, &edge, 1, *text);
  return true;
}

void xy_remove_part(xy_holder *h, uint32_t node) {
  xy_dom *dom = h->tree.dom;
  uint32_t parent = dom->nodes.at[node].parent;
  uint32_t before =
      xy_is_in_tag(&dom->nodes.at[node]) ? XY_NONE : xy_dom_previous_sibling(dom, node);
  xy_dom_remove(dom, node);
  const xy_dom_node *nodes = dom->nodes.at;
  if (before == XY_NONE || node == nodes[parent].end || nodes[before].kind != XY_TEXT_NODE ||
      nodes[node].kind != XY_TEXT_NODE)
    return;
  h->draw.out->length = 0;
  xy_put(h->draw.out, nodes[before].value);
  xy_put(h->draw.out, nodes[node].value);
  xy_dom_set(dom, before, xy_buffer_text(h->draw.out));
  xy_dom_remove(dom, node);
}

typedef struct {
  xy_holder *h;
  uint32_t element;
  const char *name;
  xy_indices children; /* the elements among them */
  xy_cursor at, trial;
  xy_error *error;
} placer;

/* Takes a child's edge, or sets `fits` to false. */
static bool pass_child(placer *p, xy_cursor *cursor, uint32_t edge, bool *fits) {
  xy_chain *chain = p->h->tree.chain;
  *fits = edge != XY_NONE;
  return !*fits || (xy_cursor_take(cursor, chain, edge, p->error) &&
                    xy_cursor_pass_leaves(cursor, chain, p->error));
}

static uint32_t edge_of_child(const placer *p, const xy_cursor *cursor, uint32_t index) {
  const xy_held_tree *tree = &p->h->tree;
  return xy_cursor_find(cursor, tree->chain, XY_ELEMENT,
                        xy_transition_of_node(tree, p->children.at[index])->child);
}

/* One of the edges from `at` that have the name, by the model's odds; or XY_NONE. */
static uint32_t draw_edge(placer *p) {
  const xy_chain *chain = p->h->tree.chain;
  uint32_t chosen = XY_NONE;
  double total = 0;
  for (uint32_t edge = chain->nodes.at[p->at.node].first_edge;
       edge < chain->origins.count && chain->origins.at[edge].node == p->at.node; edge++) {
    const xy_edge_origin *origin = &chain->origins.at[edge];
    if (origin->transition->kind != XY_ELEMENT ||
        !xy_names_match(&chain->schema->names, origin->transition->label, p->name) ||
        xy_cursor_find(&p->at, chain, XY_ELEMENT, origin->transition->child) != edge)
      continue;
    const xy_type *child = &chain->schema->types.at[origin->transition->child];
    double odds = origin->probability + (origin->broken || child->is_nilled ? 1e-30 : 1e-20);
    total += odds;
    chosen = xy_random_unit(&p->h->draw.rng) * total <= odds ? edge : chosen;
  }
  return chosen;
}

/* How many children fit if a new one stands before the one at `index`, and one more if they can
 * end. */
static bool score_place(placer *p, uint32_t index, uint32_t edge, uint32_t *score) {
  p->trial.node = p->at.node;
  p->trial.counters.count = 0;
  XY_EACH (counter, p->at.counters)
    XY_PUSH(p->h->scratch, p->trial.counters, *counter);
  bool fits, ok = pass_child(p, &p->trial, edge, &fits);
  for (*score = index; ok && fits && *score < p->children.count; *score += fits)
    ok = pass_child(p, &p->trial, edge_of_child(p, &p->trial, *score), &fits);
  *score += fits && xy_cursor_find(&p->trial, p->h->tree.chain, XY_END, 0) != XY_NONE;
  return ok;
}

/* Within a run of children that have the name, only the place after the last is worth a try. */
static bool find_place(placer *p, uint32_t *best_index, uint32_t *best_edge) {
  const xy_held_tree *tree = &p->h->tree;
  bool fits = true, ok = xy_cursor_start(&p->at, tree, p->element, p->error) &&
                         xy_cursor_pass_leaves(&p->at, tree->chain, p->error);
  *best_edge = XY_NONE;
  for (uint32_t index = 0, best = 0, score; ok && fits; index++) {
    bool is_last = index == p->children.count;
    bool is_in_run =
        !is_last &&
        xy_names_match(&tree->chain->schema->names,
                       xy_transition_of_node(tree, p->children.at[index])->label, p->name);
    uint32_t edge = is_in_run ? XY_NONE : draw_edge(p);
    if (edge != XY_NONE && (ok = score_place(p, index, edge, &score)) && score >= best) {
      best = score;
      *best_index = index;
      *best_edge = edge;
    }
    ok = ok && pass_child(p, &p->at, is_last ? XY_NONE : edge_of_child(p, &p->at, index), &fits);
  }
  xy_release(p->at.counters.at);
  xy_release(p->trial.counters.at);
  return ok;
}

bool xy_may_have_child(const xy_holder *h, uint32_t element, const char *name) {
  XY_EACH (own, type_of(h, element)->automaton->transitions)
    if (own->kind == XY_ELEMENT && xy_names_match(&h->tree.chain->schema->names, own->label, name))
      return true;
  return false;
}

/* No fewer than the most children of this name that a particle allows. */
static uint64_t most_named(const xy_schema *schema, const xy_particle *particle, const char *name) {
  if (particle->kind == XY_GRAPH)
    return XY_INFINITE;
  const xy_type *child = particle->kind == XY_REFERENCE ? &schema->types.at[particle->type] : NULL;
  uint64_t most = child && (child->wildcard || xy_names_match(&schema->names, child->label, name));
  for (uint32_t i = 0; !child && i < particle->count; i++) {
    uint64_t own = most_named(schema, xy_member_of(schema, particle, i), name);
    most = particle->kind == XY_CHOICE ? XY_MAX(most, own) : xy_sum(most, own);
  }
  return xy_product(most, particle->max == XY_UNBOUNDED ? XY_INFINITE : particle->max);
}

static bool is_at_maximum(const placer *p) {
  const xy_schema *schema = p->h->tree.chain->schema;
  uint64_t count = 0;
  XY_EACH (child, p->children)
    count +=
        xy_names_match(&schema->names, xy_transition_of_node(&p->h->tree, *child)->label, p->name);
  return count > 0 &&
         count >= most_named(schema, &schema->particles.at[type_of(p->h, p->element)->particle],
                             p->name);
}

static void list_children(placer *p) {
  const xy_dom_node *nodes = p->h->tree.dom->nodes.at;
  for (uint32_t node = p->element + 1; node < nodes[p->element].end; node = nodes[node].end)
    if (nodes[node].kind == XY_ELEMENT_NODE)
      XY_PUSH(p->h->scratch, p->children, node);
}

bool xy_insert_child(xy_holder *h, uint32_t element, const char *name, uint32_t *added,
                     xy_error *error) {
  const xy_dom *dom = h->tree.dom;
  if (!xy_may_have_child(h, element, name))
    return fail_on_name(h, element, name, XY_ELEMENT, error);
  placer p = {h, element, name, .error = error};
  list_children(&p);
  uint32_t index = 0, edge = XY_NONE;
  if (!is_at_maximum(&p) && !find_place(&p, &index, &edge))
    return false;
  *added = index < p.children.count ? p.children.at[index] : dom->nodes.at[element].end;
  xy_release(p.children.at);
  if (edge == XY_NONE)
    return xy_invalid(error, "the schema has no place for another <%s> in this <%s>", name,
                      xy_dom_shown(dom, element));
  xy_indices steps = {0};
  if (!xy_skeleton_draw_element(h->skeleton, edge, xy_random(&h->draw.rng), h->scratch, &steps,
                                error))
    return false;
  put_steps(h, element, steps.at, steps.count, *added);
  xy_release(steps.at);
  return fill_from(h, *added, error);
}

bool xy_replace_element(xy_holder *h, uint32_t element, xy_indices steps, xy_error *error) {
  xy_dom *dom = h->tree.dom;
  put_steps(h, dom->nodes.at[element].parent, steps.at, steps.count, dom->nodes.at[element].end);
  xy_dom_remove(dom, element);
  return fill_from(h, element, error);
}
