/* A veto is a script's function that forbids or weighs a generator's choices. This asks it about
 * each choice in a document that is being learned or scored, so that the choice counts among just
 * those that such a generator would have had. */
#pragma once

#include "bind/views.h"

typedef struct {
  lua_State *L;
  xy_object *owner;
  int shared; /* on the stack: as XY_SHARED, with `allowed`, which filters a list of choices */
} xy_reading_veto;

/* For an xy_veto (constraint/check/feasible.h) whose `self` is one of those. */
bool xy_reading_veto_weigh(void *self, const xy_walk *walk, const xy_ancestry *ancestry,
                           xy_options *options, xy_error *error);
