#include "regex/parse.h"

#include <ctype.h>

#include "base/limits.h"

typedef struct {
  xy_pool *pool;
  xy_text rest; /* ends in NUL */
  xy_escapes *escapes;
  xy_terms *terms;
  bool is_undisputed_only;
  unsigned nesting;
  xy_error *error;
  bool is_strict;
} parser;

static bool take(parser *p, char wanted) {
  bool is_there = p->rest.at[0] == wanted;
  if (is_there)
    xy_text_next_char(&p->rest);
  return is_there;
}

static bool expected(parser *p, const char *what) {
  if (p->rest.length == 0)
    return xy_fail(p->error, "expected %s at its end", what);
  return xy_fail(p->error, "expected %s at \"%.*s\"", what, XY_SHOWN(p->rest));
}

static bool descend(parser *p) {
  return ++p->nesting <= XY_MAX_CONTENT_NESTING ||
         xy_fail(p->error, "it nests deeper than %d (limit pattern-size)", XY_MAX_CONTENT_NESTING);
}

static bool named_escape(parser *p, xy_text name, xy_charset *set) {
  char *lower = xy_text_copy(p->pool, name);
  lower[0] = (char)tolower((unsigned char)name.at[0]);
  if (!xy_escapes_find(p->escapes, lower, set))
    return xy_fail(p->error, "there is no escape \\%.*s", XY_SHOWN(name));
  if (lower[0] != name.at[0])
    *set = xy_charset_complement(p->pool, *set);
  return true;
}

/* Parses one character or escape. `single` is the character, or XY_NONE for a class such as \d. */
static bool parse_char(parser *p, xy_charset *set, uint32_t *single) {
  bool is_escaped = take(p, '\\');
  if (p->rest.length == 0)
    return expected(p, is_escaped ? "a character" : "']'");
  xy_text name = {p->rest.at, 1};
  uint32_t c = xy_text_next_char(&p->rest);
  *single = XY_NONE;
  if (is_escaped && (c == 'p' || c == 'P')) {
    name.length = strcspn(name.at, "}") + 1;
    if (p->rest.at[0] != '{' || name.length > p->rest.length + 1)
      return expected(p, "a category such as {Lu}");
    p->rest = (xy_text){name.at + name.length, p->rest.length + 1 - name.length};
  }
  if (is_escaped && c < 0x80 && isalnum((int)c) && !strchr("nrt", (int)c))
    return named_escape(p, name, set);
  *single = !is_escaped ? c : c == 'n' ? '\n' : c == 'r' ? '\r' : c == 't' ? '\t' : c;
  *set = xy_charset_range(p->pool, *single, *single);
  return true;
}

/* With `is_strict`, fails if the next character is one of `special`. */
static bool is_not_bare(parser *p, const char *special) {
  char c = p->rest.at[0];
  return !p->is_strict || !c || !strchr(special, c) ||
         xy_fail(p->error, "the '%c' at \"%.*s\" must be written \\%c", c, XY_SHOWN(p->rest), c);
}

static bool parse_range(parser *p, xy_charset *set) {
  uint32_t low = XY_NONE, high = XY_NONE;
  if (!is_not_bare(p, "[]") || !parse_char(p, set, &low))
    return false;
  if (low == XY_NONE || p->rest.at[0] != '-' || p->rest.at[1] == ']' || p->rest.at[1] == '[')
    return true;
  take(p, '-');
  if (!parse_char(p, set, &high))
    return false;
  if (high == XY_NONE || high < low)
    return xy_fail(p->error, "a range must run from one character up to another");
  *set = xy_charset_range(p->pool, low, high);
  return true;
}

/* Parses a class such as [a-z-[aeiou]], whose '[' is already taken. */
static bool parse_class(parser *p, xy_charset *set) {
  bool is_negated = take(p, '^');
  *set = (xy_charset){0};
  xy_charset part = {0};
  do {
    if (!parse_range(p, &part))
      return false;
    *set = xy_charset_union(p->pool, *set, part);
  } while (p->rest.at[0] != ']' && !xy_starts_with(p->rest.at, "-["));
  if (is_negated)
    *set = xy_charset_complement(p->pool, *set);
  if (take(p, '-') && take(p, '[')) {
    if (!descend(p) || !parse_class(p, &part))
      return false;
    p->nesting--;
    *set = xy_charset_difference(p->pool, *set, part);
  }
  return take(p, ']') || expected(p, "']'");
}

/* Parses what stands for one character: itself, an escape, a class or a dot. */
static bool parse_set(parser *p, xy_charset *set) {
  static const xy_range line_ends[] = {{'\n', '\n'}, {'\r', '\r'}};
  uint32_t single;
  if (strchr("?*+", p->rest.at[0]))
    return expected(p, "something to repeat");
  if (!is_not_bare(p, "]{}"))
    return false;
  if (!take(p, '.'))
    return take(p, '[') ? parse_class(p, set) : parse_char(p, set, &single);
  *set = xy_charset_complement(p->pool, XY_CHARSET(line_ends));
  return true;
}

static bool parse_alternation(parser *p, xy_term *term);

static bool parse_atom(parser *p, xy_term *term) {
  if (take(p, '(')) {
    bool ok = descend(p) && parse_alternation(p, term);
    p->nesting--;
    return ok && (take(p, ')') || expected(p, "')'"));
  }
  xy_charset set = {0};
  xy_text before = p->rest;
  if (!parse_set(p, &set))
    return false;
  if (p->is_undisputed_only)
    set = xy_class_undisputed(p->pool, (xy_text){before.at, before.length - p->rest.length}, set);
  *term = xy_term_chars(p->terms, set);
  return true;
}

static bool parse_number(parser *p, uint32_t *number) {
  if (!xy_is_digit(p->rest.at[0]))
    return expected(p, "a number");
  for (*number = 0; xy_is_digit(p->rest.at[0]);)
    *number = XY_MIN(*number, XY_NONE / 100) * 10 + xy_text_next_char(&p->rest) - '0';
  return true;
}

static bool parse_bounds(parser *p, uint32_t *min, uint32_t *max) {
  *min = *max = 1;
  if (p->rest.length == 0 || !strchr("?*+{", p->rest.at[0]))
    return true;
  uint32_t mark = xy_text_next_char(&p->rest);
  *min = mark == '+';
  *max = mark == '?' ? 1 : XY_NONE;
  if (mark != '{')
    return true;
  if (!parse_number(p, min))
    return false;
  if (!take(p, ','))
    *max = *min;
  else if (p->rest.at[0] != '}' && !parse_number(p, max))
    return false;
  if (*min > *max)
    return xy_fail(p->error, "{%u,%u} has its bounds the wrong way round", *min, *max);
  return take(p, '}') || expected(p, "'}'");
}

static bool parse_piece(parser *p, xy_term *term) {
  uint32_t min, max;
  if (!parse_atom(p, term) || !parse_bounds(p, &min, &max))
    return false;
  *term = xy_term_repeat(p->terms, *term, min, max);
  return true;
}

static bool parse_branch(parser *p, xy_term *term) {
  xy_indices pieces = {0};
  while (p->rest.length > 0 && !strchr("|)", p->rest.at[0])) {
    if (!parse_piece(p, term))
      return false;
    XY_PUSH(p->pool, pieces, *term);
  }
  for (*term = XY_EPSILON; pieces.count > 0; pieces.count--)
    *term = xy_term_then(p->terms, XY_LAST(pieces), *term);
  return true;
}

static bool parse_alternation(parser *p, xy_term *term) {
  xy_indices branches = {0};
  do {
    if (!parse_branch(p, term))
      return false;
    XY_PUSH(p->pool, branches, *term);
  } while (take(p, '|'));
  *term = xy_term_any_of(p->terms, &branches);
  return true;
}

static xy_term parse(parser p) {
  xy_text pattern = p.rest;
  xy_term term = XY_NOTHING;
  bool ok = (xy_is_xml_text(p.rest) || xy_fail(p.error, "it has a character that XML forbids")) &&
            parse_alternation(&p, &term) &&
            (p.rest.length == 0 || xy_fail(p.error, "a ')' closes nothing"));
  xy_pool_free(p.pool);
  if (!ok)
    xy_error_prefix(p.error, "the pattern \"%.*s\": ", XY_SHOWN(pattern));
  return ok ? term : XY_NONE;
}

xy_term xy_regex_parse(xy_pool *scratch, xy_terms *terms, const char *pattern, xy_escapes *escapes,
                       xy_error *error) {
  return parse((parser){xy_pool_new(scratch), xy_text_of(pattern), escapes, terms, .error = error});
}

xy_term xy_regex_parse_undisputed(xy_pool *scratch, xy_terms *terms, const char *pattern,
                                  xy_escapes *escapes, xy_error *error) {
  return parse(
      (parser){xy_pool_new(scratch), xy_text_of(pattern), escapes, terms, true, .error = error});
}

bool xy_regex_check_strictly(xy_pool *scratch, const char *pattern, xy_escapes *escapes,
                             xy_error *error) {
  xy_pool *pool = xy_pool_new(scratch);
  return parse((parser){pool, xy_text_of(pattern), escapes, xy_terms_new(pool), .error = error,
                        .is_strict = true}) != XY_NONE;
}

bool xy_regex_take_set(xy_pool *pool, xy_text *rest, xy_escapes *escapes, xy_charset *set,
                       xy_error *error) {
  parser p = {pool, *rest, escapes, .error = error};
  bool ok = parse_set(&p, set);
  *rest = p.rest;
  return ok;
}

bool xy_regex_take_bounds(xy_text *rest, uint32_t *min, uint32_t *max, xy_error *error) {
  parser p = {.rest = *rest, .error = error};
  bool ok = parse_bounds(&p, min, max);
  *rest = p.rest;
  return ok;
}

bool xy_regex_overflows(const char *pattern, xy_error *error) {
  return xy_fail(error, "the pattern \"%.*s\" needs too large an automaton (limit pattern-size)",
                 XY_SHOWN(xy_text_of(pattern)));
}
