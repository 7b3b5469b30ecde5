/* Placeholder values, or "stopgaps", for the attributes and texts that a repair must fill, such as
 * "filled-1" for a missing ID. They are plain rather than plausible, so that nobody takes them for
 * data. */
#pragma once

#include "domain/domain.h"
#include "schema/schema.h"

typedef struct {
  xy_pool *pool;
  xy_schema *schema;
  bool has_keys; /* so values had better differ */
  xy_table avoided, datatypes;
  XY_VECTOR(struct xy_stopgap) known;
  uint64_t made, taken; /* the highest numbers in its own IDs, and in the document's like them */
  xy_buffer anchor;     /* the document's first ID, which references name */
  uint64_t first_made;  /* or else they name this one, which may be yet to come; 0 until then */
  xy_buffer scratch;
} xy_stopgaps;

xy_stopgaps xy_stopgaps_in(xy_pool *pool, xy_schema *schema, bool has_keys);
/* Tells it of an ID in the document. */
void xy_stopgaps_note(xy_stopgaps *stopgaps, xy_text id);
/* Tells it of a value that might be a key, and that it should therefore not make. */
void xy_stopgaps_avoid(xy_stopgaps *stopgaps, xy_text value);
/* Tells it of the IDs that another was told of. */
void xy_stopgaps_foresee(xy_stopgaps *stopgaps, const xy_stopgaps *other);
/* A value that differs from a refused one only in its white space or case, if there is one. */
bool xy_near_value(xy_stopgaps *stopgaps, const xy_datatype *datatype, xy_text refused,
                   xy_text *value);
/* The value lasts as long as the pool or until the next call. `preferred` may be NULL. */
bool xy_stopgap(xy_stopgaps *stopgaps, const xy_datatype *datatype, const char *preferred,
                xy_text *value, xy_error *error);

bool xy_fits(const xy_datatype *datatype, xy_text value, xy_buffer *scratch);
