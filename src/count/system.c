/* Builds the families from a grammar's states. Products take most of the time in counting, so equal
 * ones are shared: the moves of a state that lead to one state make one product, (a + b) R rather
 * than a R + b R, and so do equal moves of different states. */
#include "count/system.h"

#include <stdlib.h>

#include "base/limits.h"

/* A state, with as much of its surroundings as the shape and the orders depend on. */
typedef struct {
  uint32_t state, levels; /* that its elements may span */
  uint32_t taken, is_unordered;
} place;

typedef struct {
  uint32_t to, element;
} option;

typedef struct {
  xy_pool *pool, *scratch;
  const xy_grammar *grammar;
  xy_system *system;
  uint32_t width;
  xy_table keys; /* one for each family: its kind, and then its place or its parts */
  XY_VECTOR(option) options;
  xy_indices key, terms;
  uint32_t empty;
  uint64_t work;
} builder;

typedef struct {
  uint32_t kind;
  place place;
} rest_key;

static bool is_stuck(const builder *b, place p) {
  return p.levels == 0 || p.taken == b->width || b->grammar->states.at[p.state].count == 0;
}

/* Its members come later. */
static uint32_t rest_at(builder *b, place p) {
  bool is_final = b->grammar->states.at[p.state].is_final, is_new;
  if (is_stuck(b, p) && is_final && (!p.is_unordered || p.taken < 2))
    p = (place){.state = XY_CHILDLESS};
  rest_key key = {XY_REST, p};
  uint32_t number = xy_table_add(&b->keys, XY_KEY(key), &is_new);
  if (is_new)
    XY_PUSH(b->pool, b->system->families,
            (xy_family){XY_REST, .is_final = is_final, .unordered = p.is_unordered ? p.taken : 0});
  return number;
}

static void set_members(builder *b, xy_family *family, const uint32_t *members, uint32_t count) {
  family->first = b->system->members.count;
  family->count = count;
  for (uint32_t i = 0; i < count; i++)
    XY_PUSH(b->pool, b->system->members, members[i]);
}

/* The key is a kind, a symbol, and the members. */
static uint32_t family_of(builder *b, const uint32_t *key, uint32_t length) {
  bool is_new;
  uint32_t number =
      xy_table_add(&b->keys, (xy_text){(const char *)key, length * sizeof *key}, &is_new);
  if (is_new) {
    XY_PUSH(b->pool, b->system->families, (xy_family){key[0], .symbol = key[1]});
    set_members(b, &XY_LAST(b->system->families), key + 2, length - 2);
  }
  return number;
}

static int compare_options(const void *left, const void *right) {
  const option *a = left, *b = right;
  if (a->to != b->to)
    return a->to < b->to ? -1 : 1;
  return (a->element > b->element) - (a->element < b->element);
}

static void list_options(builder *b, place p) {
  xy_moves moves = is_stuck(b, p) ? (xy_moves){0} : xy_moves_of(b->grammar, p.state);
  place after = p, below = {.levels = p.levels - (p.levels != XY_UNBOUNDED)};
  after.taken += p.is_unordered || b->width != XY_UNBOUNDED;
  b->options.count = 0;
  XY_EACH (move, moves) {
    after.state = move->to;
    below.state = move->content;
    below.is_unordered = b->grammar->symbols.at[move->symbol].is_unordered;
    uint32_t element = family_of(b, (uint32_t[]){XY_TAGGED, move->symbol, rest_at(b, below)}, 3);
    XY_PUSH(b->scratch, b->options, (option){rest_at(b, after), element});
  }
  if (b->options.count)
    qsort(b->options.at, b->options.count, sizeof(option), compare_options);
  b->work += moves.count;
}

static void expand(builder *b, uint32_t rest) {
  list_options(b, ((const rest_key *)xy_table_key(&b->keys, rest).at)->place);
  b->terms.count = 0;
  for (uint32_t i = 0; i < b->options.count;) {
    uint32_t to = b->options.at[i].to;
    b->key.count = 0;
    XY_PUSH(b->scratch, b->key, XY_EITHER);
    XY_PUSH(b->scratch, b->key, XY_NONE);
    for (; i < b->options.count && b->options.at[i].to == to; i++)
      XY_PUSH(b->scratch, b->key, b->options.at[i].element);
    uint32_t term = b->key.count == 3 ? b->key.at[2] : family_of(b, b->key.at, b->key.count);
    if (to != b->empty)
      term = family_of(b, (uint32_t[]){XY_PAIR, XY_NONE, term, to}, 4);
    XY_PUSH(b->scratch, b->terms, term);
  }
  set_members(b, &b->system->families.at[rest], b->terms.at, b->terms.count);
}

xy_system *xy_system_new(xy_pool *pool, const xy_grammar *grammar, uint32_t start, xy_shape shape,
                         xy_error *error) {
  xy_system *system = XY_NEW(pool, xy_system, 1);
  XY_RESERVE(pool, system->members, 1);
  xy_pool *scratch = xy_pool_new(pool);
  builder b = {pool, scratch, grammar, system, shape.width, .keys = xy_table_in(scratch)};
  b.empty = rest_at(&b, (place){.state = XY_CHILDLESS});
  /* The root is nobody's child, so even a width of 0 has room for it: its count wraps round. */
  system->start = rest_at(&b, (place){start, shape.depth, .taken = shape.width == 0 ? XY_NONE : 0});
  bool fits = true;
  for (uint32_t family = 0; fits && family < system->families.count; family++) {
    if (system->families.at[family].kind == XY_REST)
      expand(&b, family);
    fits = system->families.count <= XY_MAX_FAMILIES && b.work <= XY_MAX_GRAMMAR_MOVES;
  }
  xy_pool_free(scratch);
  if (!fits) {
    xy_error_set(error, XY_FAILED, "counting would take too many equations (limit grammar-size)");
    if (shape.depth != XY_UNBOUNDED)
      xy_error_advise(error, shape.width == XY_UNBOUNDED
                                 ? "lower --max-depth, or leave it out"
                                 : "lower --max-depth and --max-width, or leave one out");
    else if (shape.width != XY_UNBOUNDED)
      xy_error_advise(error, "lower --max-width, or leave it out");
    return NULL;
  }
  xy_system_trim(pool, system);
  return system;
}
