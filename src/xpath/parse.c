/* A recursive-descent parser. It has no lexer, since whether "div" or "*" is a name or an operator
 * depends on where it stands. */
#include <stdio.h>

#include "base/limits.h"
#include "xpath/functions.h"

#define XSI_SPACE "http://www.w3.org/2001/XMLSchema-instance"
#define XS_SPACE "http://www.w3.org/2001/XMLSchema"
#define ANY_NODE ((xy_node_test){XY_NONE, XY_NONE, XY_NONE, XY_NONE, NULL})
#define FN_SPACE "http://www.w3.org/2005/xpath-functions"

typedef struct {
  xy_pool *pool;
  const xy_xpath_scope *scope;
  const char *at;
  XY_VECTOR(const char *) variables;
  uint32_t nesting;
  bool is_pattern;
  bool has_failed; /* from then on the text counts as used up, so each rule soon returns */
  xy_error *error;
} parser;

/* A name as it is written. Either part may be "*", and `prefix` NULL. */
typedef struct {
  const char *prefix, *local, *whole;
} written_name;

static xy_expression *parse_list(parser *p);
static xy_expression *parse_single(parser *p);

static void stop(parser *p) {
  p->has_failed = true;
  p->at = "";
}

#define FAIL(p, ...)                                                                               \
  ((p)->has_failed ? (void)0 : xy_error_set((p)->error, XY_FAILED, __VA_ARGS__), stop(p))

static void skip_space(parser *p) {
  for (uint32_t comments = 0; *p->at;) {
    bool opens = xy_starts_with(p->at, "(:"), closes = comments > 0 && xy_starts_with(p->at, ":)");
    if (!opens && comments == 0 && !xy_is_space(*p->at))
      return;
    comments += (uint32_t)(opens - closes);
    p->at += opens || closes ? 2 : 1;
  }
}

static void fail_to_find(parser *p, const char *wanted) {
  skip_space(p);
  if (*p->at)
    FAIL(p, "expected %s at \"%.*s\"", wanted, (int)xy_text_head(xy_text_of(p->at), 24).length,
         p->at);
  else
    FAIL(p, "expected %s at its end", wanted);
}

static bool is_name_start(char c) {
  return (c & 0x80) || c == '_' || ((c | 0x20) >= 'a' && (c | 0x20) <= 'z');
}

static bool is_name_part(char c) {
  return is_name_start(c) || xy_is_digit(c) || c == '-' || c == '.';
}

/* Takes a token if it comes next. A word must not go on. */
static bool take(parser *p, const char *token) {
  skip_space(p);
  size_t length = strlen(token);
  if (strncmp(p->at, token, length) != 0 ||
      (is_name_start(token[0]) && is_name_part(p->at[length])))
    return false;
  p->at += length;
  return true;
}

static bool take_both(parser *p, const char *first, const char *second) {
  const char *before = p->at;
  if (take(p, first) && take(p, second))
    return true;
  p->at = before;
  return false;
}

static void expect(parser *p, const char *token) {
  char quoted[16];
  if (take(p, token))
    return;
  snprintf(quoted, sizeof quoted, "'%s'", token);
  fail_to_find(p, quoted);
}

static const char *end_of_part(const char *at) {
  if (*at == '*')
    return at + 1;
  for (bool is_name = is_name_start(*at); is_name && is_name_part(*at);)
    at++;
  return at;
}

static const char *copy_between(parser *p, const char *start, const char *end) {
  return xy_text_copy(p->pool, (xy_text){start, (size_t)(end - start)});
}

static written_name parse_name(parser *p, const char *what) {
  skip_space(p);
  const char *start = p->at, *middle = end_of_part(start);
  if (middle == start) {
    fail_to_find(p, what);
    return (written_name){NULL, "", ""};
  }
  const char *end = *middle == ':' ? end_of_part(middle + 1) : middle;
  bool has_prefix = end > middle + 1;
  p->at = has_prefix ? end : middle;
  const char *whole = copy_between(p, start, p->at);
  return (written_name){has_prefix ? copy_between(p, start, middle) : NULL,
                        has_prefix ? whole + (middle + 1 - start) : whole, whole};
}

static xy_expression *add_operand(parser *p, xy_expression *x, xy_expression *operand) {
  XY_PUSH(p->pool, x->operands, operand);
  x->height = XY_MAX(x->height, operand->height + 1);
  bool has_own_focus =
      x->kind == XY_STEP || ((x->kind == XY_PATH || x->kind == XY_FILTER) && x->operands.count > 1);
  x->uses_position |= operand->uses_position && !has_own_focus;
  if (x->height >= XY_MAX_XPATH_DEPTH / 2)
    FAIL(p, "it has too many operators in a row (limit xpath-work)");
  return x;
}

static xy_expression *make(parser *p, xy_expression_kind kind, unsigned variant) {
  return xy_copy(p->pool, &(xy_expression){kind, .variant = variant}, 1, sizeof(xy_expression));
}

static xy_expression *make_binary(parser *p, xy_expression_kind kind, unsigned variant,
                                  xy_expression *a, xy_expression *b) {
  xy_expression *x = add_operand(p, add_operand(p, make(p, kind, variant), a), b);
  x->is_only_steps = kind == XY_PATH && b->kind == XY_STEP &&
                     (a->is_only_steps || a->kind == XY_STEP || a->kind == XY_ROOT);
  return x;
}

static xy_expression *make_step(parser *p, xy_axis axis) {
  xy_expression *step = make(p, XY_STEP, axis);
  step->test = ANY_NODE;
  return step;
}

static const char *space_of(parser *p, const char *prefix) {
  static const char *const built_in[][2] = {{"xml", "http://www.w3.org/XML/1998/namespace"},
                                            {"xs", XS_SPACE},
                                            {"xsi", XSI_SPACE},
                                            {"fn", FN_SPACE}};
  const char *space = p->scope->resolve ? p->scope->resolve(p->scope->self, prefix) : NULL;
  for (size_t i = 0; !space && i < XY_COUNT(built_in); i++)
    space = strcmp(prefix, built_in[i][0]) == 0 ? built_in[i][1] : NULL;
  if (!space)
    FAIL(p, "there is no prefix '%s'%s", prefix,
         p->scope->is_loose ? "; write the name without it" : "");
  return space ? space : "";
}

static uint32_t word_of(parser *p, const char *word) {
  return xy_table_add(&p->scope->names->words, xy_text_of(word), NULL);
}

static void set_name_test(parser *p, xy_node_test *test, written_name name) {
  const xy_xpath_scope *scope = p->scope;
  bool is_any = *name.local == '*', has_prefix = name.prefix && *name.prefix != '*';
  if (!scope->has_spaces && has_prefix && is_any)
    test->prefix = copy_between(p, name.whole, name.local);
  if (!is_any)
    test->local = word_of(p, scope->has_spaces || !has_prefix ? name.local : name.whole);
  if (scope->has_spaces && has_prefix)
    test->space = word_of(p, space_of(p, name.prefix));
  else if (!name.prefix && !is_any && !scope->is_loose)
    test->space = XY_EMPTY_WORD;
  else if (scope->is_loose && test->kind == XY_ATTRIBUTE_NODE)
    test->other_than = word_of(p, XSI_SPACE); /* those are no schema's own */
  bool is_own = test->kind != XY_NAMESPACE_NODE && test->space != word_of(p, XSI_SPACE);
  if (!is_any && is_own && !p->has_failed && scope->check_name &&
      !scope->check_name(scope->self, has_prefix ? name.whole : name.local, p->error))
    stop(p);
}

static xy_text parse_string(parser *p) {
  char quote = *p->at++;
  xy_buffer text = {.pool = p->pool};
  for (; *p->at && (*p->at != quote || p->at[1] == quote); p->at += 1 + (*p->at == quote))
    xy_put_byte(&text, *p->at);
  if (*p->at)
    p->at++;
  else
    FAIL(p, "a string lacks its closing %c", quote);
  return xy_buffer_text(&text);
}

/* As text() or element(a). */
static bool take_kind_test(parser *p, xy_node_test *test) {
  static const char *const kinds[] = {"document-node",          "element",   "text", "comment",
                                      "processing-instruction", "attribute", "node"};
  uint32_t kind = 0;
  while (kind < XY_COUNT(kinds) && !take_both(p, kinds[kind], "("))
    kind++;
  if (kind == XY_COUNT(kinds))
    return false;
  test->kind = kind <= XY_ATTRIBUTE_NODE ? kind : XY_NONE;
  if (take(p, ")"))
    return true;
  if (kind == XY_ELEMENT_NODE || kind == XY_ATTRIBUTE_NODE)
    set_name_test(p, test, parse_name(p, "a name"));
  else if (kind == XY_INSTRUCTION_NODE)
    test->local =
        word_of(p, *p->at == '"' || *p->at == '\'' ? xy_text_copy(p->pool, parse_string(p))
                                                   : parse_name(p, "a name").whole);
  expect(p, ")");
  return true;
}

static xy_axis parse_axis(parser *p) {
  static const char *const axes[] = {
      "child",      "attribute",          "namespace",         "self",
      "descendant", "descendant-or-self", "following-sibling", "following",
      "parent",     "ancestor",           "ancestor-or-self",  "preceding-sibling",
      "preceding"};
  for (xy_axis axis = 0; axis < XY_COUNT(axes); axis++)
    if (take_both(p, axes[axis], "::"))
      return axis;
  return take(p, "@") ? XY_ATTRIBUTE_AXIS : XY_CHILD;
}

static xy_expression *parse_axis_step(parser *p) {
  bool is_parent = take(p, "..");
  xy_expression *step = make_step(p, is_parent ? XY_PARENT : parse_axis(p));
  if (!is_parent && !take_kind_test(p, &step->test)) {
    step->test.kind = step->variant == XY_ATTRIBUTE_AXIS   ? XY_ATTRIBUTE_NODE
                      : step->variant == XY_NAMESPACE_AXIS ? XY_NAMESPACE_NODE
                                                           : XY_ELEMENT_NODE;
    written_name name = parse_name(p, "a name or a value");
    if (take(p, "::"))
      FAIL(p, "there is no axis '%s'", name.whole);
    set_name_test(p, &step->test, name);
  }
  if (step->variant == XY_CHILD && step->test.kind == XY_ATTRIBUTE_NODE)
    step->variant = XY_ATTRIBUTE_AXIS;
  while (take(p, "[")) {
    add_operand(p, step, parse_list(p));
    expect(p, "]");
  }
  return step;
}

static xy_atom_type type_named(parser *p, written_name name) {
  static const struct {
    const char *name;
    xy_atom_type type;
  } others[] = {{"float", XY_A_DOUBLE},
                {"int", XY_AN_INTEGER},
                {"long", XY_AN_INTEGER},
                {"anyURI", XY_A_STRING}};
  bool is_xsd = name.prefix && strcmp(space_of(p, name.prefix), XS_SPACE) == 0;
  for (xy_atom_type type = XY_AN_UNTYPED; is_xsd && xy_atom_type_names[type]; type++)
    if (strcmp(name.local, xy_atom_type_names[type]) == 0)
      return type;
  for (size_t i = 0; is_xsd && i < XY_COUNT(others); i++)
    if (strcmp(name.local, others[i].name) == 0)
      return others[i].type;
  FAIL(p, "the type '%s' is not supported", name.whole);
  return XY_A_STRING;
}

static xy_definition *find_definition(parser *p, xy_buffer *key) {
  xy_definition *found =
      p->scope->find ? p->scope->find(p->scope->self, xy_buffer_string(key)) : NULL;
  xy_release(key->at);
  return found;
}

static bool bind_defined(parser *p, xy_expression *call, const char *space, const char *local) {
  xy_buffer key = {.pool = p->pool};
  xy_put_format(&key, "{%s}%s#%u", space, local, call->operands.count);
  call->definition = find_definition(p, &key);
  call->kind = call->definition ? XY_DEFINED : call->kind;
  return call->definition != NULL;
}

static bool is_string_literal(const xy_expression *x) {
  return x->kind == XY_LITERAL && x->literal.type == XY_A_STRING;
}

/* Refuses at once what would fail whenever it was called. */
static void check_call(parser *p, xy_expression *call) {
  const xy_function *function = call->function;
  if ((function->traits & XY_GIVES_CURRENT) && p->is_pattern)
    FAIL(p, "current() is not supported in a context");
  if ((function->traits & XY_READS_FILES) && !p->scope->file)
    FAIL(p, "%s() can be used only in Schematron rules", function->name);
  else if (function->traits & XY_READS_FILES)
    call->literal = xy_string_atom(xy_text_of(xy_string_copy(p->pool, p->scope->file)));
  if (!(function->traits & XY_TAKES_PATTERN) || !p->scope->escapes || call->operands.count < 2)
    return;
  const xy_expression *pattern = call->operands.at[1];
  const xy_expression *flags =
      call->operands.count == function->most ? XY_LAST(call->operands) : NULL;
  xy_pool *scratch = xy_pool_new(p->pool);
  if (!p->has_failed && is_string_literal(pattern) && (!flags || is_string_literal(flags)) &&
      !xy_search_new(scratch, pattern->literal.text, flags ? flags->literal.text : XY_TEXT(""),
                     p->scope->escapes, p->error))
    stop(p);
  xy_pool_free(scratch);
}

static void bind_function(parser *p, xy_expression *call, written_name name) {
  const char *space = name.prefix ? space_of(p, name.prefix) : FN_SPACE;
  uint32_t fewest = 1, most = 1;
  if (bind_defined(p, call, space, name.local))
    return;
  if (strcmp(space, XS_SPACE) == 0) {
    *call = (xy_expression){XY_CAST,
                            type_named(p, name),
                            .takes_empty = true,
                            .operands = call->operands,
                            .uses_position = call->uses_position,
                            .height = call->height};
  } else if (p->has_failed ||
             !(call->function = xy_function_named(
                   strcmp(space, FN_SPACE) == 0 ? name.local : name.whole, p->error))) {
    stop(p);
    return;
  } else {
    fewest = call->function->fewest;
    most = call->function->most;
    call->uses_position |= (call->function->traits & XY_USES_POSITION) != 0;
  }
  if (call->operands.count < fewest || call->operands.count > most)
    FAIL(p, "%s() cannot take %u argument%s", name.whole, call->operands.count,
         call->operands.count == 1 ? "" : "s");
  else if (call->operands.count == 0 && call->function &&
           (call->function->traits & XY_TAKES_CONTEXT))
    add_operand(p, call, make(p, XY_CONTEXT, 0));
  else if (call->function)
    check_call(p, call);
}

/* NULL if no call comes next. */
static xy_expression *take_call(parser *p) {
  const char *before = p->at;
  xy_node_test unused = {0};
  bool is_name = is_name_start(*p->at) && !take_kind_test(p, &unused);
  written_name name = is_name ? parse_name(p, "a name") : (written_name){0};
  if (!is_name || !take(p, "(")) {
    p->at = p->has_failed ? p->at : before;
    return NULL;
  }
  xy_expression *call = make(p, XY_CALL, 0);
  if (!take(p, ")")) {
    do
      add_operand(p, call, parse_single(p));
    while (take(p, ","));
    expect(p, ")");
  }
  bind_function(p, call, name);
  return call;
}

static xy_atom parse_number(parser *p) {
  const char *start = p->at, *end = start + strspn(start, "0123456789");
  bool is_whole = *end != '.';
  end += is_whole ? 0 : 1 + strspn(end + 1, "0123456789");
  const char *digits = (*end | 0x20) == 'e' ? end + 1 + (end[1] == '-' || end[1] == '+') : end;
  p->at = xy_is_digit(*digits) ? digits + strspn(digits, "0123456789") : end;
  xy_atom atom = xy_string_atom((xy_text){start, (size_t)(p->at - start)});
  if (p->scope->dialect == XY_XPATH_1 ||
      !xy_atom_cast(&atom, is_whole ? XY_AN_INTEGER : XY_A_DECIMAL))
    xy_atom_cast(&atom, XY_A_DOUBLE);
  return atom;
}

static xy_expression *parse_variable(parser *p) {
  const char *name = parse_name(p, "the name of a variable").whole;
  for (uint32_t number = p->variables.count; number-- > 0;)
    if (strcmp(p->variables.at[number], name) == 0)
      return make(p, XY_VARIABLE, number);
  xy_expression *use = make(p, XY_DEFINED, 0);
  xy_buffer key = {.pool = p->pool};
  xy_put_format(&key, "$%s", name);
  if (!(use->definition = find_definition(p, &key)))
    FAIL(p, "there is no variable $%s", name);
  return use;
}

/* NULL if an axis step comes next. */
static xy_expression *take_primary(parser *p) {
  skip_space(p);
  bool is_string = *p->at == '"' || *p->at == '\'';
  if (is_string || xy_is_digit(p->at[*p->at == '.'])) {
    xy_expression *literal = make(p, XY_LITERAL, 0);
    literal->literal = is_string ? xy_string_atom(parse_string(p)) : parse_number(p);
    return literal;
  }
  if (take(p, "$"))
    return parse_variable(p);
  if (take_both(p, "(", ")"))
    return make(p, XY_LIST, 0);
  if (take(p, "(")) {
    xy_expression *inner = add_operand(p, make(p, XY_LIST, 0), parse_list(p));
    expect(p, ")");
    return inner;
  }
  return !xy_starts_with(p->at, "..") && take(p, ".") ? make(p, XY_CONTEXT, 0) : take_call(p);
}

static xy_expression *parse_step(parser *p) {
  xy_expression *x = take_primary(p);
  if (!x)
    return parse_axis_step(p);
  while (take(p, "[")) {
    x = make_binary(p, XY_FILTER, 0, x, parse_list(p));
    expect(p, "]");
  }
  return x;
}

static bool may_be_position(const xy_expression *x) {
  const xy_expression *last = x->kind == XY_PATH ? x->operands.at[1] : x;
  return x->uses_position || !(x->kind >= XY_OR || last->kind == XY_STEP ||
                               (x->function && (x->function->traits & XY_GIVES_BOOLEAN)));
}

/* Is it a step to children that no predicate counts, or a union of such? */
static bool is_plain(const xy_expression *x) {
  bool is_step = x->kind == XY_STEP && x->variant == XY_CHILD;
  bool holds = is_step || x->kind == XY_UNION || (x->kind == XY_LIST && x->operands.count == 1);
  XY_EACH (operand, x->operands)
    holds = holds && (is_step ? !may_be_position(*operand) : is_plain(*operand));
  return holds;
}

static void deepen(xy_expression *x) {
  x->variant = x->kind == XY_STEP ? XY_DESCENDANT : x->variant;
  for (uint32_t i = 0; x->kind != XY_STEP && i < x->operands.count; i++)
    deepen(x->operands.at[i]);
}

/* a//b is a/descendant::b, which is far quicker, unless a predicate counts b among its siblings. */
static xy_expression *join_deeply(parser *p, xy_expression *from, xy_expression *step) {
  if (is_plain(step))
    deepen(step);
  else
    from = make_binary(p, XY_PATH, 0, from, make_step(p, XY_DESCENDANT_OR_SELF));
  return make_binary(p, XY_PATH, 0, from, step);
}

static xy_expression *parse_path(parser *p) {
  skip_space(p);
  xy_expression *x = *p->at == '/' ? make(p, XY_ROOT, 0) : parse_step(p);
  for (bool is_deep; (is_deep = take(p, "//")) || take(p, "/");) {
    skip_space(p);
    if (x->kind == XY_ROOT && !is_deep && !is_name_start(*p->at) &&
        !(*p->at && strchr("*@.$(", *p->at)))
      break;
    xy_expression *step = parse_step(p);
    x = is_deep ? join_deeply(p, x, step) : make_binary(p, XY_PATH, 0, x, step);
  }
  return x;
}

enum { OR = 1, AND, EQUALITY, ORDER, RANGE, ADDITIVE, MULTIPLICATIVE, UNION, INTERSECTION };
enum { UNEQUAL = XY_IF_LESS | XY_IF_GREATER | XY_IF_UNORDERED };

/* A longer token stands before one that it starts with. */
static const struct binary {
  const char *token;
  unsigned precedence;
  xy_expression_kind kind;
  unsigned variant;
} binaries[] = {
    {"or", OR, XY_OR, 0},
    {"and", AND, XY_AND, 0},
    {"=", EQUALITY, XY_GENERAL_COMPARISON, XY_IF_EQUAL},
    {"!=", EQUALITY, XY_GENERAL_COMPARISON, UNEQUAL},
    {"<<", ORDER, XY_NODE_COMPARISON, XY_IF_LESS},
    {">>", ORDER, XY_NODE_COMPARISON, XY_IF_GREATER},
    {"is", ORDER, XY_NODE_COMPARISON, XY_IF_EQUAL},
    {"<=", ORDER, XY_GENERAL_COMPARISON, XY_IF_LESS | XY_IF_EQUAL},
    {">=", ORDER, XY_GENERAL_COMPARISON, XY_IF_GREATER | XY_IF_EQUAL},
    {"<", ORDER, XY_GENERAL_COMPARISON, XY_IF_LESS},
    {">", ORDER, XY_GENERAL_COMPARISON, XY_IF_GREATER},
    {"eq", ORDER, XY_VALUE_COMPARISON, XY_IF_EQUAL},
    {"ne", ORDER, XY_VALUE_COMPARISON, UNEQUAL},
    {"le", ORDER, XY_VALUE_COMPARISON, XY_IF_LESS | XY_IF_EQUAL},
    {"ge", ORDER, XY_VALUE_COMPARISON, XY_IF_GREATER | XY_IF_EQUAL},
    {"lt", ORDER, XY_VALUE_COMPARISON, XY_IF_LESS},
    {"gt", ORDER, XY_VALUE_COMPARISON, XY_IF_GREATER},
    {"to", RANGE, XY_RANGE, 0},
    {"+", ADDITIVE, XY_ARITHMETIC, XY_PLUS},
    {"-", ADDITIVE, XY_ARITHMETIC, XY_MINUS},
    {"*", MULTIPLICATIVE, XY_ARITHMETIC, XY_TIMES},
    {"div", MULTIPLICATIVE, XY_ARITHMETIC, XY_DIV},
    {"idiv", MULTIPLICATIVE, XY_ARITHMETIC, XY_IDIV},
    {"mod", MULTIPLICATIVE, XY_ARITHMETIC, XY_MOD},
    {"|", UNION, XY_UNION, 0},
    {"union", UNION, XY_UNION, 0},
    {"intersect", INTERSECTION, XY_INTERSECT, 0},
    {"except", INTERSECTION, XY_EXCEPT, 0},
};

static const struct binary *take_binary(parser *p, unsigned least) {
  const char *before = p->at;
  if (take(p, "||") || take(p, "=>") || (take(p, "!") && *p->at != '='))
    FAIL(p, "the operators ||, => and ! are not supported");
  else
    p->at = before;
  before = p->at;
  for (const struct binary *own = binaries; own < binaries + XY_COUNT(binaries); own++) {
    if (!take(p, own->token))
      continue;
    if (own->precedence >= least)
      return own;
    break;
  }
  p->at = before;
  return NULL;
}

/* In 1.0 a sign takes in a whole union. */
static xy_expression *parse_signed(parser *p) {
  bool has_sign = false, is_negative = false;
  for (bool is_minus; (is_minus = take(p, "-")) || take(p, "+"); has_sign = true)
    is_negative ^= is_minus;
  xy_expression *x = parse_path(p);
  while (has_sign && p->scope->dialect != XY_XPATH_2 && take(p, "|"))
    x = make_binary(p, XY_UNION, 0, x, parse_path(p));
  return has_sign ? add_operand(p, make(p, XY_NEGATION, is_negative ? XY_MINUS : XY_PLUS), x) : x;
}

/* After "instance of". */
static xy_expression *parse_instance_test(parser *p, xy_expression *operand) {
  xy_expression *x = add_operand(p, make(p, XY_INSTANCE, XY_A_NODE), operand);
  x->test = ANY_NODE;
  if (take_both(p, "item", "(")) {
    x->variant = XY_NONE;
    expect(p, ")");
  } else if (!take_kind_test(p, &x->test)) {
    x->variant = type_named(p, parse_name(p, "a type"));
  }
  bool is_any = take(p, "*");
  x->takes_empty = is_any || take(p, "?");
  x->takes_many = is_any || (!x->takes_empty && take(p, "+"));
  return x;
}

static xy_expression *parse_cast(parser *p) {
  xy_expression *x = parse_signed(p);
  for (bool is_test; (is_test = take_both(p, "castable", "as")) || take_both(p, "cast", "as");) {
    x = add_operand(
        p, make(p, is_test ? XY_CASTABLE : XY_CAST, type_named(p, parse_name(p, "a type"))), x);
    x->takes_empty = take(p, "?");
  }
  if (take_both(p, "treat", "as"))
    FAIL(p, "'treat as' is not supported");
  return take_both(p, "instance", "of") ? parse_instance_test(p, x) : x;
}

static xy_expression *parse_operators(parser *p, unsigned least) {
  xy_expression *x = parse_cast(p);
  for (const struct binary *own; (own = take_binary(p, least));)
    x = make_binary(p, own->kind, own->variant, x, parse_operators(p, own->precedence + 1));
  return x;
}

static bool nest(parser *p) {
  if (++p->nesting > XY_MAX_XPATH_NESTING)
    FAIL(p, "it is nested too deeply (limit xpath-work)");
  return !p->has_failed;
}

/* After "for $" or the like. With several variables, each has a loop within that of the last. */
static xy_expression *parse_loop(parser *p, xy_expression_kind kind) {
  xy_expression *loop = make(p, kind, 0);
  const char *name = parse_name(p, "the name of a variable").whole;
  expect(p, kind == XY_LET ? ":=" : "in");
  add_operand(p, loop, parse_single(p));
  XY_PUSH(p->pool, p->variables, name);
  bool has_more = nest(p) && take_both(p, ",", "$");
  if (!has_more)
    expect(p, kind < XY_OR ? "return" : "satisfies");
  add_operand(p, loop, has_more ? parse_loop(p, kind) : parse_single(p));
  p->variables.count--;
  p->nesting--;
  return loop;
}

static xy_expression *parse_if(parser *p) {
  xy_expression *x = add_operand(p, make(p, XY_IF, 0), parse_list(p));
  expect(p, ")");
  expect(p, "then");
  add_operand(p, x, parse_single(p));
  expect(p, "else");
  return add_operand(p, x, parse_single(p));
}

static xy_expression *parse_single(parser *p) {
  xy_expression *x = !nest(p)                     ? make(p, XY_LIST, 0)
                     : take_both(p, "for", "$")   ? parse_loop(p, XY_FOR)
                     : take_both(p, "let", "$")   ? parse_loop(p, XY_LET)
                     : take_both(p, "some", "$")  ? parse_loop(p, XY_SOME)
                     : take_both(p, "every", "$") ? parse_loop(p, XY_EVERY)
                     : take_both(p, "if", "(")    ? parse_if(p)
                                                  : parse_operators(p, OR);
  p->nesting--;
  return x;
}

static xy_expression *parse_list(parser *p) {
  xy_expression *first = parse_single(p), *list = NULL;
  while (take(p, ",")) {
    list = list ? list : add_operand(p, make(p, XY_LIST, 0), first);
    add_operand(p, list, parse_single(p));
  }
  return list ? list : first;
}

/* Has each alternative of a pattern start from anywhere in the document. */
static xy_expression *from_anywhere(parser *p, xy_expression *x) {
  if (x->kind == XY_STEP)
    return join_deeply(p, make(p, XY_ROOT, 0), x);
  bool has_alternatives = x->kind == XY_LIST || (x->kind >= XY_UNION && x->kind <= XY_EXCEPT);
  if (!has_alternatives && x->kind != XY_PATH && x->kind != XY_FILTER && x->kind != XY_ROOT &&
      x->kind != XY_CALL)
    FAIL(p, "a context must be a path, or several with | between them");
  for (uint32_t i = 0; x->kind != XY_CALL && i < x->operands.count && (i == 0 || has_alternatives);
       i++)
    x->operands.at[i] = from_anywhere(p, x->operands.at[i]);
  return x;
}

static const xy_expression *compile(parser p, xy_text text) {
  p.at = xy_text_copy(p.pool, text);
  for (const char *const *name = p.scope->parameters; name && *name; name++)
    XY_PUSH(p.pool, p.variables, *name);
  if (!xy_is_xml_text(text))
    FAIL(&p, "it is not UTF-8 text");
  xy_expression *x = parse_list(&p);
  skip_space(&p);
  if (*p.at)
    fail_to_find(&p, "an operator");
  if (p.is_pattern && !p.has_failed)
    x = add_operand(&p, make(&p, XY_MATCHES, 0), from_anywhere(&p, x));
  return p.has_failed ? NULL : x;
}

const xy_expression *xy_xpath_compile(xy_pool *pool, const xy_xpath_scope *scope, xy_text text,
                                      xy_error *error) {
  return compile((parser){pool, scope, .error = error}, text);
}

const xy_expression *xy_xpath_compile_pattern(xy_pool *pool, const xy_xpath_scope *scope,
                                              xy_text text, xy_error *error) {
  return compile((parser){pool, scope, .is_pattern = true, .error = error}, text);
}
