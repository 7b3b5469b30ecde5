/* Settles the values that must agree, before a document is written: decides which leaves the record
 * holds, and runs the passes over it in their order. Then it tells the writer where each leaf's
 * value comes from: the record, the IDs and keys that need no table, or a distribution. */
#pragma once

#include "generate/related/relater.h"
#include "generate/write/writer.h"

typedef struct xy_passes xy_passes;

typedef struct {
  uint64_t mends;     /* the rows that took a change to a skeleton, in the documents so far */
  uint64_t vain_work; /* what mending spent on the last skeleton, if that got no values */
} xy_mending_effort;

/* `numbered_from` is the fewest elements, had or aimed at, for which keys/numbered/ is tried. */
xy_passes *xy_passes_new(xy_skeleton_factory *factory, const xy_values *values, xy_related *related,
                         double numbered_from);
/* For a finished, valid skeleton, which it may change. An XY_INVALID error means that this one got
 * no values, and another might. */
bool xy_passes_run(xy_passes *passes, xy_skeleton *skeleton, uint64_t seed, xy_error *error);
/* What the limit keyed-size counts in a finished skeleton. */
bool xy_passes_keyed_size(xy_passes *passes, xy_skeleton *skeleton, uint64_t *size,
                          xy_error *error);
/* For the writer of the skeleton that they last ran over. */
xy_source_opener xy_passes_opener(xy_passes *passes);
/* Were the last skeleton's keys numbered? */
bool xy_passes_have_numbered(const xy_passes *passes);
xy_mending_effort xy_passes_effort(const xy_passes *passes);
