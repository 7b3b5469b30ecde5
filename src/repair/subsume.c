/* Compares two content models by their syntax, for when they are too large to write out as automata
 * without counters. One "subsumes" another of the same shape if its bounds are no tighter and
 * whatever it adds is optional: (a{0,9000}, b?) subsumes (a{1,5000}, b?). It then accepts all that
 * the other does. Where that holds, this also finds the most that the children can add up to, given
 * a number for each, such as the edits below it. */
#include "repair/approximate.h"
#include "repair/arena.h"
#include "schema/cost.h"

static size_t count_globals(const xy_schema *schema) {
  size_t count = 0;
  XY_EACH (type, schema->types)
    count += type->is_global;
  return count;
}

/* A lax wildcard takes fewer names unchecked for each global element that is added. */
static bool is_same_wildcard(const xy_schema *source, const xy_wildcard *from,
                             const xy_schema *target, const xy_wildcard *to) {
  bool is_same = from->is_negated == to->is_negated && from->spaces.count == to->spaces.count &&
                 from->processing == to->processing &&
                 (to->processing != XY_LAX || count_globals(source) == count_globals(target));
  XY_EACH (space, from->spaces)
    is_same &= xy_indices_contain(&to->spaces, xy_space_in(target, source, *space));
  return is_same;
}

static bool subsumes_type(xy_game_arena *arena, uint32_t from, uint32_t to, xy_indices *children) {
  const xy_schema *source = arena->source.schema, *target = arena->target.schema;
  const xy_wildcard *own = source->types.at[from].wildcard, *other = target->types.at[to].wildcard;
  xy_letter a = xy_letter_of(source, from, target), b = xy_letter_of(target, to, target);
  if (own || other ? !own || !other || !is_same_wildcard(source, own, target, other)
                   : a.label != b.label || !xy_same_instance(a, b))
    return false;
  if (xy_type_cost(source, from, XY_ANY_DEPTH) == XY_INFINITE)
    return true;
  XY_PUSH(arena->pool, *children, from);
  XY_PUSH(arena->pool, *children, to);
  return xy_type_cost(target, to, XY_ANY_DEPTH) != XY_INFINITE;
}

static bool subsumes_particle(xy_game_arena *arena, uint32_t from, uint32_t to,
                              xy_indices *children);

static bool subsumes_group(xy_game_arena *arena, const xy_particle *from, const xy_particle *to,
                           xy_indices *children) {
  const xy_schema *source = arena->source.schema, *target = arena->target.schema;
  const uint32_t *members = target->members.at + to->first;
  bool *is_matched = XY_NEW(arena->pool, bool, to->count), holds = true;
  for (uint32_t i = 0, j = 0; holds && i < from->count; i++, j++) {
    /* Members usually keep their order, and in a sequence they must. */
    uint32_t end = from->kind == XY_SEQUENCE ? to->count : j + to->count;
    while (j < end && ((from->kind == XY_ALL && is_matched[j % to->count]) ||
                       !subsumes_particle(arena, source->members.at[from->first + i],
                                          members[j % to->count], children)))
      j++;
    holds = j < end;
    if (holds)
      is_matched[j % to->count] = true;
  }
  for (uint32_t j = 0; j < to->count && to->kind != XY_CHOICE; j++)
    holds &= is_matched[j] || target->particles.at[members[j]].min == 0;
  xy_release(is_matched);
  return holds;
}

static bool subsumes_particle(xy_game_arena *arena, uint32_t from, uint32_t to,
                              xy_indices *children) {
  const xy_particle *own = &arena->source.schema->particles.at[from];
  const xy_particle *other = &arena->target.schema->particles.at[to];
  uint32_t count = children->count;
  bool holds = xy_spend(arena, 1) && own->kind == other->kind && own->kind != XY_GRAPH &&
               own->min >= other->min && own->max <= other->max &&
               (own->kind == XY_REFERENCE ? subsumes_type(arena, own->type, other->type, children)
                                          : subsumes_group(arena, own, other, children));
  children->count = holds ? children->count : count;
  return holds;
}

bool xy_subsumes(xy_game_arena *arena, uint32_t source, uint32_t target, xy_indices *children) {
  return subsumes_particle(arena, arena->source.schema->types.at[source].particle,
                           arena->target.schema->types.at[target].particle, children);
}

typedef struct {
  xy_game_arena *arena;
  uint32_t source, target; /* rosters */
  xy_scale scale;
  void *self;
} weighing;

static uint64_t weigh_child(const weighing *w, uint32_t type) {
  const xy_graph_edge *child = xy_roster_edge(&w->arena->source, w->source, type);
  if (!child)
    return 0;
  const xy_graph_edge *kept = xy_partner(&w->arena->target, w->target, child->letter);
  return kept && xy_spend(w->arena, 1) ? w->scale(w->self, child, kept) : XY_INFINITE;
}

/* The most that a content model's children can weigh together. It must not be a graph. */
static uint64_t heaviest(const weighing *w, uint32_t number) {
  const xy_schema *schema = w->arena->source.schema;
  const xy_particle *particle = &schema->particles.at[number];
  uint64_t once = particle->kind == XY_REFERENCE ? weigh_child(w, particle->type) : 0;
  for (uint32_t i = 0; i < particle->count; i++) {
    uint64_t own = heaviest(w, schema->members.at[particle->first + i]);
    once = particle->kind == XY_CHOICE ? XY_MAX(once, own) : xy_sum(once, own);
  }
  return xy_product(once, particle->max == XY_UNBOUNDED ? XY_INFINITE : particle->max);
}

uint64_t xy_weigh_in_step(xy_game_arena *arena, uint32_t source, uint32_t target, xy_scale scale,
                          void *self) {
  weighing w = {arena, xy_roster_of(&arena->source, source), xy_roster_of(&arena->target, target),
                scale, self};
  uint32_t from = arena->source.nodes.at[source].type, to = arena->target.nodes.at[target].type;
  xy_indices children = {0};
  bool is_in_step =
      w.source != XY_NONE && w.target != XY_NONE && xy_subsumes(arena, from, to, &children);
  xy_release(children.at);
  return is_in_step ? heaviest(&w, arena->source.schema->types.at[from].particle) : XY_INFINITE;
}
