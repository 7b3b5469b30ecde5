/* The fast path, which draws steps for as long as no limit or constraint can refuse one. It
 * needs no xy_walk: the open elements are a plain stack of nodes, and one draw takes a whole
 * stride (stride.h).
 *
 * It uses the random stream just as the checked path (draw.c) does when nothing is refused, so a
 * skeleton is the same whichever path drew each of its steps. */
#include "generate/skeleton/state.h"
#include "schema/cost.h"

enum { LEAST_SAFE_STEPS = 16 };

/* The frame of the open element at `depth`. If its counters are on the stack they end at `*end`,
 * which is moved back to their start. They are there only once the element has taken a step. */
static xy_frame frame_at(xy_skeleton *skeleton, uint32_t depth, uint32_t *end) {
  const xy_chain *chain = xy_chain_of(skeleton);
  uint32_t node = skeleton->stack.at[depth];
  xy_frame frame = {xy_type_at(chain, node)->automaton, chain->spots.at[node].state,
                    xy_site_of(chain, node)->place, depth, .tag = node};
  uint32_t count = frame.automaton->counters.count;
  if (count > 0 && *end > 0 && skeleton->counters.at[*end - 1] == depth) {
    *end -= count + 1;
    frame.counters = skeleton->counters.at + *end;
  }
  return frame;
}

/* Each element's counters are followed by its depth, which tells whose they are. */
static void push_counters(xy_skeleton *skeleton, const xy_frame *frame) {
  for (uint32_t i = 0; i < frame->automaton->counters.count; i++)
    XY_PUSH(skeleton->pool, skeleton->counters, frame->counters ? frame->counters[i] : 0);
  if (frame->automaton->counters.count > 0)
    XY_PUSH(skeleton->pool, skeleton->counters, frame->depth);
}

static bool step_without_walk(xy_skeleton *skeleton, xy_error *error) {
  uint32_t depth = skeleton->stack.count - 1, start = skeleton->counters.count, number;
  xy_frame frame = frame_at(skeleton, depth, &start);
  if (!frame.counters) {
    push_counters(skeleton, &frame);
    frame.counters = skeleton->counters.at + start;
  }
  if (!xy_skeleton_choose(skeleton, &frame, NULL, &number, error))
    return false;
  const xy_chain *chain = xy_chain_of(skeleton);
  const xy_edge *edge = &chain->edges.at[number];
  xy_counters_update(frame.automaton, chain->origins.at[number].transition, frame.counters);
  xy_skeleton_add_step(skeleton, number, depth);
  XY_LAST(skeleton->stack) = edge->next;
  if (edge->descent > 0) {
    XY_PUSH(skeleton->pool, skeleton->stack, edge->child);
  } else if (edge->descent < 0) {
    skeleton->stack.count--;
    skeleton->counters.count = start;
  }
  return true;
}

/* The hot loop. It has no branch that depends on what is drawn, and each draw waits only for two
 * loads: an alias column, and its stride. Returns the edge at which it stopped because that
 * edge's stride is not made yet, or XY_NONE. */
static uint32_t take_strides(xy_skeleton *skeleton, uint32_t most, uint32_t most_open) {
  XY_RESERVE(skeleton->pool, skeleton->steps, (size_t)skeleton->steps.count + most);
  XY_RESERVE(skeleton->pool, skeleton->stack, (size_t)most_open + 1);
  const xy_chain *chain = xy_chain_of(skeleton);
  const xy_node *nodes = chain->nodes.at;
  const xy_alias *columns = chain->columns.at;
  const xy_stride *strides = skeleton->factory->strides.at;
  uint32_t *top = &XY_LAST(skeleton->stack), *bottom = skeleton->stack.at;
  uint32_t *move = skeleton->steps.at + skeleton->steps.count;
  uint32_t leaf_bins[XY_STEP_BATCH], *leaf = leaf_bins; /* `most` is no more than a batch */
  uint32_t left = most, elements = 0, lacking = XY_NONE;
  xy_rng rng = skeleton->rng;
  for (xy_fork fork = nodes[*top].fork;
       fork && left >= XY_STRIDE_STEPS && top <= bottom + most_open - XY_STRIDE_DEPTH;) {
    xy_rng drawn = rng;
    uint32_t edge = xy_draw_edge(columns + (uint32_t)fork, (uint32_t)(fork >> 32), &drawn);
    const xy_stride *stride = &strides[edge];
    if (XY_UNLIKELY(stride->count == 0)) {
      lacking = edge;
      break;
    }
    /* There is a parent, since the document's nodes have no fork. */
    fork = stride->ahead | (nodes[top[-1]].fork & -(xy_fork)(stride->descent < 0));
    *move++ = edge | XY_STRIDE_BIT;
    memcpy(top, stride->nodes, sizeof stride->nodes);
    memcpy(leaf, stride->bins, sizeof stride->bins);
    rng = drawn;
    leaf += stride->leaves;
    elements += stride->elements;
    left -= stride->count;
    top += stride->descent;
  }
  uint64_t *bins = skeleton->bins.at;
  bins[XY_ELEMENT_BIN] += elements;
  while (leaf > leaf_bins)
    bins[*--leaf]++;
  skeleton->rng = rng;
  skeleton->stack.count = (uint32_t)(top - bottom) + 1;
  skeleton->steps.count = (uint32_t)(move - skeleton->steps.at);
  skeleton->step_count += most - left;
  return lacking;
}

void xy_skeleton_add_steps(xy_skeleton *skeleton, const uint32_t *moves, uint32_t count,
                           xy_indices *steps) {
  for (uint32_t i = 0; i < count; i++) {
    XY_RESERVE(skeleton->pool, *steps, (size_t)steps->count + XY_STRIDE_STEPS);
    steps->count += xy_steps_of_move(xy_chain_of(skeleton), skeleton->factory->strides.at, moves[i],
                                     steps->at + steps->count);
  }
}

void xy_skeleton_expand_moves(xy_skeleton *skeleton, uint32_t first) {
  uint32_t count = skeleton->steps.count - first;
  uint32_t *moves = xy_copy(skeleton->pool, skeleton->steps.at + first, count, sizeof *moves);
  skeleton->steps.count = first;
  xy_skeleton_add_steps(skeleton, moves, count, &skeleton->steps);
  xy_release(moves);
}

static void run_strides(xy_skeleton *skeleton, uint32_t most, uint32_t most_open) {
  xy_skeleton_factory *factory = skeleton->factory;
  XY_COVER(factory->pool, factory->strides, factory->chain.edges.count - 1);
  uint32_t first = skeleton->steps.count, lacking = take_strides(skeleton, most, most_open);
  if (lacking != XY_NONE)
    factory->strides.at[lacking] = xy_stride_from(&factory->chain, lacking);
  if (skeleton->keeps_all)
    xy_skeleton_expand_moves(skeleton, first);
}

/* For how many steps no limit can refuse a transition, provided that at most `*most_open`
 * elements are open. */
static uint64_t safe_steps(const xy_skeleton *skeleton, uint32_t open, uint32_t *most_open) {
  const xy_skeleton_factory *factory = skeleton->factory;
  xy_limits limits = skeleton->walk.limits;
  uint32_t ample = xy_ample_depth(factory->chain.schema);
  *most_open = XY_MIN(open + XY_OPEN_MARGIN, limits.depth - XY_MIN(limits.depth, ample + 1));
  uint64_t committed = xy_sum(skeleton->bins.at[XY_ELEMENT_BIN],
                              xy_product(*most_open + 2, factory->chain.steepest));
  return open > *most_open ? 0 : limits.nodes - XY_MIN(limits.nodes, committed);
}

void xy_skeleton_start_walk(xy_skeleton *skeleton) {
  xy_walk *walk = &skeleton->walk;
  xy_skeleton_tallies(skeleton);
  xy_frame *frames = XY_NEW(skeleton->pool, xy_frame, skeleton->stack.count);
  for (uint32_t depth = skeleton->stack.count, end = skeleton->counters.count; depth-- > 0;)
    frames[depth] = frame_at(skeleton, depth, &end);
  for (uint32_t depth = 0; depth < skeleton->stack.count; depth++)
    xy_walk_push(walk, frames[depth]);
  xy_release(frames);
  walk->elements = skeleton->bins.at[XY_ELEMENT_BIN];
  skeleton->uses_walk = true;
}

static void stop_walk(xy_skeleton *skeleton) {
  skeleton->stack.count = skeleton->counters.count = 0;
  XY_EACH (frame, skeleton->walk.frames) {
    XY_PUSH(skeleton->pool, skeleton->stack, frame->tag);
    push_counters(skeleton, frame);
  }
  skeleton->uses_walk = false;
}

bool xy_skeleton_draw_fast(xy_skeleton *skeleton, uint32_t node, uint32_t most, xy_error *error) {
  const xy_frame *frame = skeleton->uses_walk ? xy_walk_frame(&skeleton->walk) : NULL;
  uint32_t most_open;
  uint32_t open = frame ? frame->depth + 1 : skeleton->stack.count;
  /* Changing to the fast path copies every open element, so it waits for enough safe steps to
   * repay that. */
  uint64_t safe = safe_steps(skeleton, open + (frame ? LEAST_SAFE_STEPS : 0), &most_open);
  if (safe < (frame ? LEAST_SAFE_STEPS + open : 1)) {
    if (!frame)
      xy_skeleton_start_walk(skeleton);
    return xy_skeleton_draw_checked(skeleton, error);
  }
  if (frame)
    stop_walk(skeleton);
  most = (uint32_t)XY_MIN(most, safe);
  if (!xy_chain_of(skeleton)->nodes.at[node].fork || most < XY_STRIDE_STEPS ||
      open + XY_STRIDE_DEPTH > most_open)
    return step_without_walk(skeleton, error);
  run_strides(skeleton, most, most_open);
  return true;
}
