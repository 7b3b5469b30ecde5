#include "xpath/evaluate.h"

#include <math.h>
#include <stdlib.h>

#include "base/limits.h"
#include "xpath/functions.h"

xy_evaluator *xy_evaluator_new(xy_pool *pool, xy_dialect dialect) {
  xy_evaluator *e = XY_NEW(pool, xy_evaluator, 1);
  *e = (xy_evaluator){pool,
                      dialect,
                      .texts = {.pool = pool},
                      .buffer = {.pool = pool},
                      .escapes.names = xy_table_in(pool),
                      .patterns = xy_table_in(pool)};
  XY_RESERVE(pool, e->items, 1);
  return e;
}

void xy_evaluator_set_dialect(xy_evaluator *e, xy_dialect dialect) {
  e->dialect = dialect;
}

void xy_evaluator_set_loader(xy_evaluator *e, xy_document_loader loader) {
  e->loader = loader;
}

xy_text xy_end_text(xy_evaluator *e) {
  e->work += e->buffer.length / 2;
  return xy_arena_copy(&e->texts, xy_buffer_text(&e->buffer));
}

bool xy_spend(xy_evaluator *e, uint64_t work) {
  e->work = xy_sum(e->work, work);
  return (e->work <= XY_MAX_XPATH_WORK && e->items.count <= XY_MAX_HELD_NODES) ||
         xy_fail(e->error, "the expression takes too much work (limit xpath-work)");
}

static bool text_of_node(xy_evaluator *e, const xy_dom *dom, uint32_t number, xy_text *text) {
  const xy_dom_node *nodes = dom->nodes.at;
  bool is_leaf = nodes[number].kind > XY_ELEMENT_NODE;
  uint32_t count = 0;
  *text = XY_TEXT("");
  for (uint32_t node = number; node < nodes[number].end; node++) {
    if (!is_leaf && nodes[node].kind != XY_TEXT_NODE)
      continue;
    if (!xy_dom_settle(dom, node, e->error))
      return false;
    *text = nodes[node].value;
    count++;
  }
  e->work += nodes[number].end - number;
  if (count < 2)
    return true;
  xy_buffer *joined = xy_start_text(e);
  for (uint32_t node = number; node < nodes[number].end; node++)
    if (nodes[node].kind == XY_TEXT_NODE)
      xy_put(joined, nodes[node].value);
  *text = xy_end_text(e);
  return xy_spend(e, 0);
}

bool xy_atomize(xy_evaluator *e, xy_atom *item) {
  xy_text text;
  if (item->type != XY_A_NODE)
    return true;
  if (!text_of_node(e, item->dom, item->node, &text))
    return false;
  *item = (xy_atom){XY_AN_UNTYPED, .text = text};
  return true;
}

bool xy_text_of_item(xy_evaluator *e, xy_atom item, xy_text *text) {
  if (!xy_atomize(e, &item))
    return false;
  if (!xy_is_textual(item))
    xy_put_atom(xy_start_text(e), item, xy_is_version_1(e));
  *text = xy_is_textual(item) ? item.text : xy_end_text(e);
  return true;
}

bool xy_truth_of(xy_evaluator *e, xy_span value, bool *truth) {
  xy_atom first = value.count > 0 ? e->items.at[value.first] : xy_boolean_atom(false);
  *truth = first.type == XY_A_BOOLEAN ? first.truth
           : xy_is_textual(first)     ? first.text.length > 0
           : xy_is_numeric(first)     ? fabs(xy_real_of(first)) > 0
                                      : true;
  return first.type == XY_A_NODE || (value.count <= 1 && first.type <= XY_A_DOUBLE) ||
         xy_invalid(e->error, "%s is neither true nor false",
                    value.count > 1 ? "a sequence of values" : "a date or duration");
}

bool xy_single(xy_evaluator *e, xy_span value, xy_atom *atom) {
  *atom = e->items.at[value.first];
  return (value.count == 1 || xy_is_version_1(e) ||
          xy_invalid(e->error, "there are %u items where one belongs", value.count)) &&
         xy_atomize(e, atom);
}

static int compare_nodes(const void *left, const void *right) {
  const xy_atom *a = left, *b = right;
  if (a->dom != b->dom)
    return a->dom->number < b->dom->number ? -1 : 1;
  return (a->node > b->node) - (a->node < b->node);
}

void xy_sort_nodes(xy_evaluator *e, uint32_t first) {
  xy_atom *nodes = e->items.at + first;
  uint32_t count = e->items.count - first, kept = 1;
  while (kept < count && compare_nodes(&nodes[kept - 1], &nodes[kept]) < 0)
    kept++;
  if (kept >= count)
    return;
  e->work += 8 * (uint64_t)count;
  qsort(nodes, count, sizeof *nodes, compare_nodes);
  kept = 1;
  for (uint32_t i = 1; i < count; i++)
    if (compare_nodes(&nodes[kept - 1], &nodes[i]) != 0)
      nodes[kept++] = nodes[i];
  e->items.count = first + kept;
}

bool xy_keep_results(xy_evaluator *e, uint32_t first, uint32_t results) {
  uint32_t count = e->items.count - results;
  if (count == 1)
    e->items.at[first] = e->items.at[results];
  else
    memmove(e->items.at + first, e->items.at + results, count * sizeof(xy_atom));
  e->items.count = first + count;
  return true;
}

bool xy_push_span(xy_evaluator *e, const xy_expression *x, const xy_focus *focus, xy_span *value) {
  uint32_t first = e->items.count;
  bool ok = xy_push_value(e, x, focus);
  *value = xy_since(e, first);
  return ok;
}

static bool test(xy_evaluator *e, const xy_expression *x, const xy_focus *focus, bool *truth) {
  xy_span value;
  bool ok = xy_push_span(e, x, focus, &value) && xy_truth_of(e, value, truth);
  e->items.count = value.first;
  return ok;
}

static bool expect_nodes(xy_evaluator *e, xy_span value) {
  for (uint32_t i = value.first; i < value.first + value.count; i++)
    if (e->items.at[i].type != XY_A_NODE)
      return xy_invalid(e->error, "an xs:%s stands where a node belongs",
                        xy_atom_type_names[e->items.at[i].type]);
  return true;
}

/* A number asks for that position. */
static bool test_predicate(xy_evaluator *e, const xy_expression *predicate, const xy_focus *focus,
                           bool *passes) {
  xy_span value;
  if (!xy_push_span(e, predicate, focus, &value))
    return false;
  bool is_position = value.count == 1 && xy_is_numeric(e->items.at[value.first]);
  *passes = is_position && xy_real_of(e->items.at[value.first]) == focus->position;
  return is_position || xy_truth_of(e, value, passes);
}

/* Keeps those of the items from `first` on that pass. */
static bool filter(xy_evaluator *e, const xy_expression *predicate, uint32_t first) {
  uint32_t size = e->items.count - first, kept = 0;
  xy_evaluator_state before = xy_state_of(e);
  bool is_matching = e->is_matching;
  for (uint32_t i = 0; i < size; i++) {
    xy_focus focus = {e->items.at[first + i], i + 1, size};
    e->is_matching = false;
    bool passes, ok = test_predicate(e, predicate, &focus, &passes);
    e->is_matching = is_matching;
    if (!ok && !(is_matching && e->error->fault == XY_INVALID))
      return false;
    xy_go_back_to(e, &before);
    if (ok && passes)
      e->items.at[first + kept++] = focus.item;
  }
  e->items.count = first + kept;
  return true;
}

/* A step such as preceding-sibling::a[1] need look no further than that position. */
static uint32_t most_needed(const xy_expression *step) {
  const xy_expression *first = step->operands.count > 0 ? step->operands.at[0] : NULL;
  double position = first && first->kind == XY_LITERAL && xy_is_numeric(first->literal)
                        ? xy_real_of(first->literal)
                        : 0;
  return position >= 1 && position < UINT32_MAX ? (uint32_t)position : UINT32_MAX;
}

static bool push_step(xy_evaluator *e, const xy_expression *step, xy_atom from) {
  uint32_t first = e->items.count;
  if (from.type != XY_A_NODE)
    return xy_invalid(e->error, "a path starts from an xs:%s", xy_atom_type_names[from.type]);
  if (!xy_push_axis(e, step, from, most_needed(step)))
    return false;
  XY_EACH (predicate, step->operands)
    if (!filter(e, *predicate, first))
      return false;
  for (uint32_t low = first, high = e->items.count; step->variant >= XY_PARENT && low + 1 < high;
       low++) {
    xy_atom last = e->items.at[--high];
    e->items.at[high] = e->items.at[low];
    e->items.at[low] = last;
  }
  return true;
}

static bool push_path(xy_evaluator *e, const xy_expression *x, const xy_focus *focus) {
  xy_span from;
  if (x->is_only_steps && focus->item.type == XY_A_NODE &&
      xy_lacks_name(e, x->operands.at[1], focus->item))
    return true;
  if (!xy_push_span(e, x->operands.at[0], focus, &from) || !expect_nodes(e, from))
    return false;
  uint32_t results = e->items.count;
  for (uint32_t i = 0; i < from.count; i++)
    if (!xy_push_value(e, x->operands.at[1],
                       &(xy_focus){e->items.at[from.first + i], i + 1, from.count}))
      return false;
  xy_keep_results(e, from.first, results);
  if (e->items.count < from.first + 2 || e->items.at[from.first].type != XY_A_NODE)
    return true;
  if (!expect_nodes(e, xy_since(e, from.first)))
    return false;
  xy_sort_nodes(e, from.first);
  return true;
}

static bool push_call(xy_evaluator *e, const xy_expression *x, const xy_focus *focus) {
  xy_call call = {e, focus, x, e->arguments.count, x->operands.count};
  uint32_t first = e->items.count;
  XY_EACH (operand, x->operands) {
    xy_span value;
    if (!xy_push_span(e, *operand, focus, &value))
      return false;
    XY_PUSH(e->pool, e->arguments, value);
  }
  uint32_t results = e->items.count;
  bool ok = x->function->call(&call);
  e->arguments.count = call.first;
  return ok && xy_keep_results(e, first, results);
}

static bool combine_nodes(xy_evaluator *e, xy_expression_kind kind, xy_span a, xy_span b) {
  if (!expect_nodes(e, xy_since(e, a.first)))
    return false;
  if (kind != XY_UNION) {
    xy_sort_nodes(e, b.first);
    uint32_t kept = a.first;
    for (uint32_t i = a.first; i < b.first; i++)
      if (!bsearch(&e->items.at[i], e->items.at + b.first, e->items.count - b.first,
                   sizeof(xy_atom), compare_nodes) == (kind == XY_EXCEPT))
        e->items.at[kept++] = e->items.at[i];
    e->items.count = kept;
  }
  xy_sort_nodes(e, a.first);
  return true;
}

static bool push_range(xy_evaluator *e, xy_atom low, xy_atom high) {
  if (!xy_convert(e, &low, XY_AN_INTEGER) || !xy_convert(e, &high, XY_AN_INTEGER))
    return false;
  for (; low.units <= high.units; low.units++)
    if (!xy_spend(e, 1) || !xy_push(e, low))
      return false;
  return true;
}

/* For the operators that take one item on each side, and that give nothing if a side is empty. */
static bool push_of_singles(xy_evaluator *e, const xy_expression *x, xy_span left, xy_span right) {
  xy_atom a, b;
  bool holds;
  if (x->kind == XY_NODE_COMPARISON) {
    if (!expect_nodes(e, xy_since(e, left.first)))
      return false;
    int order = compare_nodes(&e->items.at[left.first], &e->items.at[right.first]);
    return xy_push(e, xy_boolean_atom(x->variant & 1U << (order + 1)));
  }
  if (!xy_single(e, left, &a) || !xy_single(e, right, &b))
    return false;
  if (x->kind == XY_RANGE)
    return push_range(e, a, b);
  if (x->kind == XY_VALUE_COMPARISON)
    return xy_compare_atoms(e, x->variant, a, b, &holds) && xy_push(e, xy_boolean_atom(holds));
  return xy_to_operand(e, &a) && xy_to_operand(e, &b) && xy_calculate(e, x->variant, a, b, &a) &&
         xy_push(e, a);
}

static bool push_binary(xy_evaluator *e, const xy_expression *x, const xy_focus *focus) {
  xy_span a, b;
  if (!xy_push_span(e, x->operands.at[0], focus, &a) ||
      !xy_push_span(e, x->operands.at[1], focus, &b))
    return false;
  uint32_t results = e->items.count;
  if (x->kind >= XY_UNION && x->kind <= XY_EXCEPT)
    return combine_nodes(e, x->kind, a, b);
  if (x->kind == XY_GENERAL_COMPARISON) {
    bool holds, ok = xy_compare_generally(e, x->variant, a, b, &holds);
    e->items.count = a.first;
    return ok && xy_push(e, xy_boolean_atom(holds));
  }
  if (a.count > 0 && b.count > 0 && !push_of_singles(e, x, a, b))
    return false;
  if ((a.count == 0 || b.count == 0) && x->kind == XY_ARITHMETIC && xy_is_version_1(e))
    xy_push(e, xy_double_atom(NAN));
  return xy_keep_results(e, a.first, results);
}

static bool push_negation(xy_evaluator *e, const xy_expression *x, const xy_focus *focus) {
  xy_span value;
  xy_atom atom = xy_double_atom(NAN);
  if (!xy_push_span(e, x->operands.at[0], focus, &value) ||
      (value.count > 0 && !(xy_single(e, value, &atom) && xy_to_operand(e, &atom))))
    return false;
  e->items.count = value.first;
  if (value.count == 0 && !xy_is_version_1(e))
    return true;
  return xy_calculate(e, XY_TIMES, atom, xy_integer_atom(x->variant == XY_MINUS ? -1 : 1), &atom) &&
         xy_push(e, atom);
}

static bool push_cast(xy_evaluator *e, const xy_expression *x, const xy_focus *focus) {
  xy_span value;
  xy_atom atom;
  if (!xy_push_span(e, x->operands.at[0], focus, &value))
    return false;
  bool is_cast = value.count == 0
                     ? x->takes_empty || xy_invalid(e->error, "there is nothing to cast")
                     : xy_single(e, value, &atom) && xy_convert(e, &atom, x->variant);
  e->items.count = value.first;
  if (x->kind == XY_CASTABLE && (is_cast || e->error->fault == XY_INVALID))
    return xy_push(e, xy_boolean_atom(is_cast));
  return is_cast && (value.count == 0 || xy_push(e, atom));
}

/* for, some and every. */
static bool push_loop(xy_evaluator *e, const xy_expression *x, const xy_focus *focus) {
  xy_span over;
  if (!xy_push_span(e, x->operands.at[0], focus, &over))
    return false;
  uint32_t results = e->items.count, variable = e->variables.count;
  bool usual = x->kind != XY_SOME, truth = usual;
  XY_PUSH(e->pool, e->variables, over);
  for (uint32_t i = 0; i < over.count && truth == usual; i++) {
    e->variables.at[variable] = (xy_span){over.first + i, 1};
    if (!(x->kind == XY_FOR ? xy_push_value(e, x->operands.at[1], focus)
                            : test(e, x->operands.at[1], focus, &truth)))
      return false;
  }
  e->variables.count = variable;
  if (x->kind != XY_FOR)
    xy_push(e, xy_boolean_atom(truth));
  return xy_keep_results(e, over.first, results);
}

static bool push_let(xy_evaluator *e, const xy_expression *x, const xy_focus *focus) {
  xy_span value;
  if (!xy_push_span(e, x->operands.at[0], focus, &value))
    return false;
  XY_PUSH(e->pool, e->variables, value);
  bool ok = xy_push_value(e, x->operands.at[1], focus);
  e->variables.count--;
  return ok && xy_keep_results(e, value.first, value.first + value.count);
}

static bool is_instance(const xy_expression *x, xy_atom item) {
  if (x->variant == XY_A_NODE)
    return item.type == XY_A_NODE && xy_passes_test(&x->test, item);
  return x->variant == XY_NONE || x->variant == item.type ||
         (x->variant == XY_A_DECIMAL && xy_is_exact(item));
}

static bool push_instance_test(xy_evaluator *e, const xy_expression *x, const xy_focus *focus) {
  xy_span value;
  if (!xy_push_span(e, x->operands.at[0], focus, &value))
    return false;
  bool holds = value.count == 1 || (value.count == 0 ? x->takes_empty : x->takes_many);
  for (; e->items.count > value.first; e->items.count--)
    holds &= is_instance(x, XY_LAST(e->items));
  return xy_push(e, xy_boolean_atom(holds));
}

static bool push_matches(xy_evaluator *e, const xy_expression *x, const xy_focus *focus) {
  uint32_t first = e->items.count;
  e->is_matching = true;
  bool ok = xy_push_value(e, x->operands.at[0], focus);
  e->is_matching = false;
  return ok && expect_nodes(e, xy_since(e, first));
}

static bool push_variable(xy_evaluator *e, const xy_expression *x) {
  xy_span value = e->variables.at[e->frame + x->variant];
  e->work += value.count;
  for (uint32_t i = 0; i < value.count; i++)
    xy_push(e, e->items.at[value.first + i]);
  return true;
}

static bool push_kind(xy_evaluator *e, const xy_expression *x, const xy_focus *focus) {
  xy_expression *const *operands = x->operands.at;
  bool truth;
  switch (x->kind) {
  case XY_LITERAL:
    return xy_push(e, x->literal);
  case XY_VARIABLE:
    return push_variable(e, x);
  case XY_CONTEXT:
    return xy_push(e, focus->item);
  case XY_ROOT:
    return focus->item.type == XY_A_NODE ? xy_push(e, xy_node_atom(focus->item.dom, 0))
                                         : xy_invalid(e->error, "a value has no root");
  case XY_STEP:
    return push_step(e, x, focus->item);
  case XY_PATH:
    return push_path(e, x, focus);
  case XY_FILTER: {
    xy_span value;
    return xy_push_span(e, operands[0], focus, &value) && filter(e, operands[1], value.first);
  }
  case XY_LIST:
    XY_EACH (operand, x->operands)
      if (!xy_push_value(e, *operand, focus))
        return false;
    return true;
  case XY_CALL:
    return push_call(e, x, focus);
  case XY_NEGATION:
    return push_negation(e, x, focus);
  case XY_IF:
    return test(e, operands[0], focus, &truth) && xy_push_value(e, operands[truth ? 1 : 2], focus);
  case XY_OR:
  case XY_AND:
    return test(e, operands[0], focus, &truth) &&
           (truth == (x->kind == XY_OR) || test(e, operands[1], focus, &truth)) &&
           xy_push(e, xy_boolean_atom(truth));
  case XY_FOR:
  case XY_SOME:
  case XY_EVERY:
    return push_loop(e, x, focus);
  case XY_LET:
    return push_let(e, x, focus);
  case XY_DEFINED:
    return xy_push_defined(e, x, focus);
  case XY_MATCHES:
    return push_matches(e, x, focus);
  case XY_INSTANCE:
    return push_instance_test(e, x, focus);
  case XY_CAST:
  case XY_CASTABLE:
    return push_cast(e, x, focus);
  default:
    return push_binary(e, x, focus);
  }
}

bool xy_push_value(xy_evaluator *e, const xy_expression *x, const xy_focus *focus) {
  if (e->depth >= XY_MAX_XPATH_DEPTH)
    return xy_fail(e->error, "the expression goes too deep (limit xpath-work)");
  e->depth++;
  bool ok = xy_spend(e, 1) && push_kind(e, x, focus);
  e->depth--;
  return ok;
}

xy_interruption xy_begin_evaluation(xy_evaluator *e, xy_atom context, xy_error *error) {
  xy_interruption outer = {xy_state_of(e), e->work};
  if (e->depth++ == 0)
    e->texts.end = (xy_arena_mark){0};
  e->frame = e->variables.count;
  e->current = context;
  e->error = error;
  e->work = 0;
  return outer;
}

bool xy_end_evaluation(xy_evaluator *e, const xy_interruption *outer, bool ok) {
  e->depth--;
  xy_go_back_to(e, &outer->state);
  e->work = outer->work;
  return ok;
}

bool xy_evaluate(xy_evaluator *e, const xy_expression *x, xy_atom context, xy_sequence *result,
                 xy_error *error) {
  xy_interruption outer = xy_begin_evaluation(e, context, error);
  bool ok = xy_push_value(e, x, &(xy_focus){context, 1, 1});
  *result = (xy_sequence){e->items.at + outer.state.items, e->items.count - outer.state.items};
  return xy_end_evaluation(e, &outer, ok);
}

bool xy_evaluate_test(xy_evaluator *e, const xy_expression *x, xy_atom context, bool *result,
                      xy_error *error) {
  xy_interruption outer = xy_begin_evaluation(e, context, error);
  return xy_end_evaluation(e, &outer, test(e, x, &(xy_focus){context, 1, 1}, result));
}

static bool first_atom(xy_evaluator *e, const xy_expression *x, xy_atom context, xy_atom *result) {
  xy_span value;
  if (!xy_push_span(e, x, &(xy_focus){context, 1, 1}, &value))
    return false;
  *result = value.count > 0 ? e->items.at[value.first] : xy_string_atom(XY_TEXT(""));
  return xy_atomize(e, result);
}

bool xy_evaluate_atom(xy_evaluator *e, const xy_expression *x, xy_atom context, xy_atom *result,
                      xy_error *error) {
  xy_interruption outer = xy_begin_evaluation(e, context, error);
  return xy_end_evaluation(e, &outer, first_atom(e, x, context, result));
}

bool xy_evaluate_text(xy_evaluator *e, const xy_expression *x, xy_atom context, xy_text *result,
                      xy_error *error) {
  xy_interruption outer = xy_begin_evaluation(e, context, error);
  xy_atom atom;
  return xy_end_evaluation(e, &outer,
                           first_atom(e, x, context, &atom) && xy_text_of_item(e, atom, result));
}
