/* Old and new. A leaf is new when its value differs from those of all earlier leaves of its group,
 * in document order, and else old. A group is a set under a key or inclusion, or else one leaf of
 * one type. */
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

/* Which marks a leaf can take. The walk's tallies must count the leaf and the marks so far. Offline
 * they are those of the whole skeleton, and get the validity test; online the walk is tested for a
 * continuation. When neither mark passes, the one that the leaf alone allows is given. */
bool xy_marks_options(xy_marks *marks, xy_walk *walk, bool is_whole, uint32_t class, uint32_t group,
                      bool is_possible[2], xy_error *error);
void xy_marks_add(xy_marks *marks, xy_walk *walk, uint32_t group, xy_mark mark);
