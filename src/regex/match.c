#include "regex/match.h"

#include "base/limits.h"

typedef struct {
  xy_pool *pool;
  xy_terms *terms;
  xy_alphabet alphabet;
  uint32_t ascii[128]; /* the atom (see xy_alphabet) of each ASCII character */
  /* The transition table. A state is the index at which its row starts. A row holds the state's
   * term, and then for each atom the next state, or UNKNOWN if that is not computed yet. */
  xy_indices rows;
  xy_indices states; /* by term */
  uint32_t start;
} machine;

struct xy_pattern {
  xy_pool *pool;
  const char *source;
  xy_escapes *escapes;
  machine *machine;
};

enum { UNKNOWN, DEAD };

xy_pattern *xy_pattern_new(xy_pool *pool, const char *source, xy_escapes *escapes,
                           xy_error *error) {
  xy_pool *scratch = xy_pool_new(pool);
  bool ok = xy_regex_parse(scratch, xy_terms_new(scratch), source, escapes, error) != XY_NONE;
  xy_pool_free(scratch);
  return ok ? xy_copy(pool, &(xy_pattern){pool, source, escapes, NULL}, 1, sizeof(xy_pattern))
            : NULL;
}

static uint32_t atom_of(const xy_alphabet *alphabet, uint32_t c) {
  uint32_t low = 0, high = alphabet->starts.count;
  while (high - low > 1) {
    uint32_t middle = (low + high) / 2;
    *(alphabet->starts.at[middle] <= c ? &low : &high) = middle;
  }
  return alphabet->atoms.at[low];
}

static uint32_t state_of(machine *m, xy_term term) {
  if (term == XY_NOTHING)
    return DEAD;
  XY_COVER(m->pool, m->states, term);
  if (m->states.at[term] == UNKNOWN) {
    uint32_t state = m->states.at[term] = XY_MAX(m->rows.count, DEAD + 1);
    XY_COVER(m->pool, m->rows, state + m->alphabet.samples.count);
    m->rows.at[state] = term;
  }
  return m->states.at[term];
}

static machine *new_machine(const xy_pattern *pattern) {
  xy_pool *pool = xy_pool_new(pattern->pool);
  machine *m = XY_NEW(pool, machine, 1);
  m->pool = pool;
  m->terms = xy_terms_new(pool);
  xy_term term = xy_regex_parse(pool, m->terms, pattern->source, pattern->escapes, &(xy_error){0});
  m->alphabet = xy_terms_alphabet(pool, m->terms);
  for (uint32_t c = 0; c < XY_COUNT(m->ascii); c++)
    m->ascii[c] = atom_of(&m->alphabet, c);
  m->start = state_of(m, term);
  return m;
}

/* Computes and stores one transition. UNKNOWN when the DFA has met the limit pattern-size. */
static uint32_t add_move(machine *m, uint32_t state, uint32_t atom) {
  xy_term term = xy_term_after(m->terms, m->rows.at[state], m->alphabet.samples.at[atom]);
  if (xy_terms_are_full(m->terms) || m->rows.count > XY_MAX_PATTERN_TABLE)
    return UNKNOWN;
  uint32_t target = state_of(m, term);
  return m->rows.at[state + 1 + atom] = target;
}

static uint32_t run(machine *m, xy_text text) {
  uint32_t state = m->start;
  while (text.length > 0 && state > DEAD) {
    unsigned char byte = (unsigned char)text.at[0];
    uint32_t atom = byte < 128 ? m->ascii[byte] : atom_of(&m->alphabet, xy_text_next_char(&text));
    if (byte < 128)
      text = xy_text_after(text, 1);
    uint32_t target = m->rows.at[state + 1 + atom];
    state = XY_UNLIKELY(target == UNKNOWN) ? add_move(m, state, atom) : target;
  }
  return state;
}

bool xy_pattern_matches(xy_pattern *pattern, xy_text text, xy_error *error) {
  uint32_t state = pattern->machine ? run(pattern->machine, text) : UNKNOWN;
  /* There is no DFA yet, or it is full, perhaps of states for earlier texts: start a new one. */
  if (XY_UNLIKELY(state == UNKNOWN)) {
    machine *full = pattern->machine;
    pattern->machine = new_machine(pattern);
    xy_pool_free(full ? full->pool : NULL);
    state = run(pattern->machine, text);
  }
  if (state == UNKNOWN)
    return error &&
           (xy_regex_overflows(pattern->source, error) || xy_within(error, "cannot be checked: "));
  return (state != DEAD &&
          xy_term_is_final(pattern->machine->terms, pattern->machine->rows.at[state])) ||
         (error &&
          xy_invalid(error, "does not match the pattern %.*s",
                     (int)xy_text_head(xy_text_of(pattern->source), 200).length, pattern->source));
}
