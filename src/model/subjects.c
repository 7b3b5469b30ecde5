#include "model/subjects.h"

#include "base/random.h"
#include "relation/recorder.h"

static void turn_to(xy_subject_finder *finder, uint32_t ordinal) {
  finder->current = (uint32_t)xy_mix(finder->document, ordinal) | 1;
  if (finder->guests)
    finder->guests->subject = ordinal;
}

void xy_subject_finder_start(xy_subject_finder *finder, const char *path) {
  finder->document = xy_hash(xy_text_of(path));
  finder->count = finder->name == NULL;
  finder->depth = 0;
  turn_to(finder, 1);
}

static bool take_step(void *self, xy_step *step, xy_error *error) {
  (void)error;
  xy_subject_finder *finder = self;
  const xy_transition *transition = step->transition;
  *step->unwanted = ~(1U << XY_ELEMENT | 1U << XY_END);
  if (transition->kind == XY_ELEMENT && finder->depth == 0 &&
      strcmp(xy_column_word(finder->schema, transition->label), finder->name) == 0) {
    finder->depth = step->depth + 1;
    turn_to(finder, ++finder->count);
  } else if (transition->kind == XY_END && step->depth == finder->depth) {
    finder->depth = 0;
    turn_to(finder, 1);
  }
  return true;
}

xy_sink xy_subject_finder_sink(xy_subject_finder *finder) {
  return (xy_sink){take_step, .self = finder};
}
