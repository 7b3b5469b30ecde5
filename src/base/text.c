#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier): for memmem */
#include "base/text.h"

#include <locale.h>
#include <wctype.h>

char *xy_text_copy(xy_pool *pool, xy_text text) {
  char *copy = xy_alloc(pool, text.length + 1, 1);
  return text.length ? memcpy(copy, text.at, text.length) : copy;
}

char *xy_string_copy(xy_pool *pool, const char *string) {
  return xy_text_copy(pool, xy_text_of(string));
}

int xy_text_compare(xy_text a, xy_text b) {
  size_t shared = XY_MIN(a.length, b.length);
  int order = shared ? memcmp(a.at, b.at, shared) : 0;
  return order ? order : (a.length > b.length) - (a.length < b.length);
}

static void advance(xy_text *text, size_t bytes) {
  text->at += bytes;
  text->length -= bytes;
}

xy_text xy_text_trim(xy_text text) {
  while (text.length && xy_is_space(text.at[0]))
    advance(&text, 1);
  while (text.length && xy_is_space(text.at[text.length - 1]))
    text.length--;
  return text;
}

static bool is_continuation(char byte) {
  return (byte & 0xC0) == 0x80;
}

xy_text xy_text_head(xy_text text, size_t bytes) {
  if (text.length <= bytes)
    return text;
  while (bytes && is_continuation(text.at[bytes]))
    bytes--;
  return (xy_text){text.at, bytes};
}

bool xy_text_next_word(xy_text *rest, xy_text *word) {
  while (rest->length && xy_is_space(rest->at[0]))
    advance(rest, 1);
  *word = (xy_text){rest->at, 0};
  for (; rest->length && !xy_is_space(rest->at[0]); advance(rest, 1))
    word->length++;
  return word->length > 0;
}

uint32_t xy_text_next_char(xy_text *rest) {
  static const uint32_t least[] = {0, 0x80, 0x800, 0x10000};
  uint32_t c = (unsigned char)rest->at[0];
  advance(rest, 1);
  if (c < 0x80)
    return c;
  if (c < 0xC0 || c > 0xF4)
    return XY_NONE;
  unsigned more = c < 0xE0 ? 1 : c < 0xF0 ? 2 : 3;
  c &= 0x3FU >> more;
  for (unsigned i = 0; i < more; i++, advance(rest, 1)) {
    if (!rest->length || !is_continuation(rest->at[0]))
      return XY_NONE;
    c = c << 6 | ((unsigned char)rest->at[0] & 0x3FU);
  }
  return c < least[more] || c > 0x10FFFF ? XY_NONE : c;
}

static bool within(uint32_t c, uint32_t low, uint32_t high) {
  return c >= low && c <= high;
}

static bool is_name_start(uint32_t c) {
  if (c < 0x80)
    return within(c | 0x20, 'a', 'z') || c == '_' || c == ':';
  return (within(c, 0xC0, 0x2FF) && c != 0xD7 && c != 0xF7) ||
         (within(c, 0x370, 0x1FFF) && c != 0x37E) || within(c, 0x200C, 0x200D) ||
         within(c, 0x2070, 0x218F) || within(c, 0x2C00, 0x2FEF) || within(c, 0x3001, 0xD7FF) ||
         within(c, 0xF900, 0xFDCF) || within(c, 0xFDF0, 0xFFFD) || within(c, 0x10000, 0xEFFFF);
}

static bool is_name_char(uint32_t c) {
  return is_name_start(c) || within(c, '0', '9') || c == '-' || c == '.' || c == 0xB7 ||
         within(c, 0x300, 0x36F) || within(c, 0x203F, 0x2040);
}

bool xy_is_xml_text(xy_text text) {
  while (text.length) {
    if (within((unsigned char)text.at[0], 0x20, 0x7F)) {
      advance(&text, 1);
      continue;
    }
    uint32_t c = xy_text_next_char(&text);
    if (c < 0x20 ? !xy_is_space((char)c)
                 : within(c, 0xD800, 0xDFFF) || within(c, 0xFFFE, 0xFFFF) || c == XY_NONE)
      return false;
  }
  return true;
}

/* Has it only ASCII characters that may be in a name? The lowest bit of '+' says so. */
static inline bool is_plain_token(xy_text text) {
  static const unsigned char in_name[256] = "                                "
                                            "             ++ +++++++++++     "
                                            " ++++++++++++++++++++++++++    +"
                                            " ++++++++++++++++++++++++++     ";
  unsigned all = 1;
  for (size_t i = 0; i < text.length; i++)
    all &= in_name[(unsigned char)text.at[i]];
  return all;
}

bool xy_is_nmtoken(xy_text text) {
  bool is_token = text.length > 0;
  if (is_plain_token(text))
    return is_token;
  while (is_token && text.length)
    is_token = is_name_char(xy_text_next_char(&text));
  return is_token;
}

bool xy_is_name(xy_text text) {
  if (text.length > 0 && is_plain_token(text))
    return is_name_start((unsigned char)text.at[0]);
  return xy_is_nmtoken(text) && is_name_start(xy_text_next_char(&text));
}

bool xy_is_ncname(xy_text text) {
  return xy_is_name(text) && !memchr(text.at, ':', text.length);
}

const char *xy_text_find(xy_text text, xy_text part) {
  return memmem(text.at, text.length, part.at, part.length);
}

uint32_t xy_change_case(uint32_t c, bool to_upper) {
  static locale_t unicode;
  if (c >= 0x80 && !unicode)
    unicode = newlocale(LC_CTYPE_MASK, "C.UTF-8", NULL);
  if (c >= 0x80 && unicode)
    return to_upper ? towupper_l(c, unicode) : towlower_l(c, unicode);
  return (c | 0x20) < 'a' || (c | 0x20) > 'z' ? c : to_upper ? c & ~0x20U : c | 0x20;
}

uint32_t xy_characters_in(xy_text text) {
  uint32_t count = 0;
  for (size_t i = 0; i < text.length; i++)
    count += (text.at[i] & 0xC0) != 0x80;
  return count;
}
