/* What the bindings share. The module `xylem.core` is the mechanism under the public Lua API:
 * misuse raises, and every other failure returns nil, a message, and whether one document is to
 * blame. */
#pragma once

#include <lauxlib.h>
#include <lua.h>

#include "base/json.h"
#include "generate/generator.h"
#include "xml/catalog.h"

#define XY_SCHEMA "xylem.schema"
#define XY_MODEL "xylem.model"
#define XY_READER "xylem.reader"
#define XY_GENERATOR "xylem.generator"
#define XY_SKELETON "xylem.skeleton"
#define XY_MACHINE "xylem.machine"
#define XY_EXPLORER "xylem.explorer"
#define XY_ACCEPTANCE "xylem.acceptance"
#define XY_VERDICT "xylem.verdict"
#define XY_OUTPUT "xylem.output"
#define XY_TEMPORARY "xylem.temporary"
#define XY_PEER "xylem.peer"
#define XY_RELAY "xylem.relay"
#define XY_SURVEY "xylem.survey"
#define XY_DPFA "xylem.automaton"
#define XY_RNG "xylem.rng"
#define XY_SCRATCH "xylem.scratch"

/* A userdata that owns a pool, and `self` within it. */
typedef struct xy_object {
  xy_pool *pool; /* NULL once it is closed */
  void *self;
  struct xy_object *parent; /* whose memory it uses; kept alive as its first user value */
  xy_host host;             /* raises in the thread that last used the object */
  unsigned pins;            /* calls under way that need it open */
  bool is_busy;             /* a call on it has not returned */
} xy_object;

void xy_define_class(lua_State *L, const char *class, const luaL_Reg *methods);
/* Adds more to a class that is defined. */
void xy_add_methods(lua_State *L, const char *class, const luaL_Reg *methods);
/* Pushes an object with no `self` yet. `parent` is a stack index, or 0. */
xy_object *xy_push_object(lua_State *L, const char *class, int parent);
/* Checks the class, and that neither the object nor an ancestor is closed or busy. */
xy_object *xy_check_object(lua_State *L, int index, const char *class);
/* Has the object and its ancestors raise in this thread. */
void xy_object_enter(lua_State *L, xy_object *object);
/* While an object is held, Lua code that the core calls can neither use it nor close its ancestors.
 */
void xy_object_hold(xy_object *object, bool is_held);
/* Pushes a pool that is freed when the calling function returns or raises. */
xy_pool *xy_push_scratch(lua_State *L);

static inline void *xy_check_self(lua_State *L, int index, const char *class) {
  return xy_check_object(L, index, class)->self;
}

xy_generator *xy_check_generator(lua_State *L, int index);

int xy_raise(lua_State *L, const xy_error *error);

/* Each returns its number of results. */
int xy_push_failure(lua_State *L, const xy_error *error);
int xy_push_status(lua_State *L, bool ok, const xy_error *error);
/* The object on top of the stack with this `self`, or if that is NULL the failure. */
int xy_finish_object(lua_State *L, xy_object *object, void *self, const xy_error *error);

void xy_set_integer(lua_State *L, const char *key, uint64_t value);
void xy_set_flag(lua_State *L, const char *key, bool value);
void xy_set_number(lua_State *L, const char *key, double value);
void xy_set_string(lua_State *L, const char *key, const char *value);

static inline xy_text xy_check_text(lua_State *L, int index) {
  xy_text text;
  text.at = luaL_checklstring(L, index, &text.length);
  return text;
}

static inline void xy_push_text(lua_State *L, xy_text text) {
  lua_pushlstring(L, text.at, text.length);
}

/* Pops a value onto the end of the list below it. */
static inline void xy_append(lua_State *L) {
  lua_rawseti(L, -2, (lua_Integer)lua_rawlen(L, -2) + 1);
}

/* Pops a function from lua/xylem/generate/spelling.lua, or nil, and applies it to the name or path
 * below it. */
static inline void xy_respell(lua_State *L) {
  if (lua_isnil(L, -1)) {
    lua_pop(L, 1);
    return;
  }
  lua_insert(L, -2);
  lua_call(L, 1, 1);
}

/* `names` are parted by spaces. If `wanted` is none of them but looks like a slip for one, this
 * pushes that one. */
bool xy_push_near_name(lua_State *L, const char *wanted, const char *names);
/* Pushes an __index that raises an error for such a slip, about `what`, and else gives nil. */
void xy_push_suggester(lua_State *L, const char *what, const char *names);

/* Fields of the table at `index`. A string lasts as long as the table holds it. */
const char *xy_string_field(lua_State *L, int index, const char *key);
/* A copy, or NULL for nil. */
const char *xy_kept_string_field(lua_State *L, int index, const char *key, xy_pool *pool);
/* Pushes an item of the list in a field, and returns true; or pushes nothing if there is none. */
bool xy_push_item(lua_State *L, int index, const char *key, lua_Integer number);
bool xy_flag_field(lua_State *L, int index, const char *key);
/* 0 for a field that is nil. */
double xy_number_field(lua_State *L, int index, const char *key);
/* An index in a list that ends in NULL; 0 for a field that is nil. */
unsigned xy_choice_field(lua_State *L, int index, const char *key, const char *const *names);
/* NULL for a field that is nil. Raises if it is not data. */
json_t *xy_json_field(lua_State *L, int index, const char *key, xy_pool *pool);
/* From the fields "tested", "treatment" and "smoothing". */
xy_fit_options xy_fit_fields(lua_State *L, int index);
/* From the fields "nodes" and "depth", where nil is no limit. */
xy_limits xy_limit_fields(lua_State *L, int index);
/* From the field "catalogs", a list of paths. */
xy_catalog *xy_catalog_field(lua_State *L, int index, xy_pool *pool, xy_error *error);

/* Data as JSON, owned by `pool`, or NULL. Calls nothing in Lua that can raise. */
json_t *xy_to_json(lua_State *L, int index, xy_pool *pool, xy_error *error);
void xy_push_json(lua_State *L, json_t *value);

/* Pushes the facets that are in force in a datatype: see lua/xylem/suite/datatype.lua. */
void xy_push_facets(lua_State *L, const xy_datatype *type);

/* Runs a notation file in a Lua state of its own, and returns its result as JSON. */
json_t *xy_run_notation(xy_pool *pool, const char *path, xy_text source, xy_error *error);

/* The host's `advance` and `guard`: see base/pool.h. */
void xy_note_progress(void *thread, uint64_t bytes, double share);
void xy_guard_file(xy_pool *pool, const char *path);
double xy_seconds(void);

/* Each adds its functions to the table on top of the stack. */
void xy_open_comparison(lua_State *L);
void xy_open_data(lua_State *L);
void xy_open_system(lua_State *L);
void xy_open_output(lua_State *L);
void xy_open_signals(lua_State *L);
void xy_open_process(lua_State *L);
void xy_open_relay(lua_State *L);
void xy_open_progress(lua_State *L);
void xy_open_random(lua_State *L);
void xy_open_dist(lua_State *L);
void xy_open_schema(lua_State *L);
void xy_open_model(lua_State *L);
void xy_open_reader(lua_State *L);
void xy_open_dpfa(lua_State *L);
void xy_open_survey(lua_State *L);
void xy_open_generator(lua_State *L);
void xy_open_structure(lua_State *L);
void xy_open_datatype(lua_State *L);
void xy_open_skeleton(lua_State *L);
void xy_open_steering(lua_State *L);
void xy_open_marking(lua_State *L);
void xy_open_held_element(lua_State *L);
void xy_open_views(lua_State *L);
void xy_open_misspelling(lua_State *L);
void xy_open_automaton(lua_State *L);
void xy_open_acceptance(lua_State *L);
void xy_open_analysis(lua_State *L);
void xy_open_xpath(lua_State *L);
void xy_open_rules(lua_State *L);
void xy_open_mending(lua_State *L);
void xy_open_explorer(lua_State *L);
void xy_open_skimming(lua_State *L);
void xy_open_repair(lua_State *L);
