/* What a model knows of how values depend on each other. docs/relations.md describes it for users,
 * and docs/model-file.md as the JSON that mine/ writes and this file reads.
 *
 * A column that depends on others has a rule: some relations, and a decision tree. A tip of the
 * tree lists ways to get the value, each with how often the corpus went that way. For a <speaker>:
 *
 *   relations   0: one of the speakers so far in this scene
 *   tree        is there any so far?  no:   20 times a fresh value, from this bag of names
 *                                     yes: 900 times by relation 0, this far back; 80 times fresh
 *
 * Rules read only what comes earlier in the document. A total may come before its parts, so it has
 * a formula instead, in XPath. */
#pragma once

#include "base/json.h"
#include "relation/checksum.h"
#include "relation/cut.h"
#include "relation/history.h"

/* A neighbour's latest value, or a part of that. */
typedef struct {
  xy_neighbour neighbour;
  xy_cut cut;
} xy_operand;

typedef enum {
  /* Conditions, which every value meets. */
  XY_DIFFERS,  /* from all of the neighbour's values */
  XY_AT_LEAST, /* the operand */
  XY_AT_MOST,
  /* A way uses at most one of these. Its bag has steps, ratios or how far back a value recurs. */
  XY_EQUALS,   /* the operand */
  XY_RECURS,   /* an earlier value of its own column */
  XY_LOOKS_UP, /* the value of the neighbour that stood with an earlier `key` like its own */
  XY_REFERS,   /* any value of the neighbour */
  XY_STEPS,    /* from the operand */
  XY_MULTIPLIES,
  /* Or any of these. Its bag has values with a marker in place of each part or number. */
  XY_CONTAINS, /* the operand */
  XY_SPANS,    /* its last number is a step from the one before, as in "109-112" */
  XY_CHECKS,   /* it has check digits; there is no marker */
} xy_relation_kind;

/* Ends in NULL. */
extern const char *const xy_relation_names[];

enum { XY_MOST_RELATIONS = 16, XY_FIRST_MARKER = 0x10 }; /* XML has no such characters */

typedef struct {
  xy_relation_kind kind;
  xy_operand from;
  xy_operand key; /* of a look-up, and where it looks for that: */
  uint32_t keys;  /* a column */
  bool names_all; /* of a reference: each of the neighbour's values gets named, if it can be */
  xy_checksum checksum;
  int decimals;        /* of a product with a ratio */
  bool keeps_decimals; /* of the operand, in a step */
  double *words; /* for XY_CUT_WORD: how many of those that were shared had each xy_word_shape */
  bool is_dropped;
  json_t *json;  /* with `held` and `of` */
  json_t *steps; /* a bag, for XY_SPANS */
} xy_relation;

/* What a tree can ask about. */
typedef enum {
  XY_ITS_VALUE,    /* of the operand */
  XY_ANY_OF_THEM,  /* whether some value of the neighbour is the one asked for */
  XY_ITS_POSITION, /* of the ancestor `from.neighbour.up` */
  XY_ITS_NAME,
  XY_ITS_SHAPE, /* whether that has a child or attribute `name`, wherever it stands */
} xy_feature_kind;

extern const char *const xy_feature_names[];

typedef struct {
  xy_feature_kind kind;
  xy_operand from;
  uint32_t name;
  bool is_attribute;
} xy_feature;

typedef struct {
  uint32_t uses; /* a bit for each relation; with none the value is fresh */
  double count;
  json_t *bag;      /* with `values`, `rare`, `traits` and `imitated` */
  double elsewhere; /* the share of its values that the bag lacks, but other tips have */
  /* What the corpus's values were like that went this way: their xy_style_of if known, and 0 or
   * the fewest and most characters. So a German comment does not take a word from the Greek one
   * before it. */
  xy_indices styles;
  double shortest, longest;
  json_t *among;          /* NULL, or a bag of the values that it keeps to, */
  xy_table *known;        /* and those values */
  double present, absent; /* in the bag of a presence column */
} xy_way;

typedef enum { XY_IS_TIP, XY_IF_THERE, XY_IF_IT_IS, XY_IF_BELOW } xy_test;

/* A node of a tree. The one for the answer "yes" comes next. */
typedef struct {
  xy_test test;
  uint32_t feature, no;
  xy_text text;
  double bound;
  double count; /* of the values that came to it */
  XY_VECTOR(xy_way) ways;
} xy_decision;

typedef struct {
  uint32_t column;
  XY_VECTOR(xy_relation) relations;
  XY_VECTOR(xy_feature) features;
  XY_VECTOR(xy_decision) tree;
  double low, high; /* about the range of its quantities */
  const char *id;
  bool ignores_answers; /* a script has dropped its questions, */
  uint32_t dropped;     /* and the relations that have a bit here */
} xy_column_rule;

typedef struct {
  uint32_t column;
  const char *xpath, *when; /* from the leaf's own node; the second may be NULL */
  double held, of;
  int decimals;
  const char *id;
} xy_learned_formula;

/* What a rule set has for one column. */
typedef struct {
  xy_column_rule *rule;        /* or NULL */
  xy_learned_formula *formula; /* or NULL */
  uint32_t look_back;          /* how many of its latest values rules may read; 0 if none does */
} xy_column_use;

/* What was mined from one corpus. A merged model has several, and each document follows one. */
typedef struct {
  double documents;
  bool is_day_first;
  XY_VECTOR(xy_column_use) uses; /* by column */
  XY_VECTOR(xy_indices)
  presences; /* by the name of an element, its presence columns that have a rule */
} xy_rule_set;

typedef struct {
  xy_columns columns;
  XY_VECTOR(xy_rule_set) sets;
  xy_indices held; /* the names of the elements that formulas and questions need whole */
} xy_relations;

/* `json` must outlive the result. `dropped` is NULL, or an object whose keys are the `id`s of the
 * relations to leave out. */
xy_relations *xy_relations_read(xy_pool *pool, json_t *json, xy_dom_names *names,
                                const json_t *dropped, xy_error *error);

static inline xy_column_use xy_use_of(const xy_rule_set *set, uint32_t column) {
  return column < set->uses.count ? set->uses.at[column] : (xy_column_use){0};
}

static inline bool xy_is_condition(xy_relation_kind kind) {
  return kind <= XY_AT_MOST;
}

/* Does it give the whole value? */
static inline bool xy_gives_all(xy_relation_kind kind) {
  return kind >= XY_EQUALS && kind <= XY_MULTIPLIES;
}

/* A bit for each relation whose kind is from `first` to `last`. */
static inline uint32_t xy_relations_among(const xy_column_rule *rule, xy_relation_kind first,
                                          xy_relation_kind last) {
  uint32_t bits = 0;
  for (uint32_t i = 0; i < rule->relations.count; i++)
    bits |= (uint32_t)(rule->relations.at[i].kind >= first && rule->relations.at[i].kind <= last)
            << i;
  return bits;
}

static inline bool xy_needs_no_bag(xy_relation_kind kind) {
  return kind == XY_EQUALS || kind == XY_LOOKS_UP || kind == XY_REFERS;
}

static inline bool xy_has_operand(xy_relation_kind kind) {
  return kind < XY_SPANS;
}
