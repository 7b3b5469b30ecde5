/* The form of a value is the value with its letters and digits taken out, and marks in their place:
 *
 *   a        a word                      999d99  a number, digit for digit, d being its point
 *   P        prose: several words        DA..DI  a date or time, by its layout
 *   h H      a hex digit of a code       n       a digit of a code
 *   u l m    a letter or digit of a code in upper, lower or mixed case
 *
 * So "INV-0042" has the form "a-9999", and "12.50 EUR" the form "99d99 a". Words, numbers, dates
 * and prose are the form's slots, numbered from 0. */
#pragma once

#include "base/buffer.h"

typedef enum { XY_LITERAL, XY_WORD, XY_NUMBER, XY_MOMENT, XY_PROSE, XY_CODE } xy_part_kind;

typedef struct {
  xy_part_kind kind;
  xy_text text;             /* in the value, or of a literal in the form */
  uint64_t number;          /* of a number without its point, or of a moment */
  unsigned whole, decimals; /* a number's digits */
  const char *layout;       /* of a moment */
  const char *alphabet;     /* of a code's one character */
} xy_part;

typedef XY_VECTOR(xy_part) xy_parts;

/* Writes the value's form, and lists its slots. `is_day_first` settles dates such as 03/04/2020. */
void xy_form_of(xy_text value, bool is_day_first, xy_buffer *form, xy_parts *slots);
/* Can this value be a date only with its day first? */
bool xy_has_day_first(xy_text value);
/* The layout (datatype/calendar.h) of the date or time that a text starts with, or NULL. */
const char *xy_layout_of(xy_text text, bool is_day_first, uint64_t *moment);
/* Takes the next part off a form that is not empty. */
xy_part xy_form_next(xy_text *form);

/* Is it a byte of a letter? All beyond ASCII count as that. */
static inline bool xy_is_word_byte(char c) {
  return (c & 0x80) || ((c | 0x20) >= 'a' && (c | 0x20) <= 'z');
}

static inline bool xy_is_alphanumeric(char c) {
  return xy_is_word_byte(c) || xy_is_digit(c);
}

enum { XY_SHORTEST_WORD = 3, XY_LONGEST_IDEOGRAPHIC_NAME = 4 };

/* Takes the next run of at least that many letters and digits off a text. */
bool xy_next_long_word(xy_text *rest, xy_text *word);
/* Of the code that a text starts with, or 0. That is a long run that keeps switching between
 * letters and digits, or too many digits to be a number. */
size_t xy_code_length(xy_text text);
/* "Lee" for "(Lee)," */
xy_text xy_without_outer_marks(xy_text text);
/* The same in either case. */
uint64_t xy_caseless_hash(xy_text text);
/* With ASCII in place of curly quotes, dashes, no-break spaces and the like, so that those part
 * words too. The result may lie in `room`. */
xy_text xy_with_plain_marks(xy_text text, xy_buffer *room);
/* The first so many characters, if they are all East Asian; else nothing. Such text has no spaces,
 * so a name may start anywhere in it. */
xy_text xy_ideographs_at(xy_text text, unsigned count);
/* Has it four words or more? */
bool xy_is_prose(xy_text value);

/* A value's writing system: 0 for Latin, and else about the Unicode block of its first other
 * letter. */
uint32_t xy_script_of(xy_text value);

/* A word with x or X for each letter and 9 for each digit. */
void xy_put_masked(xy_buffer *out, xy_text word);
