#include "generate/value/early.h"

#include "generate/value/candidates.h"
#include "generate/value/context.h"

struct xy_early_values {
  xy_pool *pool;
  const xy_values *values;
  xy_marking *marking;
  xy_indices reached;                 /* for each group: the leaves before this one are seen to */
  XY_VECTOR(xy_candidates *) sources; /* NULL until one is needed */
  xy_counts calls;                    /* for each rule */
  xy_table taken;                     /* a group and a text */
  xy_leaf_context context;
  xy_buffer value;
  xy_rng rng;
};

typedef struct xy_early_values early;

/* What a function is told of its leaf. The values before that are not there yet. */
static void build_context(early *e, const xy_markable *leaf) {
  const xy_placed_element *elements = e->marking->ancestry.elements.at;
  xy_leaf_context_start(&e->context);
  for (uint32_t depth = 0; depth < leaf->depth; depth++)
    xy_leaf_context_open(&e->context, XY_NONE, 1);
  for (const xy_placed_element *at = &elements[leaf->element]; at->depth > 0;
       at = &elements[at->parent]) {
    e->context.levels.at[at->depth].label = at->label;
    e->context.levels.at[at->depth].position = at->position;
    e->context.levels.at[at->depth].number = (uint64_t)(at - elements);
  }
  e->context.attribute =
      xy_leaf_label(&e->context.chain->schema->types.at[leaf->id.type], leaf->id.leaf);
}

static xy_candidates *candidates_for(early *e, const xy_wished_leaf *own, xy_error *error) {
  XY_COVER(e->pool, e->sources, own->source);
  if (e->sources.at[own->source])
    return e->sources.at[own->source];
  xy_leaf_values *values = XY_NEW(e->pool, xy_leaf_values, 1);
  if (!xy_leaf_values_open(values, e->values, own->source, XY_RAW, error))
    return NULL;
  values->may_repeat = xy_may_repeat(values);
  return e->sources.at[own->source] =
             xy_copy(e->pool, &(xy_candidates){.values = values}, 1, sizeof(xy_candidates));
}

static bool offer(early *e, xy_candidates *candidates, uint64_t attempt, xy_error *error) {
  xy_rule *rule = candidates->values->rule;
  xy_draw draw = {e->rng, &e->value, error, .context = &e->context};
  uint32_t number = rule ? (uint32_t)(rule - e->values->rules) : 0;
  XY_COVER(e->pool, e->calls, number);
  if (rule)
    rule->calls = e->calls.at[number];
  e->value.length = 0;
  bool ok = xy_candidates_offer(candidates, e->pool, attempt, &draw);
  e->rng = draw.rng;
  if (!rule || !rule->is_function)
    return ok;
  e->calls.at[number] = rule->calls;
  if (!rule->has_read_values)
    return ok;
  candidates->is_spent = false;
  return xy_fail(error,
                 "a policy cannot read these values, since their function reads leaf.values, "
                 "and those are drawn only after the marks") ||
         xy_leaf_values_blame(candidates->values, error);
}

/* When a distribution has no new value left, the leaf has the last that was offered. */
static bool draw_value(early *e, xy_wished_leaf *own, xy_error *error) {
  xy_candidates *candidates = candidates_for(e, own, error);
  if (!candidates)
    return false;
  build_context(e, &own->leaf);
  bool is_new = false;
  for (uint64_t attempt = 0; !is_new; attempt++) {
    if (!offer(e, candidates, attempt, error)) {
      if (!candidates->is_spent)
        return false;
      *candidates = (xy_candidates){.values = candidates->values};
      if (own->wish.text != XY_NONE)
        return true;
      continue;
    }
    own->wish.text = xy_table_add(&e->marking->texts, xy_buffer_text(&e->value), NULL);
    uint32_t key[] = {own->leaf.group, own->wish.text};
    xy_table_add(&e->taken, XY_KEY(key), &is_new);
  }
  return true;
}

static bool is_below(const xy_constraints *c, uint32_t class, uint32_t upper_class) {
  XY_EACH (set, c->classes.at[class].sets)
    XY_EACH (upper, c->classes.at[upper_class].sets)
      if (c->sets.at[*upper].is_offered && *upper != *set &&
          xy_indices_contain(&c->sets.at[*set].above, *upper))
        return true;
  return false;
}

/* Might a script's value for some reference be pushed up into a leaf of this class? */
static bool may_be_pushed_into(const xy_values *values, uint32_t class) {
  const xy_constraints *c = values->chain->constraints;
  for (uint32_t rule = 0, count; rule < values->rule_count; rule++) {
    const xy_leaf_id *leaves = xy_paths_leaves(values->chain->rules, rule, &count);
    for (uint32_t i = 0; values->rules[rule].dist && i < count; i++)
      XY_EACH (place, c->places)
        if (place->type == leaves[i].type && is_below(c, place->classes[leaves[i].leaf], class))
          return true;
  }
  return false;
}

/* Does its value depend on leaves that may be still to come? */
static bool must_wait(const xy_values *values, const xy_wished_leaf *own) {
  const xy_constraints *c = values->chain->constraints;
  uint32_t rule = values->chain->sources.at[own->source].rule;
  bool is_reference = false, is_offered = false;
  XY_EACH (set, c->classes.at[own->leaf.class].sets) {
    is_reference |= c->sets.at[*set].parents.count > 0;
    is_offered |= c->sets.at[*set].is_offered;
  }
  return (is_reference && (rule == XY_NONE || !values->rules[rule].dist)) ||
         (is_offered && may_be_pushed_into(values, own->leaf.class));
}

static bool draw_up_to(early *e, uint32_t group, uint32_t end, xy_error *error) {
  XY_COVER(e->pool, e->reached, group);
  for (; e->reached.at[group] < end; e->reached.at[group]++) {
    xy_wished_leaf *own = &e->marking->leaves.at[e->reached.at[group]];
    if (own->leaf.group == group && own->wish.mark != XY_OLD_VALUE && own->wish.like == XY_NONE &&
        own->wish.text == XY_NONE && !must_wait(e->values, own) && !draw_value(e, own, error))
      return false;
  }
  return true;
}

bool xy_early_value(const xy_values *values, xy_skeleton *skeleton, uint32_t leaf, uint64_t seed,
                    xy_text *value, xy_error *error) {
  xy_marking *marking = xy_skeleton_marking(skeleton);
  xy_pool *pool = marking->marks.pool;
  if (!marking->early) {
    marking->early = XY_NEW(pool, early, 1);
    *marking->early = (early){pool,
                              values,
                              marking,
                              .taken = xy_table_in(pool),
                              .context = {pool, .chain = values->chain},
                              .value = {.pool = pool},
                              .rng = {seed}};
  }
  for (uint32_t left = marking->leaves.count;
       left > 0 && marking->leaves.at[leaf].wish.like != XY_NONE; left--)
    leaf = marking->leaves.at[leaf].wish.like;
  xy_wished_leaf *own = &marking->leaves.at[leaf];
  *value = (xy_text){0};
  if (must_wait(values, own))
    return true;
  if (!draw_up_to(marking->early, own->leaf.group, leaf + 1, error) ||
      (own->wish.text == XY_NONE && !draw_value(marking->early, own, error)))
    return false;
  *value = xy_table_key(&marking->texts, own->wish.text);
  return true;
}

bool xy_early_values_finish(xy_skeleton *skeleton, xy_error *error) {
  xy_marking *marking = xy_skeleton_marking(skeleton);
  early *e = marking->early;
  for (uint32_t group = 0; e && group < e->reached.count; group++)
    if (e->reached.at[group] > 0 && !draw_up_to(e, group, marking->leaves.count, error))
      return false;
  return true;
}
