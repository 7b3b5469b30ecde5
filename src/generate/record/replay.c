#include "generate/record/replay.h"

struct xy_replayer {
  xy_pool *pool;
  const xy_chain *chain;
  xy_sink sink;
  xy_indices counters; /* those of the open elements, outermost first */
  xy_buffer normalized;
  const xy_text *value; /* of the next leaf */
  uint32_t depth;
  int line;
};

/* A reader supplies the default of an empty text, and of an attribute that is left out. */
static void set_value(xy_replayer *r, xy_step *step) {
  const xy_transition *transition = step->transition;
  if (xy_is_leaf(transition)) {
    step->value = *r->value++;
    if (step->value.length == 0 && step->type->default_text &&
        xy_is_simple_text(step->type, transition->leaf))
      step->value = xy_text_of(step->type->default_text);
  } else if (transition->kind == XY_SKIP && transition->label != XY_NONE &&
             step->type->attributes.at[transition->leaf].is_supplied) {
    step->transition--;
    step->value = xy_text_of(step->type->attributes.at[transition->leaf].default_value);
  } else {
    return;
  }
  step->value = xy_datatype_normalize(xy_leaf_datatype(step->type, transition->leaf), step->value,
                                      &r->normalized);
}

static void open_counters(xy_replayer *r, uint32_t node) {
  for (uint32_t i = 0; i < xy_type_at(r->chain, node)->automaton->counters.count; i++)
    XY_PUSH(r->pool, r->counters, 0);
}

static bool replay_step(xy_replayer *r, uint32_t edge, xy_error *error) {
  const xy_chain *chain = r->chain;
  const xy_transition *transition = chain->origins.at[edge].transition;
  const xy_type *type = xy_type_at(chain, chain->origins.at[edge].node);
  uint32_t *counters = r->counters.at + r->counters.count - type->automaton->counters.count;
  r->line += transition->kind == XY_ELEMENT && r->line < INT32_MAX;
  xy_step step = {type,     type->automaton,   transition,
                  counters, r->depth,          XY_TEXT(""),
                  r->line,  transition->child, .unwanted = &r->sink.unwanted};
  if (transition->kind == XY_ELEMENT)
    step.name = xy_name_of(&chain->schema->names, chain->schema->types.at[transition->child].label);
  set_value(r, &step);
  bool is_wanted = r->depth == 0 || !(r->sink.unwanted & 1U << step.transition->kind);
  if (is_wanted && !r->sink.take(r->sink.self, &step, error))
    return false;
  xy_counters_update(type->automaton, transition, counters);
  r->depth += (uint32_t)chain->edges.at[edge].descent;
  if (transition->kind == XY_ELEMENT)
    open_counters(r, chain->edges.at[edge].child);
  else if (transition->kind == XY_END)
    r->counters.count -= type->automaton->counters.count;
  return true;
}

bool xy_replay(xy_replayer *r, const uint32_t *steps, uint32_t count, const xy_text *values,
               xy_error *error) {
  r->value = values;
  for (uint32_t i = 0; i < count; i++)
    if (!replay_step(r, steps[i], error))
      return false;
  return true;
}

xy_replayer *xy_replayer_new(xy_pool *pool, const xy_chain *chain, xy_sink sink) {
  xy_replayer *r = XY_NEW(pool, xy_replayer, 1);
  *r = (xy_replayer){pool, chain, sink, .normalized = {.pool = pool}};
  XY_RESERVE(pool, r->counters, 1);
  return r;
}
