/* Chooses a column's relations greedily. The best one claims the values that it holds of, and the
 * next is chosen for what is left. Conditions come last, and claim nothing. */
#include "relation/mine/state.h"

enum { MOST_TRIED = 600, MOST_TRIED_FOR_PARTS = 250, MOST_CONDITIONS = 4, PART_SUSPECTS = 32 };
enum { MOST_FIELD = 4, FEW_CASES = 30 };

typedef struct {
  xy_study *study;
  xy_case_list unclaimed, open, for_parts; /* the second have no relation that gives all of them */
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

/* `weight` puts it on a par with the others that compete. */
static void consider(chooser *c, xy_relation relation, xy_case_list cases, double cost,
                     double weight) {
  XY_EACH (chosen, c->study->rule.relations)
    if (chosen->kind == relation.kind && chosen->checksum == relation.checksum &&
        memcmp(&chosen->from, &relation.from, sizeof relation.from) == 0)
      return;
  double count = XY_MAX(cases.count, 1);
  cost += 1.5 + 1.5 * log(count) + 0.01 * count;
  double evidence = xy_evidence_for(c->study, &relation, cases);
  if (evidence > cost && weight * evidence - cost > c->worth) {
    c->best = relation;
    c->worth = weight * evidence - cost;
  }
}

static xy_relation relation_to(xy_relation_kind kind, const xy_suspect *suspect) {
  return (xy_relation){kind, .from.neighbour = suspect->neighbour};
}

/* Of a set and its latest value, a set that explains no more gives way. */
static void consider_wholes(chooser *c, const xy_suspect *suspect) {
  bool is_own = suspect->neighbour.column == c->study->rule.column;
  consider(c, relation_to(XY_EQUALS, suspect), c->unclaimed, suspect->cost, 1);
  if (suspect->has_equal)
    consider(c, relation_to(is_own ? XY_RECURS : XY_REFERS, suspect), c->unclaimed,
             suspect->cost + 0.5, 0.95);
  for (xy_relation_kind kind = XY_STEPS; c->study->is_quantity && kind <= XY_MULTIPLIES; kind++)
    consider(c, relation_to(kind, suspect), c->unclaimed, suspect->cost + (kind - XY_STEPS), 1);
}

/* The length of what a cut gives, on average; 0 if that is seldom in a value, or is all of it. */
static double try_cut(chooser *c, const xy_operand *operand) {
  enum { TRIED = 40 };
  double total = 0, found = 0;
  for (uint32_t i = 0, tried = 0; i < c->for_parts.count && tried < TRIED; i++) {
    const xy_case *own = c->for_parts.at[i];
    xy_viewpoint view = xy_view_of(c->study, own);
    xy_text part;
    if (xy_operand_text(&view, operand, &c->study->miner->room, &part) != XY_YES)
      continue;
    size_t length = xy_find_part(operand->cut, part, own->residue).length;
    bool is_copy = operand->cut.kind != XY_CUT_FIELD && length == own->value.length &&
                   length == part.length && !operand->cut.is_lowered;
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
    consider(c, relation, c->for_parts, suspect->cost + (cut.kind ? 4 : 1) + cut.is_lowered, weight);
  return length > 0;
}

static void consider_parts(chooser *c, const xy_suspect *suspect) {
  consider_cut(c, suspect, (xy_cut){XY_CUT_DIGITS, .index = 0});
  consider_cut(c, suspect, (xy_cut){XY_CUT_DIGITS, .index = 2});
  consider_cut(c, suspect, (xy_cut){.kind = XY_CUT_BRACES});
  for (unsigned is_lowered = 0; is_lowered < 2; is_lowered++) {
    consider_cut(c, suspect, (xy_cut){XY_UNCUT, .is_lowered = is_lowered});
    if (!consider_cut(c, suspect, (xy_cut){XY_CUT_WORD, .is_lowered = is_lowered}))
      continue;
    for (const char *separator = " /:.-_@#,"; *separator; separator++)
      for (signed char index = -2; index <= MOST_FIELD; index++)
        if (index != 0)
          consider_cut(c, suspect, (xy_cut){XY_CUT_FIELD, *separator, index, is_lowered});
  }
}

static int usual_decimals(const xy_study *study) {
  uint32_t counts[XY_QUOTIENT_DECIMALS + 1] = {0};
  int usual = 0;
  XY_EACH (own, study->cases) {
    xy_exact number;
    int scale = xy_exact_parse(own->value, &number) ? XY_MIN(number.scale, XY_QUOTIENT_DECIMALS) : 0;
    usual = ++counts[scale] > counts[usual] ? scale : usual;
  }
  return usual;
}

static uint32_t wholes_of(const xy_study *study) {
  uint32_t wholes = 0;
  for (uint32_t i = 0; i < study->rule.relations.count; i++)
    wholes |= (uint32_t)xy_gives_all(study->rule.relations.at[i].kind) << i;
  return wholes;
}

/* It does for each case what xy_relations_used would, one relation at a time. */
static void adopt(xy_study *study, xy_relation relation) {
  xy_miner *miner = study->miner;
  uint32_t number = study->rule.relations.count;
  bool claims = !xy_is_condition(relation.kind);
  uint32_t barred = !claims ? 0 : xy_gives_all(relation.kind) ? ~0U : wholes_of(study);
  relation.decimals = relation.kind == XY_MULTIPLIES ? usual_decimals(study) : 0;
  XY_PUSH(study->pool, study->rule.relations, relation);
  XY_EACH (own, study->cases) {
    xy_viewpoint view = xy_view_of(study, own);
    xy_yes_or_no reply = xy_holds(&view, &relation, own->value, &miner->room);
    study->records[number].of += reply != XY_CANNOT_TELL;
    study->records[number].held += reply == XY_YES;
    if (own->uses && claims && !(own->uses & barred))
      reply = xy_holds(&view, &relation, own->residue, &miner->room);
    if (reply != XY_YES || !claims || (own->uses & barred))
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
    adopt(c->study, c->best);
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
    if (suspect - study->suspects.at < PART_SUSPECTS)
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
  bool has_order = study->is_quantity &&
                   xy_quantity_of(study->cases.at->value, study->miner->forest->is_day_first, &first) &&
                   xy_stands_alone(&first);
  XY_EACH (suspect, study->suspects) {
    bool is_near = suspect->neighbour.column == study->rule.column || suspect->neighbour.up <= 1;
    for (xy_relation_kind kind = XY_DIFFERS; kind <= XY_AT_MOST; kind++)
      if ((kind == XY_DIFFERS ? is_near : has_order) && !is_implied(study, suspect, kind))
        consider(c, relation_to(kind, suspect), c->open, suspect->cost + (kind != XY_DIFFERS), 1);
  }
}

/* An amount that few invoices have cannot show that it is in their currency. But other leaves of
 * its name have shown that, so it need only not disagree. */
static void share_usual_copies(xy_study *study) {
  xy_table *usual = &study->miner->usual_copies;
  xy_column column = xy_column_at(study->miner->forest->columns, study->rule.column);
  uint32_t key[] = {column.is_attribute ? column.name : column.element, column.is_attribute, 0};
  const xy_relation *first = study->rule.relations.count > 0 ? study->rule.relations.at : NULL;
  if (first && first->kind == XY_EQUALS && study->records->held >= 0.9 * study->cases.count) {
    key[2] = first->from.neighbour.column;
    xy_table_add(usual, XY_KEY(key), NULL);
  }
  for (uint32_t i = 0; !first && study->cases.count < FEW_CASES && i < xy_table_count(usual); i++) {
    if (memcmp(xy_table_key(usual, i).at, key, 2 * sizeof *key) != 0)
      continue;
    memcpy(key, xy_table_key(usual, i).at, sizeof key);
    xy_relation copy = {XY_EQUALS, .from.neighbour = {key[2], XY_NONE, 0}};
    uint32_t counts[XY_CANNOT_TELL + 1] = {0};
    XY_EACH (own, study->cases) {
      xy_viewpoint view = xy_view_of(study, own);
      counts[xy_holds(&view, &copy, own->value, &study->miner->room)]++;
    }
    if (counts[XY_YES] > 0 && counts[XY_NO] == 0) {
      adopt(study, copy);
      return;
    }
  }
}

void xy_choose_relations(xy_study *study) {
  chooser c = {.study = study};
  do
    consider_all(&c);
  while (adopt_best(&c) && study->rule.relations.count < XY_MOST_RELATIONS - MOST_CONDITIONS);
  share_usual_copies(study);
  draw_cases(study, 0, MOST_TRIED, &c.open);
  unsigned conditions = 0;
  do
    consider_conditions(&c);
  while (adopt_best(&c) && ++conditions < MOST_CONDITIONS);
}
