/* Makes a grammar (grammar.h) unambiguous, so that each tree is derived in one way and counted
 * once, and can leave out the trees of a second state. This is the subset construction for trees:
 * bottom-up, but among only those types that the context allows.
 *
 * A "run" is a state of the old grammar, with a tag that says which runs of the parent element wait
 * for it. A "subset" is a set of runs, and its "verdict" is the set of the tags whose runs are
 * final. To read an element, a subset starts another on the element's children, made of all the
 * contents that its runs could give that element. The verdict at the end of those children says
 * which runs go on. So if <a> can have type A1 or A2, its children are read under both at once, and
 * the verdict is A1, A2, both or neither. Contents that would send the same runs on share a tag, so
 * a plain union has one verdict.
 *
 * A "fact" says that some sequence of elements takes a subset to one with a certain verdict. Each
 * sequence has at most one verdict, so the facts are the states of an unambiguous grammar. */
#include <stdlib.h>

#include "base/limits.h"
#include "count/grammar.h"

typedef struct {
  uint32_t state, tag;
} run;

typedef struct {
  uint32_t symbol, content, after; /* the last is a run */
} option;

typedef struct {
  uint32_t caller, symbol;
  xy_indices afters; /* for each tag of the subset that it calls, a set of runs */
} call;

typedef struct {
  uint32_t subset, verdict;
} fact;

/* An element whose children bear out a fact leads from one subset to another. */
typedef struct {
  uint32_t from, symbol, fact, to;
} link;

typedef struct {
  xy_indices facts; /* those whose consequences are drawn */
  xy_indices calls, links_in, links_out;
} subset;

typedef struct {
  xy_pool *pool;
  xy_grammar *grammar;
  xy_table runs, sets, subset_keys, facts, tags;
  XY_VECTOR(subset) subsets;
  XY_VECTOR(call) calls;
  XY_VECTOR(link) links;
  XY_VECTOR(option) options;
  xy_indices members, part;
  uint64_t work;
} determinizer;

static uint32_t run_of(determinizer *d, uint32_t state, uint32_t tag) {
  run key = {state, tag};
  return xy_table_add(&d->runs, XY_KEY(key), NULL);
}

static fact fact_at(const determinizer *d, uint32_t number) {
  return *(const fact *)xy_table_key(&d->facts, number).at;
}

static uint32_t set_of(determinizer *d, xy_table *table, xy_indices *members) {
  d->work += members->count;
  xy_indices_normalize(members);
  return xy_table_add(table, XY_KEY_OF(*members), NULL);
}

static uint32_t subset_of(determinizer *d, xy_indices *runs) {
  uint32_t number = set_of(d, &d->subset_keys, runs);
  XY_COVER(d->pool, d->subsets, number);
  return number;
}

static void add_fact(determinizer *d, fact key) {
  d->work++;
  xy_table_add(&d->facts, XY_KEY(key), NULL);
}

/* Leaves the subset's options in `options`. XY_NONE when no run is final. */
static uint32_t find_verdict(determinizer *d, uint32_t number) {
  xy_table_indices(&d->subset_keys, number, d->pool, &d->members);
  d->part.count = d->options.count = 0;
  XY_EACH (member, d->members) {
    run own = *(const run *)xy_table_key(&d->runs, *member).at;
    if (d->grammar->states.at[own.state].is_final)
      XY_PUSH(d->pool, d->part, own.tag);
    xy_moves moves = xy_moves_of(d->grammar, own.state);
    XY_EACH (move, moves)
      XY_PUSH(d->pool, d->options,
              (option){move->symbol, move->content, run_of(d, move->to, own.tag)});
  }
  return d->part.count ? set_of(d, &d->sets, &d->part) : XY_NONE;
}

static void follow_call(determinizer *d, uint32_t number, uint32_t borne_out) {
  const call *c = &d->calls.at[number];
  xy_text verdict = xy_table_key(&d->sets, fact_at(d, borne_out).verdict);
  d->members.count = 0;
  for (size_t i = 0; i < verdict.length / sizeof(uint32_t); i++) {
    xy_table_indices(&d->sets, c->afters.at[((const uint32_t *)verdict.at)[i]], d->pool, &d->part);
    XY_EACH (after, d->part)
      XY_PUSH(d->pool, d->members, *after);
  }
  link made = {c->caller, c->symbol, borne_out, subset_of(d, &d->members)};
  XY_PUSH(d->pool, d->subsets.at[made.from].links_out, d->links.count);
  XY_PUSH(d->pool, d->subsets.at[made.to].links_in, d->links.count);
  XY_PUSH(d->pool, d->links, made);
  XY_EACH (known, d->subsets.at[made.to].facts)
    add_fact(d, (fact){made.from, fact_at(d, *known).verdict});
}

/* Makes the call for one symbol's options, and returns where they end. */
static const option *add_call(determinizer *d, uint32_t caller, const option *next) {
  const option *end = d->options.at + d->options.count;
  call made = {caller, .symbol = next->symbol};
  xy_table_clear(&d->tags);
  d->members.count = 0;
  while (next < end && next->symbol == made.symbol) {
    uint32_t content = next->content;
    for (d->part.count = 0; next < end && next->symbol == made.symbol && next->content == content;)
      XY_PUSH(d->pool, d->part, next++->after);
    uint32_t afters = set_of(d, &d->sets, &d->part);
    uint32_t tag = xy_table_add(&d->tags, XY_KEY(afters), NULL);
    if (tag == made.afters.count)
      XY_PUSH(d->pool, made.afters, afters);
    XY_PUSH(d->pool, d->members, run_of(d, content, tag));
  }
  uint32_t callee = subset_of(d, &d->members), number = d->calls.count;
  XY_PUSH(d->pool, d->subsets.at[callee].calls, number);
  XY_PUSH(d->pool, d->calls, made);
  for (uint32_t i = 0; i < d->subsets.at[callee].facts.count; i++)
    follow_call(d, number, d->subsets.at[callee].facts.at[i]);
  return next;
}

static int compare_options(const void *left, const void *right) {
  const option *a = left, *b = right;
  if (a->symbol != b->symbol)
    return a->symbol < b->symbol ? -1 : 1;
  return (a->content > b->content) - (a->content < b->content);
}

static void expand(determinizer *d, uint32_t number) {
  uint32_t verdict = find_verdict(d, number);
  if (verdict != XY_NONE)
    add_fact(d, (fact){number, verdict});
  if (d->options.count == 0)
    return;
  qsort(d->options.at, d->options.count, sizeof(option), compare_options);
  for (const option *next = d->options.at; next < d->options.at + d->options.count;)
    next = add_call(d, number, next);
}

static void draw_consequences(determinizer *d, uint32_t number) {
  fact own = fact_at(d, number);
  XY_PUSH(d->pool, d->subsets.at[own.subset].facts, number);
  XY_EACH (in, d->subsets.at[own.subset].links_in)
    add_fact(d, (fact){d->links.at[*in].from, own.verdict});
  for (uint32_t i = 0; i < d->subsets.at[own.subset].calls.count; i++)
    follow_call(d, d->subsets.at[own.subset].calls.at[i], number);
}

static bool is_within(const determinizer *d, uint32_t budget) {
  return XY_MAX(d->subsets.count, xy_table_count(&d->facts)) <= budget &&
         d->work <= (uint64_t)budget * XY_WORK_FOR_EACH_STATE;
}

static bool saturate(determinizer *d, uint32_t budget) {
  for (uint32_t expanded = 0, drawn = 0; is_within(d, budget);) {
    if (drawn < xy_table_count(&d->facts))
      draw_consequences(d, drawn++);
    else if (expanded < d->subsets.count)
      expand(d, expanded++);
    else
      return true;
  }
  return false;
}

static bool add_states(determinizer *d, uint32_t budget) {
  xy_grammar *grammar = d->grammar;
  uint32_t base = grammar->states.count;
  for (uint32_t number = 0; number < xy_table_count(&d->facts) && is_within(d, budget); number++) {
    fact own = fact_at(d, number);
    XY_EACH (out, d->subsets.at[own.subset].links_out) {
      const link *step = &d->links.at[*out];
      fact rest = {step->to, own.verdict};
      uint32_t to = xy_table_find(&d->facts, XY_KEY(rest));
      if (to != XY_NONE)
        XY_PUSH(grammar->pool, grammar->moves,
                (xy_move){step->symbol, base + step->fact, base + to, XY_NONE});
      d->work++;
    }
    xy_grammar_add_state(grammar, find_verdict(d, own.subset) == own.verdict);
  }
  return is_within(d, budget);
}

uint32_t xy_determinize(xy_grammar *grammar, uint32_t start, uint32_t excluded, uint32_t budget) {
  enum { WANTED, UNWANTED };
  xy_pool *pool = xy_pool_new(grammar->pool);
  determinizer d = {pool, .grammar = grammar};
  d.runs = d.sets = d.subset_keys = d.facts = d.tags = xy_table_in(pool);
  XY_PUSH(pool, d.members, run_of(&d, start, WANTED));
  if (excluded != XY_NONE)
    XY_PUSH(pool, d.members, run_of(&d, excluded, UNWANTED));
  XY_PUSH(pool, d.part, WANTED);
  /* The goal comes first, true or not: a false fact only adds states that have no trees. */
  add_fact(&d, (fact){subset_of(&d, &d.members), set_of(&d, &d.sets, &d.part)});
  uint32_t goal = grammar->states.count;
  if (!saturate(&d, budget) || !add_states(&d, budget)) {
    xy_grammar_truncate(grammar, goal);
    goal = XY_NONE;
  }
  xy_pool_free(pool);
  return goal;
}
