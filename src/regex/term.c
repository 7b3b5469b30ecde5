#include "regex/term.h"

#include "base/limits.h"
#include "base/random.h"

/* A term is stored as a key of 32-bit words: its operator, and then its operands. OR has two or
 * more operands, sorted. */
enum { CONSTANT, CHARS, THEN, OR, AND, NOT, REPEAT };

typedef struct {
  xy_wide openers; /* a bit for each ASCII character that a match might start with */
  bool is_final;
} traits;

struct xy_terms {
  xy_pool *pool;
  xy_table keys, charsets, steps;
  XY_VECTOR(traits) traits;
  xy_indices results; /* cached derivatives, one for each (term, character) in `steps` */
  xy_indices stack, choices;
  uint64_t work;
};

static const xy_wide all_openers = ~(xy_wide)0;

static uint32_t word(const xy_terms *t, xy_term term, uint32_t index) {
  return ((const uint32_t *)xy_table_key(&t->keys, term).at)[index];
}

static uint32_t word_count(const xy_terms *t, xy_term term) {
  return (uint32_t)(xy_table_key(&t->keys, term).length / sizeof(uint32_t));
}

static xy_charset charset_at(const xy_terms *t, uint32_t number) {
  xy_text key = xy_table_key(&t->charsets, number);
  return (xy_charset){(xy_range *)key.at, (uint32_t)(key.length / sizeof(xy_range)), 0};
}

static xy_term intern(xy_terms *t, xy_text key, xy_wide openers, bool is_final) {
  bool is_new;
  xy_term term = xy_table_add(&t->keys, key, &is_new);
  if (is_new)
    XY_PUSH(t->pool, t->traits, (traits){openers, is_final});
  return term;
}

xy_terms *xy_terms_new(xy_pool *pool) {
  xy_terms *t = XY_NEW(pool, xy_terms, 1);
  t->pool = pool;
  t->keys = t->charsets = t->steps = xy_table_in(pool);
  for (xy_term term = XY_NOTHING; term <= XY_ANYTHING; term++) {
    uint32_t key[] = {CONSTANT, term};
    intern(t, XY_KEY(key), term == XY_ANYTHING ? all_openers : 0, term != XY_NOTHING);
  }
  return t;
}

bool xy_terms_are_full(const xy_terms *t) {
  return t->work > XY_MAX_PATTERN_WORK ||
         xy_table_count(&t->keys) + t->results.count > XY_MAX_PATTERN_TERMS;
}

bool xy_term_is_final(const xy_terms *t, xy_term term) {
  return t->traits.at[term].is_final;
}

xy_term xy_term_chars(xy_terms *t, xy_charset chars) {
  if (chars.count == 0)
    return XY_NOTHING;
  xy_wide openers = 0;
  for (const xy_range *r = chars.at; r < chars.at + chars.count && r->low < 128; r++)
    openers |= all_openers << r->low & all_openers >> (127 - XY_MIN(r->high, 127));
  uint32_t key[] = {CHARS, xy_table_add(&t->charsets, XY_KEY_OF(chars), NULL)};
  return intern(t, XY_KEY(key), openers, false);
}

xy_term xy_term_between(xy_terms *t, uint32_t low, uint32_t high) {
  return xy_term_chars(t, (xy_charset){&(xy_range){low, high}, low <= high, 0});
}

xy_term xy_term_text(xy_terms *t, xy_text text) {
  uint32_t base = t->stack.count;
  while (text.length > 0)
    XY_PUSH(t->pool, t->stack, xy_text_next_char(&text));
  xy_term term = XY_EPSILON;
  for (; t->stack.count > base; t->stack.count--)
    term = xy_term_then(t, xy_term_between(t, XY_LAST(t->stack), XY_LAST(t->stack)), term);
  return term;
}

xy_term xy_term_then(xy_terms *t, xy_term a, xy_term b) {
  if (a == XY_NOTHING || b == XY_EPSILON)
    return a;
  if (b == XY_NOTHING || a == XY_EPSILON)
    return b;
  traits first = t->traits.at[a], second = t->traits.at[b];
  uint32_t key[] = {THEN, a, b};
  return intern(t, XY_KEY(key), first.openers | (first.is_final ? second.openers : 0),
                first.is_final && second.is_final);
}

xy_term xy_term_any_of(xy_terms *t, const xy_indices *choices) {
  xy_indices *key = &t->choices;
  key->count = 0;
  XY_PUSH(t->pool, *key, XY_NOTHING); /* it sorts first, and keeps a place for the operator */
  traits all = {0};
  XY_EACH (choice, *choices) {
    if (*choice == XY_ANYTHING)
      return XY_ANYTHING;
    all.openers |= t->traits.at[*choice].openers;
    all.is_final |= t->traits.at[*choice].is_final;
    if (word(t, *choice, 0) != OR)
      XY_PUSH(t->pool, *key, *choice);
    else
      for (uint32_t i = 1; i < word_count(t, *choice); i++)
        XY_PUSH(t->pool, *key, word(t, *choice, i));
  }
  t->work += key->count;
  xy_indices_normalize(key);
  if (key->count <= 2)
    return XY_LAST(*key);
  key->at[0] = OR;
  return intern(t, XY_KEY_OF(*key), all.openers, all.is_final);
}

xy_term xy_term_or(xy_terms *t, xy_term a, xy_term b) {
  return xy_term_any_of(t, &(xy_indices){(uint32_t[]){a, b}, 2, 2});
}

xy_term xy_term_and(xy_terms *t, xy_term a, xy_term b) {
  uint32_t key[] = {AND, XY_MIN(a, b), XY_MAX(a, b)};
  traits first = t->traits.at[a], second = t->traits.at[b];
  if (key[1] <= XY_EPSILON)
    return first.is_final && second.is_final ? XY_EPSILON : XY_NOTHING;
  if (key[1] == XY_ANYTHING || a == b)
    return key[2];
  return intern(t, XY_KEY(key), first.openers & second.openers, first.is_final && second.is_final);
}

xy_term xy_term_not(xy_terms *t, xy_term a) {
  if (a == XY_NOTHING || a == XY_ANYTHING)
    return a == XY_NOTHING ? XY_ANYTHING : XY_NOTHING;
  uint32_t key[] = {NOT, a};
  return intern(t, XY_KEY(key), all_openers, !xy_term_is_final(t, a));
}

xy_term xy_term_repeat(xy_terms *t, xy_term a, uint64_t min, uint64_t max) {
  if (min > max)
    return XY_NOTHING;
  if (min == 1 && max == 1)
    return a;
  if (xy_term_is_final(t, a))
    min = 0;
  if (max == 0 || a <= XY_EPSILON)
    return min == 0 ? XY_EPSILON : XY_NOTHING;
  uint32_t key[] = {REPEAT, a, (uint32_t)XY_MIN(min, XY_NONE), (uint32_t)XY_MIN(max, XY_NONE)};
  return intern(t, XY_KEY(key), t->traits.at[a].openers, min == 0);
}

static bool may_open(const xy_terms *t, xy_term term, uint32_t c) {
  return c >= 128 ? term > XY_EPSILON : (t->traits.at[term].openers >> c & 1) != 0;
}

/* An intersection or complement does not split into choices, so it is derived as a whole. */
static xy_term whole_after(xy_terms *t, xy_term term, uint32_t c) {
  xy_term first = xy_term_after(t, word(t, term, 1), c);
  if (word(t, term, 0) == NOT)
    return xy_term_not(t, first);
  return first == XY_NOTHING ? first : xy_term_and(t, first, xy_term_after(t, word(t, term, 2), c));
}

/* Pushes Antimirov's partial derivatives of the term, each followed by `tail`. */
static void derive(xy_terms *t, xy_term term, uint32_t c, xy_term tail) {
  for (; may_open(t, term, c) && word(t, term, 0) == THEN; term = word(t, term, 2)) {
    xy_term head = word(t, term, 1);
    t->work++;
    if (may_open(t, head, c))
      derive(t, head, c, xy_term_then(t, word(t, term, 2), tail));
    if (!xy_term_is_final(t, head))
      return;
  }
  t->work++;
  if (!may_open(t, term, c) || xy_terms_are_full(t))
    return;
  xy_term first = word(t, term, 1), rest = XY_NOTHING;
  switch (word(t, term, 0)) {
  case CONSTANT:
    rest = term;
    break;
  case CHARS:
    rest = c < 128 || xy_charset_contains(charset_at(t, first), c) ? XY_EPSILON : XY_NOTHING;
    break;
  case OR:
    for (uint32_t i = 1; i < word_count(t, term); i++)
      derive(t, word(t, term, i), c, tail);
    break;
  case REPEAT: {
    uint32_t min = word(t, term, 2), max = word(t, term, 3);
    xy_term others = xy_term_repeat(t, first, min - (min > 0), max - (max != XY_NONE));
    derive(t, first, c, xy_term_then(t, others, tail));
    break;
  }
  default:
    rest = whole_after(t, term, c);
  }
  rest = xy_term_then(t, rest, tail);
  if (rest != XY_NOTHING)
    XY_PUSH(t->pool, t->stack, rest);
}

xy_term xy_term_after(xy_terms *t, xy_term term, uint32_t c) {
  if (!may_open(t, term, c))
    return XY_NOTHING;
  if (word(t, term, 0) == AND || word(t, term, 0) == NOT)
    return whole_after(t, term, c);
  uint32_t key[] = {term, c}, step = xy_table_add(&t->steps, XY_KEY(key), NULL);
  if (step < t->results.count)
    return t->results.at[step];
  XY_PUSH(t->pool, t->results, XY_NOTHING);
  uint32_t base = t->stack.count;
  derive(t, term, c, XY_EPSILON);
  uint32_t count = t->stack.count - base;
  t->stack.count = base;
  if (count > 0)
    t->results.at[step] = xy_term_any_of(t, &(xy_indices){t->stack.at + base, count, count});
  return t->results.at[step];
}

/* Starting from one atom, each character set in turn moves the runs that it contains to new atoms,
 * one for each atom that they were in. Returns a bound on the atoms' numbers, some of which end up
 * unused. */
static uint32_t split_atoms(xy_pool *pool, const xy_terms *t, xy_alphabet *alphabet) {
  typedef struct {
    uint32_t cutter, inside;
  } split;
  XY_VECTOR(split) splits = {0};
  XY_PUSH(pool, splits, (split){XY_NONE, 0});
  for (uint32_t number = 0; number < xy_table_count(&t->charsets); number++) {
    xy_charset set = charset_at(t, number);
    for (uint32_t run = 0, i = 0; run < alphabet->starts.count && i < set.count; run++) {
      uint32_t start = alphabet->starts.at[run], *atom = &alphabet->atoms.at[run];
      i += start > set.at[i].high;
      if (i == set.count || start < set.at[i].low)
        continue;
      if (splits.at[*atom].cutter != number) {
        splits.at[*atom] = (split){number, splits.count};
        XY_PUSH(pool, splits, (split){XY_NONE, 0});
      }
      *atom = splits.at[*atom].inside;
    }
  }
  xy_release(splits.at);
  return splits.count;
}

xy_alphabet xy_terms_alphabet(xy_pool *pool, const xy_terms *t) {
  xy_alphabet alphabet = {0};
  XY_PUSH(pool, alphabet.starts, 0);
  for (uint32_t number = 0; number < xy_table_count(&t->charsets); number++) {
    xy_charset set = charset_at(t, number);
    XY_EACH (range, set) {
      XY_PUSH(pool, alphabet.starts, range->low);
      XY_PUSH(pool, alphabet.starts, range->high < XY_LAST_CHAR ? range->high + 1 : 0);
    }
  }
  xy_indices_normalize(&alphabet.starts);
  XY_COVER(pool, alphabet.atoms, alphabet.starts.count - 1);
  uint32_t count = split_atoms(pool, t, &alphabet), *numbers = XY_NEW(pool, uint32_t, count);
  for (uint32_t run = 0; run < alphabet.starts.count; run++) {
    uint32_t *number = &numbers[alphabet.atoms.at[run]];
    if (*number == 0) {
      XY_PUSH(pool, alphabet.samples, alphabet.starts.at[run]);
      *number = alphabet.samples.count;
    }
    alphabet.atoms.at[run] = *number - 1;
  }
  xy_release(numbers);
  return alphabet;
}
