/* The inside of a holder, for the files of this folder alone. */
#pragma once

#include "generate/record/replay.h"
#include "generate/tree/holder.h"
#include "generate/tree/tree.h"
#include "generate/value/candidates.h"
#include "generate/value/context.h"
#include "generate/value/decimals.h"

/* What the leaves of one of the chain's sources are filled from. */
typedef struct {
  xy_dist *dists[XY_PIECES]; /* unescaped */
  bool is_settled;           /* by a pass or as an ID, so each leaf must be drawn once, in order */
  bool is_called_late;       /* a function that may read other values */
  bool is_id, is_idref;
  xy_leaf_values values; /* for a leaf that an edit adds */
  xy_decimals decimals;  /* for a computed number */
} xy_tree_source;

/* How the holder treats an element. */
typedef enum { XY_PLAIN, XY_ON_THE_WAY, XY_HELD } xy_element_role;

/* Of the element that an edge is in, and of the one that it opens or else the same again. */
typedef struct {
  unsigned char before, after;
} xy_edge_roles;

struct xy_holder {
  xy_pool *pool;
  xy_held_tree tree;
  const xy_values *values;
  xy_writer *writer;
  xy_source_opener opener;
  const xy_tree_options *options;
  xy_indices edit_paths;
  xy_xpath_scope scope;
  xy_evaluator *evaluator;

  XY_VECTOR(xy_tree_source *) sources; /* NULL until a leaf of it is met */
  struct xy_computer *computer;
  struct xy_edits *edits;
  xy_table places;                /* a type and a state of the paths */
  XY_VECTOR(unsigned char) roles; /* for each of those */
  XY_VECTOR(xy_edge_roles) edge_roles;
  bool must_check;
  uint64_t rejections;

  /* The document in hand. */
  xy_skeleton *skeleton;
  uint64_t seed, batches;
  bool holds_all;
  uint32_t held;            /* the element being held, or XY_NONE */
  xy_indices steps, leaves; /* those in the tree that are not yet written, and their nodes */
  xy_indices plain;         /* moves that are not yet written; there are never both */
  XY_VECTOR(xy_text) texts;
  xy_draw draw;
  xy_leaf_context context;
  xy_pool *scratch;
  xy_replayer *replayers[2]; /* for datatypes, and for constraints; NULL if not needed */
};

/* fill.c */
xy_tree_source *xy_tree_source_of(xy_holder *holder, uint32_t source, xy_error *error);
/* Gives values to `leaves`, but for those that are computed. A text that comes last precedes a
 * child. With `is_again`, only the leaves that can be drawn twice are. */
bool xy_fill_leaves(xy_holder *holder, bool is_again, xy_error *error);
/* Once the computed leaves are settled, keeps them for functions that come later. */
void xy_fill_finish(xy_holder *holder);
/* Gives a value to a leaf that was not in the skeleton. */
bool xy_fill_added_leaf(xy_holder *holder, uint32_t node, xy_error *error);

/* compute.c */
struct xy_computer *xy_computer_new(xy_holder *holder, xy_error *error);
xy_xpath_reach xy_formula_reach(const xy_holder *holder, uint32_t formula);
/* Tests a value for a leaf. The message starts with the value. */
bool xy_check_leaf(xy_holder *holder, uint32_t node, xy_text value, xy_error *error);
/* Sets a leaf to a value that it can hold. A number is rounded as the leaf's others are. */
bool xy_set_leaf(xy_holder *holder, uint32_t node, xy_atom value, xy_error *error);
bool xy_settle_from(const xy_dom *dom, uint32_t first, xy_error *error);

/* edit.c */
struct xy_edits *xy_edits_new(xy_holder *holder);
/* Calls the script's functions for the element being held and those within it, innermost first.
 * `is_reshaped` tells whether they added or removed anything. */
bool xy_run_edits(xy_holder *holder, bool *is_reshaped, xy_error *error);
void xy_forget_changes(xy_holder *holder);
/* Where in the script a change was last made, as "file:line: ", or "". */
const char *xy_last_change(const xy_holder *holder, bool is_to_shape);

/* roles.c */
/* Fills in `places` and `roles`. */
void xy_assign_roles(xy_holder *holder);
