/* The functions that take a regular expression. */
#include "xpath/functions.h"

enum { MOST_KEPT = 500 };

/* The pattern is the second argument, and the flags are the last if the call has all. */
static xy_search *search_of(xy_call *call) {
  xy_evaluator *e = call->e;
  xy_text pattern, flags = XY_TEXT("");
  if (!xy_text_argument(call, 1, &pattern) || (call->count == call->expression->function->most &&
                                               !xy_text_argument(call, call->count - 1, &flags)))
    return NULL;
  xy_buffer *key = xy_start_text(e);
  xy_put(key, flags);
  xy_put_byte(key, '\0');
  xy_put(key, pattern);
  uint32_t number = xy_table_find(&e->patterns, xy_buffer_text(key));
  if (number != XY_NONE)
    return e->searches.at[number];
  if (!e->search_pool || e->searches.count == MOST_KEPT) {
    xy_pool_free(e->search_pool);
    e->search_pool = NULL;
    xy_table_clear(&e->patterns);
    e->searches.count = 0;
    e->search_pool = xy_pool_new(e->pool);
  }
  xy_pool *pool = xy_pool_new(e->search_pool);
  xy_search *search = xy_search_new(pool, pattern, flags, &e->escapes, e->error);
  if (!search) {
    xy_pool_free(pool);
    e->error->fault = XY_INVALID;
    return NULL;
  }
  XY_PUSH(e->pool, e->searches, search);
  xy_table_add(&e->patterns, xy_buffer_text(key), NULL);
  return search;
}

static bool start(xy_evaluator *e, xy_search *search, xy_text text) {
  uint64_t work;
  return xy_search_start(search, text, &work, e->error) && xy_spend(e, work / 4);
}

static bool matches(xy_call *call) {
  xy_text text, groups[XY_GROUPS];
  xy_search *search = xy_text_argument(call, 0, &text) ? search_of(call) : NULL;
  return search && start(call->e, search, text) &&
         xy_give_truth(call, xy_search_next(search, groups));
}

/* For the functions that go through all matches, and so cannot have empty ones. */
static xy_search *start_splitting(xy_call *call, xy_text text) {
  xy_text groups[XY_GROUPS];
  xy_search *search = search_of(call);
  bool ok = search && start(call->e, search, XY_TEXT("")) &&
            (!xy_search_next(search, groups) ||
             xy_invalid(call->e->error, "the pattern of %s() matches the empty string",
                        call->expression->function->name)) &&
            start(call->e, search, text);
  return ok ? search : NULL;
}

static bool put_replacement(xy_evaluator *e, xy_text replacement, const xy_text groups[XY_GROUPS]) {
  for (size_t i = 0; i < replacement.length; i++) {
    char own = replacement.at[i],
         next = *(i + 1 < replacement.length ? &replacement.at[i + 1] : " ");
    if (own == '$' && xy_is_digit(next))
      xy_put(&e->buffer, groups[replacement.at[++i] - '0']);
    else if (own == '\\' && (next == '\\' || next == '$'))
      xy_put_byte(&e->buffer, replacement.at[++i]);
    else if (own == '\\' || own == '$')
      return xy_invalid(e->error, "in a replacement, '%c' must be written \\%c", own, own);
    else
      xy_put_byte(&e->buffer, own);
  }
  return true;
}

static bool replace(xy_call *call) {
  xy_text rest, replacement, groups[XY_GROUPS];
  xy_search *search = xy_text_argument(call, 0, &rest) && xy_text_argument(call, 2, &replacement)
                          ? start_splitting(call, rest)
                          : NULL;
  if (!search)
    return false;
  xy_buffer *out = xy_start_text(call->e);
  while (xy_search_next(search, groups)) {
    size_t before = (size_t)(groups[0].at - rest.at), length = out->length;
    xy_put_bytes(out, rest.at, before);
    rest = xy_text_after(rest, before + groups[0].length);
    if (!xy_spend(call->e, replacement.length * (1 + groups[0].length / 64)) ||
        !put_replacement(call->e, replacement, groups) || !xy_spend(call->e, out->length - length))
      return false;
  }
  xy_put(out, rest);
  return xy_give_text(call, xy_end_text(call->e));
}

static bool tokenize(xy_call *call) {
  xy_text rest, groups[XY_GROUPS];
  if (!xy_text_argument(call, 0, &rest))
    return false;
  if (call->count == 1) {
    for (xy_text word; xy_text_next_word(&rest, &word);)
      xy_give_text(call, word);
    return true;
  }
  xy_search *search = start_splitting(call, rest);
  if (!search || rest.length == 0)
    return search != NULL;
  while (xy_search_next(search, groups)) {
    size_t before = (size_t)(groups[0].at - rest.at);
    xy_give_text(call, (xy_text){rest.at, before});
    rest = xy_text_after(rest, before + groups[0].length);
  }
  return xy_give_text(call, rest);
}

const xy_function xy_pattern_functions[] = {
    {"matches", 2, 3, matches, XY_GIVES_BOOLEAN | XY_TAKES_PATTERN, 0},
    {"replace", 3, 4, replace, XY_TAKES_PATTERN, 0},
    {"tokenize", 1, 3, tokenize, XY_TAKES_PATTERN, 0},
    {0},
};
