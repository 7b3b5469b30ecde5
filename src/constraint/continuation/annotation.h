/* Marks leaves as old or new: the paper's annotations. A leaf is new when its value differs from
 * those of all earlier leaves of its group, in the model's order, and else old: the values a, b, a
 * are new, new, old. A group is a set under a key or inclusion, or else one leaf of one type.
 * Marks are chosen offline, once the skeleton is whole, or online, as each leaf is added. */
#pragma once

#include "constraint/continuation/walk.h"

typedef enum { XY_UNANNOTATED, XY_OFFLINE, XY_ONLINE } xy_annotating;
typedef enum { XY_NEW_VALUE, XY_OLD_VALUE, XY_ANY_VALUE } xy_mark;

/* Each ends in NULL. */
extern const char *const xy_annotating_names[], *const xy_mark_names[];

/* Groups that are sets have the sets' numbers. */
uint32_t xy_group_of(xy_constraints *constraints, uint32_t class, xy_leaf_id leaf);

/* A leaf of a document or a skeleton, with all that marking it needs. */
typedef struct {
  xy_leaf_id id;
  xy_step_id step; /* that its mark counts for: see xy_counted_mark */
  uint32_t class, group;
  uint32_t element, depth; /* the first as an ancestry numbers it */
  uint32_t found;          /* how many leaves were found before it; the caller sets that */

  /* These are set when its turn comes. */
  uint64_t count, seen; /* the earlier leaves of its group, and the new ones among those */
  bool is_possible[2];  /* for each mark: do the constraints allow it? */
} xy_markable;

static inline bool xy_can_be_either(const xy_markable *leaf) {
  return leaf->is_possible[XY_NEW_VALUE] && leaf->is_possible[XY_OLD_VALUE];
}

/* The leaf of a transition that the ancestry's current element takes. */
xy_markable xy_markable_at(xy_constraints *constraints, const xy_ancestry *ancestry, uint32_t place,
                           const xy_automaton *automaton, const xy_transition *transition);
/* For qsort: breadth-first order. Each item must begin with an xy_markable. */
int xy_compare_markables(const void *left, const void *right);

/* One document's marks so far. Set the first two fields. */
typedef struct {
  xy_pool *pool;
  xy_constraints *constraints;
  XY_VECTOR(xy_tally) groups; /* `leaves` is unused */
} xy_marks;

void xy_marks_clear(xy_marks *marks);
xy_tally *xy_marks_of(xy_marks *marks, uint32_t group);

/* Finds which marks a leaf can take. The walk's tallies must count the leaf and the marks so far.
 * With `is_whole` (offline) they cover the whole skeleton, and a mark must pass the validity test;
 * otherwise it must pass the continuation test. At least one mark is always given as possible. */
bool xy_marks_options(xy_marks *marks, xy_walk *walk, bool is_whole, xy_markable *leaf,
                      xy_error *error);
void xy_marks_add(xy_marks *marks, xy_walk *walk, uint32_t group, xy_mark mark);
