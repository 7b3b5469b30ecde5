/* Structure that depends on something further off, as a total of allowances does on there being
 * any.
 *
 * The skeleton could not know of that. So an element that lacks a part which its rules call for, or
 * has one that they rule out, is drawn again until it suits them. Its parts then still go together
 * as the model has them do. One that holds a key or a reference is left as it is. */
#include "generate/keys/identity/field.h"
#include "generate/skeleton/splice.h"
#include "generate/tree/insert.h"
#include "generate/tree/state.h"

/* A new element moves all the nodes that follow it. */
enum { DRAWS = 64, MOST_MOVED = 50000, MOST_WISHES = 32 };
/* Where the corpus was less sure, the skeleton may as well decide. */
#define SURE 0.85

typedef struct {
  xy_holder *h;
  xy_relater *relater;
  uint32_t element;
  uint32_t columns[MOST_WISHES], count; /* the presence columns of its name */
  uint32_t settled, wanted;             /* a bit for each of those */
} wishes;

static void add_wish(wishes *w, uint32_t number) {
  xy_relater *r = w->relater;
  xy_viewpoint view = xy_relater_view(r);
  const xy_column_rule *rule = xy_use_of(r->set, w->columns[number]).rule;
  if (!rule || rule->ignores_answers)
    return;
  const xy_decision *tip = xy_tip_for(&view, rule, &w->h->draw.rng, &r->room);
  const xy_way *way = tip->ways.count ? tip->ways.at : &(xy_way){0};
  double with = way->present, all = with + way->absent;
  if (XY_MAX(with, all - with) <= SURE * all)
    return;
  w->settled |= 1U << number;
  w->wanted |= (uint32_t)(xy_random_unit(&w->h->draw.rng) * all < with) << number;
}

static uint32_t bit_of_part(const wishes *w, uint32_t name, bool is_attribute) {
  for (uint32_t i = 0; i < w->count; i++) {
    xy_column column = xy_column_at(&w->relater->related->relations->columns, w->columns[i]);
    if (column.name == name && column.is_attribute == is_attribute)
      return 1U << i;
  }
  return 0;
}

static uint32_t parts_in_tree(const wishes *w) {
  const xy_dom_node *nodes = w->h->tree.dom->nodes.at;
  uint32_t parts = 0;
  for (uint32_t node = w->element + 1; node < nodes[w->element].end; node = nodes[node].end)
    parts |= bit_of_part(w, nodes[node].local, xy_is_in_tag(&nodes[node]));
  return parts;
}

static uint32_t parts_in_steps(const wishes *w, xy_indices steps) {
  const xy_chain *chain = w->h->tree.chain;
  uint32_t parts = 0;
  int32_t depth = 0;
  XY_EACH (step, steps) {
    const xy_transition *own = chain->origins.at[*step].transition;
    if (depth == 1 && (own->kind == XY_ELEMENT || own->kind == XY_ATTRIBUTE))
      parts |= bit_of_part(w, xy_related_word(w->relater->related, own->label),
                           own->kind == XY_ATTRIBUTE);
    depth += chain->edges.at[*step].descent;
  }
  return parts;
}

static int flaws_of(const wishes *w, uint32_t parts) {
  return __builtin_popcount((parts ^ w->wanted) & w->settled);
}

static bool may_be_selected(xy_holder *h, uint32_t label) {
  XY_COVER(h->pool, h->selected, label);
  if (h->selected.at[label] == 0)
    h->selected.at[label] = xy_may_be_selected(h->tree.chain->schema, label) ? 1 : -1;
  return h->selected.at[label] > 0;
}

static bool is_key(xy_holder *h, uint32_t edge) {
  const xy_chain *chain = h->tree.chain;
  uint32_t bin = chain->edges.at[edge].bin;
  xy_error unused;
  if (bin < XY_FIRST_SOURCE_BIN)
    return bin == XY_ELEMENT_BIN && may_be_selected(h, chain->origins.at[edge].transition->label);
  const xy_tree_source *own = xy_tree_source_of(h, bin - XY_FIRST_SOURCE_BIN, &unused);
  return !own || own->is_settled || own->is_id || own->is_idref;
}

static bool may_be_redrawn(xy_holder *h, uint32_t element) {
  const xy_dom *dom = h->tree.dom;
  bool may = !h->options->keeps_shape && !h->draw.context && !xy_skeleton_is_rigid(h->skeleton) &&
             !h->tree.chain->prefixes && dom->nodes.count - element <= MOST_MOVED;
  for (uint32_t node = element; may && node < dom->nodes.at[element].end; node++)
    may = dom->nodes.at[node].tag == XY_NONE || !is_key(h, dom->nodes.at[node].tag);
  return may;
}

static bool redraw(wishes *w, int flaws, xy_error *error) {
  xy_holder *h = w->h;
  xy_indices steps = {0}, best = {0};
  xy_error unused;
  for (unsigned i = 0; flaws > 0 && i < DRAWS; i++, steps.count = 0) {
    bool is_better =
        xy_skeleton_draw_element(h->skeleton, h->tree.dom->nodes.at[w->element].tag,
                                 xy_random(&h->draw.rng), h->scratch, &steps, &unused) &&
        flaws_of(w, parts_in_steps(w, steps)) < flaws;
    for (uint32_t k = 0; is_better && k < steps.count; k++)
      is_better = !is_key(h, steps.at[k]);
    if (!is_better)
      continue;
    flaws = flaws_of(w, parts_in_steps(w, steps));
    xy_indices spare = best;
    best = steps;
    steps = spare;
  }
  h->is_reshaped |= best.count > 0;
  bool ok = best.count == 0 || xy_replace_element(h, w->element, best, error);
  xy_release(steps.at);
  xy_release(best.at);
  return ok;
}

bool xy_reshape(xy_holder *h, xy_relater *r, uint32_t element, bool may_change, xy_error *error) {
  wishes w = {h, r, .element = element};
  const xy_level *level = &XY_LAST(r->levels);
  XY_EACH (number, r->set->presences.at[level->name]) {
    xy_column column = xy_column_at(&r->related->relations->columns, *number);
    if (column.parent == level[-1].name && w.count < MOST_WISHES)
      w.columns[w.count++] = *number;
  }
  for (uint32_t i = 0; may_change && i < w.count; i++)
    add_wish(&w, i);
  int flaws = w.settled ? flaws_of(&w, parts_in_tree(&w)) : 0;
  if (flaws > 0 && may_be_redrawn(h, element) && !redraw(&w, flaws, error))
    return false;
  for (uint32_t i = 0, parts = w.count ? parts_in_tree(&w) : 0; i < w.count; i++)
    xy_relater_note(r, w.columns[i], (xy_earlier){0}, parts >> i & 1 ? XY_TEXT("1") : XY_TEXT("0"));
  return true;
}
