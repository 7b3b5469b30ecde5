/* Glushkov's construction, with counters. A state is a "position": a place in the content model
 * that names an element. For each particle, or subexpression, a "fragment" lists the positions that
 * can come first and last in it, each with the actions on counters that it takes to get in or out.
 * In (a?, b), a and b can come first, and b last. A choice of plain elements is one position, which
 * keeps "(a | b | ...)*" linear in size. */
#include "schema/nfa.h"

#include "base/limits.h"
#include "schema/cost.h"

typedef struct {
  uint32_t position, actions;
} border;

typedef XY_VECTOR(border) borders;

typedef struct {
  borders first, last;
  bool is_nullable;
} fragment;

typedef struct {
  xy_pool *pool;
  const xy_schema *schema;
  xy_nfa *nfa;
  uint32_t unfolded;
  XY_VECTOR(xy_nfa_edge) arrivals; /* for each position, what an edge into it reads */
  xy_buffer joined;
  bool is_too_large, has_loose_all;
} builder;

static uint32_t action(builder *b, xy_verb verb, uint32_t counter) {
  xy_action one = {verb, counter};
  return xy_table_add(&b->nfa->actions, XY_KEY(one), NULL);
}

static uint32_t join(builder *b, uint32_t before, uint32_t after) {
  if (!before || !after)
    return before + after;
  b->joined.length = 0;
  xy_put(&b->joined, xy_table_key(&b->nfa->actions, before));
  xy_put(&b->joined, xy_table_key(&b->nfa->actions, after));
  return xy_table_add(&b->nfa->actions, xy_buffer_text(&b->joined), NULL);
}

static uint32_t add_counter(builder *b, uint32_t min, uint32_t max, uint32_t particle) {
  xy_counter counter = {min, max, particle, b->nfa->counters.count};
  XY_PUSH(b->pool, b->nfa->counters, counter);
  return counter.gate;
}

static void link(builder *b, const borders *from, uint32_t actions, const borders *to) {
  b->is_too_large |= b->nfa->edges.count + (uint64_t)from->count * to->count > XY_MAX_TRANSITIONS;
  if (b->is_too_large)
    return;
  XY_EACH (out, *from) {
    XY_EACH (in, *to) {
      xy_nfa_edge edge = b->arrivals.at[in->position];
      edge.from = out->position;
      edge.actions = join(b, join(b, out->actions, actions), in->actions);
      XY_PUSH(b->pool, b->nfa->edges, edge);
    }
  }
}

static void append(builder *b, borders *to, const borders *from) {
  XY_EACH (item, *from)
    XY_PUSH(b->pool, *to, *item);
}

static const xy_particle *particle_at(const builder *b, uint32_t number) {
  return &b->schema->particles.at[number];
}

static uint32_t member_of(const builder *b, const xy_particle *group, uint32_t index) {
  return b->schema->members.at[group->first + index];
}

static bool can_occur(const builder *b, uint32_t particle) {
  return particle_at(b, particle)->max > 0 &&
         xy_lap_cost(b->schema, particle, XY_ANY_DEPTH) != XY_INFINITE;
}

static bool is_one_element(const builder *b, const xy_particle *particle) {
  for (uint32_t i = 0; particle->kind == XY_CHOICE && i < particle->count; i++) {
    const xy_particle *member = particle_at(b, member_of(b, particle, i));
    if (member->min != 1 || member->max != 1 || !is_one_element(b, member))
      return false;
  }
  return particle->kind == XY_CHOICE || particle->kind == XY_REFERENCE;
}

static void collect_types(builder *b, uint32_t number) {
  const xy_particle *particle = particle_at(b, number);
  if (particle->kind == XY_REFERENCE && can_occur(b, number))
    XY_PUSH(b->pool, b->nfa->types, particle->type);
  for (uint32_t i = 0; i < particle->count; i++)
    collect_types(b, member_of(b, particle, i));
}

static fragment build_position(builder *b, uint32_t particle) {
  xy_nfa_edge arrival = {.to = b->arrivals.count, .first_type = b->nfa->types.count};
  collect_types(b, particle);
  arrival.type_count = b->nfa->types.count - arrival.first_type;
  arrival.probability = -1;
  XY_PUSH(b->pool, b->arrivals, arrival);
  b->is_too_large |= b->arrivals.count > XY_MAX_STATES;
  fragment position = {0};
  XY_PUSH(b->pool, position.first, (border){arrival.to, 0});
  XY_PUSH(b->pool, position.last, (border){arrival.to, 0});
  return position;
}

static void concatenate(builder *b, fragment *whole, const fragment *next) {
  link(b, &whole->last, 0, &next->first);
  if (whole->is_nullable)
    append(b, &whole->first, &next->first);
  if (!next->is_nullable)
    whole->last.count = 0;
  append(b, &whole->last, &next->last);
  whole->is_nullable &= next->is_nullable;
}

/* A starred choice in which each member has a counter, and one more says that it has begun. */
static fragment count_all(builder *b, uint32_t number) {
  const xy_particle *group = particle_at(b, number);
  uint32_t gate = add_counter(b, 0, 1, number), leave = action(b, XY_LEAVE, gate);
  fragment all = {.is_nullable = true};
  borders repeats = {0};
  for (uint32_t i = 0; i < group->count; i++) {
    uint32_t member = member_of(b, group, i);
    const xy_particle *bounds = particle_at(b, member);
    if (!can_occur(b, member))
      continue;
    uint32_t position = build_position(b, member).first.at[0].position;
    uint32_t counter = add_counter(b, bounds->min, bounds->max, member);
    b->nfa->counters.at[counter].gate = gate;
    uint32_t enter = join(b, action(b, XY_ENTER, gate), action(b, XY_ENTER, counter));
    XY_PUSH(b->pool, all.first, (border){position, enter});
    XY_PUSH(b->pool, repeats, (border){position, action(b, XY_REPEAT, counter)});
    XY_PUSH(b->pool, all.last, (border){position, 0});
    leave = join(b, leave, action(b, XY_LEAVE, counter));
    all.is_nullable &= bounds->min == 0;
  }
  link(b, &all.last, 0, &repeats);
  XY_EACH (out, all.last)
    out->actions = leave;
  return all;
}

/* How many counts of an all-group's member differ in what may follow, 0 included. */
static uint64_t counts_of(const builder *b, uint32_t member) {
  const xy_particle *bounds = particle_at(b, member);
  if (!can_occur(b, member))
    return 1;
  return 1 + (uint64_t)(bounds->max == XY_UNBOUNDED ? bounds->min : bounds->max);
}

/* An all-group with no counters. A tally has one digit for each member, which is its count. */
static fragment unfold_all(builder *b, const xy_particle *group, uint64_t tallies) {
  borders *arriving = XY_NEW(b->pool, borders, tallies);
  fragment all = {0};
  for (uint64_t tally = 0; tally < tallies && !b->is_too_large; tally++) {
    borders leaving = {0};
    bool is_complete = true;
    uint64_t unit = 1;
    for (uint32_t i = 0; i < group->count; i++) {
      uint32_t member = member_of(b, group, i);
      uint64_t counts = counts_of(b, member), count = tally / unit % counts;
      is_complete &= count >= particle_at(b, member)->min;
      if (can_occur(b, member) && count < particle_at(b, member)->max) {
        fragment position = build_position(b, member);
        append(b, &leaving, &position.first);
        append(b, &arriving[count + 1 < counts ? tally + unit : tally], &position.last);
      }
      unit *= counts;
    }
    link(b, &arriving[tally], 0, &leaving);
    if (tally == 0)
      all = (fragment){.first = leaving, .is_nullable = is_complete};
    if (is_complete)
      append(b, &all.last, &arriving[tally]);
  }
  return all;
}

static fragment build_all(builder *b, uint32_t number) {
  const xy_particle *group = particle_at(b, number);
  uint64_t tallies = 1;
  for (uint32_t i = 0; i < group->count; i++) {
    b->has_loose_all |= !is_one_element(b, particle_at(b, member_of(b, group, i)));
    tallies = xy_product(tallies, counts_of(b, member_of(b, group, i)));
  }
  if (b->has_loose_all)
    return (fragment){0};
  return tallies <= b->unfolded ? unfold_all(b, group, tallies) : count_all(b, number);
}

static fragment build(builder *b, uint32_t number);

/* One occurrence of a particle, whatever its bounds. */
static fragment build_once(builder *b, uint32_t number) {
  const xy_particle *group = particle_at(b, number);
  if (is_one_element(b, group))
    return build_position(b, number);
  if (group->kind == XY_ALL)
    return build_all(b, number);
  fragment whole = {.is_nullable = group->kind == XY_SEQUENCE};
  for (uint32_t i = 0; i < group->count && !b->is_too_large; i++) {
    fragment member = build(b, member_of(b, group, i));
    if (group->kind == XY_SEQUENCE) {
      concatenate(b, &whole, &member);
    } else {
      append(b, &whole.first, &member.first);
      append(b, &whole.last, &member.last);
      whole.is_nullable |= member.is_nullable;
    }
  }
  return whole;
}

static void count_laps(builder *b, fragment *lap, uint32_t counter) {
  link(b, &lap->last, action(b, XY_REPEAT, counter), &lap->first);
  XY_EACH (in, lap->first)
    in->actions = join(b, action(b, XY_ENTER, counter), in->actions);
  XY_EACH (out, lap->last)
    out->actions = join(b, out->actions, action(b, XY_LEAVE, counter));
}

static fragment build(builder *b, uint32_t number) {
  const xy_particle *particle = particle_at(b, number);
  if (!can_occur(b, number))
    return (fragment){.is_nullable = particle->min == 0};
  fragment lap = build_once(b, number);
  /* Empty laps can make up any minimum. */
  uint32_t min = lap.is_nullable ? 0 : particle->min, max = particle->max;
  uint32_t laps = max == XY_UNBOUNDED ? XY_MAX(min, 1) : max;
  if (laps > b->unfolded) {
    count_laps(b, &lap, add_counter(b, min, max, number));
    lap.is_nullable = min == 0;
    return lap;
  }
  fragment whole = {.first = lap.first, .is_nullable = min == 0};
  for (uint32_t done = 1; !b->is_too_large; done++) {
    if (done >= min)
      append(b, &whole.last, &lap.last);
    if (done == laps)
      break;
    fragment next = build_once(b, number);
    link(b, &lap.last, 0, &next.first);
    lap = next;
  }
  if (max == XY_UNBOUNDED)
    link(b, &lap.last, 0, &lap.first);
  return whole;
}

static void build_expression(builder *b, uint32_t particle) {
  /* Position 0 is the start, and also stands for the end, which reads nothing. */
  XY_PUSH(b->pool, b->arrivals, (xy_nfa_edge){.to = XY_NONE, .probability = -1});
  borders edge = {&(border){0, 0}, 1, 1};
  fragment whole = build(b, particle);
  link(b, &edge, 0, &whole.first);
  link(b, &whole.last, 0, &edge);
  if (whole.is_nullable)
    link(b, &edge, 0, &edge);
  b->nfa->state_count = b->arrivals.count;
}

static void copy_graph(builder *b, const xy_particle *graph) {
  b->nfa->state_count = 2 * graph->count + 1;
  const uint64_t *rest = xy_graph_costs(b->pool, b->schema, graph, XY_ANY_DEPTH);
  for (uint32_t i = graph->first; i < graph->first + graph->count; i++) {
    const xy_arc *arc = &b->schema->arcs.at[i];
    bool is_end = arc->type == XY_NONE;
    if (!is_end &&
        xy_sum(rest[arc->to], xy_type_cost(b->schema, arc->type, XY_ANY_DEPTH)) == XY_INFINITE)
      continue;
    XY_PUSH(b->pool, b->nfa->edges,
            (xy_nfa_edge){arc->from, arc->to, b->nfa->types.count, !is_end, 0, arc->probability});
    if (!is_end)
      XY_PUSH(b->pool, b->nfa->types, arc->type);
  }
}

bool xy_nfa_build(xy_pool *pool, const xy_schema *schema, uint32_t particle, uint32_t unfolded,
                  xy_nfa *nfa, xy_error *error) {
  *nfa = (xy_nfa){.actions = xy_table_in(pool)};
  xy_table_add(&nfa->actions, XY_TEXT(""), NULL);
  builder b = {pool, schema, nfa, unfolded, .joined = {.pool = pool}};
  if (particle_at(&b, particle)->kind == XY_GRAPH)
    copy_graph(&b, particle_at(&b, particle));
  else
    build_expression(&b, particle);
  if (b.has_loose_all)
    return xy_fail(error, "'&' joins elements, or choices of elements, but not other groups");
  return !b.is_too_large || xy_automaton_too_large(error);
}
