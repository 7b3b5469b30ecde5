/* UTF-8 text that someone else owns, and XML's classes of characters. */
#pragma once

#include <string.h>

#include "base/pool.h"

typedef struct {
  const char *at;
  size_t length;
} xy_text;

#define XY_TEXT(literal) ((xy_text){literal, sizeof(literal) - 1})
/* The arguments of a "%.*s" that shows the start of a text. */
#define XY_SHOWN(text) (int)xy_text_head(text, 80).length, (text).at

static inline xy_text xy_text_of(const char *string) {
  return (xy_text){string, strlen(string)};
}

static inline bool xy_text_equal(xy_text a, xy_text b) {
  return a.length == b.length && (a.length == 0 || memcmp(a.at, b.at, a.length) == 0);
}

/* All but the first so many bytes, which it must have. */
static inline xy_text xy_text_after(xy_text text, size_t bytes) {
  return (xy_text){text.at + bytes, text.length - bytes};
}

static inline bool xy_is_space(char c) {
  return c == ' ' || c == '\n' || c == '\t' || c == '\r';
}

static inline bool xy_is_digit(char c) {
  return c >= '0' && c <= '9';
}

static inline bool xy_starts_with(const char *string, const char *prefix) {
  return strncmp(string, prefix, strlen(prefix)) == 0;
}

/* Copies, ending in NUL. */
char *xy_text_copy(xy_pool *pool, xy_text text);
char *xy_string_copy(xy_pool *pool, const char *string);

int xy_text_compare(xy_text a, xy_text b);
/* Of a text in UTF-8. */
uint32_t xy_characters_in(xy_text text);
xy_text xy_text_trim(xy_text text);
/* Where `part` first stands in the text, or NULL. */
const char *xy_text_find(xy_text text, xy_text part);
/* At most `bytes` bytes, cut between characters. */
xy_text xy_text_head(xy_text text, size_t bytes);
/* Takes the next run of characters other than white space off `rest`. False when none is left. */
bool xy_text_next_word(xy_text *rest, xy_text *word);
/* Takes one character off a text that is not empty. Malformed UTF-8 gives XY_NONE. */
uint32_t xy_text_next_char(xy_text *rest);

/* A character in upper or lower case, by Unicode's simple mapping. */
uint32_t xy_change_case(uint32_t c, bool to_upper);

/* Is it UTF-8, of characters that XML allows? */
bool xy_is_xml_text(xy_text text);
bool xy_is_nmtoken(xy_text text);
bool xy_is_name(xy_text text);
bool xy_is_ncname(xy_text text);
