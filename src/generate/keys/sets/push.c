#include "generate/keys/sets/push.h"

#include "generate/record/functions.h"

xy_pusher xy_pusher_new(xy_set_columns *columns) {
  xy_record *record = columns->record;
  uint32_t count = record->chain->constraints->sets.count;
  xy_pusher p = {columns, .vacancies = XY_NEW(record->scratch, xy_indices, count)};
  for (uint32_t number = 0; number < count; number++) {
    xy_indices leaves = columns->all.at[number].leaves;
    p.vacancies[number] =
        (xy_indices){xy_copy(record->scratch, leaves.at, leaves.count, sizeof *leaves.at),
                     leaves.count, leaves.count};
    xy_shuffle(&record->draw.rng, p.vacancies[number]);
  }
  return p;
}

static uint32_t last_vacant(const xy_record *record, xy_indices *leaves) {
  while (leaves->count > 0 && !xy_is_vacant(record, XY_LAST(*leaves)))
    leaves->count--;
  return leaves->count > 0 ? XY_LAST(*leaves) : XY_NONE;
}

uint32_t xy_vacancy(xy_pusher *p, uint32_t column) {
  return last_vacant(p->columns->record, &p->vacancies[column]);
}

void xy_prefer_vacancy(xy_pusher *p, uint32_t column, uint32_t leaf) {
  XY_PUSH(p->columns->record->scratch, p->vacancies[column], leaf);
}

/* The smallest first, since its leaf may be in the larger ones too. */
static uint32_t next_wanting(xy_pusher *p) {
  const xy_set_column *columns = p->columns->all.at;
  uint32_t *smallest = p->wanting.at;
  XY_EACH (column, p->wanting)
    if (columns[*column].leaves.count < columns[*smallest].leaves.count)
      smallest = column;
  uint32_t column = *smallest;
  *smallest = p->wanting.at[--p->wanting.count];
  return column;
}

static bool holds(const xy_pusher *p, uint32_t column, uint32_t value) {
  return xy_indices_contain(&p->served, column) || xy_column_has(p->columns, column, value);
}

static bool choose_leaf(xy_pusher *p, uint32_t leaf, uint32_t value) {
  xy_pool *pool = p->columns->record->scratch;
  XY_PUSH(pool, p->chosen, leaf);
  XY_EACH (column, xy_membership_of(p->columns, leaf)->columns) {
    const xy_set *set = p->columns->all.at[*column].set;
    if (set->is_key && (holds(p, *column, value) || xy_column_repeats(p->columns, *column, value)))
      return false;
    XY_PUSH(pool, p->served, *column);
    XY_EACH (parent, set->parents)
      XY_PUSH(pool, p->wanting, *parent);
  }
  return xy_leaf_fits(p->columns, leaf, value);
}

static bool choose_leaves(xy_pusher *p, uint32_t column, uint32_t value) {
  if (xy_column_has(p->columns, column, value))
    return false;
  p->wanting.count = p->served.count = p->chosen.count = 0;
  for (XY_PUSH(p->columns->record->scratch, p->wanting, column); p->wanting.count > 0;) {
    column = next_wanting(p);
    if (holds(p, column, value))
      continue;
    uint32_t leaf = xy_vacancy(p, column);
    if (leaf == XY_NONE || !choose_leaf(p, leaf, value))
      return false;
  }
  return true;
}

static bool assign_chosen(xy_pusher *p, uint32_t value) {
  XY_EACH (leaf, p->chosen)
    xy_leaf_assign(p->columns, *leaf, value);
  return true;
}

bool xy_push_up(xy_pusher *p, uint32_t column, uint32_t value) {
  return choose_leaves(p, column, value) && assign_chosen(p, value);
}

/* The leaves of a parent that one source pushes its values into: those of the kinds that it named
 * in the corpus, or all if the record has none such. */
typedef struct {
  bool is_made;
  xy_indices leaves;
} targets;

static void find_targets(xy_pusher *p, uint32_t parent, const xy_key_habits *habits, targets *own) {
  xy_record *record = p->columns->record;
  for (unsigned takes_all = 0; takes_all < 2 && own->leaves.count == 0; takes_all++) {
    XY_EACH (leaf, p->columns->all.at[parent].leaves) {
      xy_leaf_id kind = xy_summary_leaf(xy_record_source(record, *leaf)->values.summary);
      if (takes_all || xy_habit_for(habits, kind) != xy_any_kind(habits))
        XY_PUSH(record->scratch, own->leaves, *leaf);
    }
  }
  xy_shuffle(&record->draw.rng, own->leaves);
  own->is_made = true;
}

static bool push_from(xy_pusher *p, uint32_t leaf, targets *own, uint32_t value) {
  const xy_record *record = p->columns->record;
  uint32_t column = xy_membership_of(p->columns, leaf)->columns.at[0];
  uint32_t target = last_vacant(record, &own->leaves);
  if (target == XY_NONE)
    return false;
  xy_prefer_vacancy(p, p->columns->all.at[column].set->parents.at[0], target);
  xy_prefer_vacancy(p, column, leaf);
  if (!choose_leaves(p, column, value))
    return false;
  XY_EACH (chosen, p->chosen)
    if (*chosen != leaf && !xy_takes_pushed_value(&xy_record_source(record, *chosen)->values,
                                                  xy_record_text(record, value)))
      return false;
  return assign_chosen(p, value);
}

/* Only leaves that must differ draw without replacement. */
static bool draw_and_push(xy_pusher *p, uint32_t leaf, bool must_differ, targets *own) {
  enum { MOST_DRAWS = 32 };
  xy_record *record = p->columns->record;
  const xy_held_source *source = xy_record_source(record, leaf);
  for (uint64_t draws = 0; draws < MOST_DRAWS && xy_is_vacant(record, leaf) &&
                           last_vacant(record, &own->leaves) != XY_NONE;
       draws++) {
    uint32_t value;
    bool ok = xy_record_offer(record, leaf, must_differ ? draws : 0, &value);
    if (!xy_pushes_values_up(&source->values)) {
      xy_record_take_back_call(record, leaf);
      return true;
    }
    if (!ok)
      return source->candidates.is_spent;
    if (!xy_leaf_try(p->columns, leaf, value))
      push_from(p, leaf, own, value);
  }
  return true;
}

bool xy_push_scripted_values(xy_pusher *p, xy_references *references) {
  xy_record *record = p->columns->record;
  targets *by_source = XY_NEW(record->scratch, targets, record->sources.count);
  for (uint32_t leaf = 0; leaf < record->leaves.count; leaf++) {
    const xy_membership *membership = xy_membership_of(p->columns, leaf);
    if (membership->level == 0 || !xy_pushes_values_up(&xy_record_source(record, leaf)->values))
      continue;
    const xy_set *set = p->columns->all.at[membership->columns.at[0]].set;
    targets *own = &by_source[record->leaves.at[leaf].source];
    if (!own->is_made)
      find_targets(p, set->parents.at[0], xy_reference_habits(references, leaf), own);
    if (!draw_and_push(p, leaf, set->is_key, own))
      return false;
  }
  return true;
}
