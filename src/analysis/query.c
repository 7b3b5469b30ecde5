/* Computes the probability that an XPath matches, and its expected number of matches, by building
 * and solving a system of equations. Each state of the system has three parts: a state of the
 * model's Markov chain (machine.h), which is an element part way through; the steps of the XPath
 * that the element's children may match; and the "tallies", the counts so far of the children and
 * attributes that its predicates ask about.
 *
 * In //book[count(author) >= 2]/title, a <title> matches only if its <book> passes the predicate,
 * which is known only at the book's end. So both outcomes are guessed at the book's start, and each
 * is followed. At the end tag, the guess that the tally of authors contradicts gets probability 0,
 * so each document is counted once. */
#include "analysis/query.h"

#include <math.h>

#include "base/equations.h"
#include "base/limits.h"
#include "generate/value/leaf.h"

enum { MOST_STEPS = 12, MOST_TALLIES = 12 };

/* A state has three variables, each for the rest of its element with the guess coming true: the
 * probability of that, the probability of that with no match, and the expected matches. */
enum { HOLDS, MISSES, MATCHES, VARIABLES };

/* Of steps or of tallies, with a bit for each. */
typedef uint32_t set;

static bool has(set members, uint32_t member) {
  return members >> member & 1;
}

static set only(uint32_t member) {
  return 1U << member;
}

typedef struct {
  uint32_t configuration;
  uint16_t open;     /* the steps that its children may match */
  uint16_t guessed;  /* those whose tests the element has to face, */
  uint16_t passing;  /* and those of them that it is guessed to pass */
  uint16_t is_entry; /* it stands for an element as a whole, and `open` is its parent's */
  uint32_t tallies[MOST_TALLIES];
} state;

typedef struct {
  xy_pool *pool;
  xy_machine *machine;
  const json_t *steps, *tallies;
  uint32_t last;           /* step */
  set deep, tested;        /* the steps that go to any descendant, and those with a test */
  set tallied[MOST_STEPS]; /* for each step, the tallies that its test reads */
  xy_table states;
  xy_equations system;
  XY_VECTOR(xy_leaf_values) leaf_values; /* for each source */
  xy_obstacle obstacle;
} product;

static uint32_t variables_of(product *p, state s) {
  return VARIABLES * xy_table_add(&p->states, XY_KEY(s), NULL);
}

static bool is_named(const product *p, const json_t *pattern, const xy_transition *transition) {
  const xy_schema *schema = p->machine->explorer.generator->chain->schema;
  const char *name = xy_json_string(pattern, "name", "*");
  if (transition->kind != (xy_json_flag(pattern, "attribute") ? XY_ATTRIBUTE : XY_ELEMENT) ||
      (transition->kind == XY_ATTRIBUTE &&
       xy_is_declaration(xy_label_name(schema, transition->label))))
    return false;
  return strcmp(name, "*") == 0 || xy_names_match(&schema->names, transition->label, name);
}

static uint32_t number_at(const json_t *test, size_t index) {
  return (uint32_t)json_number_value(json_array_get(test, index));
}

static uint32_t tally_of(const json_t *comparison) {
  return (number_at(comparison, 1) - 1) % MOST_TALLIES;
}

static bool has_operator(const json_t *test, const char *name) {
  return xy_text_equal(xy_json_text(json_array_get(test, 0)), xy_text_of(name));
}

static bool passes(const json_t *test, const state *s) {
  const json_t *left = json_array_get(test, 1), *right = json_array_get(test, 2);
  if (has_operator(test, "and"))
    return passes(left, s) && passes(right, s);
  if (has_operator(test, "or"))
    return passes(left, s) || passes(right, s);
  if (has_operator(test, "not"))
    return !passes(left, s);
  return s->tallies[tally_of(test)] >= number_at(test, 2);
}

static set tallies_in(const json_t *test) {
  if (!test)
    return 0;
  if (has_operator(test, ">="))
    return only(tally_of(test));
  return tallies_in(json_array_get(test, 1)) | tallies_in(json_array_get(test, 2));
}

static const json_t *test_of(const product *p, uint32_t step) {
  return json_object_get(json_array_get(p->steps, step), "test");
}

/* The open steps whose names fit the element of an entry. */
static set steps_naming(const product *p, const state *entry) {
  const xy_schema *schema = p->machine->explorer.generator->chain->schema;
  uint32_t type = xy_configuration_type(p->machine, entry->configuration);
  xy_transition opening = {XY_ELEMENT, .label = schema->types.at[type].label};
  set named = 0;
  for (uint32_t i = 0; i <= p->last; i++)
    if (has(entry->open, i) && is_named(p, json_array_get(p->steps, i), &opening))
      named |= only(i);
  return named;
}

/* An entry is the sum over all guesses, which are the subsets of the tests that it faces. */
static void expand_entry(product *p, uint32_t own, state s) {
  set named = steps_naming(p, &s), tested = named & p->tested;
  for (set guess = tested;; guess = (guess - 1) & tested) {
    set passed = (named & ~tested) | guess;
    bool is_match = has(passed, p->last);
    set open = (s.open & p->deep) | (passed & ~only(p->last)) << 1;
    uint32_t start = variables_of(
        p, (state){s.configuration, (uint16_t)open, (uint16_t)tested, .passing = (uint16_t)guess});
    xy_equations_add(&p->system, own + MISSES, !is_match, start + MISSES, XY_NONE);
    xy_equations_add(&p->system, own + MATCHES, is_match, tested ? start + HOLDS : XY_NONE,
                     XY_NONE);
    xy_equations_add(&p->system, own + MATCHES, 1, start + MATCHES, XY_NONE);
    if (guess == 0)
      break;
  }
}

static void add_end(product *p, uint32_t own, const state *s, double probability) {
  for (uint32_t i = 0; i <= p->last; i++)
    if (has(s->guessed, i) && passes(test_of(p, i), s) != has(s->passing, i))
      return;
  xy_equations_add(&p->system, own + HOLDS, probability, XY_NONE, XY_NONE);
  xy_equations_add(&p->system, own + MISSES, probability, XY_NONE, XY_NONE);
}

static void add_move(product *p, uint32_t own, state after, const xy_explored_move *move,
                     double probability) {
  after.configuration = move->next;
  uint32_t next = variables_of(p, after), child = XY_NONE;
  bool is_match =
      has(after.open, p->last) && move->child == XY_NONE &&
      is_named(p, json_array_get(p->steps, p->last), xy_move_transition(p->machine, move));
  /* Every element ends, so with nothing guessed the rest is sure to hold. */
  uint32_t holds = after.guessed ? next + HOLDS : XY_NONE;
  if (move->child != XY_NONE && after.open) {
    child = variables_of(p, (state){move->child, after.open, .is_entry = true});
    xy_equations_add(&p->system, own + MATCHES, probability, child + MATCHES, holds);
  }
  if (after.guessed)
    xy_equations_add(&p->system, own + HOLDS, probability, holds, XY_NONE);
  xy_equations_add(&p->system, own + MISSES, is_match ? 0 : probability, next + MISSES,
                   child == XY_NONE ? XY_NONE : child + MISSES);
  xy_equations_add(&p->system, own + MATCHES, probability, next + MATCHES, XY_NONE);
  xy_equations_add(&p->system, own + MATCHES, is_match ? probability : 0, holds, XY_NONE);
}

/* Only a table that no constraint touches says how likely a value is. NULL for any other source. */
static xy_dist *table_of(product *p, uint32_t source) {
  xy_generator *generator = p->machine->explorer.generator;
  const xy_chain *chain = generator->chain;
  if (generator->factory->options.annotating != XY_UNANNOTATED ||
      chain->constraints->classes.at[chain->sources.at[source].class].sets.count > 0)
    return NULL;
  XY_COVER(p->pool, p->leaf_values, source);
  xy_leaf_values *own_values = &p->leaf_values.at[source];
  xy_error unused;
  if (!own_values->dist &&
      !xy_leaf_values_open(own_values, &generator->values, source, XY_RAW, &unused))
    return NULL;
  return own_values->dist->odds.weights ? own_values->dist : NULL;
}

static double chance_of_value(product *p, const xy_explored_move *move, const json_t *value) {
  const xy_chain *chain = p->machine->explorer.generator->chain;
  xy_dist *table = table_of(p, chain->edges.at[move->edge].bin - XY_FIRST_SOURCE_BIN);
  if (!table) {
    p->obstacle = XY_UNLISTED;
    return 0;
  }
  double total = 0;
  for (uint64_t i = 0; i < table->odds.size; i++)
    total += table->odds.weights[i];
  return table->weigh(table, xy_json_text(value)) / total;
}

/* Counts a move in the tallies that it adds to. Returns those that depend on its value too. */
static set count_move(const product *p, state *s, const xy_explored_move *move) {
  set read = 0, valued = 0;
  for (uint32_t i = 0; i <= p->last; i++)
    read |= has(s->guessed, i) ? p->tallied[i] : 0;
  for (uint32_t i = 0; i < MOST_TALLIES; i++) {
    const json_t *tally = has(read, i) ? json_array_get(p->tallies, i) : NULL;
    if (!tally || !is_named(p, tally, xy_move_transition(p->machine, move)))
      continue;
    if (json_object_get(tally, "value"))
      valued |= only(i);
    else if (s->tallies[i] < json_number_value(json_object_get(tally, "most")))
      s->tallies[i]++;
  }
  return valued;
}

static const json_t *value_of(const product *p, uint32_t tally) {
  return json_object_get(json_array_get(p->tallies, tally), "value");
}

/* Each value that is asked about gets a branch of its own, and all other values share one. */
static void follow(product *p, uint32_t own, state s, const xy_explored_move *move) {
  set valued = count_move(p, &s, move);
  double rest = 1;
  for (uint32_t i = 0; i < MOST_TALLIES; i++) {
    if (!has(valued, i))
      continue;
    state with_value = s;
    for (uint32_t alike = i; alike < MOST_TALLIES; alike++) {
      if (has(valued, alike) && json_equal(value_of(p, alike), value_of(p, i))) {
        with_value.tallies[alike] = 1;
        valued &= ~only(alike);
      }
    }
    double chance = chance_of_value(p, move, value_of(p, i));
    if (chance > 0)
      add_move(p, own, with_value, move, move->probability * chance);
    rest -= chance;
  }
  if (rest > 1e-15)
    add_move(p, own, s, move, move->probability * rest);
}

static void expand(product *p, uint32_t number) {
  state s;
  memcpy(&s, xy_table_key(&p->states, number).at, sizeof s);
  const xy_configuration *own = &p->machine->explorer.configurations.at[s.configuration];
  if (s.is_entry) {
    expand_entry(p, VARIABLES * number, s);
  } else if (own->moves.count == 0 || !(s.open | s.guessed)) {
    add_end(p, VARIABLES * number, &s, 1);
  } else {
    XY_EACH (move, own->moves)
      if (move->next == XY_NONE)
        add_end(p, VARIABLES * number, &s, move->probability);
      else
        follow(p, VARIABLES * number, s, move);
  }
}

static void build(product *p) {
  for (uint32_t i = 0; i <= p->last; i++) {
    p->deep |= xy_json_flag(json_array_get(p->steps, i), "deep") ? only(i) : 0;
    p->tested |= test_of(p, i) ? only(i) : 0;
    p->tallied[i] = tallies_in(test_of(p, i));
  }
  variables_of(p, (state){0, .open = 1});
  for (uint32_t number = 0; !p->obstacle && number < xy_table_count(&p->states); number++) {
    expand(p, number);
    if (p->system.terms.count > 4 * XY_MAX_ANALYSED_MOVES)
      p->obstacle = XY_TOO_LARGE;
  }
}

static xy_query_result solve(product *p) {
  build(p);
  if (p->obstacle)
    return (xy_query_result){.obstacle = p->obstacle};
  const double *x = xy_equations_solve(&p->system, VARIABLES * xy_table_count(&p->states));
  if (!isfinite(x[MISSES] + x[MATCHES]))
    return (xy_query_result){.obstacle = XY_TOO_LARGE};
  /* Rounding must not make a match likelier than its expected count allows. */
  return (xy_query_result){XY_NO_OBSTACLE, fmin(fmax(1 - x[MISSES], 0), x[MATCHES]), x[MATCHES]};
}

xy_query_result xy_query_solve(xy_machine *machine, const json_t *query) {
  const json_t *steps = json_object_get(query, "steps");
  const json_t *tallies = json_object_get(query, "tallies");
  uint32_t last = (uint32_t)json_array_size(steps) - 1;
  if (xy_machine_is_shifted(machine))
    return (xy_query_result){.obstacle = XY_SHIFTED};
  if (last >= MOST_STEPS || json_array_size(tallies) > MOST_TALLIES ||
      !xy_machine_is_whole(machine))
    return (xy_query_result){.obstacle = XY_TOO_LARGE};
  xy_pool *pool = xy_pool_new(machine->pool);
  xy_query_result result = solve(&(product){pool, machine, steps, tallies, last,
                                            .states = xy_table_in(pool), .system = {.pool = pool}});
  xy_pool_free(pool);
  return result;
}
