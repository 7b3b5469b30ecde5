/* Builds the value set for a demand. Lists and unions are built here, from the sets of their parts;
 * every other kind is passed on to the file that knows it. */
#include <assert.h>

#include "base/limits.h"
#include "datatype/derive.h"
#include "datatype/role.h"
#include "domain/value_set.h"

enum { LENGTHS_DRAWN = 3, LENGTHS_COUNTED = 1000, IDS_DRAWN = 1000000 };

typedef struct {
  xy_value_set set;
  xy_value_set *items;
  uint64_t min, max;
  bool has_ids; /* the items are IDs, and so must differ */
} lists;

static uint64_t lists_of_length(const lists *l, uint64_t length) {
  uint64_t count = 1;
  for (uint64_t i = 0; i < XY_MIN(length, 64); i++)
    count = xy_product(count, l->items->size);
  return count;
}

static void put_list(xy_value_set *self, uint64_t number, xy_buffer *out) {
  const lists *l = (lists *)self;
  uint64_t length = l->min;
  for (; number >= lists_of_length(l, length); length++)
    number -= lists_of_length(l, length);
  for (uint64_t i = 0; i < length; i++, number /= l->items->size) {
    xy_put_bytes(out, " ", i > 0);
    l->items->put_nth(l->items, number % l->items->size, out);
  }
}

static void put_any_list(xy_value_set *self, xy_rng *rng, xy_buffer *out) {
  const lists *l = (lists *)self;
  uint64_t least = XY_MIN(XY_MAX(l->min, 1), l->max);
  uint64_t length = least + xy_random_below(rng, XY_MIN(l->max - least + 1, LENGTHS_DRAWN));
  uint64_t first = l->has_ids ? xy_random_below(rng, XY_MIN(l->items->size, IDS_DRAWN)) : 0;
  for (uint64_t i = 0; i < length; i++) {
    xy_put_bytes(out, " ", i > 0);
    if (l->has_ids)
      l->items->put_nth(l->items, (first + i) % l->items->size, out);
    else
      l->items->put_random(l->items, rng, out);
  }
}

static xy_value_set *sequences(xy_domain_builder *s, xy_demand *demand) {
  xy_demand *item = XY_NEW(demand->pool, xy_demand, 1);
  *item = (xy_demand){demand->pool, .is_item = true, .is_wary = demand->is_wary,
                      .scratch = {.pool = demand->pool}};
  XY_EACH (type, demand->types)
    if ((*type)->is_list)
      xy_demand_add(item, (*type)->members.at[0]);
  lists *l = XY_NEW(demand->pool, lists, 1);
  *l = (lists){{0, put_list, put_any_list}, .items = xy_value_set_for(s, item)};
  l->has_ids = xy_demand_lead(demand)->base == XY_ID && l->items->size > 0;
  xy_demand_lengths(demand, XY_LIST_OF, &l->min, &l->max);
  l->max = XY_MIN(l->max, l->items->size ? xy_sum(l->min, LENGTHS_COUNTED) : 0);
  if (l->min <= l->max && l->min > XY_MAX_PATTERN_TABLE) {
    s->has_overflowed = true;
    return &l->set;
  }
  for (uint64_t length = l->min; length <= l->max && l->set.size != XY_INFINITE; length++)
    l->set.size = xy_value_set_size_of(xy_sum(l->set.size, lists_of_length(l, length)));
  return &l->set;
}

static xy_value_set *of_lists(xy_domain_builder *s, xy_demand *demand, const xy_datatype *list) {
  if (xy_demand_is_simple(demand))
    return sequences(s, demand);
  /* A list that must also be a valid name, number or date has exactly one item. */
  XY_EACH (type, demand->types) {
    bool is_word = (*type)->syntax || xy_kind_is_ordered((*type)->kind);
    if (is_word && !list->patterns && list->min_length <= 1 && list->max_length >= 1) {
      xy_demand *single = xy_demand_without(demand, list);
      xy_demand_add(single, list->members.at[0]);
      return xy_value_set_for(s, single);
    }
  }
  return xy_value_set_from_automaton(s, demand);
}

/* A NOTATION without an enumeration accepts any name here, but validators want a declared one. */
static bool is_open_notation(const xy_datatype *type) {
  return type->kind == XY_NOTATION && !type->values;
}

/* The demand for values from one member of a union. A text belongs to the first member that accepts
 * it, so an earlier member becomes a rival if it could give the text another role, or read two
 * texts as one value, as an integer does the strings "1" and "01". */
static xy_demand *demand_of_member(xy_demand *demand, const xy_datatype *type, uint32_t number) {
  const xy_datatype *member = type->members.at[number];
  xy_demand *own = xy_demand_without(demand, type);
  xy_demand_add(own, member);
  xy_datatype *outer =
      xy_datatype_copy(own->pool, xy_datatype_builtin(own->pool, "string", &(xy_error){0}));
  outer->patterns = type->patterns;
  bool is_wordy = !member->patterns && !type->patterns && member->max_length == XY_INFINITE;
  for (uint32_t i = 0; i < number; i++) {
    const xy_datatype *earlier = type->members.at[i];
    bool may_merge = xy_kind_is_literal(member->kind) && !xy_kind_is_literal(earlier->kind);
    if (xy_may_usurp(type, earlier) ||
        (is_open_notation(earlier) ? !is_open_notation(member) : may_merge && !is_wordy))
      XY_PUSH(own->pool, own->rivals, earlier);
    if (earlier->white_space != XY_PRESERVE || earlier->kind == XY_UNION_OF)
      outer->white_space = XY_COLLAPSE;
  }
  xy_demand_add(own, outer);
  return own;
}

typedef struct {
  XY_VECTOR(xy_value_set *) sets;
  xy_datatypes members;
} parts;

static void gather(xy_domain_builder *s, xy_demand *demand, const xy_datatype *type,
                   bool wants_notations, parts *found) {
  for (uint32_t i = 0; i < type->members.count; i++) {
    if (xy_role_written(type->members.at[i]) != xy_role_written(type) ||
        is_open_notation(type->members.at[i]) != wants_notations)
      continue;
    xy_value_set *set = xy_value_set_for(s, demand_of_member(demand, type, i));
    if (set->size > 0) {
      XY_PUSH(s->scratch, found->sets, set);
      XY_PUSH(s->scratch, found->members, type->members.at[i]);
    }
  }
}

static bool is_placeholder(const xy_datatype *type) {
  XY_EACH (member, type->members)
    if (!is_placeholder(*member))
      return false;
  return type->members.count > 0 || (type->kind == XY_TEXTUAL && type->patterns && !type->values);
}

/* The set that numbers a union's values. Members may share values, so small sets are merged in a
 * table, and otherwise only the largest is used. Once that is large, members after a float are
 * skipped, since the float could round their values together. */
static xy_value_set *number_parts(xy_demand *demand, const parts *found) {
  xy_value_set *largest = found->sets.at[0];
  for (uint32_t i = 0; i < found->sets.count; i++) {
    largest = found->sets.at[i]->size > largest->size ? found->sets.at[i] : largest;
    if (xy_kind_is_real(found->members.at[i]->kind) && largest->size > XY_MAX_VALUE_SEARCH)
      break;
  }
  if (largest->size > XY_MAX_VALUE_SEARCH)
    return largest;
  xy_value_set *table = xy_value_set_table(demand);
  XY_EACH (set, found->sets)
    xy_value_set_offer_all(table, *set);
  return table;
}

/* A string with a pattern, beside a number or a date, is most often a placeholder such as
 * "${speed}". So each plainer member is drawn from several times as often as all of those. */
static void favour_plain_members(xy_domain_builder *s, parts *found) {
  enum { ODDS = 8, MOST_COUNTED = 16 };
  uint32_t count = found->members.count, placeholders = 0;
  XY_EACH (member, found->members)
    placeholders += is_placeholder(*member);
  for (uint32_t i = 0; i < count; i++) {
    xy_value_set *set = found->sets.at[i];
    for (uint32_t k = 1;
         !is_placeholder(found->members.at[i]) && k < ODDS * XY_MIN(placeholders, MOST_COUNTED);
         k++)
      XY_PUSH(s->scratch, found->sets, set);
  }
}

static xy_value_set *of_union(xy_domain_builder *s, xy_demand *demand, const xy_datatype *type) {
  parts found = {0};
  gather(s, demand, type, false, &found);
  if (found.sets.count == 0)
    gather(s, demand, type, true, &found);
  if (found.sets.count == 0)
    return xy_value_set_from_automaton(s, demand);
  xy_value_set *numbered = number_parts(demand, &found);
  favour_plain_members(s, &found);
  return xy_value_set_drawing(demand->pool, numbered, found.sets.at, found.sets.count);
}

/* The patterns may want another spelling of an enumerated value, such as 007 for 7. */
static void offer_respelled(xy_domain_builder *s, xy_demand *demand, xy_text spelling,
                            xy_value_set *table) {
  const xy_datatype *lead = xy_demand_lead(demand);
  bool has_patterns = false;
  XY_EACH (type, demand->types)
    has_patterns |= (*type)->patterns != NULL;
  if (!has_patterns || xy_kind_is_literal(lead->kind))
    return;
  xy_demand own = {xy_pool_new(s->scratch), .is_item = demand->is_item, .is_wary = demand->is_wary};
  own.scratch.pool = own.pool;
  XY_EACH (type, demand->types) {
    xy_datatype *open = xy_datatype_copy(own.pool, *type);
    open->values = NULL;
    for (int side = -1; side <= 1 && *type == lead && xy_kind_is_ordered(lead->kind); side += 2)
      if (!xy_datatype_bound(own.pool, open, side, true, spelling))
        open->bounds = open->bounds->next;
    xy_demand_add(&own, open);
  }
  xy_value_set_offer_all(table, xy_value_set_from_automaton(s, &own));
  xy_pool_free(own.pool);
}

static xy_value_set *enumerated(xy_domain_builder *s, xy_demand *demand,
                                const xy_table *spellings) {
  xy_value_set *table = xy_value_set_table(demand);
  for (uint32_t i = 0; i < xy_table_count(spellings); i++)
    if (!xy_value_set_offer(table, xy_table_key(spellings, i)))
      offer_respelled(s, demand, xy_table_key(spellings, i), table);
  return table;
}

static xy_value_set *by_arithmetic(xy_demand *demand) {
  xy_kind kind = xy_demand_lead(demand)->kind;
  return xy_kind_is_literal(kind)              ? xy_value_set_of_words(demand)
         : kind == XY_HEX || kind == XY_BASE64 ? xy_value_set_of_octets(demand)
         : kind == XY_DURATION                 ? xy_value_set_of_durations(demand)
                                               : NULL;
}

/* The values of a small set that meet the demand. */
static xy_value_set *filtered(xy_demand *demand, xy_value_set *set) {
  xy_value_set *table = xy_value_set_table(demand);
  xy_value_set_offer_all(table, set);
  return table;
}

/* A range of floats may be too narrow, or too far out, to have many short spellings. */
static xy_value_set *reals(xy_domain_builder *s, xy_demand *demand) {
  xy_value_set *all = xy_value_set_of_reals(demand);
  if (all && all->size <= XY_MAX_VALUE_SEARCH)
    return filtered(demand, all);
  xy_value_set *plain = xy_value_set_from_automaton(s, demand);
  if (!all || plain->size > XY_MAX_VALUE_SEARCH)
    return xy_value_set_plausible(demand, plain);
  return plain->size > 1 ? xy_value_set_drawing(demand->pool, all, &plain, 1) : all;
}

static xy_value_set *atomic(xy_domain_builder *s, xy_demand *demand) {
  bool is_simple = xy_demand_is_simple(demand);
  if (is_simple && xy_kind_is_real(xy_demand_lead(demand)->kind))
    return reals(s, demand);
  xy_value_set *set = is_simple ? by_arithmetic(demand) : NULL;
  return set ? set : xy_value_set_plausible(demand, xy_value_set_from_automaton(s, demand));
}

xy_value_set *xy_value_set_for(xy_domain_builder *s, xy_demand *demand) {
  assert(demand->types.at);
  XY_EACH (type, demand->types)
    if ((*type)->values)
      return enumerated(s, demand, &(*type)->values->spellings);
  XY_EACH (type, demand->types)
    if ((*type)->kind == XY_UNION_OF)
      return of_union(s, demand, *type);
  XY_EACH (type, demand->types)
    if ((*type)->is_list)
      return xy_value_set_for_xmllint(s, demand, of_lists(s, demand, *type));
  return xy_value_set_for_xmllint(s, demand, atomic(s, demand));
}
