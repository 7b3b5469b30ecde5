#include "model/split.h"

#include <math.h>

#include "base/limits.h"

bool xy_answer(xy_question question, const xy_context *context) {
  switch (question.subject) {
  case XY_IS_UNDER:
    return context->parent == question.value;
  case XY_IS_AFTER:
    return context->last == question.value;
  case XY_WAS_AFTER:
    return context->previous == question.value;
  case XY_RUNS_TO:
    return context->run >= question.value;
  case XY_IS_PAST:
    return context->position >= question.value;
  case XY_HAS_CHILD:
    return context->children >> question.value & 1;
  default:
    return context->leaves >> question.value & 1;
  }
}

xy_context xy_context_within(xy_context context, const xy_interest *interest) {
  return (xy_context){context.children & interest->children,
                      context.leaves & interest->leaves,
                      interest->has_parent ? context.parent : XY_NONE,
                      interest->has_last ? context.last : XY_NONE,
                      interest->has_previous ? context.previous : XY_NONE,
                      XY_MIN(context.run, interest->run),
                      XY_MIN(context.position, interest->position)};
}

/* The best question for a branch that has none yet, and the code length that it saves. */
typedef struct {
  uint32_t branch;
  xy_question question;
  double gain;
} offer;

/* What the contexts of a state can hold, which bounds how many a generator could meet. */
typedef struct {
  uint64_t children, leaves;
  uint32_t parents, lasts, pairs, run, position;
} variety;

typedef struct {
  xy_pool *pool, *scratch;
  const xy_automaton *automaton;
  xy_splits *splits;
  double *shares;      /* for each transition, of its state's steps */
  double *counts[2];   /* for each transition of the state in hand, by the answer */
  xy_indices outcomes; /* those that the branch in hand has seen */
  xy_indices *sources; /* for each state, the states that lead to it */
  variety *varieties;
  xy_table questions;
  XY_VECTOR(offer) offers;
} splitter;

static double log_gamma(double x) {
  int sign;
  return lgamma_r(x, &sign);
}

/* The code length of the counts in nats, under a Dirichlet prior of weight 1 centred on the
 * state's overall shares. */
static double code_length(const splitter *s, const double *shares, const double *counts) {
  double total = 0, length = 0;
  XY_EACH (index, s->outcomes) {
    total += counts[*index];
    if (counts[*index] > 0)
      length += log_gamma(shares[*index]) - log_gamma(counts[*index] + shares[*index]);
  }
  return length + log_gamma(total + 1);
}

/* With no question, all of the evidence is on the side of "no". */
static double split_length(splitter *s, const xy_branch *branch, const xy_question *question) {
  const double *shares = s->shares + s->automaton->states.at[branch->state].first;
  XY_EACH (index, s->outcomes)
    s->counts[0][*index] = s->counts[1][*index] = 0;
  for (const xy_evidence *e = branch->evidence; e < branch->evidence + branch->evidence_count; e++)
    s->counts[question && xy_answer(*question, &e->context)][e->index] += e->count;
  return code_length(s, shares, s->counts[0]) + code_length(s, shares, s->counts[1]);
}

static void ask(splitter *s, xy_subject subject, uint32_t value) {
  xy_question question = {subject, value};
  xy_table_add(&s->questions, XY_KEY(question), NULL);
}

/* Lists the questions about those parts of the context that vary within the branch. */
static void list_questions(splitter *s, const xy_branch *branch) {
  xy_table_clear(&s->questions);
  s->outcomes.count = 0;
  const xy_context *first = &branch->evidence->context;
  uint64_t children = 0, leaves = 0;
  for (const xy_evidence *e = branch->evidence; e < branch->evidence + branch->evidence_count;
       e++) {
    const xy_context *own = &e->context;
    uint32_t values[][2] = {{own->parent, first->parent},
                            {own->last, first->last},
                            {own->previous, first->previous},
                            {own->run, first->run},
                            {own->position, first->position}};
    for (xy_subject subject = XY_IS_UNDER; subject <= XY_IS_PAST; subject++)
      for (unsigned i = 0; i < 2 && values[subject][0] != values[subject][1]; i++)
        ask(s, subject, values[subject][i]);
    children |= own->children ^ first->children;
    leaves |= own->leaves ^ first->leaves;
    XY_PUSH(s->scratch, s->outcomes, e->index);
  }
  for (uint32_t bit = 0; bit < 64; bit++) {
    if (children >> bit & 1)
      ask(s, XY_HAS_CHILD, bit);
    if (leaves >> bit & 1)
      ask(s, XY_HAS_LEAF, bit);
  }
  xy_indices_normalize(&s->outcomes);
}

static void make_offer(splitter *s, uint32_t number) {
  xy_branch *branch = &s->splits->branches.at[number];
  if (branch->evidence_count == 0)
    return;
  list_questions(s, branch);
  uint32_t count = s->outcomes.count > 1 ? xy_table_count(&s->questions) : 0;
  double worth = split_length(s, branch, NULL) - log(2.0 * XY_MAX(count, 1));
  XY_EACH (index, s->outcomes) {
    XY_PUSH(s->pool, branch->tallies, (xy_split_outcome){*index, s->counts[0][*index]});
    branch->total += s->counts[0][*index];
  }
  offer best = {.branch = number};
  for (uint32_t i = 0; i < count; i++) {
    xy_question question;
    memcpy(&question, xy_table_key(&s->questions, i).at, sizeof question);
    /* The margin keeps rounding from choosing among questions that divide the evidence alike. */
    double gain = worth - split_length(s, branch, &question);
    if (gain > best.gain + 1e-6)
      best = (offer){number, question, gain};
  }
  if (best.gain > 0)
    XY_PUSH(s->scratch, s->offers, best);
}

static bool widen(xy_interest *interest, xy_question question) {
  xy_interest old = *interest;
  xy_subject subject = question.subject;
  interest->has_parent |= subject == XY_IS_UNDER;
  interest->has_previous |= subject == XY_WAS_AFTER;
  interest->has_last |= subject == XY_IS_AFTER || subject == XY_WAS_AFTER || subject == XY_RUNS_TO;
  interest->run = (uint16_t)XY_MAX(interest->run, subject == XY_RUNS_TO ? question.value : 0);
  interest->position =
      (uint16_t)XY_MAX(interest->position, subject == XY_IS_PAST ? question.value : 0);
  interest->children |= subject == XY_HAS_CHILD ? (uint64_t)1 << question.value : 0;
  interest->leaves |= subject == XY_HAS_LEAF ? (uint64_t)1 << question.value : 0;
  return old.has_parent != interest->has_parent || old.has_last != interest->has_last ||
         old.has_previous != interest->has_previous || old.run != interest->run ||
         old.position != interest->position || old.children != interest->children ||
         old.leaves != interest->leaves;
}

/* Every state from which this one can be reached must remember the answer. */
static void spread(const splitter *s, xy_interest *interests, uint32_t state,
                   xy_question question) {
  xy_indices pending = {0};
  for (XY_PUSH(s->scratch, pending, state); pending.count > 0;) {
    state = pending.at[--pending.count];
    if (widen(&interests[state], question))
      XY_EACH (source, s->sources[state])
        XY_PUSH(s->scratch, pending, *source);
  }
  xy_release(pending.at);
}

static double most_edges(const splitter *s, const xy_interest *interests) {
  double edges = 0;
  for (uint32_t state = 0; state < s->automaton->states.count; state++) {
    const xy_interest *asked = &interests[state];
    const variety *held = &s->varieties[state];
    int bits = __builtin_popcountll(asked->children & held->children) +
               __builtin_popcountll(asked->leaves & held->leaves);
    double labels = asked->has_previous ? held->pairs : asked->has_last ? held->lasts : 1;
    double counts = XY_MAX(XY_MIN(asked->run, 2 * held->run), 1) *
                    XY_MAX(XY_MIN(asked->position, 2 * held->position), 1);
    edges += ldexp(labels * counts * (asked->has_parent ? held->parents : 1), bits) *
             s->automaton->states.at[state].count;
  }
  return edges;
}

static bool can_afford(splitter *s, const offer *o) {
  xy_splits *splits = s->splits;
  uint32_t count = s->automaton->states.count;
  xy_interest *wider = xy_copy(s->pool, splits->interests, count, sizeof *wider);
  spread(s, wider, splits->branches.at[o->branch].state, o->question);
  bool is_affordable = most_edges(s, wider) <= XY_MAX_SPLIT_EDGES;
  xy_release(is_affordable ? splits->interests : wider);
  splits->interests = is_affordable ? wider : splits->interests;
  return is_affordable;
}

static void split(splitter *s, const offer *o) {
  xy_splits *splits = s->splits;
  xy_branch *branch = &splits->branches.at[o->branch];
  xy_branch no = {.state = branch->state, .evidence = branch->evidence}, yes = no;
  for (xy_evidence *e = branch->evidence; e < branch->evidence + branch->evidence_count; e++) {
    if (xy_answer(o->question, &e->context))
      continue;
    xy_evidence moved = *e;
    *e = no.evidence[no.evidence_count];
    no.evidence[no.evidence_count++] = moved;
  }
  yes.evidence += no.evidence_count;
  yes.evidence_count = branch->evidence_count - no.evidence_count;
  branch->question = o->question;
  branch->no = splits->branches.count;
  XY_PUSH(s->pool, splits->branches, no);
  XY_PUSH(s->pool, splits->branches, yes);
  make_offer(s, splits->branches.count - 2);
  make_offer(s, splits->branches.count - 1);
}

/* The best offers first, since there may not be room for all. */
static void grow(splitter *s) {
  for (uint32_t state = 0; state < s->automaton->states.count; state++)
    make_offer(s, state);
  while (s->offers.count > 0) {
    offer *best = s->offers.at;
    XY_EACH (other, s->offers)
      best = other->gain > best->gain + 1e-6 ? other : best;
    offer taken = *best;
    *best = s->offers.at[--s->offers.count];
    if (can_afford(s, &taken))
      split(s, &taken);
  }
}

static uint32_t count_new(xy_table *seen, uint32_t kind, uint32_t a, uint32_t b) {
  uint32_t key[] = {kind, a, b};
  bool is_new;
  xy_table_add(seen, XY_KEY(key), &is_new);
  return is_new;
}

static void survey(splitter *s, xy_branch *root) {
  variety *held = &s->varieties[root->state];
  xy_table_clear(&s->questions);
  for (const xy_evidence *e = root->evidence; e < root->evidence + root->evidence_count; e++) {
    held->children |= e->context.children ^ root->evidence->context.children;
    held->leaves |= e->context.leaves ^ root->evidence->context.leaves;
    held->parents += count_new(&s->questions, 0, e->context.parent, 0);
    held->lasts += count_new(&s->questions, 1, e->context.last, 0);
    held->pairs += count_new(&s->questions, 2, e->context.last, e->context.previous);
    held->run = XY_MAX(held->run, e->context.run);
    held->position = XY_MAX(held->position, e->context.position);
  }
}

static void plant_roots(splitter *s, const xy_model *model, const xy_indices *steps) {
  const xy_automaton *automaton = s->automaton;
  xy_evidence *all = XY_NEW(s->pool, xy_evidence, steps->count), *next = all;
  for (uint32_t i = 0; i < steps->count; i++) {
    xy_counted_step counted = xy_counted_step_at(model, steps->at[i]);
    all[i] = (xy_evidence){counted.context, counted.step.transition,
                           (double)model->steps.counts.at[steps->at[i]]};
    s->shares[counted.step.transition] += all[i].count;
  }
  for (uint32_t number = 0; number < automaton->states.count; number++) {
    const xy_state *state = &automaton->states.at[number];
    xy_branch root = {.state = number, .evidence = next};
    double total = 0;
    for (; next < all + steps->count && next->index < state->first + state->count; next++) {
      next->index -= state->first;
      total += next->count;
      root.evidence_count++;
    }
    for (uint32_t i = 0; total > 0 && i < state->count; i++)
      s->shares[state->first + i] /= total;
    survey(s, &root);
    XY_PUSH(s->pool, s->splits->branches, root);
  }
}

xy_splits *xy_splits_new(xy_pool *pool, const xy_model *model, const xy_automaton *automaton,
                         const xy_indices *steps) {
  xy_pool *scratch = xy_pool_new(pool);
  uint32_t states = automaton->states.count, transitions = automaton->transitions.count;
  splitter s = {pool,
                scratch,
                automaton,
                XY_NEW(pool, xy_splits, 1),
                XY_NEW(scratch, double, transitions),
                {XY_NEW(scratch, double, transitions), XY_NEW(scratch, double, transitions)},
                .sources = XY_NEW(scratch, xy_indices, states),
                .varieties = XY_NEW(scratch, variety, states),
                .questions = xy_table_in(scratch)};
  s.splits->interests = XY_NEW(pool, xy_interest, states);
  XY_EACH (transition, automaton->transitions) {
    xy_indices *sources = transition->kind == XY_END ? NULL : &s.sources[transition->target];
    if (sources && (sources->count == 0 || XY_LAST(*sources) != transition->source))
      XY_PUSH(scratch, *sources, transition->source);
  }
  plant_roots(&s, model, steps);
  grow(&s);
  xy_pool_free(scratch);
  return s.splits;
}
