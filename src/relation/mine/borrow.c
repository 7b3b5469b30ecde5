/* An amount that few invoices have cannot show that it is in their currency, nor can three periods
 * show that they end after they start. But other leaves of the same name have shown that, so these
 * need only not disagree. */
#include "relation/mine/state.h"

typedef struct {
  uint32_t name, is_attribute;
} leaf_name;

/* A copy is of one column, wherever it stands. Any other relation is to a name, so far away. */
typedef struct {
  leaf_name leaf;
  uint32_t kind;
  leaf_name source;
  xy_neighbour neighbour;
} usual_relation;

static leaf_name name_of(const xy_study *study, uint32_t number) {
  xy_column column = xy_column_at(study->miner->forest->columns, number);
  return (leaf_name){column.is_attribute ? column.name : column.element, column.is_attribute};
}

static usual_relation usual_of(const xy_study *study, xy_relation_kind kind, xy_neighbour from) {
  leaf_name leaf = name_of(study, study->rule.column);
  if (kind == XY_EQUALS)
    return (usual_relation){leaf, kind, .neighbour = {from.column, XY_NONE, 0}};
  return (usual_relation){leaf, kind, name_of(study, from.column), {0, from.up, from.down}};
}

static void note(xy_study *study, xy_relation_kind kind, xy_neighbour from) {
  xy_holding own = xy_holding_of(study, &(xy_relation){kind, .from.neighbour = from});
  usual_relation usual = usual_of(study, kind, from);
  if ((double)own.held >= 0.95 * (double)(kind == XY_EQUALS ? study->cases.count : own.of))
    xy_table_add(&study->miner->usual, XY_KEY(usual), NULL);
}

/* Steps that all go one way also show an order. Only a counter's are much the same everywhere. */
static void note_all(xy_study *study) {
  XY_EACH (own, study->rule.relations) {
    if (own->kind <= XY_EQUALS ||
        (own->kind == XY_STEPS && own->from.neighbour.column == study->rule.column))
      note(study, own->kind, own->from.neighbour);
    if (own->kind == XY_STEPS)
      note(study, XY_AT_LEAST, own->from.neighbour);
  }
}

static bool try_borrowing(xy_study *study, xy_relation_kind kind, xy_neighbour from) {
  xy_relation relation = {kind, .from.neighbour = from};
  usual_relation usual = usual_of(study, kind, from);
  if (xy_table_find(&study->miner->usual, XY_KEY(usual)) == XY_NONE)
    return false;
  xy_holding own = xy_holding_of(study, &relation);
  if (own.of > 0 && own.held == own.of)
    xy_adopt(study, relation);
  return own.of > 0 && own.held == own.of;
}

static bool borrow_any(xy_study *study) {
  const xy_table *all = &study->miner->usual;
  leaf_name leaf = name_of(study, study->rule.column);
  for (uint32_t i = 0; i < xy_table_count(all); i++) {
    usual_relation usual;
    memcpy(&usual, xy_table_key(all, i).at, sizeof usual);
    if (usual.kind == XY_EQUALS && memcmp(&usual.leaf, &leaf, sizeof leaf) == 0 &&
        try_borrowing(study, XY_EQUALS, usual.neighbour))
      return true;
  }
  static const xy_relation_kind kinds[] = {XY_STEPS, XY_AT_LEAST, XY_AT_MOST, XY_DIFFERS};
  for (size_t i = 0; i < XY_COUNT(kinds); i++)
    XY_EACH (suspect, study->suspects)
      if (try_borrowing(study, kinds[i], suspect->neighbour))
        return true;
  return false;
}

void xy_borrow_relations(xy_study *study) {
  if (study->rule.relations.count > 0)
    note_all(study);
  else if (study->cases.count < XY_FEW_CASES)
    borrow_any(study);
}
