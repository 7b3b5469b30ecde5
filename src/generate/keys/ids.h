/* IDs and references to them, without a table.
 *
 * Each ID leaf of the schema is a kind. The skeleton says how many of each kind the document has,
 * and the n-th of a kind is a function of n alone: a stem that no other kind has, and a number. So
 * a reference, even a forward one, only has to pick a kind and an n. */
#pragma once

#include "generate/skeleton/skeleton.h"
#include "generate/value/leaf.h"

typedef struct xy_ids xy_ids;

/* NULL when the schema has no IDs, or when a facet, a constraint or a rule has a say in them. Then
 * they are a set like any other: see sets/sets.h. */
xy_ids *xy_ids_new(const xy_values *values);
/* Readies the distributions below for one document. */
void xy_ids_begin(xy_ids *ids, const xy_skeleton *skeleton, uint64_t seed);

/* The values of a source of ID, IDREF or IDREFS leaves. */
xy_dist *xy_ids_dist(xy_ids *ids, const xy_source *source);
/* Draws evenly among the document's IDs, and numbers them. */
xy_dist *xy_ids_any(xy_ids *ids);

static inline bool xy_is_id_or_idref(const xy_datatype *datatype) {
  return datatype->base == XY_ID || datatype->base == XY_IDREF;
}
