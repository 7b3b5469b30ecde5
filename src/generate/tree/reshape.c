/* Structure that depends on something further off, as a total of allowances does on there being any.
 * The skeleton could not know of that, so an optional child or attribute is added or removed here.
 * A change is made only if the element stays valid, and no key or reference comes or goes with it. */
#include "generate/keys/identity/field.h"
#include "generate/tree/insert.h"
#include "generate/tree/state.h"

/* Each change moves all the nodes that follow it. */
enum { MOST_MOVED = 50000 };
/* Where the corpus was less sure, the skeleton knows more: how the parts go together. */
#define SURE 0.85

static bool has_key(xy_holder *h, uint32_t top) {
  xy_error unused;
  for (uint32_t node = top; node < h->tree.dom->nodes.at[top].end; node++) {
    uint32_t number = xy_source_of_node(&h->tree, node);
    const xy_tree_source *own = number == XY_NONE ? NULL : xy_tree_source_of(h, number, &unused);
    const xy_source *source = number == XY_NONE ? NULL : &h->tree.chain->sources.at[number];
    if (source && (!own || xy_is_constrained(h->tree.chain->constraints, xy_summary_leaf(source->summary)) ||
                   own->is_id || own->is_idref))
      return true;
  }
  return false;
}

static bool is_valid(xy_holder *h, uint32_t element) {
  xy_indices steps = {0}, leaves = {0};
  xy_error unused;
  bool fits = xy_tree_thread(&h->tree, element, &steps, &leaves, &unused);
  xy_release(steps.at);
  xy_release(leaves.at);
  return fits;
}

static bool add_part(xy_holder *h, uint32_t element, const char *word, bool is_attribute) {
  char *name = xy_string_copy(h->scratch, word); /* adding may move the words */
  uint32_t added = XY_NONE, count = h->tree.dom->nodes.count;
  xy_error unused;
  bool ok = (is_attribute ? xy_insert_attribute : xy_insert_child)(h, element, name, &added, &unused);
  xy_release(name);
  if (h->tree.dom->nodes.count == count)
    return false;
  h->is_reshaped = true;
  if (ok && !has_key(h, added) && is_valid(h, element))
    return true;
  xy_remove_part(h, added);
  return false;
}

static bool remove_part(xy_holder *h, uint32_t part) {
  if (has_key(h, part) || !xy_can_go(h, part))
    return false;
  xy_remove_part(h, part);
  return h->is_reshaped = true;
}

static bool is_wanted(xy_holder *h, xy_relater *r, const xy_column_rule *rule, bool is_there) {
  xy_viewpoint view = xy_relater_view(r);
  const xy_decision *tip = xy_tip_for(&view, rule, &h->draw.rng, &r->room);
  const json_t *values = tip->ways.count ? json_object_get(tip->ways.at->bag, "values") : NULL;
  double with = json_number_value(json_object_get(values, "1"));
  double all = with + json_number_value(json_object_get(values, "0"));
  return XY_MAX(with, all - with) <= SURE * all ? is_there : xy_random_unit(&h->draw.rng) * all < with;
}

static bool can_change(const xy_holder *h, uint32_t element) {
  const xy_chain *chain = h->tree.chain;
  return !h->options->keeps_shape && !h->draw.context && !xy_skeleton_is_rigid(h->skeleton) &&
         chain->schema->identities.count == 0 && !chain->prefixes &&
         chain->schema->types.at[xy_transition_of_node(&h->tree, element)->child].content != XY_MIXED &&
         h->tree.dom->nodes.count - element <= MOST_MOVED;
}

void xy_reshape(xy_holder *h, xy_relater *r, uint32_t element, bool may_change) {
  const xy_columns *columns = &r->related->relations->columns;
  XY_EACH (number, r->set->presences) {
    xy_column column = xy_column_at(columns, *number);
    const xy_level *level = &XY_LAST(r->levels);
    if (column.element != level->name || column.parent != level[-1].name)
      continue;
    uint32_t part = xy_find_named(h->tree.dom, element, column.name, column.is_attribute);
    bool is_there = part != XY_NONE;
    if (may_change && can_change(h, element) &&
        is_wanted(h, r, xy_use_of(r->set, *number).rule, is_there) != is_there)
      is_there = is_there ? !remove_part(h, part)
                          : add_part(h, element, xy_word(columns, column.name), column.is_attribute);
    xy_relater_note(r, *number, (xy_earlier){0}, is_there ? XY_TEXT("1") : XY_TEXT("0"));
  }
}
