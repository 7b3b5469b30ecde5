#include "constraint/continuation/annotation.h"

const char *const xy_annotating_names[] = {"none", "offline", "online", NULL};
const char *const xy_mark_names[] = {"new", "old", NULL};

uint32_t xy_group_of(xy_constraints *c, uint32_t class, xy_leaf_id leaf) {
  const xy_indices *sets = &c->classes.at[class].sets;
  for (uint32_t i = sets->count; i-- > 0;)
    if (c->sets.at[sets->at[i]].is_linked)
      return sets->at[i];
  uint32_t key[] = {class, leaf.type, leaf.leaf};
  return c->sets.count + xy_table_add(&c->group_keys, XY_KEY(key), NULL);
}

xy_markable xy_markable_at(xy_constraints *c, const xy_ancestry *ancestry, uint32_t place,
                           const xy_automaton *automaton, const xy_transition *transition) {
  const xy_placed_element *element = &ancestry->elements.at[ancestry->current];
  xy_leaf_id id = {automaton->type, transition->leaf};
  bool is_simple = xy_is_simple_text(&c->schema->types.at[id.type], id.leaf);
  uint32_t class = c->places.at[place].classes[id.leaf];
  return (xy_markable){id,
                       is_simple ? element->opening : xy_step_id_of(automaton, transition),
                       class,
                       xy_group_of(c, class, id),
                       ancestry->current,
                       .depth = element->depth};
}

int xy_compare_markables(const void *left, const void *right) {
  const xy_markable *a = left, *b = right;
  return a->depth != b->depth ? xy_compare_indices(&a->depth, &b->depth)
                              : xy_compare_indices(&a->found, &b->found);
}

void xy_marks_clear(xy_marks *marks) {
  XY_EACH (group, marks->groups)
    *group = (xy_tally){0};
}

xy_tally *xy_marks_of(xy_marks *marks, uint32_t group) {
  XY_COVER(marks->pool, marks->groups, group);
  return &marks->groups.at[group];
}

static uint64_t *count_of(xy_tally *tally, xy_mark mark) {
  return mark == XY_NEW_VALUE ? &tally->fresh : &tally->repeated;
}

bool xy_marks_options(xy_marks *marks, xy_walk *walk, bool is_whole, xy_markable *leaf,
                      xy_error *error) {
  xy_constraints *c = marks->constraints;
  uint32_t class = leaf->class, group = leaf->group;
  bool *is_possible = leaf->is_possible;
  const xy_domain *domain = xy_class_domain(c, &c->classes.at[class], error);
  if (!domain)
    return false;
  uint64_t seen = leaf->seen = xy_marks_of(marks, group)->fresh;
  leaf->count = seen + xy_marks_of(marks, group)->repeated;
  is_possible[XY_NEW_VALUE] = seen < xy_domain_size(domain);
  is_possible[XY_OLD_VALUE] = seen > 0;
  XY_EACH (set, c->classes.at[class].sets)
    is_possible[XY_OLD_VALUE] &= !c->sets.at[*set].is_key;
  if (group >= c->sets.count || !is_possible[XY_NEW_VALUE] || !is_possible[XY_OLD_VALUE]) {
    is_possible[XY_NEW_VALUE] |= !is_possible[XY_OLD_VALUE];
    return true;
  }
  for (xy_mark mark = XY_NEW_VALUE; mark <= XY_OLD_VALUE; mark++) {
    ++*count_of(&walk->tallies[group], mark);
    is_possible[mark] = !xy_broken_bound(c, walk->tallies);
    bool ok = is_whole || xy_walk_can_continue(walk, &is_possible[mark], error);
    --*count_of(&walk->tallies[group], mark);
    if (!ok)
      return false;
  }
  is_possible[XY_OLD_VALUE] |= !is_possible[XY_NEW_VALUE];
  return true;
}

void xy_marks_add(xy_marks *marks, xy_walk *walk, uint32_t group, xy_mark mark) {
  ++*count_of(xy_marks_of(marks, group), mark);
  if (group < marks->constraints->sets.count)
    ++*count_of(&walk->tallies[group], mark);
  walk->surplus = XY_INFINITE;
}
