/* Schematron rules, for lua/xylem/rules/. Expressions, definitions, rules and assertions go by
 * their numbers, from 1. */
#include "bind/rules.h"

#include "schema/lender.h"
#include "xpath/functions.h"

#define XY_RULES "xylem.rules"

typedef struct {
  const xy_expression *expression;
  xy_dialect dialect;
} compiled;

typedef struct {
  xy_schematron *s;
  const xy_catalog *catalog;
  xy_escapes escapes;
  XY_VECTOR(compiled) expressions;
  XY_VECTOR(xy_definition *) definitions;
  lua_State *L;          /* while it compiles */
  bool has_own_document; /* and not a copy, whose texts may be gone */
} bound_rules;

xy_schematron *xy_check_rules(lua_State *L, int index) {
  bound_rules *r = xy_check_self(L, index, XY_RULES);
  r->has_own_document = false;
  return r->s;
}

/* rules({catalogs}) */
static int new_rules(lua_State *L) {
  luaL_checktype(L, 1, LUA_TTABLE);
  xy_object *object = xy_push_object(L, XY_RULES, 0);
  xy_error error;
  xy_catalog *catalog = xy_catalog_field(L, 1, object->pool, &error);
  bound_rules *r = catalog ? XY_NEW(object->pool, bound_rules, 1) : NULL;
  if (r)
    *r = (bound_rules){xy_schematron_new(object->pool, catalog), catalog,
                       .escapes.names = xy_table_in(object->pool)};
  return xy_finish_object(L, object, r, &error);
}

static void push_node(lua_State *L, const xy_dom *dom, uint32_t number) {
  static const char *const kinds[] = {"document",    "element",   "text",     "comment",
                                      "instruction", "attribute", "namespace"};
  const xy_dom_node *node = &dom->nodes.at[number];
  lua_createtable(L, 0, 7);
  xy_set_string(L, "kind", kinds[node->kind]);
  xy_set_string(L, "shown", xy_dom_shown(dom, number));
  xy_set_string(L, "name", xy_table_key(&dom->names->words, node->local).at);
  xy_set_string(L, "space",
                xy_table_key(&dom->names->words, dom->names->all.at[node->name].space).at);
  xy_set_string(L, "value", node->value.at);
  xy_set_integer(L, "parent", node->parent);
  xy_set_integer(L, "line", node->tag);
}

/* rules:nodes(path), or rules:nodes(uri, file): a file's nodes in document order, and its path. */
static int list_nodes(lua_State *L) {
  xy_library *library = xy_check_rules(L, 1)->library;
  const char *path = luaL_checkstring(L, 2), *file = luaL_optstring(L, 3, NULL);
  xy_error error;
  const xy_dom *dom = file ? xy_library_follow(library, file, xy_text_of(path), &path, &error)
                           : xy_library_open(library, path, &error);
  if (!dom)
    return xy_push_failure(L, &error);
  lua_createtable(L, (int)dom->nodes.count, 0);
  for (uint32_t node = 1; node < dom->nodes.count; node++) {
    push_node(L, dom, node);
    xy_append(L);
  }
  lua_pushstring(L, path);
  return 2;
}

/* rules:declare(kind, name) */
static int declare(lua_State *L) {
  static const char *const kinds[] = {"function", "global", "local", NULL};
  bound_rules *r = xy_check_self(L, 1, XY_RULES);
  xy_definition own = {(unsigned)luaL_checkoption(L, 2, NULL, kinds),
                       .name = xy_string_copy(r->s->pool, luaL_checkstring(L, 3))};
  XY_PUSH(r->s->pool, r->definitions, xy_copy(r->s->pool, &own, 1, sizeof own));
  lua_pushinteger(L, r->definitions.count);
  return 1;
}

static const compiled *expression_numbered(lua_State *L, const bound_rules *r, lua_Integer number) {
  if (number < 1 || number > r->expressions.count)
    luaL_error(L, "there is no such expression");
  return &r->expressions.at[number - 1];
}

/* rules:define(definition, expression) */
static int define(lua_State *L) {
  bound_rules *r = xy_check_self(L, 1, XY_RULES);
  uint64_t number = (uint64_t)luaL_checkinteger(L, 2) - 1;
  luaL_argcheck(L, number < r->definitions.count, 2, "there is no such definition");
  r->definitions.at[number]->body = expression_numbered(L, r, luaL_checkinteger(L, 3))->expression;
  return 0;
}

enum { TEXT = 2, SCOPE, NAMESPACES, DEFINITIONS };

static const char *resolve(void *self, const char *prefix) {
  return xy_string_field(((bound_rules *)self)->L, NAMESPACES, prefix);
}

static xy_definition *find(void *self, const char *key) {
  bound_rules *r = self;
  uint32_t number = (uint32_t)xy_number_field(r->L, DEFINITIONS, key) - 1;
  return number < r->definitions.count ? r->definitions.at[number] : NULL;
}

/* rules:compile(text, {dialect, file, parameters, is_pattern}, namespaces, definitions) */
static int compile(lua_State *L) {
  static const char *const dialects[] = {"exact", "1.0", "2.0", NULL};
  bound_rules *r = xy_check_self(L, 1, XY_RULES);
  for (int index = SCOPE; index <= DEFINITIONS; index++)
    luaL_checktype(L, index, LUA_TTABLE);
  xy_pool *scratch = xy_push_scratch(L);
  XY_VECTOR(const char *) parameters = {0};
  for (int i = 1; xy_push_item(L, SCOPE, "parameters", i); i++, lua_pop(L, 1))
    XY_PUSH(scratch, parameters, xy_string_copy(scratch, luaL_checkstring(L, -1)));
  XY_PUSH(scratch, parameters, NULL);
  xy_xpath_scope scope = {r->s->dom->names,
                          xy_choice_field(L, SCOPE, "dialect", dialects),
                          true,
                          .resolve = resolve,
                          .self = r,
                          find,
                          parameters.at,
                          xy_string_field(L, SCOPE, "file"),
                          &r->escapes};
  r->L = L;
  xy_error error;
  const xy_expression *made =
      (xy_flag_field(L, SCOPE, "is_pattern") ? xy_xpath_compile_pattern : xy_xpath_compile)(
          r->s->pool, &scope, xy_check_text(L, TEXT), &error);
  if (!made)
    return xy_push_failure(L, &error);
  XY_PUSH(r->s->pool, r->expressions, (compiled){made, scope.dialect});
  lua_pushinteger(L, r->expressions.count);
  return 1;
}

/* rules:add(pattern, context, {assertions = {{test, is_report, is_fatal}}}) */
static int add_rule(lua_State *L) {
  bound_rules *r = xy_check_self(L, 1, XY_RULES);
  xy_schematron *s = r->s;
  const compiled *context = expression_numbered(L, r, luaL_checkinteger(L, 3));
  xy_context_rule rule = {context->expression, context->dialect, (uint32_t)luaL_checkinteger(L, 2),
                          .first = s->assertions.count};
  luaL_checktype(L, 4, LUA_TTABLE);
  for (int i = 1; xy_push_item(L, 4, "assertions", i); i++, lua_pop(L, 1)) {
    xy_assertion own = {
        expression_numbered(L, r, (lua_Integer)xy_number_field(L, -1, "expression"))->expression,
        xy_flag_field(L, -1, "is_report"), xy_flag_field(L, -1, "is_fatal")};
    XY_PUSH(s->pool, s->assertions, own);
  }
  rule.end = s->assertions.count;
  XY_PUSH(s->pool, s->rules, rule);
  return 0;
}

int xy_push_rules_failure(lua_State *L, const xy_schematron *s, const xy_error *error) {
  lua_pushnil(L);
  lua_pushstring(L, error->message);
  lua_pushinteger(L, XY_LAST(s->findings).rule + 1);
  lua_pushinteger(L, XY_LAST(s->findings).assertion + 1);
  return 4;
}

static void push_finding(lua_State *L, const xy_dom *dom, const xy_finding *finding,
                         xy_buffer *path) {
  lua_createtable(L, 0, 6);
  xy_set_integer(L, "rule", finding->rule + 1);
  if (finding->assertion == XY_NONE)
    return;
  xy_set_integer(L, "assertion", finding->assertion + 1);
  xy_set_integer(L, "node", finding->node);
  xy_set_integer(L, "line", finding->node == 0 ? 1 : dom->nodes.at[finding->node].tag);
  path->length = 0;
  xy_put_node_path(path, dom, finding->node);
  xy_set_string(L, "path", xy_buffer_string(path));
  if (finding->problem)
    xy_set_string(L, "problem", finding->problem);
}

typedef struct {
  const json_t *known; /* or NULL */
  xy_entity_lender lender;
} entity_finder;

static const char *find_entity(void *self, const char *name) {
  entity_finder *f = self;
  xy_error unused;
  const json_t *found = json_object_get(f->known, name);
  return json_string_value(found ? found : xy_lend_entity(&f->lender, name, &unused));
}

/* rules:read(path, copy, is_stream, [model]). An entity comes from the model's schema, or else from
 * the DTD that the file names. */
static int read_document(lua_State *L) {
  bound_rules *r = xy_check_self(L, 1, XY_RULES);
  const char *path = luaL_checkstring(L, 2), *copy = luaL_optstring(L, 3, NULL);
  const xy_model *model = lua_isnoneornil(L, 5) ? NULL : xy_check_self(L, 5, XY_MODEL);
  xy_pool *scratch = xy_push_scratch(L);
  entity_finder finder = {model ? json_object_get(model->schema->description, "entities") : NULL,
                          {scratch, r->catalog, xy_json_own(scratch, json_object()),
                           lua_toboolean(L, 4) ? NULL : path}};
  xy_dom_reader *reader = xy_library_reader(r->s->library);
  xy_error error;
  xy_dom_reader_supply(reader, (xy_entity_source){find_entity, &finder});
  r->has_own_document = xy_dom_read(reader, r->s->dom, path, copy, &error);
  xy_dom_reader_supply(reader, (xy_entity_source){0});
  return xy_push_status(L, r->has_own_document, &error);
}

static bound_rules *check_having_read(lua_State *L) {
  bound_rules *r = xy_check_self(L, 1, XY_RULES);
  luaL_argcheck(L, r->has_own_document, 1, "it has read no document");
  return r;
}

/* rules:check(kinds), of the document that was read. */
static int check(lua_State *L) {
  static const char *const kinds[] = {"fatal", "all", "matches", NULL};
  xy_schematron *s = check_having_read(L)->s;
  xy_error error;
  if (!xy_schematron_check(s, (xy_finding_kinds)luaL_checkoption(L, 2, NULL, kinds), &error))
    return xy_push_rules_failure(L, s, &error);
  xy_buffer path = {.pool = xy_push_scratch(L)};
  lua_createtable(L, (int)s->findings.count, 1);
  xy_set_integer(L, "matches", s->matches);
  XY_EACH (finding, s->findings) {
    push_finding(L, s->dom, finding, &path);
    xy_append(L);
  }
  return 1;
}

/* rules:text(expression, node), in the document that was checked. */
static int text_at(lua_State *L) {
  const bound_rules *r = check_having_read(L);
  const compiled *own = expression_numbered(L, r, luaL_checkinteger(L, 2));
  uint64_t node = (uint64_t)luaL_checkinteger(L, 3);
  luaL_argcheck(L, node < r->s->dom->nodes.count, 3, "there is no such node");
  xy_text text;
  xy_error error;
  xy_evaluator_set_dialect(r->s->evaluator, own->dialect);
  if (!xy_evaluate_text(r->s->evaluator, own->expression, xy_node_atom(r->s->dom, (uint32_t)node),
                        &text, &error))
    return xy_push_failure(L, &error);
  xy_push_text(L, text);
  return 1;
}

static const char *kind_of(const xy_expression *x) {
  static const char *const comparisons[] = {"", "<", "=", "<=", ">", "!=", ">=", ""};
  static const char *const axes[XY_PRECEDING + 1] = {
      [XY_CHILD] = "child", [XY_ATTRIBUTE_AXIS] = "attribute", [XY_DESCENDANT] = "descendant"};
  static const char *const kinds[XY_INSTANCE + 1] = {
      [XY_LITERAL] = "literal", [XY_CONTEXT] = ".", [XY_ROOT] = "root",
      [XY_PATH] = "/",          [XY_LIST] = ",",    [XY_UNION] = "|",
      [XY_MATCHES] = ",",       [XY_OR] = "or",     [XY_AND] = "and"};
  const char *kind = x->kind == XY_CALL   ? x->function->name
                     : x->kind == XY_STEP ? axes[x->variant]
                     : x->kind == XY_GENERAL_COMPARISON || x->kind == XY_VALUE_COMPARISON
                         ? comparisons[x->variant & 7]
                         : kinds[x->kind];
  return kind ? kind : "other";
}

static void push_syntax(lua_State *L, const xy_dom_names *names, const xy_expression *x,
                        xy_buffer *text) {
  luaL_checkstack(L, 4, NULL);
  lua_createtable(L, (int)x->operands.count, 2);
  xy_set_string(L, "kind", kind_of(x));
  text->length = 0;
  if (x->kind == XY_LITERAL)
    xy_put_atom(text, x->literal, true);
  else if (x->kind == XY_STEP && x->test.local != XY_NONE)
    xy_put(text, xy_table_key(&names->words, x->test.local));
  xy_set_string(L, "text", xy_buffer_string(text));
  XY_EACH (operand, x->operands) {
    push_syntax(L, names, *operand, text);
    xy_append(L);
  }
}

/* rules:syntax(expression): its tree, as far as lua/xylem/rules/demands.lua has a use for it. */
static int syntax(lua_State *L) {
  const bound_rules *r = xy_check_self(L, 1, XY_RULES);
  const xy_expression *x = expression_numbered(L, r, luaL_checkinteger(L, 2))->expression;
  push_syntax(L, r->s->dom->names, x, &(xy_buffer){.pool = xy_push_scratch(L)});
  return 1;
}

void xy_open_rules(lua_State *L) {
  static const luaL_Reg methods[] = {{"nodes", list_nodes}, {"declare", declare},
                                     {"define", define},    {"compile", compile},
                                     {"add", add_rule},     {"read", read_document},
                                     {"check", check},      {"text", text_at},
                                     {"syntax", syntax},    {NULL, NULL}};
  xy_define_class(L, XY_RULES, methods);
  lua_pushcfunction(L, new_rules);
  lua_setfield(L, -2, "rules");
}
