#include "generate/skeleton/splice.h"

#include "generate/skeleton/state.h"

#include <stdlib.h>

/* How often one element's content model may refuse changes before the rest are given up. Each
 * try costs a pass over its children. */
enum { MOST_REFUSALS = 48 };

/* What a change is overwritten with once it has been made. */
static const xy_change applied = {XY_NONE, XY_NONE, XY_NONE, XY_NONE, XY_NONE};

/* What is known of one old step. An element is named by the number of the step that opens it. */
typedef struct {
  uint32_t owner;  /* the element that the step is in; XY_NONE for the root's start */
  uint32_t end;    /* the step that closes it, if it opens an element; else itself */
  uint32_t leaf;   /* its number among the leaves, or XY_NONE */
  uint32_t copies; /* how many times the result has it: 0 when it is dropped */
  bool is_redrawn, has_changed_children;
  bool is_touched; /* an element with a redraw, drop or copy in it, or a toggled attribute */
  bool is_emitted;
} step_state;

typedef struct {
  uint32_t edge, step; /* the second is its old number, or XY_NONE */
} new_step;

typedef XY_VECTOR(new_step) new_steps;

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
  new_steps own_steps;
  unsigned refusals;
  xy_indices *lineage;
  xy_error *error;
} splicer;

static bool collect_steps(void *self, const uint32_t *edges, uint32_t count, xy_error *error) {
  (void)error;
  splicer *s = self;
  for (uint32_t i = 0; i < count; i++)
    XY_PUSH(s->pool, s->old, edges[i]);
  return true;
}

static void find_elements(splicer *s) {
  s->states = XY_NEW(s->pool, step_state, s->old.count);
  for (uint32_t i = 0, open = XY_NONE, leaves = 0; i + 1 < s->old.count; i++) {
    bool is_leaf = s->chain->edges.at[s->old.at[i]].bin >= XY_FIRST_SOURCE_BIN;
    s->states[i] = (step_state){open, i, is_leaf ? leaves++ : XY_NONE, .copies = 1};
    int32_t descent = s->chain->edges.at[s->old.at[i]].descent;
    if (descent < 0)
      s->states[open].end = i;
    open = descent > 0 ? i : descent < 0 ? s->states[open].owner : open;
  }
}

static void touch(splicer *s, uint32_t element) {
  for (; element != XY_NONE && !s->states[element].is_touched; element = s->states[element].owner)
    s->states[element].is_touched = true;
}

static bool is_text(const xy_transition *transition) {
  return transition->label == XY_NONE && transition->kind != XY_END;
}

/* Takes the edge of `*node` that has the kind and child of `wanted`, and adds it to `own_steps`.
 * False if there is none. Dropping or copying a child leaves mixed content with a text too many,
 * which is left out, or one too few, for which a skip is added. */
static bool take_matching_edge(splicer *s, uint32_t *node, const xy_transition *wanted,
                               uint32_t step) {
  xy_chain *chain = s->chain;
  if (!xy_chain_expand(chain, *node, s->error))
    return false;
  const xy_automaton *automaton = xy_type_at(chain, *node)->automaton;
  uint32_t first = chain->nodes.at[*node].first_edge;
  if (is_text(wanted) != is_text(chain->origins.at[first].transition)) {
    const xy_transition skip = {XY_SKIP, XY_NONE, .child = XY_NONE};
    return is_text(wanted) || (take_matching_edge(s, node, &skip, XY_NONE) &&
                               take_matching_edge(s, node, wanted, step));
  }
  for (uint32_t i = 0; i < automaton->states.at[chain->spots.at[*node].state].count; i++) {
    const xy_transition *own = chain->origins.at[first + i].transition;
    if (own->kind != wanted->kind || own->child != wanted->child ||
        !xy_counters_allow(automaton, own, s->counters.at))
      continue;
    xy_counters_update(automaton, own, s->counters.at);
    XY_PUSH(s->pool, s->own_steps, (new_step){first + i, step});
    *node = chain->edges.at[first + i].next;
    return true;
  }
  return false;
}

/* Sets `own_steps` to an element's steps after its drops and copies, without those inside its
 * children. False when its content model forbids them. */
static bool list_own_steps(splicer *s, uint32_t parent) {
  uint32_t node = s->chain->edges.at[s->old.at[parent]].child;
  s->own_steps.count = s->counters.count = 0;
  while (s->counters.count < xy_type_at(s->chain, node)->automaton->counters.count)
    XY_PUSH(s->pool, s->counters, 0);
  for (uint32_t i = parent + 1; i <= s->states[parent].end; i = s->states[i].end + 1) {
    const xy_transition *transition = s->chain->origins.at[s->old.at[i]].transition;
    if (!s->states[parent].has_changed_children)
      XY_PUSH(s->pool, s->own_steps, (new_step){s->old.at[i], i});
    for (uint32_t k = 0; s->states[parent].has_changed_children && k < s->states[i].copies; k++)
      if (!take_matching_edge(s, &node, transition, i))
        return false;
  }
  return true;
}

/* Drops or copies some children of one element, and marks the changes that succeed as applied.
 * It tries all at once, and if the content model refuses, each half in turn. */
static void try_changes(splicer *s, child_change *wanted, uint32_t count, bool is_drop) {
  if (s->refusals >= MOST_REFUSALS)
    return;
  step_state *parent = &s->states[wanted->parent];
  bool was_changed = parent->has_changed_children;
  uint32_t *before = XY_NEW(s->pool, uint32_t, count);
  for (uint32_t i = 0; i < count; i++) {
    uint32_t *copies = &s->states[wanted[i].element].copies;
    before[i] = *copies;
    *copies = is_drop ? 0 : *copies + 1;
  }
  parent->has_changed_children = true;
  bool is_allowed = list_own_steps(s, wanted->parent);
  parent->has_changed_children = is_allowed || was_changed;
  for (uint32_t i = count; i-- > 0;) {
    if (is_allowed)
      *wanted[i].change = applied;
    else
      s->states[wanted[i].element].copies = before[i];
  }
  xy_release(before);
  s->refusals += !is_allowed;
  if (is_allowed) {
    touch(s, wanted->parent);
  } else if (count > 1) {
    try_changes(s, wanted, count / 2, is_drop);
    try_changes(s, wanted + count / 2, count - count / 2, is_drop);
  }
}

static int compare_by_parent(const void *left, const void *right) {
  const child_change *a = left, *b = right;
  if (a->parent != b->parent)
    return a->parent < b->parent ? -1 : 1;
  return (a->change > b->change) - (a->change < b->change);
}

/* Tries every change's drop, or every change's copy, and returns whether there was any to try. A
 * drop that fails names the parent next, for the following call. */
static bool change_children(splicer *s, xy_changes *changes, bool is_drop) {
  XY_VECTOR(child_change) wanted = {0};
  XY_EACH (change, *changes) {
    uint32_t element = is_drop ? change->drop : change->copy;
    if (element == XY_NONE || element <= (is_drop ? change->fence : 0))
      continue;
    XY_PUSH(s->pool, wanted, (child_change){s->states[element].owner, element, change});
    change->drop = is_drop ? s->states[element].owner : XY_NONE;
  }
  if (wanted.count > 0)
    qsort(wanted.at, wanted.count, sizeof(child_change), compare_by_parent);
  for (uint32_t first = 0, end = 0; first < wanted.count; first = end) {
    while (end < wanted.count && wanted.at[end].parent == wanted.at[first].parent)
      end++;
    s->refusals = 0;
    try_changes(s, wanted.at + first, end - first, is_drop);
  }
  return wanted.count > 0;
}

/* Puts attributes in or leaves them out. One that several changes name is flipped only once. */
static void toggle(splicer *s, xy_changes *changes) {
  XY_EACH (change, *changes) {
    if (change->toggle == XY_NONE)
      continue;
    uint32_t *edge = &s->old.at[change->toggle];
    if (!s->states[change->toggle].is_touched)
      *edge = xy_toggled_edge(s->chain, *edge);
    s->states[change->toggle].is_touched = true;
    *change = applied;
  }
}

/* Appends a step to the result. An old step that comes a second time is a copy, and counts as
 * new. */
static void emit(splicer *s, new_step next) {
  bool is_old = next.step != XY_NONE && !s->states[next.step].is_emitted;
  XY_PUSH(s->skeleton->pool, s->skeleton->steps, next.edge);
  XY_PUSH(s->chain->pool, *s->lineage, is_old ? next.step : XY_NONE);
  if (is_old)
    s->states[next.step].is_emitted = true;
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

/* The content comes from a second skeleton, set up to have only this element left to draw and
 * then the document's end, which is dropped. */
bool xy_skeleton_draw_element(xy_skeleton *skeleton, uint32_t edge, uint64_t seed, xy_pool *pool,
                              xy_indices *steps, xy_error *error) {
  const xy_chain *chain = xy_chain_of(skeleton);
  xy_pool *own = xy_pool_new(pool);
  xy_skeleton *part = xy_skeleton_new(own, skeleton->factory, seed, false, error);
  part->keeps_all = true;
  part->stretch = (xy_stretch){skeleton->stretch.factor, .is_on = skeleton->stretch.is_on};
  bool ok = xy_chain_expand(xy_chain_of(skeleton), 0, error);
  part->stack.at[0] = chain->edges.at[chain->nodes.at[0].first_edge].next;
  XY_PUSH(own, part->stack, chain->edges.at[edge].child);
  ok = ok && xy_skeleton_grow(part, XY_INFINITE, error);
  XY_PUSH(pool, *steps, edge);
  for (uint32_t i = 0; ok && i + 1 < part->steps.count; i++)
    XY_PUSH(pool, *steps, part->steps.at[i]);
  xy_pool_free(own);
  return ok;
}

/* Emits the element that `edge` opens, with new content. */
static bool redraw(splicer *s, uint32_t edge, uint64_t seed) {
  xy_indices steps = {0};
  bool ok = xy_skeleton_draw_element(s->skeleton, edge, seed, s->pool, &steps, s->error);
  XY_EACH (step, steps)
    emit(s, (new_step){*step, XY_NONE});
  xy_release(steps.at);
  return ok;
}

static bool rebuild(splicer *s, uint64_t seed) {
  new_steps work = {0};
  XY_PUSH(s->pool, work, (new_step){XY_LAST(s->old), XY_NONE});
  XY_PUSH(s->pool, work, (new_step){s->old.at[0], 0});
  for (s->skeleton->steps.count = s->lineage->count = 0; work.count > 0;) {
    new_step next = work.at[--work.count];
    const step_state *own =
        s->chain->edges.at[next.edge].descent > 0 ? &s->states[next.step] : NULL;
    if (own && own->is_redrawn) {
      if (!redraw(s, without_nil(s->chain, next.edge), xy_mix(seed, s->lineage->count)))
        return false;
      continue;
    }
    emit(s, next);
    if (own && own->is_touched) {
      list_own_steps(s, next.step);
      for (uint32_t i = s->own_steps.count; i-- > 0;)
        XY_PUSH(s->pool, work, s->own_steps.at[i]);
    } else if (own) {
      for (uint32_t i = next.step + 1; i <= own->end; i++)
        emit(s, (new_step){s->old.at[i], i});
    }
  }
  return true;
}

/* Each leaf keeps its wish, and a new one has none. When a leaf that others repeat is dropped, the
 * first of those takes its place. */
static void carry_wishes(splicer *s) {
  xy_marking *marking = &s->skeleton->marking;
  uint32_t count = marking->wishes.count;
  const xy_wish *old = xy_copy(s->pool, marking->wishes.at, count, sizeof *old);
  uint32_t *moved = memset(XY_NEW(s->pool, uint32_t, count), 0xFF, count * sizeof *moved);
  marking->wishes.count = 0;
  xy_marks_clear(&marking->marks);
  for (uint32_t i = 0; i < s->lineage->count; i++) {
    if (s->chain->edges.at[s->skeleton->steps.at[i]].bin < XY_FIRST_SOURCE_BIN)
      continue;
    uint32_t leaf = s->lineage->at[i] == XY_NONE ? XY_NONE : s->states[s->lineage->at[i]].leaf;
    if (leaf < count)
      moved[leaf] = marking->wishes.count;
    XY_PUSH(s->skeleton->pool, marking->wishes, leaf < count ? old[leaf] : XY_NO_WISH);
  }
  XY_EACH (wish, marking->wishes) {
    if (wish->mark == XY_OLD_VALUE && wish->like != XY_NONE && moved[wish->like] == XY_NONE) {
      moved[wish->like] = (uint32_t)(wish - marking->wishes.at);
      *wish = old[wish->like];
    }
    wish->like = wish->like == XY_NONE ? XY_NONE : moved[wish->like];
  }
}

static bool keeps_occurrences(xy_skeleton *skeleton, xy_error *error) {
  const xy_chain *chain = xy_chain_of(skeleton);
  xy_counts *taken = &skeleton->quotas;
  uint32_t depth = 0;
  XY_EACH (edge, skeleton->steps) {
    const xy_edge_origin *origin = &chain->origins.at[*edge];
    const xy_quota *quota = xy_quota_of(chain, origin->node);
    XY_COVER(skeleton->pool, *taken, (depth + 2) * XY_QUOTA_RUN);
    uint64_t *run = taken->at + (size_t)depth * XY_QUOTA_RUN;
    const xy_occurrence *broken = quota ? xy_quota_check(quota, run + 1, origin->transition) : NULL;
    if (broken)
      return xy_invalid(error, "mending that went against occurs for %s", broken->path);
    if (origin->transition->kind == XY_ELEMENT)
      memset(run + XY_QUOTA_RUN, 0, XY_QUOTA_RUN * sizeof *run);
    depth += (uint32_t)chain->edges.at[*edge].descent;
  }
  return true;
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

static bool splice(splicer *s, xy_changes *changes, uint64_t seed) {
  if (!xy_skeleton_visit(s->skeleton, collect_steps, s, s->error))
    return false;
  find_elements(s);
  toggle(s, changes);
  XY_EACH (change, *changes)
    if (s->skeleton->is_rigid && change->redraw != XY_NONE)
      return xy_invalid(s->error, "only a change of elements could mend that");
  XY_EACH (change, *changes)
    if (change->drop != XY_NONE && s->chain->edges.at[s->old.at[change->drop]].descent <= 0)
      change->drop = s->states[change->drop].owner;
  while (change_children(s, changes, true))
    continue;
  change_children(s, changes, false);
  XY_EACH (change, *changes) {
    if (change->redraw != XY_NONE) {
      s->states[change->redraw].is_redrawn = true;
      touch(s, change->redraw);
    }
  }
  if (!rebuild(s, seed))
    return false;
  if (s->skeleton->marking.wishes.count > 0)
    carry_wishes(s);
  return recount(s->skeleton, s->error) &&
         (s->chain->uses.occurrences.count == 0 || keeps_occurrences(s->skeleton, s->error));
}

bool xy_skeleton_splice(xy_skeleton *skeleton, xy_changes *changes, uint64_t seed,
                        xy_indices *lineage, xy_error *error) {
  splicer s = {xy_pool_new(skeleton->pool), skeleton, &skeleton->factory->chain, .lineage = lineage,
               .error = error};
  bool ok = splice(&s, changes, seed);
  xy_pool_free(s.pool);
  return ok;
}
