/* Chooses a column's relations greedily. The best one claims the values that it holds of, and the
 * next is chosen for what is left. Conditions come last, and claim nothing. */
#include "relation/mine/state.h"

enum { MOST_TRIED = 600, MOST_TRIED_FOR_PARTS = 250, MOST_CONDITIONS = 4, PART_SUSPECTS = 32 };
enum { MOST_FIELD = 4, MOST_BRACES = 3, KEY_SUSPECTS = 16, FEWEST_APART = 40 };

typedef struct {
  xy_study *study;
  xy_case_list unclaimed, open, for_parts; /* the second have no relation that gives all of them */
  xy_text wholes[MOST_TRIED_FOR_PARTS];    /* the suspect's value for each of the last, or NULL */
  xy_relation best;
  double worth;
} chooser;

/* At most so many of the cases that use none of some relations, in random order. */
static void draw_cases(xy_study *study, uint32_t barred, uint32_t most, xy_case_list *list) {
  list->count = 0;
  XY_EACH (own, study->cases)
    if (!(own->uses & barred))
      XY_PUSH(study->pool, *list, own);
  for (uint32_t i = 0; i < XY_MIN(list->count, most); i++) {
    xy_case **other = &list->at[i + xy_random_below(&study->rng, list->count - i)], *moved = *other;
    *other = list->at[i];
    list->at[i] = moved;
  }
  list->count = XY_MIN(list->count, most);
}

static bool is_much_the_same(const xy_relation *a, const xy_relation *b) {
  bool are_words = a->from.cut.kind == XY_CUT_WORD && b->from.cut.kind == XY_CUT_WORD &&
                   a->from.neighbour.column == b->from.neighbour.column;
  return are_words || (a->kind == b->kind && a->checksum == b->checksum &&
                       memcmp(&a->from, &b->from, sizeof a->from) == 0);
}

/* `weight` puts it on a par with the others that compete. */
static void consider(chooser *c, xy_relation relation, xy_case_list cases, double cost,
                     double weight) {
  XY_EACH (chosen, c->study->rule.relations)
    if (is_much_the_same(chosen, &relation))
      return;
  double count = XY_MAX(cases.count, 1);
  cost = fmax(cost + 1.5 + 1.5 * log(count) + 0.01 * count, 3);
  double evidence = xy_evidence_for(c->study, &relation, cases);
  if (evidence > cost && weight * evidence - cost > c->worth) {
    c->best = relation;
    c->worth = weight * evidence - cost;
  }
}

static xy_relation relation_to(xy_relation_kind kind, const xy_suspect *suspect) {
  return (xy_relation){kind, .from.neighbour = suspect->neighbour};
}

/* The key is a near leaf that repeats earlier values, as a product's code does before its name. A
 * look-up tells more than a reference that holds as often, so it counts for more. */
static void consider_look_ups(chooser *c, uint32_t column) {
  const xy_study *study = c->study;
  for (uint32_t i = 0; i < XY_MIN(study->suspects.count, KEY_SUSPECTS); i++) {
    const xy_suspect *key = &study->suspects.at[i];
    const xy_operand *repeated = &study->miner->keys[key->neighbour.column];
    uint32_t keys = repeated->neighbour.column;
    xy_relation relation = {XY_LOOKS_UP,
                            {.neighbour = {column, XY_NONE, 0}},
                            {key->neighbour, repeated->cut},
                            .keys = keys};
    if (keys != XY_NONE && keys != column && key->neighbour.up <= 1 &&
        key->neighbour.column != study->rule.column &&
        (column == study->rule.column) == (keys == key->neighbour.column))
      consider(c, relation, c->unclaimed, key->cost + 2, 1.1);
  }
}

/* Of a set and its latest value, a set that explains no more gives way. */
static void consider_wholes(chooser *c, const xy_suspect *suspect) {
  bool is_own = suspect->neighbour.column == c->study->rule.column;
  consider(c, relation_to(XY_EQUALS, suspect), c->unclaimed, suspect->cost, 1);
  if (suspect->has_equal)
    consider(c, relation_to(is_own ? XY_RECURS : XY_REFERS, suspect), c->unclaimed,
             suspect->cost + 0.5, 0.95);
  if (suspect->has_equal)
    consider_look_ups(c, suspect->neighbour.column);
  xy_relation equals = relation_to(XY_EQUALS, suspect);
  xy_holding same = c->study->is_quantity && suspect->has_equal ? xy_holding_of(c->study, &equals)
                                                                : (xy_holding){0};
  bool may_step = c->study->is_quantity && (same.of == 0 || same.held < same.of);
  for (xy_relation_kind kind = XY_STEPS; may_step && kind <= XY_MULTIPLIES; kind++)
    consider(c, relation_to(kind, suspect), c->unclaimed, suspect->cost + (kind - XY_STEPS), 1);
}

/* The length of what a cut gives, on average; 0 if that is seldom in a value, or the value is a
 * copy. */
static double try_cut(chooser *c, const xy_operand *operand) {
  enum { TRIED = 40 };
  double total = 0, found = 0;
  for (uint32_t i = 0, tried = 0; i < c->for_parts.count && tried < TRIED; i++) {
    const xy_case *own = c->for_parts.at[i];
    xy_text part;
    if (!c->wholes[i].at || !xy_cut_out(operand->cut, c->wholes[i], &c->study->miner->room, &part))
      continue;
    size_t length = xy_find_part(operand->cut, part, own->residue).length;
    bool is_copy = length > 0 && xy_text_equal(c->wholes[i], own->value);
    is_copy |= operand->cut.kind != XY_CUT_FIELD && length == own->value.length &&
               length == part.length && operand->cut.casing == XY_SAME_CASE;
    total += is_copy ? 0 : (double)length;
    found += length > 0 && !is_copy;
    tried++;
  }
  return found > 1 ? total / found : 0;
}

/* Of parts that are there as often, the longer is the better, and a fixed one than any word. */
static bool consider_cut(chooser *c, const xy_suspect *suspect, xy_cut cut) {
  xy_relation relation = {XY_CONTAINS, .from = {suspect->neighbour, cut}};
  double length = try_cut(c, &relation.from);
  double weight = (double)c->open.count / XY_MAX(c->for_parts.count, 1) *
                  (cut.kind == XY_CUT_WORD ? 0.6 : 0.85) * (1 + fmin(length, 30) / 200);
  if (length > 0)
    consider(c, relation, c->for_parts,
             suspect->cost + (cut.kind ? 4 : 1) + (cut.casing != XY_SAME_CASE), weight);
  return length > 0;
}

/* Also notes which ASCII characters they have. */
static void find_wholes(chooser *c, const xy_suspect *suspect, bool has[128]) {
  for (uint32_t i = 0; i < c->for_parts.count; i++) {
    xy_viewpoint view = xy_view_of(c->study, c->for_parts.at[i]);
    xy_text *whole = &c->wholes[i];
    if (xy_operand_text(&view, &(xy_operand){.neighbour = suspect->neighbour},
                        &c->study->miner->room, whole) != XY_YES)
      *whole = (xy_text){0};
    for (size_t k = 0; k < whole->length; k++)
      has[whole->at[k] & 0x80 ? 0 : whole->at[k]] = true;
  }
}

static void consider_parts(chooser *c, const xy_suspect *suspect) {
  bool has[128] = {0};
  find_wholes(c, suspect, has);
  consider_cut(c, suspect, (xy_cut){XY_CUT_DIGITS, .index = 0});
  consider_cut(c, suspect, (xy_cut){XY_CUT_DIGITS, .index = 2});
  for (int index = 1; has['{'] && index <= MOST_BRACES; index++)
    consider_cut(c, suspect, (xy_cut){XY_CUT_BRACES, .index = (signed char)index});
  for (xy_casing own = XY_SAME_CASE; own <= XY_UPPER_CASE; own++) {
    unsigned char casing = (unsigned char)own;
    consider_cut(c, suspect, (xy_cut){XY_UNCUT, .casing = casing});
    if (!consider_cut(c, suspect, (xy_cut){XY_CUT_WORD, .casing = casing}))
      continue;
    for (const char *separator = " /:.-_@#,"; *separator; separator++)
      for (int index = -2; has[(int)*separator] && index <= MOST_FIELD; index++)
        if (index != 0)
          consider_cut(c, suspect, (xy_cut){XY_CUT_FIELD, *separator, (signed char)index, casing});
  }
}

static int usual_decimals(const xy_study *study) {
  uint32_t counts[XY_QUOTIENT_DECIMALS + 1] = {0};
  int usual = 0;
  XY_EACH (own, study->cases) {
    xy_exact number;
    int scale =
        xy_exact_parse(own->value, &number) ? XY_MIN(number.scale, XY_QUOTIENT_DECIMALS) : 0;
    usual = ++counts[scale] > counts[usual] ? scale : usual;
  }
  return usual;
}

static uint32_t wholes_of(const xy_study *study) {
  return xy_relations_among(&study->rule, XY_EQUALS, XY_MULTIPLIES);
}

/* Do nearly all of a column's values come again in the column in hand, before their document ends?
 */
static bool names_all(const xy_study *study, uint32_t column) {
  const xy_forest *forest = study->miner->forest;
  const xy_column_history *keys = xy_forest_column(forest, column);
  uint32_t tried = XY_MIN(keys->values.count, MOST_TRIED), named = 0;
  for (uint32_t i = 0; i < tried; i++) {
    uint32_t index = xy_spread(i, tried, keys->values.count);
    xy_viewpoint view = xy_forest_view(forest, &keys->values.at[index]);
    view.serial = forest->dom->nodes.at[xy_level_above(&view, view.own->depth - 1)->serial].end;
    xy_window later = xy_whole_window_of(&view, (xy_neighbour){study->rule.column, XY_NONE, 0});
    named += xy_window_find(&later, xy_earlier_text(keys, index)) != XY_NONE;
  }
  return column != study->rule.column && named >= 0.8 * tried;
}

xy_holding xy_holding_of(xy_study *study, const xy_relation *relation) {
  xy_holding holding = {0};
  XY_EACH (own, study->cases) {
    xy_viewpoint view = xy_view_of(study, own);
    xy_yes_or_no reply = xy_holds(&view, relation, own->value, &study->miner->room);
    holding.of += reply != XY_CANNOT_TELL;
    holding.held += reply == XY_YES;
  }
  return holding;
}

/* It does for each case what xy_relations_used would, one relation at a time. */
void xy_adopt(xy_study *study, xy_relation relation) {
  xy_miner *miner = study->miner;
  uint32_t number = study->rule.relations.count;
  uint32_t barred = xy_gives_all(relation.kind) ? ~0U : wholes_of(study);
  relation.decimals = relation.kind == XY_MULTIPLIES ? usual_decimals(study) : 0;
  bool repeats = relation.from.neighbour.column == study->rule.column &&
                 (relation.kind == XY_EQUALS || relation.kind == XY_RECURS ||
                  (relation.kind == XY_CONTAINS && relation.from.cut.kind == XY_CUT_FIELD));
  if (number == 0 && (repeats || relation.kind == XY_REFERS))
    miner->keys[study->rule.column] = relation.from;
  relation.names_all = (relation.kind == XY_REFERS || relation.kind == XY_LOOKS_UP) &&
                       names_all(study, relation.from.neighbour.column);
  XY_PUSH(study->pool, study->rule.relations, relation);
  study->records[number] = xy_holding_of(study, &relation);
  XY_EACH (own, study->cases) {
    xy_viewpoint view = xy_view_of(study, own);
    if (xy_is_condition(relation.kind) || (own->uses & barred) ||
        xy_holds(&view, &relation, own->residue, &miner->room) != XY_YES)
      continue;
    miner->text.length = 0;
    xy_put_residue(&miner->text, &view, &relation, number, own->residue, &miner->room);
    own->residue = xy_arena_copy(&study->texts, xy_buffer_text(&miner->text));
    own->uses |= 1U << number;
  }
}

static bool adopt_best(chooser *c) {
  bool has_best = c->worth > 0;
  if (has_best)
    xy_adopt(c->study, c->best);
  c->worth = 0;
  return has_best;
}

static void consider_all(chooser *c) {
  xy_study *study = c->study;
  draw_cases(study, ~0U, MOST_TRIED, &c->unclaimed);
  draw_cases(study, wholes_of(study), MOST_TRIED, &c->open);
  c->for_parts = c->open;
  c->for_parts.count = XY_MIN(c->open.count, MOST_TRIED_FOR_PARTS);
  XY_EACH (suspect, study->suspects) {
    consider_wholes(c, suspect);
    if (suspect - study->suspects.at < PART_SUSPECTS &&
        !(study->has_few && suspect->neighbour.column == study->rule.column))
      consider_parts(c, suspect);
  }
  consider(c, (xy_relation){.kind = XY_SPANS}, c->open, 2, 1);
  for (xy_checksum checksum = 0; checksum < XY_CHECKSUMS; checksum++)
    consider(c, (xy_relation){XY_CHECKS, .checksum = checksum}, c->open, 4, 1);
}

/* A step keeps to the order and the differences of the corpus's by itself, and one condition on a
 * column is enough. */
static bool is_implied(const xy_study *study, const xy_suspect *suspect, xy_relation_kind kind) {
  XY_EACH (own, study->rule.relations) {
    bool is_same = own->from.neighbour.column == suspect->neighbour.column;
    bool is_step = own->kind == XY_STEPS || own->kind == XY_MULTIPLIES;
    const xy_holding *record = &study->records[own - study->rule.relations.at];
    bool gives_most = xy_gives_all(own->kind) && 10 * record->held > 9 * record->of;
    if ((is_same && (is_step || own->kind == kind)) ||
        (gives_most && (kind != XY_DIFFERS || !suspect->has_equal)))
      return true;
  }
  return false;
}

static void consider_conditions(chooser *c) {
  xy_study *study = c->study;
  xy_quantity first;
  bool has_order =
      study->is_quantity &&
      xy_quantity_of(study->cases.at->value, study->miner->forest->is_day_first, &first) &&
      xy_stands_alone(&first);
  XY_EACH (suspect, study->suspects) {
    bool is_near = suspect->neighbour.column == study->rule.column || suspect->neighbour.up <= 1;
    for (xy_relation_kind kind = XY_DIFFERS; kind <= XY_AT_MOST; kind++)
      if ((kind == XY_DIFFERS ? is_near : has_order) && !is_implied(study, suspect, kind))
        consider(c, relation_to(kind, suspect), c->open, suspect->cost - (is_near ? 2 : 0), 1);
  }
}

/* By chance two values would hardly ever meet, so nothing shows that they must not. But a relation
 * can bring them together: a value that is built from its sibling's parts may come out the same,
 * and a reference may name its own element. */
static bool could_meet(const xy_study *study, const xy_suspect *suspect) {
  const xy_column_rule *rule = &study->rule;
  bool could = suspect->neighbour.column == rule->column &&
               xy_relations_among(rule, XY_CONTAINS, XY_CONTAINS);
  XY_EACH (own, rule->relations) {
    bool is_same = own->from.neighbour.column == suspect->neighbour.column;
    if (is_same && own->kind == XY_DIFFERS)
      return false;
    could |= is_same && own->kind == XY_REFERS && suspect->neighbour.up <= 1;
  }
  return could;
}

static void keep_apart(xy_study *study) {
  XY_EACH (suspect, study->suspects) {
    xy_relation differs = relation_to(XY_DIFFERS, suspect);
    xy_holding own = could_meet(study, suspect) ? xy_holding_of(study, &differs) : (xy_holding){0};
    if (own.of >= FEWEST_APART && own.held == own.of &&
        study->rule.relations.count < XY_MOST_RELATIONS)
      xy_adopt(study, differs);
  }
}

void xy_choose_relations(xy_study *study) {
  chooser c = {.study = study};
  do
    consider_all(&c);
  while (adopt_best(&c) && study->rule.relations.count < XY_MOST_RELATIONS - MOST_CONDITIONS);
  draw_cases(study, 0, MOST_TRIED, &c.open);
  unsigned conditions = 0;
  do
    consider_conditions(&c);
  while (adopt_best(&c) && ++conditions < MOST_CONDITIONS);
  keep_apart(study);
  xy_borrow_relations(study);
}
