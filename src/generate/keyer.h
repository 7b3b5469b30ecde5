/* Values that satisfy the identity constraints, chosen for a whole document before any is written.
 *
 * Each leaf first gets the value that it would have had anyway. A row that repeats another then has
 * its leaves drawn again, and a reference takes the values of some key. What cannot be put right by
 * values is listed, for mend.c to change the skeleton. The leaves that outlast a mend keep their
 * values, so that a round breaks nothing that the last one got right. */
#pragma once

#include "base/limits.h"
#include "constraint/identity/tuples.h"
#include "generate/affinity.h"
#include "generate/mend.h"
#include "generate/supply.h"
#include "generate/trail.h"

/* What the keyer knows of one source of leaves. All values are unescaped. */
typedef struct {
  xy_dist *first; /* draws each leaf once, in order; NULL when the keyer leaves the source alone */
  xy_dist *again; /* NULL when some other constraint has settled its values */
  xy_stock stock;
  const xy_datatype *datatype;
  const char *default_text; /* what an empty text stands for, or NULL */
  xy_affinities affinities;
} xy_keyed_source;

typedef struct {
  uint32_t source, text, position;
  uint32_t rows;   /* a list, in `memberships` */
  bool is_frozen;  /* it refers to a key, or something to it */
  bool was_frozen; /* in an earlier round */
} xy_keyed_leaf;

typedef XY_VECTOR(xy_keyed_leaf) xy_keyed_leaves;

/* Lets the searches of one table go on where the last ended, and stop once they cost too much. */
typedef struct {
  uint64_t cursor, effort, count;
  uint32_t failures;         /* of rows running */
  uint32_t scope, favourite; /* for a keyref: where its keys are, and the last that it found */
} xy_bookmark;

typedef struct {
  uint32_t row, next;
} xy_membership;

/* A new value for a leaf. */
typedef struct {
  uint32_t leaf, text;
} xy_setting;

/* What a match may do to a key: nothing, give it the reference's values, or give both new ones. */
typedef enum { XY_KEEP_KEY, XY_ADOPT, XY_RENEW } xy_liberty;

typedef enum { XY_IGNORED_ROW, XY_ENTERED_ROW, XY_LOOSE_ROW, XY_BOUND_ROW } xy_row_state;

typedef struct {
  xy_pool *pool, *scratch; /* the second lasts for one attempt */
  const xy_chain *chain;
  bool needs_trail;
  XY_VECTOR(xy_keyed_source *) sources; /* the caller sets those that a skeleton has */
  xy_dist *ids;                         /* numbers the document's IDs; the caller sets it too */

  xy_row_finder *tracker; /* a position is a step's number, and a cell's value a leaf's */
  xy_tuples tuples;
  xy_table texts;
  xy_keyed_leaves leaves, former; /* in document order: this round's, and the last one's */
  const xy_indices *lineage;      /* see mend.h */
  xy_indices numbers;             /* of each leaf's value, in `tuples` */
  XY_VECTOR(xy_membership) memberships;
  XY_VECTOR(xy_row_state) states; /* for each row */
  xy_indices optional;            /* the steps that are optional attributes of rows, in order */
  uint32_t position, stall;
  uint64_t mood; /* random bits that choose among the remedies, alike for the whole round */
  uint64_t work; /* steps and changes of value, spent on this skeleton */

  XY_VECTOR(xy_setting) settings;
  xy_indices affected;
  xy_supply *supplies; /* for each source */
  xy_table tables;     /* an identity and a scope, for each bookmark */
  XY_VECTOR(xy_bookmark *) bookmarks;
  xy_table pairs; /* of datatypes, for each domain that both share */
  XY_VECTOR(xy_domain *) shared;
  xy_trail trail;
  xy_buffer candidate, normalized;
  xy_draw draw;
  xy_remedies remedies;
  xy_error fault;    /* the first that needs one, in words */
  bool has_referred; /* the keys needed none, so these are the references' */
} xy_keyer;

/* From this stall on, the remedy is to drop whatever can be dropped. */
enum { XY_LAST_RESORT = XY_MAX_MENDING_ROUNDS - 2 };

xy_keyer *xy_keyer_new(xy_generator *generator);
/* Could a leaf be a field of some identity? */
bool xy_may_be_field(const xy_schema *schema, uint32_t type, uint32_t leaf);
/* Leaves a text in each leaf, or else some remedies. `lineage` is empty for a new skeleton. The
 * longer the `stall`, in rounds, the more drastic the remedies. */
bool xy_keyer_fill(xy_keyer *keyer, xy_skeleton *skeleton, const xy_indices *lineage, uint64_t seed,
                   uint32_t stall, xy_error *error);

/* For distinct.c, match.c, refer.c and remedy.c. The first numbers the value that a leaf would read
 * as. */
uint32_t xy_keyer_number(xy_keyer *keyer, uint32_t leaf, xy_text text);
/* That of a row's table. It holds for the round. */
xy_bookmark *xy_keyer_bookmark(xy_keyer *keyer, uint32_t row);
void xy_keyer_propose(xy_keyer *keyer, uint32_t leaf, xy_text text);
/* Proposes what a distribution draws. */
bool xy_keyer_draw(xy_keyer *keyer, uint32_t leaf, xy_dist *dist);
/* Makes all the proposed settings, or none if they would make two rows equal. */
bool xy_keyer_commit(xy_keyer *keyer);
/* Leaves the row out of its table if it cannot. False only on an error. */
bool xy_keyer_distinguish(xy_keyer *keyer, uint32_t row, bool *is_distinct);
/* Makes a keyref's row name that key, if it can, and then freezes the leaves of both. */
bool xy_keyer_match(xy_keyer *keyer, uint32_t row, uint32_t key, xy_liberty leave);
bool xy_keyer_refer(xy_keyer *keyer);
/* Lists a row that values cannot put right. `copy` is an element of which more would help. */
void xy_keyer_give_up(xy_keyer *keyer, uint32_t row, uint32_t copy);

static inline bool xy_is_scripted(const xy_keyed_source *source) {
  return source->stock.rule && source->stock.rule->dist;
}

static inline xy_keyed_source *xy_source_of_leaf(const xy_keyer *keyer, uint32_t leaf) {
  return keyer->sources.at[keyer->leaves.at[leaf].source];
}

static inline xy_cells xy_keyer_cells(const xy_keyer *keyer, uint32_t row) {
  return xy_row_cells(keyer->tracker, &keyer->tracker->rows.at[row]);
}

/* How many of a table's `size` candidates its next search may try. All of them, while the searches
 * so far have taken linear time. */
static inline uint64_t xy_search_allowance(xy_bookmark *bookmark, uint64_t size) {
  enum { EACH = 64, SWEEPS = 8 };
  bool is_spent = bookmark->effort > EACH * ++bookmark->count + SWEEPS * size;
  return is_spent ? XY_MIN(size, EACH / 4) : size;
}

/* After many rows running have failed, only one now and then is tried. */
static inline bool xy_is_worth_trying(const xy_bookmark *bookmark) {
  enum { PATIENCE = 64 };
  return bookmark->failures < PATIENCE || bookmark->failures % PATIENCE == 0;
}
