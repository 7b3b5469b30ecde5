#include "generate/skeleton/annotate.h"

#include "generate/skeleton/state.h"

static xy_step_id step_id(const xy_chain *chain, uint32_t edge) {
  const xy_edge_origin *origin = &chain->origins.at[edge];
  const xy_automaton *automaton = xy_type_at(chain, origin->node)->automaton;
  return (xy_step_id){automaton->type, xy_transition_number(automaton, origin->transition)};
}

static bool describe(xy_skeleton *skeleton, uint32_t edge, xy_pending *pending, xy_error *error) {
  const xy_chain *chain = &skeleton->factory->chain;
  xy_marking *marking = &skeleton->marking;
  const xy_source *source = &chain->sources.at[chain->edges.at[edge].bin - XY_FIRST_SOURCE_BIN];
  xy_leaf_id leaf = xy_summary_leaf(source->summary);
  marking->group = xy_group_of(chain->constraints, source->class, leaf);
  bool is_whole = xy_skeleton_is_finished(skeleton);
  if (marking->group < chain->constraints->sets.count)
    xy_skeleton_tallies(skeleton);
  if (!xy_marks_options(&marking->marks, &skeleton->walk, is_whole, source->class, marking->group,
                        marking->is_possible, error))
    return false;
  bool is_simple = xy_is_simple_text(&chain->schema->types.at[leaf.type], leaf.leaf);
  *pending = (xy_pending){
      source->summary,
      *xy_marks_of(&marking->marks, marking->group),
      {marking->is_possible[0], marking->is_possible[1]},
      xy_model_chance_of_new(chain->model, step_id(chain, is_simple ? marking->opening : edge))};
  return true;
}

bool xy_skeleton_next_leaf(xy_skeleton *skeleton, bool may_grow, xy_pending *pending,
                           bool *is_found, xy_error *error) {
  const xy_chain *chain = &skeleton->factory->chain;
  xy_marking *marking = &skeleton->marking;
  for (*is_found = false;; marking->cursor++) {
    if (marking->cursor == skeleton->steps.count && may_grow &&
        !xy_skeleton_grow(skeleton, 1, error))
      return false;
    if (marking->cursor == skeleton->steps.count)
      return true;
    uint32_t edge = skeleton->steps.at[marking->cursor], bin = chain->edges.at[edge].bin;
    marking->opening = bin == XY_ELEMENT_BIN ? edge : marking->opening;
    if (bin >= XY_FIRST_SOURCE_BIN)
      return marking->is_pending = *is_found = describe(skeleton, edge, pending, error);
  }
}

xy_mark xy_skeleton_mark(xy_skeleton *skeleton, xy_mark wish) {
  xy_marking *marking = &skeleton->marking;
  xy_mark mark = marking->is_possible[wish] ? wish : !wish;
  marking->overrides += mark != wish;
  xy_marks_add(&marking->marks, &skeleton->walk, marking->group, mark);
  XY_PUSH(skeleton->pool, marking->wishes, (unsigned char)mark);
  marking->is_pending = false;
  marking->cursor++;
  return mark;
}

bool xy_skeleton_awaits_mark(const xy_skeleton *skeleton) {
  return skeleton->marking.is_pending;
}

xy_mark xy_skeleton_mark_of(const xy_skeleton *skeleton, uint64_t leaf) {
  return leaf < skeleton->marking.wishes.count ? skeleton->marking.wishes.at[leaf] : XY_ANY_VALUE;
}

uint64_t xy_skeleton_overrides(const xy_skeleton *skeleton) {
  return skeleton->marking.overrides;
}

void xy_skeleton_add_overrides(xy_skeleton *skeleton, uint64_t count) {
  skeleton->marking.overrides += count;
}
