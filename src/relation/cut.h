/* Takes a part out of a value, such as the surname of "Ada Lovelace", and finds it in another. */
#pragma once

#include "base/buffer.h"

typedef enum {
  XY_UNCUT,
  XY_CUT_FIELD,  /* number `index` of those that `separator` parts; -1 is the last */
  XY_CUT_DIGITS, /* the last run of them, or with an `index` so many at its end */
  XY_CUT_BRACES, /* placeholder number `index`, as in "at most {{ limit }}" */
  XY_CUT_WORD,   /* any: the caller picks it with xy_next_long_word */
  XY_CUT_STYLE,  /* no part, but a name for its writing system, or for its number of decimals */
} xy_cut_kind;

/* Ends in NULL. */
extern const char *const xy_cut_names[];

typedef enum { XY_SAME_CASE, XY_LOWER_CASE, XY_UPPER_CASE } xy_casing;

extern const char *const xy_casing_names[];

typedef struct {
  unsigned char kind;
  char separator;
  signed char index;
  unsigned char casing;
} xy_cut;

/* False if the value has no such part. The part may lie in `room`, which is emptied. */
bool xy_cut_out(xy_cut cut, xy_text value, xy_buffer *room, xy_text *part);

/* Words of one shape are about as long, and are alike in capitals and digits. */
enum { XY_WORD_SHAPES = 20 };
uint32_t xy_word_shape(xy_text word);

/* Where a value has what a cut gave, as whole words or numbers; for XY_CUT_WORD, the longest word
 * of that which it has. Its length is 0 if there is none, or the part is too short to tell. */
xy_text xy_find_part(xy_cut cut, xy_text part, xy_text value);
