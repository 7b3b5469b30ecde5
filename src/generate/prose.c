/* Middle words are most of a corpus, so they are copied several at a time, from a tape: all their
 * occurrences, shuffled. A slice of it is as good as words drawn one by one, except that it can
 * come again. Slices are short, so that no long phrase does.
 *
 * The tapes do not fit the cache. So a slice mostly starts at one of two bookmarks, just past an
 * earlier slice, where the tape has been fetched ahead. A bookmark is a fraction of the tape's
 * length and is equally likely to be anywhere, even when two tapes happen to share it. Now and then
 * one jumps, to a spare that has been drawn, and its part of the tape fetched, at the jump before.
 */
#include "generate/prose.h"

#include <stdlib.h>

enum { FIRST, MIDDLE, LAST, PLACE_COUNT };
enum { LONGEST = 1 << 16, MOST_TICKETS = 1 << 16, LENGTH_BITS = 8 };
enum { LEAST_TAPE = 1 << 12, SLICE_WORDS = 8, SLICE_BYTES = 80, JUMP_ODDS = 16 };
enum { SPARE = 2, MARKS_FOR_EACH = 4, MILE_WORDS = 32 };

struct xy_prose {
  xy_pool *pool;
  xy_escaping escaping;
  xy_entries words[PLACE_COUNT];
  xy_indices lengths;
  XY_VECTOR(double) length_weights;

  xy_alias *columns; /* whose outcomes are lengths */
  uint32_t column_count;
  /* Each occurrence of a word has a ticket: where the word lies in `spaced`, after a space unless
   * it is a first one, and how long the two are. */
  xy_indices tickets[PLACE_COUNT];
  xy_buffer spaced;
  uint32_t widest;

  xy_buffer tape;    /* it ends as it begins, so that every word is in as many slices */
  xy_indices starts; /* of its words */
  xy_indices miles;  /* every so many of those, few enough to stay in the cache */
  uint32_t tape_words, slice_words;
  uint32_t bookmark, word_share; /* the first of its own, and how far one word moves them */
};

static void put_invented(xy_buffer *out, xy_text mask, xy_rng *rng) {
  static const char *const sounds[] = {"bdfgklmnprstv", "aeiou"};
  for (size_t i = 0; i < mask.length; i++) {
    const char *letters = mask.at[i] == '9' ? "0123456789" : sounds[i % 2];
    char drawn = letters[xy_random_below(rng, strlen(letters))];
    xy_put_byte(out, (char)(mask.at[i] == 'X'                        ? drawn - 'a' + 'A'
                            : mask.at[i] == 'x' || mask.at[i] == '9' ? drawn
                                                                     : mask.at[i]));
  }
}

void xy_entries_add_word(xy_entries *entries, xy_text word, double weight, xy_escaping escaping) {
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
    put_invented(&invented, rest, &rng);
    xy_entries_add(entries, xy_buffer_text(&invented), weight / count, escaping);
  }
  xy_release(invented.at);
}

xy_prose *xy_prose_new(xy_pool *pool, xy_escaping escaping, bool is_wide) {
  xy_prose *prose = XY_NEW(pool, xy_prose, 1);
  *prose = (xy_prose){.pool = pool,
                      .escaping = escaping,
                      .spaced = {.pool = pool},
                      .tape = {.pool = pool},
                      .slice_words = is_wide ? 1 : SLICE_WORDS};
  for (size_t i = 0; i < PLACE_COUNT; i++)
    prose->words[i].bytes.pool = pool;
  return prose;
}

void xy_prose_add(xy_prose *prose, xy_text tag, xy_text detail, double weight) {
  static const char *const places[] = {"first", "middle", "last"};
  for (size_t i = 0; i < PLACE_COUNT; i++)
    if (xy_text_equal(tag, xy_text_of(places[i])))
      xy_entries_add_word(&prose->words[i], detail, weight, prose->escaping);
  if (xy_text_equal(tag, XY_TEXT("length"))) {
    XY_PUSH(prose->pool, prose->lengths, (uint32_t)XY_MIN(strtoull(detail.at, NULL, 10), LONGEST));
    XY_PUSH(prose->pool, prose->length_weights, weight);
  }
}

static inline uint32_t length_on(uint32_t ticket) {
  return ticket & ((1U << LENGTH_BITS) - 1);
}

static inline const uint32_t *ticket_at(xy_indices tickets, uint32_t fraction) {
  return &tickets.at[(uint64_t)fraction * tickets.count >> 32];
}

static inline char *put_word(char *end, const char *spaced, xy_indices tickets, uint32_t bits) {
  enum { BLOCK = 16 };
  uint32_t ticket = *ticket_at(tickets, bits);
  uint32_t length = length_on(ticket);
  memcpy(end, spaced + (ticket >> LENGTH_BITS), BLOCK);
  if (XY_UNLIKELY(length > BLOCK))
    memcpy(end, spaced + (ticket >> LENGTH_BITS), length);
  return end + length;
}

static inline char *put_slice(char *end, const char *tape, const uint32_t *starts, uint32_t words) {
  uint32_t length = starts[words] - starts[0];
  const char *slice = tape + starts[0];
  memcpy(end, slice, SLICE_BYTES);
  if (XY_UNLIKELY(length > SLICE_BYTES))
    memcpy(end, slice, length);
  __builtin_prefetch(tape + starts[words] + SLICE_BYTES);
  __builtin_prefetch(starts + words + SLICE_WORDS);
  return end + length;
}

static inline uint32_t word_at(const xy_prose *prose, uint32_t fraction) {
  return (uint32_t)((uint64_t)fraction * prose->tape_words >> 32);
}

/* Returns the spare bookmark, and puts `fresh` in its place. */
static uint32_t jump(const xy_prose *prose, uint32_t *spare, uint32_t fresh) {
  uint32_t at = *spare ? *spare : (uint32_t)xy_mix(fresh, 0), word = word_at(prose, fresh);
  *spare = fresh;
  const uint32_t *mile = &prose->miles.at[word / MILE_WORDS];
  const char *near =
      prose->tape.at + mile[0] + (mile[1] - mile[0]) * (word % MILE_WORDS) / MILE_WORDS;
  __builtin_prefetch(near);
  __builtin_prefetch(near + 64);
  __builtin_prefetch(near + 128);
  __builtin_prefetch(prose->starts.at + word);
  __builtin_prefetch(prose->starts.at + word + 2 * SLICE_WORDS);
  return at;
}

static inline uint32_t next_slice(const xy_prose *prose, uint32_t *bookmarks, uint32_t words,
                                  uint64_t bits) {
  uint32_t at = (uint32_t)(bits >> 32);
  if (bookmarks) {
    uint32_t *own = bookmarks + prose->bookmark, *mark = &own[bits % 2];
    at = XY_UNLIKELY((*mark == 0) | (bits / 2 % JUMP_ODDS == 0)) ? jump(prose, &own[SPARE], at)
                                                                 : *mark;
    *mark = at + (words + 1) * prose->word_share;
  }
  return word_at(prose, at);
}

void xy_prose_put(const xy_prose *prose, xy_draw *draw) {
  xy_rng rng = draw->rng;
  uint32_t length = xy_alias_draw(prose->columns, prose->column_count, &rng);
  char *start = xy_buffer_room(draw->out, (length + (size_t)1) * prose->widest + SLICE_BYTES);
  const char *tape = prose->tape.at;
  const uint32_t *starts = prose->starts.at;
  uint32_t *bookmarks = draw->bookmarks, slice_words = prose->slice_words;
  uint64_t ends = xy_random(&rng);
  __builtin_prefetch(ticket_at(prose->tickets[LAST], (uint32_t)(ends >> 32)));
  char *end = put_word(start, prose->spaced.at, prose->tickets[FIRST], (uint32_t)ends);
  for (uint32_t done = 2; done < length; done += slice_words) {
    uint32_t words = XY_MIN(slice_words, length - done);
    end =
        put_slice(end, tape, starts + next_slice(prose, bookmarks, words, xy_random(&rng)), words);
  }
  if (length > 1)
    end = put_word(end, prose->spaced.at, prose->tickets[LAST], (uint32_t)(ends >> 32));
  draw->rng = rng;
  draw->out->length += (size_t)(end - start);
}

/* Tickets are spread along the running total of the weights, so rounding favours no word. */
static void print_tickets(xy_prose *prose, size_t place) {
  const xy_entries *words = &prose->words[place];
  xy_indices *tickets = &prose->tickets[place];
  double total = 0, due = 0.5;
  XY_EACH (weight, words->weights)
    total += *weight;
  double scale = XY_MIN(1, MOST_TICKETS / XY_MAX(total, 1));
  for (uint32_t i = 0; i < words->weights.count; i++) {
    xy_text word = {words->bytes.at + words->ends.at[i], words->ends.at[i + 1] - words->ends.at[i]};
    uint32_t length = (uint32_t)word.length + (place != FIRST);
    if (length >> LENGTH_BITS || prose->spaced.length >> (32 - LENGTH_BITS))
      continue;
    for (due += scale * words->weights.at[i]; tickets->count + 1 <= due;)
      XY_PUSH(prose->pool, *tickets, (uint32_t)prose->spaced.length << LENGTH_BITS | length);
    xy_put_bytes(&prose->spaced, " ", place != FIRST);
    xy_put(&prose->spaced, word);
    prose->widest = XY_MAX(prose->widest, length);
  }
  xy_buffer_room(&prose->spaced, 0);
  if (tickets->count == 0)
    XY_PUSH(prose->pool, *tickets, 0);
}

static void record_tape(xy_prose *prose) {
  xy_indices *tickets = &prose->tickets[MIDDLE];
  for (uint32_t once = tickets->count; tickets->count < LEAST_TAPE || tickets->count % once != 0;)
    XY_PUSH(prose->pool, *tickets, tickets->at[tickets->count - once]);
  xy_shuffle(&(xy_rng){tickets->count}, *tickets);
  prose->tape_words = tickets->count;
  for (uint32_t i = 0; i < 2 * SLICE_WORDS; i++)
    XY_PUSH(prose->pool, *tickets, tickets->at[i]);
  XY_EACH (ticket, *tickets) {
    uint32_t start = (uint32_t)prose->tape.length;
    xy_put_padded(&prose->tape, prose->spaced.at + (*ticket >> LENGTH_BITS), length_on(*ticket));
    *ticket = start;
  }
  for (uint32_t i = 0; i < prose->tape_words + MILE_WORDS; i += MILE_WORDS)
    XY_PUSH(prose->pool, prose->miles, tickets->at[XY_MIN(i, prose->tape_words)]);
  xy_buffer_room(&prose->tape, 4 * SLICE_BYTES);
  prose->bookmark =
      (uint32_t)(xy_mix(prose->tape.length, 0) % (XY_BOOKMARKS / MARKS_FOR_EACH) * MARKS_FOR_EACH);
  prose->word_share = UINT32_MAX / prose->tape_words;
  prose->starts = *tickets;
  *tickets = (xy_indices){0};
}

void xy_prose_finish(xy_prose *prose) {
  if (prose->columns)
    return;
  for (size_t i = 0; i < PLACE_COUNT; i++) {
    if (prose->words[i].weights.count == 0)
      xy_entries_add_word(&prose->words[i], XY_TEXT("~xxxxx"), 4, prose->escaping);
    print_tickets(prose, i);
  }
  record_tape(prose);
  if (prose->lengths.count == 0)
    xy_prose_add(prose, XY_TEXT("length"), XY_TEXT("5"), 1);
  prose->columns = XY_NEW(prose->pool, xy_alias, prose->lengths.count);
  prose->column_count =
      xy_alias_fill(prose->pool, prose->columns, prose->length_weights.at, prose->lengths.count);
  xy_alias_rename(prose->columns, prose->column_count, prose->lengths.at);
}
