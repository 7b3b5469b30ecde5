/* The values of the rows of keys. Each is one of a few examples that its source has drawn, and a
 * lead has its row's number in place of the example's last digits. */
#include "base/digits.h"
#include "generate/keys/numbered/state.h"

enum { EXAMPLES = 256, TRIES = 16, WIDEST = 9 };

bool xy_can_lead(const xy_leaf_values *values) {
  const xy_datatype *type = values->datatype;
  return (type->kind == XY_TEXTUAL || type->kind == XY_URI || type->syntax == XY_INTEGER_SYNTAX) &&
         !type->is_list && values->is_imitable;
}

/* "A-042" keeps its width, and "42" does not. */
xy_text xy_spell_numbered(xy_numbered_keys *k, xy_numbered_value value) {
  xy_text example = xy_table_key(&k->texts, value.text), stem = xy_without_last_digits(example);
  if (value.number == 0)
    return example;
  bool is_padded = stem.length > 0 || *example.at == '0';
  k->value.length = 0;
  xy_put(&k->value, stem);
  xy_put_number(&k->value, value.number,
                is_padded ? (unsigned)XY_MIN(example.length - stem.length, XY_MOST_DIGITS) : 0);
  return xy_buffer_text(&k->value);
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
  xy_text example = xy_table_key(&k->texts, value->text);
  size_t width = example.length - xy_without_last_digits(example).length;
  uint32_t least = 1;
  for (size_t i = 1; i < XY_MIN(width, WIDEST); i++)
    least *= 10;
  value->number = XY_MAX(value->number, least);
  return fits(k, domain, *value);
}

/* An empty text may stand for a default, and Xerces does not find it among keys. */
static bool draw_value(xy_numbered_keys *k, uint32_t source, uint32_t number,
                       xy_numbered_value *value) {
  xy_domain *domain = k->record->sources.at[source]->values.domain;
  for (unsigned tries = 0; tries < TRIES; tries++) {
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

static bool fill_lead(xy_numbered_keys *k, const xy_layout *layout, uint32_t leaf,
                      xy_numbered_value *value) {
  uint32_t last = 0;
  XY_EACH (row, layout->rows)
    if (table_led_by(k, row, leaf))
      last = XY_MAX(last, k->tables[row->identity].last_number);
  if (!draw_value(k, layout->leaves.at[leaf].source, last + 1, value))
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
    if (!own->is_reference &&
        !(own->is_lead ? fill_lead(k, layout, i, value) : draw_value(k, own->source, 0, value)))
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
