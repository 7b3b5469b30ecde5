#include "generate/record/replay.h"

typedef struct {
  xy_record *record;
  xy_sink sink;
  xy_indices counters; /* those of the open elements, outermost first */
  xy_buffer normalized;
  uint32_t leaf, depth;
  int line;
} replayer;

/* A reader supplies the default of an empty text, and of an attribute that is left out. */
static void set_value(replayer *r, uint32_t edge, xy_step *step) {
  const xy_held_source *source = xy_record_source_at(r->record, edge);
  const xy_transition *transition = step->transition;
  if (source) {
    step->value = xy_record_read(r->record, r->leaf++);
    if (step->value.length == 0 && source->default_text)
      step->value = xy_text_of(source->default_text);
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

static void open_counters(replayer *r, uint32_t node) {
  for (uint32_t i = 0; i < xy_type_at(r->record->chain, node)->automaton->counters.count; i++)
    XY_PUSH(r->record->scratch, r->counters, 0);
}

static bool replay_step(replayer *r, uint32_t edge, xy_error *error) {
  const xy_chain *chain = r->record->chain;
  const xy_transition *transition = chain->origins.at[edge].transition;
  const xy_type *type = xy_type_at(chain, chain->origins.at[edge].node);
  uint32_t *counters = r->counters.at + r->counters.count - type->automaton->counters.count;
  r->line += transition->kind == XY_ELEMENT && r->line < INT32_MAX;
  xy_step step = {type,     type->automaton,   transition,
                  counters, r->depth,          XY_TEXT(""),
                  r->line,  transition->child, .unwanted = &r->sink.unwanted};
  if (transition->kind == XY_ELEMENT)
    step.name = xy_name_of(&chain->schema->names, chain->schema->types.at[transition->child].label);
  set_value(r, edge, &step);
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

static bool replay_steps(void *self, const uint32_t *edges, uint32_t count, xy_error *error) {
  for (uint32_t i = 0; i < count; i++)
    if (!replay_step(self, edges[i], error))
      return false;
  return true;
}

bool xy_record_replay(xy_record *record, xy_sink sink, xy_error *error) {
  replayer r = {record, sink, .normalized = {.pool = record->scratch}};
  XY_RESERVE(record->scratch, r.counters, 1);
  return xy_skeleton_visit(record->skeleton, replay_steps, &r, error);
}
