#include "relation/cut.h"

#include "model/values/form.h"
#include "xpath/number.h"

enum { SHORTEST_NUMBER = 2, MOST_WORDS = 24 };

const char *const xy_cut_names[] = {"whole", "field", "digits", "braces", "word", "style", NULL};

const char *const xy_casing_names[] = {"same", "lower", "upper", NULL};

static xy_text field_of(xy_text value, char separator, int index) {
  int skipped = index > 0 ? index - 1 : 1 + index;
  for (size_t i = 0; index <= 0 && i < value.length; i++)
    skipped += value.at[i] == separator;
  const char *end = memchr(value.at, separator, value.length);
  if (!end || skipped < 0)
    return (xy_text){value.at, 0};
  for (; skipped > 0 && end; skipped--) {
    value = xy_text_after(value, (size_t)(end - value.at) + 1);
    end = memchr(value.at, separator, value.length);
  }
  size_t length = end ? (size_t)(end - value.at) : value.length;
  return xy_text_trim((xy_text){value.at, skipped > 0 ? 0 : length});
}

static xy_text digits_of(xy_text value, size_t wanted) {
  while (value.length > 0 && !xy_is_digit(value.at[value.length - 1]))
    value.length--;
  size_t count = 0;
  while (count < value.length && xy_is_digit(value.at[value.length - 1 - count]))
    count++;
  return xy_text_after(value, value.length - (wanted == 0 ? count : count >= wanted ? wanted : 0));
}

static xy_text braces_of(xy_text value, int index) {
  const char *start = NULL;
  int open = 0;
  for (const char *at = value.at; at < value.at + value.length; at++) {
    if (*at == '{' && open++ == 0)
      start = at;
    else if (*at == '}' && open > 0 && --open == 0 && --index == 0)
      return (xy_text){start, (size_t)(at + 1 - start)};
  }
  return (xy_text){value.at, 0};
}

static xy_text style_of(xy_text value, xy_buffer *room) {
  xy_exact number;
  if (xy_exact_parse(value, &number))
    xy_put_format(room, "%d decimals", number.scale);
  else
    xy_put_format(room, "script %u", xy_script_of(value));
  return xy_buffer_text(room);
}

bool xy_cut_out(xy_cut cut, xy_text value, xy_buffer *room, xy_text *part) {
  room->length = 0;
  *part = cut.kind == XY_CUT_FIELD    ? field_of(value, cut.separator, cut.index)
          : cut.kind == XY_CUT_DIGITS ? digits_of(value, (unsigned char)cut.index)
          : cut.kind == XY_CUT_BRACES ? braces_of(value, cut.index)
          : cut.kind == XY_CUT_STYLE  ? style_of(value, room)
                                      : value;
  if (cut.casing != XY_SAME_CASE && cut.kind != XY_CUT_STYLE) {
    while (part->length > 0)
      xy_put_char(room, xy_change_case(xy_text_next_char(part), cut.casing == XY_UPPER_CASE));
    *part = xy_buffer_text(room);
  }
  return part->length > 0 || cut.kind == XY_UNCUT;
}

uint32_t xy_word_shape(xy_text word) {
  bool is_capital[] = {word.at[0] >= 'A' && word.at[0] <= 'Z',
                       word.at[1] >= 'A' && word.at[1] <= 'Z'};
  uint32_t kind = xy_is_digit(word.at[0]) ? 0 : !is_capital[0] ? 1 : is_capital[1] ? 2 : 3;
  return 5 * kind + (word.length <= 4 ? (uint32_t)word.length - 3
                                      : XY_MIN((uint32_t)(word.length + 1) / 3, 4));
}

static bool are_alike(char a, char b) {
  return xy_is_digit(a) ? xy_is_digit(b) : xy_is_word_byte(a) && xy_is_word_byte(b);
}

/* Digits may be the end of a longer number, as the "03" of a key is of the year 2003. */
static xy_text find_whole(xy_text part, xy_text value, bool are_digits) {
  const char *end = value.at + value.length;
  for (xy_text rest = value; part.length >= (are_digits ? SHORTEST_NUMBER : XY_SHORTEST_WORD);) {
    const char *at = xy_text_find(rest, part), *after = at ? at + part.length : NULL;
    if (!at)
      break;
    if ((at == value.at || are_digits || !are_alike(at[-1], at[0])) &&
        (after == end || !are_alike(after[-1], after[0])))
      return (xy_text){at, part.length};
    rest = (xy_text){at + 1, (size_t)(end - at - 1)};
  }
  return (xy_text){value.at, 0};
}

xy_text xy_find_part(xy_cut cut, xy_text part, xy_text value) {
  if (cut.kind != XY_CUT_WORD)
    return find_whole(part, value, cut.kind == XY_CUT_DIGITS);
  xy_text longest = {value.at, 0}, word;
  for (unsigned i = 0; i < MOST_WORDS && xy_next_long_word(&part, &word); i++) {
    xy_text found = word.length > longest.length ? find_whole(word, value, false) : longest;
    longest = found.length > 0 ? found : longest;
  }
  return longest;
}
