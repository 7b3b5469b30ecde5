/* Draws words quickly by copying them from a tape: a string that has each word in proportion to
 * its weight, shuffled once. The weights the:3, cat:2, sat:1 might give
 *
 *   " cat the sat the the cat"
 *
 * A slice, such as " sat the the", takes one copy and is as good as words drawn one by one,
 * except that the same slice can come again.
 *
 * A model's tapes do not fit the processor's cache. So within a document a slice starts at one
 * of two bookmarks, just past an earlier slice, where the tape has been prefetched. A bookmark
 * is equally likely to be anywhere, and now and then it jumps to a random word. */
#pragma once

#include "generate/value/dist.h"

/* The most words in a slice, and the bytes that so many usually fit in. */
enum { XY_SLICE_WORDS = 8, XY_SLICE_BYTES = 80, XY_WORD_BYTES = 16 };

/* The first XY_SLICE_WORDS words come again at the end, so that every word is in equally many
 * slices. */
typedef struct {
  const char *bytes;
  const uint32_t *starts; /* of its words */
  uint32_t count;         /* of words, without those repeated at the end */
  uint64_t document;      /* the xy_draw.document that the fields below are for */
  uint32_t bookmarks[2];
  uint32_t landings[2]; /* where the next two jumps go */
} xy_tape;

/* Puts `before` in front of each word. The words, of which there must be some, are repeated
 * until the tape has at least `least`, which must exceed XY_SLICE_WORDS. */
xy_tape xy_tape_of(const xy_entries *words, xy_text before, uint32_t least);
void xy_tape_place_bookmarks(xy_tape *tape, xy_draw *draw);
/* Moves one of its bookmarks anywhere. `bits` are random. */
void xy_tape_jump(xy_tape *tape, uint32_t *bookmark, uint64_t bits);

/* Call it before reading from a bookmark. It places the bookmarks anew for each document, and
 * for each draw outside a document. */
static inline void xy_tape_cue(xy_tape *tape, xy_draw *draw) {
  if (XY_UNLIKELY(tape->document != draw->document || !draw->document))
    xy_tape_place_bookmarks(tape, draw);
}

/* Draws as xy_dist_table does, but a long table's words come from a tape. */
xy_dist *xy_dist_words(xy_entries *words);

static inline uint32_t xy_tape_anywhere(const xy_tape *tape, uint64_t bits) {
  return (uint32_t)((bits >> 32) * tape->count >> 32);
}

/* Copies so many words to `end`, and returns the new end. There must be room for them, and for
 * `block` bytes, which is what they usually fit in. */
static inline char *xy_tape_copy(const xy_tape *tape, uint32_t at, uint32_t words, size_t block,
                                 char *end) {
  const uint32_t *starts = tape->starts + at;
  return xy_write_block(end, tape->bytes + starts[0], starts[words] - starts[0], block);
}

/* The same from a bookmark, which moves on. */
static inline char *xy_tape_play(const xy_tape *tape, uint32_t *bookmark, uint32_t words,
                                 size_t block, char *end) {
  uint32_t at = *bookmark, next = at + words + 1;
  *bookmark = XY_UNLIKELY(next >= tape->count) ? next - tape->count : next;
  __builtin_prefetch(tape->bytes + tape->starts[at] + 2 * block);
  __builtin_prefetch(tape->starts + at + 2 * XY_SLICE_WORDS);
  return xy_tape_copy(tape, at, words, block, end);
}

/* Copies one word from either bookmark, which first jumps once in 32 times. */
static inline char *xy_tape_play_word(xy_tape *tape, xy_draw *draw, char *end) {
  xy_tape_cue(tape, draw);
  uint64_t bits = xy_random(&draw->rng);
  uint32_t *bookmark = &tape->bookmarks[bits % 2];
  if (XY_UNLIKELY(bits / 2 % 32 == 0))
    xy_tape_jump(tape, bookmark, bits);
  return xy_tape_play(tape, bookmark, 1, XY_WORD_BYTES, end);
}
