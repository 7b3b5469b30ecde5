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
  bool may_relate;         /* relate.c gives its values */
  bool may_name_any_id;    /* it is settled, but another ID would do as well */
  uint32_t parent, column; /* the last of its elements' parents, and its column under that */
  xy_leaf_values values;   /* for a leaf that an edit adds */
  xy_decimals decimals;    /* for a computed number */
} xy_tree_source;

/* How the holder treats an element. */
typedef enum { XY_PLAIN, XY_ON_THE_WAY, XY_HELD_IF_SMALL, XY_HELD } xy_element_role;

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
  struct xy_relating *relating;   /* NULL without relations */
  xy_table places;                /* a type and a state of the paths */
  XY_VECTOR(unsigned char) roles; /* for each of those */
  XY_VECTOR(xy_edge_roles) edge_roles;
  XY_VECTOR(signed char) selected; /* by label: 1 if xy_may_be_selected, -1 if not, 0 until asked */
  bool must_check;
  uint64_t rejections;

  /* The document in hand. */
  xy_skeleton *skeleton;
  uint64_t seed, releases;
  xy_counts batches;     /* by the name of a held element, the seed of its last batch */
  uint32_t most_related; /* the nodes at which it releases an element */
  bool holds_all;
  bool may_release; /* the element being held, should it grow too large */
  bool has_values;  /* each of its leaves has one, if only for the time being */
  bool is_reshaped; /* parts of it have come or gone, so `steps` and `leaves` are out of date */
  bool is_mended;
  xy_dom unmended;          /* its nodes before the last mend */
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
/* Is a text all of its element's content, or where does it stand among the children? */
xy_piece xy_piece_at(const xy_holder *holder, uint32_t node);
bool xy_draw_leaf(xy_holder *holder, uint32_t node, const xy_tree_source *source);
/* Gives a value to a leaf that was not in the skeleton. */
bool xy_fill_added_leaf(xy_holder *holder, uint32_t node, xy_error *error);

/* relate.c. Without relations these do nothing. */
struct xy_relating *xy_relating_new(xy_holder *holder);
void xy_relate_start(xy_holder *holder, uint64_t seed);
/* Before a batch of leaves is filled, or with `is_again` the same one anew. */
void xy_relate_begin(xy_holder *holder, bool is_again);
/* Goes on through the nodes before `end`, or with XY_NONE all. */
bool xy_relate_up_to(xy_holder *holder, uint32_t end, xy_error *error);
/* A function has read the values around a leaf, so those must stay as they are. */
void xy_relate_pin_around(xy_holder *holder, uint32_t leaf);
/* Once all have values: has those with a learned formula computed when they are next read. */
void xy_relate_end(xy_holder *holder);
/* Has the held element's leaves follow what a script has computed or set. */
bool xy_relate_again(xy_holder *holder, xy_error *error);
/* After the tree has lost nodes that were written. */
void xy_relate_pruned(xy_holder *holder);
const xy_learned_formula *xy_learned_formula_at(const xy_holder *holder, uint32_t node);

/* reshape.c */
/* Gives an element that has just opened the optional parts that rules call for, if `may_change`;
 * and tells the relater which it has. */
bool xy_reshape(xy_holder *holder, xy_relater *relater, uint32_t element, bool may_change,
                xy_error *error);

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
/* Calls the script's functions for the element being held and those within it, innermost first;
 * and then the one that mends. */
bool xy_run_edits(xy_holder *holder, xy_error *error);
/* Any change puts every computed value out of date. */
bool xy_note_change(xy_holder *holder, const char *place, bool is_to_shape, xy_error *error);
/* As xy_edit_add, but the values do not yet follow their relations. */
bool xy_add_part(xy_holder *holder, uint32_t element, const char *name, const char *place,
                 uint32_t *added, xy_error *error);
/* Have the functions that are being called changed anything yet? */
bool xy_has_changes(const xy_holder *holder);
void xy_forget_changes(xy_holder *holder);
/* Where in the script a change was last made, as "file:line: ", or "". */
const char *xy_last_change(const xy_holder *holder, bool is_to_shape);

/* roles.c */
/* Fills in `places` and `roles`. */
void xy_assign_roles(xy_holder *holder);
