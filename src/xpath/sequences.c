/* The functions on booleans and sequences. */
#include <math.h>

#include "xpath/functions.h"

static bool constant(xy_call *call) {
  return xy_give_truth(call, xy_variant(call));
}

static bool boolean(xy_call *call) {
  bool truth;
  return xy_truth_of(call->e, xy_argument(call, 0), &truth) &&
         xy_give_truth(call, truth == xy_variant(call));
}

static bool exists(xy_call *call) {
  return xy_give_truth(call, (xy_argument(call, 0).count > 0) == xy_variant(call));
}

static bool count(xy_call *call) {
  return xy_push(call->e, xy_integer_atom(xy_argument(call, 0).count));
}

/* Pushes the items of an argument from `first` up to `end`, as far as it has them. */
static bool give_items(xy_call *call, uint32_t argument, double first, double end) {
  double size = xy_argument(call, argument).count;
  for (uint32_t i = (uint32_t)fmin(fmax(first, 0), size); i < fmin(end, size); i++)
    xy_push(call->e, xy_item_of(call, argument, i));
  return true;
}

static bool subsequence(xy_call *call) {
  double skipped, last;
  return xy_range_arguments(call, &skipped, &last) && give_items(call, 0, skipped, last);
}

/* remove() and insert-before(). */
static bool splice(xy_call *call) {
  xy_atom position;
  if (!xy_number_argument(call, 1, &position))
    return false;
  double before = xy_real_of(position) - 1;
  return give_items(call, 0, 0, before) && (call->count < 3 || give_items(call, 2, 0, INFINITY)) &&
         give_items(call, 0, before + (call->count < 3), INFINITY);
}

static bool reverse(xy_call *call) {
  for (uint32_t i = xy_argument(call, 0).count; i-- > 0;)
    xy_push(call->e, xy_item_of(call, 0, i));
  return true;
}

enum { NONE_ALLOWED = 1, MANY_ALLOWED = 2 };

static bool check_count(xy_call *call) {
  uint32_t size = xy_argument(call, 0).count;
  return (size == 1 || (xy_variant(call) & (size == 0 ? NONE_ALLOWED : MANY_ALLOWED)) ||
          xy_invalid(call->e->error, "%s() is given %u items", call->expression->function->name,
                     size)) &&
         give_items(call, 0, 0, INFINITY);
}

static bool data(xy_call *call) {
  for (uint32_t i = 0; i < xy_argument(call, 0).count; i++) {
    xy_atom atom = xy_item_of(call, 0, i);
    if (!xy_atomize(call->e, &atom) || !xy_push(call->e, atom))
      return false;
  }
  return true;
}

/* Atoms that are equal get equal keys. */
static xy_text key_of(xy_evaluator *e, xy_atom atom) {
  xy_buffer *key = xy_start_text(e);
  xy_put_byte(key, (char)(xy_is_textual(atom)   ? XY_A_STRING
                          : xy_is_numeric(atom) ? XY_A_DOUBLE
                                                : atom.type));
  xy_put_atom(key, atom.type > XY_A_DOUBLE ? xy_exact_atom(XY_A_DECIMAL, xy_exact_of(atom)) : atom,
              true);
  return xy_buffer_text(key);
}

static bool distinct_values(xy_call *call) {
  xy_evaluator *e = call->e;
  uint32_t kept = e->items.count;
  if (!data(call))
    return false;
  xy_table seen = xy_table_in(e->pool);
  for (uint32_t i = kept; i < e->items.count; i++) {
    bool is_new;
    xy_table_add(&seen, key_of(e, e->items.at[i]), &is_new);
    e->work += 4 + e->buffer.length / 2;
    if (is_new)
      e->items.at[kept++] = e->items.at[i];
  }
  xy_table_free(&seen);
  e->items.count = kept;
  return true;
}

static bool index_of(xy_call *call) {
  xy_atom wanted;
  if (xy_argument(call, 1).count == 0)
    return xy_invalid(call->e->error, "index-of() is given nothing to look for");
  bool ok = xy_single(call->e, xy_argument(call, 1), &wanted);
  for (uint32_t i = 0; ok && i < xy_argument(call, 0).count; i++) {
    xy_atom own = xy_item_of(call, 0, i);
    ok = xy_atomize(call->e, &own);
    if (ok && xy_atom_compare(own, wanted) == 0)
      xy_push(call->e, xy_integer_atom(i + 1));
  }
  return ok;
}

const xy_function xy_sequence_functions[] = {
    {"true", 0, 0, constant, XY_GIVES_BOOLEAN, true},
    {"false", 0, 0, constant, XY_GIVES_BOOLEAN, false},
    {"boolean", 1, 1, boolean, XY_GIVES_BOOLEAN, true},
    {"not", 1, 1, boolean, XY_GIVES_BOOLEAN, false},
    {"exists", 1, 1, exists, XY_GIVES_BOOLEAN, true},
    {"empty", 1, 1, exists, XY_GIVES_BOOLEAN, false},
    {"count", 1, 1, count, 0, 0},
    {"data", 1, 1, data, 0, 0},
    {"reverse", 1, 1, reverse, 0, 0},
    {"subsequence", 2, 3, subsequence, 0, 0},
    {"remove", 2, 2, splice, 0, 0},
    {"insert-before", 3, 3, splice, 0, 0},
    {"distinct-values", 1, 1, distinct_values, 0, 0},
    {"index-of", 2, 2, index_of, 0, 0},
    {"exactly-one", 1, 1, check_count, 0, 0},
    {"zero-or-one", 1, 1, check_count, 0, NONE_ALLOWED},
    {"one-or-more", 1, 1, check_count, 0, MANY_ALLOWED},
    {0},
};
