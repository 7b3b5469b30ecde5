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
  xy_feasible_options options;
  xy_marks marks;
  xy_table values;               /* each after its group's number */
  XY_VECTOR(marked_leaf) leaves; /* offline, these wait for the whole skeleton */
  xy_step_id opening;
  uint64_t steps;
  xy_buffer key;
  XY_VECTOR(level) levels; /* breadth-first order is document order, sorted stably by depth */
  XY_VECTOR(bool) is_feasible;
} choice_finder;

/* An element that can reach no counted leaf leaves the test's answer as it is. */
static bool can_test_refuse(const choice_finder *f) {
  if (!f->walk.is_testing)
    return false;
  const xy_frame *frame = xy_walk_frame(&f->walk);
  return frame->outlook || frame->automaton->counters.count > 0 || f->options.annotating;
}

/* Reports a step with its feasible alternatives. `counters` are the element's before the step;
 * they alone decide when the walk is not testing. */
static bool report(choice_finder *f, xy_choice choice, const uint32_t *counters, xy_error *error) {
  const xy_state *state = &choice.automaton->states.at[choice.transition->source];
  bool can_differ = state->count > 1 && (state->is_counted || can_test_refuse(f));
  XY_RESERVE(f->pool, f->is_feasible, state->count);
  for (uint32_t i = 0; can_differ && i < state->count; i++) {
    const xy_transition *other = &choice.automaton->transitions.at[state->first + i];
    bool *is_feasible = &f->is_feasible.at[i];
    /* A generator is told its root, so no other is worth a test. */
    bool is_root = choice.automaton->type == f->walk.constraints->schema->document;
    *is_feasible =
        other == choice.transition || xy_counters_allow(choice.automaton, other, counters);
    if (other != choice.transition && f->walk.is_testing && !is_root &&
        !xy_walk_allows(&f->walk, other, is_feasible, error))
      return false;
    choice.is_feasible = *is_feasible ? choice.is_feasible : f->is_feasible.at;
  }
  f->options.on_choice(f->options.self, &choice);
  return true;
}

static bool report_breadth_first(choice_finder *f, xy_error *error) {
  XY_EACH (steps, f->levels) {
    XY_EACH (step, *steps) {
      const xy_frame *frame = xy_walk_frame(&f->walk);
      xy_choice choice = {frame->automaton, step->transition, NULL, step->line, step->number};
      if (!report(f, choice, frame->counters, error) ||
          !xy_walk_take(&f->walk, step->transition, 0, 0, error))
        return false;
    }
  }
  return true;
}

static bool report_mark(choice_finder *f, const marked_leaf *leaf, xy_error *error) {
  bool is_possible[2];
  if (!xy_marks_options(&f->marks, &f->walk, f->options.annotating == XY_OFFLINE, leaf->class,
                        leaf->group, is_possible, error))
    return false;
  if (is_possible[XY_NEW_VALUE] && is_possible[XY_OLD_VALUE])
    f->options.on_mark(f->options.self, leaf->step, leaf->mark, leaf->line);
  xy_marks_add(&f->marks, &f->walk, leaf->group, leaf->mark);
  return true;
}

/* Follows a step that the walk has just taken. */
static bool follow_marks(choice_finder *f, const xy_step *step, xy_error *error) {
  xy_constraints *c = f->walk.constraints;
  xy_step_id id = {step->automaton->type, xy_transition_number(step->automaton, step->transition)};
  f->opening = step->transition->kind == XY_ELEMENT ? id : f->opening;
  for (uint32_t i = 0; xy_is_last_step(step) && i < f->leaves.count; i++)
    if (!report_mark(f, &f->leaves.at[i], error))
      return false;
  if (!xy_is_leaf(step->transition))
    return true;
  xy_leaf_id own = {id.type, step->transition->leaf};
  marked_leaf leaf = {xy_is_simple_text(&c->schema->types.at[own.type], own.leaf) ? f->opening : id,
                      c->places.at[xy_walk_frame(&f->walk)->place].classes[own.leaf],
                      .line = step->line};
  leaf.group = xy_group_of(c, leaf.class, own);
  f->key.length = 0;
  xy_put(&f->key, XY_KEY(leaf.group));
  xy_put(&f->key, step->value);
  bool is_new;
  xy_table_add(&f->values, xy_buffer_text(&f->key), &is_new);
  leaf.mark = is_new ? XY_NEW_VALUE : XY_OLD_VALUE;
  if (f->options.annotating == XY_ONLINE)
    return report_mark(f, &leaf, error);
  XY_PUSH(f->pool, f->leaves, leaf);
  return true;
}

static bool take(void *self, xy_step *step, xy_error *error) {
  choice_finder *f = self;
  if (XY_UNLIKELY(step->depth == 0 && step->transition->kind == XY_ELEMENT)) {
    XY_EACH (steps, f->levels)
      steps->count = 0;
    xy_marks_clear(&f->marks);
    xy_table_clear(&f->values);
    f->leaves.count = 0;
    f->steps = 0;
    if (!xy_walk_start(&f->walk, 0, error))
      return false;
  }
  xy_choice choice = {step->automaton, step->transition, NULL, step->line, f->steps++};
  /* A walk cannot follow an element whose xsi:type has no transition of its own (trace/trace.h),
   * so from there on only the counters restrict a choice. */
  if (XY_UNLIKELY(step->is_astray)) {
    f->walk.is_testing = false;
    return report(f, choice, step->counters, error);
  }
  if (f->walk.order == XY_BREADTH_FIRST) {
    XY_COVER(f->pool, f->levels, step->depth);
    XY_PUSH(f->pool, f->levels.at[step->depth],
            (held_step){step->transition, step->line, choice.number});
    return !xy_is_last_step(step) || report_breadth_first(f, error);
  }
  bool is_walking = f->walk.is_testing || f->options.annotating;
  if (!is_walking && f->options.needs_only_tests)
    *step->unwanted = ~0U;
  return report(f, choice, step->counters, error) &&
         (!is_walking || xy_walk_take(&f->walk, step->transition, 0, 0, error)) &&
         (!f->options.annotating || follow_marks(f, step, error));
}

xy_sink xy_feasible_sink(xy_pool *pool, const xy_feasible_options *options) {
  choice_finder *f = XY_NEW(pool, choice_finder, 1);
  *f = (choice_finder){pool, .options = *options,
                       .marks = {pool, .constraints = options->constraints},
                       .values = xy_table_in(pool), .key = {.pool = pool}};
  f->walk = (xy_walk){
      pool,         options->constraints,  options->test ? options->order : XY_DOCUMENT_ORDER,
      XY_NO_LIMITS, .test = options->test, .is_annotating = options->annotating == XY_ONLINE};
  return (xy_sink){take, .self = f};
}
