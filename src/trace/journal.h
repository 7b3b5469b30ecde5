/* A stretch of a trace, jotted down for a consumer that refuses nothing. Unlike a sink it takes
 * many steps in one loop, so a step costs the typer two stores and no call. */
#pragma once

#include "schema/automaton.h"

enum { XY_JOURNAL_STEPS = 1024 };

/* The fields are xy_step's. */
typedef struct {
  const xy_transition *transition;
  uint32_t child;
  bool is_astray;
} xy_entry;

/* The typer drains it when it is full and when a document ends well, and then empties it. */
typedef struct {
  void (*drain)(void *self, const xy_entry *entries, uint32_t count);
  void *self;
  xy_entry entries[XY_JOURNAL_STEPS];
} xy_journal;
