#include "constraint/continuation/satisfy.h"

#include <inttypes.h>

const char *const xy_refusal_names[] = {"root", "count", "depth", "nodes", "constraints"};

/* Can a valid document begin with `prefix`, and go on with `next`? With no `next`, any root will
 * do. `walk` has the constraints, limits and roots, and the marks of the prefix's leaves. */
typedef struct {
  const xy_walk *walk;
  xy_transitions prefix;
  const xy_transition *next;
} question;

static bool ask(xy_walk *walk, const question *q, bool *is_so, xy_error *error) {
  *is_so = false;
  if (!xy_walk_start(walk, 0, error))
    return false;
  XY_EACH (taken, q->prefix)
    if (!xy_walk_take(walk, *taken, 0, 0, error))
      return false;
  if (q->next) {
    memcpy(walk->tallies, q->walk->tallies, walk->constraints->sets.count * sizeof(xy_tally));
    return xy_walk_allows(walk, q->next, is_so, error);
  }
  const xy_automaton *document = xy_walk_frame(walk)->automaton;
  for (uint32_t i = 0; !*is_so && i < document->states.at[0].count; i++)
    if (!xy_walk_allows(walk, &document->transitions.at[i], is_so, error))
      return false;
  return true;
}

/* With a test of its own, since what a test has cached holds only for the bounds that it had. */
static bool ask_afresh(const question *q, xy_limits limits, bool *is_so, xy_error *error) {
  const xy_walk *like = q->walk;
  xy_walk walk = {xy_pool_new(like->pool),
                  like->constraints,
                  like->order,
                  limits,
                  like->roots,
                  .is_annotating = like->is_annotating};
  walk.test = xy_continuation_new(walk.pool, walk.constraints);
  bool ok = ask(&walk, q, is_so, error);
  xy_pool_free(walk.pool);
  return ok;
}

/* Drops each bound in turn, for good if the rest still conflict. */
static bool narrow(const question *q, xy_limits limits, xy_error *error) {
  xy_constraints *fewer = q->walk->constraints;
  for (uint32_t i = fewer->bounds.count; i-- > 0;) {
    xy_bound dropped = fewer->bounds.at[i];
    fewer->bounds.at[i] = fewer->bounds.at[--fewer->bounds.count];
    bool is_needed;
    if (!ask_afresh(q, limits, &is_needed, error))
      return false;
    if (is_needed) {
      fewer->bounds.at[fewer->bounds.count++] = fewer->bounds.at[i];
      fewer->bounds.at[i] = dropped;
    }
  }
  return true;
}

static bool put_conflict(const question *q, xy_limits limits, xy_buffer *out, xy_error *error) {
  xy_constraints *constraints = q->walk->constraints;
  __typeof__(constraints->bounds) all = constraints->bounds;
  constraints->bounds.at = xy_copy(q->walk->pool, all.at, all.count, sizeof *all.at);
  bool ok = narrow(q, limits, error);
  for (uint32_t i = 0; ok && i < constraints->bounds.count; i++) {
    xy_put_string(out, i > 0 ? "; " : "");
    xy_put_demand(out, constraints, &constraints->bounds.at[i]);
  }
  constraints->bounds = all;
  return ok;
}

bool xy_is_satisfiable(xy_walk *walk, bool *is_satisfiable, xy_buffer *conflict, xy_error *error) {
  question q = {.walk = walk};
  return ask(walk, &q, is_satisfiable, error) &&
         (*is_satisfiable || walk->constraints->bounds.count == 0 ||
          put_conflict(&q, walk->limits, conflict, error));
}

static void put_counter(xy_buffer *words, const xy_frame *frame, const xy_transition *next) {
  const xy_automaton *automaton = frame->automaton;
  for (uint32_t i = next->first_action; i < next->first_action + next->action_count; i++) {
    xy_action action = automaton->actions.at[i];
    const xy_counter *counter = &automaton->counters.at[action.counter];
    uint32_t count = frame->counters[action.counter];
    bool is_full = action.verb == XY_REPEAT && count >= counter->max;
    if (is_full || (action.verb == XY_LEAVE && count < counter->min)) {
      xy_put_format(words, "counter %u is at %u, and its %s is %u", action.counter + 1, count,
                    is_full ? "most" : "least", is_full ? counter->max : counter->min);
      return;
    }
  }
  xy_put_string(words, "the counts of the content model forbid it");
}

bool xy_explain_refusal(xy_walk *walk, xy_transitions prefix, const xy_transition *next,
                        xy_refusal *kind, xy_buffer *words, xy_error *error) {
  const xy_frame *frame = xy_walk_frame(walk);
  if (frame->depth == 0 && next->kind == XY_ELEMENT && walk->roots &&
      !walk->roots[xy_transition_number(frame->automaton, next)]) {
    *kind = XY_OTHER_ROOT;
    xy_put_string(words, "the generator has another root");
  } else if (!xy_counters_allow(frame->automaton, next, frame->counters)) {
    *kind = XY_BY_COUNT;
    put_counter(words, frame, next);
  } else if (xy_walk_least_via(walk, next) == XY_INFINITE) {
    *kind = XY_BY_DEPTH;
    xy_put_format(words, "the document would be over %u levels deep", walk->limits.depth);
  } else if (xy_walk_least_via(walk, next) > walk->limits.nodes) {
    *kind = XY_BY_NODES;
    xy_put_format(words, "the document would have over %" PRIu64 " elements", walk->limits.nodes);
  } else {
    *kind = XY_BY_CONSTRAINTS;
    question q = {walk, prefix, next};
    bool needs_limits;
    if (!ask_afresh(&q, XY_NO_LIMITS, &needs_limits, error))
      return false;
    xy_put_format(words, "no way to finish%s is valid: ", needs_limits ? " within the limits" : "");
    return put_conflict(&q, needs_limits ? walk->limits : XY_NO_LIMITS, words, error);
  }
  return true;
}
