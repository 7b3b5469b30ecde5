#include "generate/skeleton/stretch.h"

enum { REHEARSED_LAPS = 4 };

/* Odds are scaled, never zeroed, since a counter or a constraint may refuse what is wanted. */
static const double wanted = 1e-30, unwanted = 1e-100;

static const xy_loops *loops_at(xy_chain *chain, uint32_t node) {
  return xy_repeats_loops(chain->spine, xy_type_at(chain, node)->automaton,
                          xy_site_of(chain, node)->rule_state);
}

static bool exits_loop(const xy_loops *loops, const xy_transition *transition) {
  return transition->kind == XY_END ||
         loops->loops[transition->target] != loops->loops[transition->source];
}

void xy_stretch_bias(xy_stretch *s, xy_chain *chain, uint32_t node, uint64_t elements, xy_rng *rng,
                     double *odds) {
  const xy_automaton *automaton = xy_type_at(chain, node)->automaton;
  const xy_state *state = &automaton->states.at[chain->spots.at[node].state];
  const xy_loops *loops = loops_at(chain, node);
  uint32_t loop = loops->loops[chain->spots.at[node].state];
  if (loop == XY_NONE)
    return;
  if (!s->is_in_loop)
    *s = (xy_stretch){s->factor, true,     s->is_rehearsal, true,
                      *rng,      elements, s->stretched,    s->mass + loops->masses[loop]};
  /* What one loop overshoots or falls short by, the next makes up for. */
  double done = (double)(elements - s->entered), lap = loops->laps[loop];
  bool stays = s->is_rehearsal ? done < REHEARSED_LAPS * lap
                               : (double)s->stretched + done + lap / 2 < s->factor * s->mass;
  bool can_leave = false;
  for (uint32_t i = 0; i < state->count; i++) {
    bool is_exit = exits_loop(loops, &automaton->transitions.at[state->first + i]);
    bool is_wanted = stays ? loops->extends_loop[state->first + i] : is_exit;
    odds[i] = is_wanted ? odds[i] + wanted : odds[i] * (is_exit == stays ? unwanted : 1);
    can_leave |= is_exit;
  }
  *rng = !stays && can_leave ? s->spine_rng : (xy_rng){xy_mix(rng->state, elements - s->entered)};
}

void xy_stretch_follow(xy_stretch *s, xy_chain *chain, uint32_t edge, uint64_t elements,
                       xy_rng *rng) {
  const xy_edge_origin *origin = &chain->origins.at[edge];
  if (!s->is_in_loop)
    return;
  s->is_in_loop = !exits_loop(loops_at(chain, origin->node), origin->transition);
  s->stretched += s->is_in_loop ? 0 : elements - s->entered;
  rng->state =
      s->is_in_loop ? xy_mix(rng->state, elements - s->entered) : xy_mix(s->spine_rng.state, 0);
}
