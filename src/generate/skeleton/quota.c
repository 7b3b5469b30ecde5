/* Which transitions an element may take, given the counts that it has still to meet. */
#include "generate/skeleton/quota.h"

#include <math.h>

enum { DRAWS = 64, MOST_REMEMBERED = 1 << 17 };

static bool is_open(const xy_share *own) {
  return own->rule->most == XY_INFINITE;
}

static void set_position(xy_quota *q, uint32_t state, const uint32_t *counters,
                         const uint64_t *left) {
  q->position.count = 0;
  XY_PUSH(q->pool, q->position, state);
  for (uint32_t i = 0; i < q->automaton->counters.count; i++) {
    const xy_counter *counter = &q->automaton->counters.at[i];
    uint32_t value = counters ? counters[i] : 0;
    XY_PUSH(q->pool, q->position,
            counter->max == XY_UNBOUNDED ? XY_MIN(value, XY_MAX(counter->min, 1)) : value);
  }
  for (uint32_t i = 0; i < q->shares.count; i++)
    XY_PUSH(q->pool, q->position,
            (uint32_t)(left[i] > q->large ? q->large + (left[i] - q->large) % XY_QUOTA_PERIOD
                                          : left[i]));
}

/* Sets `next` to the position after a transition. False if that plainly leads nowhere. */
static bool advance(xy_quota *q, const xy_indices *from, const xy_transition *transition) {
  const xy_automaton *automaton = q->automaton;
  if (!xy_counters_allow(automaton, transition, from->at + 1))
    return false;
  q->next.count = 0;
  XY_EACH (part, *from)
    XY_PUSH(q->pool, q->next, *part);
  uint32_t *counters = q->next.at + 1, *left = counters + automaton->counters.count;
  uint32_t own = q->share_of[xy_transition_number(automaton, transition)];
  if (own != XY_NONE && left[own] == 0 && !is_open(&q->shares.at[own]))
    return false;
  if (own != XY_NONE && left[own] > 0)
    left[own]--;
  q->next.at[0] = transition->target;
  xy_counters_update(automaton, transition, counters);
  for (uint32_t i = 0; i < automaton->counters.count; i++)
    if (automaton->counters.at[i].max == XY_UNBOUNDED)
      counters[i] = XY_MIN(counters[i], XY_MAX(automaton->counters.at[i].min, 1));
  uint32_t ahead = transition->kind == XY_END ? 0 : q->ahead[transition->target];
  for (uint32_t i = 0; i < q->shares.count; i++)
    if (left[i] > 0 && !(ahead >> i & 1))
      return false;
  return true;
}

static void note_next(xy_quota *q) {
  bool is_new;
  uint32_t number = xy_table_add(&q->searched, XY_KEY_OF(q->next), &is_new);
  if (is_new)
    XY_PUSH(q->pool, q->pending, number);
}

/* Can an element end from `next`? A depth-first search, which tries first the transitions that use
 * up a count, and then those that stand last. If it grows too long, the answer is yes. */
static bool can_end(xy_quota *q) {
  xy_indices from = {0};
  xy_table_clear(&q->searched);
  q->pending.count = 0;
  note_next(q);
  bool is_found = false;
  while (!is_found && q->pending.count > 0) {
    xy_table_indices(&q->searched, q->pending.at[--q->pending.count], q->pool, &from);
    is_found = from.at[0] == XY_NONE || xy_table_count(&q->searched) > XY_MOST_SEARCHED;
    xy_state state = is_found ? (xy_state){0} : q->automaton->states.at[from.at[0]];
    for (unsigned counts = 0; counts < 2; counts++)
      for (uint32_t i = state.first; i < state.first + state.count; i++)
        if ((q->share_of[i] != XY_NONE) == counts &&
            advance(q, &from, &q->automaton->transitions.at[i]))
          note_next(q);
  }
  xy_release(from.at);
  return is_found;
}

/* For each transition from `position`. */
static const bool *find_allowed(xy_quota *q) {
  if (xy_table_count(&q->known) > MOST_REMEMBERED) {
    xy_table_clear(&q->known);
    q->runs.count = q->is_allowed.count = 0;
  }
  bool is_new;
  uint32_t number = xy_table_add(&q->known, XY_KEY_OF(q->position), &is_new);
  if (is_new) {
    xy_state state = q->automaton->states.at[q->position.at[0]];
    XY_PUSH(q->pool, q->runs, q->is_allowed.count);
    for (uint32_t i = state.first; i < state.first + state.count; i++) {
      bool is_allowed = advance(q, &q->position, &q->automaton->transitions.at[i]) && can_end(q);
      XY_PUSH(q->pool, q->is_allowed, is_allowed);
    }
  }
  return q->is_allowed.at + q->runs.at[number];
}

static uint64_t draw_count(const xy_share *own, xy_rng *rng) {
  const xy_occurrence *rule = own->rule;
  if (rule->counts.count > 0)
    return rule->counts.at[xy_random_weighted(rng, rule->weights.at, rule->weights.count)];
  return own->least + (is_open(own) || own->least == own->most
                           ? 0
                           : xy_random_below(rng, own->most - own->least + 1));
}

bool xy_quota_try(xy_quota *q, uint64_t *left, xy_rng *rng) {
  bool fits = true;
  for (uint32_t i = 0; i < q->shares.count; i++) {
    left[i] = draw_count(&q->shares.at[i], rng);
    fits &= left[i] >= q->shares.at[i].least && left[i] <= q->shares.at[i].most;
  }
  set_position(q, 0, NULL, left);
  return fits && memchr(find_allowed(q), true, q->automaton->states.at[0].count);
}

void xy_quota_draw(xy_quota *q, uint64_t *left, xy_rng *rng) {
  if (q->forbidden)
    return;
  for (unsigned i = 0; i < DRAWS; i++)
    if (xy_quota_try(q, left, rng))
      return;
  memcpy(left, q->witness, q->shares.count * sizeof *left);
}

bool xy_quota_binds(const xy_quota *q, uint32_t state) {
  return q->forbidden || (state != XY_NONE && q->ahead[state]);
}

bool xy_quota_caps(const xy_quota *q, uint32_t transition) {
  return !q->forbidden && q->share_of[transition] != XY_NONE &&
         !is_open(&q->shares.at[q->share_of[transition]]);
}

/* Each child in turn comes as often as the corpus's elements have one. */
void xy_quota_guess_weights(const xy_quota *q, uint32_t number, double *weights) {
  xy_state state = q->automaton->states.at[number];
  if (!q->presence || q->presence[state.first] < 0)
    return;
  double rest = 1;
  for (uint32_t i = 0; i < state.count; i++)
    rest *= 1 - q->presence[state.first + i];
  for (uint32_t i = 0; rest < 1 && i < state.count; i++) {
    weights[i] = q->presence[state.first + i] / (1 - rest);
    for (uint32_t earlier = 0; earlier < i && weights[i] > 0; earlier++)
      weights[i] *= 1 - q->presence[state.first + earlier];
  }
}

/* The odds of a transition that would pass over a wanted child go to that child, and those of a
 * child that is no longer wanted go to the transitions after it. So an optional part that stands
 * before either is about as likely as it was. */
void xy_quota_weigh(xy_quota *q, const uint64_t *left, uint32_t number, const uint32_t *counters,
                    double *odds) {
  if (q->forbidden)
    return;
  set_position(q, number, counters, left);
  const bool *is_allowed = find_allowed(q);
  xy_state state = q->automaton->states.at[number];
  const uint32_t *share_of = q->share_of + state.first;
  uint32_t wanted = XY_NONE, last = XY_NONE, first_spent = state.count;
  double skipping = 0, spent = 0, later = 0;
  bool may_loop = false;
  for (uint32_t i = 0; i < state.count; i++) {
    bool is_spent = !is_allowed[i] && share_of[i] != XY_NONE && left[share_of[i]] == 0;
    wanted = is_allowed[i] && share_of[i] != XY_NONE && left[share_of[i]] > 0 ? i : wanted;
    last = is_allowed[i] ? i : last;
    may_loop |= is_allowed[i] && q->automaton->transitions.at[state.first + i].target <= number;
    first_spent = is_spent ? XY_MIN(first_spent, i) : first_spent;
    *(is_spent ? &spent : &skipping) += is_allowed[i] ? 0 : odds[i];
    later += is_allowed[i] && i > first_spent ? odds[i] : 0;
  }
  /* The corpus may lack the way to a wanted child, and the model would then loop for ever. */
  double least = may_loop && wanted == XY_NONE ? skipping / state.count : 0;
  for (uint32_t i = 0; i < state.count; i++)
    odds[i] = is_allowed[i] ? fmax(odds[i] + (i > first_spent ? odds[i] / later * spent : 0), least)
                            : XY_FORBIDDEN_ODDS;
  if (wanted != XY_NONE || (last != XY_NONE && !may_loop))
    odds[wanted != XY_NONE ? wanted : last] += skipping;
}

const xy_occurrence *xy_quota_take(const xy_quota *q, uint64_t *left,
                                   const xy_transition *transition) {
  if (q->forbidden)
    return q->forbidden;
  uint32_t own = q->share_of[xy_transition_number(q->automaton, transition)];
  if (own != XY_NONE && left[own] == 0 && !is_open(&q->shares.at[own]))
    return q->shares.at[own].rule;
  if (own != XY_NONE && left[own] > 0)
    left[own]--;
  for (uint32_t i = 0; !xy_quota_binds(q, transition->target) && i < q->shares.count; i++)
    if (left[i] > 0)
      return q->shares.at[i].rule;
  return NULL;
}

const xy_occurrence *xy_quota_check(const xy_quota *q, uint64_t *taken,
                                    const xy_transition *transition) {
  if (q->forbidden)
    return q->forbidden;
  uint32_t own = q->share_of[xy_transition_number(q->automaton, transition)];
  if (own != XY_NONE)
    taken[own]++;
  for (uint32_t i = 0; transition->kind == XY_END && i < q->shares.count; i++) {
    const xy_occurrence *rule = q->shares.at[i].rule;
    bool is_listed = rule->counts.count == 0;
    XY_EACH (count, rule->counts)
      is_listed |= *count == taken[i];
    if (!is_listed || taken[i] < rule->least || taken[i] > rule->most)
      return rule;
  }
  return NULL;
}
