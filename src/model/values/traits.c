#include "model/values/traits.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/digits.h"
#include "model/values/form.h"

enum { MOST_RANGES = 48, LONGEST_WORD = 200 };

typedef struct {
  uint64_t number, count;
} point;

typedef struct {
  XY_VECTOR(point) points;
  xy_part_kind kind;
  uint64_t ceiling; /* the largest number that the slot can spell */
} series;

typedef struct {
  xy_pool *pool;
  xy_bag *traits;
  uint64_t support;
  xy_bag words;   /* traits that hold a word, before any is masked */
  xy_table slots; /* of numbers, as "SLOT FORM" */
  XY_VECTOR(series) series;
  xy_buffer form, key;
} deriver;

static void add_word(deriver *d, const char *head, xy_text word, xy_text tail, uint64_t count) {
  d->key.length = 0;
  xy_put_string(&d->key, head);
  xy_put_string(&d->key, " =");
  xy_put(&d->key, xy_text_head(word, LONGEST_WORD));
  xy_put_byte(&d->key, ' ');
  xy_put(&d->key, tail);
  d->key.length -= tail.length == 0;
  xy_bag_add(d->support > 1 ? &d->words : d->traits, xy_buffer_text(&d->key), count);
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

static void add_prose(deriver *d, xy_text text, uint64_t count) {
  uint64_t length = 0;
  for (xy_text word; xy_text_next_word(&text, &word); length++)
    add_word(d,
             length == 0       ? "first"
             : text.length > 0 ? "middle"
                               : "last",
             without_strays(word), XY_TEXT(""), count);
  d->key.length = 0;
  xy_put_string(&d->key, "length ");
  xy_put_number(&d->key, length, 0);
  xy_bag_add(d->traits, xy_buffer_text(&d->key), count);
}

static void add_number(deriver *d, uint32_t slot, const xy_part *part, uint64_t count) {
  d->key.length = 0;
  xy_put_number(&d->key, slot, 0);
  xy_put_byte(&d->key, ' ');
  xy_put(&d->key, xy_buffer_text(&d->form));
  uint32_t number = xy_table_add(&d->slots, xy_buffer_text(&d->key), NULL);
  XY_COVER(d->pool, d->series, number);
  series *s = &d->series.at[number];
  s->kind = part->kind;
  s->ceiling = part->kind == XY_NUMBER ? 0 : INT64_MAX;
  for (unsigned i = 0; i < part->whole + part->decimals; i++)
    s->ceiling = 10 * s->ceiling + 9;
  XY_PUSH(d->pool, s->points, (point){part->number, count});
}

static void add_value(deriver *d, xy_text value, uint64_t count, bool is_day_first,
                      xy_parts *slots) {
  xy_form_of(value, is_day_first, &d->form, slots);
  d->key.length = 0;
  xy_put_string(&d->key, "form ");
  xy_put(&d->key, xy_buffer_text(&d->form));
  xy_bag_add(d->traits, xy_buffer_text(&d->key), count);
  for (uint32_t slot = 0; slot < slots->count; slot++) {
    const xy_part *part = &slots->at[slot];
    if (part->kind == XY_PROSE) {
      add_prose(d, part->text, count);
    } else if (part->kind == XY_WORD) {
      char head[32];
      snprintf(head, sizeof head, "word %u", slot);
      add_word(d, head, part->text, xy_buffer_text(&d->form), count);
    } else {
      add_number(d, slot, part, count);
    }
  }
}

static void add_words(deriver *d) {
  for (uint32_t i = 0; i < xy_bag_size(&d->words); i++) {
    xy_text trait = xy_bag_key(&d->words, i);
    if (d->words.counts.at[i] < d->support) {
      const char *word = strchr(trait.at, '=') + 1, *tail = word + strcspn(word, " ");
      d->key.length = 0;
      xy_put_bytes(&d->key, trait.at, (size_t)(word - 1 - trait.at));
      xy_put_byte(&d->key, '~');
      xy_put_masked(&d->key, (xy_text){word, (size_t)(tail - word)});
      xy_put_string(&d->key, tail);
      trait = xy_buffer_text(&d->key);
    }
    xy_bag_add(d->traits, trait, d->words.counts.at[i]);
  }
}

static int compare_points(const void *a, const void *b) {
  uint64_t left = ((const point *)a)->number, right = ((const point *)b)->number;
  return (left > right) - (left < right);
}

static void add_range(deriver *d, uint32_t slot, uint64_t low, uint64_t high, uint64_t step,
                      uint64_t count) {
  const char *key = xy_table_key(&d->slots, slot).at, *form = strchr(key, ' ');
  d->key.length = 0;
  xy_put_format(&d->key, "range %.*s %" PRIu64 " %" PRIu64 " %" PRIu64 "%s", (int)(form - key), key,
                low, high, step, form);
  xy_bag_add(d->traits, xy_buffer_text(&d->key), count);
}

/* Gives each frequent number a range of its own, and leaves the rest, in order and each once. */
static uint64_t take_frequent(deriver *d, uint32_t slot) {
  series *s = &d->series.at[slot];
  qsort(s->points.at, s->points.count, sizeof(point), compare_points);
  uint32_t kept = 0;
  uint64_t total = 0;
  for (uint32_t i = 0; i < s->points.count;) {
    point run = {s->points.at[i].number, 0};
    for (; i < s->points.count && s->points.at[i].number == run.number; i++)
      run.count += s->points.at[i].count;
    if (run.count >= XY_MAX(d->support, 2)) {
      add_range(d, slot, run.number, run.number, 1, run.count);
    } else {
      s->points.at[kept++] = run;
      total += run.count;
    }
  }
  s->points.count = kept;
  return total;
}

static bool is_point(const series *s, uint64_t number) {
  return bsearch(&(point){number, 0}, s->points.at, s->points.count, sizeof(point), compare_points);
}

/* Hides the corpus's own numbers: widens a range to ends that are round at its own scale, and
 * that the corpus does not hold. A range with too few numbers (`is_thin`) reveals only their
 * first digit, or for dates about their decade. */
static void blur(const series *s, bool is_thin, uint64_t *low, uint64_t *high) {
  uint64_t unit = 10, scale = !is_thin ? *high - *low : s->kind == XY_NUMBER ? *high : *high / 200;
  while (unit <= scale / 10)
    unit *= 10;
  uint64_t floor = s->kind == XY_NUMBER && *low > s->ceiling / 10 ? s->ceiling / 10 + 1 : 0;
  *low = XY_MAX(*low / unit * unit, floor);
  *high = XY_MIN(*high / unit * unit + unit - 1, s->ceiling);
  while (*low < *high && is_point(s, *low))
    ++*low;
  while (*low < *high && is_point(s, *high))
    --*high;
}

/* Cuts a slot's numbers into ranges of about equal count, so that they follow the distribution. */
static void add_ranges(deriver *d, uint32_t slot) {
  uint64_t left = take_frequent(d, slot);
  const series *s = &d->series.at[slot];
  uint64_t step = d->support == 1 && s->points.count >= 2 ? 1000000 : 1;
  XY_EACH (p, s->points)
    while (step > 1 && p->number % step != 0)
      step /= 10;
  uint64_t share = XY_MAX(XY_MAX(left / MOST_RANGES, 4), d->support);
  for (uint32_t i = 0; i < s->points.count;) {
    uint64_t low = s->points.at[i].number, count = 0;
    for (; i < s->points.count && (count < share || left < share); i++) {
      count += s->points.at[i].count;
      left -= s->points.at[i].count;
    }
    uint64_t high = i < s->points.count ? s->points.at[i].number - step : XY_LAST(s->points).number;
    if (d->support > 1)
      blur(s, count < share, &low, &high);
    if (d->support == 1 || !is_point(s, low))
      add_range(d, slot, low, high, step, count);
  }
}

void xy_traits_add(xy_bag *traits, const xy_bag *values, uint64_t support) {
  xy_pool *pool = xy_pool_new(traits->keys.keys.pool);
  deriver d = {pool,
               traits,
               support,
               xy_bag_in(pool),
               xy_table_in(pool),
               .form = {.pool = pool},
               .key = {.pool = pool}};
  bool is_day_first = false;
  for (uint32_t i = 0; i < xy_bag_size(values); i++)
    is_day_first |= xy_has_day_first(xy_bag_key(values, i));
  xy_parts slots = {0};
  for (uint32_t i = 0; i < xy_bag_size(values); i++)
    add_value(&d, xy_bag_key(values, i), values->counts.at[i], is_day_first, &slots);
  add_words(&d);
  for (uint32_t slot = 0; slot < d.series.count; slot++)
    add_ranges(&d, slot);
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
