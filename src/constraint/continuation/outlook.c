#include "constraint/continuation/outlook.h"

#include "schema/cost.h"

struct xy_outlooks {
  xy_pool *pool;
  xy_constraints *constraints;
  uint32_t set_count;
  bool *place_reaches;  /* [place][set] */
  bool **state_reaches; /* [place][state][set], on demand */
  xy_table keys;
  XY_VECTOR(xy_outlook *) all;
  xy_indices key;
  uint64_t *zeros, mark;
};

static bool absorb(bool *into, const bool *from, uint32_t count) {
  bool changed = false;
  for (uint32_t i = 0; i < count; i++) {
    changed |= from[i] && !into[i];
    into[i] |= from[i];
  }
  return changed;
}

static void mark_leaf(const xy_constraints *c, uint32_t place, uint32_t leaf, bool *reaches) {
  XY_EACH (set, xy_class_of(c, place, leaf)->sets)
    reaches[*set] |= c->sets.at[*set].is_counted;
}

static bool *of_place(const xy_outlooks *o, uint32_t place) {
  return o->place_reaches + (size_t)place * o->set_count;
}

xy_outlooks *xy_outlooks_new(xy_pool *pool, xy_constraints *c) {
  xy_outlooks *o = XY_NEW(pool, xy_outlooks, 1);
  *o = (xy_outlooks){pool, c, c->sets.count, .keys = xy_table_in(pool)};
  o->place_reaches = xy_alloc(pool, c->places.count, o->set_count);
  o->state_reaches = XY_NEW(pool, bool *, c->places.count);
  o->zeros = XY_NEW(pool, uint64_t, o->set_count);
  for (uint32_t place = 0; place < c->places.count; place++)
    for (uint32_t leaf = 0; leaf < xy_leaf_count(&c->schema->types.at[c->places.at[place].type]);
         leaf++)
      mark_leaf(c, place, leaf, of_place(o, place));
  for (bool changed = true; changed;) {
    changed = false;
    for (uint32_t place = c->places.count; place-- > 0;)
      XY_EACH (child, c->places.at[place].children)
        changed |= absorb(of_place(o, place), of_place(o, *child), o->set_count);
  }
  return o;
}

bool xy_place_is_relevant(const xy_outlooks *o, uint32_t place) {
  return memchr(of_place(o, place), true, o->set_count) != NULL;
}

static bool *find_state_reaches(xy_outlooks *o, const xy_automaton *automaton, uint32_t place) {
  size_t width = o->set_count;
  bool *reaches = xy_alloc(o->pool, automaton->states.count, width);
  XY_EACH (t, automaton->transitions) {
    if (xy_is_leaf(t))
      mark_leaf(o->constraints, place, t->leaf, reaches + t->source * width);
    else if (t->kind == XY_ELEMENT)
      absorb(reaches + t->source * width,
             of_place(o, xy_place_child(o->constraints, place, t->child)), o->set_count);
  }
  for (bool changed = true; changed;) {
    changed = false;
    for (const xy_transition *t = automaton->transitions.at + automaton->transitions.count;
         t-- > automaton->transitions.at;)
      if (t->kind != XY_END)
        changed |= absorb(reaches + t->source * width, reaches + t->target * width, o->set_count);
  }
  return reaches;
}

const bool *xy_state_reaches(xy_outlooks *o, const xy_automaton *automaton, uint32_t place,
                             uint32_t state) {
  if (!o->state_reaches[place])
    o->state_reaches[place] = find_state_reaches(o, automaton, place);
  const bool *reaches = o->state_reaches[place] + (size_t)state * o->set_count;
  return memchr(reaches, true, o->set_count) ? reaches : NULL;
}

xy_outlook *xy_outlook_at(xy_outlooks *o, xy_automaton *automaton, uint32_t place, uint32_t state,
                          uint32_t levels, const uint32_t *counters) {
  enum { FIXED = 3 };
  o->key.count = 0;
  XY_PUSH(o->pool, o->key, place);
  XY_PUSH(o->pool, o->key, state);
  XY_PUSH(o->pool, o->key, levels);
  for (uint32_t i = 0; i < automaton->counters.count; i++)
    XY_PUSH(o->pool, o->key, counters ? counters[i] : 0);
  bool is_new;
  uint32_t number = xy_table_add(&o->keys, XY_KEY_OF(o->key), &is_new);
  if (!is_new)
    return o->all.at[number];
  xy_outlook *made = XY_NEW(o->pool, xy_outlook, 1);
  XY_PUSH(o->pool, o->all, made);
  *made = (xy_outlook){number, automaton, place, state, .levels = levels};
  made->counters = xy_copy(o->pool, o->key.at + FIXED, o->key.count - FIXED, sizeof(uint32_t));
  made->rest = xy_rest_cost(o->constraints->schema, automaton, state, made->counters, levels);
  made->reaches = xy_state_reaches(o, automaton, place, state);
  made->cheapest = made->reaches ? NULL : o->zeros;
  return made;
}

static const xy_state *state_of(const xy_outlook *outlook) {
  return &outlook->automaton->states.at[outlook->state];
}

static const xy_transition *transitions_of(const xy_outlook *outlook) {
  return outlook->automaton->transitions.at + state_of(outlook)->first;
}

bool xy_outlook_move(xy_outlooks *o, xy_outlook *from, const xy_transition *transition,
                     xy_outlook *after[2], xy_error *error) {
  if (!from->moves)
    from->moves = XY_NEW(o->pool, xy_outlook *, 2 * (size_t)state_of(from)->count);
  xy_outlook **move = from->moves + 2 * (transition - transitions_of(from));
  if (!move[0] && transition->kind == XY_ELEMENT) {
    xy_automaton *child = xy_automaton_of(o->constraints->schema, transition->child, error);
    if (!child)
      return false;
    move[1] =
        xy_outlook_at(o, child, xy_place_child(o->constraints, from->place, transition->child), 0,
                      xy_levels_within(from->levels), NULL);
  }
  if (!move[0] && transition->kind != XY_END) {
    uint32_t *counters =
        xy_copy(o->pool, from->counters, from->automaton->counters.count, sizeof(uint32_t));
    xy_counters_update(from->automaton, transition, counters);
    move[0] =
        xy_outlook_at(o, from->automaton, from->place, transition->target, from->levels, counters);
    xy_release(counters);
  }
  after[0] = move[0];
  after[1] = move[1];
  return true;
}

static uint64_t rest_via(const xy_outlooks *o, const xy_outlook *from, const xy_transition *t) {
  if (!xy_counters_allow(from->automaton, t, from->counters))
    return XY_INFINITE;
  return xy_rest_cost_via(o->constraints->schema, from->automaton, t, from->counters, from->levels);
}

/* Adds the leaves of finishing by way of the transition, and cheaply after it. */
static bool add_via(xy_outlooks *o, xy_outlook *from, const xy_transition *transition,
                    uint64_t *leaves, xy_error *error) {
  xy_outlook *after[2];
  if (!xy_outlook_move(o, from, transition, after, error))
    return false;
  if (xy_is_leaf(transition))
    XY_EACH (set, xy_class_of(o->constraints, from->place, transition->leaf)->sets)
      leaves[*set]++;
  for (size_t i = 0; i < XY_COUNT(after); i++) {
    const uint64_t *more = after[i] ? xy_outlook_cheapest(o, after[i], error) : o->zeros;
    if (!more)
      return false;
    for (uint32_t set = 0; set < o->set_count; set++)
      leaves[set] += more[set];
  }
  return true;
}

typedef struct {
  xy_outlook *outlook;
  const xy_transition *transition;
  uint32_t previous;
} link;

typedef XY_VECTOR(link) links;

/* Loops over the element's own transitions and recurses only into children, to keep the stack
 * shallow. */
const uint64_t *xy_outlook_cheapest(xy_outlooks *o, xy_outlook *outlook, xy_error *error) {
  if (outlook->cheapest)
    return outlook->cheapest;
  links path = {0};
  bool ok = true;
  for (xy_outlook *at[2] = {outlook}; ok && at[0] && !at[0]->cheapest;) {
    const xy_transition *transition = transitions_of(at[0]) + state_of(at[0])->count - 1;
    while (rest_via(o, at[0], transition) != at[0]->rest)
      transition--;
    XY_PUSH(o->pool, path, (link){at[0], transition, 0});
    ok = xy_outlook_move(o, at[0], transition, at, error);
  }
  for (; ok && path.count > 0; path.count--) {
    uint64_t *leaves = XY_NEW(o->pool, uint64_t, o->set_count);
    ok = add_via(o, XY_LAST(path).outlook, XY_LAST(path).transition, leaves, error);
    XY_LAST(path).outlook->cheapest = ok ? leaves : NULL;
  }
  xy_release(path.at);
  return outlook->cheapest;
}

/* Searches breadth first, along an element and into its children, for a leaf of the set. Each
 * link is reached by `transition` from link `previous`. On success the last link is the leaf's,
 * and has no outlook. It follows only MOST_LAPS iterations of counted repeats, since each has
 * its own outlook and would use up the search. */
static bool search(xy_outlooks *o, links *queue, uint32_t set, xy_error *error) {
  enum { MOST_VISITED = 5000, MOST_LAPS = 64 };
  o->mark++;
  uint32_t laps = 0;
  for (uint32_t i = 0; i < queue->count && i < MOST_VISITED; i++) {
    xy_outlook *from = queue->at[i].outlook, *after[2];
    for (const xy_transition *t = transitions_of(from);
         t < transitions_of(from) + state_of(from)->count; t++) {
      if (rest_via(o, from, t) == XY_INFINITE)
        continue;
      if (xy_is_leaf(t) &&
          xy_indices_contain(&xy_class_of(o->constraints, from->place, t->leaf)->sets, set)) {
        XY_PUSH(o->pool, *queue, (link){NULL, t, i});
        return true;
      }
      if (!xy_outlook_move(o, from, t, after, error))
        return false;
      if (t->action_count > 0 && ++laps > MOST_LAPS)
        after[0] = NULL;
      for (size_t k = 0; k < XY_COUNT(after); k++) {
        if (!after[k] || !after[k]->reaches || !after[k]->reaches[set] || after[k]->mark == o->mark)
          continue;
        after[k]->mark = o->mark;
        XY_PUSH(o->pool, *queue, (link){after[k], t, i});
      }
    }
  }
  return true;
}

static bool measure(xy_outlooks *o, const links *queue, xy_detour *detour, xy_error *error) {
  detour->leaves = XY_NEW(o->pool, uint64_t, o->set_count);
  for (const link *at = &XY_LAST(*queue); at != queue->at; at = &queue->at[at->previous]) {
    xy_outlook *from = queue->at[at->previous].outlook;
    const uint64_t *replaced = xy_outlook_cheapest(o, from, error);
    if (!replaced || !add_via(o, from, at->transition, detour->leaves, error))
      return false;
    for (uint32_t set = 0; set < o->set_count; set++)
      detour->leaves[set] -= replaced[set];
    detour->elements = xy_sum(detour->elements, rest_via(o, from, at->transition) - from->rest);
  }
  return true;
}

const xy_detour *xy_outlook_detour(xy_outlooks *o, xy_outlook *outlook, uint32_t set,
                                   xy_error *error) {
  if (!outlook->detours)
    outlook->detours = XY_NEW(o->pool, xy_detour, o->set_count);
  if (outlook->detours[set].is_known)
    return &outlook->detours[set];
  links queue = {0};
  XY_PUSH(o->pool, queue, (link){outlook, NULL, 0});
  xy_detour detour = {.is_known = true};
  bool ok = search(o, &queue, set, error) &&
            (XY_LAST(queue).outlook || measure(o, &queue, &detour, error));
  xy_release(queue.at);
  if (ok)
    outlook->detours[set] = detour;
  return ok ? &outlook->detours[set] : NULL;
}
