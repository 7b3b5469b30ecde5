/* Drawing has two gears. The fast one draws from alias tables, and runs while no transition can be
 * refused. The careful one asks a walk about each transition that it draws, and draws again among
 * the rest when one is refused. Both use the random stream alike while nothing is refused, so
 * changing gear never changes the document. */
#include "generate/skeleton.h"

#include <math.h>

#include "schema/cost.h"

enum { BATCH = 4096, LEAST_SPRINT = 16, OPEN_STRIDE = 32 };
enum { MOST_KEPT = 1 << 20, KEPT_FOR_EACH_VALUE = 16 };

static xy_chain *chain_of(const xy_skeleton *skeleton) {
  return &skeleton->generator->chain;
}

xy_skeleton *xy_skeleton_new(xy_pool *pool, xy_generator *generator, uint64_t seed, bool is_tested,
                             xy_error *error) {
  xy_skeleton *skeleton = XY_NEW(pool, xy_skeleton, 1);
  *skeleton = (xy_skeleton){
      pool, generator, seed, is_tested, {seed}, .is_whole = true, .most_kept = MOST_KEPT};
  xy_walk *walk = &skeleton->walk;
  *walk = (xy_walk){pool,
                    generator->chain.constraints,
                    XY_DOCUMENT_ORDER,
                    generator->limits,
                    generator->chain.roots,
                    .test = is_tested ? xy_generator_test(generator) : NULL,
                    .advice = "try --strategy restart"};
  XY_COVER(pool, skeleton->bins, XY_FIRST_SOURCE_BIN + generator->chain.sources.count - 1);
  walk->is_annotating = generator->options.annotating == XY_ONLINE;
  skeleton->keeps_all = generator->options.annotating;
  skeleton->marking.marks = (xy_marks){pool, .constraints = walk->constraints};
  if (!walk->test) {
    XY_RESERVE(pool, skeleton->stack, OPEN_STRIDE + 4);
    XY_PUSH(pool, skeleton->stack, is_tested);
    return skeleton;
  }
  walk->order = generator->options.order;
  skeleton->keeps_all |= walk->order == XY_BREADTH_FIRST;
  skeleton->is_steered = true;
  return xy_walk_start(walk, is_tested, error) ? skeleton : NULL;
}

bool xy_skeleton_is_finished(const xy_skeleton *skeleton) {
  return skeleton->is_steered ? !xy_walk_frame(&skeleton->walk) : skeleton->stack.count == 0;
}

static void tally_bins(xy_skeleton *skeleton) {
  const xy_chain *chain = chain_of(skeleton);
  for (uint32_t bin = XY_FIRST_SOURCE_BIN; bin < skeleton->bins.count; bin++) {
    uint32_t class = chain->sources.at[bin - XY_FIRST_SOURCE_BIN].class;
    XY_EACH (set, chain->constraints->classes.at[class].sets)
      skeleton->walk.tallies[*set].leaves += skeleton->bins.at[bin];
  }
}

const xy_tally *xy_skeleton_tallies(xy_skeleton *skeleton) {
  if (!skeleton->is_steered) {
    xy_walk_clear(&skeleton->walk);
    const xy_marks *marks = &skeleton->marking.marks;
    for (uint32_t set = 0; set < XY_MIN(marks->groups.count, marks->constraints->sets.count); set++)
      skeleton->walk.tallies[set] = marks->groups.at[set];
    tally_bins(skeleton);
  }
  return skeleton->walk.tallies;
}

/* Expands a node, and makes room to count whatever the chain now has. */
static bool prepare(xy_skeleton *skeleton, uint32_t node, xy_error *error) {
  if (!xy_chain_expand(chain_of(skeleton), node, error))
    return false;
  XY_COVER(skeleton->pool, skeleton->bins,
           XY_FIRST_SOURCE_BIN - 1 + chain_of(skeleton)->sources.count);
  return true;
}

static bool is_stretching(const xy_skeleton *skeleton, uint32_t node) {
  return skeleton->stretch.is_on && xy_site_of(chain_of(skeleton), node)->is_spine;
}

static void record(xy_skeleton *skeleton, uint32_t edge) {
  if (is_stretching(skeleton, chain_of(skeleton)->origins.at[edge].node))
    xy_stretch_follow(&skeleton->stretch, chain_of(skeleton), edge,
                      skeleton->bins.at[XY_ELEMENT_BIN], &skeleton->rng);
  XY_PUSH(skeleton->pool, skeleton->steps, edge);
  skeleton->bins.at[chain_of(skeleton)->edges.at[edge].bin]++;
  skeleton->step_count++;
}

/* `walk` is NULL when only the counters can refuse a transition. */
static bool allows(const xy_skeleton *skeleton, const xy_frame *frame, xy_walk *walk, uint32_t edge,
                   bool *is_allowed, xy_error *error) {
  const xy_transition *transition = chain_of(skeleton)->origins.at[edge].transition;
  if (walk)
    return xy_walk_allows(walk, transition, is_allowed, error);
  *is_allowed = xy_counters_allow(frame->automaton, transition, frame->counters);
  return true;
}

static bool fail_to_fit(xy_skeleton *skeleton, xy_error *error) {
  return xy_generator_check(skeleton->generator, error) &&
         xy_fail(error, "no document fits the constraints and limits");
}

/* A floor far below any real weight makes the choice even when the model gives no option a chance.
 */
static void start_odds(xy_skeleton *skeleton, const xy_frame *frame) {
  const xy_chain *chain = chain_of(skeleton);
  const xy_edge_origin *origins = chain->origins.at + chain->nodes.at[frame->tag].first_edge;
  skeleton->odds.count = 0;
  for (uint32_t i = 0; i < frame->automaton->states.at[frame->state].count; i++)
    XY_PUSH(skeleton->pool, skeleton->odds, origins[i].probability + 1e-200);
  if (is_stretching(skeleton, frame->tag))
    xy_stretch_bias(&skeleton->stretch, chain_of(skeleton), frame->tag,
                    skeleton->bins.at[XY_ELEMENT_BIN], &skeleton->rng, skeleton->odds.at);
}

/* The treatments other than weights must know the whole feasible set. */
static bool needs_all_options(const xy_skeleton *skeleton, const xy_frame *frame) {
  const xy_generator *generator = skeleton->generator;
  return skeleton->is_tested && generator->options.fit.treatment != XY_WEIGHTS &&
         frame->depth > 0 && generator->chain.model->taken[frame->automaton->type] &&
         !is_stretching(skeleton, frame->tag);
}

static bool weigh_options(xy_skeleton *skeleton, const xy_frame *frame, xy_walk *walk,
                          xy_error *error) {
  const xy_chain *chain = chain_of(skeleton);
  start_odds(skeleton, frame);
  XY_RESERVE(skeleton->pool, skeleton->is_feasible, skeleton->odds.count);
  bool *is_feasible = skeleton->is_feasible.at;
  double *odds = skeleton->odds.at, total = 0;
  for (uint32_t i = 0; i < skeleton->odds.count; i++) {
    if (!allows(skeleton, frame, walk, chain->nodes.at[frame->tag].first_edge + i, &is_feasible[i],
                error))
      return false;
    total += is_feasible[i] ? odds[i] : 0;
  }
  if (total == 0)
    return fail_to_fit(skeleton, error);
  for (uint32_t i = 0; i < skeleton->odds.count; i++)
    odds[i] = is_feasible[i] ? odds[i] / total : 0;
  if (needs_all_options(skeleton, frame))
    xy_fit_shares(chain->fits[true], frame->automaton, frame->state,
                  &chain->spots.at[frame->tag].context, is_feasible, odds);
  return true;
}

bool xy_skeleton_weigh_options(xy_skeleton *skeleton, xy_error *error) {
  return weigh_options(skeleton, xy_walk_frame(&skeleton->walk), &skeleton->walk, error);
}

/* A counter's refusal is part of the content model, and so overrules nothing. */
static bool is_in_content(const xy_skeleton *skeleton, const xy_frame *frame, uint32_t edge) {
  return xy_counters_allow(frame->automaton, chain_of(skeleton)->origins.at[edge].transition,
                           frame->counters);
}

/* Draws among the frame's transitions that are allowed, testing as few of them as it can. */
static bool choose(xy_skeleton *skeleton, const xy_frame *frame, xy_walk *walk, uint32_t *edge,
                   xy_error *error) {
  uint32_t first = chain_of(skeleton)->nodes.at[frame->tag].first_edge;
  *edge = xy_chain_draw(chain_of(skeleton), frame->tag, &skeleton->rng);
  /* A walk that got here has a way on, so a state's only transition needs no test. */
  if (frame->automaton->states.at[frame->state].count == 1 && frame->depth > 0)
    return true;
  if (needs_all_options(skeleton, frame)) {
    if (!weigh_options(skeleton, frame, walk, error))
      return false;
    skeleton->overruled +=
        !skeleton->is_feasible.at[*edge - first] && is_in_content(skeleton, frame, *edge);
    if (memchr(skeleton->is_feasible.at, false, skeleton->odds.count))
      *edge = first + xy_random_weighted(&skeleton->rng, skeleton->odds.at, skeleton->odds.count);
    return true;
  }
  bool is_first = !is_stretching(skeleton, frame->tag);
  if (!is_first) {
    start_odds(skeleton, frame);
    *edge = first + xy_random_weighted(&skeleton->rng, skeleton->odds.at, skeleton->odds.count);
  }
  for (bool is_overruled = false, is_allowed;; is_first = false) {
    if (!allows(skeleton, frame, walk, *edge, &is_allowed, error))
      return false;
    if (is_allowed) {
      skeleton->overruled += is_overruled;
      return true;
    }
    if (is_first)
      start_odds(skeleton, frame);
    is_overruled |= walk && is_in_content(skeleton, frame, *edge);
    skeleton->odds.at[*edge - first] = 0;
    uint32_t index = xy_random_weighted(&skeleton->rng, skeleton->odds.at, skeleton->odds.count);
    if (index == XY_NONE)
      return fail_to_fit(skeleton, error);
    *edge = first + index;
  }
}

/* The frame of an open element in the fast gear, whose counters end at `*end`. They are on the
 * stack only once the element has left its start. */
static xy_frame frame_at(xy_skeleton *skeleton, uint32_t depth, uint32_t *end) {
  const xy_chain *chain = chain_of(skeleton);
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

static bool step_alone(xy_skeleton *skeleton, xy_error *error) {
  uint32_t depth = skeleton->stack.count - 1, start = skeleton->counters.count, number;
  xy_frame frame = frame_at(skeleton, depth, &start);
  if (!frame.counters) {
    push_counters(skeleton, &frame);
    frame.counters = skeleton->counters.at + start;
  }
  if (!choose(skeleton, &frame, NULL, &number, error))
    return false;
  const xy_chain *chain = chain_of(skeleton);
  const xy_edge *edge = &chain->edges.at[number];
  xy_counters_update(frame.automaton, chain->origins.at[number].transition, frame.counters);
  record(skeleton, number);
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
 * loads: a column, and its stride. Returns an edge whose stride it lacks, or XY_NONE. */
static uint32_t take_strides(xy_skeleton *skeleton, uint32_t most, uint32_t most_open) {
  XY_RESERVE(skeleton->pool, skeleton->steps, (size_t)skeleton->steps.count + most);
  XY_RESERVE(skeleton->pool, skeleton->stack, (size_t)most_open + 1);
  const xy_chain *chain = chain_of(skeleton);
  const xy_node *nodes = chain->nodes.at;
  const xy_alias *columns = chain->columns.at;
  const xy_stride *strides = skeleton->generator->strides.at;
  uint32_t *top = &XY_LAST(skeleton->stack), *bottom = skeleton->stack.at;
  uint32_t *move = skeleton->steps.at + skeleton->steps.count;
  uint32_t leaf_bins[BATCH], *leaf = leaf_bins; /* `most` is no more than a batch */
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

static void spell_moves(xy_skeleton *skeleton, const uint32_t *moves, uint32_t count,
                        xy_indices *steps) {
  for (uint32_t i = 0; i < count; i++) {
    XY_RESERVE(skeleton->pool, *steps, (size_t)steps->count + XY_STRIDE_STEPS);
    steps->count += xy_spell_move(chain_of(skeleton), skeleton->generator->strides.at, moves[i],
                                  steps->at + steps->count);
  }
}

/* Replaces the moves from `first` on by their steps. */
static void spell_out(xy_skeleton *skeleton, uint32_t first) {
  uint32_t count = skeleton->steps.count - first;
  uint32_t *moves = xy_copy(skeleton->pool, skeleton->steps.at + first, count, sizeof *moves);
  skeleton->steps.count = first;
  spell_moves(skeleton, moves, count, &skeleton->steps);
  xy_release(moves);
}

static void sprint(xy_skeleton *skeleton, uint32_t most, uint32_t most_open) {
  xy_generator *generator = skeleton->generator;
  XY_COVER(generator->pool, generator->strides, generator->chain.edges.count - 1);
  uint32_t first = skeleton->steps.count, lacking = take_strides(skeleton, most, most_open);
  if (lacking != XY_NONE)
    generator->strides.at[lacking] = xy_stride_from(&generator->chain, lacking);
  if (skeleton->keeps_all)
    spell_out(skeleton, first);
}

/* With this many elements open or fewer, and for the returned number of steps, no limit can refuse
 * a transition. */
static uint64_t clear_road(const xy_skeleton *skeleton, uint32_t open, uint32_t *most_open) {
  const xy_generator *generator = skeleton->generator;
  xy_limits limits = skeleton->walk.limits;
  uint32_t ample = xy_ample_depth(generator->chain.schema);
  *most_open = XY_MIN(open + OPEN_STRIDE, limits.depth - XY_MIN(limits.depth, ample + 1));
  uint64_t spoken_for = xy_sum(skeleton->bins.at[XY_ELEMENT_BIN],
                               xy_product(*most_open + 2, generator->chain.steepest));
  return open > *most_open ? 0 : limits.nodes - XY_MIN(limits.nodes, spoken_for);
}

static void start_steering(xy_skeleton *skeleton) {
  xy_walk *walk = &skeleton->walk;
  xy_skeleton_tallies(skeleton);
  xy_frame *frames = XY_NEW(skeleton->pool, xy_frame, skeleton->stack.count);
  for (uint32_t depth = skeleton->stack.count, end = skeleton->counters.count; depth-- > 0;)
    frames[depth] = frame_at(skeleton, depth, &end);
  for (uint32_t depth = 0; depth < skeleton->stack.count; depth++)
    xy_walk_push(walk, frames[depth]);
  xy_release(frames);
  walk->elements = skeleton->bins.at[XY_ELEMENT_BIN];
  skeleton->is_steered = true;
}

static void stop_steering(xy_skeleton *skeleton) {
  skeleton->stack.count = skeleton->counters.count = 0;
  XY_EACH (frame, skeleton->walk.frames) {
    XY_PUSH(skeleton->pool, skeleton->stack, frame->tag);
    push_counters(skeleton, frame);
  }
  skeleton->is_steered = false;
}

/* Document order takes, at each step, the next of those at the depth that it has come to. */
static void restore_document_order(xy_skeleton *skeleton) {
  const xy_edge *edges = chain_of(skeleton)->edges.at;
  uint32_t count = skeleton->steps.count;
  uint32_t *by_depth = xy_copy(skeleton->pool, skeleton->steps.at, count, sizeof *by_depth);
  xy_indices next = {0};
  for (uint32_t i = 0, open = 0, children = 1; i < count; i++) {
    if (open == 0) {
      XY_PUSH(skeleton->pool, next, i);
      open = children;
      children = 0;
    }
    open -= edges[by_depth[i]].descent < 0;
    children += edges[by_depth[i]].descent > 0;
  }
  for (uint32_t i = 0, depth = 0; i < count; i++) {
    skeleton->steps.at[i] = by_depth[next.at[depth]++];
    depth += (uint32_t)edges[skeleton->steps.at[i]].descent;
  }
  xy_release(by_depth);
  xy_release(next.at);
}

bool xy_skeleton_step(xy_skeleton *skeleton, uint32_t edge, xy_error *error) {
  const xy_chain *chain = chain_of(skeleton);
  record(skeleton, edge);
  if (!xy_walk_take(&skeleton->walk, chain->origins.at[edge].transition, chain->edges.at[edge].next,
                    chain->edges.at[edge].child, error))
    return false;
  if (skeleton->walk.order == XY_BREADTH_FIRST && xy_skeleton_is_finished(skeleton))
    restore_document_order(skeleton);
  return true;
}

static bool step_carefully(xy_skeleton *skeleton, xy_error *error) {
  uint32_t edge;
  return choose(skeleton, xy_walk_frame(&skeleton->walk), &skeleton->walk, &edge, error) &&
         xy_skeleton_step(skeleton, edge, error);
}

static uint32_t current_node(const xy_skeleton *skeleton) {
  return skeleton->is_steered ? xy_walk_frame(&skeleton->walk)->tag : XY_LAST(skeleton->stack);
}

bool xy_skeleton_take_over(xy_skeleton *skeleton, xy_error *error) {
  /* Just when it sheds its steps depends on what was drawn before it, so that is not the test. */
  if (!skeleton->keeps_all && skeleton->step_count >= MOST_KEPT)
    return xy_fail(error, "the skeleton has grown too long unsteered to be steered now");
  if (!skeleton->keeps_all)
    spell_out(skeleton, 0);
  skeleton->keeps_all = true;
  if (!prepare(skeleton, current_node(skeleton), error))
    return false;
  if (!skeleton->is_steered)
    start_steering(skeleton);
  return true;
}

/* Draws at most `most` steps, in whichever gear is safe. */
static bool advance(xy_skeleton *skeleton, uint32_t most, xy_error *error) {
  const xy_frame *frame = skeleton->is_steered ? xy_walk_frame(&skeleton->walk) : NULL;
  uint32_t node = current_node(skeleton), most_open;
  if (!prepare(skeleton, node, error))
    return false;
  if (frame && (skeleton->walk.is_testing || skeleton->walk.order == XY_BREADTH_FIRST))
    return step_carefully(skeleton, error);
  uint32_t open = frame ? frame->depth + 1 : skeleton->stack.count;
  /* Changing gear takes time in the depth, so it waits for a road long enough to repay it. */
  uint64_t road = clear_road(skeleton, open + (frame ? LEAST_SPRINT : 0), &most_open);
  if (road < (frame ? LEAST_SPRINT + open : 1)) {
    if (!frame)
      start_steering(skeleton);
    return step_carefully(skeleton, error);
  }
  if (frame)
    stop_steering(skeleton);
  most = (uint32_t)XY_MIN(most, road);
  if (!chain_of(skeleton)->nodes.at[node].fork || most < XY_STRIDE_STEPS ||
      open + XY_STRIDE_DEPTH > most_open)
    return step_alone(skeleton, error);
  sprint(skeleton, most, most_open);
  return true;
}

/* The plan holds a value for each leaf of a script's keys and inclusions. Steps in proportion to
 * those take no more memory than they do, and save drawing the skeleton twice more. */
static void shed_steps(xy_skeleton *skeleton) {
  const xy_constraints *c = chain_of(skeleton)->constraints;
  const xy_tally *tallies = skeleton->is_whole ? xy_skeleton_tallies(skeleton) : NULL;
  uint64_t values = 0;
  for (uint32_t set = 0; tallies && set < c->sets.count; set++)
    if (c->sets.at[set].is_linked && set != c->ids && set != c->idrefs)
      values += tallies[set].leaves;
  skeleton->most_kept = XY_MIN(KEPT_FOR_EACH_VALUE * values, XY_NONE / 2);
  if (skeleton->steps.count < skeleton->most_kept)
    return;
  xy_pool_advance(skeleton->pool, 0, 0);
  skeleton->is_whole = false;
  skeleton->steps.count = 0;
  skeleton->most_kept = 4 * (uint64_t)BATCH;
}

bool xy_skeleton_grow(xy_skeleton *skeleton, uint64_t most, xy_error *error) {
  uint64_t goal = xy_sum(skeleton->step_count, most);
  while (skeleton->step_count < goal && !xy_skeleton_is_finished(skeleton)) {
    if (!skeleton->keeps_all && skeleton->steps.count >= skeleton->most_kept)
      shed_steps(skeleton);
    /* Short batches at first keep small documents from reserving much. */
    uint64_t batch = XY_MIN(BATCH, 64 + skeleton->step_count);
    if (!advance(skeleton, (uint32_t)XY_MIN(batch, goal - skeleton->step_count), error))
      return false;
  }
  return true;
}

/* A skeleton that overshoots its aim tenfold is of no use, so it is steered to an end there. That
 * bounds the work of one try, even for a model that never ends by itself. */
static void limit_to_aim(xy_skeleton *skeleton, double elements) {
  enum { OVERSHOOT = 10, LEAST = 1000 };
  double most = OVERSHOOT * fmax(fmax(elements, LEAST), (double)skeleton->generator->smallest);
  if (most < (double)skeleton->walk.limits.nodes)
    skeleton->walk.limits.nodes = (uint64_t)most;
}

bool xy_skeleton_aim(xy_skeleton *skeleton, double elements, xy_error *error) {
  limit_to_aim(skeleton, elements);
  xy_pool *pool = xy_pool_new(skeleton->pool);
  xy_skeleton *rehearsal =
      xy_skeleton_new(pool, skeleton->generator, skeleton->seed, skeleton->is_tested, error);
  if (rehearsal) {
    rehearsal->stretch = (xy_stretch){.is_on = true, .is_rehearsal = true};
    rehearsal->walk.limits = skeleton->walk.limits;
  }
  bool ok = rehearsal && xy_skeleton_grow(rehearsal, XY_INFINITE, error);
  if (ok) {
    double fixed = (double)(rehearsal->bins.at[XY_ELEMENT_BIN] - rehearsal->stretch.stretched),
           mass = rehearsal->stretch.mass;
    skeleton->stretch = (xy_stretch){mass > 0 ? (elements - fixed) / mass : 0, .is_on = true};
  }
  xy_pool_free(pool);
  return ok;
}

static bool visit_kept(xy_skeleton *skeleton, xy_visitor visitor, void *self, xy_error *error) {
  for (uint32_t done = 0, total = skeleton->steps.count; done < total; done += BATCH) {
    if (done > 0)
      xy_pool_advance(skeleton->pool, 0, (double)done / total);
    if (!visitor(self, skeleton->steps.at + done, XY_MIN(BATCH, total - done), error))
      return false;
  }
  return true;
}

bool xy_skeleton_visit_moves(xy_skeleton *skeleton, xy_visitor visitor, void *self,
                             xy_error *error) {
  if (skeleton->is_whole)
    return visit_kept(skeleton, visitor, self, error);
  xy_pool *pool = xy_pool_new(skeleton->pool);
  xy_skeleton *replay =
      xy_skeleton_new(pool, skeleton->generator, skeleton->seed, skeleton->is_tested, error);
  bool ok = replay != NULL;
  if (ok) {
    replay->stretch = (xy_stretch){skeleton->stretch.factor, .is_on = skeleton->stretch.is_on};
    replay->walk.limits = skeleton->walk.limits;
  }
  while (ok && !xy_skeleton_is_finished(replay)) {
    replay->steps.count = 0;
    ok = xy_skeleton_grow(replay, BATCH, error) &&
         visitor(self, replay->steps.at, replay->steps.count, error);
    xy_pool_advance(pool, 0, (double)replay->step_count / (double)skeleton->step_count);
  }
  xy_pool_free(pool);
  return ok;
}

typedef struct {
  xy_skeleton *skeleton;
  xy_visitor visitor;
  void *self;
  xy_indices steps;
} speller;

static bool visit_spelled(void *self, const uint32_t *moves, uint32_t count, xy_error *error) {
  speller *s = self;
  s->steps.count = 0;
  spell_moves(s->skeleton, moves, count, &s->steps);
  return s->visitor(s->self, s->steps.at, s->steps.count, error);
}

bool xy_skeleton_visit(xy_skeleton *skeleton, xy_visitor visitor, void *self, xy_error *error) {
  speller s = {skeleton, visitor, .self = self};
  bool ok = xy_skeleton_visit_moves(skeleton, visit_spelled, &s, error);
  xy_release(s.steps.at);
  return ok;
}
