/* A way of the leaf's tip is drawn, and then candidates by that way until one is good. If none is,
 * the tip's other ways have their turn, and at last the leaf's plain distribution. */
#include "generate/related/draw.h"

#include "model/values/form.h"

enum { TRIES = 24, CHOOSY_TRIES = 8, PLAIN_TRIES = 100, MOST_WAYS = 64, LATELY = 8 };

/* A value that an earlier relation would have claimed makes that more frequent than it should be.
 */
typedef enum { NOTHING, BREAKS_CONDITION, UNLIKE, IS_CLAIMED, GOOD } grade;

typedef struct {
  xy_relater *r;
  const xy_related_leaf *leaf;
  xy_viewpoint view;
  xy_draw draw; /* outside any document, so that a draw depends on no earlier one */
  bool has_failed;
  bool has_run_out;
  unsigned tries;           /* for each way */
  const xy_earlier *source; /* of the candidate, if it is a copy */
  grade best;
} drawer;

static const xy_relation *first_used(const drawer *d, uint32_t uses) {
  return uses ? &d->leaf->rule->relations.at[__builtin_ctz(uses)] : NULL;
}

static xy_text draw_into(drawer *d, xy_dist *dist, xy_buffer *out) {
  out->length = 0;
  d->draw.out = out;
  d->has_failed = d->has_failed || !dist->draw(dist, &d->draw);
  return xy_buffer_text(out);
}

static bool put_copy(drawer *d, const xy_window *window, uint32_t index) {
  if (index < window->first || index >= window->end || !xy_is_among(window, index) ||
      window->column->values.at[index].is_unknown)
    return false;
  d->source = &window->column->values.at[index];
  xy_put(&d->r->value, xy_earlier_text(window->column, index));
  return true;
}

/* A value recurs from where it last was, or it would come back sooner than was drawn. */
static bool put_recurrence(drawer *d, const xy_relation *relation, xy_text residue) {
  xy_window window = xy_window_of(&d->view, relation->from.neighbour);
  xy_exact back;
  if (!xy_exact_parse(residue, &back) || back.units < 1 || back.units > window.end)
    return false;
  uint32_t index = window.end - (uint32_t)back.units;
  return put_copy(d, &window, index) &&
         xy_window_find(&window, xy_buffer_text(&d->r->value)) == index;
}

static bool put_whole(drawer *d, const xy_relation *relation, xy_text residue) {
  xy_quantity from;
  if (relation->kind == XY_RECURS)
    return put_recurrence(d, relation, residue);
  if (relation->kind == XY_STEPS || relation->kind == XY_MULTIPLIES)
    return xy_operand_quantity(&d->view, &relation->from, &d->r->room, &from) &&
           (relation->kind == XY_STEPS
                ? xy_put_stepped(&d->r->value, &from, residue, relation->keeps_decimals)
                : xy_put_multiplied(&d->r->value, &from, residue, relation->decimals));
  xy_window window = xy_whole_window_of(&d->view, relation->from.neighbour);
  if (relation->kind == XY_LOOKS_UP) {
    uint32_t found[XY_MOST_LOOKED_UP], count = xy_look_up(&d->view, relation, found);
    return count > 0 && put_copy(d, &window, found[xy_random_below(&d->draw.rng, count)]);
  }
  return window.first < window.end &&
         put_copy(d, &window,
                  relation->kind == XY_EQUALS
                      ? xy_latest(&d->view, relation->from.neighbour)
                      : window.first +
                            (uint32_t)xy_random_below(&d->draw.rng, window.end - window.first));
}

/* One like those that the corpus's values shared, so that a speaker is not named "and". */
static bool pick_word(drawer *d, const xy_relation *relation, xy_text *text) {
  double total = 0;
  for (xy_text rest = *text, word; xy_next_long_word(&rest, &word);) {
    double weight = relation->words[xy_word_shape(word)];
    total += weight;
    *text = xy_random_unit(&d->draw.rng) * total < weight ? word : *text;
  }
  return total > 0;
}

static bool put_end_of_span(drawer *d, const xy_relation *relation) {
  xy_dist *steps = xy_related_bag(d->r->related, relation->steps, NULL);
  xy_text digits;
  xy_quantity from;
  xy_cut cut = {.kind = XY_CUT_DIGITS};
  if (!steps || !xy_cut_out(cut, xy_buffer_text(&d->r->value), &d->r->room, &digits) ||
      !xy_quantity_of(digits, false, &from))
    return false;
  from.before = from.after = XY_TEXT("");
  size_t start = d->r->value.length;
  return xy_put_stepped(&d->r->value, &from, draw_into(d, steps, &d->r->room), false) &&
         d->r->value.at[start] != '-';
}

static bool put_marked_part(drawer *d, const xy_relation *relation) {
  xy_text part;
  if (relation->kind == XY_SPANS)
    return put_end_of_span(d, relation);
  if (relation->kind != XY_CONTAINS ||
      xy_operand_text(&d->view, &relation->from, &d->r->room, &part) != XY_YES ||
      (relation->from.cut.kind == XY_CUT_WORD && !pick_word(d, relation, &part)))
    return false;
  xy_put(&d->r->value, part);
  return true;
}

/* An imitation may have lost a marker, and then will not do. */
static bool put_with_parts(drawer *d, uint32_t uses, xy_text residue) {
  const xy_relation *relations = d->leaf->rule->relations.at;
  xy_buffer *out = &d->r->value;
  uint32_t missing = uses;
  for (size_t i = 0; i < residue.length; i++) {
    unsigned number = (unsigned char)residue.at[i] - (unsigned)XY_FIRST_MARKER;
    if (number >= XY_MOST_RELATIONS)
      xy_put_byte(out, residue.at[i]);
    else if (uses >> number & 1 && put_marked_part(d, &relations[number]))
      missing &= ~(1U << number);
    else
      return false;
  }
  for (xy_check_digits digits; missing; missing &= missing - 1) {
    const xy_relation *own = &relations[__builtin_ctz(missing)];
    if (own->kind != XY_CHECKS || !xy_check_digits_of(own->checksum, xy_buffer_text(out), &digits))
      return false;
    memcpy(out->at + digits.offset, digits.text, digits.length);
  }
  return true;
}

static bool make_candidate(drawer *d, uint32_t uses, xy_dist *bag) {
  const xy_relation *first = first_used(d, uses);
  xy_buffer *value = &d->r->value;
  xy_text residue = bag ? draw_into(d, bag, first ? &d->r->residue : value) : XY_TEXT("");
  d->source = NULL;
  value->length = first ? 0 : value->length;
  if (first && !(xy_gives_all(first->kind) ? put_whole(d, first, residue)
                                           : put_with_parts(d, uses, residue)))
    return false;
  xy_domain *domain = d->leaf->values->domain;
  return bag == d->leaf->plain ||
         (xy_is_xml_text(xy_buffer_text(value)) &&
          (xy_domain_is_free(domain) || xy_domain_contains(domain, xy_buffer_text(value), NULL)));
}

static bool is_like(const xy_way *way, xy_text value) {
  if (way->known)
    return xy_table_find(way->known, value) != XY_NONE;
  double length = way->longest > 0 ? xy_characters_in(value) : 0;
  return length >= way->shortest && length <= way->longest &&
         (way->styles.count == 0 || xy_indices_contain(&way->styles, xy_style_of(value)));
}

/* Keeps the candidate if it is the best so far. */
static grade grade_candidate(drawer *d, const xy_way *way) {
  const xy_relation *first = first_used(d, way->uses);
  grade own = is_like(way, xy_buffer_text(&d->r->value)) ? GOOD : UNLIKE;
  XY_EACH (relation, d->leaf->rule->relations) {
    bool may_claim =
        relation->kind >= XY_EQUALS && relation->kind <= XY_REFERS && (!first || relation < first);
    if (relation->is_dropped || !(may_claim || xy_is_condition(relation->kind)))
      continue;
    xy_yes_or_no reply = xy_holds(&d->view, relation, xy_buffer_text(&d->r->value), &d->r->room);
    if (reply == (may_claim ? XY_YES : XY_NO))
      own = may_claim ? XY_MIN(own, IS_CLAIMED) : BREAKS_CONDITION;
  }
  if (own > d->best) {
    xy_buffer spare = d->r->best;
    d->r->best = d->r->value;
    d->r->value = spare;
    d->best = own;
  }
  return own;
}

static bool is_out_of_range(const drawer *d, const xy_relation *relation) {
  const xy_column_rule *rule = d->leaf->rule;
  xy_quantity own;
  return (relation->kind == XY_STEPS || relation->kind == XY_MULTIPLIES) &&
         rule->low < rule->high &&
         xy_quantity_of(xy_buffer_text(&d->r->value), d->view.is_day_first, &own) &&
         (own.size < rule->low || own.size > rule->high);
}

static bool is_named_again(const drawer *d, const xy_relation *relation) {
  if (!relation->names_all)
    return false;
  xy_window named = xy_window_of(&d->view, (xy_neighbour){d->leaf->rule->column, XY_NONE, 0});
  xy_window keys = xy_whole_window_of(&d->view, relation->from.neighbour);
  return named.end - named.first < 4 * (keys.end - keys.first) &&
         xy_window_find(&named, xy_buffer_text(&d->r->value)) != XY_NONE;
}

/* A fresh value that was too rare to keep in its tip comes from the leaf's plain distribution. */
static xy_dist *bag_for(drawer *d, const xy_way *way) {
  xy_dist *own = xy_related_bag(d->r->related, way->bag, way->uses ? NULL : d->leaf->values);
  bool is_elsewhere = way->elsewhere > 0 && xy_random_unit(&d->draw.rng) < way->elsewhere;
  return !way->uses && (!own || is_elsewhere) ? d->leaf->plain : own;
}

/* A walk turns back at the ends of the corpus's range if it can. A counter cannot, and goes on.
 * Likewise a reference first looks for a key that has not been named. */
static void try_way(drawer *d, const xy_way *way) {
  const xy_relation *first = first_used(d, way->uses);
  if (d->leaf->values->has_stand_ins && first && !xy_gives_all(first->kind)) {
    try_way(d, &(xy_way){0}); /* a script's stand-ins have a form of their own */
    return;
  }
  bool is_copy = first && xy_needs_no_bag(first->kind);
  xy_dist *bag = is_copy ? NULL : bag_for(d, way);
  if (!bag && !is_copy)
    return;
  bool has_choice = is_copy ? first->kind != XY_EQUALS
                            : bag->odds.size != 1 || (first && !xy_gives_all(first->kind));
  for (unsigned i = 0; d->best < GOOD && i < (has_choice ? d->tries : 1); i++)
    if (make_candidate(d, way->uses, bag) &&
        !(has_choice && i < CHOOSY_TRIES && first &&
          (is_out_of_range(d, first) || is_named_again(d, first))))
      grade_candidate(d, way);
  xy_dist *known = d->best < GOOD && way->among
                       ? xy_related_bag(d->r->related, way->among, d->leaf->values)
                       : NULL;
  for (unsigned i = 0; known && d->best < GOOD && i < d->tries; i++)
    if (make_candidate(d, 0, known))
      grade_candidate(d, &(xy_way){.uses = way->uses});
}

static uint32_t weigh_ways(drawer *d, const xy_decision *tip, double weights[MOST_WAYS]) {
  const xy_column_rule *rule = d->leaf->rule;
  uint32_t count = XY_MIN(tip->ways.count, MOST_WAYS), barred = rule->dropped;
  for (uint32_t i = 0; d->has_run_out && i < rule->relations.count; i++)
    barred |= (uint32_t)(rule->relations.at[i].from.neighbour.column == rule->column) << i;
  for (uint32_t i = 0; i < count; i++)
    weights[i] = tip->ways.at[i].uses & barred ? 0 : tip->ways.at[i].count;
  return count;
}

/* A column that must differ from its earlier values can run out of them in a long document. Its
 * ways then get one try each, and those that build on its last value none, or it would stick. */
static bool has_run_out(const xy_relater *r, uint32_t column) {
  const xy_column_history *own =
      column < r->history.columns.count ? &r->history.columns.at[column] : NULL;
  if (!own || own->values.count < LATELY || !XY_LAST(own->values).is_forced)
    return false;
  unsigned forced = 0;
  for (uint32_t i = own->values.count - LATELY; i < own->values.count; i++)
    forced += own->values.at[i].is_forced;
  return 2 * forced > LATELY;
}

static drawer drawer_for(xy_relater *r, const xy_related_leaf *leaf) {
  bool is_spent = has_run_out(r, leaf->rule->column);
  return (drawer){r,
                  leaf,
                  leaf->view,
                  .draw = {{leaf->seed}, .error = leaf->error},
                  .has_run_out = is_spent,
                  is_spent ? 1 : TRIES};
}

xy_text xy_draw_related(xy_relater *r, const xy_related_leaf *leaf) {
  drawer d = drawer_for(r, leaf);
  const xy_decision *tip = xy_tip_for(&d.view, leaf->rule, &d.draw.rng, &r->room);
  double weights[MOST_WAYS];
  uint32_t count = weigh_ways(&d, tip, weights);
  for (uint32_t way;
       d.best < GOOD && (way = xy_random_weighted(&d.draw.rng, weights, count)) != XY_NONE;) {
    try_way(&d, &tip->ways.at[way]);
    weights[way] = 0;
  }
  grade enough = d.has_run_out ? BREAKS_CONDITION : UNLIKE;
  for (unsigned i = 0; d.best < enough && i < PLAIN_TRIES; i++)
    if (make_candidate(&d, 0, leaf->plain))
      grade_candidate(&d, &(xy_way){0});
  r->was_forced = d.best < UNLIKE;
  return d.has_failed ? (xy_text){0} : xy_buffer_text(&r->best);
}

const xy_earlier *xy_draw_nearby_key(xy_relater *r, const xy_related_leaf *leaf, xy_text *value) {
  drawer d = drawer_for(r, leaf);
  const xy_decision *tip = xy_tip_for(&d.view, leaf->rule, &d.draw.rng, &r->room);
  double weights[MOST_WAYS];
  uint32_t way = xy_random_weighted(&d.draw.rng, weights, weigh_ways(&d, tip, weights));
  const xy_relation *first = way == XY_NONE ? NULL : first_used(&d, tip->ways.at[way].uses);
  if (!first || first->kind < XY_EQUALS || first->kind > XY_REFERS ||
      (first->kind != XY_EQUALS && xy_level_above(&d.view, first->from.neighbour.up)->depth <= 1))
    return NULL;
  try_way(&d, &tip->ways.at[way]);
  *value = xy_buffer_text(&r->best);
  return d.best == GOOD ? d.source : NULL;
}
