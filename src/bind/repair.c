/* Verdicts on pairs of schemas, and repairs of documents. */
#include "repair/repair.h"

#include "bind/bind.h"
#include "schema/root.h"

/* verdict(old, new, {old_root, new_root, plain_wildcards, budget}): the verdict, and a table that
 * states it. */
static int new_verdict(lua_State *L) {
  xy_language source = {.schema = xy_check_self(L, 1, XY_SCHEMA)};
  xy_language target = {.schema = xy_check_self(L, 2, XY_SCHEMA)};
  luaL_checktype(L, 3, LUA_TTABLE);
  xy_error error;
  if (!xy_root_find(source.schema, xy_string_field(L, 3, "old_root"), &source.root, &error) ||
      !xy_root_find(target.schema, xy_string_field(L, 3, "new_root"), &target.root, &error))
    return xy_push_failure(L, &error);
  source.has_plain_wildcards = xy_flag_field(L, 3, "plain_wildcards");
  double budget = xy_number_field(L, 3, "budget");
  xy_object *object = xy_push_object(L, XY_VERDICT, 1);
  lua_pushvalue(L, 2);
  lua_setiuservalue(L, -2, 2);
  xy_verdict *verdict = xy_verdict_new(object->pool, source, target,
                                       budget >= 1 ? (uint64_t)budget : XY_MAX_GAME_STEPS, &error);
  if (!verdict)
    return xy_finish_object(L, object, NULL, &error);
  object->self = verdict;
  static const char *const answers[] = {
      [XY_REPAIRABLE] = "yes", [XY_IRREPARABLE] = "no", [XY_UNDECIDED] = "undecided"};
  lua_newtable(L);
  xy_set_string(L, "answer", answers[verdict->answer]);
  xy_set_integer(L, "steps", verdict->arena.steps);
  if (verdict->answer == XY_REPAIRABLE)
    xy_set_integer(L, "bound", xy_strategy_bound(verdict->strategy));
  else
    xy_set_string(L, "reason", verdict->reason);
  return 2;
}

enum { SCHEMA = 1, VERDICT, OUTPUT, SETTINGS, LISTENER }; /* the arguments of repair */

typedef struct {
  lua_State *L;
  const xy_repair_change *change;
  xy_buffer message;
  bool is_for_editor;
  bool has_raised; /* what it raised is on top of the stack */
} relay;

static void set_text(lua_State *L, const char *key, xy_text text) {
  if (!text.at)
    return;
  lua_pushlstring(L, text.at, text.length);
  lua_setfield(L, -2, key);
}

static int call_listener(lua_State *L) {
  static const char *const kinds[] = {
      [XY_INSERT] = "insert", [XY_DELETE] = "delete", [XY_RENAME] = "rename",
      [XY_DROP] = "drop",     [XY_FILL] = "fill",     [XY_REPLACE_VALUE] = "replace"};
  const relay *r = lua_touserdata(L, 1);
  lua_createtable(L, 0, 7);
  xy_set_string(L, "kind", kinds[r->change->kind]);
  xy_set_integer(L, "line", (uint64_t)r->change->line);
  set_text(L, "message", xy_buffer_text(&r->message));
  set_text(L, "element", r->change->element);
  set_text(L, "leaf", r->change->leaf);
  set_text(L, "old", r->change->before);
  set_text(L, "new", r->change->after);
  if (r->is_for_editor) {
    xy_set_integer(L, "offset", r->change->offset);
    xy_set_string(L, "reason", r->change->reason);
    xy_set_flag(L, "is_within_edit", r->change->is_within_edit);
  }
  lua_call(L, 1, 0);
  return 0;
}

static bool report(void *self, const xy_repair_change *change, xy_error *error) {
  relay *r = self;
  r->change = change;
  r->message.length = 0;
  xy_put_change(&r->message, change);
  lua_pushcfunction(r->L, call_listener);
  lua_pushlightuserdata(r->L, r);
  lua_pushvalue(r->L, LISTENER);
  r->has_raised = lua_pcall(r->L, 2, 0, 0) != LUA_OK;
  return !r->has_raised || xy_fail(error, "the listener failed");
}

static void hold_arguments(lua_State *L, bool is_held) {
  for (int index = SCHEMA; index <= OUTPUT; index++)
    xy_object_hold(lua_touserdata(L, index), is_held);
}

static void push_breaches(lua_State *L, const xy_breaches *breaches) {
  lua_newtable(L);
  XY_EACH (breach, breaches->earliest) {
    lua_newtable(L);
    xy_set_integer(L, "line", (uint64_t)breach->line);
    xy_set_string(L, "message", breach->error.message);
    xy_append(L);
  }
}

/* repair(schema or model, verdict or nil, output, {path, copy, root, catalogs, constraints,
 * breaches}, listener). The number `breaches` is for an editor: it then returns up to so many and
 * does not fail by them, and each change has its `offset`, `reason` and `is_within_edit`. */
static int repair_document(lua_State *L) {
  xy_schema *schema = luaL_testudata(L, SCHEMA, XY_MODEL)
                          ? ((xy_model *)xy_check_self(L, SCHEMA, XY_MODEL))->schema
                          : xy_check_self(L, SCHEMA, XY_SCHEMA);
  const xy_verdict *verdict = lua_isnil(L, VERDICT) ? NULL : xy_check_self(L, VERDICT, XY_VERDICT);
  luaL_argcheck(
      L, !verdict || (verdict->answer == XY_REPAIRABLE && verdict->arena.target.schema == schema),
      VERDICT, "it is not a yes for this schema");
  luaL_checktype(L, SETTINGS, LUA_TTABLE);
  luaL_checktype(L, LISTENER, LUA_TFUNCTION);
  xy_pool *pool = xy_push_scratch(L);
  uint32_t wanted = (uint32_t)xy_number_field(L, SETTINGS, "breaches");
  xy_breaches breaches = {pool, wanted ? wanted : XY_MAX_LISTED_BREACHES,
                          .are_allowed = wanted > 0};
  relay r = {L, .message = {.pool = pool}, .is_for_editor = wanted > 0};
  xy_repair repair = {.path = xy_string_field(L, SETTINGS, "path"),
                      .copy = xy_string_field(L, SETTINGS, "copy"),
                      .output = xy_check_self(L, OUTPUT, XY_OUTPUT),
                      .reporter = {report, &r},
                      .breaches = &breaches};
  luaL_argcheck(L, repair.path, SETTINGS, "it has no path");
  const char *name = xy_string_field(L, SETTINGS, "root");
  json_t *constraints = xy_json_field(L, SETTINGS, "constraints", pool);
  uint32_t root = XY_NONE;
  xy_error error;
  if (!(repair.catalog = xy_catalog_field(L, SETTINGS, pool, &error)) ||
      (name && !xy_root_find(schema, name, &root, &error)) ||
      !(repair.constraints = xy_constraints_new(pool, schema, constraints, &error)))
    return xy_push_failure(L, &error);
  hold_arguments(L, true);
  bool ok = verdict ? xy_repair_stream(pool, &repair, verdict, root, &error)
                    : xy_repair_offline(pool, &repair, root, &error);
  hold_arguments(L, false);
  if (r.has_raised)
    return lua_error(L);
  if (ok && r.is_for_editor) {
    push_breaches(L, &breaches);
    return 1;
  }
  int count = xy_push_status(L, ok, &error);
  if (breaches.are_all) { /* they are too long for an xy_error */
    r.message.length = 0;
    xy_put_breaches(&r.message, &repair);
    lua_pushlstring(L, r.message.at, r.message.length);
    lua_replace(L, -3);
  }
  return count;
}

void xy_open_repair(lua_State *L) {
  static const luaL_Reg functions[] = {
      {"verdict", new_verdict}, {"repair", repair_document}, {NULL, NULL}};
  xy_define_class(L, XY_VERDICT, NULL);
  luaL_setfuncs(L, functions, 0);
}
