/* What the files of this folder share. */
#pragma once

#include <math.h>

#include "relation/forest.h"
#include "relation/meaning.h"
#include "relation/mine/mine.h"

/* No element with more nodes is held for the sake of a relation. */
enum { XY_LARGEST_HELD = 5000 };
/* A column with fewer values may borrow. */
enum { XY_FEW_CASES = 60 };

typedef struct {
  xy_pool *pool;
  xy_forest *forest;
  const xy_mining *mining;
  xy_indices subjects;  /* by level. They rise through the forest, but for 0, which is nobody */
  bool *is_redacted;    /* by column, or NULL */
  bool *is_computed;    /* by column: it has a formula, */
  bool *needs_no_rule;  /* and that speaks of all its values */
  uint32_t *last_equal; /* for a leaf's node, the last with its value in another column, or 0 */
  xy_table held;        /* see xy_relations */
  xy_operand *keys; /* by column: the earlier values or parts that it repeats; XY_NONE as the column
                       if none */
  xy_table usual;   /* see borrow.c */
  xy_buffer room, text;
} xy_miner;

/* One value of the column in hand. */
typedef struct {
  uint32_t index; /* in the column */
  uint32_t uses;  /* see xy_way */
  xy_text value, residue;
  uint32_t document; /* from 1 */
  uint32_t subject;
  uint32_t level; /* among the study's */
} xy_case;

typedef struct {
  xy_neighbour neighbour;
  double cost;    /* of naming it */
  bool has_equal; /* the column's values are often among its own */
} xy_suspect;

typedef struct {
  uint64_t held, of;
} xy_holding;

/* The column in hand. */
typedef struct {
  xy_miner *miner;
  xy_pool *pool;
  const xy_column_history *history;
  XY_VECTOR(xy_case) cases; /* in document order, until the tree parts them */
  xy_levels levels; /* copies of those that the cases lie in, close together for the CPU's cache */
  xy_held_bag values;
  xy_secrecy secrecy;
  uint32_t documents;
  bool is_presence, is_quantity;
  bool has_few; /* values, which repeat */
  XY_VECTOR(xy_suspect) suspects;
  xy_column_rule rule; /* without its tree */
  xy_holding records[XY_MOST_RELATIONS];
  xy_rng rng;
  xy_arena texts;
} xy_study;

static inline xy_viewpoint xy_view_of(const xy_study *study, const xy_case *own) {
  xy_viewpoint view = xy_forest_view(study->miner->forest, &study->history->values.at[own->index]);
  view.levels = study->levels.at;
  view.own = &study->levels.at[own->level];
  return view;
}

/* Index `i` of `taken` that are spread evenly over `count`. */
static inline uint32_t xy_spread(uint32_t i, uint32_t taken, uint32_t count) {
  return (uint32_t)((uint64_t)i * count / taken);
}

static inline void xy_hold(xy_miner *miner, const xy_level *level) {
  xy_table_add(&miner->held, xy_text_of(xy_word(miner->forest->columns, level->name)), NULL);
}

/* subjects.c */
/* Fills the forest, and gives each of its levels a subject. */
void xy_plant(xy_miner *miner, const xy_excerpts *sample);
xy_secrecy xy_secrecy_of(const xy_miner *miner, uint32_t column);
/* May a rule name this value of a column? */
bool xy_may_name(const xy_miner *miner, uint32_t column, xy_text value);

/* neighbours.c */
void xy_find_equal_leaves(xy_miner *miner);
void xy_find_suspects(xy_study *study);

/* evidence.c */
typedef XY_VECTOR(xy_case *) xy_case_list;
/* How much a relation would explain of some cases. 0 or less if it does not. */
double xy_evidence_for(xy_study *study, const xy_relation *relation, xy_case_list cases);

/* choose.c */
void xy_choose_relations(xy_study *study);
xy_holding xy_holding_of(xy_study *study, const xy_relation *relation);
/* Adds a relation to the rule, and has it claim its cases. */
void xy_adopt(xy_study *study, xy_relation relation);

/* borrow.c */
/* Gives a small column the relations of others of its name, and notes a large one's for that. */
void xy_borrow_relations(xy_study *study);

/* probes.c */
enum { XY_CODES = 256, XY_MISSING = 0, XY_OTHER_CODE };

typedef struct {
  double key;
  uint32_t number;
} xy_ranked;

typedef XY_VECTOR(xy_ranked) xy_ranking;

/* By key, and then by number. */
void xy_sort_ranking(xy_ranking ranking);
/* For each key of a bag that it has `least` times, a code from `next_code` up, the most frequent
 * first and while they last; for the others 0. */
unsigned char *xy_code_frequent(xy_pool *pool, const xy_bag *bag, uint64_t least,
                                uint32_t *next_code);

/* A feature's answers for each case, as small numbers. */
typedef struct {
  xy_feature feature;
  double cost;
  bool is_operand; /* of one of the rule's relations */
  unsigned char *codes;
  uint32_t *sources; /* cases with the same one have their answer from the same leaf or element */
  uint32_t code_count;
  xy_text *texts;   /* what each code stands for; or NULL, and the codes are in order: */
  double *bounds;   /* the answer is below bounds[c] if its code is from 1 to c */
  bool is_of_times; /* its bounds are in seconds */
} xy_probe;

typedef XY_VECTOR(xy_probe) xy_probes;

xy_probes xy_probes_for(xy_study *study);

/* classes.c */
/* What a tree is to tell apart. Few classes show a weak effect, and many a specific one. */
typedef enum { XY_BY_STYLE, XY_BY_WAY, XY_COARSE, XY_FINE, XY_GRAINS } xy_grain;

/* A code for each case. */
unsigned char *xy_classes_for(xy_study *study, xy_grain grain);

/* tree.c */
typedef struct {
  const xy_probe *probe; /* NULL at a tip */
  uint32_t code, no;
  uint32_t first, end; /* of its cases */
} xy_grown_node;

typedef struct {
  XY_VECTOR(xy_grown_node) nodes; /* as in xy_column_rule */
  uint32_t *order;                /* of the cases, so that each node's are together */
  double evidence;
} xy_grown_tree;

xy_grown_tree xy_grow_tree(xy_study *study, xy_probes probes);

/* describe.c */
/* Each returns a new reference. */
json_t *xy_describe_rule(xy_study *study, const xy_grown_tree *tree);
json_t *xy_column_json(xy_miner *miner, uint32_t column, const char *kind);

/* bags.c */
/* Adds the ways of each tip to its JSON, which is among `nodes`. */
void xy_describe_tips(xy_study *study, const xy_grown_tree *tree, json_t *nodes);
/* Adds the steps of an XY_SPANS to its JSON. */
void xy_describe_spans(xy_study *study, uint32_t number, json_t *relation);

/* formulas.c */
void xy_find_formulas(xy_miner *miner, json_t *formulas);
