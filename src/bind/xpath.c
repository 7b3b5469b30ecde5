/* XPath on one document at a time, for lua/xylem/query/. Expressions go by their numbers. */
#include "bind/bind.h"
#include "schema/xpath_names.h"
#include "xpath/read.h"

#define XY_SEARCHER "xylem.searcher"

typedef struct {
  xy_pool *pool;
  xy_xpath_scope scope;
  xy_evaluator *evaluator;
  xy_dom_reader *reader;
  xy_dom *dom;
  XY_VECTOR(const xy_expression *) expressions;
} searcher;

static const char *resolve(void *bindings, const char *prefix) {
  return xy_json_string(bindings, prefix, NULL);
}

/* searcher({dialect, namespaces}, [model]): with a model, the names are its schema's. */
static int new_searcher(lua_State *L) {
  static const char *const dialects[] = {"exact", "1.0", "2.0", NULL};
  luaL_checktype(L, 1, LUA_TTABLE);
  const xy_model *model = lua_isnoneornil(L, 2) ? NULL : xy_check_self(L, 2, XY_MODEL);
  xy_object *object = xy_push_object(L, XY_SEARCHER, model ? 2 : 0);
  xy_pool *pool = object->pool;
  xy_dom_names *names = xy_dom_names_new(pool);
  xy_xpath_scope scope = {names, xy_choice_field(L, 1, "dialect", dialects), true,
                          .resolve = resolve, .self = xy_json_field(L, 1, "namespaces", pool)};
  scope.is_loose = scope.dialect == XY_XPATH_1_EXACT;
  scope = model ? xy_schema_scope(names, model->schema) : scope;
  searcher s = {pool, scope, xy_evaluator_new(pool, scope.dialect),
                xy_dom_reader_new(pool, names, NULL, scope.has_spaces),
                .dom = xy_dom_new(pool, names)};
  object->self = xy_copy(pool, &s, 1, sizeof s);
  return 1;
}

/* searcher:compile(text) */
static int compile(lua_State *L) {
  searcher *s = xy_check_self(L, 1, XY_SEARCHER);
  xy_error error;
  const xy_expression *made = xy_xpath_compile(s->pool, &s->scope, xy_check_text(L, 2), &error);
  if (!made)
    return xy_push_failure(L, &error);
  XY_PUSH(s->pool, s->expressions, made);
  lua_pushinteger(L, s->expressions.count);
  return 1;
}

/* searcher:read(path, [copy]) */
static int read_document(lua_State *L) {
  searcher *s = xy_check_self(L, 1, XY_SEARCHER);
  xy_error error;
  return xy_push_status(
      L, xy_dom_read(s->reader, s->dom, luaL_checkstring(L, 2), luaL_optstring(L, 3, NULL), &error),
      &error);
}

static bool evaluate(lua_State *L, const searcher *s, xy_sequence *found, xy_error *error) {
  uint64_t number = (uint64_t)luaL_checkinteger(L, 2) - 1;
  luaL_argcheck(L, number < s->expressions.count, 2, "there is no such expression");
  return xy_evaluate(s->evaluator, s->expressions.at[number], xy_node_atom(s->dom, 0), found,
                     error);
}

/* searcher:count(expression): how many nodes it selects, or else its first value if that is a
 * boolean, or else an empty string. */
static int count(lua_State *L) {
  xy_sequence found;
  xy_error error;
  if (!evaluate(L, xy_check_self(L, 1, XY_SEARCHER), &found, &error))
    return xy_push_failure(L, &error);
  if (found.count == 0 || found.at->type == XY_A_NODE)
    lua_pushinteger(L, found.count);
  else if (found.at->type == XY_A_BOOLEAN)
    lua_pushboolean(L, found.at->truth);
  else
    lua_pushliteral(L, "");
  return 1;
}

/* searcher:values(expression): each item as a string. */
static int list_values(lua_State *L) {
  const searcher *s = xy_check_self(L, 1, XY_SEARCHER);
  xy_sequence found;
  xy_error error;
  if (!evaluate(L, s, &found, &error))
    return xy_push_failure(L, &error);
  xy_pool *scratch = xy_push_scratch(L);
  found.at = xy_copy(scratch, found.at, found.count, sizeof *found.at);
  const xy_expression *itself = xy_xpath_compile(scratch, &s->scope, XY_TEXT("."), &error);
  lua_newtable(L);
  XY_EACH (item, found) {
    xy_text text;
    if (!xy_evaluate_text(s->evaluator, itself, *item, &text, &error))
      return xy_push_failure(L, &error);
    xy_push_text(L, text);
    xy_append(L);
  }
  return 1;
}

void xy_open_xpath(lua_State *L) {
  static const luaL_Reg methods[] = {{"compile", compile},
                                     {"read", read_document},
                                     {"count", count},
                                     {"values", list_values},
                                     {NULL, NULL}};
  xy_define_class(L, XY_SEARCHER, methods);
  lua_pushcfunction(L, new_searcher);
  lua_setfield(L, -2, "searcher");
}
