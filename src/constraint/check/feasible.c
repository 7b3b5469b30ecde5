#include "constraint/check/feasible.h"

typedef struct {
  const xy_transition *transition;
  int line;
  uint64_t number;
} held_step;

typedef XY_VECTOR(held_step) level;

typedef struct {
  xy_step_id step;
  uint32_t class, group;
  xy_mark mark;
  int line;
} marked_leaf;

typedef struct {
  xy_pool *pool;
  xy_walk walk;
  xy_replay_options options;
  xy_marks marks;
  xy_table values;               /* each after its group's number */
  XY_VECTOR(marked_leaf) leaves; /* offline, these wait for the whole skeleton */
  xy_step_id opening;
  uint64_t steps;
  xy_buffer key;
  XY_VECTOR(level) levels; /* breadth-first order is document order, sorted stably by depth */
  XY_VECTOR(bool) is_feasible;
} replay;

/* An element that can reach no counted leaf leaves the test's answer as it is. */
static bool can_test_refuse(const replay *r) {
  if (!r->walk.is_testing)
    return false;
  const xy_frame *frame = xy_walk_frame(&r->walk);
  return frame->outlook || frame->automaton->counters.count > 0 || r->options.annotating;
}

/* `counters` serve when the walk is not testing. */
static bool report(replay *r, xy_choice choice, const uint32_t *counters, xy_error *error) {
  const xy_state *state = &choice.automaton->states.at[choice.transition->source];
  bool can_differ = state->count > 1 && (state->is_counted || can_test_refuse(r));
  XY_RESERVE(r->pool, r->is_feasible, state->count);
  for (uint32_t i = 0; can_differ && i < state->count; i++) {
    const xy_transition *other = &choice.automaton->transitions.at[state->first + i];
    bool *is_feasible = &r->is_feasible.at[i];
    /* A generator is told its root, so no other is worth a test. */
    bool is_root = choice.automaton->type == r->walk.constraints->schema->document;
    *is_feasible =
        other == choice.transition || xy_counters_allow(choice.automaton, other, counters);
    if (other != choice.transition && r->walk.is_testing && !is_root &&
        !xy_walk_allows(&r->walk, other, is_feasible, error))
      return false;
    choice.is_feasible = *is_feasible ? choice.is_feasible : r->is_feasible.at;
  }
  r->options.on_choice(r->options.self, &choice);
  return true;
}

static bool replay_levels(replay *r, xy_error *error) {
  XY_EACH (steps, r->levels) {
    XY_EACH (step, *steps) {
      const xy_frame *frame = xy_walk_frame(&r->walk);
      xy_choice choice = {frame->automaton, step->transition, NULL, step->line, step->number};
      if (!report(r, choice, frame->counters, error) ||
          !xy_walk_take(&r->walk, step->transition, 0, 0, error))
        return false;
    }
  }
  return true;
}

static bool report_mark(replay *r, const marked_leaf *leaf, xy_error *error) {
  bool is_possible[2];
  if (!xy_marks_options(&r->marks, &r->walk, r->options.annotating == XY_OFFLINE, leaf->class,
                        leaf->group, is_possible, error))
    return false;
  if (is_possible[XY_NEW_VALUE] && is_possible[XY_OLD_VALUE])
    r->options.on_mark(r->options.self, leaf->step, leaf->mark, leaf->line);
  xy_marks_add(&r->marks, &r->walk, leaf->group, leaf->mark);
  return true;
}

/* Follows a step that the walk has just taken. */
static bool follow_marks(replay *r, const xy_step *step, xy_error *error) {
  xy_constraints *c = r->walk.constraints;
  xy_step_id id = {step->automaton->type, xy_transition_number(step->automaton, step->transition)};
  r->opening = step->transition->kind == XY_ELEMENT ? id : r->opening;
  for (uint32_t i = 0; xy_is_last_step(step) && i < r->leaves.count; i++)
    if (!report_mark(r, &r->leaves.at[i], error))
      return false;
  if (!xy_is_leaf(step->transition))
    return true;
  xy_leaf_id own = {id.type, step->transition->leaf};
  marked_leaf leaf = {xy_is_simple_text(&c->schema->types.at[own.type], own.leaf) ? r->opening : id,
                      c->places.at[xy_walk_frame(&r->walk)->place].classes[own.leaf],
                      .line = step->line};
  leaf.group = xy_group_of(c, leaf.class, own);
  r->key.length = 0;
  xy_put(&r->key, XY_KEY(leaf.group));
  xy_put(&r->key, step->value);
  bool is_new;
  xy_table_add(&r->values, xy_buffer_text(&r->key), &is_new);
  leaf.mark = is_new ? XY_NEW_VALUE : XY_OLD_VALUE;
  if (r->options.annotating == XY_ONLINE)
    return report_mark(r, &leaf, error);
  XY_PUSH(r->pool, r->leaves, leaf);
  return true;
}

static bool take(void *self, xy_step *step, xy_error *error) {
  replay *r = self;
  if (XY_UNLIKELY(step->depth == 0 && step->transition->kind == XY_ELEMENT)) {
    XY_EACH (steps, r->levels)
      steps->count = 0;
    xy_marks_clear(&r->marks);
    xy_table_clear(&r->values);
    r->leaves.count = 0;
    r->steps = 0;
    if (!xy_walk_start(&r->walk, 0, error))
      return false;
  }
  xy_choice choice = {step->automaton, step->transition, NULL, step->line, r->steps++};
  /* No walk can follow a stranger, so from there on only the counters restrict a choice. */
  if (XY_UNLIKELY(step->is_astray)) {
    r->walk.is_testing = false;
    return report(r, choice, step->counters, error);
  }
  if (r->walk.order == XY_BREADTH_FIRST) {
    XY_COVER(r->pool, r->levels, step->depth);
    XY_PUSH(r->pool, r->levels.at[step->depth],
            (held_step){step->transition, step->line, choice.number});
    return !xy_is_last_step(step) || replay_levels(r, error);
  }
  bool is_walking = r->walk.is_testing || r->options.annotating;
  if (!is_walking && r->options.needs_only_tests)
    *step->unwanted = ~0U;
  return report(r, choice, step->counters, error) &&
         (!is_walking || xy_walk_take(&r->walk, step->transition, 0, 0, error)) &&
         (!r->options.annotating || follow_marks(r, step, error));
}

xy_sink xy_replay_sink(xy_pool *pool, const xy_replay_options *options) {
  replay *r = XY_NEW(pool, replay, 1);
  *r = (replay){pool, .options = *options, .marks = {pool, .constraints = options->constraints},
                .values = xy_table_in(pool), .key = {.pool = pool}};
  r->walk = (xy_walk){
      pool,         options->constraints,  options->test ? options->order : XY_DOCUMENT_ORDER,
      XY_NO_LIMITS, .test = options->test, .is_annotating = options->annotating == XY_ONLINE};
  return (xy_sink){take, .self = r};
}
