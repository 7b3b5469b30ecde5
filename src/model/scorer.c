#include "model/scorer.h"

#include <math.h>

typedef XY_VECTOR(xy_context) contexts;

struct xy_scorer {
  xy_pool *pool;
  const xy_model *model;
  xy_fit *fit;
  double smoothing;
  bool has_veto;
  bool is_holding;  /* breadth first, choices are reported only at the document's end */
  contexts open;    /* by depth */
  contexts waiting; /* of the steps whose choices are yet to be reported */
  xy_score score;
  XY_VECTOR(double) shares;
};

static void weigh(xy_score *score, double probability, int line) {
  score->log2_likelihood += log2(probability);
  if (probability == 0 && score->impossible_line == 0)
    score->impossible_line = line;
}

/* Keeps the context of each open element. An xsi:type that has no transition of its own
 * (trace/trace.h) has a chance only through smoothing. */
static bool follow_context(void *self, xy_step *step, xy_error *error) {
  (void)error;
  xy_scorer *s = self;
  const xy_transition *transition = step->transition;
  XY_COVER(s->pool, s->open, step->depth + 1);
  if (step->depth == 0 && transition->kind == XY_ELEMENT) {
    s->score = (xy_score){.rarest.probability = 1};
    s->open.at[0] = xy_context_under(XY_NONE);
    s->waiting.count = 0;
  }
  s->score.skeleton =
      xy_mix(s->score.skeleton,
             (uint64_t)step->child << 32 | xy_transition_number(step->automaton, transition));
  s->waiting.count = s->is_holding ? s->waiting.count : 0;
  XY_PUSH(s->pool, s->waiting, s->open.at[step->depth]);
  s->open.at[step->depth] = xy_context_after(s->open.at[step->depth], step->automaton, transition);
  if (transition->kind != XY_ELEMENT)
    return true;
  const xy_schema *schema = s->model->schema;
  s->open.at[step->depth + 1] =
      xy_context_under(step->depth ? schema->types.at[step->automaton->type].label : XY_NONE);
  s->score.elements++;
  if (step->child != transition->child)
    weigh(&s->score,
          s->smoothing / (s->smoothing + (double)s->model->elements + 1) / schema->types.count,
          step->line);
  return true;
}

static bool weigh_choice(void *self, const xy_choice *choice, xy_error *error) {
  xy_scorer *s = self;
  const xy_state *state = &choice->automaton->states.at[choice->transition->source];
  uint32_t taken = xy_transition_number(choice->automaton, choice->transition) - state->first;
  /* With a schema and no corpus, the root is given and not chosen. */
  bool is_given = state->count == 1 || (choice->automaton->type == s->model->schema->document &&
                                        s->model->documents == 0);
  if (is_given && !s->has_veto && !choice->is_beyond_limits)
    return true;
  XY_RESERVE(s->pool, s->shares, state->count);
  for (uint32_t i = 0; is_given && i < state->count; i++)
    s->shares.at[i] = i == taken;
  if (!is_given)
    xy_fit_shares(s->fit, choice->automaton, choice->transition->source,
                  &s->waiting.at[s->is_holding ? choice->number : 0], choice->is_feasible,
                  s->shares.at);
  if (!xy_choice_ask_veto(choice, s->shares.at, error))
    return false;
  double probability = choice->is_beyond_limits ? 0 : s->shares.at[taken];
  weigh(&s->score, probability, choice->line);
  if (probability < s->score.rarest.probability)
    s->score.rarest = (__typeof__(s->score.rarest)){probability, choice->automaton->type,
                                                    choice->transition, choice->line};
  return true;
}

static void weigh_marks(void *self, const xy_read_marks *marks) {
  xy_scorer *s = self;
  s->score.marks = marks;
  XY_EACH (own, marks->leaves) {
    if (!xy_can_be_either(&own->leaf))
      continue;
    double chance = xy_model_chance_of_new(s->model, own->leaf.step, s->smoothing);
    s->score.log2_marks += log2(own->mark == XY_NEW_VALUE ? chance : 1 - chance);
    if (isinf(s->score.log2_marks) && s->score.impossible_mark_line == 0)
      s->score.impossible_mark_line = own->line;
  }
}

xy_scorer *xy_scorer_new(xy_pool *pool, const xy_model *model, xy_reader *reader,
                         const xy_assumed_generator *generator, xy_fit_options options) {
  xy_scorer *s = XY_NEW(pool, xy_scorer, 1);
  *s = (xy_scorer){pool,
                   model,
                   xy_fit_new(pool, model, options),
                   options.smoothing,
                   generator->veto.weigh != NULL,
                   .is_holding = xy_holds_choices(generator)};
  xy_reader_add_sink(reader, (xy_sink){follow_context, .self = s});
  xy_reader_add_sink(reader,
                     xy_feasible_sink(pool, generator,
                                      (xy_choice_listener){weigh_choice, weigh_marks, .self = s}));
  return s;
}

const xy_score *xy_scorer_score(const xy_scorer *scorer) {
  return &scorer->score;
}
