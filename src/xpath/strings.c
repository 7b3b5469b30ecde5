/* The functions on strings. Positions and lengths count characters. */
#include <math.h>

#include "xpath/functions.h"

/* The offset of the character after so many, or the text's length. */
static size_t offset_after(xy_text text, double chars) {
  size_t offset = 0;
  for (size_t left = (size_t)fmin(fmax(chars, 0), (double)text.length); offset < text.length;
       offset++)
    if ((text.at[offset] & 0xC0) != 0x80 && left-- == 0)
      break;
  return offset;
}

static bool string(xy_call *call) {
  xy_text text;
  return xy_text_argument(call, 0, &text) && xy_give_text(call, text);
}

static bool string_length(xy_call *call) {
  xy_text text;
  return xy_text_argument(call, 0, &text) &&
         xy_push(call->e, xy_integer_atom(xy_characters_in(text)));
}

/* Replaces the strings from `first` on by one. */
static bool join_from(xy_call *call, uint32_t first, xy_text separator) {
  xy_evaluator *e = call->e;
  xy_buffer *joined = xy_start_text(e);
  for (uint32_t i = first; i < e->items.count; i++) {
    xy_put(joined, i > first ? separator : XY_TEXT(""));
    xy_put(joined, e->items.at[i].text);
    if (!xy_spend(e, (separator.length + e->items.at[i].text.length) / 2))
      return false;
  }
  e->items.count = first;
  return xy_give_text(call, xy_end_text(e));
}

static bool concat(xy_call *call) {
  uint32_t first = call->e->items.count;
  xy_text text;
  for (uint32_t i = 0; i < call->count; i++)
    if (!xy_text_argument(call, i, &text) || !xy_give_text(call, text))
      return false;
  return join_from(call, first, XY_TEXT(""));
}

static bool string_join(xy_call *call) {
  uint32_t first = call->e->items.count;
  xy_text text = XY_TEXT("");
  for (uint32_t i = 0; i < xy_argument(call, 0).count; i++)
    if (!xy_text_of_item(call->e, xy_item_of(call, 0, i), &text) || !xy_give_text(call, text))
      return false;
  text = XY_TEXT("");
  return (call->count < 2 || xy_text_argument(call, 1, &text)) && join_from(call, first, text);
}

enum { CONTAINS, STARTS_WITH, ENDS_WITH, BEFORE, AFTER, COMPARE };

static bool search(xy_call *call) {
  xy_text text, part;
  if (!xy_text_argument(call, 0, &text) || !xy_text_argument(call, 1, &part))
    return false;
  int variant = xy_variant(call);
  if (variant == COMPARE)
    return xy_argument(call, 0).count == 0 || xy_argument(call, 1).count == 0 ||
           xy_push(call->e,
                   xy_integer_atom(xy_atom_compare(xy_string_atom(text), xy_string_atom(part))));
  if (variant == STARTS_WITH || variant == ENDS_WITH) {
    size_t start = variant == STARTS_WITH ? 0 : text.length - part.length;
    return xy_give_truth(call, part.length <= text.length &&
                                   memcmp(text.at + start, part.at, part.length) == 0);
  }
  const char *found = xy_text_find(text, part);
  if (variant == CONTAINS)
    return xy_give_truth(call, found != NULL);
  size_t before = found ? (size_t)(found - text.at) : 0;
  return xy_give_text(call, variant == BEFORE || !found
                                ? (xy_text){text.at, before}
                                : xy_text_after(text, before + part.length));
}

bool xy_range_arguments(xy_call *call, double *skipped, double *last) {
  xy_atom start, length = xy_double_atom(INFINITY);
  if (!xy_number_argument(call, 1, &start) ||
      (call->count > 2 && !xy_number_argument(call, 2, &length)))
    return false;
  *skipped = floor(xy_real_of(start) + 0.5) - 1;
  *last = call->count > 2 ? *skipped + floor(xy_real_of(length) + 0.5) : INFINITY;
  if (!(*last > *skipped))
    *skipped = *last = 0;
  return true;
}

static bool substring(xy_call *call) {
  xy_text text;
  double skipped, last;
  if (!xy_text_argument(call, 0, &text) || !xy_range_arguments(call, &skipped, &last))
    return false;
  text.length = offset_after(text, last);
  return xy_give_text(call, xy_text_after(text, offset_after(text, skipped)));
}

static bool normalize_space(xy_call *call) {
  xy_text text;
  if (!xy_text_argument(call, 0, &text))
    return false;
  xy_buffer *out = xy_start_text(call->e);
  for (xy_text word; xy_text_next_word(&text, &word);) {
    xy_put_string(out, out->length > 0 ? " " : "");
    xy_put(out, word);
  }
  return xy_give_text(call, xy_end_text(call->e));
}

static bool translate(xy_call *call) {
  xy_text text, from, to;
  if (!xy_text_argument(call, 0, &text) || !xy_text_argument(call, 1, &from) ||
      !xy_text_argument(call, 2, &to) ||
      !xy_spend(call->e, xy_product(text.length, from.length + to.length) / 16))
    return false;
  xy_buffer *out = xy_start_text(call->e);
  while (text.length > 0) {
    xy_text own = {text.at, offset_after(text, 1)};
    text = xy_text_after(text, own.length);
    const char *found = xy_text_find(from, own);
    if (found) {
      own = xy_text_after(
          to, offset_after(to, xy_characters_in((xy_text){from.at, (size_t)(found - from.at)})));
      own.length = offset_after(own, 1);
    }
    xy_put(out, own);
  }
  return xy_give_text(call, xy_end_text(call->e));
}

static bool change_case(xy_call *call) {
  xy_text text;
  if (!xy_text_argument(call, 0, &text))
    return false;
  xy_buffer *out = xy_start_text(call->e);
  while (text.length > 0) {
    uint32_t c = xy_text_next_char(&text);
    if (c == 0xDF && xy_variant(call))
      xy_put_string(out, "SS");
    else if (c != XY_NONE)
      xy_put_char(out, xy_change_case(c, xy_variant(call)));
  }
  return xy_give_text(call, xy_end_text(call->e));
}

static bool to_codepoints(xy_call *call) {
  xy_text text;
  bool ok = xy_text_argument(call, 0, &text);
  while (ok && text.length > 0)
    ok = xy_spend(call->e, 1) && xy_push(call->e, xy_integer_atom(xy_text_next_char(&text)));
  return ok;
}

static bool from_codepoints(xy_call *call) {
  xy_evaluator *e = call->e;
  uint32_t first = e->items.count;
  for (uint32_t i = 0; i < xy_argument(call, 0).count; i++) {
    xy_atom code = xy_item_of(call, 0, i);
    if (!xy_atomize(e, &code) || !xy_convert(e, &code, XY_AN_INTEGER))
      return false;
    xy_put_char(xy_start_text(e),
                code.units > 0 && code.units <= 0x10FFFF ? (uint32_t)code.units : 1);
    if (!xy_is_xml_text(xy_buffer_text(&e->buffer)))
      return xy_invalid(e->error, "XML has no character of that number");
    xy_give_text(call, xy_end_text(e));
  }
  return join_from(call, first, XY_TEXT(""));
}

const xy_function xy_string_functions[] = {
    {"string", 0, 1, string, XY_TAKES_CONTEXT, 0},
    {"string-length", 0, 1, string_length, XY_TAKES_CONTEXT, 0},
    {"normalize-space", 0, 1, normalize_space, XY_TAKES_CONTEXT, 0},
    {"concat", 2, UINT32_MAX, concat, 0, 0},
    {"string-join", 1, 2, string_join, 0, 0},
    {"contains", 2, 2, search, XY_GIVES_BOOLEAN, CONTAINS},
    {"starts-with", 2, 2, search, XY_GIVES_BOOLEAN, STARTS_WITH},
    {"ends-with", 2, 2, search, XY_GIVES_BOOLEAN, ENDS_WITH},
    {"substring-before", 2, 2, search, 0, BEFORE},
    {"substring-after", 2, 2, search, 0, AFTER},
    {"compare", 2, 2, search, 0, COMPARE},
    {"substring", 2, 3, substring, 0, 0},
    {"translate", 3, 3, translate, 0, 0},
    {"upper-case", 1, 1, change_case, 0, true},
    {"lower-case", 1, 1, change_case, 0, false},
    {"string-to-codepoints", 1, 1, to_codepoints, 0, 0},
    {"codepoints-to-string", 1, 1, from_codepoints, 0, 0},
    {0},
};
