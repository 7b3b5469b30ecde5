#include "regex/search.h"

#include "base/buffer.h"
#include "base/limits.h"

typedef enum { ONE_OF, FORK, JUMP, SAVE, AT_START, AT_END, MATCHED } operation;

/* Jumps are relative, so that code can be copied for a counted repeat. */
typedef struct {
  operation operation;
  int32_t first, second; /* where a fork goes first, and then; or the slot to save in */
  xy_charset set;
  bool is_negated;
  bool is_escape; /* such as \p{Lu}, to which the flag "i" does not apply */
} instruction;

/* A way that is yet to be tried, or with a `slot` the value to put back in that. */
typedef struct {
  uint32_t instruction, offset, slot;
} fallback;

struct xy_search {
  xy_pool *pool;
  XY_VECTOR(instruction) code;
  bool ignores_case, is_by_line, dot_takes_all;

  xy_text text;
  uint32_t offset, slots[2 * XY_GROUPS];
  xy_counts tried; /* a bit for each offset and instruction */
  XY_VECTOR(fallback) fallbacks;
};

typedef struct {
  xy_search *s;
  xy_text rest;
  xy_escapes *escapes;
  int32_t groups, nesting;
  xy_error *error;
} compiler;

static bool take(compiler *c, const char *token) {
  bool is_there = xy_starts_with(c->rest.at, token);
  c->rest = xy_text_after(c->rest, is_there ? strlen(token) : 0);
  return is_there;
}

static bool emit(compiler *c, instruction own) {
  XY_PUSH(c->s->pool, c->s->code, own);
  return c->s->code.count <= XY_MAX_SEARCH_CODE ||
         xy_fail(c->error, "its repeats are too long (limit pattern-size)");
}

static bool compile_alternatives(compiler *c);

static bool compile_group(compiler *c) {
  int32_t group = take(c, "?:") ? XY_GROUPS : ++c->groups;
  if (++c->nesting > XY_MAX_CONTENT_NESTING)
    return xy_fail(c->error, "it nests deeper than %d (limit pattern-size)",
                   XY_MAX_CONTENT_NESTING);
  bool ok = (group >= XY_GROUPS || emit(c, (instruction){SAVE, .first = 2 * group})) &&
            compile_alternatives(c) && (take(c, ")") || xy_fail(c->error, "a '(' is not closed")) &&
            (group >= XY_GROUPS || emit(c, (instruction){SAVE, .first = 2 * group + 1}));
  c->nesting--;
  return ok;
}

static bool compile_atom(compiler *c) {
  instruction own = {ONE_OF, .is_negated = xy_starts_with(c->rest.at, "[^"),
                     .is_escape = c->rest.at[0] == '\\'};
  if (take(c, "("))
    return compile_group(c);
  if (c->rest.at[0] == '\\' && xy_is_digit(c->rest.at[1]))
    return xy_fail(c->error, "the back-reference %.2s is not supported", c->rest.at);
  if (take(c, "^"))
    own.operation = AT_START;
  else if (take(c, "$"))
    own.operation = AT_END;
  else if (c->s->dot_takes_all && take(c, "."))
    own.set = xy_charset_xml();
  else if (!xy_regex_take_set(c->s->pool, &c->rest, c->escapes, &own.set, c->error))
    return false;
  return emit(c, own);
}

static bool compile_piece(compiler *c) {
  xy_search *s = c->s;
  uint32_t start = s->code.count, min, max;
  if (!compile_atom(c))
    return false;
  const char *before = c->rest.at;
  if (!xy_regex_take_bounds(&c->rest, &min, &max, c->error))
    return false;
  bool is_reluctant = c->rest.at != before && take(c, "?"), ok = true;
  int32_t length = (int32_t)(s->code.count - start);
  instruction *body = xy_copy(s->pool, s->code.at + start, (size_t)length, sizeof *body);
  uint32_t copies = length == 0 ? 0 : XY_MIN(max == XY_NONE ? min + 1 : max, XY_MAX_SEARCH_CODE);
  s->code.count = start;
  for (uint32_t copy = 0; ok && copy < copies; copy++) {
    int32_t past = (int32_t)(copies - copy) * (length + 1) + (max == XY_NONE);
    ok = copy < min ||
         emit(c, (instruction){FORK, is_reluctant ? past : 1, .second = is_reluctant ? 1 : past});
    for (int32_t i = 0; ok && i < length; i++)
      ok = emit(c, body[i]);
  }
  xy_release(body);
  return ok &&
         (max != XY_NONE || copies == 0 || emit(c, (instruction){JUMP, .first = -length - 1}));
}

/* Each but the last forks to the next, and ends in a jump past them all. */
static bool compile_alternatives(compiler *c) {
  xy_search *s = c->s;
  xy_indices jumps = {0};
  for (bool has_more = true; has_more;) {
    uint32_t fork = s->code.count;
    bool ok = emit(c, (instruction){JUMP, .first = 1});
    while (ok && c->rest.length > 0 && !strchr("|)", c->rest.at[0]))
      ok = compile_piece(c);
    has_more = take(c, "|");
    if (!ok || (has_more && !emit(c, (instruction){.operation = JUMP})))
      return false;
    if (has_more) {
      XY_PUSH(s->pool, jumps, s->code.count - 1);
      s->code.at[fork] = (instruction){FORK, 1, .second = (int32_t)(s->code.count - fork)};
    }
  }
  XY_EACH (jump, jumps)
    s->code.at[*jump].first = (int32_t)(s->code.count - *jump);
  xy_release(jumps.at);
  return true;
}

/* As the flags "q" and "x" ask: with every mark escaped, or with no spaces outside classes. */
static xy_text as_flagged(xy_pool *pool, xy_text pattern, bool is_literal, bool skips_spaces) {
  xy_buffer out = {.pool = pool};
  int classes = 0;
  bool is_escaped = false;
  for (const char *at = pattern.at; at < pattern.at + pattern.length; at++) {
    if (is_literal && strchr("\\.?*+{}()[]|^$", *at))
      xy_put_byte(&out, '\\');
    if (!is_literal && skips_spaces && classes <= 0 && xy_is_space(*at))
      continue;
    xy_put_byte(&out, *at);
    classes += is_escaped ? 0 : (*at == '[') - (*at == ']');
    is_escaped = !is_escaped && *at == '\\';
  }
  return xy_text_of(xy_buffer_string(&out));
}

static bool has_flag(xy_text flags, char flag) {
  return memchr(flags.at, flag, flags.length) != NULL;
}

xy_search *xy_search_new(xy_pool *pool, xy_text pattern, xy_text flags, xy_escapes *escapes,
                         xy_error *error) {
  xy_search *s = XY_NEW(pool, xy_search, 1);
  *s = (xy_search){pool, .ignores_case = has_flag(flags, 'i'), .is_by_line = has_flag(flags, 'm'),
                   .dot_takes_all = has_flag(flags, 's')};
  compiler c = {s, as_flagged(pool, pattern, has_flag(flags, 'q'), has_flag(flags, 'x')), escapes,
                .error = error};
  bool ok = true;
  for (size_t i = 0; ok && i < flags.length; i++)
    ok = strchr("imsxq", flags.at[i]) || xy_fail(error, "the flags are some of i, m, s, x and q");
  ok = ok && compile_alternatives(&c) && emit(&c, (instruction){.operation = MATCHED}) &&
       (c.rest.length == 0 || xy_fail(error, "a ')' closes nothing"));
  if (!ok)
    xy_error_prefix(error, "the pattern \"%.*s\": ", XY_SHOWN(pattern));
  return ok ? s : NULL;
}

bool xy_search_start(xy_search *s, xy_text text, uint64_t *work, xy_error *error) {
  *work = xy_product(text.length + 1, s->code.count);
  if (*work > XY_MAX_XPATH_WORK)
    return xy_fail(error, "a text is too long for its regular expression (limit xpath-work)");
  s->text = text;
  s->offset = 0;
  XY_COVER(s->pool, s->tried, (uint32_t)(*work / 64));
  memset(s->tried.at, 0, (*work / 64 + 1) * sizeof *s->tried.at);
  return true;
}

static bool is_in_set(const xy_search *s, const instruction *own, uint32_t c) {
  bool is_in = xy_charset_contains(own->set, c);
  for (int upper = 0; s->ignores_case && !own->is_escape && upper <= 1 && is_in == own->is_negated;
       upper++)
    is_in = xy_charset_contains(own->set, xy_change_case(c, upper));
  return is_in;
}

/* Takes a thread through one instruction. False if it ends there. */
static bool advance(xy_search *s, fallback *at) {
  const instruction *own = &s->code.at[at->instruction];
  xy_text rest = xy_text_after(s->text, at->offset);
  at->instruction += own->operation == FORK || own->operation == JUMP ? (uint32_t)own->first : 1;
  switch (own->operation) {
  case ONE_OF:
    if (rest.length == 0 || !is_in_set(s, own, xy_text_next_char(&rest)))
      return false;
    at->offset = (uint32_t)(s->text.length - rest.length);
    return true;
  case FORK:
    XY_PUSH(s->pool, s->fallbacks,
            (fallback){(uint32_t)(own - s->code.at + own->second), at->offset, XY_NONE});
    return true;
  case SAVE:
    XY_PUSH(s->pool, s->fallbacks, (fallback){0, s->slots[own->first], (uint32_t)own->first});
    s->slots[own->first] = at->offset;
    return true;
  case AT_START:
    return at->offset == 0 || (s->is_by_line && rest.length > 0 && rest.at[-1] == '\n');
  case AT_END:
    return rest.length == 0 || (s->is_by_line && *rest.at == '\n');
  default:
    return true;
  }
}

/* Returns whether it had been tried. */
static bool set_tried(xy_search *s, fallback at, bool is_tried) {
  uint64_t bit = (uint64_t)at.offset * s->code.count + at.instruction, mask = 1ULL << bit % 64;
  uint64_t *word = &s->tried.at[bit / 64], before = *word;
  *word = is_tried ? before | mask : before & ~mask;
  return before & mask;
}

static bool matches_at(xy_search *s, uint32_t start) {
  s->fallbacks.count = 0;
  XY_PUSH(s->pool, s->fallbacks, (fallback){0, start, XY_NONE});
  while (s->fallbacks.count > 0) {
    fallback at = s->fallbacks.at[--s->fallbacks.count];
    if (at.slot != XY_NONE) {
      s->slots[at.slot] = at.offset;
      continue;
    }
    do {
      if (s->code.at[at.instruction].operation == MATCHED) {
        s->slots[0] = start;
        s->slots[1] = at.offset;
        return true;
      }
    } while (!set_tried(s, at, true) && advance(s, &at));
  }
  return false;
}

bool xy_search_next(xy_search *s, xy_text groups[XY_GROUPS]) {
  memset(s->slots, 0, sizeof s->slots);
  for (; s->offset <= s->text.length; s->offset++) {
    bool is_within_char = s->offset < s->text.length && (s->text.at[s->offset] & 0xC0) == 0x80;
    if (is_within_char || !matches_at(s, s->offset))
      continue;
    for (size_t i = 0; i < XY_GROUPS; i++)
      groups[i] = (xy_text){s->text.at + s->slots[2 * i], s->slots[2 * i + 1] - s->slots[2 * i]};
    /* All that was tried beyond the match has failed, and would again. */
    for (uint32_t i = 0; i < s->code.count; i++)
      set_tried(s, (fallback){.instruction = i, s->slots[1]}, false);
    s->offset = s->slots[1] + (groups[0].length == 0);
    return true;
  }
  return false;
}
