/* Transitions, choices and leaves as the Lua tables that scripts see. lua/xylem/types.lua documents
 * their fields. */
#pragma once

#include "bind/bind.h"
#include "constraint/continuation/annotation.h"

/* The user value of a skeleton that holds what a script's functions share for one document: a table
 * with `document`, `rng` and `state`, and `respell`, a function from
 * lua/xylem/generate/spelling.lua or nil. */
enum { XY_SHARED = 2 };

/* What it takes to show the parts of one trace. */
typedef struct {
  lua_State *L;
  const xy_schema *schema;
  const xy_ancestry *ancestry; /* NULL if no paths are to be shown */
  int shared, respell;         /* on the stack, or 0 for none */
  xy_buffer text;
} xy_viewer;

/* Pushes the table's `respell`, if `shared` is not 0. Text is put together in `scratch`. */
xy_viewer xy_viewer_new(lua_State *L, xy_pool *scratch, const xy_schema *schema,
                        const xy_ancestry *ancestry, int shared);

/* Pushes a transition, as the ancestry's current element would take it. */
void xy_push_transition(xy_viewer *viewer, const xy_automaton *automaton,
                        const xy_transition *transition);
/* Pushes a step of a trace, and has the ancestry, which must be the viewer's, follow it. */
void xy_push_step(xy_viewer *viewer, xy_ancestry *ancestry, const xy_automaton *automaton,
                  const xy_transition *transition);
/* Pushes an option of a walk. Its `edge` counts from `first_edge`, that of its state's first. */
void xy_push_choice(xy_viewer *viewer, const xy_walk *walk, const xy_option *option,
                    uint32_t first_edge);
/* Pushes a leaf whose turn to be marked has come. `number` counts from 0. */
void xy_push_markable(xy_viewer *viewer, const xy_constraints *constraints, const xy_markable *leaf,
                      uint32_t number, double chance_of_new);
/* Sets the fields of a leaf that tell which keys it can be, or name: see generate/history.lua. */
void xy_set_key_fields(lua_State *L, const xy_constraints *constraints, const xy_markable *leaf,
                       uint32_t number);

/* A leaf of the schema as one number. */
static inline uint64_t xy_kind_number(xy_leaf_id leaf) {
  return (uint64_t)leaf.type << 31 | leaf.leaf;
}
