/* Finds the lowest price (price.h) of making an element's children fit a type, much as one finds
 * the edit distance between strings. It is a shortest path. A point on the path is a number of
 * children passed, with a state of the type's automaton and the values of its counters. A move
 * deletes a child, inserts one, or gives one a type, which costs what its own children then do. To
 * fit the children "a c" to (a, b, c), the path keeps a, inserts b and keeps c.
 *
 * Pricing every element under every type would be too slow. So the search is A*, guided by the
 * least that each remaining child can cost anywhere in this parent, and it looks at edits only once
 * the path without them costs more. Prices are asked for up to a limit, beyond which a lower bound
 * will do, so that a wrong type is given up after a few children. */
#include "repair/align.h"

#include "base/heap.h"
#include "base/limits.h"
#include "repair/price.h"
#include "schema/cost.h"

typedef struct {
  uint64_t price;
  bool is_exact; /* or else a lower bound */
} quote;

typedef struct {
  xy_pool *pool;
  xy_schema *schema;
  const xy_outline *outline;
  const xy_indices *roots;
  xy_error *error;
  bool has_failed;
  uint64_t steps_left;
  xy_indices *child_types; /* for each type, once it is needed */
  xy_table quote_keys;
  XY_VECTOR(quote) quotes;
  xy_indices key;
  xy_buffer scratch;
} aligner;

typedef enum { ARRIVE, EDIT, CAST } action;

/* A way to a point. One that casts has yet to price the child; one that edits leaves `from`. */
typedef struct {
  action action;
  uint32_t from;                   /* a way that has arrived, or XY_NONE */
  uint32_t child;                  /* how many it has passed */
  uint32_t point;                  /* once it has arrived */
  const xy_transition *transition; /* NULL for a deletion */
  uint64_t price;
  uint64_t promise; /* the least that a whole path through it can cost */
} way;

typedef struct {
  xy_pool *pool;
  xy_automaton *automaton;
  uint32_t count;     /* of children */
  uint32_t *children; /* nodes */
  uint64_t *ahead;    /* the least that the children from each on can cost */
  xy_table points;    /* the children passed, a state and the counters */
  xy_counts best;     /* for each point */
  XY_VECTOR(way) ways;
  xy_heap heap;
  uint32_t last; /* the way that was last taken up */
} search;

static bool spend(aligner *a, uint64_t steps) {
  if (steps > a->steps_left && !a->has_failed) {
    xy_error_set(a->error, XY_INVALID,
                 "the document is too far from the schema to find the fewest edits (limit "
                 "repair-search); check that it is the right schema");
    a->has_failed = true;
  }
  a->steps_left -= XY_MIN(steps, a->steps_left);
  return !a->has_failed;
}

static uint64_t price_children(aligner *a, uint32_t node, uint32_t type, uint64_t limit);

/* Like the others that take a limit, it is exact up to that, and beyond it a lower bound. */
static uint64_t price_as(aligner *a, uint32_t node, uint32_t type, uint64_t limit) {
  xy_casting casting =
      xy_cast(a->schema, a->outline, &a->outline->nodes.at[node], type, &a->scratch);
  if (!spend(a, 1) || casting.price > limit)
    return a->has_failed ? XY_INFINITE : casting.price;
  return xy_sum(casting.price, price_children(a, node, casting.content, limit - casting.price));
}

static bool may_open(const aligner *a, const xy_automaton *automaton,
                     const xy_transition *transition) {
  return transition->kind == XY_ELEMENT &&
         (automaton->type != a->schema->document || a->roots->count == 0 ||
          xy_indices_contain(a->roots, transition->label));
}

static const xy_indices *child_types_of(aligner *a, const xy_automaton *automaton) {
  xy_indices *types = &a->child_types[automaton->type];
  if (types->count == 0) {
    XY_EACH (transition, automaton->transitions)
      if (may_open(a, automaton, transition))
        XY_PUSH(a->pool, *types, transition->child);
    xy_indices_normalize(types);
  }
  return types;
}

/* The least that a child can cost, wherever among its siblings it stands. */
static uint64_t least_price(aligner *a, uint32_t node, const xy_indices *types, uint64_t limit) {
  const xy_outline_node *own = &a->outline->nodes.at[node];
  uint64_t least = xy_deletion_price(own);
  for (uint64_t floor = 0; floor <= XY_EDIT && least > floor; floor += XY_EDIT) {
    if (floor > limit)
      return floor;
    XY_EACH (type, *types) {
      if (least > floor && xy_answers_to(a->schema, own, *type) == (floor == 0)) {
        uint64_t price = price_as(a, node, *type, XY_MIN(limit, least - 1));
        least = XY_MIN(least, price);
      }
    }
  }
  return least;
}

/* Counters may owe more children than are left. */
static uint64_t estimate(const aligner *a, const search *s, const uint32_t *point) {
  const uint32_t *counters = point + 2;
  if (point[0] == s->count)
    return xy_product(xy_rest_cost(a->schema, s->automaton, point[1], counters, XY_ANY_DEPTH),
                      XY_EDIT);
  uint64_t owed = 0, left = s->count - point[0];
  for (uint32_t i = 0; i < s->automaton->counters.count; i++) {
    const xy_counter *counter = &s->automaton->counters.at[i];
    if (counters[counter->gate] > 0 && counters[i] < counter->min &&
        xy_lap_cost(a->schema, counter->particle, XY_ANY_DEPTH) > 0)
      owed += counter->min - counters[i];
  }
  return xy_sum(s->ahead[point[0]], xy_product(owed - XY_MIN(owed, left), XY_EDIT));
}

/* Of equally promising ways, the newest goes first. */
static void enqueue(search *s, way own, uint64_t promise) {
  own.promise = promise;
  xy_heap_push(s->pool, &s->heap, -(double)promise, ~s->ways.count);
  XY_PUSH(s->pool, s->ways, own);
}

/* `key` holds the point that it reaches. */
static void arrive(aligner *a, search *s, way own) {
  bool is_new;
  own.action = ARRIVE;
  own.point = xy_table_add(&s->points, XY_KEY_OF(a->key), &is_new);
  XY_COVER(s->pool, s->best, own.point);
  spend(a, 1 + a->key.count / 4);
  if (!is_new && s->best.at[own.point] <= own.price)
    return;
  s->best.at[own.point] = own.price;
  enqueue(s, own, xy_sum(own.price, estimate(a, s, a->key.at)));
}

static void advance(aligner *a, search *s, way own) {
  xy_table_indices(&s->points, s->ways.at[own.from].point, a->pool, &a->key);
  a->key.at[0] = own.child;
  if (own.transition) {
    a->key.at[1] = xy_past_leaves(s->automaton, own.transition->target);
    xy_counters_update(s->automaton, own.transition, a->key.at + 2);
  }
  arrive(a, s, own);
}

static const uint32_t *point_of(const search *s, uint32_t number) {
  return (const uint32_t *)(const void *)xy_table_key(&s->points, s->ways.at[number].point).at;
}

/* An insertion that only counts one more lap can wait until the state is left, and is of use only
 * for a counter that is short. So all go to the first such counter, and an all-group's members are
 * not tried in every order. */
static bool is_worth_inserting(const search *s, const xy_transition *transition,
                               const uint32_t *point, uint32_t *short_counter) {
  const xy_automaton *automaton = s->automaton;
  if (xy_past_leaves(automaton, transition->target) != point[1] || transition->action_count > 1)
    return true;
  if (transition->action_count == 0)
    return false;
  xy_action lap = automaton->actions.at[transition->first_action];
  if (lap.verb != XY_REPEAT)
    return true;
  if (*short_counter == XY_NONE && point[2 + lap.counter] < automaton->counters.at[lap.counter].min)
    *short_counter = lap.counter;
  return lap.counter == *short_counter;
}

/* Queues the steps that keep the next child's name, or else all the others. */
static void branch(aligner *a, search *s, uint32_t number, bool is_editing, uint64_t promise) {
  way own = s->ways.at[number];
  const xy_outline_node *child = &a->outline->nodes.at[s->children[own.child]];
  const xy_state *state = &s->automaton->states.at[point_of(s, number)[1]];
  uint64_t floor = xy_sum(own.price, xy_sum(XY_EDIT, s->ahead[own.child + 1]));
  uint32_t short_counter = XY_NONE;
  bool is_root = s->automaton->type == a->schema->document;
  if (is_editing && !is_root)
    advance(
        a, s,
        (way){ARRIVE, number, own.child + 1, .price = xy_sum(own.price, xy_deletion_price(child))});
  if (!is_editing)
    enqueue(s, (way){EDIT, number, .child = own.child}, XY_MAX(promise, floor));
  for (uint32_t i = state->first; i < state->first + state->count; i++) {
    const xy_transition *transition = &s->automaton->transitions.at[i];
    if (!may_open(a, s->automaton, transition) ||
        !xy_counters_allow(s->automaton, transition, point_of(s, number) + 2))
      continue;
    if (xy_answers_to(a->schema, child, transition->child) != is_editing)
      enqueue(s, (way){CAST, number, own.child + 1, .transition = transition, own.price}, promise);
    if (is_editing && !is_root &&
        is_worth_inserting(s, transition, point_of(s, number), &short_counter)) {
      uint64_t price =
          xy_product(xy_type_cost(a->schema, transition->child, XY_ANY_DEPTH), XY_EDIT);
      advance(a, s,
              (way){ARRIVE, number, own.child, .transition = transition, xy_sum(own.price, price)});
    }
  }
}

/* Asks only whether the child is cheap enough to go on with now, and else comes back to it. */
static void cast(aligner *a, search *s, way own) {
  uint64_t others = xy_sum(own.price, s->ahead[own.child]);
  uint64_t limit = (own.promise - XY_MIN(own.promise, others)) | (XY_EDIT - 1);
  uint64_t price = price_as(a, s->children[own.child - 1], own.transition->child, limit);
  if (price > limit) {
    enqueue(s, own, xy_sum(others, price));
  } else {
    own.price = xy_sum(own.price, price);
    advance(a, s, own);
  }
}

static uint64_t find_path(aligner *a, search *s, uint64_t limit) {
  a->key.count = 0;
  XY_PUSH(a->pool, a->key, 0);
  XY_PUSH(a->pool, a->key, xy_past_leaves(s->automaton, 0));
  for (uint32_t i = 0; i < s->automaton->counters.count; i++)
    XY_PUSH(a->pool, a->key, 0);
  arrive(a, s, (way){.from = XY_NONE});
  while (s->heap.count > 0 && spend(a, 1)) {
    s->last = ~xy_heap_pop(&s->heap).item;
    way own = s->ways.at[s->last];
    if (own.promise > limit || own.promise == XY_INFINITE ||
        (own.action == ARRIVE && own.child == s->count))
      return own.promise;
    if (own.action == CAST)
      cast(a, s, own);
    else if (own.action == EDIT)
      branch(a, s, own.from, true, own.promise);
    else if (own.price == s->best.at[own.point])
      branch(a, s, s->last, false, own.promise);
  }
  return XY_INFINITE;
}

/* Leaves the search for the caller to free. */
static uint64_t run(aligner *a, search *s, uint32_t node, uint32_t type, uint64_t limit) {
  s->automaton = xy_automaton_of(a->schema, type, a->error);
  a->has_failed |= !s->automaton;
  if (a->has_failed)
    return XY_INFINITE;
  const xy_indices *types = child_types_of(a, s->automaton);
  s->count = a->outline->nodes.at[node].children;
  uint64_t sum = 0;
  xy_indices children = {0};
  for (uint32_t child = node + 1; children.count < s->count;
       child += a->outline->nodes.at[child].size) {
    XY_PUSH(s->pool, children, child);
    XY_PUSH(s->pool, s->best, sum);
    sum = xy_sum(sum, least_price(a, child, types, limit - sum));
    if (sum > limit || !spend(a, 1))
      return sum;
  }
  s->children = children.at;
  s->ahead = XY_NEW(s->pool, uint64_t, s->count + 1);
  for (uint32_t i = 0; i < s->count; i++)
    s->ahead[i] = sum - s->best.at[i];
  s->best = (xy_counts){0};
  return find_path(a, s, limit);
}

static search *new_search(aligner *a) {
  xy_pool *pool = xy_pool_new(a->pool);
  search *s = XY_NEW(pool, search, 1);
  s->pool = pool;
  s->points = xy_table_in(pool);
  return s;
}

static uint64_t price_children(aligner *a, uint32_t node, uint32_t type, uint64_t limit) {
  uint64_t least = xy_type_cost(a->schema, type, XY_ANY_DEPTH),
           size = a->outline->nodes.at[node].size;
  uint64_t lacking = xy_product(least - XY_MIN(least, size), XY_EDIT);
  if (size == 1 || lacking > limit)
    return lacking;
  uint32_t key[] = {node, a->schema->types.at[type].particle};
  uint32_t number = xy_table_add(&a->quote_keys, XY_KEY(key), NULL);
  XY_COVER(a->pool, a->quotes, number);
  quote known = a->quotes.at[number];
  if (known.is_exact || known.price > limit)
    return known.price;
  /* Doubling keeps a rising limit from repeating the search too often. */
  limit = XY_MAX(limit, xy_product(known.price, 2));
  search *s = new_search(a);
  uint64_t price = run(a, s, node, type, limit);
  xy_pool_free(s->pool);
  a->quotes.at[number] = (quote){price, price <= limit};
  return price;
}

typedef struct {
  uint32_t node, type;
} task;

typedef XY_VECTOR(task) tasks;

static void follow_path(aligner *a, const search *s, xy_pool *pool, xy_edit_script *script,
                        tasks *pending) {
  xy_indices path = {0};
  for (uint32_t number = s->last; s->ways.at[number].from != XY_NONE;
       number = s->ways.at[number].from)
    XY_PUSH(s->pool, path, number);
  while (path.count > 0) {
    const way *own = &s->ways.at[path.at[--path.count]];
    uint32_t passed = s->ways.at[own->from].child, node = s->children[passed];
    xy_directive *directive = &script->directives[node];
    if (!own->transition) {
      directive->is_deleted = true;
    } else if (own->child == passed) {
      directive->first = directive->count++ ? directive->first : script->insertions.count;
      XY_PUSH(pool, script->insertions, own->transition->child);
    } else {
      xy_casting casting = xy_cast(a->schema, a->outline, &a->outline->nodes.at[node],
                                   own->transition->child, &a->scratch);
      directive->type = casting.directive;
      if (own->price > s->ways.at[own->from].price + casting.price)
        XY_PUSH(a->pool, *pending, (task){node, casting.content});
    }
  }
}

bool xy_align(xy_pool *pool, xy_schema *schema, const xy_outline *outline, const xy_indices *roots,
              xy_edit_script *script, xy_error *error) {
  xy_pool *scratch = xy_pool_new(pool);
  aligner a = {scratch,
               schema,
               outline,
               roots,
               error,
               .steps_left = XY_MAX_ALIGNMENT_STEPS +
                             (uint64_t)XY_ALIGNMENT_STEPS_EACH * outline->nodes.count,
               XY_NEW(scratch, xy_indices, schema->types.count),
               xy_table_in(scratch),
               .scratch = {.pool = scratch}};
  *script = (xy_edit_script){.directives = XY_NEW(pool, xy_directive, outline->nodes.count)};
  for (uint32_t node = 0; node < outline->nodes.count; node++)
    script->directives[node].type = XY_NONE;
  tasks pending = {0};
  XY_PUSH(scratch, pending, (task){0, schema->document});
  while (pending.count > 0 && !a.has_failed) {
    task own = pending.at[--pending.count];
    search *s = new_search(&a);
    uint64_t price = run(&a, s, own.node, own.type, XY_INFINITE);
    if (!a.has_failed && price / XY_EDIT > outline->nodes.count + XY_MAX_INSERTED)
      a.has_failed = !xy_invalid(
          error, "the repair would insert over %d elements (limit repair-size)", XY_MAX_INSERTED);
    if (!a.has_failed)
      follow_path(&a, s, pool, script, &pending);
    xy_pool_free(s->pool);
  }
  xy_pool_free(scratch);
  return !a.has_failed;
}
