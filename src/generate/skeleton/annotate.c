#include "generate/skeleton/annotate.h"

#include <stdlib.h>

#include "generate/skeleton/state.h"

void xy_skeleton_find_leaves(xy_skeleton *skeleton) {
  const xy_chain *chain = xy_chain_of(skeleton);
  xy_marking *marking = &skeleton->marking;
  if (marking->followed == 0) {
    marking->ancestry = (xy_ancestry){skeleton->pool, .order = skeleton->walk.order};
    xy_ancestry_start(&marking->ancestry);
  }
  for (; marking->followed < skeleton->steps.count; marking->followed++) {
    uint32_t edge = skeleton->steps.at[marking->followed];
    const xy_edge_origin *origin = &chain->origins.at[edge];
    const xy_automaton *automaton = xy_type_at(chain, origin->node)->automaton;
    if (xy_is_leaf(origin->transition)) {
      xy_wished_leaf own = {xy_markable_at(chain->constraints, &marking->ancestry,
                                           xy_site_of(chain, origin->node)->place, automaton,
                                           origin->transition),
                            chain->edges.at[edge].bin - XY_FIRST_SOURCE_BIN, XY_NO_WISH};
      own.leaf.found = marking->leaves.count;
      XY_PUSH(skeleton->pool, marking->leaves, own);
    }
    xy_ancestry_follow(&marking->ancestry, automaton, origin->transition);
  }
}

/* A skeleton that takes no test grows in document order, whatever the model's. */
static bool needs_sorting(const xy_skeleton *skeleton) {
  return skeleton->walk.order != skeleton->factory->options.order;
}

xy_marking *xy_skeleton_marking(xy_skeleton *skeleton) {
  xy_marking *marking = &skeleton->marking;
  if (marking->followed == skeleton->steps.count || marking->wishes.count > 0 ||
      (needs_sorting(skeleton) && !xy_skeleton_is_finished(skeleton)))
    return marking;
  xy_skeleton_find_leaves(skeleton);
  if (needs_sorting(skeleton) && marking->leaves.count > 0)
    qsort(marking->leaves.at, marking->leaves.count, sizeof(xy_wished_leaf), xy_compare_markables);
  return marking;
}

bool xy_skeleton_next_leaf(xy_skeleton *skeleton, bool may_grow, const xy_wished_leaf **leaf,
                           xy_error *error) {
  xy_marking *marking = &skeleton->marking;
  *leaf = NULL;
  while (marking->marked == xy_skeleton_marking(skeleton)->leaves.count) {
    if (!may_grow || xy_skeleton_is_finished(skeleton))
      return true;
    if (!xy_skeleton_grow(skeleton, 1, error))
      return false;
  }
  xy_wished_leaf *own = &marking->leaves.at[marking->marked];
  *leaf = own;
  if (own->leaf.group < marking->marks.constraints->sets.count)
    xy_skeleton_tallies(skeleton);
  return marking->is_pending =
             xy_marks_options(&marking->marks, &skeleton->walk, xy_skeleton_is_finished(skeleton),
                              &own->leaf, error);
}

xy_mark xy_skeleton_mark(xy_skeleton *skeleton, xy_mark mark, uint32_t like) {
  xy_marking *marking = &skeleton->marking;
  xy_wished_leaf *own = &marking->leaves.at[marking->marked++];
  bool is_granted = own->leaf.is_possible[mark];
  own->wish.mark = is_granted ? mark : !mark;
  own->wish.like = is_granted ? like : XY_NONE;
  marking->overrides += !is_granted;
  marking->is_pending = false;
  xy_marks_add(&marking->marks, &skeleton->walk, own->leaf.group, own->wish.mark);
  return own->wish.mark;
}

/* For each leaf in the order of marking, its number in document order. Breadth first, the leaves of
 * each depth lie together, and among them the two orders agree. */
static uint32_t *number_in_document_order(xy_skeleton *skeleton) {
  const xy_marking *marking = &skeleton->marking;
  uint32_t *numbers = XY_NEW(skeleton->pool, uint32_t, marking->leaves.count);
  xy_indices next = {0}; /* for each depth */
  for (uint32_t i = marking->leaves.count; i-- > 0;) {
    numbers[i] = i;
    XY_COVER(skeleton->pool, next, marking->leaves.at[i].leaf.depth);
    next.at[marking->leaves.at[i].leaf.depth] = i;
  }
  uint32_t depth = 0, count = 0;
  for (uint32_t i = 0;
       skeleton->factory->options.order == XY_BREADTH_FIRST && i < skeleton->steps.count; i++) {
    const xy_edge *edge = &xy_chain_of(skeleton)->edges.at[skeleton->steps.at[i]];
    if (edge->bin >= XY_FIRST_SOURCE_BIN && depth < next.count)
      numbers[next.at[depth]++] = count++;
    depth += (uint32_t)edge->descent;
  }
  xy_release(next.at);
  return numbers;
}

void xy_skeleton_fix_wishes(xy_skeleton *skeleton) {
  xy_marking *marking = xy_skeleton_marking(skeleton);
  if (marking->wishes.count > 0 || marking->leaves.count == 0)
    return;
  uint32_t *numbers = number_in_document_order(skeleton);
  XY_COVER(skeleton->pool, marking->wishes, marking->leaves.count - 1);
  for (uint32_t i = 0; i < marking->leaves.count; i++) {
    xy_wish wish = marking->leaves.at[i].wish;
    wish.like = wish.like == XY_NONE ? XY_NONE : numbers[wish.like];
    marking->wishes.at[numbers[i]] = wish;
  }
  xy_release(numbers);
}

xy_wish xy_skeleton_wish(const xy_skeleton *skeleton, uint32_t leaf) {
  return leaf < skeleton->marking.wishes.count ? skeleton->marking.wishes.at[leaf] : XY_NO_WISH;
}

uint64_t xy_skeleton_overrides(const xy_skeleton *skeleton) {
  return skeleton->marking.overrides;
}

void xy_skeleton_add_overrides(xy_skeleton *skeleton, uint64_t count) {
  skeleton->marking.overrides += count;
}
