#include "constraint/check/feasible.h"

#include <stdlib.h>

typedef struct {
  const xy_transition *transition;
  int line;
  uint32_t value; /* of a leaf, if there are marks */
  uint64_t number;
} held_step;

typedef XY_VECTOR(held_step) level;

struct xy_choice_finder {
  xy_pool *pool;
  xy_assumed_generator generator;
  xy_choice_listener listener;
  xy_walk walk;
  bool is_astray; /* the walk has been left behind: see `take` */
  uint64_t steps;
  XY_VECTOR(level) levels; /* breadth-first order is document order, sorted stably by depth */
  XY_VECTOR(bool) is_feasible;
  xy_options options;

  xy_marks marks;
  xy_read_marks read;
  uint32_t marked; /* how many of its leaves have had their turn */
  xy_table seen;   /* a group and a value */
};

static bool follows_paths(const xy_choice_finder *f) {
  return f->generator.annotating || f->generator.veto.weigh;
}

/* An element that can reach no counted leaf leaves the test's answer as it is. */
static bool can_walk_refuse(const xy_choice_finder *f) {
  if (f->is_astray || !f->walk.is_testing)
    return !f->is_astray && xy_is_limited(f->walk.limits);
  const xy_frame *frame = xy_walk_frame(&f->walk);
  return frame->outlook || frame->automaton->counters.count > 0 || f->generator.annotating ||
         xy_is_limited(f->walk.limits);
}

static bool test_limits(xy_choice_finder *f, xy_choice *choice, xy_error *error) {
  bool is_allowed = true;
  if (!f->is_astray && xy_is_limited(f->walk.limits) &&
      !xy_walk_allows(&f->walk, choice->transition, &is_allowed, error))
    return false;
  choice->is_beyond_limits = !is_allowed;
  if (!is_allowed) {
    f->walk.limits = XY_NO_LIMITS;
    f->walk.is_testing = false;
  }
  return true;
}

/* Reports a step with its feasible alternatives. `counters` are the element's before the step;
 * they alone decide when the walk can refuse nothing. */
static bool report(xy_choice_finder *f, xy_choice choice, const uint32_t *counters,
                   xy_error *error) {
  const xy_state *state = &choice.automaton->states.at[choice.transition->source];
  /* A generator is told its root, so no other is worth a test. */
  bool is_root = choice.automaton->type == f->walk.constraints->schema->document;
  if ((state->count > 1 || is_root) && !test_limits(f, &choice, error))
    return false;
  bool asks_walk = state->count > 1 && !is_root && can_walk_refuse(f);
  XY_RESERVE(f->pool, f->is_feasible, state->count);
  for (uint32_t i = 0; (asks_walk || state->is_counted) && i < state->count; i++) {
    const xy_transition *other = &choice.automaton->transitions.at[state->first + i];
    bool *is_feasible = &f->is_feasible.at[i];
    *is_feasible =
        other == choice.transition || xy_counters_allow(choice.automaton, other, counters);
    if (other != choice.transition && asks_walk &&
        !xy_walk_allows(&f->walk, other, is_feasible, error))
      return false;
    choice.is_feasible = *is_feasible ? choice.is_feasible : f->is_feasible.at;
  }
  choice.finder = f;
  return f->listener.on_choice(f->listener.self, &choice, error);
}

bool xy_choice_ask_veto(const xy_choice *choice, double *odds, xy_error *error) {
  xy_choice_finder *f = choice->finder;
  const xy_veto *veto = &f->generator.veto;
  if (!veto->weigh || f->is_astray)
    return true;
  const xy_state *state = &choice->automaton->states.at[choice->transition->source];
  const xy_transition *first = choice->automaton->transitions.at + state->first;
  bool is_root = choice->automaton->type == f->walk.constraints->schema->document;
  f->options.count = 0;
  for (uint32_t i = 0; i < state->count; i++)
    if (is_root ? odds[i] > 0 : !choice->is_feasible || choice->is_feasible[i])
      XY_PUSH(f->pool, f->options, (xy_option){first + i, .probability = odds[i]});
  if (f->options.count < (veto->sees_forced ? 1 : 2))
    return true;
  if (!xy_walk_price(&f->walk, &f->options, error) ||
      !veto->weigh(veto->self, &f->walk, &f->read.ancestry, &f->options, error))
    return false;
  XY_EACH (option, f->options)
    odds[option->transition - first] = option->probability;
  return true;
}

/* `is_whole` says that the walk has reached the document's end. */
static bool mark_leaves(xy_choice_finder *f, bool is_whole, xy_error *error) {
  for (; f->marked < f->read.leaves.count; f->marked++) {
    xy_read_leaf *own = &f->read.leaves.at[f->marked];
    uint32_t key[] = {own->leaf.group, own->value};
    bool is_new;
    xy_table_add(&f->seen, XY_KEY(key), &is_new);
    own->mark = is_new ? XY_NEW_VALUE : XY_OLD_VALUE;
    if (!xy_marks_options(&f->marks, &f->walk, is_whole, &own->leaf, error))
      return false;
    xy_marks_add(&f->marks, &f->walk, own->leaf.group, own->mark);
  }
  return true;
}

static bool finish_marks(xy_choice_finder *f, xy_error *error) {
  if (f->walk.order != f->generator.order && f->read.leaves.count > 0)
    qsort(f->read.leaves.at, f->read.leaves.count, sizeof(xy_read_leaf), xy_compare_markables);
  if (!mark_leaves(f, true, error))
    return false;
  f->listener.on_marks(f->listener.self, &f->read);
  return true;
}

static bool advance(xy_choice_finder *f, const held_step *step, xy_error *error) {
  const xy_frame *frame = xy_walk_frame(&f->walk);
  if (f->generator.annotating && xy_is_leaf(step->transition)) {
    xy_read_leaf own = {xy_markable_at(f->walk.constraints, &f->read.ancestry, frame->place,
                                       frame->automaton, step->transition),
                        .value = step->value, step->line};
    own.leaf.found = f->read.leaves.count;
    XY_PUSH(f->pool, f->read.leaves, own);
  }
  if (follows_paths(f))
    xy_ancestry_follow(&f->read.ancestry, frame->automaton, step->transition);
  bool marks_at_once = f->generator.annotating == XY_ONLINE && f->walk.order == f->generator.order;
  return xy_walk_take(&f->walk, step->transition, 0, 0, error) &&
         (!marks_at_once || mark_leaves(f, false, error));
}

static bool report_breadth_first(xy_choice_finder *f, xy_error *error) {
  XY_EACH (steps, f->levels) {
    XY_EACH (step, *steps) {
      const xy_frame *frame = xy_walk_frame(&f->walk);
      xy_choice choice = {frame->automaton, step->transition, .line = step->line, step->number};
      if (!report(f, choice, frame->counters, error) || !advance(f, step, error))
        return false;
    }
  }
  return true;
}

static bool start(xy_choice_finder *f, xy_error *error) {
  XY_EACH (steps, f->levels)
    steps->count = 0;
  xy_marks_clear(&f->marks);
  xy_table_clear(&f->read.values);
  xy_table_clear(&f->seen);
  xy_ancestry_start(&f->read.ancestry);
  f->read.leaves.count = f->marked = 0;
  f->steps = 0;
  f->is_astray = false;
  f->walk.limits = f->generator.limits;
  return xy_walk_start(&f->walk, 0, error);
}

static bool follow_step(xy_choice_finder *f, xy_step *step, xy_error *error) {
  held_step own = {step->transition, step->line, .number = f->steps++};
  xy_choice choice = {step->automaton, step->transition, .line = step->line, own.number};
  /* A walk cannot follow an element whose xsi:type has no transition of its own (trace/trace.h),
   * so from there on only the counters restrict a choice. */
  f->is_astray = step->is_astray;
  if (XY_UNLIKELY(f->is_astray))
    return report(f, choice, step->counters, error);
  if (f->generator.annotating && xy_is_leaf(step->transition))
    own.value = xy_table_add(&f->read.values, step->value, NULL);
  if (f->walk.order == XY_BREADTH_FIRST) {
    XY_COVER(f->pool, f->levels, step->depth);
    XY_PUSH(f->pool, f->levels.at[step->depth], own);
    return !xy_is_last_step(step) || report_breadth_first(f, error);
  }
  bool is_walking = f->walk.is_testing || follows_paths(f) || xy_is_limited(f->walk.limits);
  if (!is_walking && f->listener.needs_only_tests)
    *step->unwanted = ~0U;
  return report(f, choice, step->counters, error) && (!is_walking || advance(f, &own, error));
}

static bool take(void *self, xy_step *step, xy_error *error) {
  xy_choice_finder *f = self;
  if (XY_UNLIKELY(step->depth == 0 && step->transition->kind == XY_ELEMENT) && !start(f, error))
    return false;
  return follow_step(f, step, error) &&
         (!f->generator.annotating || !xy_is_last_step(step) || finish_marks(f, error));
}

xy_sink xy_feasible_sink(xy_pool *pool, const xy_assumed_generator *generator,
                         xy_choice_listener listener) {
  xy_constraints *constraints = generator->constraints;
  xy_order order = xy_holds_choices(generator) ? XY_BREADTH_FIRST : XY_DOCUMENT_ORDER;
  xy_choice_finder *f = XY_NEW(pool, xy_choice_finder, 1);
  *f = (xy_choice_finder){
      pool,
      *generator,
      listener,
      {pool, constraints, order, .is_annotating = generator->annotating == XY_ONLINE},
      .marks = {pool, .constraints = constraints},
      .read = {.values = xy_table_in(pool), .ancestry = {pool, .order = order}},
      .seen = xy_table_in(pool)};
  if (generator->is_tested && constraints->bounds.count > 0)
    f->walk.test = xy_continuation_new(pool, constraints);
  return (xy_sink){take, .self = f};
}
