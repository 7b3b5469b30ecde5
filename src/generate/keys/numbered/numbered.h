/* Meets a large document's XSD identity constraints in the way of IDs: with no search, and no table
 * of values.
 *
 * One field of each key or unique is its lead. Each row of a table gets a number of its own in
 * that, such as "stop:17", so no two rows are equal whatever their other fields are. A reference
 * draws the number of a key's row, and copies its fields. For each field this keeps two numbers.
 *
 * Not every skeleton can be done so: docs/constraints.md lists the obstacles. Those are left to the
 * search in identity/identity.h. */
#pragma once

#include "generate/record/record.h"

typedef struct xy_numbered_keys xy_numbered_keys;

/* Has the record's `sources` cover a source, which may be one that the skeleton lacks. */
typedef struct {
  bool (*hold)(void *self, uint32_t source, xy_error *error);
  void *self;
} xy_source_holder;

/* Of the record it uses only `sources`, all of which must be there for identities alone. */
xy_numbered_keys *xy_numbered_keys_new(xy_record *record, xy_source_holder holder);
/* Sets `is_done` unless it meets an obstacle. It may then have toggled some of the skeleton's
 * attributes. False only on an error. */
bool xy_number_keys(xy_numbered_keys *keys, xy_skeleton *skeleton, uint64_t seed, bool *is_done,
                    xy_error *error);
/* For the last skeleton: how many leaves it keeps numbers for, and how many it toggled. */
uint32_t xy_numbered_leaves(const xy_numbered_keys *keys);
uint32_t xy_numbered_mends(const xy_numbered_keys *keys);
/* The unescaped value of the next leaf that has a held source. Its `at` is NULL on an error. */
xy_text xy_numbered_next(xy_numbered_keys *keys, const xy_held_source *source, xy_error *error);
