/* A step of a trace, and the sinks that are handed steps: one for each transition, in document
 * order. The first step opens the root and the last ends the document.
 *
 * A "stranger" is an element whose xsi:type is valid but has no transition of its own, as <pay
 * xsi:type="Card"> may be. It is opened by the transition of its declared type. The steps inside it
 * are those of the template that xsi:type names, here Card. With xsi:nil, it goes straight from its
 * attributes to an end. */
#pragma once

#include "schema/automaton.h"

typedef struct {
  const xy_type *type;
  xy_automaton *automaton; /* the type's */
  const xy_transition *transition;
  const uint32_t *counters; /* as they were before the step */
  uint32_t depth;           /* of the automaton's element; the root's is 1 */
  xy_text value;            /* of a leaf, normalized */
  int line;                 /* a sink that fails may set the line to blame */
  uint32_t child;           /* the type that it opens: the transition's, but for a stranger */
  xy_name name;             /* of the element that it opens */
  bool is_astray;           /* a stranger has come, so the trace is not one of this schema's */
  unsigned *unwanted;       /* the sink's own, which it may add to */
} xy_step;

/* A global attribute that the innermost element's wildcard has checked. It takes no step. */
typedef struct {
  uint32_t owner; /* the element's type */
  const xy_attribute *attribute;
  xy_text value;
  int line;
} xy_stray;

typedef struct {
  bool (*take)(void *self, xy_step *step, xy_error *error);
  void *self;
  unsigned unwanted; /* a bit for each kind of step that it is spared until the document's last */
  bool (*take_stray)(void *self, const xy_stray *stray, xy_error *error); /* or NULL */
} xy_sink;

static inline bool xy_is_last_step(const xy_step *step) {
  return step->depth == 0 && step->transition->kind == XY_END;
}
