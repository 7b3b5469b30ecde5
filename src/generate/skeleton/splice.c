#include "generate/skeleton/splice.h"

#include "generate/skeleton/state.h"

#include <stdlib.h>

/* Each refusal costs a pass over an element's children, so there may be only so many. */
enum { MOST_REFUSALS = 48 };

static const xy_change applied = {XY_NONE, XY_NONE, XY_NONE, XY_NONE, XY_NONE};

/* An element goes by the number of the step that opens it. */
typedef struct {
  uint32_t owner; /* the element that the step is in; XY_NONE for the root's own */
  uint32_t end, copies;
  bool is_redrawn, has_changed_children, is_touched, is_taken;
} step_state;

typedef struct {
  uint32_t edge, step; /* the second is its old number, or XY_NONE */
} item;

typedef XY_VECTOR(item) items;

typedef struct {
  uint32_t parent, element;
  xy_change *change;
} child_change;

typedef struct {
  xy_pool *pool;
  xy_skeleton *skeleton;
  xy_chain *chain;
  xy_indices old, counters;
  step_state *states;
  items threaded;
  unsigned refusals;
  xy_indices *lineage;
  xy_error *error;
} splicer;

static bool keep_steps(void *self, const uint32_t *edges, uint32_t count, xy_error *error) {
  (void)error;
  splicer *m = self;
  for (uint32_t i = 0; i < count; i++)
    XY_PUSH(m->pool, m->old, edges[i]);
  return true;
}

static void find_elements(splicer *m) {
  m->states = XY_NEW(m->pool, step_state, m->old.count);
  for (uint32_t i = 0, open = XY_NONE; i + 1 < m->old.count; i++) {
    m->states[i] = (step_state){open, i, .copies = 1};
    int32_t descent = m->chain->edges.at[m->old.at[i]].descent;
    if (descent < 0)
      m->states[open].end = i;
    open = descent > 0 ? i : descent < 0 ? m->states[open].owner : open;
  }
}

static void touch(splicer *m, uint32_t element) {
  for (; element != XY_NONE && !m->states[element].is_touched; element = m->states[element].owner)
    m->states[element].is_touched = true;
}

static bool is_text(const xy_transition *transition) {
  return transition->label == XY_NONE && transition->kind != XY_END;
}

/* Takes the node's edge for the like of a transition. With a child gone or added, mixed content has
 * a text too many or too few. */
static bool follow(splicer *m, uint32_t *node, const xy_transition *wanted, uint32_t step) {
  xy_chain *chain = m->chain;
  if (!xy_chain_expand(chain, *node, m->error))
    return false;
  const xy_automaton *automaton = xy_type_at(chain, *node)->automaton;
  uint32_t first = chain->nodes.at[*node].first_edge;
  if (is_text(wanted) != is_text(chain->origins.at[first].transition)) {
    const xy_transition skip = {XY_SKIP, XY_NONE, .child = XY_NONE};
    return is_text(wanted) || (follow(m, node, &skip, XY_NONE) && follow(m, node, wanted, step));
  }
  for (uint32_t i = 0; i < automaton->states.at[chain->spots.at[*node].state].count; i++) {
    const xy_transition *own = chain->origins.at[first + i].transition;
    if (own->kind != wanted->kind || own->child != wanted->child ||
        !xy_counters_allow(automaton, own, m->counters.at))
      continue;
    xy_counters_update(automaton, own, m->counters.at);
    XY_PUSH(m->pool, m->threaded, (item){first + i, step});
    *node = chain->edges.at[first + i].next;
    return true;
  }
  return false;
}

/* Lists an element's own steps as they now are. False when its content model forbids them. */
static bool thread(splicer *m, uint32_t parent) {
  uint32_t node = m->chain->edges.at[m->old.at[parent]].child;
  m->threaded.count = m->counters.count = 0;
  while (m->counters.count < xy_type_at(m->chain, node)->automaton->counters.count)
    XY_PUSH(m->pool, m->counters, 0);
  for (uint32_t i = parent + 1; i <= m->states[parent].end; i = m->states[i].end + 1) {
    const xy_transition *transition = m->chain->origins.at[m->old.at[i]].transition;
    if (!m->states[parent].has_changed_children)
      XY_PUSH(m->pool, m->threaded, (item){m->old.at[i], i});
    for (uint32_t k = 0; m->states[parent].has_changed_children && k < m->states[i].copies; k++)
      if (!follow(m, &node, transition, i))
        return false;
  }
  return true;
}

/* Makes as many as it can of some wanted to one element's children, and forgets their changes. */
static void try_changes(splicer *m, child_change *wanted, uint32_t count, bool is_drop) {
  if (m->refusals >= MOST_REFUSALS)
    return;
  step_state *parent = &m->states[wanted->parent];
  bool was_changed = parent->has_changed_children;
  uint32_t *before = XY_NEW(m->pool, uint32_t, count);
  for (uint32_t i = 0; i < count; i++) {
    uint32_t *copies = &m->states[wanted[i].element].copies;
    before[i] = *copies;
    *copies = is_drop ? 0 : *copies + 1;
  }
  parent->has_changed_children = true;
  bool is_allowed = thread(m, wanted->parent);
  parent->has_changed_children = is_allowed || was_changed;
  for (uint32_t i = count; i-- > 0;) {
    if (is_allowed)
      *wanted[i].change = applied;
    else
      m->states[wanted[i].element].copies = before[i];
  }
  xy_release(before);
  m->refusals += !is_allowed;
  if (is_allowed) {
    touch(m, wanted->parent);
  } else if (count > 1) {
    try_changes(m, wanted, count / 2, is_drop);
    try_changes(m, wanted + count / 2, count - count / 2, is_drop);
  }
}

static int compare_by_parent(const void *left, const void *right) {
  const child_change *a = left, *b = right;
  if (a->parent != b->parent)
    return a->parent < b->parent ? -1 : 1;
  return (a->change > b->change) - (a->change < b->change);
}

/* Returns whether any change had an element to try. Each drop then moves out to the parent. */
static bool change_children(splicer *m, xy_changes *changes, bool is_drop) {
  XY_VECTOR(child_change) wanted = {0};
  XY_EACH (change, *changes) {
    uint32_t element = is_drop ? change->drop : change->copy;
    if (element == XY_NONE || element <= (is_drop ? change->fence : 0))
      continue;
    XY_PUSH(m->pool, wanted, (child_change){m->states[element].owner, element, change});
    change->drop = is_drop ? m->states[element].owner : XY_NONE;
  }
  if (wanted.count > 0)
    qsort(wanted.at, wanted.count, sizeof(child_change), compare_by_parent);
  for (uint32_t first = 0, end = 0; first < wanted.count; first = end) {
    while (end < wanted.count && wanted.at[end].parent == wanted.at[first].parent)
      end++;
    m->refusals = 0;
    try_changes(m, wanted.at + first, end - first, is_drop);
  }
  return wanted.count > 0;
}

/* Several rows can share an attribute, so it is the step as it was drawn that says which way. */
static void toggle(splicer *m, xy_changes *changes) {
  XY_EACH (change, *changes) {
    if (change->toggle == XY_NONE)
      continue;
    uint32_t *edge = &m->old.at[change->toggle];
    uint32_t first = m->chain->nodes.at[m->chain->origins.at[*edge].node].first_edge;
    if (!m->states[change->toggle].is_touched)
      *edge = first + (*edge == first);
    m->states[change->toggle].is_touched = true;
    *change = applied;
  }
}

/* A copy's steps count as new. */
static void emit(splicer *m, item next) {
  bool is_old = next.step != XY_NONE && !m->states[next.step].is_taken;
  XY_PUSH(m->skeleton->pool, m->skeleton->steps, next.edge);
  XY_PUSH(m->chain->pool, *m->lineage, is_old ? next.step : XY_NONE);
  if (is_old)
    m->states[next.step].is_taken = true;
}

/* The edge that opens the same element without xsi:nil, or else the one given. */
static uint32_t without_nil(const xy_chain *chain, uint32_t edge) {
  const xy_edge_origin *own = &chain->origins.at[edge];
  const xy_type *type = &chain->schema->types.at[own->transition->child];
  for (uint32_t other = chain->nodes.at[own->node].first_edge;
       type->is_nilled && other < chain->origins.count &&
       chain->origins.at[other].node == own->node;
       other++) {
    const xy_transition *transition = chain->origins.at[other].transition;
    if (transition->child == type->origin && transition->target == own->transition->target &&
        transition->action_count == own->transition->action_count)
      return other;
  }
  return edge;
}

/* Draws a skeleton that has only this element left to draw, and then the document's end. */
static bool redraw(splicer *m, uint32_t edge, uint64_t seed) {
  emit(m, (item){edge, XY_NONE});
  xy_pool *pool = xy_pool_new(m->pool);
  xy_skeleton *part = xy_skeleton_new(pool, m->skeleton->factory, seed, false, m->error);
  part->keeps_all = true;
  part->stretch = (xy_stretch){m->skeleton->stretch.factor, .is_on = m->skeleton->stretch.is_on};
  part->stack.at[0] = m->chain->edges.at[m->old.at[0]].next;
  XY_PUSH(pool, part->stack, m->chain->edges.at[edge].child);
  bool ok = xy_skeleton_grow(part, XY_INFINITE, m->error);
  for (uint32_t i = 0; ok && i + 1 < part->steps.count; i++)
    emit(m, (item){part->steps.at[i], XY_NONE});
  xy_pool_free(pool);
  return ok;
}

static bool rebuild(splicer *m, uint64_t seed) {
  items work = {0};
  XY_PUSH(m->pool, work, (item){XY_LAST(m->old), XY_NONE});
  XY_PUSH(m->pool, work, (item){m->old.at[0], 0});
  for (m->skeleton->steps.count = m->lineage->count = 0; work.count > 0;) {
    item next = work.at[--work.count];
    const step_state *own =
        m->chain->edges.at[next.edge].descent > 0 ? &m->states[next.step] : NULL;
    if (own && own->is_redrawn) {
      if (!redraw(m, without_nil(m->chain, next.edge), xy_mix(seed, m->lineage->count)))
        return false;
      continue;
    }
    emit(m, next);
    if (own && own->is_touched) {
      thread(m, next.step);
      for (uint32_t i = m->threaded.count; i-- > 0;)
        XY_PUSH(m->pool, work, m->threaded.at[i]);
    } else if (own) {
      for (uint32_t i = next.step + 1; i <= own->end; i++)
        emit(m, (item){m->old.at[i], i});
    }
  }
  return true;
}

/* Each leaf keeps its mark, and a new one has none. */
static void carry_marks(splicer *m) {
  xy_marking *marking = &m->skeleton->marking;
  unsigned char *by_step = XY_NEW(m->pool, unsigned char, m->old.count);
  for (uint32_t i = 0, leaf = 0; i < m->old.count; i++) {
    bool is_marked =
        m->chain->edges.at[m->old.at[i]].bin >= XY_FIRST_SOURCE_BIN && leaf < marking->wishes.count;
    by_step[i] = is_marked ? marking->wishes.at[leaf++] : XY_ANY_VALUE;
  }
  marking->wishes.count = 0;
  xy_marks_clear(&marking->marks);
  for (uint32_t i = 0; i < m->lineage->count; i++)
    if (m->chain->edges.at[m->skeleton->steps.at[i]].bin >= XY_FIRST_SOURCE_BIN)
      XY_PUSH(m->skeleton->pool, marking->wishes,
              m->lineage->at[i] == XY_NONE ? XY_ANY_VALUE : by_step[m->lineage->at[i]]);
}

static bool recount(xy_skeleton *skeleton, xy_error *error) {
  const xy_chain *chain = &skeleton->factory->chain;
  skeleton->is_whole = true;
  skeleton->uses_walk = false;
  skeleton->stack.count = 0;
  skeleton->step_count = skeleton->steps.count;
  XY_COVER(skeleton->pool, skeleton->bins, XY_FIRST_SOURCE_BIN - 1 + chain->sources.count);
  memset(skeleton->bins.at, 0, skeleton->bins.count * sizeof *skeleton->bins.at);
  int64_t depth = 0, deepest = 0;
  XY_EACH (edge, skeleton->steps) {
    skeleton->bins.at[chain->edges.at[*edge].bin]++;
    depth += chain->edges.at[*edge].descent;
    deepest = XY_MAX(deepest, depth);
  }
  xy_limits limits = skeleton->factory->limits;
  return (skeleton->bins.at[XY_ELEMENT_BIN] <= limits.nodes && deepest <= limits.depth) ||
         xy_invalid(error, "mending that took it past the limit on its elements or its depth");
}

static bool splice(splicer *m, xy_changes *changes, uint64_t seed) {
  if (!xy_skeleton_visit(m->skeleton, keep_steps, m, m->error))
    return false;
  find_elements(m);
  toggle(m, changes);
  XY_EACH (change, *changes)
    if (m->skeleton->is_rigid && change->redraw != XY_NONE)
      return xy_invalid(m->error, "only a child_change of elements could splice that");
  XY_EACH (change, *changes)
    if (change->drop != XY_NONE && m->chain->edges.at[m->old.at[change->drop]].descent <= 0)
      change->drop = m->states[change->drop].owner;
  while (change_children(m, changes, true))
    continue;
  change_children(m, changes, false);
  XY_EACH (change, *changes) {
    if (change->redraw != XY_NONE) {
      m->states[change->redraw].is_redrawn = true;
      touch(m, change->redraw);
    }
  }
  if (!rebuild(m, seed))
    return false;
  if (m->skeleton->marking.wishes.count > 0)
    carry_marks(m);
  return recount(m->skeleton, m->error);
}

bool xy_skeleton_splice(xy_skeleton *skeleton, xy_changes *changes, uint64_t seed,
                        xy_indices *lineage, xy_error *error) {
  splicer m = {xy_pool_new(skeleton->pool), skeleton, &skeleton->factory->chain, .lineage = lineage,
               .error = error};
  bool ok = splice(&m, changes, seed);
  xy_pool_free(m.pool);
  return ok;
}
