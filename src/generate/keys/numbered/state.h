/* The inside of xy_numbered_keys, for the files of this folder alone.
 *
 * A bundle is the complete rows of one element that have leaves in common. A <stop> may be a row of
 * a key on @id and of a unique on @id and @version: that is one bundle, with two leaves. */
#pragma once

#include "constraint/identity/rows.h"
#include "generate/keys/numbered/numbered.h"
#include "generate/keys/pick.h"

/* One of `texts`, with its last digits replaced by `number` unless that is 0. */
typedef struct {
  uint32_t text, number;
} xy_numbered_value;

/* In place of a text. A leaf that is in no bundle has its source as its `number`. Like the next
 * kind, it is drawn when it is written. */
#define XY_IN_NO_BUNDLE XY_NONE
#define XY_UNBOUND (XY_NONE - 1)
#define XY_LEFT_OUT (XY_NONE - 2)

typedef struct {
  uint32_t identity;
  xy_indices fields; /* among the layout's leaves */
} xy_layout_row;

typedef struct {
  uint32_t source;
  uint32_t first_number; /* of a lead; else 0 */
  bool is_reference;
} xy_layout_leaf;

/* What bundles have in common whose rows are of the same identities and sources. */
typedef struct {
  XY_VECTOR(xy_layout_row) rows;
  XY_VECTOR(xy_layout_leaf) leaves;
  uint32_t reference; /* the first leaf of its keyrefs, or XY_NONE if it has none */
  uint32_t optional;  /* a leaf without which none of those is complete, or XY_NONE */
  const xy_key_habits *habits;
  XY_VECTOR(struct xy_bundles *) lists; /* that its bundles go in */
} xy_layout;

/* The bundles of one layout that refer, or can be referred to, in the open scope of some type. */
typedef struct xy_bundles {
  const xy_layout *layout;
  uint32_t scope;   /* that type */
  xy_indices items; /* for each bundle the numbers of its leaves, and the step of its `optional` */
} xy_bundles;

typedef XY_VECTOR(xy_bundles *) xy_bundle_lists;

/* The one open table of an identity. */
typedef struct {
  uint32_t lead;        /* 1 more than that field; 0 until it is chosen */
  uint32_t last_number; /* of its rows so far */
  xy_indices words;     /* the leads that have no number, in `texts` */
} xy_numbered_table;

struct xy_numbered_keys {
  xy_record *record;
  xy_source_holder holder;
  xy_row_finder *finder; /* a position is the number of a step, and a cell's value that of a leaf */
  xy_buffer value;

  /* The document in hand. Nothing else lasts, since the order of layouts reaches the output. */
  xy_pool *pool;
  xy_draw draw;
  bool has_obstacle;
  XY_VECTOR(xy_numbered_value) leaves;
  uint32_t next_leaf; /* to be written */
  xy_indices toggles; /* steps */
  xy_numbered_table *tables;
  xy_table texts;
  XY_VECTOR(xy_indices) examples; /* for each source, some of its values in `texts` */
  xy_table descriptions;
  XY_VECTOR(xy_layout *) layouts;   /* for each of those */
  XY_VECTOR(xy_bundle_lists) lists; /* for each type of scope */
};

/* A function here returns false for an obstacle as well as for an error. This tells them apart. */
static inline bool xy_obstacle(xy_numbered_keys *keys) {
  keys->has_obstacle = true;
  return false;
}

static inline const xy_leaf_values *xy_values_in(const xy_numbered_keys *keys,
                                                 const xy_layout *layout, uint32_t leaf) {
  return &keys->record->sources.at[layout->leaves.at[leaf].source]->values;
}

static inline const xy_identity *xy_identity_of(const xy_numbered_keys *keys,
                                                const xy_layout_row *row) {
  return &keys->finder->schema->identities.at[row->identity];
}

static inline uint32_t xy_items_of_bundle(const xy_layout *layout) {
  return layout->leaves.count + (layout->optional != XY_NONE);
}

/* layout.c */
/* A description has the number of leaves and the source of each, and then for each row its identity
 * and which leaf each field is. NULL for an obstacle. */
const xy_layout *xy_layout_for(xy_numbered_keys *keys, xy_indices description);

/* values.c */
/* Can its values have any number in them? */
bool xy_can_lead(const xy_leaf_values *values);
uint32_t xy_first_number(const xy_leaf_values *values);
/* Gives values to the leaves of a bundle, but for its references. */
bool xy_fill_bundle(xy_numbered_keys *keys, const xy_layout *layout, const uint32_t *leaves);
/* It holds until the next call. */
xy_text xy_spell_numbered(xy_numbered_keys *keys, xy_numbered_value value);

/* references.c */
/* Gives keys to the references of a scope that has ended, and empties its tables. */
bool xy_close_scope(xy_numbered_keys *keys, uint32_t type);
