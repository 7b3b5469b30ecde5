/* A reader checks documents against a model's schema and constraints, and may also learn from them,
 * score them or list their steps. */

#include "base/limits.h"
#include "bind/reading_veto.h"
#include "constraint/check/checker.h"
#include "model/learner.h"
#include "model/scorer.h"
#include "model/value_scorer.h"
#include "schema/root.h"

typedef struct {
  const xy_automaton *automaton;
  const xy_transition *transition;
  uint32_t value; /* a number in the session's `values`, or XY_NONE */
  int line;
} kept_step;

typedef struct {
  xy_pool *pool;
  xy_reader *reader;
  xy_learner *learner;
  xy_scorer *scorer;
  xy_value_scorer *value_scorer;
  const xy_model *model;
  xy_constraints *constraints;
  double smoothing;
  xy_guests guests;
  xy_reading_veto veto;
  bool shows_leaves; /* for a policy to score */
  XY_VECTOR(kept_step) steps;
  xy_table values;
} session;

enum { VETO_SHARED = 4, POLICY_SHARED }; /* arguments of `read` */

static bool keep_step(void *self, xy_step *step, xy_error *error) {
  (void)error;
  session *s = self;
  bool is_leaf = xy_is_leaf(step->transition);
  uint32_t value = is_leaf ? xy_table_add(&s->values, step->value, NULL) : XY_NONE;
  XY_PUSH(s->pool, s->steps, (kept_step){step->automaton, step->transition, value, step->line});
  return true;
}

static xy_assumed_generator read_generator(lua_State *L, session *s) {
  xy_assumed_generator generator = {s->constraints,
                                    xy_flag_field(L, 3, "tested"),
                                    xy_choice_field(L, 3, "order", xy_order_names),
                                    xy_limit_fields(L, 3),
                                    {xy_flag_field(L, 3, "has_veto") ? xy_reading_veto_weigh : NULL,
                                     &s->veto, xy_flag_field(L, 3, "forced")},
                                    xy_choice_field(L, 3, "annotating", xy_annotating_names)};
  return generator;
}

static session *open_session(lua_State *L, xy_pool *pool, xy_model *model, xy_error *error) {
  enum { CHECK, LEARN, SCORE, TRACE };
  static const char *const purposes[] = {"check", "learn", "score", "trace", NULL};
  int purpose = luaL_checkoption(L, 2, NULL, purposes);
  const char *root = xy_string_field(L, 3, "root");
  uint32_t label = XY_NONE;
  const xy_catalog *catalog = xy_catalog_field(L, 3, pool, error);
  if (!catalog || (root && !xy_root_find(model->schema, root, &label, error)))
    return NULL;
  xy_constraints *constraints =
      xy_constraints_new(pool, model->schema, xy_json_field(L, 3, "constraints", pool), error);
  if (!constraints)
    return NULL;

  session *s = XY_NEW(pool, session, 1);
  s->reader = xy_reader_new(pool, model->schema, label, catalog);
  if (xy_flag_field(L, 3, "plain_paths"))
    xy_reader_avoid_fast_path(s->reader);
  s->pool = pool;
  s->model = model;
  s->constraints = constraints;
  s->smoothing = xy_fit_fields(L, 3).smoothing;
  s->values = xy_table_in(pool);
  s->shows_leaves = xy_flag_field(L, 3, "shows_leaves");
  s->guests = xy_guests_in(pool);
  if (purpose == LEARN)
    xy_reader_note_guests(s->reader, &s->guests);
  xy_checker *checker = xy_checker_new(pool, constraints);
  if (checker)
    xy_reader_add_sink(s->reader, xy_checker_sink(checker));
  xy_assumed_generator generator = read_generator(L, s);
  if (purpose == LEARN)
    s->learner = xy_learner_new(pool, model, s->reader, &generator, checker);
  if (purpose == SCORE)
    s->scorer = xy_scorer_new(pool, model, s->reader, &generator, xy_fit_fields(L, 3));
  if (purpose == SCORE && model->relations && !xy_flag_field(L, 3, "independent") &&
      !(s->value_scorer = xy_value_scorer_new(pool, model, s->reader,
                                              xy_json_field(L, 3, "dropped", pool), error)))
    return NULL;
  if (purpose == TRACE)
    xy_reader_add_sink(s->reader, (xy_sink){keep_step, .self = s});
  return s;
}

/* reader(model, purpose, settings): lua/xylem/reading.lua makes the settings. */
static int new_reader(lua_State *L) {
  xy_model *model = xy_check_self(L, 1, XY_MODEL);
  luaL_checktype(L, 3, LUA_TTABLE);
  xy_error error;
  xy_object *object = xy_push_object(L, XY_READER, 1);
  return xy_finish_object(L, object, open_session(L, object->pool, model, &error), &error);
}

static void set_rarest(lua_State *L, const xy_schema *schema, const xy_score *score) {
  const xy_transition *transition = score->rarest.transition;
  lua_newtable(L);
  xy_set_string(L, "kind", xy_transition_kinds[transition->kind]);
  if (transition->label != XY_NONE)
    xy_set_string(L, "name", xy_label_name(schema, transition->label));
  if (score->rarest.type != schema->document)
    xy_set_string(L, "parent", xy_type_label(schema, score->rarest.type));
  xy_set_number(L, "probability", score->rarest.probability);
  xy_set_integer(L, "line", (uint64_t)score->rarest.line);
  lua_setfield(L, -2, "rarest");
}

static void set_leaves(lua_State *L, const session *s, const xy_read_marks *marks) {
  int result = lua_gettop(L);
  xy_viewer viewer = xy_viewer_new(L, s->pool, s->model->schema, &marks->ancestry, POLICY_SHARED);
  lua_createtable(L, (int)marks->leaves.count, 0);
  for (uint32_t i = 0; i < marks->leaves.count; i++) {
    const xy_read_leaf *own = &marks->leaves.at[i];
    xy_push_markable(&viewer, s->constraints, &own->leaf, i,
                     xy_model_chance_of_new(s->model, own->leaf.step, s->smoothing));
    xy_set_string(L, "value", xy_table_key(&marks->values, own->value).at);
    xy_set_integer(L, "line", (uint64_t)own->line);
    xy_append(L);
  }
  xy_release(viewer.text.at);
  lua_setfield(L, result, "leaves");
  lua_settop(L, result);
}

static void set_score(lua_State *L, const session *s) {
  const xy_score *score = xy_scorer_score(s->scorer);
  xy_set_number(L, "log2_likelihood", score->log2_likelihood);
  xy_set_integer(L, "elements", score->elements);
  xy_set_integer(L, "skeleton", score->skeleton >> 1);
  if (score->rarest.transition)
    set_rarest(L, s->model->schema, score);
  int line = score->impossible_line;
  if (score->marks && s->shows_leaves) {
    set_leaves(L, s, score->marks);
  } else if (score->marks) {
    xy_set_number(L, "log2_annotations", score->log2_marks);
    line = line ? line : score->impossible_mark_line;
  }
  if (line)
    xy_set_integer(L, "impossible_line", (uint64_t)line);
}

static void set_value_score(lua_State *L, xy_value_score score) {
  xy_set_number(L, "log2_values", -score.bits);
  xy_set_integer(L, "values", score.values);
  xy_set_integer(L, "breaches", score.breaches);
  if (!score.broken)
    return;
  lua_newtable(L);
  xy_set_string(L, "id", score.broken);
  xy_set_integer(L, "line", score.line);
  lua_setfield(L, -2, "broken");
}

static void add_steps(lua_State *L, const session *s) {
  int list = lua_gettop(L);
  xy_ancestry ancestry = {.pool = xy_push_scratch(L)};
  xy_ancestry_start(&ancestry);
  xy_viewer viewer = xy_viewer_new(L, ancestry.pool, s->model->schema, &ancestry, 0);
  lua_pushvalue(L, list);
  XY_EACH (step, s->steps) {
    xy_push_step(&viewer, &ancestry, step->automaton, step->transition);
    xy_set_integer(L, "line", (uint64_t)step->line);
    if (step->value != XY_NONE)
      xy_set_string(L, "value", xy_table_key(&s->values, step->value).at);
    xy_append(L);
  }
}

/* reader:read(path, [copy], [shared], [shared]): with a copy, the path only names it in messages.
 * The last two are as a skeleton's XY_SHARED, for a veto and for a policy. A failure's fourth
 * result is the identity constraint to blame, if one is. */
static int read_document(lua_State *L) {
  xy_object *object = xy_check_object(L, 1, XY_READER);
  session *s = object->self;
  const char *path = luaL_checkstring(L, 2);
  lua_settop(L, POLICY_SHARED);
  xy_reader_use_copy(s->reader, luaL_optstring(L, 3, NULL));
  s->veto = (xy_reading_veto){L, object, VETO_SHARED};
  s->steps.count = 0;
  xy_table_clear(&s->values);
  xy_error error;
  xy_object_hold(object, true);
  bool ok = s->learner ? xy_learner_add(s->learner, path, &error)
                       : xy_reader_read(s->reader, path, &error);
  xy_object_hold(object, false);
  if (!ok) {
    int results = xy_push_failure(L, &error);
    lua_pushstring(L, error.identity);
    return results + 1;
  }
  lua_newtable(L);
  if (s->guests.has_overflowed)
    xy_set_integer(L, "guest_limit", XY_MAX_GUESTS);
  if (s->learner && xy_learner_line_beyond_limits(s->learner))
    xy_set_integer(L, "line_beyond_limits", (uint64_t)xy_learner_line_beyond_limits(s->learner));
  if (s->scorer)
    set_score(L, s);
  if (s->value_scorer)
    set_value_score(L, xy_value_scorer_finish(s->value_scorer));
  if (s->steps.count > 0)
    add_steps(L, s);
  return 1;
}

/* reader:admit(support): ends the learning. Returns the schema with the guests that it has read, or
 * nothing if none. */
static int admit_guests(lua_State *L) {
  const session *s = xy_check_self(L, 1, XY_READER);
  luaL_argcheck(L, s->learner, 1, "it is not learning");
  xy_learner_finish(s->learner);
  uint64_t support = (uint64_t)luaL_checkinteger(L, 2);
  json_t *description = xy_guests_admit(xy_push_scratch(L), &s->guests, s->model->schema, support,
                                        s->model->min_subjects);
  if (!description)
    return 0;
  xy_error error;
  xy_object *object = xy_push_object(L, XY_SCHEMA, 0);
  xy_schema *wider = xy_schema_new(object->pool, description, &error);
  return xy_finish_object(L, object, xy_with_documentation(wider, s->model->schema->documentation),
                          &error);
}

/* reader:guests(): those that it has read, packed for another reader of the same schema. */
static int pack_guests(lua_State *L) {
  const session *s = xy_check_self(L, 1, XY_READER);
  lua_createtable(L, (int)s->guests.guests.count, 0);
  for (uint32_t i = 0; i < s->guests.guests.count; i++) {
    xy_text key = xy_table_key(&s->guests.keys, i);
    lua_pushlstring(L, (const char *)&s->guests.guests.at[i], sizeof(xy_guest));
    lua_pushlstring(L, key.at + sizeof(xy_seat), key.length - sizeof(xy_seat));
    lua_concat(L, 2);
    xy_append(L);
  }
  return 1;
}

/* reader:add_guests(packed): returns the limit on guests if some were beyond it. */
static int add_guests(lua_State *L) {
  session *s = xy_check_self(L, 1, XY_READER);
  luaL_checktype(L, 2, LUA_TTABLE);
  uint32_t count = (uint32_t)lua_rawlen(L, 2);
  uint32_t *numbers = XY_NEW(xy_push_scratch(L), uint32_t, count);
  for (uint32_t i = 0; i < count; i++, lua_pop(L, 1)) {
    xy_guest guest;
    size_t length = 0;
    lua_rawgeti(L, 2, i + 1);
    const char *packed = lua_tolstring(L, -1, &length);
    luaL_argcheck(L, length > sizeof guest, 2, "these are not guests");
    memcpy(&guest, packed, sizeof guest);
    luaL_argcheck(L, guest.seat.parent < i || guest.seat.parent == XY_NONE, 2, "out of order");
    numbers[i] = xy_guests_add(&s->guests, guest, packed + sizeof guest, numbers);
  }
  lua_pushinteger(L, XY_MAX_GUESTS);
  return s->guests.has_overflowed;
}

void xy_open_reader(lua_State *L) {
  static const luaL_Reg methods[] = {{"read", read_document},
                                     {"admit", admit_guests},
                                     {"guests", pack_guests},
                                     {"add_guests", add_guests},
                                     {NULL, NULL}};
  static const luaL_Reg functions[] = {{"reader", new_reader}, {NULL, NULL}};
  xy_define_class(L, XY_READER, methods);
  luaL_setfuncs(L, functions, 0);
}
