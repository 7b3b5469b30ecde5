#include "generate/skeleton/follow.h"

#include "generate/skeleton/prior.h"
#include "generate/skeleton/state.h"

/* 0 to have an optional leaf, 1 to skip it, or XY_NONE if no constraint minds. */
static uint32_t safer_choice(const xy_constraints *constraints, const xy_class *class) {
  uint32_t choice = XY_NONE;
  XY_EACH (bound, constraints->bounds) {
    bool needs_values = xy_indices_contain(&class->sets, bound->lower);
    if (needs_values && bound->lower != bound->upper)
      return 1;
    if (xy_indices_contain(&class->sets, bound->upper))
      choice = needs_values ? XY_MIN(choice, 1) : 0;
  }
  return choice;
}

static uint32_t leaf_edge(xy_skeleton *skeleton, const xy_frame *frame, xy_leaf_following leaves) {
  const xy_chain *chain = &skeleton->factory->chain;
  const xy_node *node = &chain->nodes.at[frame->tag];
  const xy_transition *own = chain->origins.at[node->first_edge].transition;
  uint32_t choice = XY_NONE;
  if (leaves == XY_CAUTIOUS_LEAVES && node->column_count > 1)
    choice =
        safer_choice(chain->constraints, xy_class_of(chain->constraints, frame->place, own->leaf));
  /* Under a DTD an xmlns is an attribute, which the chain knows when to write. */
  if (leaves == XY_GIVEN_LEAVES &&
      (own->kind == XY_TEXT || !xy_is_declaration(xy_label_name(chain->schema, own->label))))
    choice = own->rest; /* the skip, if there is one */
  return choice != XY_NONE ? node->first_edge + choice
                           : xy_chain_draw(chain, frame->tag, &skeleton->rng);
}

static bool take_tag(xy_skeleton *skeleton, uint32_t tag, xy_leaf_following leaves,
                     xy_error *error) {
  const xy_chain *chain = &skeleton->factory->chain;
  const xy_frame *frame;
  const xy_state *state;
  for (;;) {
    if (xy_skeleton_is_finished(skeleton))
      return xy_fail(error, "there are tags after the document's end");
    if (!xy_skeleton_take_over(skeleton, error))
      return false;
    frame = xy_walk_frame(&skeleton->walk);
    state = &frame->automaton->states.at[frame->state];
    const xy_transition *first = &frame->automaton->transitions.at[state->first];
    if (!xy_is_leaf(first))
      break;
    if (tag == XY_LEAF_TAG + first->leaf)
      return xy_skeleton_step(skeleton, chain->nodes.at[frame->tag].first_edge, error);
    if (!xy_skeleton_step(skeleton, leaf_edge(skeleton, frame, leaves), error))
      return false;
  }
  for (uint32_t i = 0; i < state->count; i++) {
    const xy_transition *transition = &frame->automaton->transitions.at[state->first + i];
    if (transition->child == tag &&
        xy_counters_allow(frame->automaton, transition, frame->counters))
      return xy_skeleton_step(skeleton, chain->nodes.at[frame->tag].first_edge + i, error);
  }
  return xy_fail(error,
                 "type '%s': its nested counts are too large to follow (limit automaton-size)",
                 chain->schema->types.at[frame->automaton->type].name);
}

/* Fails if an element requires a leaf that can have no value. The writer would find that out
 * only after part of the document is written. */
static bool check_leaves(xy_skeleton_factory *factory, const xy_indices *tags, xy_error *error) {
  xy_schema *schema = factory->chain.schema;
  XY_COVER(factory->pool, factory->has_values, schema->types.count);
  XY_EACH (tag, *tags) {
    if (*tag >= schema->types.count || factory->has_values.at[*tag])
      continue;
    const xy_type *type = &schema->types.at[*tag];
    if (xy_needs_barren_leaf(schema, type))
      return xy_invalid(error, "no value fits the text or a required attribute of <%s>",
                        xy_label_name(schema, type->label));
    factory->has_values.at[*tag] = true;
  }
  return true;
}

bool xy_skeleton_follow(xy_skeleton *skeleton, const xy_indices *tags, xy_leaf_following leaves,
                        bool is_rigid, xy_error *error) {
  if (!check_leaves(skeleton->factory, tags, error))
    return false;
  skeleton->is_rigid = is_rigid;
  XY_EACH (tag, *tags)
    if (!take_tag(skeleton, *tag, leaves, error))
      return false;
  return take_tag(skeleton, XY_NONE, leaves, error);
}
