#include "domain/dfa.h"

#include "base/limits.h"

typedef struct xy_explorer {
  xy_pool *pool, *scratch;
  xy_terms *terms;
  xy_alphabet alphabet;
  xy_table visited;     /* the term of each state */
  uint32_t expanded;    /* how many states have their edges */
  xy_table label_atoms; /* the atoms (see xy_alphabet) of each entry of `labels` */
  XY_VECTOR(const xy_written_chars *) labels;
  xy_indices targets, atoms;
} explorer;

static uint32_t state_of(xy_term_dfa *dfa, xy_term term, uint32_t depth) {
  uint32_t number = xy_table_add(&dfa->explorer->visited, XY_KEY(term), NULL);
  if (number == dfa->states.count)
    XY_PUSH(dfa->explorer->scratch, dfa->states, (xy_dfa_state){.term = term, .depth = depth});
  return number;
}

xy_term_dfa *xy_term_dfa_new(xy_pool *pool, xy_pool *scratch, xy_terms *terms, xy_term start) {
  xy_term_dfa *dfa = XY_NEW(scratch, xy_term_dfa, 1);
  explorer *e = dfa->explorer = XY_NEW(scratch, explorer, 1);
  *e = (explorer){pool, scratch, terms, .alphabet = xy_terms_alphabet(scratch, terms)};
  e->visited = e->label_atoms = xy_table_in(scratch);
  state_of(dfa, start, 0);
  return dfa;
}

/* The characters of all the atoms that have the same target as the atom `first`. Clears those
 * atoms' targets, so that they make only one edge. */
static const xy_written_chars *label_of(explorer *e, uint32_t first) {
  const xy_alphabet *alphabet = &e->alphabet;
  xy_term target = e->targets.at[first];
  e->atoms.count = 0;
  for (uint32_t atom = first; atom < e->targets.count; atom++)
    if (e->targets.at[atom] == target)
      XY_PUSH(e->scratch, e->atoms, atom);
  uint32_t number = xy_table_add(&e->label_atoms, XY_KEY_OF(e->atoms), NULL);
  if (number == e->labels.count) {
    xy_charset chars = {0};
    for (uint32_t run = 0; run < alphabet->starts.count; run++) {
      uint32_t end =
          run + 1 < alphabet->starts.count ? alphabet->starts.at[run + 1] - 1 : XY_LAST_CHAR;
      if (e->targets.at[alphabet->atoms.at[run]] == target)
        xy_charset_extend(e->scratch, &chars, (xy_range){alphabet->starts.at[run], end});
    }
    XY_PUSH(e->scratch, e->labels, xy_written_chars_new(e->pool, chars));
  }
  XY_EACH (atom, e->atoms)
    e->targets.at[*atom] = XY_NOTHING;
  return e->labels.at[number];
}

static bool expand(xy_term_dfa *dfa) {
  explorer *e = dfa->explorer;
  xy_dfa_state state = dfa->states.at[e->expanded];
  e->targets.count = 0;
  XY_EACH (sample, e->alphabet.samples)
    XY_PUSH(e->scratch, e->targets, xy_term_after(e->terms, state.term, *sample));
  if (xy_terms_are_full(e->terms) || dfa->states.count > XY_MAX_PATTERN_STATES)
    return false;
  state.first_edge = dfa->edges.count;
  for (uint32_t atom = 0; atom < e->targets.count; atom++) {
    xy_term target = e->targets.at[atom];
    const xy_written_chars *chars = target == XY_NOTHING ? NULL : label_of(e, atom);
    if (chars)
      XY_PUSH(e->scratch, dfa->edges,
              (xy_term_dfa_edge){state_of(dfa, target, state.depth + 1), chars});
  }
  state.edge_count = dfa->edges.count - state.first_edge;
  dfa->states.at[e->expanded++] = state;
  return true;
}

/* The edges into each state, as linked lists. Edges are numbered from 1 here. */
typedef struct {
  uint32_t *last;            /* by state: the last edge into it, or 0 */
  uint32_t *before, *source; /* by edge: the previous one in its list, and its source */
} in_edges;

static in_edges find_in_edges(xy_pool *pool, const xy_term_dfa *dfa) {
  in_edges in = {XY_NEW(pool, uint32_t, dfa->states.count),
                 XY_NEW(pool, uint32_t, dfa->edges.count + 1),
                 XY_NEW(pool, uint32_t, dfa->edges.count + 1)};
  for (uint32_t number = 0, edge = 0; number < dfa->states.count; number++) {
    for (uint32_t i = 0; i < dfa->states.at[number].edge_count; i++) {
      uint32_t *last = &in.last[dfa->edges.at[edge++].target];
      in.before[edge] = *last;
      in.source[edge] = number;
      *last = edge;
    }
  }
  return in;
}

/* Searches backwards from the final states. A state that is not expanded yet counts as final, since
 * it might lead to one. */
static void find_nearest(xy_term_dfa *dfa, const in_edges *in, uint32_t *live_edges) {
  explorer *e = dfa->explorer;
  xy_dfa_state *states = dfa->states.at;
  dfa->by_nearest.count = 0;
  for (uint32_t number = 0; number < dfa->states.count; number++) {
    bool is_end = number >= e->expanded || xy_term_is_final(e->terms, states[number].term);
    states[number].nearest = is_end ? 0 : XY_NONE;
    states[number].farthest = XY_NONE;
    if (is_end)
      XY_PUSH(e->scratch, dfa->by_nearest, number);
  }
  for (uint32_t i = 0; i < dfa->by_nearest.count; i++) {
    uint32_t number = dfa->by_nearest.at[i];
    for (uint32_t edge = in->last[number]; edge; edge = in->before[edge]) {
      live_edges[in->source[edge]]++;
      if (states[in->source[edge]].nearest != XY_NONE)
        continue;
      states[in->source[edge]].nearest = states[number].nearest + 1;
      XY_PUSH(e->scratch, dfa->by_nearest, in->source[edge]);
    }
  }
}

/* Goes in reverse topological order: a state is done when all its live edges lead to states that
 * are done. One that can reach a live cycle or an unexpanded state keeps XY_NONE. */
static void find_farthest(xy_pool *pool, xy_term_dfa *dfa, const in_edges *in,
                          uint32_t *live_edges) {
  xy_indices done = {0};
  XY_EACH (number, dfa->by_nearest) {
    if (*number < dfa->explorer->expanded && live_edges[*number] == 0) {
      dfa->states.at[*number].farthest = 0;
      XY_PUSH(pool, done, *number);
    }
  }
  for (uint32_t i = 0; i < done.count; i++) {
    for (uint32_t edge = in->last[done.at[i]]; edge; edge = in->before[edge]) {
      if (--live_edges[in->source[edge]] > 0)
        continue;
      dfa->states.at[in->source[edge]].farthest = dfa->states.at[done.at[i]].farthest + 1;
      XY_PUSH(pool, done, in->source[edge]);
    }
  }
}

uint32_t xy_term_dfa_explore(xy_term_dfa *dfa, uint32_t horizon) {
  explorer *e = dfa->explorer;
  while (e->expanded < dfa->states.count && dfa->states.at[e->expanded].depth < horizon)
    if (!expand(dfa))
      horizon = dfa->states.at[e->expanded].depth;
  xy_pool *pool = xy_pool_new(e->scratch);
  in_edges in = find_in_edges(pool, dfa);
  uint32_t *live_edges = XY_NEW(pool, uint32_t, dfa->states.count);
  find_nearest(dfa, &in, live_edges);
  find_farthest(pool, dfa, &in, live_edges);
  xy_pool_free(pool);
  return horizon;
}
