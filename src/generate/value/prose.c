/* First, middle and last words each have a tape (tape.h). Middle words are most of a corpus, so
 * they are copied several at a time. Slices are short, so that no long phrase comes again. */
#include "generate/value/prose.h"

#include <stdlib.h>

#include "domain/words.h"
#include "generate/value/tape.h"

enum { FIRST, MIDDLE, LAST, PLACE_COUNT };
enum { LONGEST = 1 << 16, LONGEST_WORD = 255 };
enum { LEAST_MIDDLE_WORDS = 1 << 12, LEAST_END_WORDS = 1 << 8 };

struct xy_prose {
  xy_dist dist;
  xy_alias *columns; /* whose outcomes are lengths */
  uint32_t column_count;
  xy_tape tapes[PLACE_COUNT];
  bool is_wide;

  xy_pool *pool;
  xy_escaping escaping;
  xy_entries words[PLACE_COUNT];
  xy_indices lengths;
  XY_VECTOR(double) length_weights;
};

/* Takes "xxxx" or "Xxxx" off a mask, for a real word of that length or, if it is very long, for
 * the first of several. A lone capital is part of a code. */
static bool put_real_word(xy_buffer *out, xy_text *mask, xy_rng *rng) {
  enum { LONGEST_REAL = 12, PART = 7 };
  size_t length = 1, start = out->length;
  while (length < mask->length && mask->at[length] == 'x')
    length++;
  length = length > LONGEST_REAL ? PART : length;
  if ((mask->at[0] != 'x' && (mask->at[0] != 'X' || length == 1)) ||
      !xy_put_word_of_length(out, length, rng))
    return false;
  out->at[start] = (char)(mask->at[0] == 'X' ? out->at[start] - 'a' + 'A' : out->at[start]);
  *mask = xy_text_after(*mask, length);
  return true;
}

static void put_invented(xy_buffer *out, xy_text mask, bool is_wide, xy_rng *rng) {
  static const char *const sounds[] = {"bdfgklmnprstv", "aeiou"};
  for (size_t i = 0; mask.length > 0; i++) {
    if (!is_wide && put_real_word(out, &mask, rng))
      continue;
    char mark = mask.at[0];
    const char *letters = mark == '9' ? "0123456789" : sounds[i % 2];
    char drawn = letters[xy_random_below(rng, strlen(letters))];
    xy_put_byte(out, (char)(mark == 'X'                  ? drawn - 'a' + 'A'
                            : mark == 'x' || mark == '9' ? drawn
                                                         : mark));
    mask = xy_text_after(mask, 1);
  }
}

void xy_entries_add_word(xy_entries *entries, xy_text word, double weight, xy_escaping escaping,
                         bool is_wide) {
  enum { MOST_INVENTED = 256 };
  if (word.length < 2 || (word.at[0] != '=' && word.at[0] != '~'))
    return;
  xy_text rest = {word.at + 1, word.length - 1};
  if (word.at[0] == '=') {
    xy_entries_add(entries, rest, weight, escaping);
    return;
  }
  xy_rng rng = {xy_mix(xy_hash(word), entries->weights.count)};
  xy_buffer invented = {.pool = entries->bytes.pool};
  unsigned count = (unsigned)XY_MIN(4 * weight, MOST_INVENTED);
  for (unsigned i = 0; i < count; i++, invented.length = 0) {
    put_invented(&invented, rest, is_wide, &rng);
    xy_entries_add(entries, xy_buffer_text(&invented), weight / count, escaping);
  }
  xy_release(invented.at);
}

xy_prose *xy_prose_new(xy_pool *pool, xy_escaping escaping, bool is_wide) {
  xy_prose *prose = XY_NEW(pool, xy_prose, 1);
  *prose = (xy_prose){.is_wide = is_wide, .pool = pool, .escaping = escaping};
  for (size_t i = 0; i < PLACE_COUNT; i++)
    prose->words[i].bytes.pool = pool;
  return prose;
}

void xy_prose_add(xy_prose *prose, xy_text tag, xy_text detail, double weight) {
  static const char *const places[] = {"first", "middle", "last"};
  for (size_t i = 0; i < PLACE_COUNT; i++)
    if (xy_text_equal(tag, xy_text_of(places[i])) && detail.length <= LONGEST_WORD)
      xy_entries_add_word(&prose->words[i], detail, weight, prose->escaping, prose->is_wide);
  if (xy_text_equal(tag, XY_TEXT("length"))) {
    XY_PUSH(prose->pool, prose->lengths, (uint32_t)XY_MIN(strtoull(detail.at, NULL, 10), LONGEST));
    XY_PUSH(prose->pool, prose->length_weights, weight);
  }
}

static char *write_without_bookmarks(const xy_prose *prose, uint32_t length, xy_rng *rng,
                                     char *end) {
  for (uint32_t done = 0, words; done < XY_MAX(length, 1); done += words) {
    size_t place = done == 0 ? FIRST : done + 1 < length ? MIDDLE : LAST;
    words = place == MIDDLE && !prose->is_wide ? XY_MIN(XY_SLICE_WORDS, length - 1 - done) : 1;
    const xy_tape *tape = &prose->tapes[place];
    end = xy_tape_copy(tape, xy_tape_anywhere(tape, xy_random(rng)), words, XY_WORD_BYTES, end);
  }
  return end;
}

/* Slices come from the two bookmarks by turns. One of those jumps about every JUMP_WORDS words. */
static inline char *write_middle(xy_tape *shared, uint32_t left, xy_draw *draw, char *end) {
  enum { JUMP_WORDS = 256 };
  xy_tape_cue(shared, draw);
  uint64_t bits = xy_random(&draw->rng);
  uint32_t *first = &shared->bookmarks[bits % 2], *second = &shared->bookmarks[1 - bits % 2];
  if (XY_UNLIKELY(bits / 2 % JUMP_WORDS < left))
    xy_tape_jump(shared, first, bits);
  const xy_tape tape = *shared;
  uint32_t mine = *first, other = *second;
  for (uint32_t words, played; left > 0; left -= words) {
    words = XY_MIN(XY_SLICE_WORDS, left);
    end = xy_tape_play(&tape, &mine, words, XY_SLICE_BYTES, end);
    played = mine, mine = other, other = played;
  }
  *first = mine;
  *second = other;
  return end;
}

static inline char *write_from_bookmarks(xy_prose *prose, uint32_t length, xy_draw *draw,
                                         char *end) {
  xy_tape *tapes = prose->tapes;
  end = xy_tape_play_word(&tapes[FIRST], draw, end);
  end = write_middle(&tapes[MIDDLE], length - 2, draw, end);
  return xy_tape_play_word(&tapes[LAST], draw, end);
}

static char *write_prose(xy_dist *self, xy_draw *draw, char *at) {
  xy_prose *prose = (xy_prose *)self;
  uint32_t length = xy_alias_draw(prose->columns, prose->column_count, &draw->rng);
  return XY_UNLIKELY(!draw->document || length < 2 || prose->is_wide)
             ? write_without_bookmarks(prose, length, &draw->rng, at)
             : write_from_bookmarks(prose, length, draw, at);
}

xy_dist *xy_prose_finish(xy_prose *prose) {
  if (prose->columns)
    return &prose->dist;
  size_t widest_word = 0, most_words = 1;
  for (size_t i = 0; i < PLACE_COUNT; i++) {
    if (prose->words[i].weights.count == 0)
      xy_entries_add_word(&prose->words[i], XY_TEXT("~xxxxx"), 4, prose->escaping, prose->is_wide);
    prose->tapes[i] = xy_tape_of(&prose->words[i], xy_text_of(i == FIRST ? "" : " "),
                                 i == MIDDLE ? LEAST_MIDDLE_WORDS : LEAST_END_WORDS);
    widest_word = XY_MAX(widest_word, prose->words[i].widest + 1);
  }
  if (prose->lengths.count == 0)
    xy_prose_add(prose, XY_TEXT("length"), XY_TEXT("5"), 1);
  XY_EACH (length, prose->lengths)
    most_words = XY_MAX(most_words, *length);
  prose->dist = (xy_dist){xy_draw_by_writing, write_prose,
                          .widest = most_words * widest_word + XY_SLICE_BYTES};
  prose->columns = XY_NEW(prose->pool, xy_alias, prose->lengths.count);
  prose->column_count =
      xy_alias_fill(prose->pool, prose->columns, prose->length_weights.at, prose->lengths.count);
  xy_alias_rename(prose->columns, prose->column_count, prose->lengths.at);
  return &prose->dist;
}
