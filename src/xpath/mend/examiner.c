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

xy_focus xy_enter_variable(xy_examiner *m, const xy_definition *variable) {
  xy_evaluator *e = m->e;
  e->frame = e->variables.count;
  e->current = variable->kind == XY_GLOBAL_VARIABLE ? xy_node_atom(e->document, 0) : e->current;
  return (xy_focus){e->current, 1, 1};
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
