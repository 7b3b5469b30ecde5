/* The rows of a record's identity constraints, and the one way to change their values.
 *
 * A leaf can be a field of several rows. So new values are first proposed, and then committed
 * together, unless that would make two rows of some key equal. */
#pragma once

#include "constraint/identity/tuples.h"
#include "generate/record/record.h"

typedef enum {
  XY_IGNORED_ROW, /* it lacks a field, or has been given up */
  XY_ENTERED_ROW, /* of a key or a unique, and in its table */
  XY_LOOSE_ROW,   /* of a keyref, and yet to be given a key */
  XY_BOUND_ROW
} xy_row_state;

/* One item of a leaf's list of rows. */
typedef struct {
  uint32_t row, next;
} xy_row_link;

typedef struct {
  uint32_t leaf, text;
} xy_proposal;

/* Lets the searches of one table go on where the last ended, and stop once they cost too much. */
typedef struct {
  uint64_t cursor, effort, count;
  uint32_t failures;         /* of rows running */
  uint32_t scope, favourite; /* for a keyref: where its keys are, and the last that it found */
  unsigned script_misses;    /* for a keyref: see xy_script_tries */
} xy_search_state;

typedef struct {
  xy_record *record;
  xy_dist *any_id; /* draws and numbers the document's IDs */
  uint64_t work;   /* steps and changes of value, spent on this skeleton */

  xy_pool *scratch;      /* lasts as long as the rows */
  xy_row_finder *finder; /* a position is the number of a step, and a cell's value that of a leaf */
  xy_tuples tuples;
  XY_VECTOR(xy_row_state) states; /* for each row */
  xy_indices numbers;             /* for each leaf: of its value, in `tuples` */
  xy_indices first_links;         /* for each leaf: its list of rows, in `links` */
  XY_VECTOR(xy_row_link) links;

  XY_VECTOR(xy_proposal) proposals;
  xy_indices affected; /* the rows that those would change */
  xy_table scopes;     /* an identity and a scope, for each of `searches` */
  XY_VECTOR(xy_search_state *) searches;
  xy_buffer normalized;
} xy_key_tables;

void xy_key_tables_init(xy_key_tables *tables, xy_record *record, xy_dist *any_id);
/* Empties them for a round. */
void xy_key_tables_clear(xy_key_tables *tables);
/* Forgets the rows so far, whose scopes must all have ended. */
void xy_key_tables_drop_rows(xy_key_tables *tables);

/* Numbers the value that a leaf would be read as, so that 1 and 01 are one integer. */
uint32_t xy_value_number(xy_key_tables *tables, uint32_t leaf, xy_text text);
/* What a field may be drawn from anew. NULL if a script's constraint or the IDs have settled it. */
xy_dist *xy_redraw_dist(const xy_key_tables *tables, const xy_held_source *source);

void xy_propose(xy_key_tables *tables, uint32_t leaf, uint32_t text);
bool xy_propose_drawn(xy_key_tables *tables, uint32_t leaf, xy_dist *dist);
/* Makes all the proposed changes, or none if they would make two rows equal. */
bool xy_commit_proposals(xy_key_tables *tables);

/* That of a row's table. It holds as long as the rows. */
xy_search_state *xy_search_state_of(xy_key_tables *tables, uint32_t row);

static inline xy_cells xy_cells_of(const xy_key_tables *tables, uint32_t row) {
  return xy_row_cells(tables->finder, &tables->finder->rows.at[row]);
}

/* How many of a table's `size` candidates its next search may try. All of them, while the searches
 * so far have taken linear time. */
static inline uint64_t xy_search_allowance(xy_search_state *progress, uint64_t size) {
  enum { EACH = 64, SWEEPS = 8 };
  bool is_spent = progress->effort > EACH * ++progress->count + SWEEPS * size;
  return is_spent ? XY_MIN(size, EACH / 4) : size;
}

/* After many rows running have failed, only one now and then is tried. */
static inline bool xy_is_worth_trying(const xy_search_state *progress) {
  enum { PATIENCE = 64 };
  return progress->failures < PATIENCE || progress->failures % PATIENCE == 0;
}
