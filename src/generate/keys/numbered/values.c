/* The values of the rows of keys. Each is one of a few examples that its source has drawn.
 *
 * A lead has its row's number as its last digits, of which there are at most nine:
 * "ivy7@example.com", "S-007". No other row of the table has that number. But a table's first few
 * may be words with no digit at all, so that a small scope has "size" and "colour". */
#include "base/digits.h"
#include "generate/keys/numbered/state.h"

enum { EXAMPLES = 256, TRIES = 16, WIDEST = 9, LARGEST = 999999999, MOST_WORDS = 32 };

bool xy_can_lead(const xy_leaf_values *values) {
  const xy_datatype *type = values->datatype;
  return (type->kind == XY_TEXTUAL || type->kind == XY_URI || type->syntax == XY_INTEGER_SYNTAX) &&
         !type->is_list && values->is_imitable;
}

/* Empty if it has none, and then where they would suit: before an "@" or a file's ending. */
static xy_text last_digits(xy_text text) {
  enum { LONGEST_ENDING = 5 };
  size_t end = text.length;
  while (end > 0 && !xy_is_digit(text.at[end - 1]))
    end--;
  size_t start = xy_without_last_digits((xy_text){text.at, end}).length;
  if (end > 0)
    return (xy_text){text.at + end - XY_MIN(end - start, WIDEST), XY_MIN(end - start, WIDEST)};
  const char *place = memchr(text.at, '@', text.length);
  for (size_t back = 2; !place && back <= LONGEST_ENDING && back < text.length; back++)
    place = text.at[text.length - back] == '.' ? text.at + text.length - back : NULL;
  return (xy_text){place ? place : text.at + text.length, 0};
}

/* "A-042" keeps its width, and "42" does not. */
xy_text xy_spell_numbered(xy_numbered_keys *k, xy_numbered_value value) {
  xy_text example = xy_table_key(&k->texts, value.text);
  if (value.number == 0)
    return example;
  xy_text digits = last_digits(example);
  size_t start = (size_t)(digits.at - example.at);
  k->value.length = 0;
  xy_put_bytes(&k->value, example.at, start);
  xy_put_number(&k->value, value.number,
                start > 0 || *example.at == '0' ? (unsigned)digits.length : 0);
  xy_put(&k->value, xy_text_after(example, start + digits.length));
  return xy_buffer_text(&k->value);
}

/* The corpus's least, so that years do not count from 1. */
uint32_t xy_first_number(const xy_leaf_values *values) {
  const xy_summary *summary = xy_model_find_summary(values->all->chain->model, values->summary);
  uint32_t least = LARGEST;
  for (uint32_t i = 0; summary && i < xy_bag_size(&summary->sample.values); i++) {
    xy_text digits = last_digits(xy_bag_key(&summary->sample.values, i));
    uint32_t number = 0;
    for (size_t place = 0; place < digits.length; place++)
      number = 10 * number + (uint32_t)(digits.at[place] - '0');
    least = XY_MIN(least, number);
  }
  return least < LARGEST / 2 ? XY_MAX(least, 1) : 1;
}

static bool draw_example(xy_numbered_keys *k, uint32_t source, uint32_t *text) {
  XY_COVER(k->pool, k->examples, source);
  xy_indices *examples = &k->examples.at[source];
  if (examples->count == EXAMPLES) {
    *text = examples->at[xy_random_below(&k->draw.rng, EXAMPLES)];
    return true;
  }
  xy_dist *dist = k->record->sources.at[source]->first;
  k->value.length = 0;
  if (!dist->draw(dist, &k->draw))
    return false;
  *text = xy_table_add(&k->texts, xy_buffer_text(&k->value), NULL);
  XY_PUSH(k->pool, *examples, *text);
  return true;
}

static bool fits(xy_numbered_keys *k, xy_domain *domain, xy_numbered_value value) {
  return xy_domain_is_free(domain) || xy_domain_contains(domain, xy_spell_numbered(k, value), NULL);
}

/* Where small numbers do not fit, they go on from the first that is as wide as the example's. */
static bool number_example(xy_numbered_keys *k, xy_domain *domain, xy_numbered_value *value) {
  if (fits(k, domain, *value))
    return true;
  size_t width = last_digits(xy_table_key(&k->texts, value->text)).length;
  uint32_t least = 1;
  for (size_t i = 1; i < width; i++)
    least *= 10;
  value->number = XY_MAX(value->number, least);
  return fits(k, domain, *value);
}

/* An empty text may stand for a default, and Xerces does not find it among keys. */
static bool draw_value(xy_numbered_keys *k, uint32_t source, uint32_t number,
                       xy_numbered_value *value) {
  xy_domain *domain = k->record->sources.at[source]->values.domain;
  for (unsigned tries = 0; tries < TRIES && number <= LARGEST; tries++) {
    value->number = number;
    if (!draw_example(k, source, &value->text))
      return false;
    if (number > 0 ? number_example(k, domain, value)
                   : xy_table_key(&k->texts, value->text).length > 0)
      return true;
  }
  return xy_obstacle(k);
}

static xy_numbered_table *table_led_by(xy_numbered_keys *k, const xy_layout_row *row,
                                       uint32_t leaf) {
  xy_numbered_table *table = &k->tables[row->identity];
  return table->lead > 0 && row->fields.at[table->lead - 1] == leaf ? table : NULL;
}

/* Takes a word if each table has room for one, and lacks it. */
static bool take_word(xy_numbered_keys *k, const xy_layout *layout, uint32_t leaf, uint32_t text) {
  xy_text word = xy_table_key(&k->texts, text);
  if (word.length == 0 || last_digits(word).length > 0)
    return false;
  XY_EACH (row, layout->rows)
    if (table_led_by(k, row, leaf) && xy_indices_contain(&k->tables[row->identity].words, text))
      return false;
  XY_EACH (row, layout->rows)
    if (table_led_by(k, row, leaf))
      XY_PUSH(k->pool, k->tables[row->identity].words, text);
  return true;
}

static bool fill_lead(xy_numbered_keys *k, const xy_layout *layout, uint32_t leaf,
                      xy_numbered_value *value) {
  const xy_layout_leaf *own = &layout->leaves.at[leaf];
  uint32_t last = 0, words = 0;
  XY_EACH (row, layout->rows) {
    const xy_numbered_table *table = table_led_by(k, row, leaf);
    last = table ? XY_MAX(last, table->last_number) : last;
    words = table ? XY_MAX(words, table->words.count) : words;
  }
  value->number = 0;
  for (unsigned tries = 0; last == 0 && words < MOST_WORDS && tries < TRIES; tries++) {
    if (!draw_example(k, own->source, &value->text))
      return false;
    if (take_word(k, layout, leaf, value->text))
      return true;
  }
  if (!draw_value(k, own->source, XY_MAX(last + 1, own->first_number), value))
    return false;
  XY_EACH (row, layout->rows)
    if (table_led_by(k, row, leaf))
      k->tables[row->identity].last_number = value->number;
  return true;
}

bool xy_fill_bundle(xy_numbered_keys *k, const xy_layout *layout, const uint32_t *leaves) {
  for (uint32_t i = 0; i < layout->leaves.count; i++) {
    const xy_layout_leaf *own = &layout->leaves.at[i];
    xy_numbered_value *value = &k->leaves.at[leaves[i]];
    value->text = XY_UNBOUND;
    if (!own->is_reference && !(own->first_number > 0 ? fill_lead(k, layout, i, value)
                                                      : draw_value(k, own->source, 0, value)))
      return false;
  }
  return true;
}

xy_text xy_numbered_next(xy_numbered_keys *k, const xy_held_source *source, xy_error *error) {
  while (k->leaves.at[k->next_leaf].text == XY_LEFT_OUT)
    k->next_leaf++;
  xy_numbered_value value = k->leaves.at[k->next_leaf++];
  if (value.text < XY_LEFT_OUT)
    return xy_spell_numbered(k, value);
  k->value.length = 0;
  k->draw.error = error;
  return source->first->draw(source->first, &k->draw) ? xy_buffer_text(&k->value) : (xy_text){0};
}
