#include "generate/keys/sets/shared.h"

#include "generate/keys/sets/idref_lists.h"

typedef struct {
  xy_pusher *pusher;
  xy_set_columns *columns;
  xy_record *record;
  xy_set_graph graph;
  uint32_t *known_lists;
  xy_indices placed; /* the values so far, oldest first */
} placer;

static const xy_leaf_values *values_of(const placer *p, uint32_t leaf) {
  return &xy_record_source(p->record, leaf)->values;
}

static bool place(placer *p, uint32_t column, uint32_t value) {
  bool is_placed = xy_push_up(p->pusher, column, value);
  if (is_placed)
    XY_PUSH(p->record->scratch, p->placed, value);
  return is_placed;
}

/* A new value should look like those of the topmost set, where the domain lets it. */
static bool place_new(placer *p, uint32_t column) {
  enum { TRIES_FROM_TOP = 4, MOST_TRIES = 1000 };
  const xy_set *set = p->columns->all.at[column].set;
  uint32_t own = xy_vacancy(p->pusher, column), top = own;
  XY_EACH (upper, set->above)
    if (p->graph.levels[*upper] == 0 && xy_vacancy(p->pusher, *upper) != XY_NONE)
      top = xy_vacancy(p->pusher, *upper);
  if (own == XY_NONE)
    return xy_invalid(p->record->draw.error, "%s has too few leaves for the values it needs",
                      set->name);
  uint64_t most = MOST_TRIES + (uint64_t)p->placed.count;
  for (uint64_t attempt = 0; attempt < most; attempt++) {
    bool is_own = attempt >= TRIES_FROM_TOP;
    uint32_t value;
    if (!xy_record_offer(p->record, is_own ? own : top, is_own ? attempt - TRIES_FROM_TOP : 0,
                         &value))
      return false;
    if (place(p, column, value))
      return true;
  }
  return xy_invalid(p->record->draw.error, "%s finds no value that the sets above it have room for",
                    set->name);
}

/* Draws a list for a leaf of IDREFs, makes its items IDs, and gives it that list if all became so.
 */
static bool place_items(placer *p, uint32_t leaf, uint64_t attempt) {
  uint32_t list;
  if (!xy_record_offer(p->record, leaf, attempt, &list))
    return false;
  xy_indices items = xy_list_items(p->record, list);
  XY_EACH (item, items)
    place(p, p->record->chain->constraints->ids, *item);
  xy_release(items.at);
  xy_leaf_try(p->columns, leaf, list);
  return true;
}

/* One ID that suits a list of IDREFs is enough, since the list may name it many times. */
static bool place_for_list(placer *p, uint32_t leaf) {
  enum { MOST_TRIES = 32 };
  uint32_t ids = p->record->chain->constraints->ids, id;
  bool is_scripted = xy_is_scripted(values_of(p, leaf));
  uint32_t top = is_scripted ? XY_NONE : xy_vacancy(p->pusher, ids);
  if (top != XY_NONE && !xy_record_offer(p->record, top, 0, &id))
    return false;
  if (top != XY_NONE && xy_idref_list_suits(p->columns, leaf, id))
    place(p, ids, id);
  const xy_record_leaf *own = &p->record->leaves.at[leaf];
  for (uint64_t attempt = 0; attempt < MOST_TRIES && own->text == XY_NONE; attempt++)
    if (!(is_scripted || xy_idref_list_fill(p->columns, leaf, XY_NONE)) ||
        (own->text == XY_NONE && !place_items(p, leaf, attempt / 4)))
      return false;
  p->known_lists[own->source] = own->text;
  return own->text != XY_NONE ||
         xy_invalid(p->record->draw.error, "%s finds too few IDs that fit it",
                    values_of(p, leaf)->name);
}

/* Some leaves of a set can have a narrower domain than the rest, and must have a value for it. */
static bool place_for_each_source(placer *p, uint32_t number) {
  const xy_set_column *column = &p->columns->all.at[number];
  bool *is_served = XY_NEW(p->record->scratch, bool, p->record->sources.count);
  XY_EACH (leaf, column->leaves) {
    uint32_t source = p->record->leaves.at[*leaf].source;
    bool is_done = is_served[source] || !xy_is_vacant(p->record, *leaf);
    is_served[source] = true;
    if (!is_done && xy_is_restricted_idrefs(values_of(p, *leaf)->datatype)) {
      if (!place_for_list(p, *leaf))
        return false;
      continue;
    }
    for (uint32_t i = 0; !is_done && i < column->values.count; i++)
      is_done = xy_leaf_fits(p->columns, *leaf, column->values.at[i]);
    if (is_done)
      continue;
    xy_prefer_vacancy(p->pusher, number, *leaf);
    for (uint32_t i = 0; !is_done && i < p->placed.count; i++)
      is_done = xy_push_up(p->pusher, number, p->placed.at[i]);
    if (!is_done && !place_new(p, number))
      return false;
  }
  return true;
}

static bool place_for_column(placer *p, uint32_t number, const xy_tally *tally) {
  const xy_set_column *column = &p->columns->all.at[number];
  uint64_t needed = XY_MAX(column->needed, xy_fewest_values(column->set, tally));
  if (!place_for_each_source(p, number))
    return false;
  for (uint32_t i = 0, older = p->placed.count; i < older && column->values.count < needed; i++)
    xy_push_up(p->pusher, number, p->placed.at[i]);
  while (column->values.count < needed)
    if (!place_new(p, number))
      return false;
  return true;
}

/* A list of IDs that one value could not fill draws its own. */
static bool fill_id_lists(placer *p) {
  uint32_t ids = p->record->chain->constraints->ids;
  if (ids == XY_NONE || !p->graph.is_tangled[ids])
    return true;
  XY_EACH (leaf, p->columns->all.at[ids].leaves) {
    const xy_datatype *type = values_of(p, *leaf)->datatype;
    if (xy_is_id_list(type) && type->min_length > 1 && !xy_leaf_draw_own(p->columns, *leaf))
      return false;
  }
  return true;
}

bool xy_place_shared_values(xy_pusher *pusher, xy_set_graph graph, uint32_t *known_lists) {
  xy_record *record = pusher->columns->record;
  placer p = {pusher, pusher->columns, record, .graph = graph};
  p.known_lists = known_lists;
  if (!fill_id_lists(&p))
    return false;
  const xy_set_column *columns = p.columns->all.at;
  xy_indices order = {0};
  for (uint32_t number = 0; number < record->chain->constraints->sets.count; number++) {
    const xy_set_column *column = &columns[number];
    if (!graph.is_tangled[number])
      continue;
    XY_EACH (value, column->values)
      XY_PUSH(record->scratch, p.placed, *value);
    if (column->set->parents.count == 0 || column->leaves.count == 0)
      continue;
    XY_PUSH(record->scratch, order, number);
    uint32_t *at = &XY_LAST(order);
    for (; at > order.at && columns[at[-1]].set->capacity > column->set->capacity; at--)
      *at = at[-1];
    *at = number;
  }
  const xy_tally *tallies = xy_skeleton_tallies(record->skeleton);
  XY_EACH (column, order)
    if (!place_for_column(&p, *column, &tallies[*column]))
      return false;
  return true;
}
