/* The two ways to make a document valid for a schema, the target. xy_repair_offline takes any
 * well-formed document, holds its elements in memory and finds the fewest edits. xy_repair_stream
 * takes a document of a known older schema, the source, and edits it in one pass, by the strategy
 * that verdict.h found. Each fails unless the result is valid, keys and references included. */
#pragma once

#include "constraint/breach.h"
#include "constraint/constraints.h"
#include "repair/editor.h"
#include "repair/verdict.h"

typedef struct {
  xy_constraints *constraints; /* the target's */
  const xy_catalog *catalog;
  const char *path;
  const char *copy; /* a file to read in place of `path`, or NULL */
  xy_output *output;
  xy_reporter reporter;
  xy_breaches *breaches; /* of the result's keys and references; empty at first */
} xy_repair;

/* Plays a winning strategy, in one pass. The document must be one of the source's. */
bool xy_repair_stream(xy_pool *pool, const xy_repair *repair, const xy_verdict *verdict,
                      uint32_t root, xy_error *error);

/* Makes the fewest edits, and reads the file several times. `root` is the label that the root must
 * have. With XY_NONE it keeps its own or takes the schema's obvious one. */
bool xy_repair_offline(xy_pool *pool, const xy_repair *repair, uint32_t root, xy_error *error);

/* For a repair that has failed by them: a line for each of the earliest breaches, and how many are
 * left. */
void xy_put_breaches(xy_buffer *out, const xy_repair *repair);

/* pass.c: what both are made of. */

/* What a pass does about keys and references. */
typedef enum { XY_IGNORE_KEYS, XY_INSIST_ON_KEYS, XY_LIST_BREACHES } xy_key_policy;

xy_reader *xy_repair_reader(xy_pool *pool, const xy_repair *repair, uint32_t root,
                            xy_key_policy keys);
xy_stopgaps xy_repair_stopgaps(xy_pool *pool, const xy_repair *repair);
/* Fails at the document's end if there were breaches, before the last of the result is written. */
bool xy_heed_breaches(xy_breaches *breaches, const xy_tag *tag, xy_error *error);
