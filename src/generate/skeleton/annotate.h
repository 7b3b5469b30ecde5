/* Marks each leaf of a skeleton, in the model's order, as old (it repeats an earlier value of its
 * group) or new. Offline annotation does so once the skeleton is finished; online, as it grows.
 * The factory must have been made with the option `annotating`. */
#pragma once

#include "generate/skeleton/skeleton.h"

/* What a leaf's value is to be. */
typedef struct {
  xy_mark mark;
  uint32_t like; /* the leaf whose value it takes: an earlier one, or its key. Or XY_NONE */
  uint32_t text; /* its value if that is known already, as a number in `texts`; else XY_NONE */
} xy_wish;

#define XY_NO_WISH ((xy_wish){XY_ANY_VALUE, XY_NONE, XY_NONE})

typedef struct {
  xy_markable leaf;
  uint32_t source;
  xy_wish wish;
} xy_wished_leaf;

typedef struct {
  xy_marks marks;
  xy_ancestry ancestry;
  uint32_t followed;                /* the skeleton's steps that have been searched for leaves, */
  XY_VECTOR(xy_wished_leaf) leaves; /* and those leaves, in the order of marking */
  uint32_t marked;                  /* how many of them are */
  bool is_pending;                  /* the next knows which marks it can take */
  xy_table texts;
  struct xy_early_values *early; /* see generate/value/early.h */

  XY_VECTOR(xy_wish) wishes; /* in document order, once they are final */
  /* How many could not be honoured, either when the leaves were marked or when they got values. */
  uint64_t overrides;
} xy_marking;

/* With the leaves of all the steps so far, unless their order is not yet known. */
xy_marking *xy_skeleton_marking(xy_skeleton *skeleton);
/* Finds the first leaf without a mark, or NULL. With `may_grow` it draws steps until there is one.
 */
bool xy_skeleton_next_leaf(xy_skeleton *skeleton, bool may_grow, const xy_wished_leaf **leaf,
                           xy_error *error);
/* Gives the leaf that was last found the wished mark, or if that is impossible the other, with no
 * tie to another leaf. */
xy_mark xy_skeleton_mark(xy_skeleton *skeleton, xy_mark mark, uint32_t like);

/* Ends the marking of a finished skeleton. From then on leaves go by their numbers in document
 * order, in `like` too. */
void xy_skeleton_fix_wishes(xy_skeleton *skeleton);
xy_wish xy_skeleton_wish(const xy_skeleton *skeleton, uint32_t leaf);

uint64_t xy_skeleton_overrides(const xy_skeleton *skeleton);
void xy_skeleton_add_overrides(xy_skeleton *skeleton, uint64_t count);
