/* A script's distributions and functions, as the rules that a generator takes. */
#pragma once

#include "bind/bind.h"
#include "generate/generator.h"

/* Where a generator's Lua functions are called from. */
typedef struct {
  xy_object *owner;
  lua_Integer function_count;

  lua_State *L;
  int base; /* on the stack: the table of functions, what they share, an rng and a leaf */
  xy_rng *rng;
  void *leaf;

  /* For element.c. */
  lua_Integer first_edit; /* in the table of functions */
  xy_holder *holder;      /* during a call, and else NULL */
  uint64_t call;          /* counts them */
  bool is_editing;
} xy_stage;

/* Reads {path, origin, dist, respell} from the top of the stack. A function goes in the table at
 * `functions` under some number, and its `respell` under the negative of that. */
bool xy_read_rule(lua_State *L, xy_pool *pool, xy_stage *stage, int functions, xy_rule *rule,
                  xy_error *error);
/* Pushes what the calls for one document need. The table of functions, and the skeleton's
 * XY_SHARED, must be on top of the stack. */
void xy_stage_enter(lua_State *L, xy_stage *stage);
