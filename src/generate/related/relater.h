/* Follows a document as it is generated, and draws its values by the model's relations
 * (relation/relations.h). Its caller tells it of each element and each value, in document order. */
#pragma once

#include "generate/value/leaf.h"
#include "relation/meaning.h"

/* A model's relations, and what has been made for drawing from them. Relaters share it. */
typedef struct {
  xy_pool *pool;
  const xy_schema *schema;
  xy_relations *relations;
  xy_table bags;              /* a bag's address, and what its leaf makes of rare values */
  XY_VECTOR(xy_dist *) dists; /* for each of those, or NULL if it is empty */
  xy_indices words;           /* for each label, or 0 until it is needed */
} xy_related;

/* `dropped` is as for xy_relations_read. */
xy_related *xy_related_new(xy_pool *pool, const xy_model *model, xy_dom_names *names,
                           const json_t *dropped, xy_error *error);
/* The name that columns have for a label. */
uint32_t xy_related_word(xy_related *related, uint32_t label);
/* Unescaped, and perhaps outside a leaf's domain. NULL for an empty bag. `leaf` is the one that the
 * bag has whole values for, or NULL if it has steps or the like. */
xy_dist *xy_related_bag(xy_related *related, json_t *bag, const xy_leaf_values *leaf);

typedef struct {
  xy_related *related;
  const xy_dom *dom;      /* that the levels' nodes are in */
  const xy_rule_set *set; /* that the document follows */
  xy_history history;
  xy_levels levels; /* the open ones */
  uint64_t serial;
  bool was_forced; /* the value last drawn, until it is noted: see xy_earlier */
  xy_buffer room, residue, value, best;
} xy_relater;

xy_relater *xy_relater_new(xy_related *related, const xy_dom *dom);
/* Relaters that are given one seed follow one rule set. */
void xy_relater_start(xy_relater *relater, uint64_t seed);

static inline xy_level *xy_relater_open(xy_relater *r, uint32_t name) {
  xy_levels_open(&r->levels, r->related->pool, r->levels.count - 1, name, r->serial++);
  return &XY_LAST(r->levels);
}

static inline void xy_relater_close(xy_relater *r) {
  r->levels.count--;
}

/* The column of a leaf of the innermost element, or XY_NONE if no relation has to do with it. */
static inline uint32_t xy_relater_column(const xy_relater *r, uint32_t name, bool is_attribute) {
  const xy_level *own = &XY_LAST(r->levels);
  return xy_columns_find(&r->related->relations->columns,
                         (xy_column){own[-1].name, own->name, name, .is_attribute = is_attribute});
}

static inline xy_viewpoint xy_relater_view(const xy_relater *r) {
  return (xy_viewpoint){&r->history, r->levels.at, &XY_LAST(r->levels),
                        r->serial,   r->dom,       r->set->is_day_first};
}

/* Tells it of a leaf. `leaf` need only have `is_unknown` and `is_id`. */
static inline void xy_relater_note(xy_relater *r, uint32_t column, xy_earlier leaf, xy_text value) {
  leaf.serial = r->serial++;
  leaf.is_forced = r->was_forced;
  r->was_forced = false;
  leaf.depth = r->levels.count - 1;
  uint32_t look_back = xy_use_of(r->set, column).look_back;
  if (look_back > 0)
    xy_history_add(&r->history, column, look_back, leaf,
                   value.length > XY_MAX_RELATED_LENGTH ? XY_TEXT("") : value);
}

/* May the values of a source be left to relations? Not if a script gives them, nor if they must
 * name something that only their own distribution knows of. */
bool xy_may_relate(const xy_leaf_values *values);
