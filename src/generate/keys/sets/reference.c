/* A reference asks the picker (pick.h) a few times. If its other constraints refuse those keys, or
 * a script has given it weights, it draws from a weighted list of all the keys that it could take.
 */
#include "generate/keys/sets/reference.h"

enum { TRIES = 4 };

/* A parent's values, as the leaves of one source see them in this round. */
typedef struct {
  uint32_t parent, size; /* a column, and how many values it had when this was brought up to date */
  xy_key_picker picker;
  xy_indices *keys; /* for each habit, its values by rank */
  xy_counts usual;  /* a bit for each value that is of a kind which the corpus named */
  unsigned misses;  /* see xy_script_tries */

  /* The weighted list, made on first use. */
  double *weights;  /* for each of the parent's values */
  bool is_scripted; /* they are the script's */
  xy_alias *alias;
  uint32_t alias_count; /* 0 when no value has any weight */
  xy_urn *urn;
} key_list;

struct xy_references {
  xy_set_columns *columns;
  XY_VECTOR(const xy_key_habits *) habits; /* for each source */
  key_list **lists;                        /* for each source */
};

xy_references *xy_references_new(xy_set_columns *columns) {
  return xy_copy(columns->record->pool, &(xy_references){.columns = columns}, 1,
                 sizeof(xy_references));
}

void xy_references_reset(xy_references *r) {
  const xy_record *record = r->columns->record;
  r->lists = XY_NEW(record->scratch, key_list *, record->sources.count);
}

const xy_key_habits *xy_reference_habits(xy_references *r, uint32_t leaf) {
  const xy_record *record = r->columns->record;
  uint32_t source = record->leaves.at[leaf].source;
  XY_COVER(record->pool, r->habits, source);
  if (r->habits.at[source])
    return r->habits.at[source];
  const xy_leaf_values *values = &record->sources.at[source]->values;
  const xy_set *own = r->columns->all.at[xy_membership_of(r->columns, leaf)->columns.at[0]].set;
  return r->habits.at[source] =
             xy_key_habits_of(record->pool, record->chain->model, xy_summary_leaf(values->summary),
                              values->rule, own->is_key);
}

static uint32_t habit_of_value(const xy_references *r, const key_list *list, uint32_t index) {
  uint32_t owner = r->columns->all.at[list->parent].owners.at[index];
  return xy_habit_for(list->picker.habits,
                      xy_summary_leaf(r->columns->record->chain->sources.at[owner].summary));
}

static key_list *list_for(xy_references *r, uint32_t leaf, uint32_t parent) {
  xy_record *record = r->columns->record;
  key_list **known = &r->lists[record->leaves.at[leaf].source];
  if (!*known || (*known)->parent != parent) {
    const xy_key_habits *habits = xy_reference_habits(r, leaf);
    *known = XY_NEW(record->scratch, key_list, 1);
    **known = (key_list){parent, 0, xy_key_picker_new(record->scratch, habits),
                         .keys = XY_NEW(record->scratch, xy_indices, habits->each.count)};
  }
  key_list *list = *known;
  const xy_indices *values = &r->columns->all.at[parent].values;
  if (list->size == values->count)
    return list;
  uint32_t any = xy_any_kind(list->picker.habits);
  for (; any > 0 && list->size < values->count; list->size++) {
    uint32_t habit = habit_of_value(r, list, list->size);
    if (habit == any)
      continue;
    uint32_t value = values->at[list->size];
    XY_PUSH(record->scratch, list->keys[habit], value);
    XY_COVER(record->scratch, list->usual, value / 64);
    list->usual.at[value / 64] |= (uint64_t)1 << value % 64;
  }
  list->keys[any] = *values;
  *list = (key_list){parent, values->count, list->picker, list->keys, .usual = list->usual};
  for (uint32_t habit = 0; habit <= any; habit++)
    list->picker.groups[habit].count = list->keys[habit].count;
  xy_key_picker_start(&list->picker, record->scratch, record->seed);
  return list;
}

static bool is_usual(const key_list *list, uint32_t value) {
  return list->usual.count == 0 ||
         (value / 64 < list->usual.count && (list->usual.at[value / 64] >> value % 64 & 1));
}

bool xy_is_usual_key(xy_references *r, uint32_t leaf, uint32_t parent, uint32_t value) {
  return is_usual(list_for(r, leaf, parent), value);
}

static void weigh_as_picked(const xy_references *r, key_list *list) {
  uint32_t any = xy_any_kind(list->picker.habits);
  uint32_t *ranks = XY_NEW(r->columns->record->scratch, uint32_t, any + 1);
  for (uint32_t i = 0; i < list->size; i++) {
    uint32_t habit = habit_of_value(r, list, i);
    list->weights[i] = xy_key_weight(&list->picker, habit, ranks[habit]++);
    list->weights[i] += list->weights[i] == 0;
  }
}

static bool has_weights(const xy_leaf_values *values) {
  return xy_is_scripted(values) && values->dist->weigh;
}

static void weigh_as_scripted(const xy_references *r, key_list *list, xy_dist *dist) {
  const xy_indices *values = &r->columns->all.at[list->parent].values;
  for (uint32_t i = 0; i < list->size; i++) {
    list->weights[i] = dist->weigh(dist, xy_record_text(r->columns->record, values->at[i]));
    list->is_scripted |= list->weights[i] > 0;
  }
}

/* When none of a script's values is a key, Zipf's law still has a meaning: it ranks the keys. */
static bool weigh(const xy_references *r, key_list *list, uint32_t leaf) {
  xy_record *record = r->columns->record;
  const xy_leaf_values *values = &xy_record_source(record, leaf)->values;
  const xy_set_column *parent = &r->columns->all.at[list->parent];
  list->weights = XY_NEW(record->scratch, double, list->size);
  if (has_weights(values))
    weigh_as_scripted(r, list, values->dist);
  if (!list->is_scripted)
    weigh_as_picked(r, list);
  bool has_any = false;
  for (uint32_t i = 0; i < list->size; i++) {
    uint32_t value = parent->values.at[i];
    list->weights[i] *=
        xy_leaf_fits(r->columns, leaf, value) && xy_leaf_is_included(r->columns, leaf, value);
    /* Other kinds of key serve only when no usual one will. */
    list->weights[i] *= is_usual(list, value) ? 1 : 1e-30;
    has_any |= list->weights[i] > 0;
  }
  if (!has_any)
    return true;
  if (has_weights(values) && !list->is_scripted && values->rule->law.exponent == 0)
    return xy_invalid(record->draw.error, "no value of its distribution is among the %s that exist",
                      parent->set->name) ||
           xy_leaf_values_blame(values, record->draw.error);
  list->alias = XY_NEW(record->scratch, xy_alias, list->size);
  list->alias_count = xy_alias_fill(record->scratch, list->alias, list->weights, list->size);
  return true;
}

/* A wish for a new value is no reason to name another kind of key. */
static void draw_by_weight(const xy_references *r, key_list *list, uint32_t leaf) {
  xy_record *record = r->columns->record;
  for (unsigned i = 0; list->alias_count > 0; i++) {
    uint64_t index = xy_alias_draw(list->alias, list->alias_count, &record->draw.rng);
    if (i >= TRIES && !list->urn)
      list->urn = xy_urn_new(record->scratch, (xy_odds){list->size, .weights = list->weights},
                             &record->draw.rng);
    if (i >= TRIES && !xy_urn_draw(list->urn, &index))
      return;
    uint32_t value = r->columns->all.at[list->parent].values.at[index];
    if ((is_usual(list, value) || record->leaves.at[leaf].mark != XY_NEW_VALUE) &&
        xy_leaf_try(r->columns, leaf, value))
      return;
  }
}

/* For a function whose values found no free key to be pushed into. It may leave the leaf vacant. */
static bool call_for_key(const xy_references *r, key_list *list, uint32_t leaf) {
  for (unsigned i = xy_script_tries(list->misses++); i > 0; i--) {
    uint32_t value;
    if (!xy_record_offer(r->columns->record, leaf, 0, &value))
      return false;
    if (is_usual(list, value) && xy_leaf_try(r->columns, leaf, value)) {
      list->misses = 0;
      break;
    }
  }
  return true;
}

/* A key that is picked for the first time does not count as a try, since there are only so many. */
static bool pick(const xy_references *r, key_list *list, uint32_t leaf) {
  for (unsigned tries = 0; tries < TRIES;) {
    xy_picked_key key = xy_pick_key(&list->picker, &r->columns->record->draw.rng);
    if (xy_leaf_try(r->columns, leaf, list->keys[key.habit].at[key.rank]))
      return true;
    tries += !key.is_untried;
  }
  return false;
}

bool xy_reference_fill(xy_references *r, uint32_t leaf, uint32_t parent) {
  const xy_leaf_values *values = &xy_record_source(r->columns->record, leaf)->values;
  if (r->columns->all.at[parent].values.count == 0)
    return true;
  bool is_function = values->rule && values->rule->is_function;
  if (is_function && !xy_pushes_values_up(values))
    return xy_leaf_draw_own(r->columns, leaf);
  key_list *list = list_for(r, leaf, parent);
  if (is_function && !call_for_key(r, list, leaf))
    return false;
  if (r->columns->record->leaves.at[leaf].text != XY_NONE ||
      (!has_weights(values) && pick(r, list, leaf)))
    return true;
  if (!list->weights && !weigh(r, list, leaf))
    return false;
  draw_by_weight(r, list, leaf);
  return true;
}
