#include "generate/value/tape.h"

enum { MOST_WORDS = 1 << 16, MOST_BYTES = 1 << 24 };

/* A word's number for each of its occurrences. If there would be too many, they are spread along
 * the running total of the weights, so that rounding favours no word. */
static xy_indices list_occurrences(const xy_entries *words) {
  double total = 0, bytes = 0, lightest = 1, due = 0.5;
  for (uint32_t i = 0; i < words->weights.count; i++) {
    total += words->weights.at[i];
    bytes += words->weights.at[i] * words->extents.at[i].length;
    lightest = words->weights.at[i] > 0 ? XY_MIN(lightest, words->weights.at[i]) : lightest;
  }
  double scale = 1 / XY_MAX(lightest, XY_MAX(total / MOST_WORDS, bytes / MOST_BYTES));
  xy_indices listed = {0};
  for (uint32_t i = 0; i < words->weights.count; i++)
    for (due += scale * words->weights.at[i]; listed.count + 1 <= due;)
      XY_PUSH(words->bytes.pool, listed, i);
  if (listed.count == 0)
    XY_PUSH(words->bytes.pool, listed, 0);
  return listed;
}

xy_tape xy_tape_of(const xy_entries *words, xy_text before, uint32_t least) {
  xy_pool *pool = words->bytes.pool;
  xy_indices listed = list_occurrences(words);
  uint32_t once = listed.count;
  xy_tape tape = {.count = (least + once - 1) / once * once};
  while (listed.count < tape.count)
    XY_PUSH(pool, listed, listed.at[listed.count - once]);
  xy_shuffle(&(xy_rng){xy_mix(once, words->weights.count)}, listed);
  while (listed.count < tape.count + XY_SLICE_WORDS)
    XY_PUSH(pool, listed, listed.at[listed.count - tape.count]);
  xy_buffer bytes = {.pool = pool};
  XY_EACH (number, listed) {
    xy_text word = xy_entries_value(words, *number);
    *number = (uint32_t)bytes.length;
    xy_put(&bytes, before);
    xy_put_padded(&bytes, word.at, word.length);
    if (bytes.length >= XY_NONE)
      xy_pool_exhausted(pool);
  }
  xy_buffer_room(&bytes, XY_SLICE_BYTES);
  tape.bytes = bytes.at;
  tape.starts = listed.at;
  return tape;
}

/* Where a jump lands is drawn two jumps ahead, which leaves one jump to prefetch its entry in
 * `starts` and one to prefetch its bytes. */
void xy_tape_jump(xy_tape *tape, uint32_t *bookmark, uint64_t bits) {
  *bookmark = tape->landings[0];
  tape->landings[0] = tape->landings[1];
  tape->landings[1] = xy_tape_anywhere(tape, bits);
  const char *bytes = tape->bytes + tape->starts[tape->landings[0]];
  __builtin_prefetch(bytes);
  __builtin_prefetch(bytes + 64);
  __builtin_prefetch(tape->starts + tape->landings[0] + XY_SLICE_WORDS);
  __builtin_prefetch(tape->starts + tape->landings[1]);
}

void xy_tape_place_bookmarks(xy_tape *tape, xy_draw *draw) {
  tape->document = draw->document;
  for (size_t i = 0; i < 2; i++) {
    uint64_t bits = xy_random(&draw->rng);
    tape->bookmarks[i] = xy_tape_anywhere(tape, bits);
    tape->landings[i] = xy_tape_anywhere(tape, bits << 32);
  }
}

typedef struct {
  xy_dist dist;
  xy_tape tape;
} taped;

static char *write_taped(xy_dist *self, xy_draw *draw, char *at) {
  return xy_tape_play_word(&((taped *)self)->tape, draw, at);
}

xy_dist *xy_dist_words(xy_entries *words) {
  enum { FEW = 32, LEAST = 128 };
  if (words->weights.count <= FEW)
    return xy_dist_table(words);
  taped made = {{xy_draw_by_writing, write_taped, .widest = words->widest},
                .tape = xy_tape_of(words, XY_TEXT(""), LEAST)};
  return xy_copy(words->bytes.pool, &made, 1, sizeof made);
}
