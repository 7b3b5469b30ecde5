/* Asks a script's veto about the choices in a document that is being learned or scored. */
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
