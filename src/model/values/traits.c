#include "model/values/traits.h"

#include <inttypes.h>
#include <stdio.h>

#include "base/digits.h"
#include "model/values/form.h"
#include "model/values/ranges.h"

enum { LONGEST_WORD = 200, IDENTIFYING_DIGITS = 6, LONGEST_RUN = 3 };

/* A word or a number in one slot of a form, or a word in one place of prose. */
typedef struct {
  uint32_t slot; /* of a number, among the deriver's; XY_NONE for a word */
  bool is_exact; /* the traits may have it as it is */
  uint64_t number;
} piece;

typedef struct {
  xy_pool *pool;
  xy_bag *traits;
  const xy_secrecy *secrecy;
  bool is_open;       /* nothing is to be hidden */
  xy_held_bag forms;  /* as traits */
  xy_held_bag pieces; /* a word as its trait, or a slot and a number */
  XY_VECTOR(piece) facts;
  xy_table slots; /* of numbers, as "SLOT FORM" */
  XY_VECTOR(xy_slot_numbers) numbers;
  xy_indices spellings; /* the pieces of each value that is made of nothing else, and XY_NONE */
  xy_buffer plain, form, key;

  /* Of the value in hand. */
  uint64_t count;
  xy_indices subjects;
} deriver;

static uint32_t add_piece(deriver *d, xy_text key, piece facts) {
  uint32_t number = xy_held_bag_add(&d->pieces, key, d->count, d->subjects);
  if (number == d->facts.count)
    XY_PUSH(d->pool, d->facts, facts);
  return number;
}

/* A word that `is_syntax` is no secret. */
static uint32_t add_word(deriver *d, const char *head, xy_text word, xy_text tail, bool is_syntax) {
  d->key.length = 0;
  xy_put_string(&d->key, head);
  xy_put_string(&d->key, " =");
  xy_put(&d->key, xy_text_head(word, LONGEST_WORD));
  xy_put_byte(&d->key, ' ');
  xy_put(&d->key, tail);
  d->key.length -= tail.length == 0;
  if (!d->is_open && !is_syntax)
    return add_piece(d, xy_buffer_text(&d->key),
                     (piece){XY_NONE, .is_exact = !xy_is_secret(d->secrecy, word)});
  xy_bag_add(d->traits, xy_buffer_text(&d->key), d->count);
  return XY_NONE;
}

/* Words are drawn one by one, so a bracket or quote whose mate is in another would stay open. */
static xy_text without_strays(xy_text word) {
  static const char *const pairs[] = {"()", "[]", "\"\""};
  for (size_t i = 0; i < XY_COUNT(pairs) && word.length > 1; i++) {
    size_t rest = word.length - 1;
    if (word.at[0] == pairs[i][0] && !memchr(word.at + 1, pairs[i][1], rest))
      word = (xy_text){word.at + 1, rest};
    else if (word.at[rest] == pairs[i][1] && !memchr(word.at, pairs[i][0], rest))
      word.length = rest;
  }
  return word;
}

static void add_prose(deriver *d, xy_text text) {
  uint64_t length = 0;
  for (xy_text word; xy_text_next_word(&text, &word); length++)
    add_word(d,
             length == 0       ? "first"
             : text.length > 0 ? "middle"
                               : "last",
             without_strays(word), XY_TEXT(""), false);
  d->key.length = 0;
  xy_put_string(&d->key, "length ");
  xy_put_number(&d->key, length, 0);
  xy_bag_add(d->traits, xy_buffer_text(&d->key), d->count);
}

static uint32_t add_number(deriver *d, uint32_t slot, const xy_part *part, bool is_identifier) {
  d->key.length = 0;
  xy_put_number(&d->key, slot, 0);
  xy_put_byte(&d->key, ' ');
  xy_put(&d->key, xy_buffer_text(&d->form));
  uint32_t number = xy_table_add(&d->slots, xy_buffer_text(&d->key), NULL);
  XY_COVER(d->pool, d->numbers, number);
  xy_slot_numbers *own = &d->numbers.at[number];
  own->is_moment = part->kind == XY_MOMENT;
  own->is_identifier = is_identifier && !own->is_moment;
  own->ceiling = own->is_moment ? INT64_MAX : 0;
  for (unsigned i = 0; i < part->whole + part->decimals; i++)
    own->ceiling = 10 * own->ceiling + 9;
  uint64_t key[] = {0, number, part->number}; /* no word's begins with zeros */
  return add_piece(d, XY_KEY(key), (piece){number, !own->is_identifier, part->number});
}

/* A telephone number is one, however it is parted. */
static bool is_identifier(const deriver *d, const xy_parts *slots) {
  unsigned digits = 0;
  XY_EACH (part, *slots)
    digits += part->decimals == 0 ? part->whole : 0;
  return d->secrecy->subjects > 1 && digits >= IDENTIFYING_DIGITS;
}

/* As in 1.5E3, and the Z after a time. */
static bool is_syntax(const xy_parts *slots, uint32_t slot) {
  xy_text word = slots->at[slot].text;
  return slot > 0 && word.length == 1 && xy_is_digit(word.at[-1]) && strchr("EeZ", word.at[0]);
}

static void add_parts(deriver *d, const xy_parts *slots, bool is_secret) {
  bool identifies = is_identifier(d, slots);
  for (uint32_t slot = 0; slot < slots->count; slot++) {
    const xy_part *part = &slots->at[slot];
    char head[32];
    uint32_t added = XY_NONE;
    if (part->kind == XY_PROSE) {
      add_prose(d, part->text);
    } else if (part->kind == XY_WORD) {
      snprintf(head, sizeof head, "word %u", slot);
      added = add_word(d, head, part->text, xy_buffer_text(&d->form), is_syntax(slots, slot));
    } else if (!is_secret) {
      added = add_number(d, slot, part, identifies);
    }
    if (added != XY_NONE && d->secrecy->subjects > 1)
      XY_PUSH(d->pool, d->spellings, added);
  }
  if (d->secrecy->subjects > 1)
    XY_PUSH(d->pool, d->spellings, XY_NONE);
}

static bool is_mark(char c) {
  return c > ' ' && !xy_is_alphanumeric(c);
}

/* A form keeps its punctuation, and a long run of that may be a password. */
static xy_text without_long_runs(deriver *d, xy_text value) {
  d->plain.length = 0;
  xy_put(&d->plain, value);
  for (size_t end = 0, start = 0; end <= value.length; end++) {
    if (end < value.length && is_mark(value.at[end]))
      continue;
    if (end - start > LONGEST_RUN)
      memset(d->plain.at + start, '*', end - start);
    start = end + 1;
  }
  return xy_buffer_text(&d->plain);
}

static bool has_only_marks(xy_text value) {
  for (size_t i = 0; i < value.length; i++)
    if (!is_mark(value.at[i]) && !xy_is_space(value.at[i]))
      return false;
  return xy_text_trim(value).length > 0;
}

/* The form of mere punctuation is the value itself, and that of a lone number tells how large it
 * is. So those two wait until their subjects are counted. */
static void add_value(deriver *d, xy_text value, bool is_day_first, xy_parts *slots) {
  bool is_secret = xy_is_secret(d->secrecy, value), is_all_marks = has_only_marks(value);
  xy_form_of(d->is_open ? value : without_long_runs(d, value), is_day_first, &d->form, slots);
  d->key.length = 0;
  xy_put_string(&d->key, "form ");
  xy_put(&d->key, xy_buffer_text(&d->form));
  bool is_number = slots->count == 1 && slots->at->kind == XY_NUMBER;
  if (d->secrecy->subjects > 1 && (is_all_marks || is_number))
    xy_held_bag_add(&d->forms, xy_buffer_text(&d->key), d->count, d->subjects);
  else if (!(is_secret && is_all_marks))
    xy_bag_add(d->traits, xy_buffer_text(&d->key), d->count);
  add_parts(d, slots, is_secret);
}

/* Five people may be called Ann and five Lee, and only one Ann Lee. So of a value that could be put
 * together again from exact pieces, the rarest piece is hidden. */
static void break_spellings(deriver *d) {
  const uint64_t *counts = d->pieces.bag.counts.at;
  uint32_t rarest = XY_NONE;
  bool is_exact = true;
  XY_EACH (own, d->spellings) {
    if (*own != XY_NONE) {
      is_exact &= d->facts.at[*own].is_exact;
      rarest = rarest == XY_NONE || counts[*own] <= counts[rarest] ? *own : rarest;
      continue;
    }
    if (is_exact && rarest != XY_NONE)
      d->facts.at[rarest].is_exact = false;
    rarest = XY_NONE;
    is_exact = true;
  }
}

static xy_text masked(deriver *d, xy_text trait) {
  const char *word = strchr(trait.at, '=') + 1, *tail = word + strcspn(word, " ");
  d->key.length = 0;
  xy_put_bytes(&d->key, trait.at, (size_t)(word - 1 - trait.at));
  xy_put_byte(&d->key, '~');
  xy_put_masked(&d->key, (xy_text){word, (size_t)(tail - word)});
  xy_put_string(&d->key, tail);
  return xy_buffer_text(&d->key);
}

static void add_range(deriver *d, uint32_t slot, xy_number_range range) {
  const char *key = xy_table_key(&d->slots, slot).at, *form = strchr(key, ' ');
  d->key.length = 0;
  xy_put_format(&d->key, "range %.*s %" PRIu64 " %" PRIu64 " %" PRIu64 "%s", (int)(form - key), key,
                range.low, range.high, range.step, form);
  xy_bag_add(d->traits, xy_buffer_text(&d->key), range.count);
}

/* A frequent number gets a range of its own. */
static void add_pieces(deriver *d) {
  for (uint32_t i = 0; i < d->facts.count; i++) {
    piece own = d->facts.at[i];
    uint64_t count = d->pieces.bag.counts.at[i];
    xy_text key = xy_bag_key(&d->pieces.bag, i);
    if (own.slot == XY_NONE)
      xy_bag_add(d->traits, own.is_exact ? key : masked(d, key), count);
    else if (own.is_exact && count > 1)
      add_range(d, own.slot, (xy_number_range){own.number, own.number, 1, count});
    else
      XY_PUSH(d->pool, d->numbers.at[own.slot].points,
              (xy_point){own.number, count, xy_holders_of(&d->pieces.holders, i)});
  }
  for (uint32_t slot = 0; slot < d->numbers.count; slot++) {
    xy_number_ranges ranges = xy_ranges_of(d->pool, &d->numbers.at[slot], d->secrecy);
    XY_EACH (range, ranges)
      add_range(d, slot, *range);
  }
}

void xy_traits_add(xy_bag *traits, const xy_held_bag *values, const xy_secrecy *secrecy) {
  xy_pool *pool = xy_pool_new(traits->keys.keys.pool);
  deriver d = {pool,
               traits,
               secrecy,
               !xy_hides_rare(secrecy) && !secrecy->is_redacted && !secrecy->secrets,
               xy_held_bag_in(pool, secrecy->subjects),
               xy_held_bag_in(pool, secrecy->subjects),
               .slots = xy_table_in(pool),
               .plain = {.pool = pool},
               .form = {.pool = pool},
               .key = {.pool = pool}};
  bool is_day_first = false;
  for (uint32_t i = 0; i < xy_bag_size(&values->bag); i++)
    is_day_first |= xy_has_day_first(xy_bag_key(&values->bag, i));
  xy_parts slots = {0};
  for (uint32_t i = 0; i < xy_bag_size(&values->bag); i++) {
    d.count = values->bag.counts.at[i];
    d.subjects = xy_holders_of(&values->holders, i);
    add_value(&d, xy_bag_key(&values->bag, i), is_day_first, &slots);
  }
  for (uint32_t i = 0; i < xy_bag_size(&d.forms.bag); i++)
    if (xy_has_enough_holders(&d.forms.holders, i))
      xy_bag_add(traits, xy_bag_key(&d.forms.bag, i), d.forms.bag.counts.at[i]);
  for (uint32_t i = 0; i < d.facts.count; i++)
    d.facts.at[i].is_exact &= xy_is_common(secrecy, &d.pieces, i);
  break_spellings(&d);
  add_pieces(&d);
  xy_pool_free(pool);
}

bool xy_is_categorical(const xy_bag *values) {
  uint64_t total = 0, singles = 0;
  XY_EACH (count, values->counts) {
    total += *count;
    singles += *count == 1;
  }
  return 50 * singles <= total && xy_bag_size(values) <= 256;
}

static bool is_phrase(xy_text value) {
  enum { LEAST_WORDS = 3 };
  unsigned words = 0;
  for (xy_text word; words < LEAST_WORDS && xy_text_next_word(&value, &word);)
    words += !xy_is_digit(word.at[word.length / 2]);
  return words == LEAST_WORDS;
}

/* Words shuffled from a handful of phrases would only be those phrases garbled. */
bool xy_is_kept_whole(const xy_bag *values, uint32_t number) {
  enum { HANDFUL = 50 };
  return values->counts.at[number] > 1 ||
         (xy_bag_size(values) < HANDFUL && is_phrase(xy_bag_key(values, number)));
}
