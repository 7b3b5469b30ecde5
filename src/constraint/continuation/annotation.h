/* Marks leaves as old or new: the paper's annotations. A leaf is new when its value differs from
 * those of all earlier leaves of its group, in document order, and else old: the values a, b, a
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

/* One document's marks so far. Set the first two fields. */
typedef struct {
  xy_pool *pool;
  xy_constraints *constraints;
  XY_VECTOR(xy_tally) groups; /* `leaves` is unused */
} xy_marks;

void xy_marks_clear(xy_marks *marks);
xy_tally *xy_marks_of(xy_marks *marks, uint32_t group);

/* Which marks a leaf can take. The walk's tallies must count the leaf and the marks so far. With
 * `is_whole` (offline) they cover the whole skeleton, and a mark must pass the validity test;
 * otherwise it must pass the continuation test. At least one mark is always given as possible. */
bool xy_marks_options(xy_marks *marks, xy_walk *walk, bool is_whole, uint32_t class, uint32_t group,
                      bool is_possible[2], xy_error *error);
void xy_marks_add(xy_marks *marks, xy_walk *walk, uint32_t group, xy_mark mark);
