/* A record is a skeleton together with the values of its leaves, held in memory so that passes can
 * make those values agree before anything is written.
 *
 * It holds only the leaves that some pass needs: in a document with one key and one reference, the
 * leaves of those two. The writer draws all others as it meets them.
 *
 * The passes run over it in rounds. A round starts with no leaf having a value, and is the last
 * unless a pass asks for another. What each leaf had in the round before stays at hand, so that a
 * round need break nothing that the last one got right. */
#pragma once

#include "generate/skeleton/splice.h"
#include "generate/value/candidates.h"

typedef struct {
  uint32_t step; /* its number among the skeleton's steps, modulo 2^32 */
  uint32_t source;
  uint32_t text;         /* its unescaped value, as a number in `texts`; XY_NONE until it has one */
  uint32_t former;       /* the same in the round before */
  unsigned char mark;    /* an xy_mark */
  bool is_frozen;        /* another leaf depends on its value, so no pass may change that */
  bool was_frozen;       /* in an earlier round */
  bool names_nearby_key; /* a learned relation has given this reference its first value */
} xy_record_leaf;

/* A source whose leaves the record holds. */
typedef struct {
  xy_leaf_values values;
  xy_dist *checked; /* draws from those, with a script's values tested; NULL if no pass will */
  /* Gives each leaf its first value, in document order. NULL when a pass chooses that. */
  xy_dist *first;
  bool is_reference;        /* its leaves may have to name keys */
  const char *default_text; /* what an empty value is read as, or NULL */
  xy_candidates candidates; /* of this round */
} xy_held_source;

typedef struct {
  xy_pool *pool;
  xy_pool *scratch; /* lasts for one round */
  xy_chain *chain;
  XY_VECTOR(xy_held_source *) sources; /* by the chain's numbers; NULL for those it does not hold */

  xy_skeleton *skeleton;
  XY_VECTOR(xy_record_leaf) leaves; /* in document order */
  xy_table texts;                   /* equal values have equal numbers */
  uint64_t seed;                    /* of its own random stream; each splice changes it */
  xy_draw draw;                     /* that stream, and a buffer for the value in hand */

  bool needs_round;   /* a pass sets this to ask for another round, and so ends the present one */
  bool is_revising;   /* the skeleton is as it was in the round before: see functions.h */
  bool is_loaded;     /* `leaves` are those of the skeleton as it now is */
  xy_indices lineage; /* of the last splice: see xy_skeleton_splice */
  uint32_t in_hand;   /* the leaf that is being drawn for */
  struct xy_function_calls *calls; /* see functions.h */
} xy_record;

xy_record *xy_record_new(xy_pool *pool, xy_chain *chain);
/* Empties it, to take a finished skeleton. */
void xy_record_start(xy_record *record, xy_skeleton *skeleton, uint64_t seed);
/* Call it once `sources` covers all that the skeleton has. */
bool xy_record_start_round(xy_record *record, xy_error *error);
/* Changes the skeleton, and asks for another round. In that, each leaf that is still there has its
 * present value as `former`. */
bool xy_record_splice(xy_record *record, xy_changes *changes, xy_error *error);

/* These two find a value for a leaf and number it, but do not set it. The second gives the leaf's
 * candidate for an attempt: see value/candidates.h. */
bool xy_record_draw(xy_record *record, uint32_t leaf, xy_dist *dist, uint32_t *text);
bool xy_record_offer(xy_record *record, uint32_t leaf, uint64_t attempt, uint32_t *text);

/* For a caller that reads all values in order, once each leaf has one. */
xy_text xy_record_read(const xy_record *record, uint32_t leaf);

/* The source of an edge's leaf, if it has one and the record holds it; else NULL. */
static inline xy_held_source *xy_record_source_at(const xy_record *record, uint32_t edge) {
  uint32_t source = record->chain->edges.at[edge].bin - XY_FIRST_SOURCE_BIN;
  return source < record->sources.count ? record->sources.at[source] : NULL;
}

static inline xy_held_source *xy_record_source(const xy_record *record, uint32_t leaf) {
  return record->sources.at[record->leaves.at[leaf].source];
}

static inline xy_text xy_record_text(const xy_record *record, uint32_t text) {
  return xy_table_key(&record->texts, text);
}

/* An empty buffer to put a value together in, and the number of what was put there. */
static inline xy_buffer *xy_record_buffer(xy_record *record) {
  record->draw.out->length = 0;
  return record->draw.out;
}

static inline uint32_t xy_record_number(xy_record *record) {
  return xy_table_add(&record->texts, xy_buffer_text(record->draw.out), NULL);
}
