#include "relation/meaning.h"

#include "base/digits.h"
#include "model/values/form.h"

xy_yes_or_no xy_operand_text(const xy_viewpoint *view, const xy_operand *operand, xy_buffer *room,
                             xy_text *text) {
  uint32_t index = xy_latest(view, operand->neighbour);
  if (index == XY_NONE)
    return XY_NO;
  const xy_column_history *column = &view->history->columns.at[operand->neighbour.column];
  if (column->values.at[index].is_unknown)
    return XY_CANNOT_TELL;
  return xy_cut_out(operand->cut, xy_earlier_text(column, index), room, text) ? XY_YES : XY_NO;
}

bool xy_operand_quantity(const xy_viewpoint *view, const xy_operand *operand, xy_buffer *room,
                         xy_quantity *quantity) {
  xy_text text;
  return xy_operand_text(view, operand, room, &text) == XY_YES &&
         xy_quantity_of(text, view->is_day_first, quantity);
}

xy_yes_or_no xy_feature_text(const xy_viewpoint *view, const xy_feature *feature, xy_buffer *room,
                             xy_text *text) {
  if (feature->kind == XY_ITS_VALUE)
    return xy_operand_text(view, &feature->from, room, text);
  const xy_level *level = xy_level_above(view, feature->from.neighbour.up);
  *text = XY_TEXT("");
  if (level->depth == 0)
    return XY_NO;
  if (feature->kind == XY_ITS_SHAPE)
    return level->node == XY_NONE ? XY_CANNOT_TELL
           : xy_find_named(view->dom, level->node, feature->name, feature->is_attribute) == XY_NONE
               ? (view->dom->nodes.at[level->node].is_unfinished && !feature->is_attribute
                      ? XY_CANNOT_TELL
                      : XY_NO)
               : XY_YES;
  room->length = 0;
  xy_put_number(room, level->position, 0);
  *text = feature->kind == XY_ITS_NAME ? xy_table_key(&view->dom->names->words, level->name)
                                       : xy_buffer_text(room);
  return XY_YES;
}

/* A chain of questions is often about one feature, so this keeps the last. */
typedef struct {
  uint32_t feature;
  xy_yes_or_no is_there;
  xy_text text;
} last_asked;

static xy_yes_or_no answer(const xy_viewpoint *view, const xy_column_rule *rule,
                           const xy_decision *node, last_asked *last, xy_buffer *room) {
  const xy_feature *feature = &rule->features.at[node->feature];
  if (feature->kind == XY_ANY_OF_THEM) {
    xy_window window = xy_window_of(view, feature->from.neighbour);
    return xy_window_find(&window, node->text) == XY_NONE ? XY_NO : XY_YES;
  }
  if (last->feature != node->feature)
    last->is_there = xy_feature_text(view, feature, room, &last->text);
  last->feature = node->feature;
  if (last->is_there != XY_YES || node->test == XY_IF_THERE)
    return last->is_there;
  xy_quantity quantity;
  bool is_so = node->test == XY_IF_IT_IS
                   ? xy_text_equal(last->text, node->text)
                   : xy_quantity_of(last->text, view->is_day_first, &quantity) &&
                         quantity.size < node->bound;
  return is_so ? XY_YES : XY_NO;
}

const xy_decision *xy_tip_for(const xy_viewpoint *view, const xy_column_rule *rule, xy_rng *rng,
                              xy_buffer *room) {
  const xy_decision *node = rule->tree.at;
  last_asked last = {.feature = XY_NONE};
  while (node->test != XY_IS_TIP) {
    xy_yes_or_no reply =
        rule->ignores_answers ? XY_CANNOT_TELL : answer(view, rule, node, &last, room);
    if (reply == XY_CANNOT_TELL)
      reply = (rng ? xy_random_unit(rng) : 0.5) * node->count < node[1].count ? XY_YES : XY_NO;
    node = reply == XY_YES ? node + 1 : &rule->tree.at[node->no];
  }
  return node;
}

/* They have only a short mark between them, and no third comes just before. */
bool xy_span_of(xy_text value, xy_quantity *from, xy_quantity *to) {
  enum { LONGEST_MARK = 4 };
  if (!xy_quantity_of(value, false, to) || to->layout || !xy_quantity_of(to->before, false, from) ||
      from->layout)
    return false;
  const char *end = to->before.at + to->before.length;
  while (!xy_is_digit(end[-1]) && end > to->before.at + to->before.length - LONGEST_MARK)
    end--;
  return xy_is_digit(end[-1]) && *end != '.' && from->number.scale == 0 && from->number.units >= 0;
}

/* A part has no hash to search by, so only the latest few keys are tried for one. */
static uint32_t find_key(xy_window keys, xy_cut cut, xy_text key) {
  if (cut.kind == XY_UNCUT)
    return xy_window_find(&keys, key);
  xy_text part;
  for (uint32_t i = keys.end; i-- > keys.first;)
    if (xy_cut_out(cut, xy_earlier_text(keys.column, i), &(xy_buffer){0}, &part) &&
        xy_text_equal(part, key))
      return i;
  return XY_NONE;
}

/* What stood with a key is the first value after it, if that comes before the next key. */
uint32_t xy_look_up(const xy_viewpoint *view, const xy_relation *relation,
                    uint32_t found[XY_MOST_LOOKED_UP]) {
  xy_operand own = {.neighbour = relation->key.neighbour};
  if (relation->key.cut.kind == XY_CUT_FIELD)
    own.cut =
        (xy_cut){XY_CUT_FIELD, relation->key.cut.separator, relation->key.cut.index, XY_SAME_CASE};
  xy_text key;
  if (xy_operand_text(view, &own, &(xy_buffer){0}, &key) != XY_YES)
    return 0;
  xy_window keys = xy_window_of(view, (xy_neighbour){relation->keys, XY_NONE, 0});
  xy_window values = xy_window_of(view, relation->from.neighbour);
  uint32_t count = 0, all = keys.end;
  if (own.cut.kind != XY_UNCUT)
    keys.first = XY_MAX(keys.first, all - XY_MIN(all, XY_MOST_LOOKED_UP));
  for (unsigned tries = 0; values.column && tries < XY_MOST_LOOKED_UP &&
                           (keys.end = find_key(keys, own.cut, key)) != XY_NONE;
       tries++) {
    const xy_earlier *earlier = &keys.column->values.at[keys.end];
    uint32_t index = xy_count_before(values.column, values.end, earlier->serial);
    if (index >= values.first && index < values.end &&
        !values.column->values.at[index].is_unknown &&
        (keys.end + 1 == all || values.column->values.at[index].serial < earlier[1].serial))
      found[count++] = index;
  }
  return count;
}

static xy_yes_or_no is_looked_up(const xy_viewpoint *view, const xy_relation *relation,
                                 xy_text value) {
  uint32_t found[XY_MOST_LOOKED_UP], count = xy_look_up(view, relation, found);
  for (uint32_t i = 0; i < count; i++)
    if (xy_text_equal(
            xy_earlier_text(&view->history->columns.at[relation->from.neighbour.column], found[i]),
            value))
      return XY_YES;
  return count > 0 ? XY_NO : XY_CANNOT_TELL;
}

static xy_yes_or_no holds_of_quantity(const xy_viewpoint *view, const xy_relation *relation,
                                      xy_text value, xy_buffer *room) {
  xy_quantity from, own;
  if (!xy_operand_quantity(view, &relation->from, room, &from) ||
      !xy_quantity_of(value, view->is_day_first, &own) || !xy_can_compare(&from, &own))
    return XY_CANNOT_TELL;
  bool is_so = relation->kind == XY_AT_LEAST  ? own.size >= from.size
               : relation->kind == XY_AT_MOST ? own.size <= from.size
               : relation->kind == XY_STEPS   ? xy_put_step(room, &from, &own)
                                              : xy_put_ratio(room, &from, &own);
  return is_so ? XY_YES : XY_NO;
}

static xy_yes_or_no holds_within(const xy_relation *relation, xy_text value) {
  xy_quantity from, to;
  xy_check_digits digits;
  if (relation->kind == XY_SPANS)
    return xy_span_of(value, &from, &to) ? XY_YES : XY_CANNOT_TELL;
  if (!xy_check_digits_of(relation->checksum, value, &digits))
    return XY_CANNOT_TELL;
  return xy_has_check_digits(value, &digits) ? XY_YES : XY_NO;
}

xy_yes_or_no xy_holds(const xy_viewpoint *view, const xy_relation *relation, xy_text value,
                      xy_buffer *room) {
  xy_relation_kind kind = relation->kind;
  if (!xy_has_operand(kind))
    return holds_within(relation, value);
  if (kind == XY_LOOKS_UP)
    return is_looked_up(view, relation, value);
  if (kind == XY_DIFFERS || kind == XY_RECURS || kind == XY_REFERS) {
    if (xy_latest(view, relation->from.neighbour) == XY_NONE)
      return XY_CANNOT_TELL;
    xy_window window =
        (kind == XY_REFERS ? xy_whole_window_of : xy_window_of)(view, relation->from.neighbour);
    return (xy_window_find(&window, value) == XY_NONE) == (kind == XY_DIFFERS) ? XY_YES : XY_NO;
  }
  if (kind != XY_EQUALS && kind != XY_CONTAINS)
    return holds_of_quantity(view, relation, value, room);
  xy_text text;
  if (xy_operand_text(view, &relation->from, room, &text) != XY_YES)
    return XY_CANNOT_TELL;
  bool is_so = kind == XY_EQUALS ? xy_text_equal(text, value)
                                 : xy_find_part(relation->from.cut, text, value).length > 0;
  return is_so ? XY_YES : XY_NO;
}

/* A whole value or a field may stand several times. */
static void put_marked(xy_buffer *out, xy_cut cut, xy_text part, xy_text value, char marker) {
  bool is_once = cut.kind == XY_CUT_WORD || cut.kind == XY_CUT_DIGITS;
  for (xy_text found; (found = xy_find_part(cut, part, value)).length > 0;) {
    xy_put_bytes(out, value.at, (size_t)(found.at - value.at));
    xy_put_byte(out, marker);
    value = xy_text_after(value, (size_t)(found.at - value.at) + found.length);
    if (is_once)
      break;
  }
  xy_put(out, value);
}

void xy_put_residue(xy_buffer *out, const xy_viewpoint *view, const xy_relation *relation,
                    uint32_t number, xy_text value, xy_buffer *room) {
  char marker = (char)(XY_FIRST_MARKER + number);
  xy_quantity from, own;
  xy_text part;
  if (relation->kind == XY_RECURS) {
    xy_window window = xy_window_of(view, relation->from.neighbour);
    xy_put_number(out, window.end - xy_window_find(&window, value), 0);
  } else if (relation->kind == XY_STEPS || relation->kind == XY_MULTIPLIES) {
    if (xy_operand_quantity(view, &relation->from, room, &from) &&
        xy_quantity_of(value, view->is_day_first, &own))
      (relation->kind == XY_STEPS ? xy_put_step : xy_put_ratio)(out, &from, &own);
  } else if (relation->kind == XY_CONTAINS) {
    if (xy_operand_text(view, &relation->from, room, &part) == XY_YES)
      put_marked(out, relation->from.cut, part, value, marker);
  } else if (relation->kind == XY_SPANS && xy_span_of(value, &from, &own)) {
    xy_put(out, own.before);
    xy_put_byte(out, marker);
    xy_put(out, own.after);
  } else if (relation->kind == XY_CHECKS) {
    xy_put(out, value);
  }
}

uint32_t xy_relations_used(const xy_viewpoint *view, const xy_column_rule *rule, xy_text value,
                           xy_buffer *residue, xy_buffer *room) {
  xy_buffer next = {.pool = residue->pool};
  uint32_t uses = 0;
  residue->length = 0;
  xy_put(residue, value);
  for (uint32_t i = 0; i < rule->relations.count; i++) {
    const xy_relation *own = &rule->relations.at[i];
    if (xy_is_condition(own->kind) || own->is_dropped || (uses && xy_gives_all(own->kind)) ||
        xy_holds(view, own, xy_buffer_text(residue), room) != XY_YES)
      continue;
    uses |= 1U << i;
    next.length = 0;
    xy_put_residue(&next, view, own, i, xy_buffer_text(residue), room);
    residue->length = 0;
    xy_put(residue, xy_buffer_text(&next));
    if (xy_gives_all(own->kind))
      break;
  }
  xy_release(next.at);
  return uses;
}

uint32_t xy_style_of(xy_text text) {
  char first = *(text.length > 0 ? text.at : " ");
  return xy_script_of(text) << 2 | (xy_is_digit(first) ? 1 : xy_is_word_byte(first) ? 2 : 0);
}
