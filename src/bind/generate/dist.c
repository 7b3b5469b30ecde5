/* Distributions from Lua: the tables that lua/xylem/dist/ makes, and functions. */
#include "bind/generate/dist.h"

#include <math.h>

#include "base/digits.h"
#include "generate/value/context.h"
#include "relation/checksum.h"

#define XY_LEAF "xylem.leaf"
#define XY_SAMPLER "xylem.sampler"

typedef struct {
  xy_dist dist;
  xy_stage *stage;
  xy_rule *rule;
  lua_Integer index; /* in the stage's table of functions */
} callback;

/* The `leaf` that a function is given. It shows whichever call is under way. */
typedef struct {
  const callback *caller;
  const xy_leaf_context *context;
} view;

/* Its user values, which lie on the stage's stack in this order. */
enum { LEAF_FUNCTIONS = 1, LEAF_SHARED, LEAF_RNG };

static void push_path(lua_State *L, const xy_leaf_context *context) {
  const xy_schema *schema = context->chain->schema;
  luaL_Buffer path;
  luaL_buffinit(L, &path);
  for (uint32_t i = 1; i < context->levels.count; i++) {
    luaL_addchar(&path, '/');
    luaL_addstring(&path, xy_label_name(schema, context->levels.at[i].label));
  }
  if (context->attribute != XY_NONE) {
    luaL_addstring(&path, "/@");
    luaL_addstring(&path, xy_label_name(schema, context->attribute));
  }
  luaL_pushresult(&path);
}

static void set_value(lua_State *L, int table, const xy_named_value *named, const char *name) {
  lua_pushfstring(L, "%s%s", named->is_attribute ? "@" : "", name);
  lua_pushlstring(L, named->value.at, named->value.length);
  lua_rawset(L, table);
}

/* Each value stands once, under the name that messages show. Its local and expanded names find it
 * through the metatable. */
static void push_values(lua_State *L, const xy_leaf_context *context) {
  lua_newtable(L);
  if (!context)
    return;
  const xy_schema *schema = context->chain->schema;
  int values = lua_gettop(L), aliases = 0;
  for (const xy_open_level *level = xy_first_visible_level(context);
       level <= &XY_LAST(context->levels); level++) {
    XY_EACH (named, level->values) {
      const xy_label *label = &schema->names.labels.at[named->label];
      if (!named->has_value)
        continue;
      set_value(L, values, named, label->shown);
      if (label->space == XY_NO_SPACE)
        continue;
      if (!aliases) {
        lua_newtable(L);
        aliases = lua_gettop(L);
      }
      set_value(L, aliases, named, label->local);
      set_value(L, aliases, named, xy_label_key(schema, named->label));
    }
  }
  if (!aliases)
    return;
  lua_createtable(L, 0, 1);
  lua_insert(L, aliases);
  lua_setfield(L, -2, "__index");
  lua_setmetatable(L, values);
}

static void push_name(lua_State *L, const xy_leaf_context *context) {
  const xy_schema *schema = context->chain->schema;
  bool is_text = context->attribute == XY_NONE;
  lua_pushfstring(L, is_text ? "%s" : "%s/@%s",
                  xy_label_name(schema, XY_LAST(context->levels).label),
                  is_text ? "" : xy_label_name(schema, context->attribute));
}

static int refuse_field(lua_State *L) {
  static const char fields[] = "path name position values ordinal document state rng elements";
  const char *wanted = luaL_tolstring(L, 2, NULL);
  if (xy_push_near_name(L, wanted, fields))
    return luaL_error(L, "a leaf has no '%s'; did you mean '%s'?", wanted, lua_tostring(L, -1));
  return luaL_error(L, "a leaf has no '%s', only these: %s", wanted, fields);
}

static int index_leaf(lua_State *L) {
  enum { PATH, NAME, POSITION, VALUES, ORDINAL, DOCUMENT, STATE, RNG, ELEMENTS };
  static const char *const fields[] = {"path",     "name",  "position", "values",  "ordinal",
                                       "document", "state", "rng",      "elements"};
  const view *leaf = luaL_checkudata(L, 1, XY_LEAF);
  if (!leaf->caller)
    return luaL_error(L, "a leaf can be read only during the call that was given it");
  const xy_leaf_context *context = leaf->context;
  const char *key = lua_type(L, 2) == LUA_TSTRING ? lua_tostring(L, 2) : "";
  size_t field = 0;
  while (field < XY_COUNT(fields) && strcmp(fields[field], key) != 0)
    field++;
  if (field <= NAME && context) {
    (field == PATH ? push_path : push_name)(L, context);
    lua_getiuservalue(L, 1, LEAF_FUNCTIONS);
    lua_rawgeti(L, -1, -leaf->caller->index);
    lua_remove(L, -2);
    xy_respell(L);
  } else if (field <= NAME) {
    lua_pushstring(L, leaf->caller->rule->path);
  } else if (field == POSITION) {
    lua_pushinteger(L, context ? (lua_Integer)XY_LAST(context->levels).position : 1);
  } else if (field == VALUES) {
    leaf->caller->rule->has_read_values = true;
    push_values(L, context);
  } else if (field == ORDINAL) {
    lua_pushinteger(L, (lua_Integer)leaf->caller->rule->calls);
  } else if (field == ELEMENTS) {
    lua_newtable(L);
    for (uint32_t depth = 1; context && depth < context->levels.count; depth++) {
      lua_pushinteger(L, (lua_Integer)context->levels.at[depth].number);
      lua_rawseti(L, -2, depth);
    }
  } else if (field == RNG) {
    lua_getiuservalue(L, 1, LEAF_RNG);
  } else if (field < XY_COUNT(fields)) {
    lua_getiuservalue(L, 1, LEAF_SHARED);
    lua_getfield(L, -1, key);
  } else {
    return refuse_field(L);
  }
  return 1;
}

/* Appends the string or number on top of the stack. */
static bool put_value(lua_State *L, xy_buffer *out) {
  int type = lua_type(L, -1);
  if (type == LUA_TSTRING) {
    size_t length;
    const char *bytes = lua_tolstring(L, -1, &length);
    xy_put_bytes(out, bytes, length);
  } else if (lua_isinteger(L, -1)) {
    lua_Integer number = lua_tointeger(L, -1);
    if (number < 0)
      xy_put_byte(out, '-');
    xy_put_number(out, number < 0 ? -(uint64_t)number : (uint64_t)number, 0);
  } else if (type == LUA_TNUMBER && isfinite(lua_tonumber(L, -1))) {
    xy_put_format(out, "%.14g", lua_tonumber(L, -1));
  } else if (type == LUA_TBOOLEAN) {
    xy_put_string(out, lua_toboolean(L, -1) ? "true" : "false");
  } else {
    return false;
  }
  return true;
}

static bool call_function(xy_dist *self, xy_draw *draw) {
  callback *c = (callback *)self;
  const xy_stage *stage = c->stage;
  lua_State *L = stage->L;
  c->rule->calls++;
  c->rule->has_read_values = false;
  xy_rng *rng = stage->rng;
  view *leaf = stage->leaf;
  *rng = draw->rng;
  *leaf = (view){c, draw->context};
  lua_rawgeti(L, stage->base, c->index);
  lua_pushvalue(L, stage->base + 2);
  lua_pushvalue(L, stage->base + 3);
  bool ok = lua_pcall(L, 2, c->rule->file ? 2 : 1, 0) == LUA_OK;
  if (ok && c->rule->file) {
    c->rule->line = (uint32_t)lua_tointeger(L, -1);
    lua_pop(L, 1);
  }
  leaf->caller = NULL;
  draw->rng = *rng;
  xy_object_enter(L, stage->owner);
  if (!ok)
    xy_error_set(draw->error, XY_FAILED, "%s (drawing %s)",
                 lua_type(L, -1) == LUA_TSTRING ? lua_tostring(L, -1) : c->rule->origin,
                 c->rule->path);
  else if (!put_value(L, draw->out))
    ok = xy_fail(draw->error, "%s: %s: the function gave %s, not a string or a finite number",
                 c->rule->origin, c->rule->path, luaL_typename(L, -1));
  lua_pop(L, 1);
  return ok;
}

/* Has the function on top of the stack a second parameter? Keeping the context has its cost. */
static bool takes_leaf(lua_State *L) {
  if (!lua_isfunction(L, -1))
    return true;
  lua_Debug about;
  lua_pushvalue(L, -1);
  lua_getinfo(L, ">u", &about);
  return about.isvararg || about.nparams > 1;
}

void xy_stage_enter(lua_State *L, xy_stage *stage) {
  stage->L = L;
  stage->base = lua_gettop(L) - 1;
  if (stage->function_count == 0)
    return;
  stage->rng = lua_newuserdatauv(L, sizeof(xy_rng), 0);
  luaL_setmetatable(L, XY_RNG);
  stage->leaf = lua_newuserdatauv(L, sizeof(view), LEAF_RNG);
  *(view *)stage->leaf = (view){0};
  for (int value = LEAF_FUNCTIONS; value <= LEAF_RNG; value++) {
    lua_pushvalue(L, stage->base + value - 1);
    lua_setiuservalue(L, -2, value);
  }
  luaL_setmetatable(L, XY_LEAF);
}

static lua_Integer integer_field(lua_State *L, int index, const char *key) {
  lua_getfield(L, index, key);
  lua_Integer number = lua_tointeger(L, -1);
  lua_pop(L, 1);
  return number;
}

static xy_dist *read_table(lua_State *L, int index, xy_pool *pool) {
  xy_entries entries = {.bytes = {.pool = pool}};
  xy_buffer value = {.pool = pool};
  bool ok = lua_getfield(L, index, "weights") == LUA_TTABLE &&
            lua_getfield(L, index, "values") == LUA_TTABLE;
  double total = 0;
  for (lua_Integer i = 1; ok && i <= (lua_Integer)lua_rawlen(L, -1); i++, value.length = 0) {
    lua_rawgeti(L, -2, i);
    double weight = lua_tonumber(L, -1);
    lua_rawgeti(L, -2, i);
    ok = put_value(L, &value) && weight >= 0;
    xy_entries_add(&entries, xy_buffer_text(&value), weight, XY_RAW);
    total += weight;
    lua_pop(L, 2);
  }
  if (!ok || !(total > 0) || isinf(total))
    luaL_error(L, "a table needs strings or numbers, and weights that add up to more than 0");
  lua_pop(L, 2);
  return xy_dist_table(&entries);
}

static xy_zipf_law read_law(lua_State *L, int index) {
  return (xy_zipf_law){xy_number_field(L, index, "exponent"), xy_number_field(L, index, "shift")};
}

static xy_dist *read_range(lua_State *L, int index, xy_pool *pool) {
  lua_Integer size = integer_field(L, index, "size"),
              decimals = integer_field(L, index, "decimals");
  xy_zipf_law law = read_law(L, index);
  if (size < 1 || decimals < 0 || decimals > 18 || !(law.exponent >= 0 && law.exponent <= 100) ||
      !(law.shift > -1) || !isnormal(xy_zipf_weight(law, 0)))
    luaL_error(L, "a range needs a size, up to 18 decimals, and a sound exponent and shift");
  return xy_dist_range(pool, integer_field(L, index, "low"), (uint64_t)size, law,
                       (unsigned)decimals);
}

static xy_dist *read_pattern(lua_State *L, int index, xy_pool *pool, xy_error *error) {
  const char *source = xy_string_field(L, index, "pattern");
  xy_escapes *escapes = XY_NEW(pool, xy_escapes, 1);
  escapes->names = xy_table_in(pool);
  json_t *description = json_pack("{ss}", "pattern", source);
  if (!description)
    luaL_error(L, "a pattern must be a string in UTF-8");
  const xy_datatype *type = xy_datatype_parse(pool, xy_json_own(pool, description), escapes, error);
  xy_domain *domain = type ? xy_domain_of(pool, type, escapes, error) : NULL;
  if (domain && xy_domain_size(domain) == 0)
    xy_error_set(error, XY_FAILED, "no value matches the pattern \"%.200s\"", source);
  return domain && xy_domain_size(domain) > 0 ? xy_dist_plausible(pool, domain, XY_RAW) : NULL;
}

/* Sets `dist` to NULL for the kind "keys". */
static bool read_dist(lua_State *L, int index, xy_pool *pool, xy_dist **dist, xy_error *error) {
  enum { TABLE, RANGE, PATTERN, KEYS };
  static const char *const kinds[] = {"table", "range", "pattern", "keys", NULL};
  unsigned kind = xy_choice_field(L, index, "kind", kinds);
  *dist = kind == TABLE     ? read_table(L, index, pool)
          : kind == RANGE   ? read_range(L, index, pool)
          : kind == PATTERN ? read_pattern(L, index, pool, error)
                            : NULL;
  return *dist || kind == KEYS;
}

/* From a xylem.Cells, if the rule at `index` has one. */
static void read_cells(lua_State *L, int index, xy_pool *pool, xy_rule *rule) {
  if (lua_getfield(L, index, "cells") == LUA_TTABLE) {
    rule->file = xy_kept_string_field(L, index + 1, "file", pool);
    rule->column = xy_kept_string_field(L, index + 1, "column", pool);
    for (int i = 1; xy_push_item(L, index + 1, "lines", i); i++, lua_pop(L, 1))
      XY_PUSH(pool, rule->lines, (uint32_t)lua_tointeger(L, -1));
  }
  lua_settop(L, index);
}

bool xy_read_rule(lua_State *L, xy_pool *pool, xy_stage *stage, int functions, xy_rule *rule,
                  xy_error *error) {
  int index = lua_gettop(L);
  luaL_checktype(L, index, LUA_TTABLE);
  const char *path = xy_string_field(L, index, "path"),
             *origin = xy_string_field(L, index, "origin");
  *rule = (xy_rule){xy_string_copy(pool, path ? path : ""),
                    .origin = xy_string_copy(pool, origin ? origin : "values")};
  read_cells(L, index, pool, rule);
  bool ok = true;
  if (lua_getfield(L, index, "dist") == LUA_TTABLE) {
    rule->law = read_law(L, index + 1);
    ok = read_dist(L, index + 1, pool, &rule->dist, error);
  } else {
    callback *c = XY_NEW(pool, callback, 1);
    *c = (callback){{.draw = call_function}, stage, rule, ++stage->function_count};
    rule->is_function = true;
    rule->needs_context = takes_leaf(L);
    rule->dist = &c->dist;
    lua_rawseti(L, functions, c->index);
    lua_getfield(L, index, "respell");
    lua_rawseti(L, functions, -c->index);
  }
  lua_settop(L, index);
  return ok;
}

typedef struct {
  xy_dist *dist;
  xy_buffer value;
} sampler;

/* sampler(description): the distribution, for Lua's own use. */
static int new_sampler(lua_State *L) {
  luaL_checktype(L, 1, LUA_TTABLE);
  xy_error error;
  xy_object *object = xy_push_object(L, XY_SAMPLER, 0);
  sampler *s = XY_NEW(object->pool, sampler, 1);
  s->value.pool = object->pool;
  bool ok = read_dist(L, 1, object->pool, &s->dist, &error) &&
            (s->dist || xy_fail(&error, "xylem.dist.keys has no values of its own to draw"));
  return xy_finish_object(L, object, ok ? s : NULL, &error);
}

static int draw_sample(lua_State *L) {
  sampler *s = xy_check_self(L, 1, XY_SAMPLER);
  xy_rng *rng = luaL_checkudata(L, 2, XY_RNG);
  xy_draw draw = {*rng, .out = &s->value};
  s->value.length = 0;
  s->dist->draw(s->dist, &draw);
  *rng = draw.rng;
  lua_pushlstring(L, s->value.at, s->value.length);
  return 1;
}

/* sampler:draw_number(rng): which of a table's or a range's values, from 0. */
static int draw_number(lua_State *L) {
  const sampler *s = xy_check_self(L, 1, XY_SAMPLER);
  luaL_argcheck(L, xy_dist_is_numbered(s->dist), 1, "it is not a table or a range");
  lua_pushinteger(L, (lua_Integer)xy_dist_draw_number(s->dist, luaL_checkudata(L, 2, XY_RNG)));
  return 1;
}

static int get_nth(lua_State *L) {
  sampler *s = xy_check_self(L, 1, XY_SAMPLER);
  uint64_t number = (uint64_t)luaL_checkinteger(L, 2);
  luaL_argcheck(L, number < s->dist->odds.size, 2, "there is no such value");
  s->value.length = 0;
  s->dist->put_nth(s->dist, number, &s->value);
  lua_pushlstring(L, s->value.at, s->value.length);
  return 1;
}

static int get_size(lua_State *L) {
  const sampler *s = xy_check_self(L, 1, XY_SAMPLER);
  lua_pushinteger(L, (lua_Integer)s->dist->odds.size);
  return 1;
}

static int weigh_value(lua_State *L) {
  const sampler *s = xy_check_self(L, 1, XY_SAMPLER);
  xy_text value;
  value.at = luaL_checklstring(L, 2, &value.length);
  lua_pushnumber(L, s->dist->weigh(s->dist, value));
  return 1;
}

/* sampler:total(): the sum of a table's or a range's weights. */
static int get_total(lua_State *L) {
  const sampler *s = xy_check_self(L, 1, XY_SAMPLER);
  const xy_odds *odds = &s->dist->odds;
  double total = odds->weights ? 0 : xy_zipf_total(odds->law, odds->size);
  for (uint64_t i = 0; odds->weights && i < odds->size; i++)
    total += odds->weights[i];
  lua_pushnumber(L, total);
  return 1;
}

/* with_check_digits(kind, text): the text with its check digits put right. */
static int put_check_digits(lua_State *L) {
  xy_checksum checksum = (xy_checksum)luaL_checkoption(L, 1, NULL, xy_checksum_names);
  xy_text text = xy_check_text(L, 2);
  xy_check_digits digits;
  luaL_argcheck(L, xy_check_digits_of(checksum, text, &digits), 2, "it is not such a number");
  xy_push_text(L, (xy_text){text.at, digits.offset});
  xy_push_text(L, (xy_text){digits.text, digits.length});
  xy_push_text(L, xy_text_after(text, digits.offset + digits.length));
  lua_concat(L, 3);
  return 1;
}

void xy_open_dist(lua_State *L) {
  static const luaL_Reg methods[] = {
      {"draw", draw_sample},  {"draw_number", draw_number}, {"nth", get_nth}, {"size", get_size},
      {"weigh", weigh_value}, {"total", get_total},         {NULL, NULL}};
  static const luaL_Reg functions[] = {
      {"sampler", new_sampler}, {"with_check_digits", put_check_digits}, {NULL, NULL}};
  luaL_newmetatable(L, XY_LEAF);
  lua_pushcfunction(L, index_leaf);
  lua_setfield(L, -2, "__index");
  lua_pop(L, 1);
  xy_define_class(L, XY_SAMPLER, methods);
  luaL_setfuncs(L, functions, 0);
}
