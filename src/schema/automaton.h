/* The automaton form. Each type has one deterministic automaton, compiled on first use, and a
 * document is a trace: the transitions that derive it, in document order.
 *
 * Attributes and text are transitions too. State i decides attribute i, by its transition or by a
 * skip. Simple content is then one text. Mixed content has a state before each choice of child,
 * which likewise gives text or skips. Every state can reach an end.
 *
 * Repeat bounds and all-groups are counters, which an open element holds and which transitions
 * test and change. */
#pragma once

#include "schema/schema.h"

typedef enum { XY_ATTRIBUTE, XY_TEXT, XY_SKIP, XY_ELEMENT, XY_END } xy_transition_kind;

extern const char *const xy_transition_kinds[];

typedef struct xy_transition {
  xy_transition_kind kind;
  uint32_t label;  /* of an attribute or element */
  uint32_t child;  /* the type of an element */
  uint32_t leaf;   /* of an attribute or text, or the one that a skip leaves out */
  uint32_t source; /* states */
  uint32_t target; /* XY_NONE for an end */
  uint32_t first_action, action_count;
  double probability; /* negative unless the schema states it */
  uint32_t ordinal;   /* of an element: the same for one label throughout the automaton */
  bool is_free;       /* of a leaf: any text will do, as it is */

  /* So that a reader goes from transition to transition, and looks nothing else up: */
  bool is_plain;                    /* it is taken whenever its label comes: see mark_for_reading */
  uint32_t option, rest;            /* how many of its state's come before it, and after */
  const struct xy_transition *next; /* the first of its target's */
} xy_transition;

/* A transition of some type. */
typedef struct {
  uint32_t type, transition;
} xy_step_id;

/* Transitions stand in the order of the content model, with the end or skip last. */
typedef struct {
  uint32_t first, count;
  bool is_counted;   /* a counter can disable a transition */
  bool is_competing; /* two types share a label here, so a reader cannot tell which one opens */
} xy_state;

typedef enum {
  XY_ENTER,  /* set it to 1 */
  XY_REPEAT, /* add 1, if it is below its maximum */
  XY_LEAVE,  /* set it to 0, if it has reached its minimum */
} xy_verb;

typedef struct {
  xy_verb verb;
  uint32_t counter;
} xy_action;

typedef struct {
  uint32_t min, max;
  uint32_t particle; /* what it counts */
  uint32_t gate;     /* the minimum is owed while this counter is above 0 */
} xy_counter;

struct xy_automaton {
  uint32_t type;
  XY_VECTOR(xy_state) states; /* 0 is the start */
  XY_VECTOR(xy_transition) transitions;
  XY_VECTOR(xy_action) actions;
  XY_VECTOR(xy_counter) counters;
  bool is_greedy; /* counts are ambiguous and too large to unfold: readers repeat innermost first */
  XY_VECTOR(uint64_t *) costs; /* see cost.h */
};

/* The automaton of a type whose cost is finite. It lives as long as the schema. */
xy_automaton *xy_automaton_compile(xy_schema *schema, uint32_t type, xy_error *error);

static inline xy_automaton *xy_automaton_of(xy_schema *schema, uint32_t type, xy_error *error) {
  xy_automaton *automaton = schema->types.at[type].automaton;
  return automaton ? automaton : xy_automaton_compile(schema, type, error);
}

static inline uint32_t xy_transition_number(const xy_automaton *automaton,
                                            const xy_transition *transition) {
  return (uint32_t)(transition - automaton->transitions.at);
}

static inline xy_step_id xy_step_id_of(const xy_automaton *automaton,
                                       const xy_transition *transition) {
  return (xy_step_id){automaton->type, xy_transition_number(automaton, transition)};
}

static inline bool xy_is_leaf(const xy_transition *transition) {
  return transition->kind == XY_ATTRIBUTE || transition->kind == XY_TEXT;
}

/* The first state from this one on that chooses a child or the end. */
static inline uint32_t xy_past_leaves(const xy_automaton *automaton, uint32_t state) {
  for (;;) {
    const xy_transition *first = &automaton->transitions.at[automaton->states.at[state].first];
    if (!xy_is_leaf(first))
      return state;
    state = first->target;
  }
}

bool xy_counters_allow(const xy_automaton *automaton, const xy_transition *transition,
                       const uint32_t *counters);
void xy_counters_update(const xy_automaton *automaton, const xy_transition *transition,
                        uint32_t *counters);

/* An element's label, "@label", "#text", "-" for a skip or "$" for an end. */
void xy_put_transition(xy_buffer *out, const xy_schema *schema, const xy_transition *transition);
