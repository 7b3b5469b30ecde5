#include "constraint/continuation/walk.h"

#include "schema/cost.h"

static uint32_t levels_below(const xy_walk *walk, const xy_frame *frame) {
  return walk->limits.depth == XY_ANY_DEPTH ? XY_ANY_DEPTH : walk->limits.depth - frame->depth;
}

/* `owed` may wrap round while a rest is infinite, and comes right when that rest is taken off. */
static void owe(xy_walk *walk, xy_frame *frame) {
  frame->rest = frame->outlook
                    ? frame->outlook->rest
                    : xy_rest_cost(walk->constraints->schema, frame->automaton, frame->state,
                                   frame->counters, levels_below(walk, frame));
  walk->owed += frame->rest;
}

void xy_walk_clear(xy_walk *walk) {
  for (uint32_t i = walk->front; i < walk->frames.count; i++)
    xy_release(walk->frames.at[i].counters);
  walk->frames.count = walk->front = 0;
  walk->elements = walk->owed = 0;
  walk->is_testing = false;
  if (!walk->tallies)
    walk->tallies = XY_NEW(walk->pool, xy_tally, walk->constraints->sets.count);
  memset(walk->tallies, 0, walk->constraints->sets.count * sizeof(xy_tally));
}

void xy_walk_push(xy_walk *walk, xy_frame frame) {
  uint32_t count = frame.automaton->counters.count;
  frame.counters = count == 0       ? NULL
                   : frame.counters ? xy_copy(walk->pool, frame.counters, count, sizeof(uint32_t))
                                    : XY_NEW(walk->pool, uint32_t, count);
  XY_PUSH(walk->pool, walk->frames, frame);
  owe(walk, &XY_LAST(walk->frames));
}

static xy_outlook *if_relevant(xy_outlook *outlook) {
  return outlook && outlook->reaches ? outlook : NULL;
}

bool xy_walk_start(xy_walk *walk, uint32_t tag, xy_error *error) {
  xy_schema *schema = walk->constraints->schema;
  xy_frame document = {xy_automaton_of(schema, schema->document, error), .tag = tag};
  if (!document.automaton)
    return false;
  xy_walk_clear(walk);
  walk->is_testing = walk->test && walk->constraints->bounds.count > 0;
  walk->surplus = XY_INFINITE;
  walk->cleared = NULL;
  if (walk->is_testing) {
    xy_prospect_clear(&walk->prospect, walk->pool, walk->constraints);
    xy_outlook *outlook =
        xy_outlook_at(walk->test->outlooks, document.automaton, 0, 0, walk->limits.depth, NULL);
    document.outlook = outlook->rest == XY_INFINITE ? NULL : if_relevant(outlook);
  }
  xy_walk_push(walk, document);
  return xy_prospect_add(&walk->prospect, walk->pool, walk->test, document.outlook, error);
}

/* Adds the transition's leaf to the tallies, or subtracts it when `sign` is (uint64_t)-1. */
static void count_leaf(xy_walk *walk, const xy_frame *frame, const xy_transition *transition,
                       uint64_t sign) {
  if (xy_is_leaf(transition))
    XY_EACH (set, xy_class_of(walk->constraints, frame->place, transition->leaf)->sets)
      walk->tallies[*set].leaves += sign;
}

/* Replaces the frame's outlook, in the prospect, by those after the transition. */
static bool look_ahead(xy_walk *walk, const xy_frame *frame, const xy_transition *transition,
                       xy_outlook *after[2], xy_error *error) {
  after[0] = after[1] = NULL;
  if (!walk->is_testing || !frame->outlook)
    return true;
  xy_prospect_remove(&walk->prospect, frame->outlook);
  return xy_outlook_move(walk->test->outlooks, frame->outlook, transition, after, error) &&
         xy_prospect_add(&walk->prospect, walk->pool, walk->test, after[0], error) &&
         xy_prospect_add(&walk->prospect, walk->pool, walk->test, after[1], error);
}

static uint64_t spare_beyond(const xy_walk *walk, uint64_t least) {
  return walk->limits.nodes == XY_INFINITE ? XY_INFINITE : walk->limits.nodes - least;
}

static bool test_prospect(xy_walk *walk, uint64_t spare, uint64_t *surplus, xy_error *error) {
  bool ok = xy_continuation_test(walk->test, &walk->prospect, walk->tallies, spare, surplus, error);
  if (!ok)
    xy_error_advise(error, walk->is_annotating ? "annotate offline instead" : walk->advice);
  return ok;
}

static bool test_transition(xy_walk *walk, const xy_transition *transition, uint64_t spare,
                            xy_error *error) {
  const xy_frame *frame = xy_walk_frame(walk);
  walk->cleared = transition;
  walk->cleared_surplus = walk->surplus;
  /* An element that can reach no counted leaf changes only the room that is left. */
  if (!frame->outlook && walk->surplus != XY_INFINITE && walk->surplus <= spare)
    return true;
  xy_outlook *after[2];
  if (!look_ahead(walk, frame, transition, after, error))
    return false;
  count_leaf(walk, frame, transition, 1);
  bool ok = test_prospect(walk, spare, &walk->cleared_surplus, error);
  count_leaf(walk, frame, transition, (uint64_t)-1);
  xy_prospect_remove(&walk->prospect, after[0]);
  xy_prospect_remove(&walk->prospect, after[1]);
  return xy_prospect_add(&walk->prospect, walk->pool, walk->test, frame->outlook, error) && ok;
}

uint64_t xy_walk_least_via(const xy_walk *walk, const xy_transition *transition) {
  const xy_frame *frame = xy_walk_frame(walk);
  uint64_t rest = xy_rest_cost_via(walk->constraints->schema, frame->automaton, transition,
                                   frame->counters, levels_below(walk, frame));
  return xy_sum(walk->elements + (walk->owed - frame->rest), rest);
}

bool xy_walk_allows(xy_walk *walk, const xy_transition *transition, bool *is_allowed,
                    xy_error *error) {
  const xy_frame *frame = xy_walk_frame(walk);
  *is_allowed = false;
  if (frame->depth == 0 && transition->kind == XY_ELEMENT && walk->roots &&
      !walk->roots[xy_transition_number(frame->automaton, transition)])
    return true;
  if (!xy_counters_allow(frame->automaton, transition, frame->counters))
    return true;
  uint64_t least = xy_walk_least_via(walk, transition);
  if (least == XY_INFINITE || least > walk->limits.nodes)
    return true;
  if (walk->is_testing && !test_transition(walk, transition, spare_beyond(walk, least), error))
    return false;
  *is_allowed = !walk->is_testing || walk->cleared_surplus != XY_INFINITE;
  return true;
}

/* Which valid way to finish a test finds depends on what is cached, so this searches for the
 * smallest, which does not. The first one found is usually the smallest, so it tries just below
 * that before it bisects. */
static bool find_smallest(xy_walk *walk, const xy_transition *transition, uint64_t *elements,
                          xy_error *error) {
  *elements = xy_walk_least_via(walk, transition);
  if (!walk->is_testing)
    return true;
  if (!test_transition(walk, transition, spare_beyond(walk, *elements), error))
    return false;
  uint64_t surplus = walk->cleared_surplus;
  for (uint64_t low = 0, spare = surplus - 1; low < surplus; spare = low + (surplus - low) / 2) {
    if (!test_transition(walk, transition, spare, error))
      return false;
    low = walk->cleared_surplus == XY_INFINITE ? spare + 1 : low;
    surplus = XY_MIN(surplus, walk->cleared_surplus);
  }
  walk->cleared_surplus = surplus;
  *elements += surplus;
  return true;
}

bool xy_walk_price(xy_walk *walk, xy_options *options, xy_error *error) {
  uint64_t least = XY_INFINITE;
  XY_EACH (option, *options) {
    if (!find_smallest(walk, option->transition, &option->extra, error))
      return false;
    least = XY_MIN(least, option->extra);
  }
  XY_EACH (option, *options)
    option->extra -= least;
  return true;
}

bool xy_walk_can_continue(xy_walk *walk, bool *can_continue, xy_error *error) {
  walk->cleared = NULL;
  bool ok =
      !walk->is_testing ||
      test_prospect(walk, spare_beyond(walk, walk->elements + walk->owed), &walk->surplus, error);
  *can_continue = !walk->is_testing || walk->surplus != XY_INFINITE;
  walk->surplus = XY_INFINITE;
  return ok;
}

static void close_frame(xy_walk *walk, const xy_frame *frame) {
  xy_release(frame->counters);
  if (walk->order == XY_BREADTH_FIRST)
    walk->front++;
  else
    walk->frames.count--;
}

bool xy_walk_take(xy_walk *walk, const xy_transition *transition, uint32_t tag, uint32_t child_tag,
                  xy_error *error) {
  xy_constraints *constraints = walk->constraints;
  xy_frame *frame = xy_walk_frame(walk);
  xy_outlook *after[2];
  if (!look_ahead(walk, frame, transition, after, error))
    return false;
  if (walk->cleared == transition || frame->outlook)
    walk->surplus = walk->cleared == transition ? walk->cleared_surplus : XY_INFINITE;
  walk->cleared = NULL;
  walk->owed -= frame->rest;
  if (transition->kind == XY_END) {
    close_frame(walk, frame);
    return true;
  }
  xy_counters_update(frame->automaton, transition, frame->counters);
  frame->state = transition->target;
  frame->tag = tag;
  frame->outlook = if_relevant(after[0]);
  owe(walk, frame);
  count_leaf(walk, frame, transition, 1);
  if (walk->is_testing && xy_is_leaf(transition) && !walk->is_annotating)
    walk->is_testing = !xy_is_settled(constraints, walk->tallies);
  if (walk->is_testing && walk->prospect.openings.count == 0 && !walk->is_annotating)
    walk->is_testing = xy_broken_bound(constraints, walk->tallies) != NULL;
  if (transition->kind != XY_ELEMENT)
    return true;
  xy_frame child = {xy_automaton_of(constraints->schema, transition->child, error),
                    .depth = frame->depth + 1, .tag = child_tag, .outlook = if_relevant(after[1])};
  if (!child.automaton)
    return false;
  child.place =
      after[1] ? after[1]->place : xy_place_child(constraints, frame->place, transition->child);
  walk->elements++;
  xy_walk_push(walk, child);
  return true;
}
