/* A survey reads documents that have no schema. Its plan is a table, whose functions it calls once
 * for each new child and leaf of a context. Contexts count from 1, and 0 is the document. */
#include "base/limits.h"
#include "bind/dpfa.h"
#include "infer/scanner.h"

typedef struct {
  xy_survey *survey;
  xy_scanner *scanner;
  xy_object *object;
  xy_pool *answer; /* holds the last one */
} session;

typedef struct {
  const xy_survey *survey;
  const char *function;
  uint32_t context, names[2];
} question;

static void push_name(lua_State *L, const xy_survey *survey, uint32_t name) {
  lua_pushstring(L, name == XY_NONE ? NULL : xy_table_key(&survey->names, name).at);
}

static int put_question(lua_State *L) {
  const question *q = lua_touserdata(L, 2);
  lua_getfield(L, 1, q->function);
  lua_pushinteger(L, q->context);
  push_name(L, q->survey, q->names[0]);
  push_name(L, q->survey, q->names[1]);
  lua_call(L, 3, 2);
  return 2;
}

/* Leaves the answer on the stack. An answer of nil and a message blames the document. */
static bool ask(lua_State *L, question *q, xy_error *error) {
  lua_pushcfunction(L, put_question);
  lua_getiuservalue(L, 1, 2);
  lua_pushlightuserdata(L, q);
  bool has_returned = lua_pcall(L, 2, 2, 0) == LUA_OK;
  bool ok = has_returned && lua_toboolean(L, -2);
  if (!ok)
    xy_error_set(error, has_returned ? XY_INVALID : XY_FAILED, "%s",
                 lua_type(L, -1) == LUA_TSTRING ? lua_tostring(L, -1) : "the plan has no answer");
  lua_pop(L, has_returned && !ok ? 2 : 1);
  return ok;
}

static bool ask_place(void *self, uint32_t parent, uint32_t name, uint32_t cast, uint32_t *context,
                      xy_error *error) {
  const session *s = self;
  lua_State *L = s->object->host.self;
  if (!ask(L, &(question){s->survey, "place", parent, {name, cast}}, error))
    return false;
  lua_Integer number = lua_tointeger(L, -1);
  lua_pop(L, 1);
  *context = (uint32_t)number;
  return (number >= 1 && number <= XY_MAX_SURVEYED_NAMES) ||
         xy_fail(error, "the plan must number its contexts from 1");
}

static const json_t *ask_tests(void *self, uint32_t context, uint32_t name, xy_error *error) {
  session *s = self;
  lua_State *L = s->object->host.self;
  if (!ask(L, &(question){s->survey, "tests", context, {name, XY_NONE}}, error))
    return NULL;
  xy_pool_free(s->answer);
  s->answer = xy_pool_new(s->survey->pool);
  const json_t *tests = xy_to_json(L, -1, s->answer, error);
  lua_pop(L, 1);
  return tests;
}

/* survey {place, tests, longest_run, wants_overlaps, wants_sightings, wants_only_lists,
 * has_spaces, entities, catalogs} */
static int new_survey(lua_State *L) {
  luaL_checktype(L, 1, LUA_TTABLE);
  xy_error error;
  xy_object *object = xy_push_object(L, XY_SURVEY, 0);
  lua_pushvalue(L, 1);
  lua_setiuservalue(L, -2, 2);
  const xy_catalog *catalog = xy_catalog_field(L, 1, object->pool, &error);
  if (!catalog)
    return xy_finish_object(L, object, NULL, &error);
  session *s = XY_NEW(object->pool, session, 1);
  s->object = object;
  double longest_run = xy_number_field(L, 1, "longest_run");
  s->survey = xy_survey_new(object->pool,
                            (xy_survey_plan){ask_place, ask_tests, s,
                                             (uint32_t)XY_MIN(longest_run, XY_MAX_TREE_STATES),
                                             xy_flag_field(L, 1, "wants_overlaps"),
                                             xy_flag_field(L, 1, "wants_sightings"),
                                             xy_flag_field(L, 1, "wants_only_lists")});
  json_t *entities = xy_json_field(L, 1, "entities", object->pool);
  if (!json_is_object(entities))
    entities = xy_json_own(object->pool, json_object());
  s->scanner = xy_scanner_new(s->survey, catalog, xy_flag_field(L, 1, "has_spaces"), entities);
  return xy_finish_object(L, object, s, &error);
}

/* survey:read(path, [copy], [is_stream]) */
static int read_document(lua_State *L) {
  const session *s = xy_check_self(L, 1, XY_SURVEY);
  const char *path = luaL_checkstring(L, 2), *copy = luaL_optstring(L, 3, NULL);
  xy_error error;
  xy_object_hold(s->object, true);
  bool ok = xy_scanner_read(s->scanner, path, copy, lua_toboolean(L, 4), &error);
  xy_object_hold(s->object, false);
  return xy_push_status(L, ok, &error);
}

static void push_contexts(lua_State *L, const xy_survey *survey) {
  lua_newtable(L);
  for (uint32_t i = 1; i < survey->contexts.count; i++, xy_append(L)) {
    const xy_survey_context *context = &survey->contexts.at[i];
    lua_newtable(L);
    xy_set_integer(L, "count", context->count);
    xy_set_integer(L, "nilled", context->nilled);
    xy_set_integer(L, "with_text", context->with_text);
    xy_set_flag(L, "has_filler", context->has_filler);
    xy_push_merged(L, &context->tree, (xy_state_pairs){0});
    lua_setfield(L, -2, "tree");
  }
}

static void push_names(lua_State *L, const xy_survey *survey) {
  lua_newtable(L);
  for (uint32_t i = 0; i < xy_table_count(&survey->names); i++, xy_append(L))
    push_name(L, survey, i);
}

static void push_owned(lua_State *L, const xy_survey *survey, uint32_t context, uint32_t name) {
  lua_newtable(L);
  xy_set_integer(L, "context", context);
  push_name(L, survey, name);
  lua_setfield(L, -2, "name");
}

static void push_members(lua_State *L, const xy_survey *survey) {
  lua_newtable(L);
  XY_EACH (member, survey->members) {
    push_owned(L, survey, member->context, member->name);
    xy_set_integer(L, "count", member->count);
    xy_set_integer(L, "holders", member->holders);
    xy_set_flag(L, "is_nillable", member->is_nillable);
    xy_append(L);
  }
}

static void push_values(lua_State *L, const xy_profile *profile) {
  lua_newtable(L);
  for (uint32_t i = 0; i < xy_bag_size(&profile->values); i++, xy_append(L)) {
    lua_newtable(L);
    xy_set_string(L, "value", xy_bag_key(&profile->values, i).at);
    xy_set_integer(L, "count", profile->values.counts.at[i]);
    xy_set_integer(L, "documents", profile->spreads.at[i].documents);
  }
}

static void set_bits(lua_State *L, const char *key, uint64_t bits) {
  lua_pushinteger(L, (lua_Integer)bits);
  lua_setfield(L, -2, key);
}

static void push_leaves(lua_State *L, const xy_survey *survey) {
  lua_newtable(L);
  for (uint32_t i = 0; i < survey->leaves.count; i++, xy_append(L)) {
    const xy_leaf *leaf = &survey->leaves.at[i];
    push_owned(L, survey, leaf->context, leaf->name);
    xy_set_integer(L, "stated", leaf->stated);
    xy_set_integer(L, "count", leaf->profile.count);
    xy_set_integer(L, "blanks", leaf->profile.blanks);
    xy_set_integer(L, "documents", leaf->profile.spread.documents);
    set_bits(L, "failed", leaf->profile.failed);
    set_bits(L, "blank_failed", leaf->profile.blank_failed);
    xy_set_flag(L, "is_padded", leaf->profile.is_padded);
    xy_set_flag(L, "is_followed", xy_overlaps_follow(&survey->overlaps, i));
    if (!leaf->profile.is_varied) {
      push_values(L, &leaf->profile);
      lua_setfield(L, -2, "values");
    }
  }
}

static void push_word(lua_State *L, const xy_survey_context *context, uint32_t state) {
  const xy_counted_move *entry =
      state ? &context->tree.moves.at[context->branches.at[state].entry] : NULL;
  if (!entry) {
    lua_newtable(L);
    return;
  }
  push_word(L, context, entry->from);
  lua_pushinteger(L, entry->symbol + 1);
  xy_append(L);
}

static void push_sightings(lua_State *L, const xy_survey *survey) {
  lua_newtable(L);
  XY_EACH (sighting, survey->sightings) {
    const xy_survey_context *context = &survey->contexts.at[sighting->context];
    if (context->branches.at[sighting->state].sightings > XY_MAX_SIGHTINGS)
      continue;
    push_word(L, context, sighting->state);
    xy_set_integer(L, "context", sighting->context);
    xy_set_integer(L, "document", sighting->document);
    xy_set_integer(L, "line", (uint64_t)sighting->line);
    xy_append(L);
  }
}

static void push_overlaps(lua_State *L, const xy_survey *survey) {
  static const char *const roles[] = {"word", "phrase", "item"};
  const xy_bag *sets = &survey->overlaps.sets;
  lua_newtable(L);
  xy_set_flag(L, "has_overflowed", survey->overlaps.has_overflowed);
  for (uint32_t i = 0; i < xy_bag_size(sets); i++, xy_append(L)) {
    xy_text key = xy_bag_key(sets, i);
    lua_newtable(L);
    xy_set_integer(L, "values", sets->counts.at[i]);
    for (size_t offset = 0; offset < key.length; offset += sizeof(xy_value_holder), xy_append(L)) {
      xy_value_holder holder;
      memcpy(&holder, key.at + offset, sizeof holder);
      lua_createtable(L, 0, 3);
      xy_set_integer(L, "leaf", holder.leaf + 1U);
      xy_set_string(L, "role", roles[holder.role]);
      xy_set_flag(L, "is_repeated", holder.is_repeated);
    }
  }
}

/* survey:findings(): see lua/xylem/infer/survey.lua. */
static int get_findings(lua_State *L) {
  static const struct {
    const char *key;
    void (*push)(lua_State *L, const xy_survey *survey);
  } parts[] = {{"names", push_names},   {"contexts", push_contexts},   {"members", push_members},
               {"leaves", push_leaves}, {"sightings", push_sightings}, {"overlaps", push_overlaps}};
  const session *s = xy_check_self(L, 1, XY_SURVEY);
  lua_newtable(L);
  for (size_t i = 0; i < XY_COUNT(parts); i++) {
    parts[i].push(L, s->survey);
    lua_setfield(L, -2, parts[i].key);
  }
  xy_push_json(L, xy_scanner_prefixes(s->scanner));
  lua_setfield(L, -2, "prefixes");
  xy_push_json(L, xy_scanner_entities(s->scanner));
  lua_setfield(L, -2, "entities");
  return 1;
}

void xy_open_survey(lua_State *L) {
  static const luaL_Reg methods[] = {
      {"read", read_document}, {"findings", get_findings}, {NULL, NULL}};
  static const luaL_Reg functions[] = {{"survey", new_survey}, {NULL, NULL}};
  xy_define_class(L, XY_SURVEY, methods);
  luaL_setfuncs(L, functions, 0);
}
