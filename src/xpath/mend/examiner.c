#include "xpath/mend/state.h"

enum { MOST_MENDS = 400 };

const char *const xy_mend_action_names[] = {"set",       "match",  "redraw", "add",
                                            "add below", "remove", NULL};

bool xy_try_value(xy_examiner *m, const xy_expression *x, const xy_focus *focus, xy_span *value) {
  xy_evaluator_state before = xy_state_of(m->e);
  if (xy_push_span(m->e, x, focus, value))
    return true;
  xy_go_back_to(m->e, &before);
  value->count = 0;
  return false;
}

bool xy_try_atom(xy_examiner *m, const xy_expression *x, const xy_focus *focus, xy_atom *atom) {
  xy_span value;
  if (!xy_try_value(m, x, focus, &value) || value.count == 0)
    return false;
  *atom = m->e->items.at[value.first];
  return xy_atomize(m->e, atom);
}

xy_text xy_try_text(xy_examiner *m, const xy_expression *x, const xy_focus *focus) {
  xy_atom atom;
  xy_text text;
  return xy_try_atom(m, x, focus, &atom) && xy_text_of_item(m->e, atom, &text) ? text : XY_TEXT("");
}

void xy_offer(xy_examiner *m, xy_mend_action action, xy_atom node, xy_atom value) {
  if (!m->mends || node.type != XY_A_NODE || node.dom != m->e->document ||
      m->mends->all.count >= MOST_MENDS)
    return;
  if (xy_is_textual(value))
    value.text = xy_arena_copy(&m->mends->texts, value.text);
  XY_PUSH(m->mends->texts.pool, m->mends->all, (xy_mend){action, node.node, .value = value});
}

void xy_charge(xy_examiner *m, uint32_t first, double cost) {
  for (uint32_t i = first; i < xy_mend_count(m); i++)
    m->mends->all.at[i].cost += cost;
}

xy_some_items xy_some_of(xy_examiner *m, xy_span value, uint32_t most) {
  bool picks = m->mends && value.count > most;
  return (xy_some_items){value, picks ? (uint32_t)xy_random_below(&m->mends->rng, value.count) : 0,
                         XY_MIN(value.count, most)};
}

bool xy_is_call_of(const xy_expression *x, const char *names) {
  const char *name = x->kind == XY_CALL ? x->function->name : NULL;
  for (const char *at = names; name && (at = strstr(at + 1, name));)
    if (at[-1] == ' ' && at[strlen(name)] == ' ')
      return true;
  return false;
}

bool xy_is_selection(const xy_expression *x) {
  x = xy_unwrapped(x);
  if (x->kind == XY_PATH || x->kind == XY_FILTER)
    return xy_is_selection(x->operands.at[x->kind == XY_PATH]);
  return x->kind == XY_STEP || x->kind == XY_ROOT || (x->kind >= XY_UNION && x->kind <= XY_EXCEPT);
}

static const xy_variable_source *source_of(const xy_examiner *m, uint32_t frame,
                                           const xy_expression *variable) {
  const xy_variable_source *source = m->sources;
  while (source && source->slot != frame + variable->variant)
    source = source->outer;
  return source && source->expression ? source : NULL;
}

bool xy_go_to_source(xy_examiner *m, const xy_expression *variable, xy_variable_view *view) {
  xy_evaluator *e = m->e;
  const xy_variable_source *source = source_of(m, e->frame, variable);
  if (!source)
    return false;
  uint32_t count = e->variables.count - source->visible;
  *view = (xy_variable_view){
      source,
      {e, m->mends, m->depth, source->outer},
      xy_copy(e->pool, e->variables.at + source->visible, count, sizeof(xy_span)),
      count};
  e->variables.count = source->visible;
  e->frame = source->frame;
  return true;
}

void xy_come_back(xy_examiner *m, const xy_variable_view *view) {
  memcpy(m->e->variables.at + view->source->visible, view->hidden,
         view->hidden_count * sizeof(xy_span));
  xy_release(view->hidden);
}

bool xy_is_constant(const xy_examiner *m, const xy_expression *x) {
  xy_examiner outer = *m;
  for (uint32_t frame = m->e->frame;;) {
    x = xy_unwrapped(x);
    const xy_variable_source *source = x->kind == XY_VARIABLE ? source_of(&outer, frame, x) : NULL;
    if (!source && x->kind != XY_CAST && !xy_is_call_of(x, " exactly-one "))
      return x->kind == XY_LITERAL;
    x = source ? source->expression : x->operands.at[0];
    frame = source ? source->frame : frame;
    outer.sources = source ? source->outer : outer.sources;
  }
}

bool xy_go_inside(xy_examiner *m, const xy_expression *x, const xy_focus *focus,
                  xy_inside *inside) {
  xy_evaluator *e = m->e;
  bool is_defined = x->kind == XY_DEFINED,
       is_loop = x->kind == XY_FOR || x->kind == XY_SOME || x->kind == XY_EVERY;
  uint32_t count = is_defined ? x->operands.count : 1, visible = e->variables.count;
  if (!(is_loop || xy_stands_for_body(x)) || count > XY_MOST_BOUND)
    return false;
  *inside = (xy_inside){is_defined ? x->definition->body : x->operands.at[1], *m, .focus = *focus};
  xy_span values[XY_MOST_BOUND];
  for (uint32_t i = 0; i < count; i++)
    xy_try_value(m, x->operands.at[i], focus, &values[i]);
  for (uint32_t i = 0; i < count; i++) {
    inside->sources[i] = (xy_variable_source){
        visible + i, is_loop && values[i].count != 1 ? NULL : x->operands.at[i],
        *focus,      e->frame,
        visible,     inside->examiner.sources};
    inside->examiner.sources = &inside->sources[i];
    XY_PUSH(e->pool, e->variables, values[i]);
  }
  e->frame = is_defined ? visible : e->frame;
  if (is_defined && x->definition->kind != XY_DEFINED_FUNCTION) {
    e->current =
        x->definition->kind == XY_GLOBAL_VARIABLE ? xy_node_atom(e->document, 0) : e->current;
    inside->focus = (xy_focus){e->current, 1, 1};
  }
  return true;
}

double xy_examine(xy_evaluator *e, const xy_expression *test, uint32_t node, bool wanted,
                  xy_mends *mends) {
  xy_error unused;
  xy_focus focus = {xy_node_atom(e->document, node), 1, 1};
  xy_interruption outer = xy_begin_evaluation(e, focus.item, &unused);
  double distance = xy_distance(&(xy_examiner){e, .mends = mends}, test, &focus, wanted);
  xy_end_evaluation(e, &outer, true);
  return distance;
}
