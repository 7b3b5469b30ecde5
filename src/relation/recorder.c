#include "relation/recorder.h"

#include "base/digits.h"
#include "base/limits.h"
#include "base/random.h"

typedef struct {
  const xy_schema *schema;
  xy_recording recording;
  XY_VECTOR(xy_text) words; /* by label */
  xy_indices open;          /* labels */
  xy_buffer events;
  size_t limit;   /* on those of the excerpt in hand */
  size_t content; /* where the content of the innermost element starts, if it has no child */
  bool has_had_child;
  uint64_t hash, number;
} recorder;

static inline void put_event(recorder *r, char event, xy_text text) {
  char *at = xy_buffer_room(&r->events, text.length + 1);
  *at = event;
  memcpy(at + 1, text.at, text.length);
  r->events.length += text.length + 1;
}

static inline void put_name(recorder *r, char event, uint32_t label) {
  XY_COVER(r->events.pool, r->words, label);
  if (XY_UNLIKELY(!r->words.at[label].at))
    r->words.at[label] = xy_text_of(xy_column_word(r->schema, label));
  put_event(r, event, r->words.at[label]);
}

static void end_excerpt(recorder *r) {
  xy_text events = xy_buffer_text(&r->events);
  r->hash = xy_mix(r->hash, xy_hash(events)) >> 1;
  r->recording.take(r->recording.self,
                    (xy_excerpt){r->hash, r->hash, r->number++, 1, .events = events});
  r->events.length = 0;
  XY_EACH (label, r->open)
    put_name(r, XY_ALREADY_OPEN, *label);
  r->limit = r->recording.later_bytes + 2 * r->events.length;
}

static void open_element(recorder *r, const xy_step *step) {
  if (step->depth == 0) {
    r->hash = r->number = r->events.length = r->open.count = 0;
    r->limit = r->recording.first_bytes;
  } else if (!r->has_had_child) {
    r->events.length = r->content;
  }
  if (r->events.length > r->limit)
    end_excerpt(r);
  if (r->recording.has_lines) {
    xy_put_byte(&r->events, XY_LINE_EVENT);
    xy_put_number(&r->events, (uint64_t)step->line, 0);
  }
  XY_PUSH(r->events.pool, r->open, step->transition->label);
  put_name(r, XY_OPEN_EVENT, step->transition->label);
  r->content = r->events.length;
  r->has_had_child = false;
}

static bool take_step(void *self, xy_step *step, xy_error *error) {
  (void)error;
  recorder *r = self;
  xy_transition_kind kind = step->transition->kind;
  bool is_short = step->value.length <= XY_MAX_RELATED_LENGTH;
  *step->unwanted = 1U << XY_SKIP;
  if (kind == XY_ELEMENT) {
    open_element(r, step);
  } else if (xy_is_last_step(step)) {
    end_excerpt(r);
  } else if (kind == XY_END) {
    xy_put_byte(&r->events, XY_CLOSE_EVENT);
    r->open.count--;
    r->has_had_child = true;
  } else if (kind == XY_ATTRIBUTE && is_short) {
    put_name(r, XY_ATTRIBUTE_EVENT, step->transition->label);
    put_event(r, XY_VALUE_EVENT, step->value);
    r->content = r->events.length;
  } else if (kind == XY_TEXT && is_short && !r->has_had_child) {
    put_event(r, XY_VALUE_EVENT, step->value);
  }
  return true;
}

xy_sink xy_recorder_sink(xy_pool *pool, const xy_schema *schema, xy_recording recording) {
  recorder *r = XY_NEW(pool, recorder, 1);
  *r = (recorder){schema, recording, .events = {.pool = pool}};
  return (xy_sink){take_step, .self = r};
}
