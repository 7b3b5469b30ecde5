/* Value sets (value_set.h) whose draws look like real data: words for strings, small numbers and
 * recent dates. A guess is tested against the demand, and another set takes over if guesses keep
 * failing. The sets for plain strings and for binary data, which need no automaton, are here
 * too. */
#include "base/digits.h"
#include "base/limits.h"
#include "datatype/calendar.h"
#include "domain/value_set.h"
#include "domain/words.h"

enum { FIRST_YEAR = 2020, LAST_YEAR = 2025 };
enum { PROBES = 32, TRIES = 24, ROOM_FOR_WORDS = 48 };

typedef struct {
  xy_value_set set;
  xy_demand *demand;
  xy_value_set *fallback;
  xy_kind kind;
  uint64_t min, max; /* of length */
  unsigned most_words, places;
} guesser;

static guesser *new_guesser(xy_demand *demand, xy_value_set set) {
  guesser *s = XY_NEW(demand->pool, guesser, 1);
  *s = (guesser){set, demand, .kind = xy_demand_lead(demand)->kind,
                 .most_words = demand->is_item ? 1 : 3, .places = 2};
  xy_demand_lengths(demand, s->kind, &s->min, &s->max);
  XY_EACH (type, demand->types) {
    s->most_words = (*type)->syntax || (*type)->kind != XY_TEXTUAL ? 1 : s->most_words;
    s->places = (*type)->syntax ? 0 : (unsigned)XY_MIN(s->places, (*type)->fraction_digits);
  }
  return s;
}

/* Adds words to a text that is too short, and cuts one that is too long. */
static void fit_length(const guesser *s, size_t start, xy_rng *rng, xy_buffer *out) {
  while (out->length - start < s->min) {
    xy_put_byte(out, s->most_words > 1 ? ' ' : '-');
    xy_put_word(out, rng);
  }
  if (out->length - start <= s->max)
    return;
  size_t end = out->length = start + s->max;
  while (end > start && out->at[end] != ' ')
    end--;
  if (end > start && end - start >= s->min)
    out->length = end;
  else if (s->max > 0 && out->at[out->length - 1] == ' ')
    out->at[out->length - 1] = 's';
}

static const char *prefix_of(const guesser *s) {
  return s->kind != XY_URI ? ""
         : s->max >= 27    ? "https://example.org/"
         : s->max >= 12    ? "urn:x:"
                           : "";
}

static void put_words(xy_value_set *self, xy_rng *rng, xy_buffer *out) {
  const guesser *s = (guesser *)self;
  size_t start = out->length;
  if (s->kind == XY_URI)
    xy_put_string(out, prefix_of(s));
  xy_put_word(out, rng);
  for (uint64_t more = xy_random_below(rng, s->most_words); more > 0; more--) {
    xy_put_byte(out, ' ');
    xy_put_word(out, rng);
  }
  fit_length(s, start, rng, out);
}

static void put_nth_word(xy_value_set *self, uint64_t number, xy_buffer *out) {
  const guesser *s = (guesser *)self;
  size_t start = out->length;
  xy_put_string(out, prefix_of(s));
  xy_put_nth_word(out, number);
  while (out->length - start < s->min)
    xy_put_byte(out, '_');
}

xy_value_set *xy_value_set_of_words(xy_demand *demand) {
  guesser *s = new_guesser(demand, (xy_value_set){XY_INFINITE, put_nth_word, put_words});
  XY_EACH (type, demand->types)
    if ((*type)->syntax == XY_LANGUAGE_SYNTAX)
      return NULL;
  return s->max >= XY_MAX(s->min, ROOM_FOR_WORDS) && s->min <= XY_MAX_TEXT_BYTES ? &s->set : NULL;
}

/* The octets are those of `bits`, lowest first, and then zeros or random ones. */
static void put_octets(const guesser *s, uint64_t count, uint64_t bits, xy_rng *rng,
                       xy_buffer *out) {
  static const char base64[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  const char *digits = s->kind == XY_HEX ? "0123456789ABCDEF" : base64;
  unsigned width = s->kind == XY_HEX ? 4 : 6, held = 0, mask = (1U << width) - 1, pending = 0;
  for (uint64_t i = 0; i < count; i++, bits >>= 8) {
    pending = pending << 8 | (unsigned)((rng ? xy_random(rng) : bits) & 0xFF);
    for (held += 8; held >= width; held -= width)
      xy_put_byte(out, digits[pending >> (held - width) & mask]);
  }
  if (held > 0) {
    xy_put_byte(out, digits[pending << (width - held) & mask]);
    xy_put_bytes(out, "==", (width - held) / 2);
  }
}

static uint64_t strings_of_octets(uint64_t count) {
  return count < 8 ? (uint64_t)1 << 8 * count : XY_INFINITE;
}

static void put_nth_octets(xy_value_set *self, uint64_t number, xy_buffer *out) {
  uint64_t count = ((guesser *)self)->min;
  for (; number >= strings_of_octets(count); count++)
    number -= strings_of_octets(count);
  put_octets((guesser *)self, count, number, NULL, out);
}

static void put_any_octets(xy_value_set *self, xy_rng *rng, xy_buffer *out) {
  const guesser *s = (guesser *)self;
  uint64_t count = 4 + xy_random_below(rng, 13);
  put_octets(s, XY_MIN(XY_MAX(count, s->min), s->max), 0, rng, out);
}

xy_value_set *xy_value_set_of_octets(xy_demand *demand) {
  guesser *s = new_guesser(demand, (xy_value_set){0, put_nth_octets, put_any_octets});
  for (uint64_t count = s->min; count <= s->max && s->set.size != XY_INFINITE; count++)
    s->set.size = xy_value_set_size_of(xy_sum(s->set.size, strings_of_octets(count)));
  return s->min <= XY_MAX_TEXT_BYTES ? &s->set : NULL;
}

static void put_modest_number(const guesser *s, xy_rng *rng, xy_buffer *out) {
  static const unsigned tens[] = {1, 10, 100, 1000, 10000};
  xy_put_number(out, 1 + xy_random_below(rng, tens[1 + xy_random_below(rng, 4)] - 1), 0);
  unsigned places = s->places;
  uint64_t fraction = xy_random_below(rng, tens[places]);
  for (; places > 0 && fraction % 10 == 0; places--)
    fraction /= 10;
  if (places > 0) {
    xy_put_byte(out, '.');
    xy_put_number(out, fraction, places);
  }
}

static void put_recent_moment(const char *layout, xy_rng *rng, xy_buffer *out) {
  uint64_t unit = strchr(layout, 'h') ? XY_DAY_SECONDS : 1;
  uint64_t first = (uint64_t)xy_day_number(FIRST_YEAR, 1, 1) * unit;
  uint64_t end = (uint64_t)xy_day_number(LAST_YEAR + 1, 1, 1) * unit;
  xy_stencil stencil = xy_stencil_of(layout);
  uint64_t moment = first + xy_random_below(rng, end - first);
  xy_buffer_end_at(out, xy_write_moment(xy_buffer_room(out, 0), &stencil, moment));
}

static void put_guess(guesser *s, xy_rng *rng, xy_buffer *out) {
  static const char *const languages[] = {"en", "en-GB", "en-US", "de",   "fr",
                                          "es", "it",    "ja",    "pt-BR"};
  if (xy_demand_lead(s->demand)->syntax == XY_LANGUAGE_SYNTAX)
    xy_put_string(out, languages[xy_random_below(rng, XY_COUNT(languages))]);
  else if (xy_kind_is_literal(s->kind))
    put_words(&s->set, rng, out);
  else if (xy_kind_layout(s->kind))
    put_recent_moment(xy_kind_layout(s->kind), rng, out);
  else
    put_modest_number(s, rng, out);
}

static bool try_guess(guesser *s, xy_rng *rng, xy_buffer *out) {
  size_t start = out->length;
  put_guess(s, rng, out);
  bool fits = xy_demand_allows(s->demand, (xy_text){out->at + start, out->length - start}, NULL);
  out->length = fits ? out->length : start;
  return fits;
}

static void put_plausible(xy_value_set *self, xy_rng *rng, xy_buffer *out) {
  guesser *s = (guesser *)self;
  for (unsigned i = 0; i < TRIES; i++)
    if (try_guess(s, rng, out))
      return;
  s->fallback->put_random(s->fallback, rng, out);
}

xy_value_set *xy_value_set_plausible(xy_demand *demand, xy_value_set *set) {
  enum { FEW = 1000 };
  guesser *s = new_guesser(demand, (xy_value_set){set->size, NULL, put_plausible});
  s->fallback = set;
  /* A small set is drawn from directly, so that all its values can appear. */
  if (set->size <= FEW || s->min > XY_MAX_TEXT_BYTES ||
      !(xy_kind_is_literal(s->kind) || xy_kind_is_ordered(s->kind)) || s->kind == XY_DURATION)
    return set;
  xy_buffer probe = {.pool = demand->pool};
  xy_rng rng = {0};
  unsigned hits = 0;
  for (unsigned i = 0; i < PROBES; i++, probe.length = 0)
    hits += try_guess(s, &rng, &probe);
  xy_release(probe.at);
  bool is_apt = hits >= (xy_kind_is_literal(s->kind) ? PROBES / 4 : PROBES * 7 / 8);
  return is_apt ? xy_value_set_drawing(demand->pool, set, &(xy_value_set *){&s->set}, 1) : set;
}
