#include "compare/fragments.h"

#include "model/values/form.h"

enum { SHORTEST_WORD = 4, SHORTEST_IN_CAPITALS = 6, FEWEST_DIGITS = 6, TELLING_DIGITS = 9 };
enum { DATE_SIZE = 3, TIME_SIZE = 2 };

typedef struct {
  xy_pool *pool;
  xy_fragments *all;
  bool has_numbers;      /* the value so far */
  unsigned size, digits; /* of the word in hand; the second counts those of whole numbers */
} splitter;

static void add(splitter *s, xy_text text, unsigned size, bool is_telling) {
  XY_PUSH(s->pool, *s->all,
          (xy_fragment){text, s->all->count + 1, XY_MIN(size, XY_LARGEST_SIZE),
                        .is_telling = is_telling});
}

static void remove_at(xy_fragments *all, uint32_t place) {
  for (all->count--; place < all->count; place++) {
    all->at[place] = all->at[place + 1];
    all->at[place].end--;
  }
}

/* Ends the fragment at `place`. One within it that is all of it adds nothing. */
static void end(splitter *s, uint32_t place, unsigned size) {
  xy_fragment *own = &s->all->at[place];
  if (place + 1 < s->all->count && own[1].text.length == own->text.length) {
    own->is_telling |= own[1].is_telling;
    remove_at(s->all, place + 1);
  }
  own->end = s->all->count;
  own->size = XY_MIN(XY_MAX(size, 1), XY_LARGEST_SIZE);
}

static size_t run_of(xy_text text, bool (*test)(char c)) {
  size_t length = 0;
  while (length < text.length && test(text.at[length]))
    length++;
  return length;
}

static bool is_capital(char c) {
  return c >= 'A' && c <= 'Z';
}

static size_t take_word(splitter *s, xy_text rest) {
  xy_text word = {rest.at, run_of(rest, xy_is_word_byte)};
  bool is_abbreviation = run_of(word, is_capital) == word.length;
  if (word.length >= (is_abbreviation ? SHORTEST_IN_CAPITALS : SHORTEST_WORD))
    add(s, word, 1, true);
  s->size++;
  return word.length;
}

/* Zeros at either end are easily guessed. */
static size_t take_number(splitter *s, xy_text rest, bool is_fraction) {
  xy_text number = {rest.at, run_of(rest, xy_is_digit)}, core = number;
  while (core.length > 0 && core.at[core.length - 1] == '0')
    core.length--;
  while (!is_fraction && core.length > 0 && core.at[0] == '0')
    core = xy_text_after(core, 1);
  unsigned size = (unsigned)XY_MIN(core.length, XY_LARGEST_SIZE);
  bool is_whole =
      !is_fraction && !(number.length + 1 < rest.length && rest.at[number.length] == '.' &&
                        xy_is_digit(rest.at[number.length + 1]));
  if (is_whole && size >= FEWEST_DIGITS)
    add(s, number, size, size >= TELLING_DIGITS);
  s->size += size;
  s->digits += is_whole ? size : 0;
  return number.length;
}

static size_t take_part(splitter *s, xy_text word, xy_text rest) {
  uint64_t unused;
  size_t code = xy_code_length(rest);
  bool is_digit = xy_is_digit(rest.at[0]),
       starts = rest.at == word.at || !xy_is_alphanumeric(rest.at[-1]);
  s->has_numbers |= is_digit;
  const char *layout = is_digit && starts ? xy_layout_of(rest, false, &unused) : NULL;
  if (layout) {
    s->size += (strchr(layout, 'Y') ? DATE_SIZE : 0U) + (strchr(layout, 'h') ? TIME_SIZE : 0U);
    return strlen(layout);
  }
  if (code > 0) {
    add(s, (xy_text){rest.at, code}, XY_LARGEST_SIZE, true);
    s->size += XY_LARGEST_SIZE;
    return code;
  }
  if (is_digit)
    return take_number(s, rest,
                       rest.at - word.at > 1 && rest.at[-1] == '.' && xy_is_digit(rest.at[-2]));
  return xy_is_word_byte(rest.at[0]) ? take_word(s, rest) : 1;
}

/* A word is a fragment itself only if it has enough digits. */
static unsigned split_word(splitter *s, xy_text word) {
  uint32_t place = s->all->count;
  s->size = s->digits = 0;
  add(s, word, 0, false);
  for (xy_text rest = word; rest.length > 0;)
    rest = xy_text_after(rest, take_part(s, word, rest));
  s->all->at[place].is_telling = s->digits >= TELLING_DIGITS;
  end(s, place, s->size);
  if (s->digits < FEWEST_DIGITS && !s->all->at[place].is_telling)
    remove_at(s->all, place);
  return s->size;
}

/* Mere punctuation may be a password. */
static bool is_varied(xy_text text) {
  enum { LEAST_CHANGES = 5 };
  unsigned changes = 0;
  for (size_t i = 2; i < text.length; i++)
    changes += text.at[i] != text.at[i - 1] && text.at[i] != text.at[i - 2];
  return changes >= LEAST_CHANGES;
}

void xy_fragments_of(xy_text value, xy_pool *pool, xy_fragments *fragments) {
  splitter s = {pool, .all = fragments};
  fragments->count = 0;
  add(&s, value, 0, false);
  unsigned size = 0;
  for (xy_text word; xy_text_next_word(&value, &word);)
    size = XY_MIN(size, XY_LARGEST_SIZE) + split_word(&s, xy_without_outer_marks(word));
  end(&s, 0, size);
  fragments->at->is_phrase = size > 1 && !s.has_numbers;
  fragments->at->is_telling |= size == 0 && is_varied(fragments->at->text);
}
