#include "compare/leaks.h"

#include <math.h>

#include "domain/words.h"
#include "model/values/form.h"

enum { CHANGED_DIGITS = 12, LONGEST_CHANGED = 200, FREE_PHRASES = 2 };

typedef struct {
  uint32_t column, size, digit;
} group_key;

xy_leak_finder *xy_leak_finder_new(xy_pool *pool, xy_originals *originals, bool keeps_texts) {
  xy_leak_finder finder = {pool,
                           originals,
                           keeps_texts,
                           .hits = xy_table_in(pool),
                           xy_bag_in(pool),
                           .texts.pool = pool,
                           .changed.pool = pool};
  return xy_copy(pool, &finder, 1, sizeof finder);
}

static bool is_first_hit(xy_leak_finder *f, uint32_t original, uint32_t digit) {
  uint32_t key[] = {original, digit};
  bool is_new;
  xy_table_add(&f->hits, XY_KEY(key), &is_new);
  return is_new;
}

static bool is_everyday(xy_leak_finder *f, xy_text word) {
  uint64_t hash = xy_caseless_hash(word);
  f->changed.length = 0;
  for (size_t i = 0; i < word.length; i++)
    xy_put_byte(&f->changed, (char)(word.at[i] | 0x20));
  return xy_table_find(&f->originals->everyday, XY_KEY(hash)) != XY_NONE ||
         xy_is_filler_word(xy_buffer_text(&f->changed));
}

static bool is_certain(xy_leak_finder *f, const xy_fragment *own) {
  for (const xy_fragment *end = f->originals->fragments.at + own->end; own < end; own++)
    if (own->is_telling && xy_find_rare(f->originals, xy_caseless_hash(own->text)) != XY_NONE &&
        !is_everyday(f, own->text))
      return true;
  return false;
}

static bool has_only_everyday_words(xy_leak_finder *f, xy_text text) {
  for (xy_text word; xy_next_long_word(&text, &word);)
    if (!is_everyday(f, word))
      return false;
  return true;
}

static void add_match(xy_leak_finder *f, uint32_t original, const xy_fragment *own, bool is_sure) {
  bool is_phrase = own->is_phrase && !has_only_everyday_words(f, own->text);
  XY_PUSH(f->pool, f->matches,
          (xy_match){original,
                     is_sure     ? XY_SURE_LEAK
                     : is_phrase ? XY_COMMON_WORDS
                                 : XY_MAY_BE_CHANCE,
                     xy_arena_copy(&f->texts, f->keeps_texts ? own->text : XY_TEXT(""))});
}

static void find_ideographic_names(xy_leak_finder *f, xy_text text) {
  for (; text.length > 0; xy_text_next_char(&text)) {
    for (unsigned count = 3; text.at[0] & 0x80 && count <= XY_LONGEST_IDEOGRAPHIC_NAME; count++) {
      xy_fragment own = {.text = xy_ideographs_at(text, count)};
      uint32_t number =
          own.text.length > 0 ? xy_find_rare(f->originals, xy_caseless_hash(own.text)) : XY_NONE;
      if (number != XY_NONE && is_first_hit(f, number, 0))
        add_match(f, number, &own, true);
    }
  }
}

/* Each digit goes one up, or from 9 one down. */
static void count_near_misses(xy_leak_finder *f, xy_text text) {
  f->changed.length = 0;
  xy_put(&f->changed, text);
  for (uint32_t at = (uint32_t)text.length, digit = 0; at-- > 0 && digit < CHANGED_DIGITS;) {
    if (!xy_is_digit(text.at[at]))
      continue;
    f->changed.at[at] = (char)(text.at[at] == '9' ? '8' : text.at[at] + 1);
    uint32_t number = xy_find_rare(f->originals, xy_caseless_hash(xy_buffer_text(&f->changed)));
    f->changed.at[at] = text.at[at];
    digit++;
    if (number == XY_NONE || !is_first_hit(f, number, digit))
      continue;
    group_key key = {f->originals->all.at[number].column, f->originals->all.at[number].size, digit};
    xy_bag_add(&f->near_misses, XY_KEY(key), 1);
  }
}

/* What lies within a match is not counted again. */
void xy_leak_finder_take(xy_leak_finder *f, xy_text value) {
  xy_fragments *all = &f->originals->fragments;
  xy_originals_split(f->originals, value);
  for (uint32_t i = 0; i < all->count;) {
    const xy_fragment *own = &all->at[i];
    uint32_t number = xy_find_rare(f->originals, xy_caseless_hash(own->text));
    f->guesses[own->size]++;
    if (own->size > 1 && !own->is_telling && own->text.length <= LONGEST_CHANGED)
      count_near_misses(f, own->text);
    if (number != XY_NONE && is_first_hit(f, number, 0))
      add_match(f, number, own, is_certain(f, own));
    if (number == XY_NONE && own->end == i + 1)
      find_ideographic_names(f, own->text);
    i = number == XY_NONE ? i + 1 : own->end;
  }
}

/* The count that one from Poisson's distribution seldom passes. */
static double seldom_passed(double mean) {
  enum { NEARLY_NORMAL = 50 };
  if (mean > NEARLY_NORMAL)
    return mean + 2 * sqrt(mean);
  double term = exp(-mean), below = term;
  unsigned count = 0;
  while (below < 0.95)
    below += term *= mean / ++count;
  return count;
}

static double allowance(const xy_leak_finder *f, group_key key, uint64_t rare) {
  double blind = key.size <= 1 ? 1 : -expm1(-(double)f->guesses[key.size] / pow(10, key.size - 1));
  double near = 0;
  for (key.digit = 1; key.digit <= CHANGED_DIGITS; key.digit++)
    near = fmax(near, (double)xy_bag_count(&f->near_misses, XY_KEY(key)));
  return seldom_passed((double)rare * blind) + 1.5 * near + 3 * sqrt(near);
}

/* Matches of other kinds than chance's have a group for their column alone. */
static group_key group_of(const xy_leak_finder *f, const xy_match *match) {
  const xy_original *own = &f->originals->all.at[match->original];
  return (group_key){own->column, match->kind == XY_MAY_BE_CHANCE ? own->size : 0,
                     match->kind == XY_MAY_BE_CHANCE ? 0 : match->kind};
}

xy_leaks xy_leaks_by_column(const xy_leak_finder *f, xy_pool *pool) {
  xy_leaks leaks = {0};
  xy_bag rare = xy_bag_in(pool), matched = rare, seen = rare;
  XY_EACH (own, f->originals->all) {
    group_key key = {own->column, .size = own->size};
    if (own->column == XY_NONE || !xy_is_rare(own))
      continue;
    XY_COVER(pool, leaks, own->column);
    leaks.at[own->column].rare += own->is_value;
    xy_bag_add(&rare, XY_KEY(key), 1);
  }
  XY_EACH (match, f->matches) {
    group_key key = group_of(f, match);
    xy_bag_add(&matched, XY_KEY(key), 1);
  }
  XY_EACH (match, f->matches) {
    group_key key = group_of(f, match);
    if (key.column >= leaks.count)
      continue;
    xy_column_leaks *column = &leaks.at[key.column];
    double allowed = match->kind == XY_SURE_LEAK ? 0
                     : match->kind == XY_COMMON_WORDS
                         ? FREE_PHRASES
                         : allowance(f, key, xy_bag_count(&rare, XY_KEY(key)));
    bool is_value = f->originals->all.at[match->original].is_value;
    bool is_suspect = (double)xy_bag_count(&matched, XY_KEY(key)) > allowed;
    xy_bag_add(&seen, XY_KEY(key), 1);
    column->values += is_value;
    column->fragments += !is_value && is_suspect;
    column->leaks += (double)xy_bag_count(&seen, XY_KEY(key)) > allowed;
    if (is_suspect)
      XY_PUSH(pool, column->suspects, (uint32_t)(match - f->matches.at));
  }
  return leaks;
}
