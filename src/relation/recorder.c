#include "relation/recorder.h"

#include "base/digits.h"
#include "base/limits.h"
#include "base/random.h"

struct xy_recorder {
  xy_recording recording;
  XY_VECTOR(xy_text) open;
  xy_buffer events;
  size_t limit;   /* on those of the excerpt in hand */
  size_t content; /* where the content of the innermost element starts, if it has no child */
  bool has_had_child;
  uint64_t hash, number;

  /* For the sink. */
  const xy_schema *schema;
  XY_VECTOR(xy_text) words; /* by label */
};

xy_recorder *xy_recorder_new(xy_pool *pool, xy_recording recording) {
  return xy_copy(pool, &(xy_recorder){recording, .events = {.pool = pool}}, 1, sizeof(xy_recorder));
}

static inline void put_event(xy_recorder *r, char event, xy_text text) {
  char *at = xy_buffer_room(&r->events, text.length + 1);
  *at = event;
  memcpy(at + 1, text.at, text.length);
  r->events.length += text.length + 1;
}

void xy_recorder_start(xy_recorder *r) {
  r->hash = r->number = r->events.length = r->content = r->open.count = 0;
  r->limit = r->recording.first_bytes;
}

/* It also ends an excerpt within a document. */
void xy_recorder_end(xy_recorder *r) {
  xy_text events = xy_buffer_text(&r->events);
  r->hash = xy_mix(r->hash, xy_hash(events)) >> 1;
  r->recording.take(r->recording.self,
                    (xy_excerpt){r->hash, r->hash, r->number++, 1, .events = events});
  r->events.length = 0;
  XY_EACH (name, r->open)
    put_event(r, XY_ALREADY_OPEN, *name);
  r->limit = r->recording.later_bytes + 2 * r->events.length;
}

void xy_recorder_open(xy_recorder *r, xy_text name, int line) {
  if (!r->has_had_child)
    r->events.length = r->content;
  if (r->events.length > r->limit)
    xy_recorder_end(r);
  if (r->recording.has_lines) {
    xy_put_byte(&r->events, XY_LINE_EVENT);
    xy_put_number(&r->events, (uint64_t)line, 0);
  }
  XY_PUSH(r->events.pool, r->open, name);
  put_event(r, XY_OPEN_EVENT, name);
  r->content = r->events.length;
  r->has_had_child = false;
}

void xy_recorder_attribute(xy_recorder *r, xy_text name, xy_text value) {
  if (value.length > XY_MAX_RELATED_LENGTH)
    return;
  put_event(r, XY_ATTRIBUTE_EVENT, name);
  put_event(r, XY_VALUE_EVENT, value);
  r->content = r->events.length;
}

void xy_recorder_text(xy_recorder *r, xy_text value) {
  if (value.length <= XY_MAX_RELATED_LENGTH && !r->has_had_child)
    put_event(r, XY_VALUE_EVENT, value);
}

void xy_recorder_close(xy_recorder *r) {
  xy_put_byte(&r->events, XY_CLOSE_EVENT);
  r->open.count--;
  r->has_had_child = true;
}

static inline xy_text word_for(xy_recorder *r, uint32_t label) {
  XY_COVER(r->events.pool, r->words, label);
  if (XY_UNLIKELY(!r->words.at[label].at))
    r->words.at[label] = xy_text_of(xy_column_word(r->schema, label));
  return r->words.at[label];
}

static bool take_step(void *self, xy_step *step, xy_error *error) {
  (void)error;
  xy_recorder *r = self;
  xy_transition_kind kind = step->transition->kind;
  *step->unwanted = 1U << XY_SKIP;
  if (kind == XY_ELEMENT && step->depth == 0)
    xy_recorder_start(r);
  if (kind == XY_ELEMENT)
    xy_recorder_open(r, word_for(r, step->transition->label), step->line);
  else if (xy_is_last_step(step))
    xy_recorder_end(r);
  else if (kind == XY_END)
    xy_recorder_close(r);
  else if (kind == XY_ATTRIBUTE)
    xy_recorder_attribute(r, word_for(r, step->transition->label), step->value);
  else if (kind == XY_TEXT)
    xy_recorder_text(r, step->value);
  return true;
}

xy_sink xy_recorder_sink(xy_pool *pool, const xy_schema *schema, xy_recording recording) {
  xy_recorder *r = xy_recorder_new(pool, recording);
  r->schema = schema;
  return (xy_sink){take_step, .self = r};
}
