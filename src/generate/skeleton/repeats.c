#include "generate/skeleton/repeats.h"

#include "base/components.h"

/* Which transitions a repeat may use. Each rule is tried only if the one before finds no repeat. */
typedef enum {
  AS_IN_CORPUS,   /* those that have room and that the corpus took, outside mixed content */
  KNOWN_CHILDREN, /* those that have room, unless the corpus lacks the child's type */
  ANY_WITH_ROOM,  /* see has_room */
  ANY_AT_ALL,     /* any maxOccurs above 1 counts as room */
} rule;

struct xy_repeats {
  xy_pool *pool;
  const xy_model *model;
  const double *sizes;
  double elements;
  rule rule;
  const xy_occurrences *occurrences;
  xy_paths *paths;
  const xy_quota *quota;       /* of the place whose loops are being found, or NULL */
  xy_table places;             /* a type and a state of the paths */
  XY_VECTOR(xy_loops *) loops; /* for each place */
};

static double size_of(const xy_repeats *repeats, const xy_transition *transition) {
  return transition->kind == XY_ELEMENT ? repeats->sizes[transition->child] : 0;
}

/* Does maxOccurs let the transition repeat often enough to reach the target size? */
static bool has_room(const xy_repeats *repeats, const xy_automaton *automaton,
                     const xy_transition *transition) {
  for (uint32_t i = 0; i < transition->action_count; i++) {
    xy_action action = automaton->actions.at[transition->first_action + i];
    uint32_t most = automaton->counters.at[action.counter].max;
    if (action.verb == XY_REPEAT && most != XY_UNBOUNDED &&
        (repeats->rule == ANY_AT_ALL ? most <= 1
                                     : most * size_of(repeats, transition) < repeats->elements))
      return false;
  }
  return true;
}

static uint64_t times_taken(const xy_repeats *repeats, const xy_automaton *automaton,
                            uint32_t transition) {
  const uint64_t *taken = repeats->model->taken[automaton->type];
  return taken ? taken[transition] : 0;
}

static bool is_usable(const xy_repeats *repeats, const xy_automaton *automaton, uint32_t number) {
  const xy_transition *transition = &automaton->transitions.at[number];
  if (transition->kind == XY_END || !has_room(repeats, automaton, transition) ||
      (repeats->quota && xy_quota_caps(repeats->quota, number)))
    return false;
  if (repeats->rule == AS_IN_CORPUS)
    return times_taken(repeats, automaton, number) > 0 &&
           repeats->model->schema->types.at[automaton->type].content != XY_MIXED;
  return repeats->rule != KNOWN_CHILDREN || transition->kind != XY_ELEMENT ||
         repeats->model->taken[transition->child];
}

static uint32_t *find_components(const xy_repeats *repeats, xy_pool *scratch,
                                 const xy_automaton *automaton) {
  xy_indices *successors = XY_NEW(scratch, xy_indices, automaton->states.count);
  for (uint32_t i = 0; i < automaton->transitions.count; i++)
    if (is_usable(repeats, automaton, i))
      XY_PUSH(scratch, successors[automaton->transitions.at[i].source],
              automaton->transitions.at[i].target);
  return xy_components(repeats->pool, successors, automaton->states.count);
}

static xy_loops *find_loops(const xy_repeats *repeats, xy_pool *scratch,
                            const xy_automaton *automaton) {
  xy_pool *pool = repeats->pool;
  uint32_t states = automaton->states.count, transitions = automaton->transitions.count;
  xy_loops found = {find_components(repeats, scratch, automaton), XY_NEW(pool, double, states),
                    XY_NEW(pool, double, states), XY_NEW(pool, bool, transitions),
                    XY_NEW(pool, bool, transitions)};
  double *children = XY_NEW(scratch, double, states), elements = 0;
  xy_table repeated = xy_table_in(scratch);
  for (uint32_t i = 0; i < transitions; i++) {
    const xy_transition *transition = &automaton->transitions.at[i];
    uint32_t loop = found.loops[transition->source];
    double weight = repeats->rule == AS_IN_CORPUS ? (double)times_taken(repeats, automaton, i) : 1;
    elements += transition->kind == XY_END ? weight : 0;
    found.extends_loop[i] =
        is_usable(repeats, automaton, i) && found.loops[transition->target] == loop;
    if (!found.extends_loop[i] || transition->kind != XY_ELEMENT)
      continue;
    children[loop] += weight;
    found.masses[loop] += weight * size_of(repeats, transition);
    xy_table_add(&repeated, XY_KEY(transition->child), NULL);
  }
  for (uint32_t loop = 0; loop < states; loop++) {
    found.laps[loop] = children[loop] > 0 ? found.masses[loop] / children[loop] : 0;
    found.masses[loop] =
        repeats->rule == AS_IN_CORPUS ? found.masses[loop] / XY_MAX(elements, 1) : found.laps[loop];
  }
  for (uint32_t state = 0; state < states; state++)
    found.loops[state] = children[found.loops[state]] > 0 ? found.loops[state] : XY_NONE;
  /* The first of "a+" comes before the loop, and is a repeated child all the same. */
  for (uint32_t i = 0; i < transitions; i++) {
    const xy_transition *transition = &automaton->transitions.at[i];
    found.is_repeated_child[i] =
        transition->kind == XY_ELEMENT &&
        (xy_table_find(&repeated, XY_KEY(transition->child)) != XY_NONE ||
         (found.loops[transition->source] != XY_NONE &&
          found.loops[transition->source] == found.loops[transition->target]));
  }
  return xy_copy(pool, &found, 1, sizeof found);
}

const xy_loops *xy_repeats_loops(xy_repeats *repeats, const xy_automaton *automaton,
                                 uint32_t path_state) {
  uint32_t place[] = {automaton->type, repeats->occurrences ? path_state : 0};
  bool is_new;
  uint32_t number = xy_table_add(&repeats->places, XY_KEY(place), &is_new);
  if (is_new) {
    xy_pool *scratch = xy_pool_new(repeats->pool);
    repeats->quota = repeats->occurrences
                         ? xy_quota_at(repeats->occurrences, automaton->type, path_state)
                         : NULL;
    xy_loops *found = find_loops(repeats, scratch, automaton);
    XY_PUSH(repeats->pool, repeats->loops, found);
    xy_pool_free(scratch);
  }
  return repeats->loops.at[number];
}

/* Has some element of the spine a repeat? Searches only those that the model can generate. */
static bool reaches_loop(xy_repeats *repeats, xy_pool *scratch, const bool *roots, bool *is_found,
                         xy_error *error) {
  xy_schema *schema = repeats->model->schema;
  xy_table seen = xy_table_in(scratch);
  uint32_t place[] = {schema->document, 0};
  xy_table_add(&seen, XY_KEY(place), NULL);
  for (uint32_t next = 0; !*is_found && next < xy_table_count(&seen); next++) {
    memcpy(place, xy_table_key(&seen, next).at, sizeof place);
    uint32_t type = place[0], state = place[1];
    const xy_automaton *automaton = xy_automaton_of(schema, type, error);
    if (!automaton)
      return false;
    const xy_loops *loops = xy_repeats_loops(repeats, automaton, state);
    for (uint32_t i = 0; i < automaton->transitions.count; i++) {
      const xy_transition *transition = &automaton->transitions.at[i];
      *is_found |= loops->is_repeated_child[i];
      if (transition->kind != XY_ELEMENT ||
          !(type == schema->document
                ? roots[i]
                : !repeats->model->taken[type] || repeats->model->taken[type][i] > 0))
        continue;
      uint32_t child[] = {
          transition->child,
          repeats->occurrences ? xy_paths_step(repeats->paths, state, transition->label) : 0};
      xy_table_add(&seen, XY_KEY(child), NULL);
    }
  }
  return true;
}

xy_repeats *xy_repeats_new(xy_pool *pool, const xy_model *model, const bool *roots, double elements,
                           const xy_occurrences *occurrences, xy_paths *paths, xy_error *error) {
  xy_repeats *repeats = XY_NEW(pool, xy_repeats, 1);
  *repeats = (xy_repeats){pool,
                          model,
                          xy_model_mean_sizes(pool, model),
                          .elements = elements,
                          .occurrences = occurrences,
                          .paths = paths,
                          .places = xy_table_in(pool)};
  for (bool is_found = false; repeats->rule <= ANY_AT_ALL; repeats->rule++) {
    xy_table_clear(&repeats->places);
    repeats->loops.count = 0;
    xy_pool *scratch = xy_pool_new(pool);
    bool ok = reaches_loop(repeats, scratch, roots, &is_found, error);
    xy_pool_free(scratch);
    if (!ok || is_found)
      return ok ? repeats : NULL;
  }
  xy_error_set(error, XY_FAILED,
               "documents cannot grow to a size, since nothing in them repeats%s; ask for more of "
               "them with -n",
               occurrences ? " beyond the counts that occurs fixes" : "");
  return NULL;
}
