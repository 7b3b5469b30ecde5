#include "generate/keys/sets/sets.h"

#include <stdlib.h>

#include "generate/keys/ids.h"
#include "generate/keys/sets/idref_lists.h"
#include "generate/keys/sets/shared.h"
#include "generate/record/functions.h"
#include "generate/skeleton/annotate.h"

typedef struct {
  xy_dist dist;
  const xy_set_columns *columns;
} id_list;

struct xy_sets {
  xy_pass pass;
  bool fills_ids, follows_marks;
  bool awaits_ties; /* a leaf that is to take another's value stays vacant until that has one */
  xy_set_graph graph;
  xy_set_columns columns;
  xy_references *references;
  uint32_t *known_lists; /* see shared.h */
  id_list any_id;
};

static bool needs(xy_pass *self, uint32_t number) {
  xy_sets *sets = (xy_sets *)self;
  const xy_chain *chain = sets->columns.record->chain;
  xy_constraints *c = chain->constraints;
  const xy_source *source = &chain->sources.at[number];
  const xy_class *class = &c->classes.at[source->class];
  xy_membership own = {.group = XY_NONE};
  XY_EACH (set, class->sets) {
    if (!c->sets.at[*set].is_linked || (!sets->fills_ids && xy_is_id_or_idref(class->datatype)))
      continue;
    XY_PUSH(chain->pool, own.columns, *set);
    if (sets->graph.levels[*set] < own.level)
      continue;
    own.level = sets->graph.levels[*set];
    XY_LAST(own.columns) = own.columns.at[0];
    own.columns.at[0] = *set;
  }
  if (sets->follows_marks)
    own.group = xy_group_of(c, source->class, xy_summary_leaf(source->summary));
  if (sets->follows_marks && own.columns.count == 0)
    XY_PUSH(chain->pool, own.columns, own.group);
  XY_COVER(chain->pool, sets->columns.sources, number);
  sets->columns.sources.at[number] = own;
  return own.columns.count > 0;
}

bool xy_sets_fills(const xy_sets *sets, uint32_t source) {
  return sets->columns.sources.at[source].columns.count > 0;
}

bool xy_sets_is_included(const xy_sets *sets, uint32_t source) {
  return sets->columns.sources.at[source].level > 0;
}

/* The set that a leaf must take its value from, or XY_NONE. */
static uint32_t parent_of(const xy_set_columns *columns, uint32_t leaf) {
  xy_indices own = xy_membership_of(columns, leaf)->columns;
  XY_EACH (column, own)
    XY_EACH (parent, columns->all.at[*column].set->parents)
      if (!xy_indices_contain(&own, *parent))
        return *parent;
  return XY_NONE;
}

/* Gives a leaf another's value, unless that is a kind of key that it does not name. */
static bool try_copy(xy_sets *sets, uint32_t leaf, uint32_t value) {
  uint32_t parent = parent_of(&sets->columns, leaf);
  return (parent == XY_NONE || xy_is_usual_key(sets->references, leaf, parent, value)) &&
         xy_leaf_try(&sets->columns, leaf, value);
}

/* Copies an earlier leaf of the group, so that a value is repeated in proportion to its use so far.
 */
static bool repeat(xy_sets *sets, uint32_t leaf) {
  enum { TRIES = 16 };
  xy_set_columns *columns = &sets->columns;
  xy_record *record = columns->record;
  xy_indices group = columns->all.at[xy_membership_of(columns, leaf)->group].leaves;
  const uint32_t *own = bsearch(&leaf, group.at, group.count, sizeof leaf, xy_compare_indices);
  for (unsigned i = 0; i < TRIES && own > group.at; i++) {
    uint32_t earlier = group.at[xy_random_below(&record->draw.rng, (uint64_t)(own - group.at))];
    uint32_t value = record->leaves.at[earlier].text;
    if (value != XY_NONE && try_copy(sets, leaf, value))
      return true;
  }
  return false;
}

static bool draw_or_pick(xy_sets *sets, uint32_t leaf) {
  xy_set_columns *columns = &sets->columns;
  const xy_record *record = columns->record;
  if (xy_is_restricted_idrefs(xy_record_source(record, leaf)->values.datatype))
    return xy_idref_list_fill(columns, leaf, sets->known_lists[record->leaves.at[leaf].source]);
  uint32_t parent = parent_of(columns, leaf);
  return parent == XY_NONE ? xy_leaf_draw_own(columns, leaf)
                           : xy_reference_fill(sets->references, leaf, parent);
}

/* A mark that passed the tests can still fail on values, as when a distribution has no new one
 * left. The leaf then takes an old one: what its function gives, or else a copy. */
static bool fill_new(xy_sets *sets, uint32_t leaf) {
  xy_record_leaf *own = &sets->columns.record->leaves.at[leaf];
  xy_candidates *candidates = &xy_record_source(sets->columns.record, leaf)->candidates;
  const xy_rule *rule = candidates->values->rule;
  bool ok = !candidates->is_spent && draw_or_pick(sets, leaf);
  if (ok ? own->text != XY_NONE : !candidates->is_spent)
    return ok;
  own->mark = XY_ANY_VALUE;
  bool is_spent = candidates->is_spent, calls_again = is_spent && rule && rule->is_function;
  ok = (!calls_again && repeat(sets, leaf)) || draw_or_pick(sets, leaf);
  candidates->is_spent |= is_spent;
  own->mark = XY_NEW_VALUE;
  return ok;
}

/* A mark has had its say in the former value, whether or not it was granted. */
static bool keep_former(xy_set_columns *columns, uint32_t leaf, uint32_t former) {
  xy_record_leaf *own = &columns->record->leaves.at[leaf];
  unsigned char mark = own->mark;
  own->mark = XY_ANY_VALUE;
  bool is_kept = xy_leaf_try(columns, leaf, former);
  own->mark = mark;
  return is_kept;
}

static uint32_t tie_of(const xy_sets *sets, uint32_t leaf) {
  return sets->follows_marks ? xy_skeleton_wish(sets->columns.record->skeleton, leaf).like
                             : XY_NONE;
}

/* It may leave the leaf vacant. False only on an error. */
static bool fill_leaf(xy_sets *sets, uint32_t leaf) {
  xy_record *record = sets->columns.record;
  xy_mark mark = record->leaves.at[leaf].mark;
  uint32_t former = XY_NONE, tie = tie_of(sets, leaf);
  uint32_t tied = tie == XY_NONE ? XY_NONE : record->leaves.at[tie].text;
  if (tied == XY_NONE ? tie != XY_NONE && sets->awaits_ties : try_copy(sets, leaf, tied))
    return true;
  if (record->is_revising && !xy_record_former(record, leaf, &former))
    return false;
  if (former != XY_NONE && keep_former(&sets->columns, leaf, former))
    return true;
  if (mark == XY_NEW_VALUE)
    return fill_new(sets, leaf);
  return (mark == XY_OLD_VALUE && repeat(sets, leaf)) || draw_or_pick(sets, leaf);
}

/* References that a policy has sent to some key go first, before others can take those keys. The
 * new ones lead, since breadth first an old one may stand before the one it repeats. */
static void fill_tied(xy_sets *sets, uint32_t level, xy_mark mark) {
  const xy_record *record = sets->columns.record;
  for (uint32_t leaf = 0; sets->follows_marks && leaf < record->leaves.count; leaf++) {
    uint32_t tie = tie_of(sets, leaf);
    if (tie != XY_NONE && record->leaves.at[tie].text != XY_NONE &&
        record->leaves.at[leaf].text == XY_NONE && record->leaves.at[leaf].mark == mark &&
        xy_membership_of(&sets->columns, leaf)->level <= level)
      try_copy(sets, leaf, record->leaves.at[tie].text);
  }
}

/* Each sweep fills the vacant leaves up to one level. At the last level it sweeps until all are
 * filled, or none more can be. */
static bool fill_by_level(xy_sets *sets, xy_error *error) {
  const xy_record *record = sets->columns.record;
  sets->awaits_ties = sets->follows_marks;
  for (uint32_t level = 0;;) {
    fill_tied(sets, level, XY_NEW_VALUE);
    fill_tied(sets, level, XY_OLD_VALUE);
    uint32_t next_level = XY_NONE, stuck = XY_NONE;
    bool has_moved = false;
    for (uint32_t leaf = 0; leaf < record->leaves.count; leaf++) {
      const xy_membership *own = xy_membership_of(&sets->columns, leaf);
      if (own->columns.count == 0 || record->leaves.at[leaf].text != XY_NONE)
        continue;
      if (own->level > level)
        next_level = XY_MIN(next_level, own->level);
      else if (!fill_leaf(sets, leaf))
        return false;
      else if (record->leaves.at[leaf].text == XY_NONE)
        stuck = leaf;
      else
        has_moved = true;
    }
    if (next_level != XY_NONE)
      level = next_level;
    else if (stuck == XY_NONE)
      return true;
    else if (!has_moved && sets->awaits_ties)
      sets->awaits_ties = false;
    else if (!has_moved)
      return xy_invalid(error, "%s finds no value that fits all its constraints",
                        xy_record_source(record, stuck)->values.name);
  }
}

/* See generate/value/early.h. Those of references come second, and are pushed up if need be. */
static void place_early_values(xy_sets *sets) {
  xy_record *record = sets->columns.record;
  const xy_table *texts = &xy_skeleton_marking(record->skeleton)->texts;
  if (xy_table_count(texts) == 0)
    return;
  xy_pusher pusher = xy_pusher_new(&sets->columns);
  for (unsigned are_included = 0; are_included < 2; are_included++) {
    for (uint32_t leaf = 0; leaf < record->leaves.count; leaf++) {
      const xy_membership *own = xy_membership_of(&sets->columns, leaf);
      uint32_t text = xy_skeleton_wish(record->skeleton, leaf).text;
      if (text == XY_NONE || (own->level > 0) != are_included ||
          record->leaves.at[leaf].text != XY_NONE)
        continue;
      text = xy_table_add(&record->texts, xy_table_key(texts, text), NULL);
      if (keep_former(&sets->columns, leaf, text) || !are_included)
        continue;
      xy_prefer_vacancy(&pusher, own->columns.at[0], leaf);
      xy_push_up(&pusher, own->columns.at[0], text);
    }
  }
}

static bool push_first(xy_sets *sets) {
  const xy_record *record = sets->columns.record;
  bool is_tangled = memchr(sets->graph.is_tangled, true, record->chain->constraints->sets.count);
  bool has_scripts = false;
  for (uint32_t i = 0; i < record->sources.count; i++) {
    sets->known_lists[i] = XY_NONE;
    has_scripts |= xy_skeleton_leaves(record->skeleton, i) > 0 && xy_sets_is_included(sets, i) &&
                   xy_pushes_values_up(&record->sources.at[i]->values);
  }
  if (!is_tangled && !has_scripts)
    return true;
  xy_pusher pusher = xy_pusher_new(&sets->columns);
  return xy_push_scripted_values(&pusher, sets->references) &&
         xy_place_shared_values(&pusher, sets->graph, sets->known_lists);
}

static bool run(xy_pass *self, xy_record *record, xy_error *error) {
  xy_sets *sets = (xy_sets *)self;
  bool has_work = false;
  XY_EACH (source, sets->columns.sources)
    has_work |= source->columns.count > 0;
  if (!has_work)
    return true;
  xy_set_columns_reset(&sets->columns);
  xy_references_reset(sets->references);
  sets->known_lists = XY_NEW(record->scratch, uint32_t, record->sources.count);
  if (sets->follows_marks)
    place_early_values(sets);
  if (!push_first(sets) || !fill_by_level(sets, error))
    return false;
  uint32_t ids = record->chain->constraints->ids;
  sets->any_id.dist.odds.size = ids == XY_NONE ? 0 : sets->columns.all.at[ids].values.count;
  return true;
}

static void put_nth_id(xy_dist *self, uint64_t number, xy_buffer *out) {
  const xy_set_columns *columns = ((const id_list *)self)->columns;
  const xy_set_column *ids = &columns->all.at[columns->record->chain->constraints->ids];
  xy_put(out, xy_record_text(columns->record, ids->values.at[number]));
}

static bool draw_id(xy_dist *self, xy_draw *draw) {
  put_nth_id(self, xy_random_below(&draw->rng, self->odds.size), draw->out);
  return true;
}

xy_sets *xy_sets_new(xy_record *record, bool fills_ids, bool follows_marks) {
  xy_sets *sets = XY_NEW(record->pool, xy_sets, 1);
  *sets = (xy_sets){
      {run, .needs = needs}, fills_ids,
      follows_marks,         .graph = xy_set_graph_of(record->pool, record->chain->constraints),
      {.record = record},    .any_id = {{draw_id, .put_nth = put_nth_id}, &sets->columns}};
  sets->references = xy_references_new(&sets->columns);
  return sets;
}

xy_pass *xy_sets_pass(xy_sets *sets) {
  return &sets->pass;
}

xy_dist *xy_sets_any_id(xy_sets *sets) {
  return &sets->any_id.dist;
}
