#include "model/values/form.h"

#include "base/random.h"
#include "datatype/calendar.h"

enum { MOST_DIGITS = 18, MOST_SLOTS = 24, LEAST_PROSE = 4, LEAST_CODE = 8 };
enum { MONTH_FIRST = 4, DAY_FIRST };
enum { EAST_ASIAN = 0x2E80 }; /* the first such character */

/* Stored forms name these by position. */
static const char *const layouts[] = {
    "YYYY-MM-DDThh:mm:ss", "YYYY-MM-DD hh:mm:ss", "YYYY-MM-DD", "YYYY/MM/DD", "MM/DD/YYYY",
    "DD/MM/YYYY",          "DD.MM.YYYY",          "hh:mm:ss",   "hh:mm"};

#define DIGITS "0123456789"
#define UPPER "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
#define LOWER "abcdefghijklmnopqrstuvwxyz"

/* Narrowest first. */
static const char code_marks[] = "nhHulm";
static const char *const alphabets[] = {DIGITS,       DIGITS "abcdef", DIGITS "ABCDEF",
                                        DIGITS UPPER, DIGITS LOWER,    DIGITS UPPER LOWER};

static size_t run_of(xy_text text, const char *alphabet) {
  size_t length = 0;
  while (length < text.length && text.at[length] && strchr(alphabet, text.at[length]))
    length++;
  return length;
}

static bool is_moment(const char *layout, xy_text text, uint64_t *moment) {
  return xy_moment_parse(layout, text, moment) &&
         run_of(xy_text_after(text, strlen(layout)), DIGITS) == 0;
}

bool xy_has_day_first(xy_text value) {
  uint64_t unused;
  value = xy_text_trim(value);
  return is_moment(layouts[DAY_FIRST], value, &unused) &&
         !is_moment(layouts[MONTH_FIRST], value, &unused);
}

static size_t find_layout(xy_text text, bool is_day_first, uint64_t *moment) {
  size_t i = 0;
  while (i < XY_COUNT(layouts) &&
         ((i == MONTH_FIRST && is_day_first) || !is_moment(layouts[i], text, moment)))
    i++;
  return i;
}

const char *xy_layout_of(xy_text text, bool is_day_first, uint64_t *moment) {
  size_t found = find_layout(text, is_day_first, moment);
  return found < XY_COUNT(layouts) ? layouts[found] : NULL;
}

static bool take_moment(xy_text rest, bool is_day_first, xy_buffer *form, xy_part *part) {
  size_t found = find_layout(rest, is_day_first, &part->number);
  if (found == XY_COUNT(layouts))
    return false;
  xy_put_format(form, "D%c", (char)('A' + found));
  part->kind = XY_MOMENT;
  part->text.length = strlen(layouts[found]);
  return true;
}

static void put_marks(xy_buffer *form, char mark, size_t count) {
  while (count-- > 0)
    xy_put_byte(form, mark);
}

/* In "1.2.3" neither point is a decimal one. */
static void take_number(xy_text rest, bool follows_point, xy_buffer *form, xy_part *part) {
  size_t whole = run_of(rest, DIGITS), decimals = 0;
  if (!follows_point && whole < rest.length && rest.at[whole] == '.')
    decimals = run_of(xy_text_after(rest, whole + 1), DIGITS);
  xy_text beyond = xy_text_after(rest, decimals ? whole + 1 + decimals : whole);
  if (whole + decimals > MOST_DIGITS ||
      (beyond.length > 1 && beyond.at[0] == '.' && xy_is_digit(beyond.at[1])))
    decimals = 0;
  part->kind = XY_NUMBER;
  part->whole = (unsigned)whole;
  part->decimals = (unsigned)decimals;
  part->text.length = decimals ? whole + 1 + decimals : whole;
  for (size_t i = 0; i < part->text.length; i++) {
    xy_put_byte(form, i == whole ? 'd' : '9');
    part->number = i == whole ? part->number : 10 * part->number + (uint64_t)(rest.at[i] - '0');
  }
}

static char code_mark(xy_text code) {
  size_t i = 0;
  while (run_of(code, alphabets[i]) < code.length)
    i++;
  return code_marks[i];
}

size_t xy_code_length(xy_text rest) {
  xy_text code = {rest.at, run_of(rest, DIGITS UPPER LOWER)};
  unsigned switches = 0;
  for (size_t i = 1; i < code.length; i++)
    switches += xy_is_digit(code.at[i]) != xy_is_digit(code.at[i - 1]);
  return code.length >= LEAST_CODE && (switches >= 4 || run_of(code, DIGITS) > MOST_DIGITS)
             ? code.length
             : 0;
}

static bool take_code(xy_text rest, xy_buffer *form, xy_part *part) {
  xy_text code = {rest.at, xy_code_length(rest)};
  if (code.length == 0)
    return false;
  put_marks(form, code_mark(code), code.length);
  *part = (xy_part){.kind = XY_CODE, .text = code};
  return true;
}

/* As in 0x1F. */
static bool take_hex_number(xy_text rest, xy_buffer *form, xy_part *part) {
  if (rest.length < 3 || memcmp(rest.at, "0x", 2) != 0)
    return false;
  xy_text digits = {rest.at + 2, run_of(xy_text_after(rest, 2), DIGITS UPPER LOWER)};
  if (digits.length == 0 || run_of(digits, DIGITS "abcdefABCDEF") < digits.length)
    return false;
  xy_put_string(form, "0x");
  put_marks(form, run_of(digits, DIGITS "abcdef") == digits.length ? 'h' : 'H', digits.length);
  *part = (xy_part){.kind = XY_CODE, .text = {rest.at, digits.length + 2}};
  return true;
}

/* A digest or a UUID. */
static bool put_hex_form(xy_text core, xy_buffer *form) {
  bool is_lower = run_of(core, DIGITS "abcdef-") == core.length;
  if (core.length < 32 || run_of(core, DIGITS "-") == core.length ||
      (!is_lower && run_of(core, DIGITS "ABCDEF-") < core.length))
    return false;
  for (size_t i = 0; i < core.length; i++)
    xy_put_byte(form, (char)(core.at[i] == '-' ? '-' : is_lower ? 'h' : 'H'));
  return true;
}

static void put_parts(xy_text core, bool is_day_first, xy_buffer *form, xy_parts *slots) {
  for (xy_text rest = core; rest.length > 0 && slots->count <= MOST_SLOTS;) {
    xy_part part = {.kind = XY_LITERAL, .text = {rest.at, 1}};
    bool is_digit = xy_is_digit(rest.at[0]);
    if (!is_digit && !xy_is_word_byte(rest.at[0])) {
      xy_put_byte(form, rest.at[0]);
    } else if ((is_digit && take_moment(rest, is_day_first, form, &part)) ||
               take_hex_number(rest, form, &part) || take_code(rest, form, &part)) {
      /* taken */
    } else if (is_digit) {
      take_number(rest, rest.at > core.at && rest.at[-1] == '.', form, &part);
    } else {
      part.kind = XY_WORD;
      while (part.text.length < rest.length && xy_is_word_byte(rest.at[part.text.length]))
        part.text.length++;
      xy_put_byte(form, 'a');
    }
    if (part.kind != XY_LITERAL && part.kind != XY_CODE)
      XY_PUSH(form->pool, *slots, part);
    rest = xy_text_after(rest, part.text.length);
  }
}

bool xy_next_long_word(xy_text *rest, xy_text *word) {
  while (rest->length > 0) {
    *word = (xy_text){rest->at, 0};
    while (word->length < rest->length && xy_is_alphanumeric(rest->at[word->length]))
      word->length++;
    *rest = xy_text_after(*rest, XY_MAX(word->length, 1));
    if (word->length >= XY_SHORTEST_WORD)
      return true;
  }
  return false;
}

xy_text xy_without_outer_marks(xy_text text) {
  while (text.length > 0 && !xy_is_alphanumeric(text.at[0]))
    text = xy_text_after(text, 1);
  while (text.length > 0 && !xy_is_alphanumeric(text.at[text.length - 1]))
    text.length--;
  return text;
}

uint64_t xy_caseless_hash(xy_text text) {
  uint64_t hash = 0xCBF29CE484222325U;
  while (text.length > 0)
    hash = (hash ^ xy_change_case(xy_text_next_char(&text), false)) * 0x100000001B3U;
  return xy_mix(hash, 0);
}

static bool is_wide_mark(uint32_t c) {
  return (c >= 0xA0 && c <= 0xBF) || (c >= 0x2000 && c <= 0x206F) || (c >= 0x3000 && c <= 0x3004) ||
         (c >= 0x3008 && c <= 0x301F) || (c >= 0xFF01 && c <= 0xFF0F) ||
         (c >= 0xFF1A && c <= 0xFF20);
}

xy_text xy_with_plain_marks(xy_text text, xy_buffer *room) {
  size_t ascii = 0;
  while (ascii < text.length && !(text.at[ascii] & 0x80))
    ascii++;
  if (ascii == text.length)
    return text;
  for (room->length = 0; text.length > 0;) {
    const char *start = text.at;
    uint32_t c = xy_text_next_char(&text);
    xy_put(room, !is_wide_mark(c)             ? (xy_text){start, (size_t)(text.at - start)}
                 : c == 0x2019                ? XY_TEXT("'")
                 : c >= 0x2010 && c <= 0x2013 ? XY_TEXT("-")
                                              : XY_TEXT(" "));
  }
  return xy_text_trim(xy_buffer_text(room));
}

xy_text xy_ideographs_at(xy_text text, unsigned count) {
  xy_text rest = text;
  for (; count > 0; count--)
    if (rest.length == 0 || xy_text_next_char(&rest) < EAST_ASIAN)
      return XY_TEXT("");
  return (xy_text){text.at, (size_t)(rest.at - text.at)};
}

bool xy_is_prose(xy_text core) {
  unsigned words = 0;
  for (xy_text word; words < LEAST_PROSE && xy_text_next_word(&core, &word);)
    words += xy_is_word_byte(word.at[word.length / 2]);
  return words == LEAST_PROSE;
}

void xy_form_of(xy_text value, bool is_day_first, xy_buffer *form, xy_parts *slots) {
  xy_text core = xy_text_trim(value);
  size_t lead = (size_t)(core.at - value.at);
  form->length = slots->count = 0;
  xy_put_bytes(form, value.at, lead);
  bool has_prose = xy_is_prose(core);
  if (!has_prose && !put_hex_form(core, form))
    put_parts(core, is_day_first, form, slots);
  if (has_prose || slots->count > MOST_SLOTS) {
    form->length = lead;
    slots->count = 0;
    xy_put_byte(form, 'P');
    XY_PUSH(form->pool, *slots, (xy_part){.kind = XY_PROSE, .text = core});
  }
  xy_put(form, xy_text_after(value, lead + core.length));
}

xy_part xy_form_next(xy_text *form) {
  char mark = form->at[0];
  xy_part part = {.kind = XY_LITERAL, .text = {form->at, 1}};
  size_t layout = form->length > 1 ? (size_t)(form->at[1] - 'A') : XY_COUNT(layouts);
  if (mark == 'a' || mark == 'P') {
    part.kind = mark == 'a' ? XY_WORD : XY_PROSE;
  } else if (mark == 'D' && layout < XY_COUNT(layouts)) {
    part = (xy_part){XY_MOMENT, {form->at, 2}, .layout = layouts[layout]};
  } else if (mark == '9') {
    part.kind = XY_NUMBER;
    part.text.length = part.whole = (unsigned)XY_MIN(run_of(*form, "9"), MOST_DIGITS);
    if (part.whole < form->length && form->at[part.whole] == 'd') {
      part.decimals = (unsigned)XY_MIN(run_of(xy_text_after(*form, part.whole + 1), "9"),
                                       MOST_DIGITS - part.whole);
      part.text.length += 1 + part.decimals;
    }
  } else if (mark && strchr(code_marks, mark)) {
    part.kind = XY_CODE;
    part.alphabet = alphabets[strchr(code_marks, mark) - code_marks];
  }
  *form = xy_text_after(*form, part.text.length);
  return part;
}

void xy_put_masked(xy_buffer *out, xy_text word) {
  while (word.length > 0) {
    char c = word.at[0];
    uint32_t whole = xy_text_next_char(&word);
    xy_put_byte(out, (char)(xy_is_digit(c)                          ? '9'
                            : !xy_is_word_byte(c)                   ? c
                            : xy_change_case(whole, false) != whole ? 'X'
                                                                    : 'x'));
  }
}

uint32_t xy_script_of(xy_text value) {
  enum { GREEK = 0x370, LATIN_AND_SYMBOLS = 0x1E00 };
  while (value.length > 0) {
    if (!(value.at[0] & 0x80)) {
      value = xy_text_after(value, 1);
      continue;
    }
    uint32_t c = xy_text_next_char(&value);
    if (c >= GREEK && (c < LATIN_AND_SYMBOLS || c >= EAST_ASIAN))
      return c < EAST_ASIAN ? c >> 7 : c | 0x3FFF;
  }
  return 0;
}
