/* A stretch of a trace, jotted down for a consumer that refuses nothing. Unlike a sink it takes
 * many steps in one loop, so a step costs the typer a few stores and no call. */
#pragma once

#include "base/limits.h"
#include "schema/automaton.h"

enum { XY_JOURNAL_STEPS = 1024, XY_JOURNAL_BYTES = 1 << 14 };

typedef struct {
  const xy_transition *transition;
  uint32_t child; /* as in xy_step */
  bool is_astray; /* likewise */
} xy_jotted_step;

/* The value of a step that is a leaf. */
typedef struct {
  uint32_t type, leaf;
  uint32_t parent;     /* the label of the element around the leaf's, or XY_NONE */
  uint32_t length;     /* of its bytes, which follow the last value's */
  bool follows_child;  /* its element has had one */
  bool precedes_child; /* if it is a text: a start tag ends it */
} xy_jotted_value;

/* The typer has it drained when it is full and when a document ends well, and then empties it. */
typedef struct xy_journal {
  void (*drain)(void *self, const struct xy_journal *journal);
  void *self;
  xy_buffer bytes;
  uint32_t step_count, value_count;
  xy_jotted_step steps[XY_JOURNAL_STEPS];
  xy_jotted_value values[XY_JOURNAL_STEPS];
} xy_journal;

static inline void xy_journal_clear(xy_journal *journal) {
  journal->bytes.length = journal->step_count = journal->value_count = 0;
}

static inline void xy_journal_drain(xy_journal *journal) {
  journal->drain(journal->self, journal);
  xy_journal_clear(journal);
}

static inline void xy_jot_step(xy_journal *journal, xy_jotted_step step) {
  journal->steps[journal->step_count++] = step;
  if (XY_UNLIKELY(journal->step_count == XY_JOURNAL_STEPS))
    xy_journal_drain(journal);
}

/* Call it before jotting the value's step. Of a value too long to sample, it keeps enough to tell.
 */
static inline void xy_jot_value(xy_journal *journal, xy_jotted_value value, const char *bytes) {
  if (XY_UNLIKELY(journal->bytes.length > XY_JOURNAL_BYTES))
    xy_journal_drain(journal);
  value.length = XY_MIN(value.length, XY_MAX_SAMPLED_LENGTH + 1);
  journal->values[journal->value_count++] = value;
  xy_put_bytes(&journal->bytes, bytes, value.length);
}
