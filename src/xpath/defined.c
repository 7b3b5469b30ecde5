/* Calls of defined functions, and the values of defined variables, which are kept. */
#include "base/limits.h"
#include "xpath/evaluate.h"

struct xy_kept_value {
  uint64_t epoch; /* the evaluator's, when it was worked out */
  uint32_t node;  /* and where */
  bool is_busy;
  XY_VECTOR(xy_atom) items;
  xy_arena texts;
};

static bool call(xy_evaluator *e, const xy_expression *use, const xy_focus *focus) {
  if (e->depth > XY_MAX_XPATH_DEPTH / 2)
    return xy_fail(e->error, "%s() calls itself too deeply (limit xpath-work)",
                   use->definition->name);
  xy_evaluator_state before = xy_state_of(e);
  XY_EACH (operand, use->operands) {
    xy_span value;
    if (!xy_push_span(e, *operand, focus, &value))
      return false;
    XY_PUSH(e->pool, e->arguments, value);
  }
  uint32_t results = e->items.count;
  e->frame = e->variables.count;
  for (uint32_t i = before.arguments; i < e->arguments.count; i++)
    XY_PUSH(e->pool, e->variables, e->arguments.at[i]);
  if (!xy_push_value(e, use->definition->body, focus))
    return false;
  xy_keep_results(e, before.items, results);
  before.items = e->items.count;
  xy_go_back_to(e, &before);
  return true;
}

static bool work_out(xy_evaluator *e, const xy_definition *variable, xy_atom context) {
  struct xy_kept_value *kept = variable->kept;
  if (kept->is_busy)
    return xy_fail(e->error, "the variable $%s needs its own value", variable->name);
  xy_evaluator_state before = xy_state_of(e);
  e->frame = e->variables.count;
  e->current = context;
  kept->is_busy = true;
  bool ok = xy_push_value(e, variable->body, &(xy_focus){context, 1, 1});
  kept->is_busy = false;
  kept->epoch = ok ? e->epoch : 0;
  kept->node = context.node;
  kept->items.count = 0;
  kept->texts.end = (xy_arena_mark){0};
  for (uint32_t i = before.items; ok && i < e->items.count; i++) {
    xy_atom item = e->items.at[i];
    if (xy_is_textual(item))
      item.text = xy_arena_copy(&kept->texts, item.text);
    XY_PUSH(e->pool, kept->items, item);
  }
  xy_go_back_to(e, &before);
  return ok;
}

bool xy_push_defined(xy_evaluator *e, const xy_expression *use, const xy_focus *focus) {
  xy_definition *own = use->definition;
  if (own->kind == XY_DEFINED_FUNCTION)
    return call(e, use, focus);
  if (!own->kept) {
    own->kept = XY_NEW(e->pool, struct xy_kept_value, 1);
    own->kept->texts.pool = e->pool;
  }
  xy_atom context = own->kind == XY_GLOBAL_VARIABLE ? xy_node_atom(e->document, 0) : e->current;
  if ((own->kept->epoch != e->epoch || own->kept->node != context.node) &&
      !work_out(e, own, context))
    return false;
  XY_EACH (item, own->kept->items)
    xy_push(e, *item);
  return xy_spend(e, own->kept->items.count);
}
