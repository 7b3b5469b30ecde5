/* A typing is drawn in two passes. Going up the tree, it counts for each element the ways in which
 * its children fit each content model that its name can have. Going down, it draws for each element
 * a path through the content model chosen for it, which gives the children their types. Numbers of
 * ways are held as logarithms, since they grow exponentially. */
#include "count/tree.h"

#include <math.h>

typedef struct {
  uint32_t content;
  double ways;
} fit;

/* A state that some children lead to, with the last step of one path there, drawn evenly. */
typedef struct {
  uint32_t state, from, child;
  const xy_move *move;
  double ways;
} arrival;

/* An element with the move that reads it, or with no move its end tag. */
typedef struct {
  uint32_t node;
  const xy_move *move;
} task;

typedef struct {
  xy_pool *pool;
  const xy_grammar *grammar;
  const xy_tree *tree;
  xy_rng *rng;
  XY_VECTOR(fit) fits;
  uint32_t *fit_ends; /* a node's fits lie between the next node's end and its own */
  XY_VECTOR(arrival) arrivals;
  XY_VECTOR(task) tasks;
} typist;

static void merge(typist *t, arrival *kept, arrival other) {
  double ways = fmax(kept->ways, other.ways) + log2(1 + exp2(-fabs(kept->ways - other.ways)));
  if (xy_random_unit(t->rng) < exp2(other.ways - ways))
    *kept = other;
  kept->ways = ways;
}

/* The arrivals from `first` on are those after the same child. */
static void arrive(typist *t, uint32_t first, arrival next) {
  while (first < t->arrivals.count && t->arrivals.at[first].state != next.state)
    first++;
  if (first < t->arrivals.count)
    merge(t, &t->arrivals.at[first], next);
  else
    XY_PUSH(t->pool, t->arrivals, next);
}

static void read_child(typist *t, uint32_t from, uint32_t child, uint32_t first) {
  arrival before = t->arrivals.at[from];
  xy_moves moves = xy_moves_on(t->grammar, before.state, t->tree->nodes.at[child].symbol);
  XY_EACH (move, moves)
    for (uint32_t i = t->fit_ends[child + 1]; i < t->fit_ends[child]; i++)
      if (t->fits.at[i].content == move->content)
        arrive(t, first, (arrival){move->to, from, child, move, before.ways + t->fits.at[i].ways});
}

/* Reads the siblings from `child` up to `end`, and sums up the final arrivals. */
static arrival read_children(typist *t, uint32_t content, uint32_t child, uint32_t end) {
  t->arrivals.count = 0;
  XY_PUSH(t->pool, t->arrivals, (arrival){.state = content});
  uint32_t from = 0;
  for (; child < end && from < t->arrivals.count; child = t->tree->nodes.at[child].end)
    for (uint32_t first = t->arrivals.count; from < first; from++)
      read_child(t, from, child, first);
  arrival last = {.ways = -INFINITY};
  for (; from < t->arrivals.count; from++) {
    if (!t->grammar->states.at[t->arrivals.at[from].state].is_final)
      continue;
    if (isinf(last.ways))
      last = t->arrivals.at[from];
    else
      merge(t, &last, t->arrivals.at[from]);
  }
  return last;
}

static void find_fits(typist *t) {
  for (uint32_t node = xy_tree_size(t->tree); node-- > 0;) {
    const xy_tree_node *own = &t->tree->nodes.at[node];
    XY_EACH (content, t->grammar->symbols.at[own->symbol].contents) {
      double ways = read_children(t, *content, node + 1, own->end).ways;
      if (!isinf(ways))
        XY_PUSH(t->pool, t->fits, (fit){*content, ways});
    }
    t->fit_ends[node] = t->fits.count;
  }
}

/* The path comes last child first, as a stack wants it. */
static void push_path(typist *t, arrival last, bool is_unordered) {
  for (uint32_t first = t->tasks.count; last.move; last = t->arrivals.at[last.from]) {
    task next = {last.child, last.move};
    XY_PUSH(t->pool, t->tasks, next);
    if (is_unordered) {
      task *other = &t->tasks.at[first + xy_random_below(t->rng, t->tasks.count - first)];
      XY_LAST(t->tasks) = *other;
      *other = next;
    }
  }
}

double xy_tree_type(xy_pool *pool, const xy_grammar *grammar, uint32_t start, const xy_tree *tree,
                    xy_rng *rng, xy_indices *tags) {
  xy_pool *scratch = xy_pool_new(pool);
  typist t = {scratch, grammar, tree, rng,
              .fit_ends = XY_NEW(scratch, uint32_t, xy_tree_size(tree) + 1)};
  find_fits(&t);
  arrival whole = read_children(&t, start, 0, xy_tree_size(tree));
  push_path(&t, whole, false);
  while (t.tasks.count > 0) {
    task next = t.tasks.at[--t.tasks.count];
    XY_PUSH(pool, *tags, next.move ? next.move->type : XY_NONE);
    if (!next.move)
      continue;
    XY_PUSH(scratch, t.tasks, (task){0});
    push_path(&t,
              read_children(&t, next.move->content, next.node + 1, tree->nodes.at[next.node].end),
              grammar->symbols.at[next.move->symbol].is_unordered);
  }
  xy_pool_free(scratch);
  return whole.ways;
}

void xy_put_outline(xy_buffer *out, const xy_grammar *grammar, const xy_tree *tree) {
  xy_indices ends = {0};
  for (uint32_t next = 1; next <= xy_tree_size(tree); next++) {
    const xy_tree_node *node = &tree->nodes.at[next - 1];
    xy_put_string(out, grammar->symbols.at[node->symbol].shown);
    if (node->end > next) {
      xy_put_byte(out, '(');
      XY_PUSH(out->pool, ends, node->end);
      continue;
    }
    for (; ends.count > 0 && XY_LAST(ends) == next; ends.count--)
      xy_put_byte(out, ')');
    if (ends.count > 0)
      xy_put_string(out, ", ");
  }
  xy_release(ends.at);
}
